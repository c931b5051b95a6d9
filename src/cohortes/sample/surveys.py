"""Synthetic household surveys of a population."""

import numpy as np
import pandas as pd

from cohortes.project import SEEDS

_RESPONDENTS = 60_000
_ADULT_AGE = 15
# Rates and the share of small households grow by this much a year, up to the last.
_YEARLY_GROWTH = 0.004
_AREA = ["year", "region", "sex"]


def surveys(
    population: pd.DataFrame, areas: pd.Series, random: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """`areas` maps each finest region to the one that it is surveyed under."""
    figures = pd.read_csv(SEEDS / "sample/households.csv", comment="#", dtype={"age_to": "Int64"})
    group = np.searchsorted(figures["age_from"], population["age_from"], side="right") - 1
    people = (
        population.assign(region=population["region"].map(areas), group=group)
        .groupby([*_AREA, "origin", "group"], as_index=False)["count"]
        .sum()
        .join(figures, on="group")
    )
    people["years_ago"] = people["year"].max() - people["year"]
    fraction = min(_RESPONDENTS * people["year"].nunique() / people["count"].sum(), 1)
    return {
        "headship.csv": _headship(people[people["age_from"] >= _ADULT_AGE], fraction, random),
        "household_sizes.csv": _sizes(people[people["years_ago"] % 5 == 0], fraction),
        **_parts(people),
    }


def _parts(people: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """A labour force as rates, and pupils as counts."""
    ages = ["age_from", "age_to"]
    last = people[people["years_ago"] == 0]
    workers = last[last["labour_force"] > 0].drop_duplicates("group")
    pupils = last.assign(count=last["count"] * last["pupils"]).query("pupils > 0")
    return {
        "derived/labour_force.csv": workers[["year", *ages]].assign(rate=workers["labour_force"]),
        "derived/pupils.csv": pupils.groupby(["year", "region", *ages], as_index=False)[
            "count"
        ].sum(),
    }


def _headship(adults: pd.DataFrame, fraction: float, random: np.random.Generator) -> pd.DataFrame:
    # Each level's share, and its rate against the mean.
    levels = {
        "primary": (adults["primary"], 0.96),
        "secondary": (1 - adults["primary"] - adults["tertiary"], 1.0),
        "tertiary": (adults["tertiary"], 1.06),
    }
    rows = pd.concat(
        adults.assign(education=name, persons=adults["count"] * share, odds=odds)
        for name, (share, odds) in levels.items()
    ).round({"persons": 0})
    rows["sample_size"] = np.ceil(rows["persons"] * fraction)
    rate = rows["headship"] * rows["odds"] * (1 - _YEARLY_GROWTH * rows["years_ago"])
    rows["heads"] = (rows["persons"] * rate * random.lognormal(0, 0.02, len(rows))).round()
    return _table(rows, ["origin", "education"], ["persons", "heads", "sample_size"])


def _sizes(people: pd.DataFrame, fraction: float) -> pd.DataFrame:
    shares = people.filter(like="size_")
    sizes = np.arange(1, shares.shape[1] + 1)
    shares = shares * np.exp(np.outer(people["years_ago"], 2 * _YEARLY_GROWTH * sizes))
    persons = shares.div(shares.sum(axis=1), axis=0).mul(people["count"], axis=0).round()
    rows = pd.concat(people.assign(household_size=n, persons=persons[f"size_{n}"]) for n in sizes)
    rows["sample_size"] = np.ceil(rows["persons"] * fraction)
    return _table(rows, ["household_size"], ["persons", "sample_size"])


def _table(rows: pd.DataFrame, details: list[str], values: list[str]) -> pd.DataFrame:
    keys = [*_AREA, "age_from", "age_to", *details]
    summed = rows[rows["persons"] > 0].groupby(keys, dropna=False)[values].sum()
    return summed.astype(int).reset_index()
