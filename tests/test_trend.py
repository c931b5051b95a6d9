"""The methods of the scenario `trend`, against values worked out apart from them."""

import numpy as np
from pytest import approx

from cohortes.demography import coherent
from cohortes.inputs.seed_files import read_reference_seeds

STANDARDS = read_reference_seeds().standards

EXPOSURE = np.full((20, 2, 101), 1e7)


def falling_rates(years):
    return STANDARDS.death_rates * np.exp(-0.015 * np.asarray(years))[:, None, None]


def test_a_pandemic_in_the_last_year_changes_neither_the_start_nor_the_trend():
    deaths = EXPOSURE * falling_rates(range(20))
    deaths[-1, :, 60:] *= 1.2
    assert coherent.ordinary_years(deaths, EXPOSURE).tolist() == [True] * 19 + [False]
    forecast = coherent.forecast(deaths, EXPOSURE, 10, STANDARDS.death_rates).rates
    assert forecast[..., 30:70] == approx(falling_rates(range(20, 30))[..., 30:70], rel=0.005)


def test_the_sexes_keep_their_ratio_though_their_pasts_differ():
    deaths = EXPOSURE * falling_rates(range(20))
    deaths[:, 1] *= np.exp(-0.02 * np.arange(20))[:, None]
    forecast = coherent.forecast(deaths, EXPOSURE, 50, STANDARDS.death_rates).rates
    assert forecast[-1, 1] / forecast[-1, 0] == approx(forecast[0, 1] / forecast[0, 0])


def test_one_year_of_a_village_gives_smooth_rates_and_the_usual_fall():
    exposure = np.full((1, 2, 101), 5.0)
    deaths = np.random.default_rng(1).poisson(exposure * STANDARDS.death_rates).astype(float)
    forecast = coherent.forecast(deaths, exposure, 2, STANDARDS.death_rates).rates
    assert forecast[0] == approx(STANDARDS.death_rates, rel=0.7)
    assert forecast[1, :, :75] / forecast[0, :, :75] == approx(np.exp(-0.015))


def test_each_years_change_in_fertility_is_four_fifths_of_the_last(what_ifs):
    rates = what_ifs.model("""
        select rate from damped_nation
        where scenario = 'trend' and origin = 'native' and age = 27 and year < 2025 order by year
    """)["rate"]
    changes = np.diff(np.log(rates))
    assert changes[1:] / changes[:-1] == approx(0.8)


def test_net_migration_reverts_from_the_last_year_to_the_shrunk_median(what_ifs):
    rates, exposure = what_ifs.past_net_rates()
    long_run = np.median(rates) * 11**4 / (11**4 + 16**4)
    excess = (rates[-1] - long_run) * exposure / (exposure + 10_000)
    paths = "from combined_net_rates where scenario = 'trend' and region = 'ROOT' order by year"
    expected = long_run + excess * 0.75 ** np.arange(1, 51)
    assert what_ifs.model(paths)["net_rate"].to_numpy() == approx(expected)
    first = what_ifs.indicator("net_migration_rate", "trend", "ROOT", 2020)
    assert first == approx(1000 * expected[0], abs=0.5)


def test_an_odd_year_of_a_regions_migration_counts_in_part(what_ifs):
    past = what_ifs.model("from past_levels").set_index(["year", "region"])
    rates, size = (past["net_migration"] / past["exposure"]).unstack(), past["exposure"][2019]
    gaps = rates[["01", "02", "03", "04"]].sub(rates["ROOT"], axis=0)
    usual = gaps.median()
    reach = 2.2 * (gaps - usual).abs().median()
    tamed = gaps.clip(usual - reach, usual + reach, axis=1)
    assert (tamed != gaps).any(axis=None)
    recent = tamed.ewm(halflife=1).mean().loc[2019]
    # Each region has over 50,000 people, so it leans on its peers by 2% at most.
    expected = recent - np.average(recent, weights=size[gaps.columns])
    found = what_ifs.model("""
        select recent_gap from combined_starts
        where scenario = 'trend' and start = 2020 and tier = -1 order by region
    """)["recent_gap"]
    assert found.to_numpy() == approx(expected.to_numpy(), abs=0.02 * recent.abs().max())


def test_a_regions_ratio_leans_on_its_parents(what_ifs):
    cells = what_ifs.model("""
        select region, age, sum(deaths_at_age) as died, sum(exposure) as exposed from history
        where year >= 2015 and sex = 'male' group by all order by all
    """).set_index(["region", "age"])
    root = cells["died"]["ROOT"] / cells["exposed"]["ROOT"]

    def shrunk(region, ages, prior):
        died, exposed = (cells[name][region] for name in ("died", "exposed"))
        return (died[ages].sum() + 100 * prior) / ((root * exposed)[ages].sum() + 100)

    every, near = slice(None), slice(65, 76)
    level = shrunk("G1", every, 1)
    prior = shrunk("G1", near, level) * shrunk("01", every, level) / level
    rates = what_ifs.model("""
        select death_rate from mortality__coherent
        where scenario = 'trend' and year = 2020 and sex = 'male' and age = 70
            and region in ('01', 'ROOT') order by region
    """)["death_rate"]
    assert rates[0] / rates[1] == approx(shrunk("01", near, prior))
