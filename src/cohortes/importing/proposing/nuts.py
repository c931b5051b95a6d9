"""Eurostat's codes of regions, in which each lies under its prefix."""

import re
from collections import defaultdict
from itertools import combinations

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.importing.countries import is_no_region, nuts_country
from cohortes.importing.geography import Geography
from cohortes.importing.options import IGNORED
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.proposing.sums import Sums, place_sizes
from cohortes.importing.reading.naming import Named, named_places
from cohortes.inputs.places import known_places
from cohortes.inputs.words import mention

_MOST_SIBLINGS = 14


def are_nuts(places: list[Named]) -> bool:
    """Letters alone are such codes only two at a time, in a column that is said to hold them."""
    codes = [place.code for place in places if nuts_country(place.code)]
    if len(codes) <= 0.5 * len(places):
        return False
    are_countries = mention("coded_geography", places[0].column) and min(map(len, codes)) == 2
    are_regions = len(codes) > 0.7 * len(places) and any(re.search(r"\d", code) for code in codes)
    return bool(are_countries or are_regions)


def ignore_other_editions(proposal: Proposal, geography: Geography, columns: list[str]) -> None:
    """A file may cut a region in two ways. The data set's cut prevails, or else the later one."""
    country = nuts_country(proposal.mapping.get("place"))
    if any(place.parent == country for place in known_places().values()):
        return
    named, members = named_places(proposal.cells, proposal.mapping, columns)
    coded = {x.code: i for i, x in enumerate(named) if nuts_country(x.code) == country}
    are_counts = proposal.mapping.get("unit").isdecimal()
    older = (
        _of_older_editions(coded, place_sizes(proposal, columns, members)) if are_counts else set()
    )
    cut = {place.parent for place in geography.own.values()} & set(coded)
    for code, i in coded.items():
        is_other = any(
            code[:n] in cut and code[: n + 1] not in geography.own for n in range(2, len(code))
        )
        if (code in older or is_other) and code not in geography.own and not is_no_region(code):
            proposal.note_label(
                named[i].column, named[i].label, IGNORED, "of another edition of NUTS"
            )


def _of_older_editions(codes: dict[str, int], sizes: Floats) -> set[str]:
    """Codes that the latest cut of their parent does without. `sizes` ends with the last year."""
    children = defaultdict(list)
    for code in sorted(codes):
        if code[:-1] in codes:
            children[code[:-1]].append(code)
    older: set[str] = set()
    for parent, parts in children.items():
        real = [code for code in parts if not is_no_region(code)]
        for column in np.flatnonzero(sizes[codes[parent]] > 0)[::-1]:
            if cut := _children_that_fit(parent, parts, codes, sizes[:, [column]]):
                older |= set(real) - cut
                break
    return {code for code in codes if any(code.startswith(old) for old in older)}


def _children_that_fit(
    parent: str, parts: list[str], codes: dict[str, int], sizes: Floats
) -> set[str]:
    """The children that make up the parent: as many as can, and then the latest codes."""
    sums, given = Sums(sizes), [code for code in parts if not np.isnan(sizes[codes[code], 0])]
    rows = [codes[code] for code in given]
    if sums.fits(codes[parent], rows):
        return set(given) if sums.total(rows)[0] > 0.995 * sizes[codes[parent], 0] else set()
    if len(given) > _MOST_SIBLINGS:
        return set()
    for count in range(len(given) - 1, 0, -1):
        for cut in reversed(list(combinations(given, count))):
            if sums.adds_up(codes[parent], [codes[code] for code in cut]):
                return set(cut)
    return set()
