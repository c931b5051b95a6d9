"""The observed past of Spain's 52 provinces, against INE's published figures."""

from pytest import approx
from support import CHECKOUT, read


def observed(release, name, year):
    return release.indicator(name, "observed", "ES", year)


def test_the_population_in_2020(spain):
    assert observed(spain, "population", 2020) == approx(47_332_614, abs=0.5)
    assert observed(spain, "population * share_foreign", 2020) == approx(7_014_753, rel=0.005)


def test_fertility_and_life_expectancy_in_2019(spain):
    assert observed(spain, "total_fertility", 2019) == approx(1.24, abs=0.015)
    assert observed(spain, "life_expectancy_female", 2019) == approx(86.22, abs=0.1)
    assert observed(spain, "life_expectancy_male", 2019) == approx(80.87, abs=0.1)


def test_the_closed_flows_of_2019_explain_every_provinces_change(spain):
    left = spain.column("""
        select abs(sum(population_end - population_start - births + deaths - immigration
            + emigration - moves_in + moves_out)) / sum(population_start)
        from components where scenario = 'observed' and year = 2019 group by region
    """)
    assert len(left) == 52
    assert max(left) < 0.001


def test_mens_moves_index_in_2007(spain):
    published = read(CHECKOUT / "seeds/published/ine_2008_moves_index.csv")
    ours = spain.frame("from migration_indices where scenario = 'observed' and origin = 'all'")
    both = published.merge(ours, on=["region", "sex", "year"], suffixes=("", "_ours"))
    assert len(both) == 52
    assert (both["moves_index_ours"] / both["moves_index"] - 1).abs().median() < 0.12


def test_estimates_are_noted(spain):
    assert "2019-2020: no count: the rates and destinations of 2018" in spain.notes("moves")
    assert "no count is by origin" in spain.notes("population")
    assert not spain.manifest["synthetic"]
