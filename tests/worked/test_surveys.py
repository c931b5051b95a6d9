"""From a survey's rows to rates of headship and shares of each size, worked apart from the SQL."""

import numpy as np
import pytest
from formulas import near, shares
from given import (
    ORIGINS,
    assert_cube,
    assert_rows,
    chosen,
    cube_rows,
    grid,
    scenario,
    stacked,
    table,
    world,
)


def test_a_survey_of_a_wider_place_stands_for_the_root():
    rows = table("region persons\nN 1\nG 2\nA 3\nC 4\n- 5\nB 6", year=2019, age_from=0, age_to=100)
    models = world(
        stg_build=[{"region": "G", "base_year": 2020}],
        input_headship=rows.assign(is_unweighted=rows["region"] == "B"),
    )
    expected = "region persons is_wider\nG 1 true\nG 2 false\nA 3 false\nG 5 true\nB 6 true"
    assert_rows(models["stg_headship"], table(expected))


@pytest.mark.parametrize(
    ("counted", "surveyed", "is_standard"), [(2020, 2021, 1), (2020, 2020, 0), (2021, 2021, 0)]
)
def test_counts_take_a_standard_shape_only_without_an_earlier_survey(
    counted, surveyed, is_standard
):
    survey = grid(year=surveyed, region="A", age_from=0, age_to=100, persons=7)
    models = world(
        input_households=grid(year=[counted, 2025], region="A", household_size=3, households=10),
        input_headship=survey,
        input_household_sizes=survey,
        standard_headship=grid(age_from=20, age_to=100, rate=0.4),
    )
    standard = grid(year=counted, region="N", persons=1, heads=0.4)[:is_standard]
    assert_rows(chosen(models["stg_headship"], age_from=20), standard)
    sizes = grid(year=[counted, 2025], age_from=0, age_to=100, persons=30)[: 2 * (surveyed > 2020)]
    assert_rows(chosen(models["stg_household_sizes"], household_size=3), sizes)


def test_age_groups_fit_every_survey_seen_and_widen_as_asked():
    fives = grid(year=2019, age_from=range(15, 70, 5)).eval("age_to = age_from + 4")

    survey = stacked(fives, table("year age_from age_to\n2019 70 100\n2020 20 25\n2021 0 100"))
    wide = scenario("wide", headship_decades_from=35, headship_open_age=55)
    found = world(scenario(), wide, stg_headship=survey)["headship_groups"]
    for name, firsts in (("s", [15, 20, *range(30, 75, 5)]), ("wide", [15, 20, 30, 35, 45, 55])):
        assert_cube(
            found, "age_to", np.array([*firsts[1:], 101]) - 1, scenario=name, age_from=firsts
        )


def test_a_surveys_cells_have_their_residents_in_households():
    survey = """
        year region origin  age_from age_to persons heads sample_size
        2020 G      native  20       49     100     30    10
        2020 G      native  50       100    200     90    20
        2020 C      native  20       49     50      10    -
        2020 C      foreign 20       49     0       0     5
        2021 C      native  20       49     9       9     9
    """
    residents = grid(
        year=2020, region=["G", "C"], origin=ORIGINS, age=[19, 20, 49, 50], population=40
    )
    outside = """
        region age known_from collective
        G      20  2020       5
        G      50  2021       5
        C      50  2020       99
    """
    found = world(
        input_headship=table(survey),
        observed_counts=residents,
        past_collective=table(outside, year=2020, origin="native"),
    )["headship_cells"]
    expected = """
        area age_from persons heads respondents population
        G    20       100     30    10          75
        G    50       200     90    20          40
        C    20       50      10    1e9         80
        C    50       0       0     0           0
        ''   20       150     40    1e9+10      155
        ''   50       200     90    20          40
    """
    assert_rows(chosen(found, origin="native"), table(expected, year=2020))
    assert_cube(found, "respondents", 0, origin="foreign", area=["G", "C", ""], age_from=[20, 50])


def shrunk(estimates, weights, axes):
    """Empirical Bayes: each keeps τ² / (τ² + its sampling variance)."""
    spread = (weights * estimates**2 - 1).sum(axes, keepdims=True) / weights.sum(
        axes, keepdims=True
    )
    return estimates * spread.clip(0) / (spread.clip(0) + 1 / weights)


def steadied(observed, prior, respondents):
    """By origin, area, year and age."""
    weights = respondents / 1.5 / np.maximum(prior * (1 - prior), 0.01)
    years = np.array([[2016], [2017], [2020]])
    since = years - (weights * years).sum(axis=2, keepdims=True) / weights.sum(
        axis=2, keepdims=True
    )
    line = prior
    for term in (1, since):
        certainty = (weights * term**2).sum(axis=2, keepdims=True)
        estimate = (weights * term * (observed - prior)).sum(axis=2, keepdims=True) / certainty
        around = near(certainty, 1, np.sum)
        of_ages = shrunk(near(certainty * estimate, 1, np.sum) / around, around, (1, 3))
        line = line + term * (of_ages + shrunk(estimate - of_ages, certainty, (1, 3)))
    return (line + shrunk(observed - line, weights, (1, 2, 3))).clip(0, 1)


