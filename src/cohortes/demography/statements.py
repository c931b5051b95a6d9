"""Meeting stated assumptions.

A total, an index or a life expectancy of several groups together depends on the population
being projected. So the year is run, the statement is measured on the resulting counts exactly
as the published indicators will measure it, and the rates are adjusted until the two agree.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cohortes.demography.attraction import scale_attraction
from cohortes.demography.cube import AGES, FEMALE, FOREIGN, MALE, Bools, Floats, ratio
from cohortes.demography.ledger import SIGNS, Ledger
from cohortes.demography.life_table import life_expectancy, rates_or_standard
from cohortes.demography.step import Rates

_MID_AGES = AGES + 0.5
_MAX_ROUNDS = 400
# These share out a total, and leave it as it is.
_SHAPES = ("mean_age", "male_share")
# These are met by making a place more or less attractive to migrants.
BALANCES = ("net", "capacity")
_MIGRATION = ("immigration", "emigration", "moves_in", "moves_out")
_TOLERANCE = 1e-10
_LEAST_EXPOSURE = 0.001  # as in the SQL macro `exit_rate`


@dataclass(frozen=True)
class Statement:
    """`measure` of the cells in `scope` (region, sex, origin, 1) is to equal `value`.

    A `factor` multiplies the component's rates instead. A level that `yields` is met before the
    factors apply, and is then left to them.
    """

    component: str
    measure: str
    scope: Bools
    value: float
    yields: bool = False
    label: str = ""
    # For `capacity`: the dwellings or jobs that a person takes up on this 1 January and on the
    # next, and the growth in what people outside households leave `unused`.
    capacity: tuple[Floats | float, Floats | float] = (0.0, 0.0)
    unused: Floats | float = 0.0
    # For `life_expectancy`: the death rates of ages at which nobody is exposed.
    standard_rates: Floats | None = None
    # The parameter, region, sex and origin under which it is published, if it was stated.
    key: tuple[str, str, str, str] | None = None

    def sum(self, cube: Floats | float) -> Floats:
        return (cube * self.scope).sum(axis=(0, 1, 2))


class Solution(NamedTuple):
    """`unfactored` are the rates that the factors multiplied."""

    rates: Rates
    year: Ledger
    unfactored: Rates


class UnreachableError(Exception):
    def __init__(self, label: str, wanted: float, reached: float) -> None:
        super().__init__(f"{label} cannot be {wanted:,.6g}: the nearest result is {reached:,.6g}")
        self.label = label


def meet_statements(
    run: Callable[[Rates], Ledger],
    rates: Rates,
    statements: Sequence[Statement],
    calendars: Mapping[str, Floats],
) -> Solution:
    """The rates that meet the statements, and the year that `run` gives for them.

    `calendars` start a migration flow that a statement asks for and the method left at zero.
    """
    factors = [statement for statement in statements if statement.measure == "factor"]
    levels = [statement for statement in statements if statement.measure != "factor"]
    if factors and any(level.yields for level in levels):
        # A binding balance waits for the factors, or it would make up for their absence.
        first = [level for level in levels if level.yields or level.measure not in BALANCES]
        rates, _ = _solve(run, rates, first, calendars)
        levels = [level for level in levels if not level.yields]
    unfactored = rates
    for factor in factors:
        rates = _scale_component(rates, factor, factor.value)
    return Solution(*_solve(run, rates, levels, calendars), unfactored)


def measure(statement: Statement, year: Ledger, rates: Rates) -> float:
    """The statement's measure in `year`, as the published indicators compute it."""
    match statement.measure:
        case "total_fertility":
            return float(_fertility(statement, year, rates).sum())
        case "mean_age":
            schedule = _fertility(statement, year, rates)
            return float(ratio(schedule @ _MID_AGES, schedule.sum(), statement.value))
        case "life_expectancy":
            return float(life_expectancy(_death_rates(statement, year)))
        case "index":
            events = statement.sum(events_of(statement.component, year))
            return float((events / statement.sum(year.cohort_exposure).clip(_LEAST_EXPOSURE)).sum())
        case "count":
            return float(statement.sum(events_of(statement.component, year)).sum())
        case "net":
            signed = (SIGNS[flow] * year.by_cohort[flow] for flow in _MIGRATION)
            return float(statement.sum(sum(signed)).sum())
        case "male_share":
            by_sex = (events_of(statement.component, year) * statement.scope).sum(axis=(0, 2, 3))
            return float(ratio(by_sex[MALE], by_sex.sum(), statement.value))
        case "proportion":
            foreigners = (year.population * statement.scope)[:, :, FOREIGN].sum()
            naturalised = statement.sum(events_of(statement.component, year)).sum()
            return float(ratio(naturalised, foreigners, statement.value))
        case "capacity":
            before, after = statement.capacity
            growth = year.population_end * after - year.population * before - statement.unused
            return float(statement.sum(growth).sum())
    raise ValueError(f"unknown measure {statement.measure}")


def events_of(component: str, year: Ledger) -> Floats:
    """A component's events by cohort."""
    if component == "naturalisation":
        return np.maximum(-year.by_cohort["naturalisations"], 0)
    return year.by_cohort[{"mortality": "deaths", "moves": "moves_out"}.get(component, component)]


