"""Making some regions more or less attractive to migrants."""

from dataclasses import replace

import numpy as np

from cohortes.demography.cube import Bools, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.netting import scale_migration
from cohortes.demography.step import Rates


def scale_attraction(rates: Rates, regions: Bools, factor: float) -> Rates:
    """Multiply every flow into `regions` by `factor`, and divide every flow out of them by it."""
    factors = np.where(regions, factor, 1.0)
    by_region = factors[:, None, None, None]
    rates = scale_migration(rates, factors)
    if not isinstance(destinations := rates.destinations, Destinations):
        return rates
    links, arriving = destinations.links, destinations.arrival_shares * factors
    weighted = destinations.shares * links.sum_by_pool(arriving)[links.target, None]
    leaving = links.leaving(weighted)
    return replace(
        rates,
        moves=rates.moves * leaving[links.pool_of][:, destinations.class_of_cell] / by_region,
        destinations=replace(
            destinations,
            shares=ratio(weighted, leaving[links.source]),
            arrival_shares=links.shares_in_pool(arriving),
        ),
    )
