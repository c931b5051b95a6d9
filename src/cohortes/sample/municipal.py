"""Synthetic municipalities, with as little detail as offices publish for them."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from cohortes.demography.cube import AGES
from cohortes.sample.geography import municipalities
from cohortes.sample.past import Past
from cohortes.sample.tables import FIVE_YEAR_GROUPS, cube_rows, pair_rows, write_tables


def write_municipalities(
    folder: Path, count: int, has_pairs: bool, years: int = 5, scale: float = 1, seed: int = 1
) -> Path:
    """Five-year ages and no origin. Moves are sparse pairs or, without those, their two margins."""
    random = np.random.default_rng(seed)
    tree = municipalities(count, random, scale)
    finest = tree.dropna(subset="thousands")
    codes, past, tables = list(finest["region"]), Past(finest, years, random), defaultdict(list)

    def by_age(flow: str, year: int) -> pd.DataFrame:
        return cube_rows(ledger.at_age[flow], year, codes, FIVE_YEAR_GROUPS, ["origin"])

    for year, ledger, pairs in past.ledgers():
        stock = cube_rows(ledger.population, year, codes, FIVE_YEAR_GROUPS, ["origin"])
        tables["population.csv"].append(stock)
        for flow in ("births", "deaths"):
            tables[f"{flow}.csv"].append(by_age(flow, year))
        for flow in ("immigration", "emigration"):
            totals = cube_rows(ledger.at_age[flow], year, codes, AGES[:1], ["origin"])
            tables[f"{flow}.csv"].append(totals.drop(columns=["age_from", "age_to"]))
        # Rounded here, so that the two margins have the same total.
        moves = pair_rows(past.links, np.floor(pairs + random.random(len(pairs))), year, codes)
        if has_pairs:
            tables["moves.csv"].append(moves)
        for end in () if has_pairs else ("from_region", "to_region"):
            margin = moves.groupby(["year", end], as_index=False)[["count"]].sum()
            tables[f"moves/{end}.csv"].append(margin)
    last = cube_rows(ledger.population_end, year + 1, codes, FIVE_YEAR_GROUPS, ["origin"])
    tables["population.csv"].append(last)
    return write_tables(folder, "name: municipalities\n", tree, tables, random)
