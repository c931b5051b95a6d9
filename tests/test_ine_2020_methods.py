"""Each method of INE 2020 against the text's formulas, written again with numpy and scipy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats

from cohortes.demography import logistic as curves
from cohortes.demography.blending import blend
from cohortes.inputs.seed_files import read_reference_seeds

STANDARDS = read_reference_seeds().standards

AGES = np.arange(101)
FERTILE = np.arange(10, 60)


def past(release, value, region, years, where="true"):
    """By year and age."""
    rows = release.model(
        f"select {value} as value from history where region = ? and year >= ? and {where} "
        "group by year, age order by year, age",
        region,
        2020 - years,
    )
    return rows["value"].fillna(0).to_numpy().reshape(years, -1)


def assumed(release, model, column, region, where):
    sql = f"select {column} from {model} where scenario = 'ine' and region = ? and {where}"
    return release.model(f"{sql} order by year, age", region)[column].to_numpy()


def averaged(values):
    return np.array([values[max(age - 2, 0) : age + 3].mean() for age in range(len(values))])


def smoothed(values):
    tail = np.array([1] * 11 + [0.8, 0.6, 0.4, 0.2, 0])
    result = averaged(averaged(averaged(np.append(values[:85], values[85:].sum() * tail / 13))))
    return result * values.sum() / result.sum()


def mean_calendar(yearly):
    return smoothed((yearly / yearly.sum(axis=1, keepdims=True)).mean(axis=0))


def log_trend(yearly, years_ahead):
    times = np.log(np.arange(1, len(yearly) + years_ahead + 1))
    return np.polyval(np.polyfit(times[: len(yearly)], yearly, 1), times[len(yearly) - 1 :])


def native_fertility(release, region, years):
    where = "origin = 'native' and age between 10 and 59"
    births = past(release, "sum(births_at_age)", region, years, where)
    return births, past(release, "sum(exposure)", region, years, f"{where} and sex = 'female'")


def test_the_beta_calendar_changes_the_last_observed_rates(what_ifs):
    (last,) = np.divide(*native_fertility(what_ifs, "ROOT", 1))
    mean = np.average(FERTILE + 0.5, weights=last)
    variance = np.average((FERTILE + 0.5 - mean) ** 2, weights=last)

    def density(mean_age):
        m = (mean_age - 15) / 35
        k = m * (1 - m) / (variance / 35**2) - 1
        return stats.beta(m * k, (1 - m) * k, loc=15, scale=35).pdf(FERTILE.clip(15, 49) + 0.5)

    expected = last * density(34) / density(mean)
    found = assumed(
        what_ifs, "fertility__beta", "rate", "ROOT", "origin = 'native' and year = 2034"
    )
    assert_allclose(found, 1.5 * expected / expected.sum(), rtol=1e-9)


def test_a_regions_fertility_follows_the_gompertz_recursion_year_by_year(what_ifs):
    national = np.divide(*native_fertility(what_ifs, "ROOT", 10))
    births, women = native_fertility(what_ifs, "02", 10)
    rates = national * (births + 1) / (national * women + 1)
    bounds = np.arange(10, 61)

    def cumulated(schedule):
        return np.append(0, schedule.cumsum()) / schedule.sum()

    def gompit(share):
        return -np.log(-np.log(np.clip(share, 1e-15, 1 - 1e-15)))

    quartiles = np.array([np.interp([0.25, 0.5, 0.75], cumulated(year), bounds) for year in rates])
    median = log_trend(quartiles[:, 1], 15)
    median += quartiles[-1, 1] - median[0]
    spread = log_trend(quartiles[:, 2] - quartiles[:, 0], 15)
    differentials = rates.sum(axis=1) / national.sum(axis=1)
    trend = log_trend(differentials, 15)
    gompits, models = gompit(cumulated(averaged(rates[-1]))), []
    for year in range(16):
        beta = spread[max(year - 1, 0)] / spread[year]
        gompits = gompit(0.5) + beta * (gompits - np.interp(median[year], bounds, gompits))
        models.append(averaged(np.diff(np.exp(-np.exp(-gompits)))))
    expected = averaged(rates[-1]) * models[-1] / np.maximum(models[0], 1e-300)
    expected *= 1.5 * differentials[-1] * trend[-1] / trend[0] / expected.sum()
    found = assumed(what_ifs, "fertility__beta", "rate", "02", "origin = 'native' and year = 2034")
    assert_allclose(found, expected, rtol=1e-6, atol=1e-9)


def logistic_path(observed, *arguments, **options):
    past = curves.Past(np.arange(1.0 - len(observed), 1), observed)
    return curves.logistic_path(past, *arguments, **options)


def logistic(years):
    return 70 + (88 - 70) / (1 + np.exp(-0.9 - 0.05 * years))


def test_the_search_recovers_a_known_logistic_curve():
    path = logistic_path(logistic(np.arange(-28, 1)), 60, 50, logistic(50), gap_years=20)
    assert_allclose(path, logistic(np.arange(1, 61)), atol=1e-4)


def test_stated_bounds_give_the_path_that_ine_printed_in_2008():
    """Men: 77.59 in 2006, 80.0 in 2017 and 83.5 in 2050."""
    path = logistic_path(np.array([77.59]), 44, 44, 83.5, 20, floor=66.8, ceiling=84.3)
    assert path[[10, 43]] == approx([80.0, 83.5], abs=0.05)


def test_a_curve_is_fitted_around_years_that_are_left_out():
    years = np.delete(np.arange(-28.0, 1), [-3, -4])
    path = curves.logistic_path(curves.Past(years, logistic(years)), 60, 50, logistic(50), 20)
    assert_allclose(path, logistic(np.arange(1, 61)), atol=1e-4)


def test_the_jump_off_gap_fades_over_its_years():
    observed = logistic(np.arange(-199, 1) / 8)
    observed[-1] -= 0.2
    gap = logistic_path(observed, 50, 50, logistic(50 / 8), 20) - logistic(np.arange(1, 51) / 8)
    assert_allclose(gap[[0, 9, 19, 30]], [-0.19, -0.1, 0, 0], atol=0.01)


@pytest.mark.parametrize(("observed", "target"), [([80, 81], 85), ([81, 80.5, 80, 79.5], 85)])
def test_a_short_or_falling_history_has_no_curve(observed, target):
    assert logistic_path(np.array(observed, float), 50, 50, target, 20) is None


def life_expectancy(rates):
    """By the trapezium rule, which is near enough to a constant force."""
    alive = np.exp(-np.append(0, rates[:-1].cumsum()))
    return np.trapezoid(alive) + alive[-1] / rates[-1]


def test_a_blend_has_one_weight_at_every_age_and_meets_its_target():
    first = STANDARDS.death_rates[1]
    final = first * np.linspace(0.2, 0.8, 101)
    inside, beyond = blend(first, final, np.array([life_expectancy(first) + 2, 95]))
    weights = (np.exp(-inside) - np.exp(-first)) / (np.exp(-final) - np.exp(-first))
    assert_allclose(weights[1:], weights[1], rtol=1e-6)
    assert life_expectancy(inside) == approx(life_expectancy(first) + 2, abs=0.01)
    assert life_expectancy(beyond) == approx(95, abs=0.02)


def test_life_expectancy_reaches_its_horizon_or_gains_five_years(what_ifs):
    last = what_ifs.indicator("life_expectancy_male", "observed", "ROOT", 2019)
    men = assumed(
        what_ifs, "mortality__logistic", "death_rate", "ROOT", "sex = 'male' and year = 2069"
    )
    assert what_ifs.indicator("life_expectancy_female", "ine", "ROOT", 2069) == approx(90)
    assert life_expectancy(men) == approx(last + 5, abs=0.02)
    assert "no model life table" in what_ifs.notes("mortality")


def test_a_regions_survivors_follow_its_trended_brass_line(what_ifs):
    def logits(rates):
        alive = (1 - rates[..., :1] / (1 + 0.86 * rates[..., :1])) * np.exp(
            -rates[..., 1:95].cumsum(-1)
        )
        return np.log(1 / alive[..., 38:] - 1) / 2

    root, deaths, exposure = (
        past(what_ifs, value, region, 10, "sex = 'female'")
        for value, region in [
            ("sum(deaths_at_age) / sum(exposure)", "ROOT"),
            ("sum(deaths_at_age)", "03"),
            ("sum(exposure)", "03"),
        ]
    )
    regional = root * (deaths + 1) / (root * exposure + 1)
    lines = np.array(
        [np.polyfit(x, y, 1) for x, y in zip(logits(root), logits(regional), strict=True)]
    )
    beta, alpha = (log_trend(yearly, 15)[-1] for yearly in lines.T)
    nation, region = (
        assumed(
            what_ifs, "mortality__logistic", "death_rate", code, "sex = 'female' and year = 2034"
        )
        for code in ("ROOT", "03")
    )
    assert_allclose(logits(region), alpha + beta * logits(nation), atol=1e-9)


def test_the_split_of_deaths_follows_its_trend_up_to_half_its_range(what_ifs):
    shares = assumed(
        what_ifs, "assumed_mortality", "after_birthday", "ROOT", "sex = 'male' and age = 80"
    )
    assert shares[[0, 1, -1]] == approx([min(0.5 + 0.02 * np.log(3) / np.log(2), 0.53), 0.53, 0.53])


def test_arrivals_are_shared_by_sex_age_and_region(what_ifs):
    def arrivals(region, sex="sex = 'male'"):
        return past(what_ifs, "sum(immigration)", region, 5, f"origin = 'foreign' and {sex}")

    totals, men = arrivals("ROOT", "true").sum(axis=1), arrivals("ROOT")
    national = totals.mean() * (men.sum(axis=1) / totals).mean() * mean_calendar(men)
    yearly = np.array([[smoothed(year) for year in arrivals(f"0{n}")] for n in range(1, 5)])
    share = (yearly[0] / yearly.sum(axis=0)).mean(axis=0)
    found = assumed(
        what_ifs, "immigration__shares", "immigrants", "01", "origin = 'foreign' and sex = 'male'"
    )
    assert_allclose(found, national * share, rtol=1e-9)


def exit_rates(release, flow, region, sex="sex = 'male'"):
    return past(
        release, f"sum({flow}) / sum(cohort_exposure)", region, 5, f"origin = 'native' and {sex}"
    )


def test_emigration_is_index_times_differential_times_calendar(what_ifs):
    regional, root = (exit_rates(what_ifs, "emigration", region) for region in ("04", "ROOT"))
    level = root.sum(axis=1).mean() * (regional.sum(axis=1) / root.sum(axis=1)).mean()
    found = assumed(
        what_ifs, "emigration__calendar", "rate", "04", "origin = 'native' and sex = 'male'"
    )
    assert_allclose(found, level * mean_calendar(regional), rtol=1e-9)


def test_a_stated_emigration_keeps_its_mean_sex_shares(what_ifs):
    men = """
        select sum(emigration) filter (where sex = 'male') / sum(emigration)
        from national_components
        where origin = 'foreign' and scenario = ? and year between ? and ? group by year
    """
    share = np.mean(what_ifs.column(men, "observed", 2015, 2019))
    assert what_ifs.column(men, "ine", 2020, 2069) == approx([share] * 50)


def test_moves_are_a_three_year_index_times_sex_differential_times_calendar(what_ifs):
    men, both = (exit_rates(what_ifs, "moves_out", "02", sex) for sex in ("sex = 'male'", "true"))
    level = both.sum(axis=1)[-3:].mean() * (men.sum(axis=1) / both.sum(axis=1)).mean()
    found = assumed(what_ifs, "moves__calendar", "rate", "02", "origin = 'native' and sex = 'male'")
    assert_allclose(found, level * mean_calendar(men), rtol=1e-9)


def test_a_corner_is_a_blend_of_its_two_lines_unless_a_child_restates_it(what_ifs):
    def arrivals(scenario, years):
        return [what_ifs.indicator("immigration", scenario, "ROOT", year) for year in years]

    # In 2028 the lines give 1800 and 2000, and the earlier one has three quarters of the weight.
    assert arrivals("ine_rounded", [2026, 2028, 2030, 2034]) == approx([1600, 1850, 2000, 2000])
    assert arrivals("ine_own_arrivals", [2028]) == approx([1800])


@pytest.mark.parametrize("scenario", ["observed", "ine"])
def test_moves_between_parent_regions_by_age_add_up_to_their_pairs(what_ifs, scenario):
    year = 2019 + (scenario == "ine")
    by_age = "select sum({}) from border_moves where scenario = ? and year = ? and region = ?"
    pairs = """
        select sum(moves) from moves where scenario = ? and year = ?
            and from_region in ('01', '02') and to_region in ('03', '04')
    """
    expected = approx(what_ifs.value(pairs, scenario, year))
    assert what_ifs.value(by_age.format("moves_out"), scenario, year, "G1") == expected
    assert what_ifs.value(by_age.format("moves_in"), scenario, year, "G2") == expected
