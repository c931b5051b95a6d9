"""The texts' methods of mortality, written again with numpy."""

import numpy as np
import pytest
from formulas import life_table, log_trend, near, one_more_event, rates_from
from given import (
    AGES,
    FINEST,
    PARENTS,
    SEXES,
    Past,
    assert_cube,
    assert_rows,
    cube_rows,
    grid,
    scenario,
    stacked,
    stated,
    table,
    world,
)

PAST = Past(years=8)
BY_AGE = {"sex": SEXES, "age": AGES}
# Over ages, the window shrinks on both sides so that infants and the open group stay out.
REACH = np.array([0, 0, 1] + [2] * 95 + [1, 0, 0])


def death_rates(code, years=slice(None), is_pooled=False):
    """By year, sex and age. A region's thin cells lean on the root's."""

    def counts(code):
        axes = (0, 2) if is_pooled else 2
        return [x[code][years].sum(axis=axes) for x in (PAST.deaths_at_age, PAST.exposure)]

    root = np.divide(*counts("N"))
    return root if code == "N" else one_more_event(*counts(code), root)


def logits(rates):
    return np.log(1 / life_table(rates)[1][..., 1:] - 1) / 2


def line(regional, reference, first_age, last_age):
    """α and β for each sex."""
    ages = slice(first_age - 1, last_age)
    pairs = zip(logits(reference)[:, ages], logits(regional)[:, ages], strict=True)
    return np.array([np.polyfit(x, y, 1)[::-1] for x, y in pairs]).T


def twice_over_years(values):
    return near(near(values.T, 2), 2).T


@pytest.mark.parametrize("lag", [0, 2])
def test_constant_brass_lines_end_with_the_fit_and_chain_down_the_tree(lag):
    settings = {"mortality_fit_lag": lag, "brass_window": 3, "brass_first_age": 30}
    given = """
        parameter   region sex  value
        brass_alpha B      all  0.1
        brass_alpha B      male 0.2
        brass_beta  B      all  1.1
    """
    models = PAST.world(
        scenario(mortality_method="lee_carter", **settings), stg_assumptions=stated(given)
    )
    pooled = {code: death_rates(code, slice(5 - lag, 8 - lag), is_pooled=True) for code in PARENTS}
    steps = {code: line(pooled[code], pooled[PARENTS[code]], 30, 90) for code in "GAC"}
    steps["B"] = np.array([[0.1, 0.2], [1.1, 1.1]])
    found = models["constant_brass_lines"]
    for code in FINEST:
        (alpha, beta), above = steps[code], steps["G"] if code != "C" else (0, 1)
        keys = {"region": code, "year": [2020, 2021], "sex": SEXES}
        assert_cube(found, "alpha", alpha + beta * above[0], **keys)
        assert_cube(found, "beta", beta * above[1], **keys)


@pytest.mark.parametrize("lag", [0, 2])
def test_trended_brass_lines_end_with_the_fit(lag):
    settings = {"mortality_fit_lag": lag, "regional_trend_window": 4}
    found = PAST.world(scenario(mortality_method="logistic", **settings))["trended_brass_lines"]
    regional, root = (death_rates(code, slice(4 - lag, 8 - lag)) for code in "AN")
    lines = log_trend(
        np.array([line(*x, 40, 95) for x in zip(regional, root, strict=True)]), 2 + lag
    )
    assert set(found["region"]) == set(FINEST)
    for index, name in enumerate(("alpha", "beta")):
        keys = {"region": "A", "year": range(2019 - lag, 2022), "sex": SEXES}
        assert_cube(found, name, lines[:, index], **keys)


