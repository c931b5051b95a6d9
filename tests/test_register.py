"""Departures that a register shows only as deletions, on registers whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import build, read

from cohortes.accounts.deletions import coherent_deletions, unregistered_departures
from cohortes.diagnostics.notes import Notes

SOMEONE = {
    "region": "01",
    "sex": "male",
    "origin": "foreign",
    "birth_region": "",
    "birth_year": 1985,
}
YEARLY_DEPARTURES = dict(zip(range(2010, 2020), [6, 7, 9, 12, 14, 13, 11, 10, 12, 15], strict=True))


def entry(person, year, kind, month=6, **changes):
    return (
        SOMEONE
        | {"person": person, "date": f"{year}-{month:02}-01", "year": year, "kind": kind}
        | changes
    )


def generated_register(scale=200):
    """40% of those who leave say so. The rest are deleted that year or in the next two."""
    random, entries = np.random.default_rng(2), []
    for year, count in YEARLY_DEPARTURES.items():
        for number in range(count * scale):
            person = f"secret-{year}-{number}"
            traits = {"birth_year": int(random.integers(1975, 1990))}
            entries.append(
                entry(
                    person,
                    year - random.choice([0, 1, 2], p=[0.5, 0.35, 0.15]),
                    "arrival",
                    1,
                    **traits,
                )
            )
            if random.random() < 0.4:
                entries.append(entry(person, year, "emigration", **traits))
            else:
                entries.append(
                    entry(
                        person,
                        year + random.choice([0, 1, 2], p=[0.5, 0.35, 0.15]),
                        "expiry",
                        **traits,
                    )
                )
    return pd.DataFrame(entries)


@pytest.mark.parametrize(
    ("others", "is_kept"),
    [
        ([entry("a", 2010, "arrival")], True),
        ([entry("a", 2010, "arrival"), entry("a", 2014, "arrival")], True),
        ([], False),
        ([entry("a", 2010, "arrival", region="02")], False),
        ([entry("a", 2010, "arrival", sex="female")], False),
        ([entry("a", 2010, "arrival"), entry("a", 2011, "emigration")], False),
        ([entry("a", 2010, "arrival"), entry("a", 2013, "emigration")], False),
        ([entry("a", 2010, "arrival"), entry("a", 2013, "renewal")], False),
    ],
)
def test_the_coherence_rules(others, is_kept):
    entries = pd.DataFrame([entry("a", 2012, "expiry"), *others]).sort_values("date")
    assert len(coherent_deletions(entries)) == is_kept


def test_corrected_departures_are_near_the_true_ones_whatever_the_order_of_rows():
    register = generated_register()
    found = unregistered_departures(register, 2020, Notes())
    registered = register.query("kind == 'emigration'")["year"].value_counts()
    corrected = found.groupby("year")["value"].sum() + registered
    for year in range(2012, 2020):
        assert corrected[year] == approx(200 * YEARLY_DEPARTURES[year], rel=0.1)
    pd.testing.assert_frame_equal(found, unregistered_departures(register[::-1], 2020, Notes()))


def test_a_build_adds_them_to_emigration_and_publishes_no_person(tiny, tmp_path):
    entries = [
        entry(f"secret-{n}", 2012, k, m)
        for n in range(50)
        for k, m in (("arrival", 1), ("expiry", 9))
    ]
    pd.DataFrame(entries).drop(columns="year").to_csv(tiny / "register.csv", index=False)
    release = build(tmp_path, tiny, "--scenario", "constant")
    given = read(tiny / "emigration.csv").query("year == 2012 and region == '01'")["count"].sum()
    assert release.indicator("emigration", "observed", "01", 2012) == approx(given + 50)
    assert "50 of 50 register deletions" in release.notes("emigration")
    for table in release.manifest["tables"]:
        assert (
            release.value(f"select count(*) from {table} as row where row::text like '%secret%'")
            == 0
        )
