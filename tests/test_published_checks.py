"""The list of published checks itself, which needs no real data."""

import csv

import pytest
from compare import HERE, PUBLISHED, Comparison
from update_tables import PAGE, with_table

with (PUBLISHED / "checks.csv").open(encoding="utf-8") as file:
    CHECKS = list(csv.DictReader(file))


def test_every_check_has_a_limit():
    assert [row["check"] for row in CHECKS if not float(row["limit"] or 0) > 0] == []


@pytest.mark.parametrize("study", sorted({row["study"] for row in CHECKS}))
def test_every_study_has_a_query_a_test_and_a_table(study):
    assert (HERE / f"{study}.sql").exists()
    tests = (path.read_text("utf-8") for path in (HERE.parent / "tests").glob("test_*.py"))
    assert any(f'"{study}"' in text and "assert_met(" in text for text in tests)
    assert "| new |\n" in with_table(PAGE.read_text("utf-8"), study, "| new |\n")


def test_a_gap_over_its_limit_is_missed():
    assert Comparison("a", 200, 203, 0.02, is_relative=True).is_met
    assert "**missed**" in str(Comparison("a", 200, 197, 2, is_relative=False))
