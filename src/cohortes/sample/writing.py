"""The sample: a synthetic past by origin and single age, with surveys."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.demography.cube import nation, ratio
from cohortes.sample.geography import invented_regions, sample_regions
from cohortes.sample.past import Past
from cohortes.sample.shapes import write_shapes
from cohortes.sample.surveys import surveys
from cohortes.sample.tables import FIVE_YEAR_GROUPS, cube_rows, pair_rows, write_tables


def write_sample(
    folder: Path, regions: int | None = None, thousands: float = 100, years: int = 99, seed: int = 1
) -> Path:
    """The built-in sample or, given a number of `regions` of about `thousands` each, another.

    `years` is the most history to draw.
    """
    random = np.random.default_rng(seed)
    tree = sample_regions() if regions is None else invented_regions(regions, thousands, random)
    finest = tree.dropna(subset="thousands")
    tables = _tables(finest, years, random)
    areas = finest["parent"].fillna(finest["region"]).set_axis(finest["region"])
    # A separate stream leaves the accounts as they are, whatever the surveys draw.
    for name, rows in surveys(
        pd.concat(tables["population.csv"]), areas, random.spawn(1)[0]
    ).items():
        tables[name] = [rows]
    write_tables(folder, "name: sample\norigin: birthplace\n", tree, tables, random)
    if regions is None:
        write_shapes(folder, finest)
    return folder


def _tables(
    finest: pd.DataFrame, years: int, random: np.random.Generator
) -> dict[str, list[pd.DataFrame]]:
    codes = list(finest["region"])
    tables = defaultdict(list)
    past = Past(finest, years, random)
    for year, ledger, pairs in past.ledgers():
        events = ledger.at_age
        tables["population.csv"].append(cube_rows(ledger.population, year, codes))
        tables["births.csv"].append(cube_rows(events["births"], year, codes))
        tables["deaths.csv"].append(cube_rows(events["deaths"], year, codes, without=["origin"]))
        for flow in ("immigration", "emigration"):
            tables[f"{flow}.csv"].append(cube_rows(events[flow], year, codes, FIVE_YEAR_GROUPS))
        if len(codes) > 1:
            tables["moves/pairs.csv"].append(pair_rows(past.links, pairs, year, codes))
    tables["population.csv"].append(cube_rows(ledger.population_end, year + 1, codes))
    if len(codes) > 1:
        rates = ratio(nation(events["moves_out"]), nation(ledger.exposure))
        by_age = cube_rows(rates, year, codes[:1]).drop(columns=["year", "region"])
        tables["moves/shape_rates.csv"].append(by_age.rename(columns={"count": "rate"}).round(5))
    return tables
