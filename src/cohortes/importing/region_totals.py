"""The regions of one file against one another: totals, people of no region, and matrices."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from cohortes.demography.cube import ratio
from cohortes.diagnostics.notes import listed, year_ranges
from cohortes.importing.blocks import Block
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import LAST_AGE
from cohortes.importing.placing import NO_REGION
from cohortes.inputs.observations import NET, STOCK
from cohortes.inputs.places import Place

# A year, and a region or the two ends of a move.
Key = tuple[int | str, ...]
_MOST_BLANK_PAIRS = 0.05
_REST = "-rest"


def without_totals(
    found: dict[Key, Block], table: str, kind: str, geography: Geography, inquiry: Inquiry
) -> dict[Key, Block]:
    """A region whose parts are all there is checked against them, and dropped."""
    unplaced = {key[0]: block for key, block in found.items() if key[1] == NO_REGION}
    found = {key: block for key, block in found.items() if key[1] != NO_REGION}
    if kind != "count":
        return found
    codes = {str(key[1]) for key in found}
    under = defaultdict(list)
    for code in sorted(codes):
        under[next((a for a in geography.places.ancestors(code) if a in codes), "")].append(code)
    for year, block in unplaced.items():
        if block.values.any() and table != NET:
            found |= _spread(found, year, block, under)
            inquiry.tell("people of no known region are spread pro rata")
    kept, short, over = dict(found), defaultdict[str, list[int | str]](list), set[str]()
    for key, block in found.items():
        year, code = key[0], str(key[1])
        parts = [found[year, part] for part in under[code] if (year, part) in found]
        if not parts:
            continue
        summed, total = sum(part.values.sum() for part in parts), block.values.sum()
        if np.isnan(summed + total):
            continue
        # Totals of events may count non-residents, who are in no region.
        slack = (0.005 if table == STOCK else 0.03) * abs(total) + len(parts)
        if summed > total + slack and table != NET:
            over.add(f"{code} in {year} ({total:,.0f} against {summed:,.0f})")
            del kept[key]
        elif abs(summed - total) > slack:
            short[code] += [year] * (len(parts) == len(under[code]))
        elif len(under[code]) == 1 and _adds_nothing(under[code][0], geography):
            kept.pop((year, under[code][0]), None)
        elif all(set(p.kept) >= set(block.kept) and len(p.ages) >= len(block.ages) for p in parts):
            del kept[key]
    if over and not inquiry.options.fixed.get("totals"):
        cause = f"has regions that add up to more than the total of {listed(sorted(over), 2)}"
        hint = "Leave out any that holds others, by --label 'COLUMN:LABEL=ignore'. To trust all,"
        inquiry.ask(cause, ["--set", "totals=ignore"], hint=hint)
    if len(kept) < len(found) - len(over):
        inquiry.tell("totals of regions agree with their parts, and are not repeated")
    for code, years in short.items():
        if years and _has_no_other(code, under[code], geography):
            kept |= _rest_of(code, years, under[code], found, geography, table == NET)
            inquiry.tell(f"{code} holds more than its regions: the others are {code}{_REST}")
        else:
            inquiry.tell(f"{code} holds more than those of its regions that have values")
    return kept


def _has_no_other(code: str, parts: list[str], geography: Geography) -> bool:
    """Whether the data set would have no region for the people that the parts leave over."""
    ancestors = geography.places.ancestors
    inside = (own for own in geography.own if code in ancestors(own) and own != code + _REST)
    above = {holder for part in parts for holder in ancestors(part)}
    return all(own in above or set(parts) & {own, *ancestors(own)} for own in inside)


def _rest_of(
    code: str,
    years: list[int | str],
    parts: list[str],
    found: dict[Key, Block],
    geography: Geography,
    is_signed: bool,
) -> dict[Key, Block]:
    name = geography.places.places.get(code, Place(code, code)).name
    geography.learn([Place(code + _REST, f"Rest of {name}", code)])
    rests: dict[Key, Block] = {}
    for year in years:
        whole, *blocks = (found[year, own] for own in (code, *parts))
        if all((block.kept, block.ages) == (whole.kept, whole.ages) for block in blocks):
            rest = whole.values - np.sum([block.values for block in blocks], axis=0)
            rests[year, code + _REST] = replace(whole, values=rest if is_signed else rest.clip(0))
        else:
            total = whole.values.sum(keepdims=True) - sum(block.values.sum() for block in blocks)
            rests[year, code + _REST] = Block(total, (), [(0, LAST_AGE)])
    return rests


def _adds_nothing(code: str, geography: Geography) -> bool:
    """A town that is its whole province is a level and no more."""
    place = geography.places.places[code]
    holder = geography.places.places.get(place.parent or "")
    return (
        code not in geography.own and not place.office_code and bool(holder and holder.office_code)
    )


def _spread(
    found: dict[Key, Block], year: int | str, unplaced: Block, under: dict[str, list[str]]
) -> dict[Key, Block]:
    """Over every region but the one that holds them all, and so has them already."""
    whole = under[""][0] if len(under[""]) == 1 and under[under[""][0]] else ""
    own = {key: block for key, block in found.items() if key[0] == year and key[1] != whole}
    tops = [own[year, code] for code in under[whole] if (year, code) in own]
    extra, placed = unplaced.values.sum(), sum(block.values.sum() for block in tops)
    everyone = found[year, whole].values.sum() if (year, whole) in found else 0
    factor = 1 + extra / max(placed, everyone - extra, 1e-9)
    are_alike = all((b.kept, b.ages) == (unplaced.kept, unplaced.ages) for b in own.values())
    if are_alike and tops and placed + extra >= 0.99 * everyone:
        cells = sum((block.values for block in tops[1:]), tops[0].values)
        if cells[unplaced.values > 0].all():
            factor = 1 + ratio(unplaced.values, cells, 0)
    return {key: replace(block, values=block.values * factor) for key, block in own.items()}


def whole_matrices(
    found: dict[Key, Block], lacking: list[Key], geography: Geography, inquiry: Inquiry
) -> dict[Key, Block]:
    """The pairs of the finest regions listed. A blank pair reads as 0, so it must be near 0."""
    codes = {str(code) for key in found for code in key[1:]} - {NO_REGION}
    totals = {above for code in codes for above in geography.places.ancestors(code)}
    whole = geography.shared(codes)

    def is_pair(key: Key) -> bool:
        return key[1] != key[2] and not {*totals, NO_REGION}.intersection(key[1:])

    pairs, blanks = defaultdict[int | str, dict[Key, Block]](dict), defaultdict[int | str, int](int)
    for key in filter(is_pair, found):
        pairs[key[0]][key] = found[key]
    for key in filter(is_pair, lacking):
        blanks[key[0]] += 1
    kept: dict[Key, Block] = {}
    for year, own in pairs.items():
        is_whole = blanks[year] <= _MOST_BLANK_PAIRS * len(own)
        if total := found.get((year, whole or "", whole or "")):
            is_whole |= sum(b.values.sum() for b in own.values()) >= 0.99 * total.values.sum()
        if len({block.kept for block in own.values()}) > 1:
            own = {
                k: Block(b.values.sum(keepdims=True), (), [(0, LAST_AGE)]) for k, b in own.items()
            }
        kept |= own if is_whole else {}
    years = {int(key[0]) for key in kept}
    if zeros := {int(year) for year, count in blanks.items() if count} & years:
        inquiry.tell(f"a few blank pairs of regions are read as 0, in {year_ranges(zeros)}")
    if lost := {int(year) for year in blanks} - years:
        inquiry.tell(f"left out, as too many pairs of regions are blank: {year_ranges(lost)}")
    return kept
