"""Which of several candidates a model takes, and what it takes when there is none or only one."""

import numpy as np
import pytest
from given import (
    AGES,
    FINEST,
    SEXES,
    Past,
    assert_cube,
    assert_rows,
    chosen,
    cube_rows,
    grid,
    scenario,
    stacked,
    stated,
    table,
    world,
)


def test_a_count_of_a_part_is_over_the_nearest_years_residents_and_the_earlier_of_two():
    parts = grid(measure="pupils", file="a", line=1, kind="count", year=[2010, 2017, 2019], value=1)
    cells = cube_rows(
        "population", [1, 4, 10], year=[2015, 2019, 2020], region="A", sex="male", age=9
    )
    found = world(
        origin=None,
        input_parts=parts.assign(age_from=0, age_to=100),
        observed_cells=cells.assign(is_national=False, origin="all"),
    )["part_rates"]
    assert_cube(found, "rate", [1, 1, 0.25], region="A", year=[2010, 2017, 2019])


def test_a_mean_age_stated_of_an_origin_outranks_everyones():
    changes = table("origin difference detail\nall 3 0\nnative 0 1", parameter="mean_age_at_birth")
    past = Past(years=1)
    models = past.world(
        scenario(fertility_method="beta"), stated_changes=changes.assign(scenario="s", year=2020)
    )
    last = past.births_at_age["N"][0, :, 1].sum(axis=0) / past.exposure["N"][0, 0, 1]
    assert_cube(
        models["beta_nation"], "rate", last[10:60], year=2020, origin="native", age=AGES[10:60]
    )


@pytest.mark.parametrize(
    ("people", "sizes"), [(225, [25, 25, 50]), (250, [0, 50, 50]), (260, None), (200, [50, 0, 50])]
)
def test_no_household_grows_or_shrinks_by_more_than_one_person(people, sizes):
    keys = {"scenario": "s", "region": "A", "year": 2020}
    shares = cube_rows(
        "households", [50, 50, 0], **keys, is_national=False, household_size=[1, 2, 3]
    )
    found = world(
        propensity_households=shares,
        household_cells=grid(**keys, is_national=False, households=100, at_held_rates=100),
        household_population=grid(**keys, household_population=people),
    )["sized_households"]
    assert found.empty if sizes is None else found["households"].sum() == pytest.approx(100)
    if sizes:
        assert_cube(found, "households", sizes, household_size=[1, 2, 3])


def test_with_no_foreigners_nobody_is_naturalised():
    models = world(
        stg_assumptions=stated("parameter value\nfirst_year_naturalisations 50", year=None),
        base_population=grid(region="N", origin="foreign", population=0),
    )
    assert set(models["assumption_values"]["value"]) == {0}


def test_regions_with_one_person_year_in_all_at_each_age_are_like_their_root():
    past = Past(years=1)
    for code, share in zip(FINEST, (0.125, 0.125, 0.25), strict=True):
        past.set("exposure", code, share)
        past.set("deaths_at_age", code, share * (0.001 + AGES / 1000))
    models = past.world(scenario(mortality_method="lee_carter"))
    for column, expected in (("alpha", 0), ("beta", 1)):
        rows = models["constant_brass_lines"].round(9)
        assert_cube(rows, column, expected, region="A", year=2020, sex=SEXES)


def test_a_single_person_is_enough_to_divide_by():
    keys = {"scenario": "s", "region": "A"}
    cells = table("year households\n2020 0.25\n2021 1", **keys, origin="all", age_from=20)
    cells = cells.assign(population=1, is_national=False, is_finest=True, headship_rate=0.5)
    models = world(
        household_cells=cells,
        age_structure=grid(**keys, year=[2020, 2021], population=1),
        collective_totals=[],
        derived_cells=cells[
            [*keys, "year", "origin", "age_from", "population", "is_national", "is_finest"]
        ].assign(measure="pupils", sex="male", persons=[0.25, 1], rate=0.5),
        part_rates=[],
    )
    latest = {"region": "A", "year": [2021]}
    assert_cube(models["household_change"], "headship", 0.75, **latest)
    assert_cube(chosen(models["derived_counts"], year=2021), "from_rates", 0.75, **latest)
    for model, column in (
        ("housing_demand", "mean_household_size"),
        ("headship_rates", "households_per_resident"),
    ):
        assert_cube(chosen(models[model], year=2021), column, 1, **latest)


