"""The difference between two projections as the sum of its causes, whatever their order.

The rates behind each are recovered from its accounts. The region is then projected with every mix
of the two sides' base population and rates. A cause's part is its Shapley value: what taking it
from the second side adds, on average over all the orders in which the causes could be taken.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.demography.destinations import TwoRegions
from cohortes.demography.ledger import Ledger
from cohortes.demography.step import Rates, advance, mothers, rates_behind

# The fields of Rates that each cause sets. Naturalisation follows from migration with abroad.
_FIELDS = {
    "base": (),
    "fertility": ("fertility", "splits", "foreign_newborn_share"),
    "mortality": ("mortality",),
    "external_migration": ("immigration", "emigration", "naturalisation"),
    "internal_migration": ("moves",),
}
CAUSES = tuple(_FIELDS)
# A side with fewer people than this in a cell says nothing of its rates.
_NOBODY = 1e-6
_TOLERANCE = 1e-10


def decompose(a: Sequence[Ledger], b: Sequence[Ledger]) -> dict[str, float]:
    """The first region's population at the end of `b`, less that at the end of `a`, by cause."""
    rates = [(_rates(x, y), _rates(y, x)) for x, y in zip(a, b, strict=True)]
    mixes = (
        frozenset(each) for size in range(len(CAUSES) + 1) for each in combinations(CAUSES, size)
    )
    people = {mix: _project_mix(a[0].population, b[0].population, rates, mix) for mix in mixes}
    # The two sides' own results are known, so the parts add up to their difference exactly.
    people[frozenset()] = float(a[-1].population_end[0].sum())
    people[frozenset(CAUSES)] = float(b[-1].population_end[0].sum())
    return {cause: _shapley_value(cause, people) for cause in CAUSES}


def _shapley_value(cause: str, people: Mapping[frozenset[str], float]) -> float:
    return sum(
        (people[others | {cause}] - people[others]) / comb(len(CAUSES) - 1, len(others))
        for others in people
        if cause not in others
    ) / len(CAUSES)


def _project_mix(
    base_a: Floats, base_b: Floats, rates: Sequence[tuple[Rates, Rates]], of_b: frozenset[str]
) -> float:
    population = base_b if "base" in of_b else base_a
    fields = [field for cause in of_b for field in _FIELDS[cause]]
    for rates_a, rates_b in rates:
        mixed = replace(rates_a, **{field: getattr(rates_b, field) for field in fields})
        population = advance(population, mixed, tolerance=_TOLERANCE).population_end
    return float(population[0].sum())


def _rates(year: Ledger, other: Ledger) -> Rates:
    """The rates behind `year`. Where it has nobody, those behind the `other` side's."""
    rates, others = rates_behind(year), rates_behind(other)
    has_people = year.cohort_exposure > _NOBODY
    filled: dict[str, Any] = {
        name: np.where(has_people, getattr(rates, name), getattr(others, name))
        for name in ("mortality", "emigration", "moves", "naturalisation")
    }
    has_women = mothers(year.cohort_exposure) > _NOBODY
    by_sex = year.at_age["births"].sum(axis=-1, keepdims=True)
    return replace(
        rates,
        fertility=np.where(has_women, rates.fertility, others.fertility),
        splits={"births": ratio(by_sex, by_sex.sum(axis=1, keepdims=True), 0.5)},
        destinations=TwoRegions() if len(year.population) > 1 else None,
        **filled,
    )
