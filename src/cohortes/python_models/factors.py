"""The rows of `projection` that the test of stated factors compares the results with."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.cube import SEXES, Bools, Floats
from cohortes.demography.ledger import Ledger
from cohortes.demography.projection import ProjectedYear
from cohortes.demography.statements import events_of
from cohortes.demography.step import events_at
from cohortes.python_models.grid import Grid, cross_labels, rows_of


def rows_for_factors(
    grid: Grid, scenario: str, year: int, result: ProjectedYear
) -> Iterator[pa.Table]:
    """The events that the year's exposure would have had without its stated factors."""
    assumed, ledgers = result.assumed, (result.national, result.regional)
    for stated, rates, ledger in zip(assumed, result.unfactored, ledgers, strict=True):
        if stated and rates and ledger:
            for component in sorted(
                {s.component for s in stated.statements if s.measure == "factor"}
            ):
                events = events_at(rates, component, ledger)
                if component != "fertility":
                    events = events * ~_is_capped(ledger)
                yield _event_rows(grid, scenario, year, component, events, stated is assumed[0])


def no_rows_for_factors(grid: Grid) -> pa.Table:
    return _event_rows(grid, "", grid.base_year, "", np.zeros(grid.shape(True)), True).slice(0, 0)


def _event_rows(
    grid: Grid, scenario: str, year: int, component: str, events: Floats, is_national: bool
) -> pa.Table:
    axes = {"region": grid.regions(is_national), "sex": SEXES, "origin": grid.origins}
    columns = {axis: pc.dictionary_encode(labels) for axis, labels in cross_labels(axes).items()}
    columns["events"] = events.sum(axis=-1).ravel()
    return rows_of(
        "unfactored",
        columns,
        scenario=scenario,
        year=year,
        is_national=is_national,
        topic=component,
    )


def _is_capped(ledger: Ledger) -> Bools:
    """The cohorts that the test leaves out, by the SQL macro `is_capped`."""
    exits = sum(events_of(name, ledger) for name in ("mortality", "emigration", "moves"))
    return exits + events_of("naturalisation", ledger) >= 1.999999 * ledger.cohort_exposure
