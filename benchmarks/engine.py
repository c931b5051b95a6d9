"""The engine against a dense solver, and simulated paths against single runs."""

from collections.abc import Callable
from dataclasses import replace
from time import perf_counter

import numpy as np

from cohortes.demography.cube import Floats, nation
from cohortes.demography.destinations import Destinations
from cohortes.demography.lexis import age_one_year
from cohortes.demography.projection import Assumptions, project
from cohortes.demography.simulation import CentralYear, simulate
from cohortes.demography.step import Rates, advance
from cohortes.demography.uncertainty import KINDS, Process
from cohortes.inputs.seed_files import read_reference_seeds

STANDARDS = read_reference_seeds().standards

REGIONS, YEARS, PATHS = 52, 15, 1000
SHAPE = (REGIONS, 2, 2, 101)


def ratios() -> dict[str, tuple[float, float]]:
    """Each measure's seconds, and those of what it is compared with."""
    population, rates = _case()
    of_nation = replace(
        rates,
        fertility=nation(rates.fertility) / REGIONS,
        mortality=nation(rates.mortality) / REGIONS,
        emigration=nation(rates.emigration) / REGIONS,
        immigration=nation(rates.immigration),
        moves=np.zeros((1, *SHAPE[1:])),
        naturalisation=np.zeros((1, *SHAPE[1:])),
        deaths_after_birthday=np.full((1, *SHAPE[1:]), 0.5),
        destinations=None,
    )
    assumed = [(Assumptions(of_nation), Assumptions(rates))] * YEARS
    lineages = np.column_stack([np.arange(REGIONS), np.full(REGIONS, REGIONS)])
    years = [
        CentralYear(year.regional, np.full(SHAPE, 0.4), lineages)
        for year in project(population, assumed)
        if year.regional
    ]
    each = np.ones(REGIONS + 1)
    processes = dict.fromkeys(KINDS, Process(0.5 * each, 0.003 * each, 0.001 * each, 0, 30))

    def solved(step: Callable[[Floats], Floats]) -> None:
        stock = population
        for _ in range(YEARS):
            stock = step(stock)

    dense = _seconds(lambda: solved(lambda stock: _dense_year(stock, rates)))
    plain = _seconds(lambda: solved(lambda stock: advance(stock, rates).population_end))
    whole = _seconds(lambda: list(project(population, assumed)))
    paths = _seconds(lambda: simulate(years, processes, PATHS, seed=1), repeats=1)
    return {
        "The engine, over a batched dense solve": (plain, dense),
        "The same, with the regions made to add up to the nation": (whole, dense),
        "1,000 paths, over 1,000 runs of the engine": (paths, PATHS * plain),
    }


def _seconds(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return float(np.median(times))


def _case() -> tuple[Floats, Rates]:
    random = np.random.default_rng(1)

    def varied(rates: Floats) -> Floats:
        return np.broadcast_to(rates, SHAPE) * random.lognormal(0, 0.1, SHAPE)

    shares = random.random((REGIONS, REGIONS)) * (1 - np.eye(REGIONS))
    calendar = STANDARDS.migration_calendar
    return varied(3000 * STANDARDS.survivors[:, None]), Rates(
        fertility=varied(1.3 * STANDARDS.fertility_calendar)[:, :1],
        mortality=varied(STANDARDS.death_rates[:, None]),
        immigration=varied(2500 * calendar),
        emigration=varied(0.6 * calendar),
        moves=varied(1.2 * calendar),
        naturalisation=np.zeros(SHAPE),
        deaths_after_birthday=np.full(SHAPE, 0.5),
        boys_share=0.515,
        destinations=Destinations.of_matrices(
            (shares / shares.sum(axis=1, keepdims=True))[None], np.zeros(SHAPE[1:], int)
        ),
    )


def _dense_year(population: Floats, rates: Rates) -> Floats:
    """One system for each cohort, all in one call. It is spared the births and the accounts."""
    assert isinstance(rates.destinations, Destinations)
    start, moves, exits, arrivals = (
        cube.reshape(REGIONS, -1).T
        for cube in (age_one_year(population), rates.moves, rates.exits, rates.immigration)
    )
    system = -rates.destinations.matrices[0].T * moves[:, None, :]
    system[:, range(REGIONS), range(REGIONS)] = 2 + exits
    exposure = np.linalg.solve(system, (2 * start + arrivals)[..., None])[..., 0]
    return (2 * exposure - start).T.reshape(SHAPE)
