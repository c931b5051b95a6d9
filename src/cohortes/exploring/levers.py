"""How far each lever goes either way. Its ends follow the scenario, to stay within reach."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

_MOST_CHILDREN = 1.0
_MOST_YEARS_OF_LIFE = 5.0
_MOST_SHARE_A_YEAR = 0.01
# A lever takes away at most this share of the fertility, or of the people over the whole horizon.
_MOST_SHARE_LOST = 0.5


@dataclass(frozen=True)
class Lever:
    """An addition to `parameter`, from `low` to `high`, reached in a year up to `last_year`."""

    parameter: str
    low: float
    high: float
    step: float
    last_year: int


def levers_of(future: pd.DataFrame) -> list[Lever]:
    """`future` has a region's projected years. A lever needs a path to change."""
    flows = future.dropna(subset="net_migration")
    if flows.empty or not future["population"].min() > 0:
        return []
    share = min(_MOST_SHARE_A_YEAR, _MOST_SHARE_LOST / len(flows))
    migrants = share * future["population"].min()
    fewer_children = min(_MOST_CHILDREN, _MOST_SHARE_LOST * flows["total_fertility"].min())
    last_year = int(flows["year"].max())
    levers = [
        _lever("total_fertility", fewer_children, _MOST_CHILDREN, 0.01, last_year),
        _lever("life_expectancy", _MOST_YEARS_OF_LIFE, _MOST_YEARS_OF_LIFE, 0.1, last_year),
        _lever("net_migration", migrants, migrants, _round_step(migrants), last_year),
    ]
    building = future.dropna(subset="homes_built")
    if not building.empty:
        more = share * building["households"].min()
        fewer = min(more, max(building["homes_built"].max(), 0))
        last_year = int(building["year"].max())
        levers.append(_lever("homes_built", fewer, more, _round_step(more), last_year))
    return [lever for lever in levers if lever.low < lever.high]


def rows_of(change: dict[str, Any], future: pd.DataFrame) -> list[dict[str, Any]]:
    """A lever's rows of assumptions.csv: one, unless it would build fewer than no homes.

    Then each year has a row, which takes away no more than the scenario builds in it.
    """
    building = future.dropna(subset="homes_built")
    if change["parameter"] != "homes_built" or building.empty:
        return [change]
    years = building["year"].to_numpy()
    wanted = np.interp(years, [years[0] - 1, change["year"]], [0, change["value"]])
    fewest = -np.floor(building["homes_built"].clip(lower=0).to_numpy())
    if (wanted >= fewest).all():
        return [change]
    return [
        change | {"year": int(year), "value": round(value)}
        for year, value in zip(years, np.maximum(wanted, fewest), strict=True)
    ]


def _lever(parameter: str, less: float, more: float, step: float, last_year: int) -> Lever:
    """The ends are whole steps, so that no change is one of its positions."""
    low, high = (round(math.floor(round(end / step, 6)) * step, 2) for end in (less, more))
    return Lever(parameter, -low, high, step, last_year)


def _round_step(reach: float) -> float:
    """A power of ten that gives from 10 to 99 steps, and 1 at least."""
    return float(10 ** (len(str(int(max(reach, 10)))) - 2))
