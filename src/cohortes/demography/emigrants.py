"""Assumptions about the nation's emigrants that take a trial run to know."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.demography.projection import Assumptions, project
from cohortes.demography.statements import BALANCES, Statement

_ROUNDS = 10


def with_first_emigrants(
    population: Floats, years: Sequence[Assumptions], count: float
) -> list[Assumptions]:
    """Every year's emigration times the one factor that gives `count` in the first.

    A stated factor multiplies that, as it does any level.
    """

    def scaled(year: Assumptions, factor: float) -> Assumptions:
        levels = [
            replace(own, value=own.value * factor)
            if own.component == "emigration" and own.measure in ("count", "index")
            else own
            for own in year.statements
        ]
        rates = replace(year.rates, emigration=year.rates.emigration * factor)
        return replace(year, rates=rates, statements=levels)

    levels = [statement for statement in years[0].statements if statement.measure != "factor"]
    first, factor = replace(years[0], statements=levels), 1.0
    for _ in range(_ROUNDS):
        (left,) = _emigrants(population, [scaled(first, factor)])
        factor *= float(ratio(count, left.sum(), 1))
    return [scaled(year, factor) for year in years]


def with_extra_arrivals_staying(
    population: Floats, years: Sequence[Assumptions]
) -> list[Assumptions]:
    """As many emigrants of each origin as under the first year's stated arrivals."""

    def counts(left: Floats) -> Iterable[Statement]:
        for origin in np.eye(left.shape[2], dtype=bool):
            scope = np.broadcast_to(origin[:, None], (*left.shape[:3], 1))
            yield Statement("emigration", "count", scope, (left * scope).sum(), label="emigration")

    arrivals = [own for own in years[0].statements if own.component == "immigration"]
    stated = {tuple(x.value for x in y.statements if x.component == "immigration") for y in years}
    # Arrivals that are stated alike in every year bring nobody extra.
    if len(stated) == 1:
        return list(years)
    unsteered = [
        replace(year, statements=[own for own in year.statements if own.measure not in BALANCES])
        for year in years
    ]
    without = _emigrants(population, [_stating(y, "immigration", arrivals) for y in unsteered])
    return [_stating(y, "emigration", counts(left)) for y, left in zip(years, without, strict=True)]


def _stating(year: Assumptions, component: str, new: Iterable[Statement]) -> Assumptions:
    others = [own for own in year.statements if own.component != component]
    return replace(year, statements=[*others, *new])


def _emigrants(population: Floats, years: Sequence[Assumptions]) -> list[Floats]:
    results = project(population, ((year, None) for year in years))
    return [result.national.by_cohort["emigration"] for result in results]
