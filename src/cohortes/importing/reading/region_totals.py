"""The regions of one file against one another: totals, people of no region, and matrices."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from cohortes.demography.cube import ratio
from cohortes.diagnostics.notes import listed, year_ranges
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import LAST_AGE
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.reading.auditing import LOST
from cohortes.importing.reading.blocks import Block
from cohortes.importing.reading.ledger import CHECKED, Ledger
from cohortes.importing.reading.placing import NO_REGION
from cohortes.importing.units import kind_and_factor
from cohortes.inputs.observations import NET, STOCK
from cohortes.inputs.places import Place

# A year, and a region or the two ends of a move.
Key = tuple[int | str, ...]
# The blocks to write, and the ledger's entry for each of the others.
Sorted = tuple[dict[Key, Block], dict[Key, int]]
_MOST_BLANK_PAIRS = 0.05
_ROUNDING, _NON_RESIDENTS = 0.005, 0.03
_REST = "-rest"


class RegionTotals:
    def __init__(
        self, mapping: FileMapping, geography: Geography, ledger: Ledger, inquiry: Inquiry
    ) -> None:
        self._mapping, self._geography, self._table = mapping, geography, mapping.get("table")
        self._ledger, self._inquiry = ledger, inquiry

    def without_totals(self, found: dict[Key, Block]) -> Sorted:
        """A region whose parts are all there is checked against them, and not written."""
        geography, table, others = self._geography, self._table, dict[Key, int]()
        unplaced = {key: block for key, block in found.items() if key[1] == NO_REGION}
        found = {key: block for key, block in found.items() if key not in unplaced}
        codes, under = {str(key[1]) for key in found}, defaultdict(list)
        for code in sorted(codes):
            under[next((x for x in geography.places.ancestors(code) if x in codes), "")].append(
                code
            )
        are_counts = kind_and_factor(self._mapping.get("unit"))[0] == "count"
        for key, block in unplaced.items():
            if not are_counts or table == NET or all(other[0] != key[0] for other in found):
                others[key] = self._ledger.dropping(("table",), "of no known region")
            elif block.values.any():
                found |= _spread_unplaced(found, key[0], block, under)
                self._inquiry.tell("people of no known region are spread pro rata")
        short, over = defaultdict[str, list[int | str]](list), []
        for key, block in found.items() if are_counts else ():
            year, code = key[0], str(key[1])
            parts = [found[year, part] for part in under[code] if (year, part) in found]
            summed, total = sum(part.values.sum() for part in parts), block.values.sum()
            if not parts or np.isnan(summed + total):
                continue
            # Totals of events may count non-residents, who are in no region.
            share = (
                _ROUNDING if table == STOCK or (summed > total and table != NET) else _NON_RESIDENTS
            )
            is_off = abs(summed - total) > share * abs(total) + len(parts)
            if is_off and summed > total and table != NET:
                over.append(f"{code} in {year} ({total:,.0f} against {summed:,.0f})")
            elif is_off and self._mapping.get("totals"):
                others[key] = self._ledger.dropping(("totals",), "totals above their regions")
            elif is_off:
                short[code] += [year] if len(parts) == len(under[code]) else []
            elif len(under[code]) == 1 and _adds_nothing(under[code][0], geography):
                others[year, under[code][0]] = CHECKED
            elif all(
                set(x.kept) >= set(block.kept) and len(x.ages) >= len(block.ages) for x in parts
            ):
                others[key] = CHECKED
        if over:
            cause = f"has regions that add up to more than the total of {listed(over, 2)}"
            remedy = (
                "Under `regions`, say which lie `within` others, or leave out a wrong label with "
            )
            raise self._inquiry.refusal(cause, f"{remedy}--label 'COLUMN:LABEL=ignore'")
        kept = {key: block for key, block in found.items() if key not in others}
        for code, years in short.items():
            if years and _has_no_other(code, under[code], geography):
                kept |= _rest_of(code, years, under[code], found, geography, table == NET)
                self._inquiry.tell(
                    f"{code} holds more than its regions: the others are {code}{_REST}"
                )
            else:
                self._inquiry.tell(f"{code} holds more than those of its regions that have values")
        return kept, others

    def whole_matrices(self, found: dict[Key, Block], lacking: list[Key]) -> Sorted:
        """The pairs of the finest regions listed. A blank pair reads as 0, so it must be near 0."""
        codes = {str(code) for key in found for code in key[1:]} - {NO_REGION}
        totals = {above for code in codes for above in self._geography.places.ancestors(code)}
        whole = self._geography.common_ancestor(codes) or ""

        def is_pair(key: Key) -> bool:
            return key[1] != key[2] and not {*totals, NO_REGION}.intersection(key[1:])

        years, blanks = defaultdict[int | str, dict[Key, Block]](dict), Counter[int | str]()
        for key in filter(is_pair, found):
            years[key[0]][key] = found[key]
        blanks.update(key[0] for key in filter(is_pair, lacking))
        margins = self._ledger.dropping(("table",), "of margins, or of moves within one region")
        kept, others = dict[Key, Block](), {key: margins for key in found if not is_pair(key)}
        for year, pairs in years.items():
            is_whole = blanks[year] <= _MOST_BLANK_PAIRS * len(pairs)
            if total := found.get((year, whole, whole)):
                summed, stated = sum(x.values.sum() for x in pairs.values()), total.values.sum()
                if summed > (1 + _ROUNDING) * stated + len(pairs):
                    cause = f"has {summed:,.0f} moves in {year}, and a total of {stated:,.0f}"
                    raise self._inquiry.refusal(
                        cause, "Under `regions`, say which lie `within` others"
                    )
                if summed >= 0.99 * stated:
                    is_whole, others[year, whole, whole] = True, CHECKED
            if not is_whole:
                why = "of years in which too many pairs of regions are blank"
                others |= dict.fromkeys(pairs, self._ledger.dropping(("table",), why))
            elif len({block.kept for block in pairs.values()}) > 1:
                others |= {key: LOST for key, block in pairs.items() if block.kept}
                sums = {key: block.values.sum(keepdims=True) for key, block in pairs.items()}
                kept |= {key: Block(values, (), [(0, LAST_AGE)]) for key, values in sums.items()}
            else:
                kept |= pairs
        if zeros := {int(key[0]) for key in kept if blanks[key[0]]}:
            self._inquiry.tell(
                f"a few blank pairs of regions are read as 0, in {year_ranges(zeros)}"
            )
        return kept, others


def _has_no_other(code: str, parts: list[str], geography: Geography) -> bool:
    """Whether the data set would have no region for the people that the parts leave over."""
    ancestors = geography.places.ancestors
    inside = (x for x in geography.own if code in ancestors(x) and x != code + _REST)
    above = {holder for part in parts for holder in ancestors(part)}
    return all(x in above or set(parts) & {x, *ancestors(x)} for x in inside)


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
        whole, *blocks = (found[year, x] for x in (code, *parts))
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


def _spread_unplaced(
    found: dict[Key, Block], year: int | str, unplaced: Block, under: dict[str, list[str]]
) -> dict[Key, Block]:
    """Over every region but the one that holds them all, and so has them already."""
    whole = under[""][0] if len(under[""]) == 1 and under[under[""][0]] else ""
    regions = {key: block for key, block in found.items() if key[0] == year and key[1] != whole}
    tops = [regions[year, code] for code in under[whole] if (year, code) in regions]
    extra, placed = unplaced.values.sum(), sum(block.values.sum() for block in tops)
    everyone = found[year, whole].values.sum() if (year, whole) in found else 0
    factor = 1 + extra / max(placed, everyone - extra, 1e-9)
    are_alike = all((b.kept, b.ages) == (unplaced.kept, unplaced.ages) for b in regions.values())
    if are_alike and tops and placed + extra >= 0.99 * everyone:
        cells = sum((block.values for block in tops[1:]), tops[0].values)
        if cells[unplaced.values > 0].all():
            factor = 1 + ratio(unplaced.values, cells, 0)
    return {key: replace(block, values=block.values * factor) for key, block in regions.items()}
