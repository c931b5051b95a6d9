"""The methods of INE 2008, INE 2012 and Eustat against their formulas, written again in numpy."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from support import preview, write_files

from cohortes.dbt_runs.compiling import compiled

FILES = {
    "scenarios.csv": """
        scenario,based_on,years,regional_years,fertility
        short,ine_2008_method,,,
        long,ine_2012_method,200,3,
        basque,eustat_2026_method,,,
    """,
    "assumptions.csv": """
        scenario,parameter,year,region,to_region,zone,sex,origin,age_from,age_to,path,value
        short,immigration,2020,,,,,foreign,,,,4000
        short,immigration,2024,,,,,foreign,,,vertex,2000
        short,immigration_male_share,2020,,,,,foreign,,,,0.6
        short,emigration_ratio,,01,,,male,,,,,2
        short,repair_moves_index,2015,,,,,,,,,1
        short,brass_alpha,,G1,,,,,,,,0.1
        short,brass_beta,,G1,,,,,,,,1.05
        short,brass_alpha,,01,,,,,,,,-0.02
        short,brass_beta,,01,,,,,,,,0.9
        long,smooth_risks_over_years,,,,,,,,,,0
        short,fertility_fit_lag,,,,,,,,,,0
        short,mortality_fit_lag,,,,,,,,,,0
        basque,mortality_fit_lag,,,,,,,,,,0
        long,first_year_immigration,,,,,,,,,,5000
        long,zone_share,,,,growing,,,,,,1
        long,zone_share,,,,still,,,,,,3
        basque,immigration_from_abroad,2020,,,,,foreign,,,,900
        basque,immigration_from_abroad,2020,,,,,native,,,,100
        basque,destination_share,,01,02,,,,20,39,,3
        basque,destination_share,,01,04,,,,20,39,,1
    """,
    "world_zones.csv": "year,zone,count\n2020,growing,100\n2030,growing,300\n2020,still,7",
    "years_lived.csv": "year,age,years_lived\n2019,90,0.3",
    "births/orders.csv": """
        year,birth_order,weight
        2009,1,40
        2009,2,60
        2015,1,50
        2015,2,35
        2015,3,10
        2015,5,5
    """,
}


@pytest.fixture(scope="module")
def older(tiny_original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("older")
    data = write_files(shutil.copytree(tiny_original, folder / "data"), FILES)
    return preview(folder, data)


def series(release, model, column, where):
    return release.model(f"select {column} as x from {model} where {where} order by year, age")[
        "x"
    ].to_numpy()


def observed_fertility(release, region="ROOT"):
    where = f"scenario = 'observed' and region = '{region}' and origin = 'all'"
    return series(release, "fertility_rates", "rate", where).reshape(11, 50)


def order_shares(years):
    return np.array([[0.4, 0.6, 0, 0] if y < 2015 else [0.5, 0.35, 0.1, 0.05] for y in years])


def averaged(values, reach):
    reaches = np.broadcast_to(reach, len(values))
    return np.array([values[max(age - r, 0) : age + r + 1].mean() for age, r in enumerate(reaches)])


def test_each_order_has_its_own_time_index(older):
    by_order = observed_fertility(older)[:, 20, None] * order_shares(range(2009, 2020))
    expected = [
        np.polyval(np.polyfit(np.log(first + np.arange(11)), rates, 1), np.log(first + 21))
        for rates, first in zip(by_order.T, (6, 18, 18, 18), strict=True)
    ]
    where = (
        "scenario = 'basque' and region = 'ROOT' and origin = 'native' and age = 30 and year = 2030"
    )
    assert series(older, "fertility__age_trends", "rate", where) == approx(
        [np.maximum(expected, 0).sum()]
    )


def test_cohort_trends_go_on_from_the_last_observed_cohort(older):
    periods = observed_fertility(older)[1:, 25, None] * order_shares(range(2010, 2020))
    cohorts = (periods[1:] + periods[:-1]) / 2
    slopes = np.polyfit(np.log(np.arange(1, 10)), cohorts, 1)[0]
    ahead = np.maximum(cohorts[-1] + np.outer(np.log(np.array([15, 16]) / 9), slopes), 0)
    where = (
        "scenario = 'short' and region = 'ROOT' and origin = 'native' and age = 35 and year = 2025"
    )
    assert series(older, "fertility__cohort_trends", "rate", where) == approx([ahead.sum() / 2])


def test_4253h_twice_keeps_a_line_and_ignores_a_spike(older):
    code = compiled().nodes["gompertz_regions"].code
    steps = code.split("from (with step_0")[1].split("select * exclude (pass)")[0]
    smooth = older.model(f"""
        with last_observed as (
            select 's' as scenario, 'r' as region, 'o' as origin, age,
                if(age = 30, 99, 5.0)::double as rate
            from range(60) as ages (age)
            union all
            select 's', 'line', 'o', age, 2.0 * age from range(60) as ages (age)
        ), step_0 {steps} select region, age, resistant from step_14 where age between 15 and 45
    """)
    assert_allclose(smooth["resistant"], np.where(smooth["region"] == "line", 2 * smooth["age"], 5))


def test_a_provinces_differential_is_its_own_times_its_communitys(older):
    def trend(region, parent):
        totals = [
            series(older, "fertility_history", "rate", f"scenario = 'short' and region = '{code}'")
            .reshape(-1, 50)
            .sum(axis=1)[-9:]
            for code in (region, parent)
        ]
        ratios = totals[0] / totals[1]
        start, end = np.polyval(np.polyfit(np.log(np.arange(1, 10)), ratios, 1), np.log([9, 12]))
        return ratios[-1] * end / start

    regional, root = (
        series(
            older, "fertility__cohort_trends", "rate", f"region = '{code}' and year = 2022"
        ).sum()
        for code in ("03", "ROOT")
    )
    assert regional / root == approx(trend("03", "G2") * trend("G2", "ROOT"))


def test_exponential_trends_with_smoothed_slopes_and_years_lived(older):
    where = "scenario = 'observed' and region = 'ROOT' and sex = 'male' and year >= 2010"
    past = series(older, "life_tables", "death_probability", where).reshape(10, 101)
    logarithms = np.log([averaged(averaged(year[60:], 2), 2) for year in past])
    slopes = averaged(averaged(np.polyfit(np.arange(10), logarithms, 1)[0], 2), 2)
    dying = np.exp(logarithms.mean(axis=0) + slopes * (2040 - 2014.5))
    where = "region = 'ROOT' and sex = 'male' and year = 2040 and age in (80, 90)"
    expected = [-np.log(1 - dying[20]), dying[30] / (1 - 0.7 * dying[30])]
    assert series(older, "mortality__exponential", "death_rate", where) == approx(expected)


def test_trends_stay_possible_for_two_centuries(older):
    assert older.value("select min(rate) from fertility_rates where scenario = 'long'") >= 0
    assert older.value("select max(death_probability) from life_tables where year = 2219") <= 1


def test_brass_lines_chain_from_the_province_through_its_community(older):
    def logits(region):
        where = f"region = '{region}' and sex = 'female' and year = 2025 and age < 95"
        rates = series(older, "mortality__heligman_pollard", "death_rate", where)
        alive = (1 - rates[0] / (1 + 0.86 * rates[0])) * np.exp(-rates[1:].cumsum())
        return np.log(1 / alive - 1) / 2

    assert_allclose(logits("01"), -0.02 + 0.9 * (0.1 + 1.05 * logits("ROOT")), atol=1e-9)


def test_arrivals_grow_with_their_zones(older):
    # A quarter come from a zone that triples in ten years and then stays.
    arrivals = [older.indicator("immigration", "long", "ROOT", y) for y in (2020, 2025, 2050)]
    assert arrivals == approx([5000, 5000 * 1.25, 5000 * 1.5])


def test_parabolic_arrivals_their_sexes_and_their_returns(older):
    def foreigners(flow, scenario, where="true"):
        return older.column(f"""
            select sum({flow}) from national_components
            where scenario = '{scenario}' and origin = 'foreign' and {where}
            group by year order by year
        """)

    future = foreigners("immigration", "short")
    assert future[:6] == approx([4000, 3125, 2500, 2125, 2000, 2000])
    assert foreigners("immigration", "short", "sex = 'male'") == approx(0.6 * np.array(future))
    returning = 0.3 * 0.4221 * np.exp(-0.5474 * np.arange(12))
    expected = np.convolve(foreigners("immigration", "observed") + future, returning, "valid")
    assert foreigners("emigration", "short") == approx(expected)


def test_a_regions_emigration_closes_half_its_gap(older):
    where = "region = '01' and sex = 'male' and origin = 'native' and age = 30"
    rates = series(older, "emigration__returns", "rate", where)
    assert rates / rates[0] * 2 == approx(2 - 0.5 * (np.arange(10) / 9) ** 2)


def pooled(release, flow, years, where="origin = 'native'"):
    rows = release.model(f"""
        select sum({flow}) as exits, sum(cohort_exposure) as exposed from history
        where region = '02' and sex = 'male' and {where} and year >= {2020 - years}
        group by age order by age
    """)
    return rows["exits"].to_numpy(), rows["exposed"].to_numpy()


def test_the_calendar_of_2008_spares_retirement_and_the_index_is_regressed(older):
    exits, exposed = pooled(older, "moves_out", 4, "true")
    reach = np.where((np.arange(101) >= 60) & (np.arange(101) <= 70), 1, 2)
    rates = averaged(averaged(exits, reach) / exposed, reach)
    rates[85:] = rates[85]
    where = "region = '02' and sex = 'male' and origin = 'native' and year = 2021"
    found = series(older, "moves__regression", "rate", where)
    assert_allclose(found / found.sum(), rates / rates.sum(), rtol=1e-9)
    inputs = "select moves_index from moves_regression_inputs where region = '02' and sex = 'male'"
    before, repaired, after = older.model(f"{inputs} and year between 2014 and 2016 order by year")[
        "moves_index"
    ]
    assert repaired == approx((before + after) / 2)


@pytest.mark.parametrize(
    ("model", "flow", "years", "reaches"),
    [
        ("emigration__pooled", "emigration", 2, [2, 2, 2]),
        ("emigration__double_average", "emigration", 3, [3, 3]),
        ("moves__double_average", "moves_out", 3, [3, 3]),
    ],
)
def test_pooled_rates_are_smoothed_and_keep_their_index(older, model, flow, years, reaches):
    raw = np.divide(*pooled(older, flow, years))
    rates = raw.copy()
    if model == "emigration__pooled":
        rates[84:] = rates[84:].mean()
    for reach in reaches:
        rates = averaged(rates, reach)
    found = series(older, model, "rate", "region = '02' and sex = 'male' and origin = 'native'")
    assert_allclose(found, rates * raw.sum() / rates.sum(), rtol=1e-9)


def test_sources_add_up_and_share_regions_by_stage_of_life(older):
    assert older.indicator("immigration", "basque", "ROOT", 2025) == approx(1000)
    regional, root = (
        series(
            older,
            "immigration__sources",
            "immigrants",
            f"region = '{code}' and year = 2020 and sex = 'male' and origin = 'foreign'",
        )
        for code in ("03", "ROOT")
    )

    def arrived(region):
        return older.value(f"""
            select sum(immigration) from components
            where scenario = 'observed' and year >= 2017 and '{region}' in (region, 'ROOT')
                and sex = 'male' and origin = 'foreign' and age between 30 and 49
        """)

    assert (regional / root)[30:50] == approx([arrived("03") / arrived("ROOT")] * 20)


def test_stated_destinations_hold_for_their_ages_only(older):
    shares = older.model("""
        select age_from, list(share order by to_region) as shares from assumed_destinations
        where scenario = 'basque' and from_region = '01' group by all order by all
    """)
    assert shares["age_from"].tolist() == [0, 20, 40]
    assert [len(each) for each in shares["shares"]] == [3, 2, 3]
    assert shares["shares"][1] == approx([0.75, 0.25])


def test_a_cohorts_fertility_is_its_diagonal(older):
    rates = older.frame("""
        select year, least(greatest(age, 15), 49) as age, sum(rate) as rate from fertility_rates
        where region = 'ROOT' and origin = 'all' and scenario in ('observed', 'long') group by all
    """)
    of_cohort = rates[(rates["year"] - rates["age"]).isin([2000, 2001])]
    cohort = older.frame("""
        from cohort_fertility
        where scenario = 'long' and region = 'ROOT' and birth_year in (1999, 2000)
    """).set_index(["birth_year", "birth_order"])
    whole, first, second = (cohort.loc[2000, order] for order in ("all", "1", "2"))
    assert whole["completed_fertility"] == approx(of_cohort["rate"].sum() / 2)
    assert whole["mean_age"] == approx(
        np.average(of_cohort["age"] + 0.5, weights=of_cohort["rate"])
    )
    assert whole["share_projected"] == approx(
        of_cohort.query("year >= 2020")["rate"].sum() / of_cohort["rate"].sum()
    )
    delay = whole["mean_age"] - cohort.loc[1999, "all"]["mean_age"]
    assert whole["period_equivalent"] == approx(whole["completed_fertility"] * (1 - delay))
    assert cohort.loc[2000]["completed_fertility"].sum() == approx(2 * whole["completed_fertility"])
    assert first["childlessness"] == approx(1 - first["completed_fertility"])
    assert second["parity_progression"] == approx(
        second["completed_fertility"] / first["completed_fertility"]
    )


def test_years_before_the_first_are_a_trend_run_backwards(older):
    first_ten = observed_fertility(older)[:10, 22][::-1]
    expected = np.polyval(np.polyfit(np.log(np.arange(1, 11)), first_ten, 1), np.log([25, 11]))
    where = "region = 'ROOT' and birth_order = 0 and age = 32 and is_estimated"
    assert series(older, "past_fertility_by_order", "rate", where)[[0, -1]] == approx(expected)
