"""The regions of a synthetic data set."""

import numpy as np
import pandas as pd

from cohortes.project import SEEDS

_REGIONS_IN_A_GROUP = 20


def sample_regions() -> pd.DataFrame:
    """regions.csv, and for the finest regions: thousands, foreign_percent and older_by."""
    return pd.read_csv(SEEDS / "sample/regions.csv", comment="#", dtype={"region": str})


def invented_regions(count: int, thousands: float, random: np.random.Generator) -> pd.DataFrame:
    """`count` finest regions of about `thousands` each, in groups under one root."""
    finest = pd.DataFrame(
        {
            "thousands": thousands * random.lognormal(-0.18, 0.6, count),
            "foreign_percent": random.uniform(5, 22, count),
            "older_by": random.normal(0, 2.5, count),
        }
    )
    if count == 1:
        return finest.assign(region="ROOT", name="Everywhere", parent=None)
    groups = max(2, count // _REGIONS_IN_A_GROUP)
    finest["region"] = [f"{number + 1:0{len(str(count)) + 1}}" for number in range(count)]
    finest["parent"] = [f"G{number * groups // count + 1}" for number in range(count)]
    above = {"region": ["ROOT", *finest["parent"].unique()], "parent": [None, *["ROOT"] * groups]}
    regions = pd.concat([pd.DataFrame(above), finest], ignore_index=True)
    return regions.assign(name="Region " + regions["region"])
