"""A synthetic past, written as a data set."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.demography.cube import AGES, ORIGINS, SEXES, Floats, Ints, nation, ratio
from cohortes.sample.geography import invented_regions, sample_regions
from cohortes.sample.past import Past
from cohortes.sample.surveys import surveys

_FIVE_YEAR_GROUPS = AGES[:91:5]
_PAIR = ("year", "from_region", "to_region")


def write_sample(
    folder: Path, regions: int | None = None, thousands: float = 100, years: int = 99, seed: int = 1
) -> Path:
    """The built-in sample or, given a number of `regions` of about `thousands` each, another.

    `years` is the most history to draw.
    """
    random = np.random.default_rng(seed)
    tree = sample_regions() if regions is None else invented_regions(regions, thousands, random)
    folder.mkdir(parents=True, exist_ok=True)
    tree[["region", "name", "parent"]].to_csv(folder / "regions.csv", index=False)
    (folder / "dataset.yml").write_text(
        "name: sample\norigin: birthplace\nsynthetic: true\n", encoding="utf-8"
    )
    finest = tree.dropna(subset="thousands")
    tables = _tables(finest, years, random)
    areas = finest["parent"].fillna(finest["region"]).set_axis(finest["region"])
    # A stream of its own leaves the accounts as they are, whatever the surveys draw.
    for name, rows in surveys(
        pd.concat(tables["population.csv"]), areas, random.spawn(1)[0]
    ).items():
        tables[name] = [rows]
    for name, parts in tables.items():
        rows = pd.concat(parts)
        if "count" in rows:
            # Rounded at random, so that small cells keep their mean.
            rows["count"] = np.floor(rows["count"] + random.random(len(rows))).astype(int)
            rows = rows if name == "population.csv" else _without_zeros(rows)
        (folder / name).parent.mkdir(exist_ok=True)
        rows.to_csv(folder / name, index=False)
    return folder


def _tables(
    finest: pd.DataFrame, years: int, random: np.random.Generator
) -> dict[str, list[pd.DataFrame]]:
    codes = list(finest["region"])
    tables = defaultdict(list)
    for year, ledger, pairs in Past(finest, years, random).ledgers():
        events = ledger.at_age
        tables["population.csv"].append(_rows(ledger.population, year, codes))
        tables["births.csv"].append(_rows(events["births"], year, codes))
        tables["deaths.csv"].append(_rows(events["deaths"], year, codes, without="origin"))
        for flow in ("immigration", "emigration"):
            tables[f"{flow}.csv"].append(_rows(events[flow], year, codes, _FIVE_YEAR_GROUPS))
        if len(codes) > 1:
            ends = pd.MultiIndex.from_product([[year], codes, codes], names=_PAIR).to_frame()
            moves = ends.assign(count=pairs.ravel()).query("from_region != to_region")
            tables["moves/pairs.csv"].append(moves.reset_index(drop=True))
    tables["population.csv"].append(_rows(ledger.population_end, year + 1, codes))
    if len(codes) > 1:
        rates = ratio(nation(events["moves_out"]), nation(ledger.exposure))
        by_age = _rows(rates, year, codes[:1]).drop(columns=["year", "region"])
        tables["moves/shape_rates.csv"].append(by_age.rename(columns={"count": "rate"}).round(5))
    return tables


def _without_zeros(rows: pd.DataFrame) -> pd.DataFrame:
    """A region keeps a row in every year: a file says nothing of those that it does not name."""
    return rows[(rows["count"] > 0) | ~rows.duplicated(list(rows.columns[:2]))]


def _rows(
    cube: Floats, year: int, codes: Sequence[str], first_ages: Ints = AGES, without: str = ""
) -> pd.DataFrame:
    axes = {
        "year": [year],
        "region": codes,
        "sex": SEXES,
        "origin": ORIGINS,
        "age_from": first_ages,
    }
    grouped = np.add.reduceat(cube, first_ages, axis=-1)[None]
    if without:
        grouped = grouped.sum(axis=list(axes).index(without))
        del axes[without]
    rows = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    last_ages = dict(zip(first_ages[:-1], first_ages[1:] - 1, strict=True))
    return rows.assign(
        age_to=rows["age_from"].map(last_ages).astype("Int64"), count=grouped.ravel()
    )
