"""The tree of a file's places. Levels, codes and names are evidence, and sums only suggest."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from cohortes.diagnostics.notes import listed
from cohortes.importing.countries import country_named
from cohortes.importing.mapping.lines import OTHERS, Line
from cohortes.importing.options import IGNORED
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.proposing.sums import Groups, Sums, place_sizes
from cohortes.importing.reading.naming import Named, by_codes, named_places
from cohortes.importing.reading.placing import Placing
from cohortes.importing.units import kind_and_factor
from cohortes.inputs.words import mention

_TREE, _MARK = ("regions", "tree"), r"^[.>–-]*"
_FEWEST_TO_DOMINATE = 4


def propose_tree(proposal: Proposal, placing: Placing, columns: list[str]) -> None:
    mapping = proposal.mapping
    named, members = named_places(proposal.cells, mapping, columns)
    strangers = {
        x.label for x in named if not (x.kind or placing.find(x) or placing.holder_by_code(x))
    }
    is_wanted = mapping.get(*_TREE) == "sums"
    if not is_wanted and (mapping.get(*_TREE) or not strangers):
        return
    mapping.lines.pop(_TREE, None)
    are_counts = kind_and_factor(mapping.get("unit"))[0] == "count"
    _propose_rule(
        proposal, named, Sums(place_sizes(proposal, columns, members)) if are_counts else None
    )
    named, members = named_places(proposal.cells, mapping, columns)
    sums = Sums(place_sizes(proposal, columns, members))
    groups, strays = _groups_by_sums(named, sums, strangers, placing) if are_counts else ({}, [])
    if not are_counts and named[1:]:
        countries = [i for i, x in enumerate(named) if country_named(x.name) and x.parent is None]
        groups = (
            {0: [i for i, x in enumerate(named) if i and x.parent is None]}
            if countries == [0]
            else {}
        )
    if mapping.under("regions", "within"):
        return
    is_named = not strays and all(
        _is_wider(named[x], [named[i] for i in groups[x]], placing) for x in groups
    )
    is_likely = bool(strays) or any(
        sums.adds_up(x, groups[x]) or _is_wider(named[x], [], placing) or _is_zero(named[x])
        for x in groups
    )
    rule = mapping.lines[_TREE]
    if (groups or strays) and not (is_wanted or is_named):
        _ask(proposal, named, groups, strays, is_likely)
    if (groups or strays) and (is_wanted or is_named or is_likely):
        line = mapping.lines[_TREE] if mapping.lines[_TREE].mark else Line("", "see within")
        mapping.lines[_TREE] = replace(line, value="listed" if rule.value == "flat" else rule.value)
        _list(proposal, named, groups, strays)
    named = named_places(proposal.cells, mapping, columns)[0]
    tops = [x for x in named if x.parent is None and not x.kind]
    if len(tops) == 1 and named[1:] and (country := country_named(tops[0].name)):
        proposal.note("place", country, "its labels")


def _is_zero(place: Named) -> bool:
    return bool(place.code) and not place.code.strip("0")


def _is_wider(whole: Named, parts: list[Named], placing: Placing) -> bool:
    """Whether known words make a place the wider: a country, or a region among districts."""
    rank, ranks = mention("rank", whole.name), {mention("rank", x.name) for x in parts} - {None}
    is_ranked = rank and ranks and rank < min(filter(None, ranks))
    return bool(is_ranked or country_named(whole.name) or placing.find(whole))


def _propose_rule(proposal: Proposal, named: list[Named], sums: Sums | None) -> None:
    mapping, column = proposal.mapping, named[-1].column
    marks = sorted({re.findall(_MARK, x.label)[0] for x in named if not x.kind}, key=len)
    if marks[1:] and not mapping.column("level"):
        name = f"{column} level"
        proposal.note_role(name, "level", "the marks that its labels open with")
        proposal.note(("columns", name, "from"), column, "")
        proposal.note(("columns", name, "pattern"), _MARK, "")
        for rank, mark in enumerate(marks, 1):
            proposal.note_label(name, mark, str(rank), "")
    groups = defaultdict(list)
    for part, whole in by_codes(named).items():
        groups[whole].append(part)
    is_nested = all(
        all(len(named[i].code) > len(named[whole].code) + 1 for i in parts)
        and (not sums or sums.fits(whole, parts))
        for whole, parts in groups.items()
    )
    if level := mapping.column("level"):
        proposal.note(_TREE, "levels", f"the column {level!r}")
    elif groups and is_nested:
        whole, parts = next(iter(groups.items()))
        proposal.note(_TREE, "codes", f"{named[parts[0]].code} starts with {named[whole].code}")
    elif any(place.parent is not None for place in named):
        proposal.note(_TREE, "listed", "the file's columns or metadata give each place's parent")
    else:
        proposal.note(_TREE, "flat", "no level, code, name or sum puts one place within another")


def _groups_by_sums(
    named: list[Named], sums: Sums, strangers: set[str], placing: Placing
) -> tuple[Groups, list[int]]:
    """Places that seem to hold their neighbours, and those that seem to count people again."""
    families = defaultdict[int | None, list[int]](list)
    for i, place in enumerate(named):
        if not place.kind and (place.label in strangers or placing.find(place)):
            families[place.parent].append(i)
    groups, strays = Groups(), list[int]()
    for parent, family in families.items():
        totals = (
            [i for i, x in enumerate(named) if x.kind == "total"] if parent is None else [parent]
        )
        is_settled = any(sums.adds_up(total, family) for total in totals)
        if is_settled or len(family) < 2 or not any(named[i].label in strangers for i in family):
            continue
        found = sums.subtotals(family) or _by_stems(named, family, sums)
        tops = [i for i in family if not any(i in parts for parts in found.values())]
        largest = max(tops, key=lambda i: np.nansum(sums.sizes[i]))
        others = [i for i in tops if i != largest]
        known, is_zero = placing.find(named[largest]), _is_zero(named[largest])
        is_place = known and known.region == placing.whole
        is_whole = bool(is_zero or is_place or country_named(named[largest].name))
        is_exceeded = not any(np.nansum(sums.sizes[i]) and sums.fits(i, tops) for i in totals)
        may_hold = is_whole or (len(tops) >= _FEWEST_TO_DOMINATE and is_exceeded)
        if others and is_whole and largest in found:
            strays += others
        elif others and may_hold and np.nansum(sums.sizes[largest]) and sums.fits(largest, others):
            found[largest] = others
        else:
            strays += sums.second_list(tops)
        groups |= found
    return groups, strays


def _by_stems(named: list[Named], family: list[int], sums: Sums) -> Groups:
    """04610 may lie in 04600."""
    stems = {named[i].code.rstrip("0"): i for i in family if named[i].code.endswith("00")}
    groups = defaultdict(list)
    for i in family:
        starts = (named[i].code[:size] for size in range(len(named[i].code) - 1, 1, -1))
        for whole in [stems[start] for start in starts if stems.get(start, i) != i][:1]:
            groups[whole].append(i)
    return {whole: parts for whole, parts in groups.items() if sums.fits(whole, parts)}


def _ask(
    proposal: Proposal, named: list[Named], groups: Groups, strays: list[int], is_likely: bool
) -> None:
    """The tree of the figures is the suggestion only if it `is_likely`."""

    def some(positions: list[int]) -> str:
        return listed((named[i].label for i in positions), 3)

    claims = [f"{named[whole].label!r} may hold {some(parts)}" for whole, parts in groups.items()]
    claims += [f"{some(strays)} may count people again"] if strays else []
    answers = [["--set", f"tree={choice}"] for choice in ("sums", proposal.mapping.get(*_TREE))]
    remedy = "`sums` nests them so. Give"
    cause = f"by their figures alone, {listed(claims, 2)}"
    proposal.ask(cause, *(answers if is_likely else answers[::-1]), remedy=remedy)


def _list(proposal: Proposal, named: list[Named], groups: Groups, strays: list[int]) -> None:
    mark = proposal.mapping.lines[_TREE].mark
    why = "their figures suggest it" if mark else "their names or --set tree=sums"
    tops = sum(x.parent is None and not x.kind for x in named)
    labels = [place.label for place in named]
    texts = [x.label if labels.count(x.label) == 1 else x.code or x.label for x in named]
    for whole, parts in groups.items():
        holds_all = (
            named[whole].parent is None and sum(map(len, groups.values())) == len(parts) == tops - 1
        )
        held = OTHERS if holds_all else [texts[i] for i in parts]
        proposal.note(("regions", "within", texts[whole]), held, why, mark)
    for place in (named[i] for i in strays):
        key = ("columns", place.column, "labels", place.label)
        proposal.note(key, IGNORED, "its people seem to be counted in others", mark)