def test_an_empty_cell_that_fills_adds_households_at_its_own_rate():
    keys = {"scenario": "s", "region": "A"}
    cells = table(
        "year population households\n2020 0 0\n2021 16 8", **keys, origin="all", age_from=20
    )
    found = world(
        household_cells=cells.assign(is_national=False, is_finest=True, headship_rate=0.5),
        age_structure=cells[[*keys, "year", "population"]],
    )["household_change"]
    thirds = dict.fromkeys(["population_size", "age_structure", "origin_mix"], 8 / 3)
    assert_rows(chosen(found, region="A"), grid(**thirds, headship=0))


@pytest.mark.parametrize(("given", "found", "notes"), [(1, 2, 1), (0, 2, 0), (1e7, 1e7 + 1, 0)])
def test_a_count_disagrees_from_a_millionth_of_itself(given, found, notes):
    counts = grid(topic="births", file="a.csv", year=2019, given=given, found=found)
    others = {
        name: []
        for name in ("vital_measures", "assumption_results", "method_notes", "household_notes")
    }
    assert len(world(given_counts=counts, **others)["notes"]) == notes


def test_a_cohort_with_one_child_each_or_none():
    def periods(region, rate):
        keys = {"year": range(1984, 2020), "age": range(15, 50), "birth_order": range(5)}
        return grid(region=region, **keys, rate=rate, is_estimated=False)

    one = periods("A", 0.0)
    one.loc[(one["age"] == 30) & (one["birth_order"] < 4), "rate"] = 1
    models = world(
        past_fertility_by_order=stacked(one, periods("B", 0)), future_fertility_by_order=[]
    )
    found = chosen(models["cohort_fertility"], scenario="observed", birth_order=["2", "4+"])
    expected = """
        region birth_order mean_age parity_progression share_projected share_estimated
        A      '2'         30.5     1                  0               0
        A      '4+'        -        0                  -               -
        B      '2'         -        -                  -               -
        B      '4+'        -        -                  -               -
    """
    assert_rows(found, table(expected, birth_year=1969))


def test_a_cohort_without_deaths_splits_them_in_halves():
    rates = cube_rows(
        "death_rate", 0.01 * (AGES > 50), scenario="s", region="N", year=2020, sex="male", age=AGES
    )
    others = ("logistic", "heligman_pollard", "coherent", "exponential", "lee_carter", "supplied")
    found = world(
        mortality__constant=rates,
        death_split_factors=[],
        **{f"mortality__{name}": [] for name in others},
    )
    assert_rows(chosen(found["assumed_mortality"], age=30), grid(rate=0, after_birthday=0.5))


def test_orders_without_births_have_none_and_a_sole_order_has_them_all():
    keys = {"region": "N", "year": 2019, "age": [20, 30]}
    rates = cube_rows("rate", [0, 1], scenario="observed", origin="all", **keys)
    orders = grid(area="", year=2019, age=[20, 30], birth_order=1, share=1, is_known=True)
    found = world(age_specific_fertility=rates, birth_order_shares=orders)[
        "past_fertility_by_order"
    ]
    assert_cube(found, "rate", [0, 1], birth_order=1, **keys)


def test_an_emptied_region_has_no_line_and_one_counted_once_no_growth():
    counted = table("region year population\nA 2015 5\nA 2020 0\nB 2020 1\nC 2019 0.5\nC 2020 1")
    found = world(
        scenario(years=1),
        observed_counts=counted.assign(scenario="observed", sex="male", age=0),
        **{name: [] for name in ("projected_counts", "calibrated_intervals", "hamilton_perry")},
    )["backtest_forecasts"]
    assert_cube(found, "total", np.array([0, 1, 1.5]), scenario="naive_linear", region=FINEST)
