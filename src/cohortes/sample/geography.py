"""The regions of a synthetic data set."""

import numpy as np
import pandas as pd

from cohortes.project import SEEDS

_REGIONS_IN_A_GROUP = 20
# The standard deviation of the logarithm of size.
_SIZE_CONTRAST = 1.9


def sample_regions() -> pd.DataFrame:
    """regions.csv, and for the finest regions: thousands, foreign_percent and older_by."""
    return pd.read_csv(SEEDS / "sample/regions.csv", comment="#", dtype={"region": str})


def municipalities(count: int, random: np.random.Generator, scale: float = 1) -> pd.DataFrame:
    """The sample's finest regions at `scale`, cut into `count` parts of very unequal sizes."""
    tree = sample_regions()
    wholes = tree.dropna(subset="thousands")
    parts = wholes.iloc[np.sort(np.arange(count) % len(wholes))].reset_index(drop=True)
    weight = pd.Series(random.lognormal(0, _SIZE_CONTRAST, count))
    share = weight / weight.groupby(parts["region"]).transform("sum")
    number = (parts.groupby("region").cumcount() + 1).map("{:03}".format)
    parts = parts.assign(
        region=parts["region"] + number,
        name=parts["name"] + " " + number,
        parent=parts["region"],
        thousands=parts["thousands"] * share * scale,
        # Villages are older than towns.
        older_by=parts["older_by"] - np.log(weight / weight.mean()) + random.normal(2, 1, count),
    )
    return pd.concat([tree[["region", "name", "parent"]], parts], ignore_index=True)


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
