"""Synthetic accounts, as the files of a data set."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.demography.cube import AGES, ORIGINS, SEXES, Floats, Ints
from cohortes.demography.links import Links

FIVE_YEAR_GROUPS = AGES[:91:5]


def write_tables(
    folder: Path,
    description: str,
    tree: pd.DataFrame,
    tables: Mapping[str, list[pd.DataFrame]],
    random: np.random.Generator,
) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    tree[["region", "name", "parent"]].to_csv(folder / "regions.csv", index=False)
    (folder / "dataset.yml").write_text(f"{description}synthetic: true\n", encoding="utf-8")
    for name, parts in tables.items():
        rows = pd.concat(parts)
        if "count" in rows:
            # Rounded at random, so that small cells keep their mean.
            rows["count"] = np.floor(rows["count"] + random.random(len(rows))).astype(int)
            rows = rows if name == "population.csv" else _without_zeros(rows)
        (folder / name).parent.mkdir(exist_ok=True)
        rows.to_csv(folder / name, index=False)
    return folder


def pair_rows(links: Links, pairs: Floats, year: int, codes: Sequence[str]) -> pd.DataFrame:
    source, target = np.array(codes)[[links.source, links.target]]
    return pd.DataFrame({"year": year, "from_region": source, "to_region": target, "count": pairs})


def _without_zeros(rows: pd.DataFrame) -> pd.DataFrame:
    """A region keeps a row in every year: a file says nothing of those that it does not name."""
    return rows[(rows["count"] > 0) | ~rows.duplicated(list(rows.columns[:2]))]


def cube_rows(
    cube: Floats,
    year: int,
    codes: Sequence[str],
    first_ages: Ints = AGES,
    without: Collection[str] = (),
) -> pd.DataFrame:
    axes = {
        "year": [year],
        "region": codes,
        "sex": SEXES,
        "origin": ORIGINS,
        "age_from": first_ages,
    }
    grouped = np.add.reduceat(cube, first_ages, axis=-1)[None]
    for axis in without:
        grouped = grouped.sum(axis=list(axes).index(axis))
        del axes[axis]
    rows = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    last_ages = dict(zip(first_ages[:-1], first_ages[1:] - 1, strict=True))
    return rows.assign(
        age_to=rows["age_from"].map(last_ages).astype("Int64"), count=grouped.ravel()
    )
