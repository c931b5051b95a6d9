"""Each region's year in a few totals, for the search for breaks and the plausibility checks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cohortes.accounts.year import EXTERNAL, OpenYear
from cohortes.demography.cube import Bools, Floats
from cohortes.demography.reference import Thresholds
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import NET, STOCK


@dataclass(frozen=True)
class Balance:
    """A year's totals, for each finest region and then the root. NaN without regional stocks.

    `net` is the change in population that births, deaths and moves do not explain. `gap` is the
    residual that remains once the given external flows are also taken out. `is_recorded` marks the
    places whose external migration is counted, and `gross` has the root's counted flows.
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
    """Sum a cube by region, with the root last. Regions are NaN unless `is_regional`."""
    by_region = cube.sum(axis=(1, 2, 3))
    return np.append(by_region if is_regional else by_region * np.nan, by_region.sum())


def chance_variance(people: Floats, thresholds: Thresholds) -> Floats:
    """The variance that chance alone gives to a year's net migration among `people`."""
    return thresholds["migration_chance"] * people + thresholds["family_chance"]


def balance_of(
    opened: OpenYear, moved: Floats, layers: Sequence[Layer], by_region: bool
) -> Balance:
    """Total a year, leaving out the people whom declared changes of border `moved`."""
    ledger, year = opened.ledger, opened.year
    arriving, leaving = (
        _is_counted_by(opened.flows[topic].sources, len(moved)) for topic in EXTERNAL
    )
    balanced = _is_counted_by([x for x in layers if (x.topic, x.year) == (NET, year)], len(moved))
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


def _is_counted_by(layers: Sequence[Layer], regions: int) -> Bools:
    """Whether the layers name each finest region and, last, whether they cover the root."""
    finest = np.any([np.zeros(regions, bool), *(layer.names_finest() for layer in layers)], axis=0)
    held = np.any([np.zeros(regions, bool), *(layer.holders() >= 0 for layer in layers)], axis=0)
    return np.append(finest, held.all())


def _new_source(layers: Sequence[Layer], year: int) -> tuple[str, str] | None:
    """The files that count the year's two stocks, if no file counts both."""
    counts = [x for x in layers if (x.topic, x.kind) == (STOCK, "count")]
    earlier = max((x.year or 0 for x in counts if (x.year or 0) <= year), default=0)
    ends = [[x for x in counts if x.year == then] for then in (earlier, year + 1)]
    # Counts agree within their year, so a file that has both years puts them all on one basis.
    if {x.file for x in ends[0]} & {x.file for x in ends[1]}:
        return None
    before, after = (sorted(x.file for x in end if x.names_finest().any()) for end in ends)
    return (before[0], after[0]) if before and after else None