def _solve(
    run: Callable[[Rates], Ledger],
    rates: Rates,
    levels: Sequence[Statement],
    calendars: Mapping[str, Floats],
) -> tuple[Rates, Ledger]:
    # Levels of one component that share cells would correct the same gap twice, so they take
    # turns, with the year run again in between.
    turns = _turns(levels)
    year = run(rates)
    for _ in range(_MAX_ROUNDS):
        is_met = True
        for turn in turns:
            missed = [
                (level, found)
                for level in turn
                if _misses(level, found := measure(level, year, rates))
            ]
            for level, found in missed:
                rates = _adjust(rates, level, found, year, calendars)
            if missed:
                year, is_met, last_miss = run(rates), False, missed[0]
        if is_met:
            return rates, year
    raise UnreachableError(last_miss[0].label, last_miss[0].value, last_miss[1])


def _misses(level: Statement, found: float) -> bool:
    # These are small differences between large figures, and carry their rounding.
    tolerance = _TOLERANCE * {"capacity": 1e3, "net": 1e3}.get(level.measure, 1)
    return not abs(found - level.value) <= tolerance * max(abs(level.value), 1)


def _turns(levels: Sequence[Statement]) -> list[list[Statement]]:
    """Group the levels into turns, so that no two of a turn compete for the same cells."""
    turns: list[list[Statement]] = []
    for level in levels:
        free = (turn for turn in turns if not any(_compete(level, other) for other in turn))
        if turn := next(free, None):
            turn.append(level)
        else:
            turns.append([level])
    return turns


def _compete(one: Statement, other: Statement) -> bool:
    return (
        (one.component == other.component or {one.measure, other.measure} <= {*BALANCES})
        and (one.measure in _SHAPES) == (other.measure in _SHAPES)
        and bool((one.scope & other.scope).any())
    )


def _adjust(
    rates: Rates, level: Statement, found: float, year: Ledger, calendars: Mapping[str, Floats]
) -> Rates:
    """Correct the rates by one step, from the value `found` towards the stated level."""
    if level.measure == "mean_age":
        return _shift_mean_age(rates, level, level.value - found, _fertility(level, year, rates))
    if level.measure == "life_expectancy":
        slope = (found - life_expectancy(_death_rates(level, year) * 1.01)) / np.log(1.01)
        return _scale_component(rates, level, np.exp(np.clip((found - level.value) / slope, -1, 1)))
    if level.measure == "male_share":
        by_sex = ratio([1 - level.value, level.value], [1 - found, found], 1)
        return _scale_component(rates, level, by_sex[:, None, None])
    if level.measure in BALANCES:
        return _adjust_balance(rates, level, level.value - found, year, calendars)
    if found == 0 and level.component in calendars:
        started = np.where(level.scope, calendars[level.component], getattr(rates, level.component))
        return replace(rates, **{level.component: started})  # type: ignore[arg-type]
    return _scale_component(rates, level, float(ratio(level.value, found, 1)))


def _adjust_balance(
    rates: Rates, level: Statement, shortfall: float, year: Ledger, calendars: Mapping[str, Floats]
) -> Rates:
    """Close a shortfall in a balance: scale arrivals up and departures down, or the reverse."""
    needed = "immigration" if shortfall > 0 else "emigration"
    if not level.sum(getattr(rates, needed)).any():
        started = np.where(level.scope, calendars[needed], getattr(rates, needed))
        return replace(rates, **{needed: started})  # type: ignore[arg-type]
    flows = _MIGRATION[:2] if level.scope.all() else _MIGRATION
    each = level.capacity[1] if level.measure == "capacity" else 1
    step = ratio(shortfall, level.sum(each * sum(year.by_cohort[f] for f in flows)).sum()).clip(
        -1, 1
    )
    return scale_attraction(rates, level.scope[:, 0, 0, 0], float(np.exp(step)))


def _scale_component(rates: Rates, statement: Statement, factor: Floats | float) -> Rates:
    scope = statement.scope[:, :1] if statement.component == "fertility" else statement.scope
    # The ceiling keeps a statement that cannot be met from running to infinity.
    scaled = np.minimum(getattr(rates, statement.component) * np.where(scope, factor, 1), 1e12)
    return replace(rates, **{statement.component: scaled})


def _shift_mean_age(rates: Rates, level: Statement, years: float, schedule: Floats) -> Rates:
    """Raise the mean age at birth by `years`. An exponential tilt moves it by tilt × variance."""
    mean = np.average(_MID_AGES, weights=schedule)
    variance = max(np.average((_MID_AGES - mean) ** 2, weights=schedule), 1)
    tilted = rates.fertility * np.exp(np.clip(years / variance, -0.1, 0.1) * (_MID_AGES - mean))
    tilted *= ratio(rates.fertility.sum(-1, keepdims=True), tilted.sum(-1, keepdims=True))
    return replace(rates, fertility=np.where(level.scope[:, :1], tilted, rates.fertility))


def _fertility(statement: Statement, year: Ledger, rates: Rates) -> Floats:
    """Fertility by age. An age with no women keeps its assumed rate.

    Otherwise the other ages would be raised to make up for it.
    """
    births = statement.sum(year.at_age["births"])
    women = (year.exposure * statement.scope)[:, FEMALE].sum(axis=(0, 1))
    if women.all():
        return births / women
    scope = np.broadcast_to(statement.scope[:, :1], rates.fertility.shape)
    return ratio(births, women, np.average(rates.fertility, axis=(0, 1, 2), weights=scope))


def _death_rates(statement: Statement, year: Ledger) -> Floats:
    assert statement.standard_rates is not None
    deaths, exposure = statement.sum(year.at_age["deaths"]), statement.sum(year.exposure)
    return rates_or_standard(deaths, exposure, statement.standard_rates)
