"""dbt's unit tests without dbt, for `make mutations`. test_project.py runs them with it."""

import pandas as pd
import pytest
import yaml
from given import assert_rows
from small_tables import Models
from support import CHECKOUT

# As in materializations/unit_tests.sql.
AXES = ("region", "year", "years_ahead", "sex", "age", "age_from")
UNIT_TESTS = [
    test
    for file in sorted((CHECKOUT / "models").rglob("*.yml"))
    for test in yaml.safe_load(file.read_text("utf-8")).get("unit_tests", [])
]


def rows_of(given):
    if "fixture" not in given:
        return given["rows"]
    file = CHECKOUT / f"tests/fixtures/{given['fixture']}.{given['format']}"
    return file.read_text("utf-8") if given["format"] == "sql" else pd.read_csv(file)


def name_of(given):
    """Of `ref('cohortes', 'x')`."""
    return given["input"].split("'")[-2]


@pytest.mark.parametrize("test", UNIT_TESTS, ids=lambda test: test["name"])
def test_a_unit_test_passes(test):
    models = Models(**{name_of(given): rows_of(given) for given in test["given"]})
    rows = rows_of(test["expect"])
    expected = models.query(rows) if isinstance(rows, str) else pd.DataFrame(rows)
    found, keys = models[test["model"]], [key for key in AXES if key in expected]
    found = found.merge(expected[keys].drop_duplicates()) if keys else found
    assert_rows(found, expected, tolerance=1e-6)
