"""The package's reference data: standard age schedules, and the thresholds of its judgements.

Both are seeds. A dbt model builds these objects from its refs, and passes them down.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from cohortes.demography.cube import OPEN_AGE, Floats

# Children per woman in the standard population.
STANDARD_TOTAL_FERTILITY = 1.5
# The seed `threshold_values`, by name.
Thresholds = Mapping[str, float]


def thresholds_by_name(rows: pa.Table) -> Thresholds:
    return dict(zip(rows["name"].to_pylist(), rows["value"].to_pylist(), strict=True))


@dataclass(frozen=True)
class Standards:
    """The seed `standard_schedules`: the age pattern of a flow where the data gives none.

    Death rates are by sex and age. Each calendar is by age, and sums to 1.
    """

    death_rates: Floats
    fertility_calendar: Floats
    migration_calendar: Floats
    sex_shares_at_birth: Floats

    @classmethod
    def read(cls, rows: pa.Table) -> "Standards":
        by_age = rows.sort_by("age")
        boys_share = by_age["boys_share"][0].as_py()
        return cls(
            death_rates=np.array([by_age["female_death_rate"], by_age["male_death_rate"]]),
            fertility_calendar=np.array(by_age["fertility_share"]),
            migration_calendar=np.array(by_age["migration_share"]),
            sex_shares_at_birth=np.array([1 - boys_share, boys_share]),
        )

    @cached_property
    def survivors(self) -> Floats:
        """The stationary population of the standard death rates, per birth, by sex and age."""
        rates = self.death_rates
        alive = np.exp(rates / 2 - rates.cumsum(axis=-1))
        alive[:, OPEN_AGE] /= -np.expm1(-rates[:, OPEN_AGE])
        return alive


@dataclass(frozen=True)
class Reference:
    standards: Standards
    thresholds: Thresholds

    @classmethod
    def read(cls, standard_schedules: pa.Table, threshold_values: pa.Table) -> "Reference":
        return cls(Standards.read(standard_schedules), thresholds_by_name(threshold_values))
