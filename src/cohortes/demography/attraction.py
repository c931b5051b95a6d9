"""Making some regions more or less attractive to migrants."""

from dataclasses import replace

import numpy as np

from cohortes.demography.cube import Bools, ratio
from cohortes.demography.step import Rates


def attracting(rates: Rates, regions: Bools, factor: float) -> Rates:
    """Every flow into `regions` times `factor`, and every flow out of them divided by it."""
    pull = np.where(regions, factor, 1.0)
    by_region = pull[:, None, None, None]
    rates = replace(
        rates, immigration=rates.immigration * by_region, emigration=rates.emigration / by_region
    )
    if rates.destinations is None:
        return rates
    weighted = rates.destinations.shares * pull / pull[:, None]
    leaving = weighted.sum(axis=-1)
    return replace(
        rates,
        moves=rates.moves * leaving.T[:, rates.destinations.class_of_cell],
        destinations=replace(rates.destinations, shares=ratio(weighted, leaving[..., None])),
    )
