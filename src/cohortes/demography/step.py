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
from cohortes.demography.destinations import Destinations, OnePool, TwoRegions
from cohortes.demography.ledger import Ledger, newborns, signed_naturalisations
from cohortes.demography.lexis import age_one_year, to_age, with_odds
from cohortes.demography.raking import has_settled

# At this sum of exit rates everyone leaves; beyond it the formula would give a negative.
_HIGHEST_EXIT_RATE = 2.0
# A pass gains about two digits, so the regions then add up to the nation to about 1e-12.
_RECONCILED = 1e-10
_NO_ROOM = _HIGHEST_EXIT_RATE - 1e-12
_EXITS = ("mortality", "emigration", "naturalisation", "moves")
_NOBODY = 1e-9
_MAX_PASSES, _EXACT = 1000, 1e-14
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
    destinations: Destinations | OnePool | TwoRegions | None = None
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

    @cached_property
    def is_capped(self) -> bool:
        return bool(self.exits.max() > _HIGHEST_EXIT_RATE)

    def with_exits_capped(self) -> "Rates":
        """Exit rates cut to what can leave, in order: deaths first and moves last."""
        if not self.is_capped:
            return self
        is_over = np.nonzero(self.exits.reshape(-1) > _HIGHEST_EXIT_RATE)[0]
        room, exits = np.full(len(is_over), _HIGHEST_EXIT_RATE), dict[str, Any]()
        for name in _EXITS:
            if (rates := getattr(self, name)).any():
                exits[name] = np.array(np.broadcast_to(rates, self.exits.shape), order="C")
                cells = exits[name].reshape(-1)
                cells[is_over] = np.minimum(cells[is_over], room)
                room = room - cells[is_over]
        return replace(self, **exits)


def advance(
    population: Floats, rates: Rates, guess: Floats | None = None, tolerance: float = _EXACT
) -> Ledger:
    """The year that follows `population` under `rates`. A `guess` at its exposure saves passes."""
    start = age_one_year(population)
    year, exposure = (
        _Year(start, rates := rates.with_exits_capped()),
        start if guess is None else guess,
    )
    for _ in range(_MAX_PASSES):
        before, exposure = exposure, year.exposure(exposure, year.newborns(exposure))
        if has_settled(before, exposure, tolerance):
            return _ledger(population, exposure, rates)
    raise ArithmeticError("the regions' exposures did not converge")


def ledger_ending_on(population: Floats, end: Floats, rates: Rates) -> Ledger:
    """The flows that `rates` give between two stocks. What they miss by is `unexplained`."""
    exposure = (age_one_year(population) + end) / 2
    exposure += newborns(_births(exposure, rates), rates.foreign_newborn_share) / 2
    return _ledger(population, exposure, rates)


def stock_after(population: Floats, rates: Rates, passes: int) -> Floats:
    """The next stock alone, for many paths on a leading axis, after a fixed number of passes."""
    start = exposure = age_one_year(population)
    year = _Year(start, rates.with_exits_capped())
    for _ in range(passes):
        born = year.newborns(exposure)
        exposure = year.exposure(exposure, born)
    return _end(exposure, start, born)


def rates_behind(year: Ledger) -> Rates:
    """The rates that give this year again, with its moves going through a pool."""
    flows, exposure, births = year.by_cohort, year.cohort_exposure, year.at_age["births"]
    foreigners = np.s_[:, :, FOREIGN:]

    def rate(events: Floats) -> Floats:
        return ratio(events, exposure) if events.any() else np.zeros(())

    return Rates(
        fertility=ratio(births.sum(axis=1, keepdims=True), mothers(exposure)),
        mortality=ratio(flows["deaths"], exposure),
        immigration=flows["immigration"],
        emigration=ratio(flows["emigration"], exposure),
        moves=rate(flows["moves_out"]),
        naturalisation=rate(np.maximum(-flows["naturalisations"], 0)),
        deaths_after_birthday=np.zeros(()),
        boys_share=float(ratio(births[:, MALE].sum(), births.sum())),
        foreign_newborn_share=float(
            ratio(flows["births"][foreigners].sum(), births[foreigners].sum())
        ),
        destinations=OnePool(ratio(flows["moves_in"], nation(flows["moves_out"]))),
    )


def events_at(rates: Rates, component: str, year: Ledger) -> Floats:
    """What a component's rates give on the exposure of `year`."""
    if component == "fertility":
        return _births(year.cohort_exposure, rates)
    return getattr(rates, component) * (1 if component == "immigration" else year.cohort_exposure)


