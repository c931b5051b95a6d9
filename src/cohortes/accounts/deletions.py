"""Foreigners' departures that a register shows only as deletions (Eustat's method)."""

import numpy as np
import pandas as pd

from cohortes.demography.cube import OPEN_AGE
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.register import DELETIONS, EMIGRATION, PRESENCES

TOPIC = "unregistered_emigration"
_SEED = 1
_NEIGHBOURING_COHORTS = 2
# Deletions of the last years' departures are still to come. The years before them are complete.
_OPEN_YEARS, _REFERENCE_YEARS = 3, 2
_CELL = ["year", "region", "sex", "birth_year"]


def unregistered_departures(entries: pd.DataFrame, base_year: int, notes: Notes) -> pd.DataFrame:
    """Counts by year, region, sex and age, from the entries before the base year."""
    entries = entries[entries["year"] < base_year].sort_values(["person", "date", "kind"])
    registered = entries[(entries["kind"] == EMIGRATION) & (entries["origin"] == "foreign")]
    kept = coherent_deletions(entries)
    dated = kept.assign(year=departure_years(kept, registered), value=1.0)[[*_CELL, "value"]]
    extra = pending_deletions(dated, registered, entries["year"].max())
    text = (
        f"{len(kept):,} of {entries['kind'].isin(DELETIONS).sum():,} register deletions count as "
        f"departures, with {extra['value'].sum():,.0f} more for deletions still to come"
    )
    notes.add("emigration", "estimated", text)
    rows = pd.concat([dated, extra], ignore_index=True)
    # A cohort passes through two ages in a year, so half its departures go to each.
    halves = pd.concat(
        rows.assign(age=(rows["year"] - rows["birth_year"] - back).clip(0, OPEN_AGE))
        for back in (0, 1)
    )
    return (halves.groupby([*_CELL[:3], "age"])["value"].sum() / 2).reset_index()


def coherent_deletions(entries: pd.DataFrame) -> pd.DataFrame:
    """The deletions of foreigners who lived in the region, with `since`, the year last seen."""
    person = entries.groupby("person")
    before, after = (person[["kind", "region", "year"]].shift(step) for step in (1, -1))
    is_one_person = (person[["sex", "birth_year"]].transform("nunique") == 1).all(axis=1)
    is_coherent = (
        entries["kind"].isin(DELETIONS)
        & (entries["origin"] == "foreign")
        & is_one_person
        & before["kind"].isin(PRESENCES)
        & (before["region"] == entries["region"])
        # Someone who left can only turn up again by arriving.
        & ~after["kind"].isin([EMIGRATION, "renewal"])
    )
    return entries.assign(since=before["year"])[is_coherent].astype({"since": int})


def departure_years(deletions: pd.DataFrame, registered: pd.DataFrame) -> pd.Series:
    """Draw the year in which each deleted person left, between last seen and deleted.

    The chances follow the registered departures of the same sex, birthplace and neighbouring
    cohorts. Without any, every year is equally likely.
    """
    random = np.random.default_rng(_SEED)
    years = deletions["year"].astype(int)
    by_sex_and_birthplace = dict(list(registered.groupby(["sex", "birth_region"])))
    spans = deletions.groupby(["sex", "birth_region", "birth_year", "since", "year"])
    for (sex, birth_region, birth_year, since, year), group in spans:
        similar = by_sex_and_birthplace.get((sex, birth_region), registered[:0])
        is_near = np.abs(similar["birth_year"].to_numpy() - birth_year) <= _NEIGHBOURING_COHORTS
        possible = np.arange(since, year + 1)
        weights = (similar["year"].to_numpy()[is_near, None] == possible).sum(axis=0)
        chances = weights / weights.sum() if weights.any() else None
        years[group.index] = random.choice(possible, len(group), p=chances)
    return years


def pending_deletions(
    dated: pd.DataFrame, registered: pd.DataFrame, last_year: int
) -> pd.DataFrame:
    """Estimate the departures of the latest years whose deletions are still to come.

    They restore the ratio of deletions to registered departures of the reference years.
    """
    parts = [dated[:0]]
    for region, deletions in dated.groupby("region"):
        years = range(last_year - _OPEN_YEARS - _REFERENCE_YEARS + 1, last_year + 1)
        assigned, known = (
            rows["year"].value_counts().reindex(years, fill_value=0)
            for rows in (deletions, registered[registered["region"] == region])
        )
        if reference := known.iloc[:_REFERENCE_YEARS].sum():
            lacking = known * assigned.iloc[:_REFERENCE_YEARS].sum() / reference - assigned
            for year, count in lacking.iloc[_REFERENCE_YEARS:].clip(lower=0).items():
                shift = year - deletions["year"]
                parts.append(
                    deletions.assign(
                        year=year,
                        birth_year=deletions["birth_year"] + shift,
                        value=count / len(deletions),
                    )
                )
    return pd.concat(parts, ignore_index=True)