@pytest.mark.parametrize("pools_foreigners", [0, 1])
def test_a_samples_rates_lean_on_wider_ones_and_are_scaled_to_its_heads(pools_foreigners):
    random, shape = np.random.default_rng(3), (2, 3, 3, 4)
    axes = {
        "origin": ORIGINS,
        "area": [*"ABC"],
        "year": [2016, 2017, 2020],
        "age_from": [15, 30, 45, 60],
    }
    persons, respondents = random.uniform(800, 1200, shape), random.uniform(300, 900, shape)
    rates = np.array([0.005, 0.3, 0.5, 0.6]) * random.uniform(0.6, 1.4, (2, 3, 1, 4))
    rates = rates * random.uniform(0.85, 1.15, shape) * np.array([[0.9], [1], [1.1]])
    residents = persons * random.uniform(0.8, 1.4, (1, 3, 1, 4))
    cells = {"persons": persons, "heads": persons * rates, "respondents": respondents}
    rows = grid(**axes).assign(
        **{k: v.ravel() for k, v in (cells | {"population": residents}).items()}
    )
    together = rows.groupby(["origin", "year", "age_from"], as_index=False).sum().assign(area="")
    models = world(
        scenario(survey_design_effect=1.5, pool_foreign_headship=pools_foreigners),
        headship_cells=stacked(rows, together).assign(scenario="s"),
    )
    everyone, heads, sample = (cube.sum(axis=1, keepdims=True) for cube in cells.values())
    wider = steadied(heads / everyone, heads.sum((0, 1, 2)) / everyone.sum((0, 1, 2)), sample)
    expected = steadied(rates, wider, respondents)
    expected[:pools_foreigners] = wider[:pools_foreigners]
    found = models["surveyed_headship"]
    assert_cube(found, "rate", wider[:, 0], **axes | {"area": ""})
    assert_cube(found[found["area"] != ""], "rate", expected, **axes)

    covered = persons.sum(axis=(0, 1)) / residents.sum(axis=(0, 1))
    counted, foreseen = (
        (x * y).sum(axis=(0, 3)) for x, y in ((persons, rates), (expected, covered * residents))
    )
    weights = respondents.sum(axis=(0, 3)) / 1.5 * counted / (persons.sum(axis=(0, 3)) - counted)
    standing = 1 + shrunk(shares(counted, 0) / shares(foreseen, 0) - 1, weights, (0, 1))
    level = standing * counted.sum(axis=0) / (standing * foreseen).sum(axis=0)
    assert_cube(found[found["area"] != ""], "coverage", level[..., None] * covered, **axes)
    assert found["is_sampled"].all()


def test_a_census_keeps_its_rates_and_its_persons():
    cells = """
        area age_from persons heads population
        A    20       90      30    100
        A    50       100     60    80
        B    20       50      10    -
        ''   20       140     40    100
        ''   50       100     60    80
    """
    rows = table(cells, scenario="s", year=2020, origin="all", respondents=1e9)
    expected = table(
        "rate coverage is_rescaled\n1/3 0.9 true\n0.6 1.25 true\n0.2 1.4 false", is_sampled=False
    )
    assert_rows(chosen(world(headship_cells=rows)["surveyed_headship"], area=[*"AB"]), expected)


SIZES = """
    year region age_from age_to household_size persons sample_size
    2009 G      0        49     1              99      99
    2010 G      0        49     1              20      100
    2010 G      0        49     2              80      100
    2020 G      0        49     1              60      100
    2020 G      0        49     2              40      100
    2020 G      50       100    2              100     100
    2020 C      0        49     1              100     25
    2021 G      0        49     1              99      99
"""


def test_each_sizes_share_closes_in_on_all_or_nothing():
    """C's 25 respondents give its own share a quarter of the weight, against 0.8 in all areas."""
    settings = {"household_size_window": 10, "survey_minimum_sample": 100}
    found = world(scenario(**settings), input_household_sizes=table(SIZES))["size_propensities"]
    expected = """
        area age_from household_size last_share bound pace
        G    0        1              0.6        1     0.5**0.1
        G    0        2              0.4        0     0.5**0.1
        G    50       1              0          0     0
        G    50       2              1          1     0
        C    0        1              0.85       0     1
        C    0        2              0.15       0     1
        C    50       1              0          0     1
        C    50       2              1          0     1
    """
    assert_rows(chosen(found, sex="male", area=["G", "C"]), table(expected, survey_year=2020))


