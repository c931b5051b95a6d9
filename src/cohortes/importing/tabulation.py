"""From a recognised file to rows of a data set, one table of them for each grain."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cohortes.demography.cube import OLDEST_MOTHER, ORIGINS, SEXES, YOUNGEST_MOTHER
from cohortes.faults import Fault, InputError
from cohortes.importing import blocks, labels
from cohortes.importing.blocks import AXES, Block, DisagreementError, finest_block
from cohortes.importing.geography import Geography
from cohortes.importing.labels import LAST_AGE, TOTAL, UNKNOWN
from cohortes.inputs.observations import STOCK
from cohortes.notes import year_ranges

PLACES = ("region", "from_region", "to_region")
Key = tuple[int | str, ...]


def tabulate(
    rows: pd.DataFrame, table: str, kind: str, geography: Geography, name: str, told: list[str]
) -> dict[tuple[str, ...], pd.DataFrame]:
    """`rows` has a year, codes of regions, categories and a value."""
    places = [place for place in PLACES if place in rows]
    found: dict[Key, Block] = {}
    categories = {axis: _categories(rows, axis) for axis in AXES}
    ages = [_ages(label) for label in categories["age"][2:]]
    span = (YOUNGEST_MOTHER, OLDEST_MOTHER) if table == "births" else (0, LAST_AGE)
    lacking: list[Key] = []
    for key, cells in _cubes(rows, places, categories):
        try:
            block = finest_block(cells, ages, kind == "count", span)
        except DisagreementError as error:
            where = ", ".join(map(str, key))
            raise InputError(Fault(name, f"in {where}, {error}", "Correct the file")) from error
        if block is None or (kind == "rate" and table == "births" and "age" not in block.kept):
            lacking.append(key)
        else:
            found[key] = block
    if lacking:
        years = year_ranges({int(key[0]) for key in lacking})
        told.append(
            f"left out for want of values: {len(lacking):,} of its regions' years, in {years}"
        )
    if any(block.has_spread_unknowns for block in found.values()):
        told.append("people of unknown age or sex are spread pro rata")
    if len(places) == 2:
        found = _whole_matrices(found, lacking, geography)
    else:
        found = _without_totals(found, kind, table, geography, name, told)
    by_grain = defaultdict(list)
    for key, block in found.items():
        by_grain[block.kept].append((key, block))
    return {
        grain: _frame(parts, ["year", *places], categories, kind)
        for grain, parts in by_grain.items()
    }


def _categories(rows: pd.DataFrame, axis: str) -> list[str]:
    present = set(rows[axis].unique()) - {TOTAL, UNKNOWN} if axis in rows else set()
    if axis in ("sex", "origin"):
        return [TOTAL, UNKNOWN, *((SEXES if axis == "sex" else ORIGINS) if present else ())]
    return [TOTAL, UNKNOWN, *sorted(present, key=_ages if axis == "age" else int)]


def _ages(label: str) -> blocks.Ages:
    if label == labels.OPEN_ENDED:
        return blocks.OPEN_ENDED
    first, last = label.split("-")
    return int(first), int(last)


def _cubes(
    rows: pd.DataFrame, places: list[str], categories: dict[str, list[str]]
) -> Iterator[tuple[Key, np.ndarray]]:
    positions = np.array(
        [
            pd.Index(categories[axis]).get_indexer(rows[axis])
            if axis in rows
            else np.zeros(len(rows), int)
            for axis in AXES
        ]
    )
    values = rows["value"].to_numpy()
    for key, members in sorted(rows.groupby(["year", *places]).indices.items()):
        cells = np.full([len(categories[axis]) for axis in AXES], np.nan)
        cells[tuple(positions[:, members])] = values[members]
        yield key, cells


def _without_totals(
    found: dict[Key, Block], kind: str, table: str, geography: Geography, name: str, told: list[str]
) -> dict[Key, Block]:
    """A region whose parts are all there is checked against them, and dropped."""
    if kind != "count":
        return found
    listed = {str(key[1]) for key in found}
    under = defaultdict(list)
    for each in sorted(listed):
        if holder := next((a for a in geography.places.ancestors(each) if a in listed), None):
            under[holder].append(each)
    kept, short = dict(found), set()
    for (year, code), block in found.items():
        parts = [found[year, part] for part in under[str(code)] if (year, part) in found]
        if not parts:
            continue
        summed, total = sum(part.values.sum() for part in parts), block.values.sum()
        # Totals of events may count non-residents, who are in no region.
        slack = (0.005 if table == STOCK else 0.03) * total + len(parts)
        if summed > total + slack:
            cause = (
                f"in {year}, the regions of {code} add up to {summed:,.0f}, over its {total:,.0f}"
            )
            raise InputError(Fault(name, cause, "Correct the file"))
        if summed < total - slack:
            short.add(str(code))
        elif len(only := under[str(code)]) == 1 and not geography.is_established(only[0]):
            # A town that is its whole province adds a level and nothing else.
            kept.pop((year, only[0]), None)
        elif all(
            set(part.kept) >= set(block.kept) and len(part.ages) >= len(block.ages)
            for part in parts
        ):
            del kept[year, code]
    if short:
        told.append(f"only some of the regions of {', '.join(sorted(short)[:5])} have values")
    if len(kept) < len(found):
        told.append("totals of regions agree with their parts, and are not repeated")
    return kept


def _whole_matrices(
    found: dict[Key, Block], lacking: list[Key], geography: Geography
) -> dict[Key, Block]:
    """The pairs of the finest regions listed. A year goes if one is missing: it would read as 0."""
    listed = {str(code) for key in found for code in key[1:]}
    totals = {above for code in listed for above in geography.places.ancestors(code)}

    def is_pair(key: Key) -> bool:
        return key[1] != key[2] and not totals.intersection(key[1:])

    grains = defaultdict(set)
    for key in filter(is_pair, found):
        grains[key[0]].add(found[key].kept)
    broken = {key[0] for key in filter(is_pair, lacking)}
    pairs = {key: block for key, block in found.items() if is_pair(key) and key[0] not in broken}
    return {
        key: block
        if len(grains[key[0]]) == 1
        else Block(block.values.sum(keepdims=True), (), [(0, LAST_AGE)], False)
        for key, block in pairs.items()
    }


def _frame(
    parts: list[tuple[Key, Block]], keys: list[str], categories: dict[str, list[str]], kind: str
) -> pd.DataFrame:
    grain, sizes = parts[0][1].kept, [block.values.size for _, block in parts]
    frame = pd.DataFrame([key for key, _ in parts], columns=keys).loc[
        np.repeat(range(len(parts)), sizes)
    ]
    index = np.concatenate([np.indices(block.values.shape).reshape(4, -1) for _, block in parts], 1)
    for position, axis in enumerate(AXES[:3]):
        if axis in grain:
            frame[axis] = np.array(categories[axis][2:])[index[position]]
    if "age" in grain:
        ages = np.concatenate(
            [np.tile(b.ages, (b.values.size // len(b.ages), 1)) for _, b in parts]
        )
        frame["age_from"] = ages[:, 0]
        frame["age_to"] = pd.arrays.IntegerArray(ages[:, 1].copy(), ages[:, 1] == LAST_AGE)
    frame[kind] = np.concatenate([block.values.ravel() for _, block in parts])
    return frame.reset_index(drop=True)
