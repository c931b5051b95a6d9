"""One year of the multiregional cohort-component projection (Willekens and Drewe, 1984).

For a cohort in one region, with start P, end P' and exposure X = (P + P')/2:

    P' = P − (exit rates)·X + arrivals from other regions + immigrants

Arrivals depend on the other regions' exposure, so all regions are solved together. The system
is diagonally dominant, and substituting X back into it gains about two digits a pass.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from cohortes.demography.cube import FEMALE, FOREIGN, MALE, Bools, Floats, nation, ratio
from cohortes.demography.destinations import Destinations, OnePool
from cohortes.demography.ledger import Ledger, newborns, signed_naturalisations
from cohortes.demography.lexis import age_one_year, to_age
from cohortes.demography.raking import has_settled

# At this sum of exit rates everyone leaves; beyond it the formula would give a negative.
_HIGHEST_EXIT_RATE = 2.0
_EXITS = ("mortality", "emigration", "naturalisation", "moves")
_MAX_PASSES = 1000
# Each component that can be supplied, with its flow in a ledger.
FLOWS = {
    "fertility": "births",
    "mortality": "deaths",
    "immigration": "immigration",
    "emigration": "emigration",
    "moves": "moves_out",
}


@dataclass(frozen=True)
class Rates:
    """A year's assumptions. Fertility is by age at the birth; the rest are by cohort."""

    fertility: Floats
    mortality: Floats
    immigration: Floats
    emigration: Floats
    moves: Floats
    naturalisation: Floats
    deaths_after_birthday: Floats
    boys_share: float
    foreign_newborn_share: float = 0.0
    destinations: Destinations | OnePool | None = None
    # Set by a supplied table: the sexes' shares of births and, of any other flow, the share
    # of each cohort's events that follow its birthday.
    splits: Mapping[str, Floats] = field(default_factory=dict)

    def split(self, flow: str) -> Floats | float:
        return self.splits.get(flow, self.deaths_after_birthday if flow == "deaths" else 0.5)

    @property
    def sex_shares(self) -> Floats:
        usual = np.array([1 - self.boys_share, self.boys_share])[:, None, None]
        return self.splits.get("births", usual)

    @cached_property
    def exits(self) -> Floats:
        return self.mortality + self.emigration + (self.moves + self.naturalisation)

    @property
    def is_capped(self) -> bool:
        return bool(self.exits.max() > _HIGHEST_EXIT_RATE)

    def capped(self) -> "Rates":
        """Exit rates cut to what can leave, in order: deaths first and moves last."""
        if not self.is_capped:
            return self
        room = np.full_like(self.mortality, _HIGHEST_EXIT_RATE)
        exits = {}
        for name in _EXITS:
            exits[name] = np.minimum(getattr(self, name), room)
            room = room - exits[name]
        return replace(self, **exits)


def advance(population: Floats, rates: Rates) -> Ledger:
    """The year that follows `population` under `rates`."""
    start = exposure = age_one_year(population)
    year = _Year(start, rates := rates.capped())
    for _ in range(_MAX_PASSES):
        before, exposure = exposure, year.exposure(exposure, year.newborns(exposure))
        if has_settled(before, exposure, tolerance=1e-14):
            return _ledger(population, exposure, rates)
    raise ArithmeticError("the regions' exposures did not converge")


def stock_after(population: Floats, rates: Rates, passes: int) -> Floats:
    """The next stock alone, for many paths on a leading axis. Each takes as many passes."""
    start = exposure = age_one_year(population)
    year = _Year(start, rates.capped())
    for _ in range(passes):
        born = year.newborns(exposure)
        exposure = year.exposure(exposure, born)
    return _end(exposure, start, born)


def rates_behind(year: Ledger) -> Rates:
    """The rates that give this year again, with its moves going through a pool."""
    flows, exposure, births = year.by_cohort, year.cohort_exposure, year.at_age["births"]
    foreigners = np.s_[:, :, FOREIGN:]
    return Rates(
        fertility=ratio(births.sum(axis=1, keepdims=True), _mothers(exposure)),
        mortality=ratio(flows["deaths"], exposure),
        immigration=flows["immigration"],
        emigration=ratio(flows["emigration"], exposure),
        moves=ratio(flows["moves_out"], exposure),
        naturalisation=ratio(np.maximum(-flows["naturalisations"], 0), exposure),
        deaths_after_birthday=np.zeros(()),
        boys_share=float(ratio(births[:, MALE].sum(), births.sum())),
        foreign_newborn_share=float(
            ratio(flows["births"][foreigners].sum(), births[foreigners].sum())
        ),
        destinations=OnePool(ratio(flows["moves_in"], nation(flows["moves_out"]))),
    )


