"""A projection read back from its tables, as the accounts of one region and of all the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from cohortes.demography.cube import AGES, ORIGINS, SEXES, Floats
from cohortes.demography.ledger import SIGNS, Ledger
from cohortes.scenarios.book import OBSERVED

_FLOWS = (*SIGNS, "unexplained")
CELL_FIGURES = ("population", "population_end", *_FLOWS, "births_at_age")
_IN_REGION = "region in (select region from region_ancestors where ancestor = $region)"
_OF_YEARS = "scenario = $scenario and year >= $first and year < $last"
# A release has the stocks, the flows by cohort and the births by mother's age in separate tables.
_CELLS_OF_A_RELEASE = f"""
    with flows as (
        select false as is_national, * from components where {_OF_YEARS} and {_IN_REGION}
        union all by name
        select true as is_national, * from national_components where {_OF_YEARS}
        union all by name
        select false as is_national, * from population where {_OF_YEARS} and {_IN_REGION}
        union all by name
        select true as is_national, * from national_population where {_OF_YEARS}
        union all by name
        select
            is_national, year, sex, mother_origin as origin, mother_age as age,
            births as births_at_age
        from births cross join (values (true), (false)) as levels (is_national)
        where {_OF_YEARS} and (is_national or {_IN_REGION})
    )
"""
_CELLS_OF_A_PREVIEW = f"""
    with flows as (from cells where {_OF_YEARS} and (is_national or {_IN_REGION}))
"""
_SUMMED = f"""
    select is_national, year, sex, origin, age,
        {", ".join(f"coalesce(fsum({name}), 0) as {name}" for name in CELL_FIGURES)}
    from flows group by all
"""


@dataclass(frozen=True)
class Course:
    """One scenario of a release or of a what-if. `name` is how a reader would tell it."""

    query: Callable[..., pd.DataFrame]
    scenario: str
    name: str
    has_cells: bool = False

    @cached_property
    def about(self) -> dict[str, Any]:
        """The root `region`, the `base_year` and the kind of `origin`."""
        [row] = self.query("select region, base_year, origin from release").to_dict("records")
        return row

    def populations(self, region: str) -> dict[int, float]:
        """By year: as observed before the base year, and as projected from then on.

        A count that no flows lead to, as the latest may be, is left out.
        """
        sql = """
            with years as (
                from indicators where region = $region and scenario in ($scenario, $observed)
                window of_scenario as (partition by scenario)
                qualify
                    year <= $base_year or scenario = $scenario
                    and year <= max(year + 1) filter (births is not null) over of_scenario
            )
            select year, arg_max(population, scenario = $scenario) from years group by year
        """
        asked = {"region": region, "scenario": self.scenario, "observed": OBSERVED}
        asked["base_year"] = self.about["base_year"]
        return dict(self.query(sql, asked).itertuples(index=False))

    def ledgers(self, region: str, years: range, keeps_origins: bool) -> list[Ledger]:
        """Each year's accounts of the region and of the rest. A root has no rest."""
        cells = _CELLS_OF_A_PREVIEW if self.has_cells else _CELLS_OF_A_RELEASE
        asked = {"scenario": self.scenario, "region": region, "first": years[0], "last": years.stop}
        rows = self.query(cells + _SUMMED, asked)
        origins = rows["origin"].map(dict(zip(ORIGINS, range(2), strict=True))).fillna(0)
        index = (
            rows["year"] - years[0],
            rows["is_national"].astype(int),
            rows["sex"].map(SEXES.index).astype(int),
            origins.astype(int) if keeps_origins else 0,
            rows["age"],
        )
        shape = (len(years), 2, len(SEXES), len(ORIGINS) if keeps_origins else 1, len(AGES))
        cubes = {name: np.zeros(shape) for name in CELL_FIGURES}
        for name, cube in cubes.items():
            np.add.at(cube, index, rows[name])
        if region == self.about["region"]:
            cubes = {name: cube[:, 1:] for name, cube in cubes.items()}
            cubes["moves_in"] = cubes["moves_out"] = np.zeros_like(cubes["population"])
        else:
            _split_off_the_rest(cubes, self._shares_staying_inside(region, years))
        return [_ledger({name: cube[n] for name, cube in cubes.items()}) for n in range(len(years))]

    def _shares_staying_inside(self, region: str, years: range) -> Floats:
        sql = """
            select coalesce(moves_within / nullif(moves_within + moves_out, 0), 0) from indicators
            where scenario = ? and region = ? and year >= ? and year < ? order by year
        """
        return self.query(sql, [self.scenario, region, years[0], years.stop]).to_numpy()[:, 0]


def _split_off_the_rest(cubes: dict[str, Floats], staying: Floats) -> None:
    """From the region and the nation to the region and the rest, and the moves between the two."""
    entering, leaving = (cubes[name][:, 0] for name in ("moves_in", "moves_out"))
    within = np.minimum(leaving * staying[:, None, None, None], entering)
    for cube in cubes.values():
        cube[:, 1] -= cube[:, 0]
    cubes["moves_out"] = np.stack([leaving - within, entering - within], axis=1)
    cubes["moves_in"] = cubes["moves_out"][:, ::-1]


def _ledger(cubes: dict[str, Floats]) -> Ledger:
    flows = {name: cubes[name] for name in SIGNS}
    # What the past's flows leave unexplained is most likely migration that nobody recorded.
    flows["immigration"] = flows["immigration"] + np.maximum(cubes["unexplained"], 0)
    flows["emigration"] = flows["emigration"] - np.minimum(cubes["unexplained"], 0)
    at_age = {"births": cubes["births_at_age"]}
    return Ledger(cubes["population"], cubes["population_end"], flows, at_age)


def region_alone(year: Ledger) -> Ledger:
    """The first region, with its moves counted as migration with abroad, as `--region` has them."""
    flows = {name: flow[:1] for name, flow in year.by_cohort.items()}
    flows["immigration"] = flows["immigration"] + flows["moves_in"]
    flows["emigration"] = flows["emigration"] + flows["moves_out"]
    flows["moves_in"] = flows["moves_out"] = np.zeros_like(flows["births"])
    births = {"births": year.at_age["births"][:1]}
    return Ledger(year.population[:1], year.population_end[:1], flows, births)
