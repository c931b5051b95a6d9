"""Following a projection made elsewhere, and splitting it by origin (Matea, 2015, annex 1B)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cohortes.demography.cube import NATIVE
from cohortes.demography.ledger import Ledger
from cohortes.demography.lexis import to_age
from cohortes.demography.raking import Margin, rake

_TRACE = 1e-12


def follow_totals(year: Ledger, totals: Sequence[Margin]) -> Ledger:
    """Rake the year's final stock to `totals`, keeping each origin's share of a cell.

    Raking cannot make a cell negative. The difference counts as external migration.
    """
    prior = year.population_end.copy()
    # People whom the year has nowhere are taken to be natives.
    prior[:, :, NATIVE] += _TRACE
    end = rake(prior, totals)
    gap = end - year.population_end
    extra = {"immigration": np.maximum(gap, 0), "emigration": np.maximum(-gap, 0)}
    return replace(
        year,
        population_end=end,
        by_cohort=year.by_cohort | {k: year.by_cohort[k] + flow for k, flow in extra.items()},
        at_age=year.at_age | {k: year.at_age[k] + to_age(flow) for k, flow in extra.items()},
    )
