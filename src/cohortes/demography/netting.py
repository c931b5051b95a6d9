"""Keeping to a forecast of net migration while the population changes under the rates."""

from dataclasses import replace

import numpy as np

from cohortes.demography.cube import Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.step import Rates

# A place with next to no flows abroad cannot be steered by them, and should not try.
_MOST_IN_A_YEAR, _MOST = 5.0, 1e3


def pulled(rates: Rates, pull: Floats) -> Rates:
    """Each place's arrivals times its `pull`, and its departures abroad over it."""
    by_place = pull[:, None, None, None]
    return replace(
        rates, immigration=rates.immigration * by_place, emigration=rates.emigration / by_place
    )


def corrected(pull: Floats, trial: Ledger, net_rates: Floats) -> Floats:
    """The pull that gives `net_rates`, moves included, from a `trial` year under the last one."""
    arrivals, departures, moves_in, moves_out = (
        trial.by_cohort[flow].sum(axis=(1, 2, 3))
        for flow in ("immigration", "emigration", "moves_in", "moves_out")
    )
    net = net_rates * trial.cohort_exposure.sum(axis=(1, 2, 3)) - moves_in + moves_out
    factor = ratio(net + np.sqrt(net**2 + 4 * arrivals * departures), 2 * arrivals, 1)
    return (pull * factor.clip(1 / _MOST_IN_A_YEAR, _MOST_IN_A_YEAR)).clip(1 / _MOST, _MOST)
