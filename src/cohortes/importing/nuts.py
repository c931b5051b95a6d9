"""Eurostat's codes of regions, in which each lies under its prefix."""

import re
from collections import defaultdict
from itertools import combinations

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.importing.countries import country_coded
from cohortes.importing.naming import Named
from cohortes.importing.sums import Sums
from cohortes.inputs.words import mention

_CODE = re.compile(r"[A-Z]{2}[0-9A-Z]{0,3}")
_NO_REGION = re.compile(r"[A-Z]{2}(Z+|X+)")
_MOST_SIBLINGS = 14


def are_nuts(places: list[Named]) -> bool:
    """Two letters alone are a country only in a column that is said to hold such codes."""
    codes = [p.code for p in places if is_code(p.code)]
    if not places or len(codes) <= 0.7 * len(places):
        return False
    if all(len(code) == 3 and country_coded(code) for code in codes):
        return False
    return any(re.search(r"\d", code) for code in codes) or bool(
        mention("coded_geography", places[0].column)
    )


def is_code(code: str) -> bool:
    return bool(_CODE.fullmatch(code) and country_coded(code[:2]))


def is_no_region(code: str) -> bool:
    return bool(_NO_REGION.fullmatch(code))


def of_older_editions(codes: dict[str, int], sizes: Floats) -> set[str]:
    """Codes that the latest cut of their parent does without. `sizes` ends with the last year."""
    children = defaultdict(list)
    for code in sorted(codes):
        if code[:-1] in codes:
            children[code[:-1]].append(code)
    older: set[str] = set()
    for parent, own in children.items():
        real = [code for code in own if not is_no_region(code)]
        for column in np.flatnonzero(sizes[codes[parent]] > 0)[::-1]:
            if cut := _cut(parent, own, codes, sizes[:, [column]]):
                older |= set(real) - cut
                break
    return {code for code in codes if any(code.startswith(old) for old in older)}


def _cut(parent: str, own: list[str], codes: dict[str, int], sizes: Floats) -> set[str]:
    """The children that make up the parent: as many as can, and then the latest codes."""
    sums, given = Sums(sizes), [code for code in own if not np.isnan(sizes[codes[code], 0])]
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
