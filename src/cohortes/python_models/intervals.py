"""The rows of the model `simulation`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation
from scipy.sparse import csr_array

from cohortes.demography.cube import SEXES, Floats, ratio
from cohortes.demography.ledger import SIGNS, Ledger
from cohortes.demography.life_table import life_expectancy, rates_or_standard
from cohortes.demography.reference import Standards
from cohortes.demography.simulation import (
    FIRST_AGES,
    CentralYear,
    Outcomes,
    simulate,
    with_headship_drift,
)
from cohortes.demography.uncertainty import Process, fit_all
from cohortes.python_models.grid import Grid, cross_labels, positions
from cohortes.release.database import literal
from cohortes.scenarios.assumptions import ALL

_QUANTILES = {"p025": 0.025, "p10": 0.1, "p50": 0.5, "p90": 0.9, "p975": 0.975}
_TEXTS = ("scenario", "measure", "region", "sex", "age_group")
_SCHEMA = pa.schema(
    dict.fromkeys(_TEXTS, pa.string()) | {"year": pa.int32()} | dict.fromkeys(_QUANTILES, "f8")
)
_CELL, _HEADS = ("region", "sex", "origin", "age"), "households_each"
_FLOWS = ("population", "population_end", *SIGNS, "births_at_age", "deaths_at_age")
_AGE_GROUPS = [*map("{}-{}".format, FIRST_AGES, FIRST_AGES[1:] - 1), f"{FIRST_AGES[-1]}+", ALL]


def simulate_quantiles(
    grid: Grid,
    scenarios: pa.Table,
    cells: DuckDBPyRelation,
    past: pa.Table,
    standards: Standards,
    threads: int,
) -> pa.Table:
    parts = [_SCHEMA.empty_table()]
    for scenario in scenarios.filter(
        (pc.field("interval_paths") > 0) & ~pc.field("is_reference")
    ).to_pylist():
        of_scenario = cells.filter(f"scenario = {literal(scenario['scenario'])}")
        years = [
            _central_year(grid, scenario, of_scenario, ahead) for ahead in range(scenario["years"])
        ]
        # An interval needs two paths, and they come in pairs.
        paths = scenario["interval_paths"] + scenario["interval_paths"] % 2
        seed = scenario["interval_seed"]
        outcomes = simulate(years, _processes(grid, past), paths, seed, threads=threads)
        outcomes = with_headship_drift(outcomes, scenario["headship_drift"], seed)
        for ahead, (year, outcome) in enumerate(zip(years, outcomes, strict=True)):
            parts += _quantiles(grid, scenario, ahead, year, outcome, standards)
    return pa.concat_tables(parts)


def _processes(grid: Grid, past: pa.Table) -> dict[str, Process]:
    regions, years = sorted(grid.tree.parents), past["year"].to_numpy()
    cell = years - years.min(), positions(past["region"], regions)
    levels = {}
    for name in set(past.column_names) - {"region", "year"}:
        levels[name] = np.zeros((np.ptp(years) + 1, len(regions)))
        levels[name][cell] = past[name].to_numpy()
    parents = [grid.tree.parents[code] or code for code in regions]
    return fit_all(levels, positions(pa.array(parents), regions))


def _central_year(
    grid: Grid, scenario: Mapping[str, Any], cells: DuckDBPyRelation, ahead: int
) -> CentralYear:
    is_national = ahead >= scenario["regional_years"]
    # A year at a time: as rows, all the years of thousands of regions would not fit in memory.
    rows, next_rows = (
        cells.filter(f"year = {grid.base_year + ahead + later} and is_national = {is_national}")
        .project(columns)
        .to_arrow_table()
        for later, columns in enumerate([", ".join([*_CELL, *_FLOWS]), ", ".join([*_CELL, _HEADS])])
    )
    cubes = grid.cubes(rows, _FLOWS, is_national)
    at_age = {name: cubes[f"{name}_at_age"] for name in ("births", "deaths")}
    by_cohort = {name: cubes[name] for name in SIGNS}
    ledger = Ledger(cubes["population"], cubes["population_end"], by_cohort, at_age)
    index = {code: position for position, code in enumerate(sorted(grid.tree.parents))}
    lines = [[code, *grid.tree.ancestors(code)] for code in grid.regions(is_national)]
    depth = max(map(len, lines))
    lineages = np.array([[index[c] for c in line] + [-1] * (depth - len(line)) for line in lines])
    return CentralYear(ledger, grid.cube(next_rows, _HEADS, is_national), lineages)


def _quantiles(
    grid: Grid,
    scenario: Mapping[str, Any],
    ahead: int,
    year: CentralYear,
    outcomes: Outcomes,
    standards: Standards,
) -> Iterator[pa.Table]:
    """Sum every path to every level of the tree, and then take the year's quantiles."""
    places, levels = np.nonzero(year.lineages >= 0)
    holders = np.searchsorted(year.regions, year.lineages[places, levels])
    regions = np.array(sorted(grid.tree.parents), object)[year.regions]
    membership = csr_array((np.ones(len(places)), (holders, places)))

    def sum_to_levels(by_place: Floats) -> Floats:
        sums = membership @ by_place.reshape(len(by_place), -1)
        return sums.reshape(len(regions), *by_place.shape[1:])

    def quantiles(by_path: Floats) -> Floats:
        # Sorting first is nearly twice as fast as the selection that `quantile` would make.
        return np.quantile(np.sort(by_path), list(_QUANTILES.values()), axis=-1)

    def rows(measure: str, when: int, values: Floats, **axes: Any) -> pa.Table:
        labels: dict[str, Any] = {"scenario": [scenario["scenario"]], "measure": [measure]}
        labels |= {"region": regions}
        labels |= {"sex": [ALL], "age_group": [ALL], "year": [grid.base_year + when]} | axes
        found = dict(zip(_QUANTILES, values.reshape(len(_QUANTILES), -1), strict=True))
        return pa.table(cross_labels(labels) | found).cast(_SCHEMA)

    people = _with_total(_with_total(sum_to_levels(np.moveaxis(outcomes.population, 0, -1)), 1), 2)
    yield rows("population", ahead + 1, quantiles(people), sex=[*SEXES, ALL], age_group=_AGE_GROUPS)
    if year.households_each.any():
        yield rows("households", ahead + 1, quantiles(sum_to_levels(outcomes.households.T)))
    deaths, exposure = (_with_total(cube, 1) for cube in (year.deaths_by_sex, year.exposure_by_sex))
    died = deaths.sum(axis=-1, keepdims=True)
    factors = ratio(
        sum_to_levels(died * outcomes.mortality_factor.T[:, None]), sum_to_levels(died), 1
    )
    # Life expectancy falls as the factor rises, so its quantiles are the factor's, reversed.
    central = rates_or_standard(
        sum_to_levels(deaths), sum_to_levels(exposure), standards.death_rates.mean(axis=0)
    )
    rates = central * quantiles(factors)[::-1, ..., None]
    yield rows("life_expectancy", ahead, life_expectancy(rates), sex=[*SEXES, ALL])


def _with_total(values: Floats, axis: int) -> Floats:
    return np.concatenate([values, values.sum(axis=axis, keepdims=True)], axis=axis)
