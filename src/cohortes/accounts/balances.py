"""Each region's year in a few totals, on which breaks are sought and sense is checked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cohortes.accounts.year import EXTERNAL, OpenYear
from cohortes.demography.cube import Bools, Floats
from cohortes.demography.thresholds import threshold
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import NET, STOCK


@dataclass(frozen=True)
class Balance:
    """Arrays have the finest regions, and then the root. Without regional stocks they are NaN.

    `net` is the change that births, deaths and moves leave, and `gap` what the given external
    flows leave of that. `gross` has the root's external flows that are counted.
    """

    year: int
    start: Floats
    end: Floats
    net: Floats
    gap: Floats
    is_recorded: Bools
    gross: dict[str, float]
    # The files that count the two stocks, where they have none in common.
    new_source: tuple[str, str] | None


def totals(cube: Floats, is_regional: bool = True) -> Floats:
    by_region = cube.sum(axis=(1, 2, 3))
    return np.append(by_region if is_regional else by_region * np.nan, by_region.sum())


def chance_variance(people: Floats) -> Floats:
    """Of the net migration of so many people in a year."""
    return threshold("migration_chance") * people + threshold("family_chance")


def balance_of(
    opened: OpenYear, moved: Floats, layers: Sequence[Layer], by_region: bool
) -> Balance:
    ledger, year = opened.ledger, opened.year
    arriving, leaving = (_named(opened.flows[topic].sources, len(moved)) for topic in EXTERNAL)
    balanced = _named([x for x in layers if (x.topic, x.year) == (NET, year)], len(moved))
    return Balance(
        year,
        totals(ledger.population, by_region),
        totals(ledger.population_end - moved, by_region),
        totals(opened.net - moved, by_region),
        totals(opened.gap - moved, by_region),
        (arriving & leaving) | balanced,
        {t: float(ledger.at_age[t].sum()) for t in EXTERNAL if opened.flows[t].levels},
        _new_source(layers, year),
    )


def _named(layers: Sequence[Layer], regions: int) -> Bools:
    finest = np.any([np.zeros(regions, bool), *(layer.names_finest() for layer in layers)], axis=0)
    held = np.any([np.zeros(regions, bool), *(layer.holders() >= 0 for layer in layers)], axis=0)
    return np.append(finest, held.all())


def _new_source(layers: Sequence[Layer], year: int) -> tuple[str, str] | None:
    counts = [x for x in layers if (x.topic, x.kind) == (STOCK, "count")]
    earlier = max((x.year or 0 for x in counts if (x.year or 0) <= year), default=0)
    ends = [[x for x in counts if x.year == then] for then in (earlier, year + 1)]
    # Counts agree within their year, so a file that has both years puts them all on one basis.
    if {x.file for x in ends[0]} & {x.file for x in ends[1]}:
        return None
    before, after = (sorted(x.file for x in end if x.names_finest().any()) for end in ends)
    return (before[0], after[0]) if before and after else None
