"""Each older text's scenario on Spain by nationality, against the figures that it prints."""

from functools import cache

import pytest
from compare import checks, compare
from support import build, real_data

pytestmark = pytest.mark.study
SCENARIOS = {
    "matea_2015": ["bde_base", *(f"bde_{number}" for number in range(1, 6))],
    "ine_2008": ["ine_2008", "ine_2008_published_mortality"],
    "ine_2012": ["ine_2012"],
    "eustat_2026": ["eustat_2026"],
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def release_of(study):
        chosen = [f"--scenario={name}" for name in SCENARIOS[study]]
        chosen += ["--detail=summary"] * (study != "ine_2008")
        return build(tmp_path_factory.mktemp(study), real_data("spain-nationality"), *chosen)

    return release_of


def limits():
    return [(study, row["check"]) for study in SCENARIOS for row in checks(study) if row["limit"]]


@pytest.mark.parametrize(("study", "check"), limits())
def test_a_published_figure_is_met(built, study, check):
    comparison = compare(built(study).folder, real_data("published").parent, study)[check]
    assert comparison.is_met, str(comparison)


def test_the_housing_scenarios_have_the_papers_sizes_and_order(built):
    yearly = (
        "select avg(net_new_households) from housing_demand where region = 'ES' and scenario = ?"
    )
    one, two, three, four = (built("matea_2015").value(yearly, f"bde_{n}") for n in range(1, 5))
    assert 30_000 <= one <= 80_000
    assert 25_000 <= three - one <= 80_000
    assert four > two > one
    assert four > three


def test_births_without_order_are_noted(built):
    assert "all are fitted together" in built("eustat_2026").notes("fertility")