def test_a_regions_survivors_lie_on_its_line():
    """B has no line, and C's slope is raised to a tenth."""
    root = death_rates("N")[-1, 0]
    keys = {"scenario": "s", "sex": "female"}
    nation = cube_rows("death_rate", root, **keys, region="N", year=[2021, 2022], age=AGES)
    lines = table("region alpha beta\nA 0.1 1.2\nC -0.3 0.01", **keys, year=2021)
    found = world(exponential_nation=nation, constant_brass_lines=lines)["mortality__exponential"]
    assert_cube(found, "death_rate", root, year=2022, region=["N"], age=AGES)
    expected = []
    for alpha, beta in ((0, 1), (0.1, 1.2), (0, 1), (-0.3, 0.1)):
        alive = np.append(1, 1 / (1 + np.exp(2 * (alpha + beta * logits(root)))))
        rates = rates_from(1 - alive[1:] / alive[:-1])
        expected.append(np.append(rates, root[100] * rates[99] / root[99]))
    assert_cube(found, "death_rate", expected, 1e-7, year=2021, region=["N", *FINEST], age=AGES)


@pytest.mark.parametrize("over_years", [0, 1])
def test_exponential_trends(over_years):
    settings = {"smooth_risks_over_years": over_years, "mortality_trend_window": 5}
    lived = np.array([0.9, 0.2, 0.25, 0.24, 0.3, 0.33, 0.9])
    models = PAST.world(
        scenario(mortality_method="exponential", mortality_fit_lag=1, **settings),
        input_years_lived=cube_rows(
            "years_lived", lived, year=range(2013, 2020), sex="male", age=3
        ),
    )
    rates = death_rates("N", slice(2, 7))
    dying = life_table(rates)[0]
    dying = twice_over_years(dying) if over_years else near(near(dying, REACH), REACH)
    slopes = np.polyfit(np.arange(5), np.log(dying).reshape(5, -1), 1)[0].reshape(2, 101)
    since_the_middle = (np.arange(2019, 2023) - 2016)[:, None, None]
    ahead = np.exp(np.log(dying).mean(axis=0) + near(near(slopes, REACH), REACH) * since_the_middle)
    expected = rates_from(ahead)
    expected[..., 100] = np.exp(np.log(rates[..., 100]).mean(axis=0))
    expected[:, 1, 3] = ahead[:, 1, 3] / (1 - (1 - log_trend(lived[1:6], 4)[1:]) * ahead[:, 1, 3])
    assert_cube(
        models["exponential_nation"], "death_rate", expected, year=range(2019, 2023), **BY_AGE
    )


@pytest.mark.parametrize(("years", "risk"), [(4, 0.1 * 2**1.5), (5, 0.95)])
def test_an_exponential_trend_needs_five_years_and_stops_short_of_certain_death(years, risk):
    doubling = -np.log(1 - 0.8 / 2.0 ** np.arange(years)[::-1])[:, None]
    axes = {"year": range(2020 - years, 2020), "age": AGES}
    history = cube_rows("death_rate", doubling, **axes, scenario="s", region="N", sex="male")
    history = history.assign(method="exponential", base_year=2020, last_year=2020)
    found = world(mortality_history=history.assign(is_smoothed_over_years=False))
    assert_cube(found["exponential_nation"], "death_rate", -np.log(1 - risk), age=50, year=[2020])


@pytest.mark.parametrize("from_observed", [0, 1])
def test_lee_carter_drifts_through_skipped_years(from_observed):
    past = Past(years=8, people=1e7)
    for code in FINEST:
        falling = 0.01 * 0.98 ** np.arange(8)[:, None, None, None]
        past.set("deaths_at_age", code, past.exposure[code] * falling)
    settings = {"skipped_years": [2015, 2016], "lee_carter_observed_jump_off": from_observed}
    models = past.world(scenario(mortality_method="lee_carter", **settings))
    expected = 0.01 * 0.98 ** np.arange(8, 11)[:, None, None]
    found = models["lee_carter_nation"]
    assert_cube(found, "death_rate", expected, 1e-5, year=range(2020, 2023), **BY_AGE)
    history = models["mortality_history"]
    assert set(history["starts_from_observed"]) == {from_observed == 1}
    assert set(history["year"]) == {2012, 2013, 2014, 2017, 2018, 2019}


