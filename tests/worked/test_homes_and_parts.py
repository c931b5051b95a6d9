"""Households, dwellings and the parts of the population, worked out by hand."""

import numpy as np
import pytest
from given import (
    SEXES,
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


def test_a_total_outranks_sizes_and_a_region_takes_the_nearest_count_of_sizes():
    counts = """
        file year region household_size households
        a    2019 G      -              90
        b    2019 G      1              20
        b    2019 G      2              60
        c    2019 G      1              7
        b    2019 A      1              10
        b    2019 A      2              10
        b    -    N      1              5
    """
    models = world(input_households=table(counts))
    expected = "year region households\n2019 G 90\n2019 A 20\n2020 N 5"
    assert_rows(models["counted_households"], table(expected))
    expected = "region holder share\nA A 0.5\nB G 0.25\nC N 0.3\nN N 0.3"
    assert_rows(chosen(models["counted_size_shares"], year=2019, household_size=1), table(expected))


def test_a_count_is_shared_by_its_regions_earlier_standing_less_the_counts_inside_it():
    expected = grid(scenario="s", year=[2010, 2015, 2020], region=[*"ABCN"], rate=0.25, coverage=2)
    expected = expected.assign(is_national=expected["region"] == "N", in_households=200)
    counts = """
        year region households
        2010 A      120
        2010 B      80
        2015 G      300
        2020 N      600
        2020 G      500
    """
    found = world(past_headship=expected, counted_households=table(counts))["household_levels"]
    levels = """
        year region level
        2010 A      1.2
        2010 B      0.8
        2015 A      1.8
        2015 B      1.2
        2020 A      3
        2020 B      2
        2020 C      1
    """
    assert_rows(found, table(levels))


def test_a_counted_year_takes_the_latest_survey_before_it_or_else_the_first():
    surveys = table("year rate\n2015 0.3\n2018 0.4", area="G", origin="all", age_from=20, age_to=49)
    years = [2012, 2015, 2018, 2020, 2021]
    cells = grid(year=years, is_national=False, region="A", origin="native", age=[19, 20, 49, 50])
    outside = table("year known_from collective\n2018 2020 5\n2020 2021 5\n2012 2012 99", age=20)
    models = world(
        surveyed_headship=stacked(*(surveys.assign(scenario=name) for name in ("s", "observed"))),
        stg_defaults=[scenario("observed")],
        counted_households=grid(year=[2012, 2018, 2020, 2021]),
        observed_cells=cells.assign(population=10),
        past_collective=outside.assign(region="A", origin="native"),
    )
    expected = """
        scenario year rate in_households
        s        2012 0.3  0
        s        2018 0.4  15
        s        2020 0.4  20
        observed 2012 0.3  0
        observed 2015 0.3  20
        observed 2018 0.4  15
        observed 2020 0.4  15
        observed 2021 0.4  20
    """
    assert_rows(models["past_headship"], table(expected, population=20))


def test_the_narrowest_stated_rate_holds_and_factors_multiply():
    given = """
        scenario region origin age_from age_to component measure value start_weight
        s        N      all    0        100    headship  rate    0.1   0.9
        s        G      all    0        100    headship  rate    0.2   0.8
        s        G      all    20       30     headship  rate    0.3   0.7
        s        G      native 0        100    headship  rate    0.4   0.6
        s        N      all    30       100    headship  factor  2     0
        s        A      all    0        100    headship  factor  3     0
        s        A      all    0        100    derived   factor  9     0
        other    A      all    0        100    headship  factor  9     0
    """
    found = world(
        assumption_values=table(given, year=2021),
        headship_groups=grid(scenario="s", age_from=[20, 30, 40]),
    )["stated_headship"]
    keys = {"region": "A", "origin": ["all", "foreign", "native"], "age_from": [20, 30, 40]}
    rates = np.array([[0.3, 0.3, 0.2]] * 2 + [[0.4] * 3])
    assert_cube(found, "stated_rate", rates, **keys)
    assert_cube(found, "start_weight", 1 - rates, **keys)
    assert_cube(found, "factor", [3, 6, 6], **keys)


def test_regions_take_their_areas_rates_at_their_level_and_the_root_their_mean():
    """In the base year A has 100 people in households at a coverage of 1.8, and C 300 at 1."""
    cell = {"scenario": "s", "origin": "all", "age_from": 20}
    surveys = table("area rate coverage\nG 0.4 0.9\n'' 0.5 1", **cell, age_to=49, year=2019)
    residents = """
        region age year is_national population
        A      20  2020 false       120
        A      50  2020 false       999
        A      20  2019 false       999
        C      49  2020 false       300
        N      20  2020 true        999
    """
    outside = "region age year known_from collective\nA 20 2020 2020 20\nC 49 2020 2021 99"
    past = table("year rate\n2008 0.3\n2016 0.3\n2019 0.3", **cell, region="A", coverage=0.5)
    levels = (
        "scenario year level\ns 2010 9\ns 2018 2\nobserved 2010 3\nobserved 2017 4\nobserved 2019 5"
    )
    given = "year stated_rate start_weight factor\n2021 0.3 0.5 1.5\n2022 - - 3"
    dwellings = """
        region parameter        component value
        N      vacancy_rate     dwellings 0.5
        G      vacancy_rate     dwellings 0.1
        N      second_home_rate dwellings 0.15
        N      unemployment     labour    0.2
    """
    found = world(
        **{f"headship__{name}": [] for name in ("rising", "education")},
        surveyed_headship=surveys,
        base_population=grid(origin="all"),
        observed_cells=table(residents, origin="all"),
        past_collective=table(outside, origin="all"),
        past_headship=past.assign(scenario="observed"),
        household_levels=table(levels, region="A"),
        stated_headship=table(given, **cell, region="A"),
        assumption_values=table(dwellings, scenario="s", year=2021),
    )["assumed_headship"]
    expected = """
        region year headship_rate         coverage occupancy
        A      2008 0.3                   1.5      1
        A      2016 0.3                   1.5      1
        A      2019 0.3                   2.5      1
        A      2020 0.4                   1.8      1
        A      2021 (0.3+0.5*0.4)*1.5     1.8      0.75
        A      2022 1                     1.8      1
        N      2020 (180*0.4+300*0.5)/480 1.2      1
        N      2021 (180*0.4+300*0.5)/480 1.2      0.35
        N      2022 (180*0.4+300*0.5)/480 1.2      1
        N      2023 (180*0.4+300*0.5)/480 1.2      1
    """
    assert_rows(chosen(found, region=["A", "N"]), table(expected))
    assert_cube(found, "last_rate", 222 / 480, region="N", year=range(2020, 2024))


def with_residents(*scenarios, **tables):
    """A has 100 and then 200 people, of whom 10% and 5 more are outside households."""
    cells = """
        region is_national year population
        A      false       2020 100
        A      false       2021 200
        N      true        2020 100
        N      true        2021 100
        N      true        2022 150
    """
    keys = {"scenario": "s", "origin": "all"}
    rows = table(cells, **keys, sex="male", age=30)
    places = rows[["scenario", "region", "year", "origin"]]
    rates = {"age_from": 20, "headship_rate": 0.5, "method_rate": 0.4, "last_rate": 0.3}
    usual = {
        "projected_cells": rows,
        "assumed_collective": places.assign(
            sex="male", age=30, collective_share=0.1, collective_number=5
        ),
        "headship_groups": grid(scenario="s", age_from=20, age_to=49),
        "assumed_headship": places.assign(**rates, coverage=2, occupancy=0.8),
        "propensity_households": places.drop(columns="origin").assign(
            is_national=rows["is_national"], households=[34, 140, 1, 1, 1]
        ),
    }
    empty = {name: [] for name in ("past_headship", "household_levels", "past_collective")}
    return world(*scenarios, **usual | empty | tables)


def test_households_are_residents_times_rates_and_the_root_goes_on_from_its_regions():
    expected = """
        region year is_finest households    dwellings          at_held_rates
        A      2020 true      85            85/0.8             51
        A      2021 true      175           175/0.8            105
        N      2020 false     85            85/0.8             51
        N      2021 false     175           175/0.8            105
        N      2022 true      175*130/85    175*130/85/0.8     105*130/85
    """
    models = with_residents()
    assert_rows(models["household_cells"], table(expected))
    totals = "year collective\n2020 15\n2021 25\n2022 25*20/15"
    assert_rows(chosen(models["collective_totals"], region="N"), table(totals))


@pytest.mark.parametrize(("counted", "held"), [([], [34, 140]), ([{"scenario": "s"}], [68, 280])])
def test_propensities_set_the_number_of_households_or_with_a_count_only_its_change(counted, held):
    models = with_residents(scenario(headship_method="propensity"), household_levels=counted)
    keys = {"region": "A", "year": [2020, 2021]}
    assert_cube(models["household_cells"], "at_held_rates", held, **keys)
    assert_cube(models["household_cells"], "households", 1.25 * np.array(held), **keys)


def test_a_common_share_of_households_grows_or_shrinks_by_one_person():
    """2020 needs 10 more places, and 2021's rise in headship fewer. 2022 would need too many."""
    keys = {"scenario": "s", "region": "A"}
    years = {"year": [2020, 2021, 2022]}
    sizes = cube_rows(
        "households", [[10, 30, 10], [15, 30, 10], [10, 30, 10]], **years, household_size=[1, 2, 3]
    )
    totals = table(
        "year households at_held_rates\n2020 100 100\n2021 125 110\n2022 100 100", **keys
    )
    found = world(
        propensity_households=sizes.assign(**keys, is_national=False),
        household_cells=totals.assign(is_national=False),
        household_population=grid(**keys, **years).assign(household_population=[210, 200, 400]),
    )["sized_households"]
    held = np.array([30, 70, 10]) * 125 / 110
    shrinking = (held @ [1, 2, 3] - 200) / held[1:].sum()
    later = held + shrinking * np.array([held[1], held[2] - held[1], -held[2]])
    assert_cube(
        found, "households", [[20, 50, 30], later], year=[2020, 2021], household_size=[1, 2, 3]
    )


def test_the_finest_ages_give_a_part_its_shape_and_the_narrowest_row_its_level():
    parts = """
        line kind  year region sex  age_from age_to value
        1    rate  2017 -      -    0        100    0.05
        2    rate  2018 -      -    0        9      0.2
        3    rate  2018 -    female 10       19     0.4
        4    rate  2018 -      male 10       19     0.6
        5    count 2019 A      -    0        100    140
        6    count 2019 A      -    0        100    140
        7    rate  2021 -      -    0        19     0.7
        8    rate  2021 C      -    10       19     0.1
    """
    keys = {
        "year": [2018, 2019, 2020],
        "region": [*"AC"],
        "sex": SEXES,
        "origin": "all",
        "age": [5, 15, 50],
    }
    people = np.array([[100, 300], [100, 100], [100, 100]])[..., None, None]
    found = world(
        origin=None,
        input_parts=table(parts, measure="pupils", file="a"),
        observed_cells=cube_rows("population", people, **keys).assign(is_national=False),
    )["part_rates"]
    first = np.array([[0.2, 0.4, 0.05], [0.2, 0.6, 0.05]])
    shape = first * [1, 1, 0] + [0, 0, 0.05]
    cells = {"sex": SEXES, "age_from": [0, 10, 20]}
    assert_cube(found, "rate", 0.05, region="A", year=2017, **cells)
    assert_cube(found, "rate", first, region="C", year=2018, **cells)
    assert_cube(found, "rate", shape * 280 / 150, region="A", year=2019, **cells)
    assert_cube(found, "rate", first, region="C", year=2019, **cells)
    assert_cube(found, "rate", (first + shape * 280 / 150) / 2, region="N", year=2019, **cells)
    assert_cube(found, "rate", [0.1, 0.1], region="C", year=2021, age_from=10, sex=SEXES)


def test_a_parts_rates_follow_their_trend_for_a_while_and_then_what_is_stated():
    cell = {"measure": "pupils", "region": "A", "sex": "male", "origin": "all"}
    rates = np.array(
        [
            [9, 0.1, 0.2, 9],
            [9, 0.6, 0.2, 9],
            [0, 0, 0, 0],
            [9, 1.5, 1.5, 9],
            [9, 0.5, 0.5, 9],
            [9, 0.5, 0.5, 9],
        ]
    )
    ages = [0, 10, 20, 30, 40, 50]
    known = cube_rows("rate", rates, age_from=ages, year=range(2018, 2022)).assign(**cell)
    given = """
        region sex    origin age_from age_to detail  component measure value start_weight
        N      all    all    40       100    pupils  derived   rate    0.1   0
        G      all    all    40       50     pupils  derived   rate    0.2   0.5
        G      all    all    50       50     pupils  derived   rate    0.3   0
        G      female all    40       100    pupils  derived   rate    0.9   0
        A      all    native 40       100    pupils  derived   rate    0.9   0
        C      all    all    40       100    pupils  derived   rate    0.9   0
        A      all    all    40       100    workers derived   rate    0.9   0
        A      all    all    40       100    pupils  headship  rate    0.9   0
        N      male   all    30       40     pupils  derived   factor  2     0
    """
    everyone = {"region": "N", "sex": "all", "origin": "all", "detail": "pupils", "measure": "rate"}
    everyone |= {"component": "derived", "value": 0.7, "start_weight": 0, "year": 2020}
    found = world(
        scenario(derived_trend_years=1),
        part_rates=known.eval("age_to = age_from + 9"),
        stg_assumptions=stated("parameter detail value\nderived_trend_window pupils 2"),
        assumption_values=stacked(
            table(given, year=2022), grid(**everyone, age_from=0, age_to=100)
        ).assign(scenario="s"),
    )["assumed_part_rates"]
    expected = [
        [0.7, 0.3, 0.3],
        [0.7, 0, 0],
        [0, 0, 0],
        [0.7, 1.5, 1.5],
        [0.7, 0.5, 0.9],
        [0.7, 0.5, 0.3],
    ]
    assert_cube(found, "rate", expected, age_from=ages, year=range(2020, 2023))


def test_the_young_keep_their_number_outside_households_and_the_old_their_share():
    cell = {"region": "A", "sex": "male", "origin": "all"}
    rates = table(
        "measure age_from age_to rate\ncollective 0 75 0.1\ncollective 76 100 2\npupils 0 100 0.5",
        **cell,
    )
    found = world(
        scenario(collective_shares_from=75),
        assumed_part_rates=stacked(
            rates.assign(year=2020), rates[:1].assign(year=2021, rate=2)
        ).assign(scenario="s"),
        base_population=grid(**cell, age=[74, 75, 76], population=50),
    )["assumed_collective"]
    expected = """
        year age collective_share collective_number
        2020 74  0                5
        2020 75  0.1              0
        2020 76  1                0
        2021 74  0                50
        2021 75  1                0
    """
    assert_rows(found, table(expected))


def test_past_residents_outside_households_take_the_latest_shares_or_else_the_first():
    cell = {"sex": "male", "origin": "all"}
    rates = cube_rows("rate", [[0.1], [0.2]], year=[2015, 2020], region=[*"AN"])
    cells = grid(year=[2012, 2017, 2019, 2020], region=[*"AN"], **cell, age=[79, 80])
    found = world(
        part_rates=rates.assign(**cell, measure="collective", age_from=80, age_to=100),
        stg_headship=grid(year=2012),
        stg_households=grid(year=2017),
        observed_cells=cells.assign(
            is_national=cells["region"] == "N",
            population=np.where(cells["region"] == "N", 300, 100),
        ),
    )["past_collective"]
    expected = np.outer([0.1, 0.1, 0.2], [100, 100, 300])
    assert_cube(found, "collective", expected, year=[2012, 2017, 2020], region=[*"AGN"])


def test_a_derived_measure_is_population_times_rate():
    cell = {"scenario": "s", "region": "A", "year": 2020, "sex": "male", "origin": "all"}
    found = world(
        projected_cells=grid(**cell, is_national=False, age=range(4, 9), population=10),
        assumed_part_rates=grid(
            **cell, measure=["pupils", "collective"], age_from=5, age_to=7, rate=0.9
        ),
    )["derived_cells"]
    assert_rows(found, grid(measure="pupils", population=30, persons=27))


def test_each_resident_takes_up_part_of_a_dwelling_a_job_or_a_total():
    cell = {"scenario": "s", "region": "A", "origin": "all", "year": [2020, 2021]}
    labour = """
        region parameter         value
        N      unemployment_rate 0.5
        G      unemployment_rate 0.1
        N      commuting_ratio   9
        A      commuting_ratio   1.2
    """
    ages = {"age_from": 20, "age_to": 64}
    found = world(
        stg_assumptions=stated("parameter\nhomes_built\njobs_added\ntotal_population\nimmigration"),
        base_population=grid(region=[*"AG"], sex="male", origin="all", age=[19, 20]),
        assumed_headship=grid(**cell, **ages, headship_rate=0.4, coverage=1.1, occupancy=0.8),
        assumed_collective=grid(
            **cell | {"year": 2021}, sex="male", age=20, collective_share=0.1, collective_number=4
        ),
        assumed_part_rates=grid(
            **cell, sex="male", **ages, measure=["labour_force", "pupils"], rate=0.8
        ),
        assumption_values=table(labour, scenario="s", year=2021, component="labour"),
    )["capacity_per_person"]
    expected = """
        component year capacity    unused
        housing   2020 0.55        0
        housing   2021 0.55*0.9    0.55*4
        jobs      2020 0.8         0
        jobs      2021 0.8*0.9/1.2 0
    """
    totals = grid(
        component="population", year=range(2020, 2023), age=[19, 20], capacity=1, unused=0
    )
    assert_rows(found, stacked(table(expected, age=20), totals))