@pytest.mark.parametrize(("method", "years"), [("propensity", [1, 2]), ("constant", [1, 1])])
@pytest.mark.parametrize("is_sampled", [False, True])
def test_everyone_is_placed_in_a_household_of_some_size(method, years, is_sampled):
    trends = """
        area household_size last_share bound pace
        G    1              0.2        1     0.5
        G    2              0.8        0     0.25
        ''   1              0.5        1     0.9
        ''   2              0.5        0     0.9
    """
    keys = {"scenario": "s", "sex": "male"}
    people = table("is_national region\nfalse A\nfalse C\ntrue N", **keys, age=30)
    models = world(
        scenario(headship_method=method),
        size_propensities=table(
            trends, **keys, age_from=0, age_to=100, survey_year=2019, is_sampled=is_sampled
        ),
        household_residents=people.merge(grid(year=[2020, 2021], in_households=100), how="cross"),
        observed_cells=people.assign(year=2020, population=[300, 100, 400]),
    )
    years = np.array(years)
    common = np.column_stack([1 - 0.5 * 0.9**years, 0.5 * 0.9**years])
    of_area = np.column_stack([1 - 0.8 * 0.5**years, 0.8 * 0.25**years])
    of_area = shares(common * [0.2, 0.8] if is_sampled else of_area)
    expected = 100 * np.array([of_area, common, 0.75 * of_area + 0.25 * common]) / [1, 2]
    keys = {"region": [*"ACN"], "year": [2020, 2021], "household_size": [1, 2]}
    assert_cube(models["propensity_households"], "households", expected, **keys)


def latest(method, **keys):
    axes = {"scenario": "s", "headship_method": method, "origin": "all", "survey_year": 2020}
    return grid(**axes | keys, years_ahead=range(5))


def test_rising_rates_resume_their_growth_or_return_to_their_highest():
    past = [
        [0.9, 0.1, 0.05, 0.4],
        [0.9, 0.2, 0.4, 0.1],
        [0.9, 0.2, 0.2, 0.2],
        [0.9, 0, 0.8, 0.1],
        [0, 0.3, 0.3, 0],
    ]
    past = np.array([*past, [0, 0.2, 0.8, 0.2]])
    axes = {"scenario": "s", "area": "A", "origin": "all", "age_from": range(6)}
    settings = {"headship_window": 2, "headship_ramp_years": 2, "headship_recovery_years": 3}
    future = latest("rising", area="A", age_from=range(6))
    models = world(
        scenario(**settings),
        surveyed_headship=cube_rows("rate", past, **axes, year=range(2017, 2021)),
        last_headship=future.assign(last_rate=past[future["age_from"], -1]),
    )
    steps = np.array([0, 1, 2, 3, 3]) / 3
    expected = [
        [0.4, 0.6, 1, 1, 1],
        0.1 * 4**steps,
        [0.2] * 5,
        0.1 * 8**steps,
        [0] * 5,
        0.2 * 4**steps,
    ]
    assert_cube(
        models["headship__rising"], "rate", expected, age_from=range(6), years_ahead=range(5)
    )


def test_cohorts_carry_their_education_as_they_age():
    """Those of 30 and 31 are half tertiary, and older ones a tenth. Tertiary's 20 weigh a fifth."""
    survey = """
        age_from row_age_from row_age_to education persons heads respondents
        30       30           31         primary   100     30    200
        30       30           31         tertiary  100     50    200
        32       32           32         primary   90      36    100
        32       32           32         tertiary  10      9     10
        32       33           34         primary   180     72    100
        32       33           34         tertiary  20      18    10
    """
    future = latest("education", area=["", "A"], age_from=[30, 32])
    future = future.assign(age_to=future["age_from"].map({30: 31, 32: 34}))
    models = world(
        scenario(education_completed_age=31, survey_minimum_sample=100),
        last_headship=future.assign(last_rate=np.where(future["area"] == "A", 0.96, 0.45)),
        headship_rows=table(survey, scenario="s", year=2020, origin="all"),
        base_population=grid(region="N", age=range(30, 35)).assign(population=[1, 1, 5, 3, 2]),
    )
    tertiary = 0.1 + 0.4 * np.array([0, 0.5, 0.8, 1, 1])
    rates = 0.4 + tertiary * (0.45 + 0.2 * (0.9 - 0.45) - 0.4)
    expected = [[np.full(5, x), np.minimum(x * rates / rates[0], 1)] for x in (0.45, 0.96)]
    keys = {"area": ["", "A"], "age_from": [30, 32], "years_ahead": range(5)}
    assert_cube(models["headship__education"], "rate", expected, **keys)
    assert models["notes__education"].empty


def test_the_latest_survey_is_repeated_over_the_years():
    surveyed = grid(scenario="s", area="A", year=[2015, 2018]).assign(rate=[0.1, 0.2])
    models = world(
        scenario(), scenario("p", headship_method="propensity"), surveyed_headship=surveyed
    )
    assert_rows(models["headship__constant"], grid(scenario="s", years_ahead=range(4), rate=0.2))
    assert models["headship__propensity"].empty