def with_a_curve(*scenarios, **tables):
    """The fit ends in 2018, when women lived 84 years and men 78. In 2019 they lived 85 and 79."""
    history = cube_rows("life_expectancy", [[83, 77], [84, 78]], year=[2017, 2018], sex=SEXES)
    history = stacked(history.assign(age=0), history.assign(age=1, life_expectancy=9))
    lived = """
        region year life_expectancy_female life_expectancy_male
        N      2018 84                     78
        N      2019 85                     79
        A      2019 60                     60
    """
    usual = {
        "logistic_history": history.assign(scenario="s", region="N"),
        "observed_vital_measures": table(lived),
    }
    return world(*scenarios, **usual | tables)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("immigration 2030 all 9", "female 2068 84+10\nmale 2068 78+10"),
        ("horizon_life_expectancy 2050 all 84", "female 2050 87\nmale 2050 81"),
        (
            """horizon_life_expectancy 2060 all 84
            horizon_life_expectancy 2040 male 80
            horizon_life_expectancy 2050 male 82""",
            "female 2060 87\nmale 2050 82",
        ),
    ],
)
def test_the_horizon_is_stated_or_fifty_years_after_the_fit(given, expected):
    models = with_a_curve(
        scenario(life_expectancy_gain=0.2, female_gap_years=7, male_gap_years=9),
        stg_assumptions=stated(f"parameter year sex value\n{given}"),
    )
    rows = table(f"sex horizon_year horizon_value\n{expected}", last_year=2022, gap_years=[7, 9])
    assert_rows(models["logistic_horizons"], rows.assign(last_value=[84, 78]))


def test_a_stated_life_expectancy_is_not_shifted_by_the_lag():
    changes = """
        parameter       sex  origin  difference final_difference detail
        life_expectancy all  all     9          9                0
        life_expectancy male all     1          3                1
        life_expectancy male foreign 5          5                2
        total_fertility male all     7          7                3
    """
    curves = cube_rows("life_expectancy", [85, 80], scenario="s", year=[2020, 2021], sex=SEXES)
    models = with_a_curve(
        scenario(mortality_method="logistic", mortality_fit_lag=1),
        stated_changes=table(changes, scenario="s", year=2021),
        logistic_curves=curves.assign(is_straight=True),
    )
    expected = """
        year sex    life_expectancy stated_aim share_of_gain is_fallback
        2020 female 85              -          1/5           true
        2020 male   80              -          2/5           true
        2021 female 94              94         -             false
        2021 male   80              82         -             false
    """
    assert_rows(models["logistic_paths"], table(expected))
    assert_rows(models["logistic_aims"], table("sex aim\nfemale 94\nmale 82"))


def test_heligman_and_pollard_start_from_the_last_year_of_the_fit():
    settings = {"mortality_fit_lag": 2, "female_hump_cut": 0.3, "male_hump_cut": 0.7}
    models = PAST.world(
        scenario(mortality_method="heligman_pollard", **settings),
        logistic_aims=grid(scenario="s", sex=SEXES, aim=90),
        input_limit_life_table=grid(sex=SEXES, age=0, death_probability=0.001),
    )
    found = models["heligman_pollard_inputs"]
    assert_cube(found, "death_probability", life_table(death_rates("N")[5])[0], **BY_AGE)
    assert_cube(found, "hump_cut", [[0.3], [0.7]], **BY_AGE)
    assert_cube(found, "lowest_probability", 0.001 * (AGES == 0), **BY_AGE)


