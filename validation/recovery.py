"""How near the accounts come to the true net migration of drawn worlds.

python validation/recovery.py [WORLDS]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from offices import Published, publish

from cohortes.accounts.history import ObservedYear
from cohortes.diagnostics.notes import Notes
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.python_models.accounts import planned_years

WORLDS = 200


def accounts_of(folder: Path) -> list[ObservedYear]:
    return list(planned_years(make_plan(read_dataset(folder), Options()), Notes()))


def errors(published: Published, years: list[ObservedYear]) -> pd.DataFrame:
    """For each region and year with people: the error of net migration, in % of them."""
    rows: list[tuple[float, float]] = []
    for each in years:
        if each.ledger is not None:
            flows, people = each.ledger.by_cohort, published.world.stocks[each.year]
            net = (
                flows["immigration"] - flows["emigration"] + flows["moves_in"] - flows["moves_out"]
            )
            cubes = people, net, published.world.net_migration(each.year)
            sizes, found, true = (cube.sum(axis=(1, 2, 3)) for cube in cubes)
            rows += zip(sizes, found - true, strict=True)
    table = pd.DataFrame(rows, columns=["people", "error"]).query("people > 0")
    return table.assign(error=100 * table["error"].abs() / table["people"])


def study(worlds: int) -> pd.DataFrame:
    found = []
    with TemporaryDirectory() as scratch:
        for seed in range(worlds):
            published = publish(seed, folder := Path(scratch) / str(seed))
            if not published.is_in_thousands:
                steps = "undeclared" if published.has_undeclared_step else "none, or declared"
                found.append(errors(published, accounts_of(folder)).assign(steps=steps))
    rows = pd.concat(found)
    size = pd.cut(rows["people"], [0, 100, 10_000, np.inf], labels=["to 100", "to 10,000", "more"])
    return rows.groupby(["steps", size])["error"].describe([0.5, 0.9, 0.99]).iloc[:, [0, 4, 5, 6]]


if __name__ == "__main__":
    print(study(int(sys.argv[1]) if sys.argv[1:] else WORLDS).round(2))
