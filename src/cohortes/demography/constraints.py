"""Following a projection made elsewhere: the stock that each year is to end on.

The scenario first runs freely, and its rates are then adjusted. A given year's gap is shared among
its cohorts by their uncertainty. If years are skipped, each cohort's gap is spread over the years
that lead to it, as smoothly as the given years allow.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cohortes.demography.adjusting import Adjusted, Uncertainty, adjust_to_stock, supplied_flows
from cohortes.demography.cube import AGES, NATIVE, OPEN_AGE, Floats, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.lexis import age_one_year
from cohortes.demography.raking import Margin, has_settled, rake
from cohortes.demography.step import Rates, advance
from cohortes.demography.supplied import Given, meet_supplied

# Trial runs stop once the gaps are this share of the first. The given year itself takes the rest.
_MOST_TRIALS, _GAP_LEFT = 12, 1e-3
_MOST_SWEEPS = 50
_TRACE = 1e-12
# The weight of a supplied or held flow, against that of one which is free to change.
_WEIGHT_IF_HELD = 1e-3
# Totals by age show the young cohorts' gap apart, and births then explain nearly all of it.
_BIRTHS_WEIGHT_BY_AGE = 10
_MOST_FADING_YEARS = 10


@dataclass(frozen=True)
class ConstrainedYear:
    """A year of the free run, of the regions or of the nation, and the `totals` of its end.

    The rates of the `held` flows are to stay as they are.
    """

    rates: Rates
    totals: Sequence[Margin] = ()
    supplied: Sequence[Given] = ()
    held: frozenset[str] = frozenset()
    # Whether the totals, of this year or another, tell the young from the old.
    is_by_age: bool = False

    def of_its_regions(self, cube: Floats) -> Floats:
        """The cube, summed if the regional years are over."""
        return cube if len(cube) == len(self.rates.mortality) else nation(cube)


def follow_totals(
    population: Floats, years: Sequence[ConstrainedYear], uncertainty: Uncertainty
) -> Iterator[Adjusted]:
    """Each year, adjusted. After the last totals, the adjustment fades for as long as it ran."""
    last = max((number for number, year in enumerate(years) if year.totals), default=-1)
    pushes = _pushes(population, years[: last + 1], uncertainty)
    fading_years, last_push = min(last + 1, _MOST_FADING_YEARS), np.zeros_like(population)
    for number, year in enumerate(years):
        population = year.of_its_regions(population)
        rates, free = _free_year(population, year)
        if number >= last + max(fading_years, 1):
            adjusted = Adjusted(rates, free, {})
        else:
            faded = year.of_its_regions(last_push) * (1 - (number - last) / fading_years)
            end = _push(free.population_end, pushes[number] if number <= last else faded)
            if year.totals:
                end = _nearest_stock(end, _cohort_uncertainty(free, year, uncertainty), year.totals)
            if number == last:
                last_push = end - free.population_end
            adjusted = adjust_to_stock(
                population, rates, end, uncertainty, year.supplied, year.held
            )
        yield adjusted
        population = adjusted.year.population_end


def rebasing_errors(
    population: Floats, base_totals: Sequence[Margin], years: Sequence[ConstrainedYear]
) -> Iterator[Floats]:
    """The count less the outside projection in the base year, as its survivors age year by year."""
    error = population - rake(_with_trace(population), base_totals)
    for year in years:
        dying = np.minimum(year.rates.mortality, 2)
        yield (error := age_one_year(year.of_its_regions(error)) * (2 - dying) / (2 + dying))


def rebase(year: ConstrainedYear, error: Floats) -> ConstrainedYear:
    totals = [replace(m, values=np.maximum(m.values + m.sums(error), 0)) for m in year.totals]
    return replace(year, totals=totals)


def _pushes(
    population: Floats, years: Sequence[ConstrainedYear], uncertainty: Uncertainty
) -> list[Floats]:
    """The people to add to each cohort in each year, so that the given years come out as given.

    Extra people die, move and have children, so trial runs repeat until the gaps have closed.
    """
    pushes = [np.zeros(()) for _ in years]
    ends = [number for number, year in enumerate(years) if year.totals]
    if len(ends) == len(years):
        return pushes
    profile, first_gap = _smooth_profile(ends), None
    for _ in range(_MOST_TRIALS):
        weights, intensities, gap = _trial_run(population, years, pushes, uncertainty)
        first_gap = first_gap or gap
        for number, weight in enumerate(weights):
            within = int(np.searchsorted(ends, number))
            for share, end, intensity in zip(profile[number], ends, intensities, strict=True):
                # The regions' gaps say nothing of a year in which the nation alone is projected.
                of_span = intensity if len(intensity) <= len(weight) else intensities[within]
                of_cohorts = _of_cohorts(of_span, end - number)
                if end > ends[within]:
                    # Births run on smoothly to later births, and not to their own later migration.
                    of_cohorts[..., 0] = of_span[..., 0]
                pushes[number] = pushes[number] + share * weight * of_cohorts
        if gap <= _GAP_LEFT * first_gap:
            break
    return pushes


def _trial_run(
    population: Floats,
    years: Sequence[ConstrainedYear],
    pushes: Sequence[Floats],
    uncertainty: Uncertainty,
) -> tuple[list[Floats], list[Floats], float]:
    """Each year's uncertainty, each span's gap for a unit of it, and the size of all the gaps.

    A span is the years up to a given one. Its gap is what the earlier spans' gaps leave over.
    """
    weights, intensities, total_gap = [], [], 0.0
    accumulated = earlier_gaps = np.zeros_like(population)
    for year, push in zip(years, pushes, strict=True):
        _, free = _free_year(year.of_its_regions(population), year)
        population = _push(free.population_end, push)
        weights.append(_cohort_uncertainty(free, year, uncertainty))
        staying = np.exp(-(year.rates.mortality + year.rates.emigration))
        accumulated = age_one_year(year.of_its_regions(accumulated)) * staying + weights[-1]
        earlier_gaps = age_one_year(year.of_its_regions(earlier_gaps)) * staying
        if year.totals:
            expected = np.maximum(population + earlier_gaps, 0)
            gap = _nearest_stock(expected, accumulated, year.totals) - expected
            intensities.append(ratio(gap, accumulated))
            total_gap += float(np.abs(gap).sum())
            accumulated, earlier_gaps = np.zeros_like(gap), earlier_gaps + gap
    return weights, intensities, total_gap


def _smooth_profile(ends: Sequence[int]) -> Floats:
    """By year and span, the path that has a mean of 1 in that span and of 0 in the others.

    It starts from 0 and has the least sum of squared steps, as in Denton's (1971) benchmarking.
    """
    years = np.arange(ends[-1] + 1)
    spans = np.searchsorted(ends, years) == np.arange(len(ends))[:, None]
    means = spans / spans.sum(axis=1, keepdims=True)
    random_walk = np.minimum.outer(years, years) + 1.0
    return np.linalg.solve(means @ random_walk @ means.T, means @ random_walk).T


def _of_cohorts(by_age: Floats, years_later: int) -> Floats:
    """For each cohort, the value at its age so many years later. The unborn take that of age 0."""
    return by_age[..., np.clip(AGES + years_later, 0, OPEN_AGE)]


def _free_year(population: Floats, year: ConstrainedYear) -> tuple[Rates, Ledger]:
    """The year with no adjustment. Supplied counts are met again, on this population."""
    run = partial(advance, population)
    rates = meet_supplied(run, year.rates, year.supplied) if year.supplied else year.rates
    return rates, run(rates)


def _cohort_uncertainty(free: Ledger, year: ConstrainedYear, uncertainty: Uncertainty) -> Floats:
    """The sum of each cohort's deviations, as errors at nearby ages and years go together."""
    deviations = uncertainty.deviations(free)
    if year.is_by_age:
        deviations["births"] = deviations["births"] * _BIRTHS_WEIGHT_BY_AGE
    for flow in supplied_flows(year.supplied) | year.held:
        deviations[flow] = deviations[flow] * _WEIGHT_IF_HELD
    return np.sum(list(deviations.values()), axis=0)


def _push(stock: Floats, people: Floats) -> Floats:
    """The stock plus `people`. A loss is a rate of decay, so that no cohort turns negative."""
    return np.where(
        people >= 0, stock + people, stock * np.exp(np.minimum(ratio(people, stock), 0))
    )


def _nearest_stock(stock: Floats, weights: Floats, totals: Sequence[Margin]) -> Floats:
    """The stock that meets `totals`, with each gap shared among its cells by their `weights`."""
    fitted = stock
    for _ in range(_MOST_SWEEPS):
        before = fitted
        for margin in totals:
            # A cell that has shrunk has less left to give.
            shares = weights * np.minimum(ratio(fitted, stock, 1), 1)
            gaps = np.nan_to_num(margin.values - margin.sums(fitted))
            fitted = _push(fitted, shares * ratio(gaps, margin.sums(shares)).take(margin.group))
        if has_settled(before, fitted):
            break
    return rake(_with_trace(fitted), totals)


def _with_trace(stock: Floats) -> Floats:
    """So that people whom the stock has nowhere can be scaled up. They are taken to be natives."""
    traced = stock.copy()
    traced[:, :, NATIVE] += _TRACE
    return traced