@pytest.mark.parametrize(
    ("aim", "rate"), [(70, 0.3), (80, 0.3), (82, 0.26), (91, 0.02), (99, 0.02)]
)
def test_the_logistics_end_tables(aim, rate):
    """Only women have model tables. Men's rates halve up to 65, and fall by a tenth at 100."""
    axes = {"sex": "female", "level": [80, 85, 90], "age": AGES}
    models = PAST.world(
        scenario(mortality_method="logistic", life_expectancy_window=6),
        logistic_aims=grid(scenario="s", sex=SEXES, aim=aim),
        model_death_rates=cube_rows("death_rate", [[0.3], [0.2], [0.02]], **axes),
    )
    rates, found = death_rates("N")[-6:], models["logistic_end_tables"]
    first = rates_from(twice_over_years(life_table(rates)[0])[-1])
    first[:, 100] = rates[-1, :, 100]
    assert_cube(found, "first_rate", first, **BY_AGE)
    final = [np.full(101, rate), first[1] * np.interp(AGES, [65, 100], [0.5, 0.9])]
    assert_cube(found, "final_rate", final, **BY_AGE)
    assert_cube(found, "is_fallback", [[0], [1]], **BY_AGE)


def test_model_tables_are_closed_at_100():
    axes = {
        "family": ["west", "east"],
        "sex": SEXES,
        "life_expectancy": 80,
        "age": [99, 100, 101, 102],
    }
    rates = np.outer([1, 2, 3, 4], [0.1, 0.2, 0.3, 0.4]).reshape(2, 2, 4)
    found = world(input_model_life_tables=cube_rows("death_rate", rates, **axes))
    expected = []
    for young, a, b, c in (rates[0, 0], rates[1, 1]):
        years = (1 - np.exp(-a)) / a + np.exp(-a) * (1 - np.exp(-b)) / b + np.exp(-a - b) / c
        expected.append([young, 1 / years])
    assert_cube(found["model_death_rates"], "death_rate", expected, sex=SEXES, age=[99, 100])


def test_the_split_of_deaths_leaves_out_the_lag_and_skipped_years():
    after = {2014: 90, 2015: 40, 2016: 90, 2017: 44, 2018: 50, 2019: 90}
    rows = [
        {"year": year, "age_from": age, "age_to": age, "birth_year": year - 80, "value": value}
        for year, share in after.items()
        for age, value in ((80, share), (79, 100 - share), (78, 7))
    ]
    given = stacked(*(grid(**row) for row in rows)).assign(topic="deaths", kind="count", sex="male")
    settings = {"mortality_fit_lag": 1, "death_split_window": 4, "skipped_years": [2016, 2018]}
    found = world(scenario(**settings), stg_observations=given)["death_split_factors"]
    line = np.polyval(np.polyfit(np.log([1, 3, 4]), [0.4, 0.44, 0.5], 1), np.log(range(4, 9)))
    keys = {"sex": ["male"], "age": [80], "year": range(2018, 2023)}
    assert_cube(found, "after_birthday", np.minimum(line, line[0] + 0.05), **keys)


def test_cohort_death_rates_are_those_of_the_stationary_population():
    """INE's formulas: (l₀ − L₀) / ((l₀ + L₀) / 2), and L₉₉ / ((L₉₉ + 2·L₁₀₀) / 2) at the end."""
    keys = {"scenario": "s", "year": 2020, "sex": "male"}
    rates = death_rates("N")[-1, 1]
    methods = {f"mortality__{name}": [] for name in ("logistic", "heligman_pollard", "coherent")}
    methods |= {f"mortality__{name}": [] for name in ("exponential", "lee_carter", "supplied")}
    found = world(
        **methods,
        mortality__constant=cube_rows("death_rate", rates, **keys, region="N", age=AGES),
        death_split_factors=grid(**keys, age=80, after_birthday=0.3),
    )["assumed_mortality"]
    _, alive, lived, _ = life_table(rates)
    start = np.concatenate([[1], lived[:99], [lived[99] + lived[100]]])
    assert_cube(found, "rate", 2 * (start - lived) / (start + lived), age=AGES)
    after = np.append((alive - lived)[:100], alive[100]) / (start - lived)
    assert_cube(found, "after_birthday", np.where(AGES == 80, 0.3, after), 1e-7, age=AGES)
