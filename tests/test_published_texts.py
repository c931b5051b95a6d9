"""Each older text's scenario on Spain by nationality, against the figures that it prints."""

from functools import cache

import pytest
from studies import assert_met, published_checks, with_table
from support import preview, read, real_data, with_files

pytestmark = pytest.mark.study
SCENARIOS = {
    "matea_2015": ["bde_base", *(f"bde_{number}" for number in range(1, 6))],
    "ine_2008": ["ine_2008", "ine_2008_published_mortality"],
    "ine_2012": ["ine_2012"],
    "eustat_2026": ["eustat_2026"],
    "eustat_2026_orders": ["by_order"],
}
SUMMARIES = ("matea_2015", "ine_2012", "eustat_2026")


def with_orders_of_2015(folder):
    """The data has no birth orders before Eustat's base, so Spain's first stand for every year."""
    files = {"scenarios.csv": "scenario,based_on,years\nby_order,eustat_2026,20"}
    data = with_files(real_data("spain-nationality"), folder, files)
    orders = read(data / "births/shape_3_national_by_order.csv").query("year == 2015")
    return with_table(data, "births/shape_3_national_by_order.csv", orders.drop(columns="year"))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def release_of(study):
        folder, data = tmp_path_factory.mktemp(study), real_data("spain-nationality")
        if study == "eustat_2026_orders":
            data = with_orders_of_2015(folder / "data")
        chosen = [f"--scenario={name}" for name in SCENARIOS[study]]
        return preview(folder, data, *chosen, *["--detail=summary"] * (study in SUMMARIES))

    return release_of


@pytest.mark.parametrize(("study", "check"), published_checks(*SCENARIOS))
def test_a_published_figure_is_met(built, study, check):
    assert_met(built(study), study, check)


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
