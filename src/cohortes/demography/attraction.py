"""Making some regions more or less attractive to migrants."""

from dataclasses import replace

import numpy as np

from cohortes.demography.cube import Bools, ratio
from cohortes.demography.destinations import Destinations
from cohortes.demography.netting import scale_migration
from cohortes.demography.step import Rates


def attracting(rates: Rates, regions: Bools, factor: float) -> Rates:
    """Every flow into `regions` times `factor`, and every flow out of them divided by it."""
    pull = np.where(regions, factor, 1.0)
    by_region = pull[:, None, None, None]
    rates = scale_migration(rates, pull)
    if not isinstance(to := rates.destinations, Destinations):
        return rates
    links, arriving = to.links, to.arrival_shares * pull
    weighted = to.shares * links.pooled(arriving)[links.target, None]
    leaving = links.leaving(weighted)
    return replace(
        rates,
        moves=rates.moves * leaving[links.pool_of][:, to.class_of_cell] / by_region,
        destinations=replace(
            to,
            shares=ratio(weighted, leaving[links.source]),
            arrival_shares=links.shares_in_pool(arriving),
        ),
    )
