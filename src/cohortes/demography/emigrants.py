"""Assumptions about the nation's emigrants that take a trial run to know."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.demography.projection import Assumptions, project
from cohortes.demography.statements import BALANCES, Statement, UnreachableError

# Ten rounds reach the last digits at usual rates of emigration. Very high rates need more.
_MIN_ROUNDS, _MAX_ROUNDS, _TOLERANCE = 10, 100, 1e-10


def with_first_emigrants(
    population: Floats, years: Sequence[Assumptions], count: float
) -> list[Assumptions]:
    """Multiply every year's emigration by the one factor that gives `count` in the first.

    A stated factor multiplies that, as it does any level.
    """

    def scale_emigration(year: Assumptions, factor: float) -> Assumptions:
        levels = [
            replace(statement, value=statement.value * factor)
            if statement.component == "emigration" and statement.measure in ("count", "index")
            else statement
            for statement in year.statements
        ]
        rates = replace(year.rates, emigration=year.rates.emigration * factor)
        return replace(year, rates=rates, statements=levels)

    levels = [statement for statement in years[0].statements if statement.measure != "factor"]
    first, factor = replace(years[0], statements=levels), 1.0
    for rounds in range(1, _MAX_ROUNDS + 1):
        (emigrants,) = _emigrants(population, [scale_emigration(first, factor)])
        correction = float(ratio(count, emigrants.sum(), 1))
        factor *= correction
        if rounds >= _MIN_ROUNDS and abs(correction - 1) < _TOLERANCE:
            return [scale_emigration(year, factor) for year in years]
    raise UnreachableError("first_year_emigration", count, emigrants.sum())


def with_extra_arrivals_staying(
    population: Floats, years: Sequence[Assumptions]
) -> list[Assumptions]:
    """Hold each origin's emigrants at what the first year's stated arrivals would give."""

    def counts(emigrants: Floats) -> Iterable[Statement]:
        for origin in np.eye(emigrants.shape[2], dtype=bool):
            scope = np.broadcast_to(origin[:, None], (*emigrants.shape[:3], 1))
            yield Statement(
                "emigration", "count", scope, (emigrants * scope).sum(), label="emigration"
            )

    arrivals = [
        statement for statement in years[0].statements if statement.component == "immigration"
    ]
    stated = {tuple(x.value for x in y.statements if x.component == "immigration") for y in years}
    # Arrivals that are stated alike in every year bring nobody extra.
    if len(stated) == 1:
        return list(years)
    without_balances = [
        replace(
            year,
            statements=[
                statement for statement in year.statements if statement.measure not in BALANCES
            ],
        )
        for year in years
    ]
    without = _emigrants(
        population, [_replace_statements(y, "immigration", arrivals) for y in without_balances]
    )
    return [
        _replace_statements(y, "emigration", counts(emigrants))
        for y, emigrants in zip(years, without, strict=True)
    ]


def _replace_statements(year: Assumptions, component: str, new: Iterable[Statement]) -> Assumptions:
    others = [statement for statement in year.statements if statement.component != component]
    return replace(year, statements=[*others, *new])


def _emigrants(population: Floats, years: Sequence[Assumptions]) -> list[Floats]:
    results = project(population, ((year, None) for year in years))
    return [result.national.by_cohort["emigration"] for result in results]
