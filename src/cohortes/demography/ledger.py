"""One year's demographic accounts, observed or projected."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cohortes.demography.cube import FOREIGN, NATIVE, Floats, nation
from cohortes.demography.lexis import age_one_year

# What each flow does to the population. Naturalisations are signed: foreigners lose them.
SIGNS = {
    "births": 1,
    "deaths": -1,
    "immigration": 1,
    "emigration": -1,
    "moves_in": 1,
    "moves_out": -1,
    "naturalisations": 1,
}


@dataclass(frozen=True)
class Ledger:
    """Two stocks and the flows between them.

    In `at_age["births"]` the sex is the child's, and origin and age are the mother's.
    """

    population: Floats
    population_end: Floats
    by_cohort: dict[str, Floats]
    at_age: dict[str, Floats]

    @cached_property
    def population_start(self) -> Floats:
        return age_one_year(self.population)

    @cached_property
    def exposure(self) -> Floats:
        return (self.population + self.population_end) / 2

    @cached_property
    def cohort_exposure(self) -> Floats:
        return (self.population_start + self.by_cohort["births"] + self.population_end) / 2

    @property
    def unexplained(self) -> Floats:
        return self.population_end - self.population_start - net_change(self.by_cohort)

    def national(self) -> "Ledger":
        return Ledger(
            nation(self.population),
            nation(self.population_end),
            {name: nation(flow) for name, flow in self.by_cohort.items()},
            {name: nation(flow) for name, flow in self.at_age.items()},
        )


def net_change(by_cohort: dict[str, Floats]) -> Floats:
    change = np.zeros(np.broadcast_shapes(*(flow.shape for flow in by_cohort.values())))
    for name, flow in by_cohort.items():
        (np.add if SIGNS[name] > 0 else np.subtract)(change, flow, out=change)
    return change


def newborns(births_at_age: Floats, foreign_newborn_share: float) -> Floats:
    """The newborn cohort. Only a foreign mother's child can be foreign, and never by birthplace."""
    by_mother = births_at_age.sum(axis=-1)
    cohort = np.zeros_like(births_at_age)
    cohort[..., NATIVE, 0] = by_mother.sum(axis=-1)
    if foreign_newborn_share:
        cohort[..., FOREIGN, 0] = foreign_newborn_share * by_mother[..., FOREIGN]
        cohort[..., NATIVE, 0] -= cohort[..., FOREIGN, 0]
    return cohort


def signed_naturalisations(naturalised: Floats) -> Floats:
    """What foreigners lose, natives gain. `naturalised` is zero for natives."""
    return naturalised[:, :, ::-1] - naturalised
