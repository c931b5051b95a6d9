"""Keeping to an assumed balance of migration while the population changes under the rates."""

from dataclasses import dataclass, replace

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.step import Rates

# A place with next to no flows abroad cannot be steered by them, and should not try.
_MOST_IN_A_YEAR, _MOST = 5.0, 1e3


@dataclass(frozen=True)
class NetMigration:
    """By place: a forecast per person, moves included, or else a `held` balance with abroad."""

    rates: Floats
    held: Floats | None = None

    def from_abroad(self, year: Ledger) -> Floats:
        """The arrivals from abroad less the departures that it asks of this year."""
        people = self.rates * year.cohort_exposure.sum(axis=(1, 2, 3))
        if self.held is None:
            return people - _of_place(year, "moves_in") + _of_place(year, "moves_out")
        # A fixed loss would empty a shrinking place, so it shrinks with the place.
        return np.where(self.held < 0, np.maximum(self.held, people), self.held)


def scale_migration(rates: Rates, pull: Floats) -> Rates:
    """Each place's arrivals times its `pull`, and its departures abroad over it."""
    by_place = pull[:, None, None, None]
    return replace(
        rates, immigration=rates.immigration * by_place, emigration=rates.emigration / by_place
    )


def pull_for(net: NetMigration, pull: Floats, trial: Ledger) -> Floats:
    """The pull that gives `net`, from a `trial` year under the last one."""
    arrivals, departures = _of_place(trial, "immigration"), _of_place(trial, "emigration")
    wanted = net.from_abroad(trial)
    factor = ratio(wanted + np.sqrt(wanted**2 + 4 * arrivals * departures), 2 * arrivals, 1)
    return (pull * factor.clip(1 / _MOST_IN_A_YEAR, _MOST_IN_A_YEAR)).clip(1 / _MOST, _MOST)


def _of_place(year: Ledger, flow: str) -> Floats:
    return year.by_cohort[flow].sum(axis=(1, 2, 3))