def growth_by_migration(start: Floats, end: Floats, rates: Rates) -> Floats:
    """Each cohort's end over what deaths alone would leave of it.

    A cohort that migration fills lives more of the year after its birthday, and so dies more often
    there. Split as a closed cohort's, its deaths would fall at an age that has nobody at risk.
    """
    dying = np.minimum(rates.mortality, _HIGHEST_EXIT_RATE)
    survivors = start * ((2 - dying) / (2 + dying))
    return (end + _NOBODY) / (survivors + _NOBODY)


def reconcile(
    population: Floats, rates: Rates, national: Ledger, tolerance: float = _EXACT
) -> tuple[Rates, Ledger]:
    """Regional rates times the common factors that make the regions add up to `national`.

    There is one factor for each component, sex, origin and cohort, so no region changes its
    standing against the others. Returns them with the year that they give.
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
    events = {name: x for name, x in events.items() if x.any() or getattr(rates, name).any()}
    births = national.at_age["births"].sum(axis=1, keepdims=True)
    start = exposure = age_one_year(population)
    for _ in range(_MAX_PASSES):
        year = _Year(start, capped := rates.with_exits_capped())
        before, exposure = exposure, year.exposure(exposure, year.newborns(exposure))
        corrected: dict[str, Any] = {
            "fertility": _scale_to_events(rates.fertility, mothers(exposure), births, None)
        }
        exits, is_tight = 0, rates.exits.max() >= _NO_ROOM
        for name, wanted in events.items():
            exit_rates, has_room = getattr(capped, name), None
            if is_tight:
                has_room = (exits := exits + exit_rates) < _NO_ROOM
            corrected[name] = _scale_to_events(exit_rates, exposure, wanted, has_room)
        rates = replace(rates, **corrected)
        if has_settled(before, exposure, max(tolerance, _RECONCILED)):
            return rates, advance(population, rates, exposure, tolerance)
    raise ArithmeticError("the regions did not converge to the nation's events")


def _scale_to_events(
    rates: Floats, exposure: Floats, wanted: Floats, has_room: Bools | None
) -> Floats:
    """Scale the regions' rates by a common factor, so that their events add up to `wanted`.

    Only regions with room under the cap can rise. If none has a rate to scale, all rise alike.
    """
    scalable = _events(rates, exposure)
    gap, can_change, weights = wanted - scalable, np.array(True), rates
    if has_room is not None and not has_room.all():
        can_change = has_room | (gap < 0)
        scalable = _events(weights := rates * can_change, exposure)
    if np.any((scalable <= 0) & (gap != 0)):
        weights = np.where(scalable > 0, weights, can_change)
        scalable = _events(weights, exposure)
    growth = np.maximum(ratio(gap, scalable), -1)
    return rates * (1 + growth) if weights is rates else rates + weights * growth


def _events(rates: Floats, exposure: Floats) -> Floats:
    return np.asarray(np.einsum("r...,r...->...", rates, exposure)[None])


def mothers(exposure: Floats) -> Floats:
    """Woman-years by age: half of each of the two cohorts that pass through it."""
    return to_age(exposure[..., FEMALE, None, :, :])


def _births(exposure: Floats, rates: Rates) -> Floats:
    return rates.sex_shares * rates.fertility * mothers(exposure)


def _moves_in(exposure: Floats, rates: Rates) -> Floats:
    if rates.destinations is None:
        return np.zeros_like(exposure)
    return rates.destinations.arrivals(rates.moves * exposure)


class _Year:
    """One pass of the equation, with the terms that no pass changes worked out once."""

    def __init__(self, start: Floats, rates: Rates) -> None:
        self._rates, self._naturalises = rates, bool(rates.naturalisation.any())
        self._known, self._divisor = 2 * start + rates.immigration, 2 + rates.exits
        self._has_moves = rates.destinations is not None and bool(rates.moves.any())

    def newborns(self, exposure: Floats) -> Floats:
        """By region, sex and origin, on an axis of one age."""
        by_mother = np.einsum("...a,...a", self._rates.fertility, mothers(exposure))[..., None]
        return newborns(self._rates.sex_shares * by_mother, self._rates.foreign_newborn_share)

    def exposure(self, guess: Floats, born: Floats) -> Floats:
        entries = _moves_in(guess, self._rates) if self._has_moves else np.zeros_like(guess)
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
    start = age_one_year(population)
    end = _end(exposure, start, by_cohort["births"])
    at_age = {name: to_age(by_cohort[name], rates.split(name)) for name in migration}
    after_birthday = with_odds(rates.split("deaths"), growth_by_migration(start, end, rates))
    at_age |= {"births": births, "deaths": to_age(by_cohort["deaths"], after_birthday)}
    return Ledger(population, end, by_cohort, at_age)
