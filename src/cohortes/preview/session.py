"""What-ifs on a past that is completed once, by the models and the engine of a build."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import duckdb
import pandas as pd
import pyarrow as pa

from cohortes.dbt_runs.compiling import compiled
from cohortes.diagnostics.faults import BuildError, Fault, InputError
from cohortes.diagnostics.model_faults import faults_in
from cohortes.explaining.courses import CELL_FIGURES
from cohortes.loading import sources
from cohortes.planning.capacity import duckdb_limits
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import SUMMARY, Options, Plan, make_plan
from cohortes.preview.replay import Replay
from cohortes.preview.what_if import resolved_what_if
from cohortes.release.database import SETTINGS, literal
from cohortes.release.opening import Parameters
from cohortes.scenarios.book import DEFAULT_PARENT
from cohortes.scenarios.resolution import misfit

_OF_A_CELL = f"scenario, is_national, region, year, sex, origin, age, {', '.join(CELL_FIGURES)}"
_CHECKS = ("stated_assumptions_are_met", "stated_factors_are_met", "supplied_rates_are_met")


@dataclass(frozen=True)
class WhatIf:
    """A summary's tables, with the past and the scenario `what_if`. They outlive the session."""

    tables: Mapping[str, pa.Table]
    # The projected accounts by single age, which `explain` reads.
    cells: pa.Table | None = field(default=None, repr=False)

    def query_with_cells(self, sql: str, parameters: Parameters = ()) -> pd.DataFrame:
        return WhatIf({**self.tables, "cells": self.cells}).query(sql, parameters)

    def query(self, sql: str, parameters: Parameters = ()) -> pd.DataFrame:
        with duckdb.connect(config=dict(SETTINGS)) as database:
            for name, rows in self.tables.items():
                database.register(name, rows)
            try:
                return database.execute(sql, parameters).df()
            except duckdb.Error as error:
                remedy = f"Use these tables, or a build for all: {', '.join(self.tables)}"
                raise InputError(Fault("SQL", str(error).strip(), remedy)) from error


class Session:
    """Use it in a `with` block, or call `close`. Calls from several threads take turns."""

    def __init__(
        self,
        dataset: str | PathLike[str],
        *,
        base_year: int | None = None,
        region: str | None = None,
        threads: int = 2,
        all_tests: bool = False,
    ) -> None:
        """With `all_tests`, each what-if runs every dbt test, as a build does."""
        self.all_tests = all_tests
        options = Options([DEFAULT_PARENT], base_year, region, detail=SUMMARY)
        self.plan: Plan = make_plan(read_dataset(Path(dataset)), options)
        self._graph, self._threads, self._turn = compiled(), threads, Lock()
        self._scratch = TemporaryDirectory()
        self._database = duckdb.connect(config=SETTINGS | {"threads": 1})
        try:
            self._start()
        except BaseException:
            self.close()
            raise

    def _start(self) -> None:
        plan, graph = self.plan, self._graph
        self._database.execute(f"""
            attach ':memory:' as cohortes; use cohortes;
            set temp_directory = {literal(self._scratch.name)};
            set memory_limit = '{duckdb_limits(plan, None)[-1]}B'
        """)
        tables = sources.plan_tables(plan) | sources.run_tables(self._threads)
        sources.write_sources(self._database, tables)
        # With every test, so that the accounts are proved. Later calls repeat only the models.
        self._empty = graph.unneeded(plan.methods)
        self._run(graph.selections[SUMMARY], self._empty)
        self._published = [
            mart.name for mart in graph.published(graph.selections[SUMMARY], SUMMARY)
        ]
        self._needed = graph.needed_for([*self._published, *_CHECKS])

    @property
    def scenarios(self) -> list[str]:
        """Those that a what-if can be based on."""
        book = self.plan.dataset.book
        return [
            name for name in book.scenarios if not misfit(book.inherited(name), self.plan.frame)
        ]

    def project(
        self,
        based_on: str = DEFAULT_PARENT,
        assumptions: Sequence[Mapping[str, Any]] | pd.DataFrame = (),
        **columns: Any,
    ) -> WhatIf:
        """`columns` are those of scenarios.csv, and each assumption is a row of assumptions.csv."""
        if isinstance(assumptions, pd.DataFrame):
            assumptions = assumptions.to_dict("records")
        with self._turn:
            folder = Path(self._scratch.name)
            plan = resolved_what_if(
                self.plan, {"based_on": based_on} | columns, assumptions, folder
            )
            sources.write_sources(self._database, sources.scenario_tables(plan))
            unneeded = self._graph.unneeded(plan.methods)
            # A model that was unneeded and still is has nothing to change.
            self._empty &= unneeded
            names = self._graph.selections[SUMMARY] if self.all_tests else self._needed
            self._run((names & self._graph.of_the_scenarios) - self._empty, unneeded)
            self._empty = unneeded
            sql = self._database.sql
            tables = {name: sql(f"from {name}").to_arrow_table() for name in self._published}
            cells = sql(f"select {_OF_A_CELL} from {self._graph.nodes['projected_cells'].relation}")
            return WhatIf(tables, cells.to_arrow_table())

    def _run(self, names: set[str], unneeded: set[str]) -> None:
        try:
            Replay(self._database, self._graph, self._threads).run(names, unneeded)
        except BuildError:
            if faults := faults_in(self._database):
                raise InputError(
                    replace(f, file=f.file.removesuffix(".csv")) for f in faults
                ) from None
            raise

    def close(self) -> None:
        self._database.close()
        self._scratch.cleanup()

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
