"""Small data sets whose future is known: stationary towns, with one oddity each."""

import numpy as np
import pandas as pd
from support import write_files

from cohortes.diagnostics.notes import Notes
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.python_models.accounts import planned_years

AGES = np.arange(101)
YEARS = range(2014, 2021)
_FORCE = 1e-4 + 2e-5 * np.exp(0.1 * AGES)
_SURVIVORS = np.exp(-np.append(0, np.cumsum(_FORCE)))
# Of one birth a year: those alive at each age on 1 January, and those who die at it.
ALIVE = (_SURVIVORS[:-1] + _SURVIVORS[1:]) / 2
DYING = np.append(-np.diff(_SURVIVORS)[:-1], _SURVIVORS[-2])
LIFE_EXPECTANCY = ALIVE.sum()


def by_age(region, year, counts):
    rows = [
        pd.DataFrame({"year": year, "region": region, "sex": sex, "age": AGES, "count": counts / 2})
        for sex in ("female", "male")
    ]
    return pd.concat(rows)


def stationary(births, years=YEARS):
    """`births` has each region's yearly births, or a function of the year that gives them."""
    cases = [(r, y, n(y) if callable(n) else n) for r, n in births.items() for y in years]
    flows = [case for case in cases if case[1] < years[-1]]
    return {
        "population": pd.concat(by_age(r, y, n * ALIVE) for r, y, n in cases),
        "deaths": pd.concat(by_age(r, y, n * DYING) for r, y, n in flows),
        "births": pd.DataFrame(flows, columns=["region", "year", "count"]),
    }


def with_students(tables, region, each_age):
    rows = tables["population"]
    is_student = (rows["region"] == region) & rows["age"].between(19, 22)
    return tables | {"population": rows.assign(count=rows["count"] + is_student * each_age / 2)}


def saved(folder, tables, files=()):
    stocks = pd.concat(rows for name, rows in tables.items() if name.startswith("population"))
    regions = "\n".join(f"{code},,N" for code in stocks["region"].dropna().unique())
    described = {"dataset.yml": "name: towns", "regions.csv": f"region,name,parent\nN,,\n{regions}"}
    write_files(folder, described | dict(files))
    for name, rows in tables.items():
        (folder / name).parent.mkdir(exist_ok=True)
        rows.to_csv(folder / f"{name}.csv", index=False, float_format="%.6f")
    return folder


class Accounts:
    def __init__(self, folder, tables, files=()):
        plan, notes = make_plan(read_dataset(saved(folder, tables, files)), Options()), Notes()
        self.years = {year.year: year for year in planned_years(plan, notes)}
        self.doubts = {(doubt.kind, doubt.region, doubt.year) for doubt in notes.doubts}
        self.notes = "\n".join(notes.table()["note"].to_pylist())

    def flow(self, name, year):
        """By region and cohort."""
        return self.years[year].ledger.by_cohort[name].sum(axis=(1, 2))

    def net(self, year):
        return self.flow("immigration", year) - self.flow("emigration", year)


def yearly(counts):
    rows = [(year, region, count) for year in YEARS[:-1] for region, count in counts.items()]
    return pd.DataFrame(rows, columns=["year", "region", "count"])