def reconcile(population: Floats, rates: Rates, national: Ledger) -> Rates:
    """Regional rates times the common factors that make the regions add up to `national`.

    There is one factor for each component, sex, origin and cohort, so no region changes its
    standing against the others.
    """
    arrivals = national.by_cohort["immigration"]
    everywhere = ratio(population.sum(axis=(1, 2, 3), keepdims=True), population.sum())
    shares = ratio(rates.immigration, nation(rates.immigration), everywhere)
    rates = replace(rates, immigration=arrivals * shares)
    events = {
        "mortality": national.by_cohort["deaths"],
        "emigration": national.by_cohort["emigration"],
        "naturalisation": np.maximum(-national.by_cohort["naturalisations"], 0),
    }
    births = national.at_age["births"].sum(axis=1, keepdims=True)
    start = exposure = age_one_year(population)
    for _ in range(_MAX_PASSES):
        year = _Year(start, capped := rates.capped())
        before, exposure = exposure, year.exposure(exposure, year.newborns(exposure))
        corrected: dict[str, Any] = {
            "fertility": _corrected(rates.fertility, _mothers(exposure), births, np.array(True))
        }
        exits = np.zeros_like(exposure)
        for name, wanted in events.items():
            exits = exits + getattr(capped, name)
            has_room = exits < _HIGHEST_EXIT_RATE - 1e-12
            corrected[name] = _corrected(getattr(capped, name), exposure, wanted, has_room)
        rates = replace(rates, **corrected)
        if has_settled(before, exposure, tolerance=1e-14):
            break
    return rates


def _corrected(rates: Floats, exposure: Floats, wanted: Floats, has_room: Bools) -> Floats:
    """Only regions with room can rise. If none of them has a rate to scale, all rise alike."""
    gap = wanted - nation(rates * exposure)
    can_change = has_room | (gap < 0)
    weights = can_change * np.where(nation(can_change * rates * exposure) > 0, rates, 1)
    return np.maximum(rates + gap * ratio(weights, nation(weights * exposure)), 0)


def _mothers(exposure: Floats) -> Floats:
    """Woman-years by age: half of each of the two cohorts that pass through it."""
    return to_age(exposure[..., FEMALE, None, :, :])


def _births(exposure: Floats, rates: Rates) -> Floats:
    return rates.sex_shares * rates.fertility * _mothers(exposure)


def _moves_in(exposure: Floats, rates: Rates) -> Floats:
    if rates.destinations is None:
        return np.zeros_like(exposure)
    return rates.destinations.arrivals(rates.moves * exposure)


class _Year:
    """One pass of the equation, with the terms that no pass changes worked out once."""

    def __init__(self, start: Floats, rates: Rates) -> None:
        self._rates, self._naturalises = rates, bool(rates.naturalisation.any())
        self._known, self._divisor = 2 * start + rates.immigration, 2 + rates.exits

    def newborns(self, exposure: Floats) -> Floats:
        """By region, sex and origin, on an axis of one age."""
        by_mother = (self._rates.fertility * _mothers(exposure)).sum(axis=-1, keepdims=True)
        return newborns(self._rates.sex_shares * by_mother, self._rates.foreign_newborn_share)

    def exposure(self, guess: Floats, born: Floats) -> Floats:
        entries = _moves_in(guess, self._rates)
        entries += self._known
        entries[..., :1] += 2 * born
        if self._naturalises:
            entries += (self._rates.naturalisation * guess)[..., ::-1, :]
        entries /= self._divisor
        return entries


def _end(exposure: Floats, start: Floats, born: Floats) -> Floats:
    end = 2 * exposure - start
    end[..., :1] -= born[..., :1]
    # A cohort that leaves whole can end a rounding error below zero.
    return np.maximum(end, 0, out=end)


def _ledger(population: Floats, exposure: Floats, rates: Rates) -> Ledger:
    births = _births(exposure, rates)
    migration = {
        "immigration": rates.immigration,
        "emigration": rates.emigration * exposure,
        "moves_in": _moves_in(exposure, rates),
        "moves_out": rates.moves * exposure,
    }
    by_cohort = migration | {
        "births": newborns(births, rates.foreign_newborn_share),
        "deaths": rates.mortality * exposure,
        "naturalisations": signed_naturalisations(rates.naturalisation * exposure),
    }
    at_age = {name: to_age(by_cohort[name], rates.split(name)) for name in (*migration, "deaths")}
    at_age["births"] = births
    end = _end(exposure, age_one_year(population), by_cohort["births"])
    return Ledger(population, end, by_cohort, at_age)
