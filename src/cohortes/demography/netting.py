"""Keeping to an assumed balance of migration while the population changes under the rates."""

from dataclasses import dataclass, replace

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.step import Rates

# Limits on a factor's yearly change and on its size: tiny flows abroad cannot meet any balance.
_MOST_IN_A_YEAR, _MOST = 5.0, 1e3


@dataclass(frozen=True)
class NetMigration:
    """By place: a forecast per person, moves included, or else a `held` balance with abroad."""

    rates: Floats
    held: Floats | None = None

    def from_abroad(self, year: Ledger) -> Floats:
        """The net migration with abroad that this assumption implies for the year."""
        people = self.rates * year.cohort_exposure.sum(axis=(1, 2, 3))
        if self.held is None:
            return people - _place_totals(year, "moves_in") + _place_totals(year, "moves_out")
        # A fixed loss would empty a shrinking place, so it shrinks with the place.
        return np.where(self.held < 0, np.maximum(self.held, people), self.held)


def scale_migration(rates: Rates, factors: Floats) -> Rates:
    """Multiply each place's immigration by its factor, and divide its emigration rates by it."""
    by_place = factors[:, None, None, None]
    return replace(
        rates, immigration=rates.immigration * by_place, emigration=rates.emigration / by_place
    )


def factors_for_net_migration(net: NetMigration, factors: Floats, trial: Ledger) -> Floats:
    """Update the `factors` of `scale_migration`, under which `trial` was run, to give `net`.

    The correction f solves arrivals × f − departures / f = the net migration wanted.
    """
    arrivals, departures = _place_totals(trial, "immigration"), _place_totals(trial, "emigration")
    wanted = net.from_abroad(trial)
    correction = ratio(wanted + np.sqrt(wanted**2 + 4 * arrivals * departures), 2 * arrivals, 1)
    return (factors * correction.clip(1 / _MOST_IN_A_YEAR, _MOST_IN_A_YEAR)).clip(1 / _MOST, _MOST)


def _place_totals(year: Ledger, flow: str) -> Floats:
    return year.by_cohort[flow].sum(axis=(1, 2, 3))
