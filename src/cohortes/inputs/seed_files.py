"""The reference seeds as files, for code that runs before dbt. A model uses its refs instead."""

from functools import cache

from pyarrow.csv import read_csv

from cohortes.demography.reference import Reference
from cohortes.project import SEEDS


@cache
def read_reference_seeds() -> Reference:
    return Reference.read(
        read_csv(SEEDS / "reference/standard_schedules.csv"),
        read_csv(SEEDS / "reference/threshold_values.csv"),
    )


def seed_threshold(name: str) -> float:
    return read_reference_seeds().thresholds[name]
