"""A scenario's runs, each on the rates of the last: free, constrained, and then with changes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, repeat, tee
from typing import Any

from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from cohortes.demography.adjusting import Uncertainty
from cohortes.demography.changes import with_changes
from cohortes.demography.cube import Floats
from cohortes.demography.following import FollowedYear, follow_projection
from cohortes.demography.projection import ProjectedYear, project
from cohortes.demography.reference import Reference
from cohortes.python_models.assumed import Assumed
from cohortes.python_models.engine_years import engine_years
from cohortes.python_models.grid import Grid
from cohortes.python_models.supplied import outside_projection

Scenario = Mapping[str, Any]


@dataclass(frozen=True)
class ScenarioYear:
    """A year's `result`, with that of the `reference` run and of the constraint, if it has them."""

    result: ProjectedYear
    reference: ProjectedYear | None
    followed: FollowedYear | None
    has_changes: bool


@dataclass(frozen=True)
class Engine:
    """`models` are the `assumed_*` models, with the rows of every scenario."""

    grid: Grid
    models: Mapping[str, DuckDBPyRelation]
    reference_data: Reference

    def run(
        self, scenario: Scenario, reference: Scenario | None, population: Floats
    ) -> Iterator[ScenarioYear]:
        assumed = of_free_run = self._assumed(scenario, population)
        free, count = scenario, scenario["years"]
        if reference and scenario["projection"]:
            # It is the same scenario, run on to the projection's last year.
            of_free_run, free, reference = self._assumed(reference, population), reference, None
        references: Iterator[ProjectedYear | None] = repeat(None)
        lent = None
        if reference:
            years = engine_years(self._assumed(reference, population), reference, population)
            references, lent = tee(project(population, years))
        run: Iterable[ProjectedYear]
        run = project(population, engine_years(of_free_run, free, population, lent))
        followed: Iterator[FollowedYear | None] = repeat(None)
        if scenario["projection"]:
            outside = outside_projection(self.grid, assumed.totals, scenario)
            uncertainty = Uncertainty.read(self.reference_data.thresholds)
            followed, again = tee(follow_projection(population, run, outside, uncertainty))
            run = (each.year for each in again)
        layers = assumed.changes(count)
        for changes in layers:
            run = with_changes(population, run, changes)
        return map(ScenarioYear, islice(run, count), references, followed, repeat(bool(layers)))

    def _assumed(self, scenario: Scenario, population: Floats) -> Assumed:
        is_chosen = ColumnExpression("scenario") == ConstantExpression(scenario["scenario"])
        of_scenario = {
            name: rows.filter(is_chosen) if "scenario" in rows.columns else rows
            for name, rows in self.models.items()
        }
        return Assumed(self.grid, of_scenario, population, self.reference_data.standards)
