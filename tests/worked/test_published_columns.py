"""Every column of every published table, against a value worked out by hand."""

from functools import cache
from itertools import permutations
from math import exp, prod

import numpy as np
import pandas as pd
import pytest
from formulas import shares, smoothed
from given import (
    AGES,
    PEOPLE,
    assert_rows,
    chosen,
    grid,
    scenario,
    stacked,
    stated,
    table,
    world,
)

from cohortes.dbt_runs.compiling import compiled

CASES = []
FLOWS = {"immigration": 0.03, "emigration": 0.02, "moves_in": 0.05, "moves_out": 0.04}


def case(mart):
    """A case returns its models, the rows that it expects, and the keys that pick them."""

    def register(function):
        CASES.append(pytest.param(mart, function, id=function.__name__))
        return function

    return register


def year_of(size, **keys):
    """At each age from 30, 100 women (20 foreign) and 60 men (15 foreign), and twice that under 30.

    So there are 131 times as many in all. The exposure is 1.1 of the people.
    """
    rows = grid(**keys, **PEOPLE)
    age, is_male, is_foreign = rows["age"], rows["sex"] == "male", rows["origin"] == "foreign"
    doubled = size * np.where(age < 30, 2, 1)
    women = doubled * np.where(is_foreign, 20, 80)
    people = np.where(is_male, doubled * np.where(is_foreign, 15, 45), women)
    fertility = 0.05 * age.between(20, 39) + 0.01 * age.isin([9, 10, 59, 60])
    rows = rows.assign(
        population=people,
        population_start=0.8 * people,
        population_end=1.3 * people,
        step=0.1 * people,
        births=0.5 * people * (age == 0),
        births_at_age=1.1 * women * fertility * np.where(is_male, 0.6, 0.4),
        deaths=0.01 * people,
        deaths_at_age=1.1 * people * np.where(age < 65, 0.02, 0.1) * np.where(is_male, 2, 1),
        naturalisations=0.01 * doubled * np.where(is_foreign, -1, 1),
        unexplained=0.001 * people,
    )
    for flow, share in FLOWS.items():
        rows[flow], rows[f"{flow}_at_age"] = share * people, 2 * share * people
    return rows


@cache
def two_ledgers():
    """A, B and C are 1, 2 and 4 times `year_of` in 2019, and the root's own count is 8 times.

    The projected 2020 is ten times that. Only the root has flows in 2021.
    """

    def cells(name, year, size, with_regional_flows=True):
        keys = {"part": "cells", "scenario": name, "year": year}
        regions = stacked(
            *(
                year_of(size * times, region=code, is_national=False, **keys)
                for code, times in zip("ABC", (1, 2, 4), strict=True)
            )
        )
        stocks = regions[[*keys, *PEOPLE, "region", "is_national", "population"]]
        root = year_of(size * 8, region="N", is_national=True, **keys)
        return stacked(root, regions if with_regional_flows else stocks)

    past_moves = """
        region to_region sex    origin age age_to moves
        A      B         female all    0   39     30
        A      C         female all    0   39     10
        A      B         female all    40  100    5
        A      C         female all    40  100    5
        A      B         male   all    0   100    20
        B      A         male   native 0   100    15
        B      C         male   native 0   100    45
        C      A         all    all    0   100    8
    """
    moves = "region to_region moves\nA B 100\nA C 300\nC A 60\nC B 20"
    accounts = stacked(
        cells("observed", 2019, 1), table(past_moves, part="moves", scenario="observed", year=2019)
    )
    projection = stacked(
        cells("s", 2020, 10),
        cells("s", 2021, 100, with_regional_flows=False),
        table(moves, part="moves", scenario="s", year=2020),
    )
    return {"accounts": accounts, "projection": projection}


def counted(**tables):
    return world(**two_ledgers(), **tables)


def life_expectancy(young, old):
    """With one death rate under 65 and another from then on."""
    infants_dying, reaching_65 = young / (1 + 0.86 * young), exp(-64 * young)
    from_one = (1 - reaching_65) / young + reaching_65 / old
    return infants_dying / young + (1 - infants_dying) * from_one


def indicators_of_a(size):
    people, births = 160 * 131, 160
    exposure = 1.1 * people
    counts = {"population": people, "births": births, "deaths": 209.6, "unexplained": 20.96}
    counts |= {"immigration": 628.8, "emigration": 419.2, "moves_in": 1048, "moves_out": 838.4}
    counts |= {"moves_within": 0, "naturalisations": 2.62}
    counts |= {"natural_growth": 160 - 209.6, "net_migration": 419.2}
    return {name: size * count for name, count in counts.items()} | {
        "crude_birth_rate": 1000 * births / exposure,
        "crude_death_rate": 10 / 1.1,
        "natural_growth_rate": 1000 * -49.6 / exposure,
        "net_migration_rate": 20 / 1.1,
        "growth_rate": 1000 * (419.2 - 49.6) / exposure,
        "total_fertility": 1.02,
        "mean_age_at_birth": (30 + 0.01 * 10.5 + 0.01 * 59.5) / 1.02,
        "infant_mortality_rate": 1000 * 1.1 * (200 * 0.02 + 120 * 0.04) / births,
        "life_expectancy": life_expectancy(0.0275, 0.1375),
        "life_expectancy_female": life_expectancy(0.02, 0.1),
        "life_expectancy_male": life_expectancy(0.04, 0.2),
        "life_expectancy_65": 1 / 0.1375,
        "life_expectancy_65_female": 10,
        "life_expectancy_65_male": 5,
        "mean_age": (30 * 15 + 101 * 50.5) / 131,
        "median_age": 35.5,
        "share_under_16": 32 / 131,
        "share_65_plus": 36 / 131,
        "share_80_plus": 21 / 131,
        "share_foreign": 35 / 160,
        "sex_ratio": 0.6,
        "ageing_ratio": 36 / 32,
        "youth_dependency_ratio": 32 / 63,
        "old_age_dependency_ratio": 36 / 63,
        "dependency_ratio": 68 / 63,
    }


@case("indicators")
def indicators_of_a_region():
    rows = [
        {"scenario": name, "region": "A", "year": year} | indicators_of_a(size)
        for name, year, size in (("observed", 2019, 1), ("s", 2020, 10))
    ]
    return counted(), pd.DataFrame(rows), {"region": "A", "year": [2019, 2020]}


@case("indicators")
def indicators_above_the_regions():
    expected = """
        region year population births moves_within moves_in     moves_out
        G      2019 3*20960    3*160  70           3*1048-70    3*838.4-70
        N      2019 8*20960    8*160  138          0            0
        G      2020 30*20960   30*160 100          30*1048-100  30*838.4-100
        N      2020 80*20960   80*160 480          0            0
        G      2021 300*20960  -      -            -            -
        N      2021 800*20960  800*160 0           0            0
    """
    return counted(), table(expected), {"region": ["G", "N"]}


MAN = {"sex": "male", "origin": "native", "age": 40}


@case("population")
def population():
    expected = """
        scenario region year birth_year population
        observed B      2019 1978       90
        s        B      2020 1979       900
        s        B      2021 1980       9000
    """
    return counted(), table(expected, **MAN), MAN | {"region": ["B", "N"]}


@case("national_population")
def national_population():
    expected = """
        scenario year birth_year population
        observed 2019 1978       360
        s        2020 1979       3600
        s        2021 1980       36000
    """
    return counted(), table(expected, **MAN), MAN


@case("population_groups")
def population_groups():
    keys = {"scenario": "observed", "region": "A", "year": 2019, "sex": "male", "origin": "native"}
    expected = "age_from age_to population\n25 29 450\n30 34 225\n95 99 225\n100 - 45"
    return counted(), table(expected, **keys), keys | {"age_from": [25, 30, 95, 100]}


NEWBORN = {"sex": "female", "origin": "foreign", "age": 0}


def accounts_of_40_girls(size):
    counts = {"population_start": 32, "births": 20, "deaths": 0.4, "immigration": 1.2}
    counts |= {"emigration": 0.8, "naturalisations": -0.02, "unexplained": 0.04}
    return {name: size * count for name, count in (counts | {"population_end": 52}).items()}


@case("components")
def components():
    expected = "scenario region year birth_year moves_in moves_out\nobserved A 2019 2019 2 1.6"
    keys = NEWBORN | {"region": ["A", "N"], "year": [2019, 2021]}
    return counted(), table(expected, **NEWBORN, **accounts_of_40_girls(1)), keys


@case("components")
def a_cohorts_year_of_birth():
    return counted(), table("birth_year\n1979\n1980"), MAN | {"region": "A"}


@case("national_components")
def national_components():
    expected = table("scenario year birth_year\ns 2021 2021", **NEWBORN)
    return counted(), expected.assign(**accounts_of_40_girls(800)), NEWBORN | {"year": 2021}


@case("national_components")
def a_national_cohorts_year_of_birth():
    return counted(), table("birth_year\n1979\n1980\n1981"), MAN


@case("events")
def events():
    expected = """
        scenario region year deaths          immigration emigration moves_in moves_out
        observed A      2019 66*0.04         3.6         2.4        6        4.8
        s        A      2020 660*0.04        36          24         60       48
        s        N      2021 800*66*0.04     2880        1920       4800     3840
    """
    keys = {"sex": "male", "age": 40}
    return counted(), table(expected, **keys), keys | {"region": ["A", "N"]}


@case("births")
def births():
    keys = {"scenario": "observed", "region": "A", "year": 2019, "mother_origin": "foreign"}
    expected = "mother_age births\n10 44*0.01*0.6\n30 22*0.05*0.6\n59 22*0.01*0.6"
    ages = {"mother_age": [9, 10, 30, 59, 60], "sex": "male"}
    return counted(), table(expected, **keys, sex="male"), keys | ages


@case("fertility_rates")
def fertility_rates():
    keys = {"scenario": "observed", "region": "G", "year": 2019}
    expected = """
        origin  age woman_years rate
        all     10  660         0.01
        all     30  330         0.05
        all     59  330         0.01
        foreign 10  132         0.01
        foreign 30  66          0.05
        foreign 59  66          0.01
    """
    picked = {"origin": ["all", "foreign"], "age": [9, 10, 30, 59, 60]}
    return counted(), table(expected, **keys), keys | picked


@case("life_tables")
def life_tables():
    keys = {"scenario": "observed", "region": "A", "year": 2019, "sex": "female"}
    first, old = 1e5 * (1 - 0.02 / 1.0172), 1e5 * (1 - 0.02 / 1.0172) * exp(-1.28)
    expected = f"""
        age exposure death_rate death_probability survivors      person_years
        0   220      0.02       0.02/1.0172       1e5            1e5/1.0172
        1   220      0.02       1-exp(-0.02)      {first}        {first}*(1-exp(-0.02))/0.02
        65  110      0.1        1-exp(-0.1)       {old}          {old}*(1-exp(-0.1))/0.1
        100 110      0.1        1                 {old}*exp(-3.5) {old}*exp(-3.5)/0.1
    """
    years = [life_expectancy(0.02, 0.1), 50 - 40 * exp(-1.28), 10, 10]
    rows = table(expected, **keys, life_expectancy=years, is_standard=False)
    return counted(), rows, keys | {"age": [0, 1, 65, 100]}


def with_thin_ages():
    """Nobody is 50, nobody dies at 60 or at 100, and at 70 five die for each person-year."""
    rows = grid(scenario="s", region="N", year=2020, sex="male", origin="all", age=AGES)
    rows["exposure"] = (AGES != 50) * 10
    rows["deaths_at_age"] = np.select([np.isin(AGES, [50, 60, 100]), AGES == 70], [0, 50], 1)
    standard = grid(age=AGES, female_death_rate=0.2, male_death_rate=0.3)
    return world(counts=rows, projected_counts=rows, standard_schedules=standard)


@case("life_tables")
def unknown_death_rates_are_the_standards():
    expected = """
        age death_rate is_standard
        50  0.25       true
        60  0          false
        70  3          false
        99  0.1        false
        100 0.25       true
    """
    return with_thin_ages(), table(expected), {"sex": "all", "age": [50, 60, 70, 99, 100]}


@case("life_tables")
def an_age_without_deaths_is_lived_whole():
    alive = 1e5 * (1 - 0.1 / 1.086) * exp(-5.8 - 0.25)
    expected = table(f"survivors person_years\n{alive} {alive}")
    return with_thin_ages(), expected, {"sex": "male", "age": 60}


@case("migration_indices")
def migration_indices():
    """A cohort's exposure is (0.8 + 1.2) / 2 of its people, and the newborns' a quarter more."""
    keys = {"scenario": "observed", "region": "A", "year": 2019}
    groups = grid(**keys, sex=["female", "male", "all"], origin=["foreign", "native", "all"])
    return counted(), groups.assign(emigration_index=0.02 * 100.8, moves_index=0.04 * 100.8), keys


@case("migration_calendars")
def migration_calendars():
    keys = {"scenario": "s", "region": "A", "year": 2020, "sex": "male", "origin": "all"}
    flows = {"immigration": 1.0 + AGES, "emigration": 200.0 - AGES, "moves_out": AGES % 7.0}
    exposure = 300.0 + AGES
    counts = grid(**keys, age=AGES).assign(**flows, exposure=1, cohort_exposure=exposure)
    expected = grid(**keys, age=AGES).assign(
        immigration_calendar=shares(smoothed(flows["immigration"], "tapered")),
        emigration_calendar=shares(smoothed(flows["emigration"] / exposure, "tapered")),
        moves_calendar=shares(smoothed(flows["moves_out"] / exposure, "tapered")),
    )
    return world(counts=counts), expected, {}


@case("moves")
def moves():
    expected = """
        scenario year from_region to_region moves
        observed 2019 A           B         55
        observed 2019 A           C         15
        s        2020 A           B         100
        s        2020 A           C         300
    """
    return counted(), table(expected), {"from_region": "A"}


@case("destination_shares")
def destination_shares():
    expected = """
        level from_region to_region share
        1     G           C         1
        1     C           G         1
        2     A           B         0.25
        2     A           C         0.75
        2     C           A         0.75
        2     C           B         0.25
    """
    return counted(), table(expected, scenario="s", year=2020), {"year": 2020}


@case("border_moves")
def border_moves():
    """Of A's women 3/4 stay in G up to 39, then half. So do all its men, and 1/4 of B's natives."""
    expected = """
        sex    age birth_year moves_in            moves_out
        female 39  1980       15-4*3/4            12-4*3/4
        female 40  1979       15-4/2              12-4/2
        male   39  1980       9-2.4-3.6/4         7.2-2.4-3.6/4
        male   40  1979       9-2.4-3.6/4         7.2-2.4-3.6/4
    """
    rows = table(expected, scenario="observed", region="G", year=2019)
    return counted(assumed_destinations=[]), rows, {"year": 2019, "age": [39, 40]}


@case("border_moves")
def projected_border_moves():
    going = table("from_region to_region share\nA B 0.1\nA C 0.9", scenario="s", sex="all")
    models = counted(assumed_destinations=going.assign(origin="all", age_from=0, age_to=100))
    expected = table("moves_in moves_out\n150-4 120-4")
    return models, expected, {"scenario": "s", "sex": "female", "age": 40}


@case("lexis_events")
def lexis_events():
    """By age 2, 1 and 6 events, and by cohort 1, 3 and 5: the older triangles hold 1, 0 and 0."""
    flows = """
        age population_start population_end births_at_age deaths deaths_at_age
        98  10               20             8             1      2
        99  4                6              6             3      1
        100 2                3              0             5      6
    """
    keys = {"scenario": "s", "region": "A", "year": 2020, "sex": "female"}
    rows = table(flows, **keys, origin="all")
    for flow, times in (("immigration", 10), ("emigration", 100)):
        rows[flow], rows[f"{flow}_at_age"] = times * rows["deaths"], times * rows["deaths_at_age"]
    rows = stacked(rows, rows.assign(scenario="other"), rows.assign(scenario="observed"))
    expected = """
        age birth_year births deaths immigration emigration
        98  1921       2      1      10          100
        98  1922       6      1      10          100
        99  1920       2      0      0           0
        99  1921       4      1      10          100
        100 1920       0      6      60          600
    """
    both = stacked(table(expected, **keys), table(expected, **keys | {"scenario": "observed"}))
    return world(scenario(lexis_tables=1), scenario("other"), finest_flows=rows), both, {}


@case("cohort_fertility")
def cohort_fertility():
    """Each age has the same rate, which doubles in 2020. Years before 2000 are estimated."""
    by_order = np.array([0.04, 0.02, 0.012, 0.005, 0.003])

    def periods(years, times, **keys):
        rows = grid(**keys, region="N", year=years, age=range(15, 50), birth_order=range(5))
        return rows.assign(rate=times * by_order[rows["birth_order"]])

    past = periods(range(1989, 2021), 1).eval("is_estimated = year < 2000")
    future = periods(range(2020, 2026), 2, scenario="s")
    models = world(past_fertility_by_order=past, future_fertility_by_order=future)
    # 1975's cohort lives 5 + 6 half years from 2020, at 45-49 and 44-49, and 10 + 9 before 2000.
    years, before = 35 + 11 / 2, 35 + 9 / 2
    mean_age = (35 * 32.5 + (5 * 47.5 + 6 * 47) / 2) / years
    delay = mean_age - (35 * 32.5 + (4 * 48 + 5 * 47.5) / 2) / before
    expected = f"""
        birth_order childlessness    parity_progression
        all         -                -
        '1'         1-0.02*{years}   0.02*{years}
        '2'         -                0.6
        '3'         -                5/12
        '4+'        -                3/8
    """
    rows = table(expected, scenario="s", region="N", birth_year=1975).assign(
        completed_fertility=by_order * years,
        mean_age=mean_age,
        period_equivalent=by_order * years * (1 - delay),
        pooled_progression=[None, 0.04 * years / (1 + 0.04 * years), 1 / 2, 8 / 20, 3 / 8],
        share_projected=11 / years,
        share_estimated=9.5 / years,
        is_partly_projected=True,
    )
    return models, rows, {"birth_year": [1973, 1975, 1976]}


def with_households(**tables):
    cells = """
        region is_national is_finest year age_from age_to population households dwellings
        A      false       true      2020 0        49     600        120        150
        A      false       true      2020 50       100    400        200        250
        B      false       true      2020 50       100    200        80         80
        N      true        false     2020 50       100    1200       400        480
        A      false       true      2021 0        49     500        150        200
        A      false       true      2021 50       100    600        270        300
        B      false       true      2021 50       100    0          0          0
        N      true        false     2021 50       100    1100       420        500
    """
    totals = "region year population\nA 2020 1000\nG 2020 1200\nA 2021 1100\nG 2021 1100"
    usual = {
        "household_cells": table(cells, scenario="s", origin="all", headship_rate=0.3),
        "age_structure": table(totals, scenario="s"),
        "collective_totals": table("region year collective\nG 2021 50", scenario="s"),
    }
    return world(**usual | tables)


@case("households")
def households():
    expected = "region age_from age_to households\nA 0 49 120\nA 50 - 200\nB 50 - 80"
    return with_households(), table(expected, scenario="s", year=2020, origin="all"), {"year": 2020}


@case("headship_rates")
def headship_rates():
    expected = """
        region age_from age_to population households_per_resident
        A      0        49     500        0.3
        A      50       -      600        0.45
        B      50       -      0          -
    """
    rows = table(expected, scenario="s", year=2021, origin="all", headship_rate=0.3)
    return with_households(), rows, {"year": 2021}


@case("housing_demand")
def housing_demand():
    expected = """
        year households net_new_households mean_household_size dwellings_needed net_new_dwellings
        2020 400        -                  3                   480              -
        2021 420        20                 2.5                 500              20
    """
    rows = table(expected, scenario="s", region="G", household_population=[1200, 1050])
    return with_households(), rows, {"region": "G"}


@case("household_change")
def household_change():
    """Das Gupta's effect is a factor's change, averaged over every order of changing the four."""
    cells = """
        year origin  age_from population households
        2020 native  0        300        60
        2020 foreign 0        100        10
        2020 native  50       600        300
        2021 native  0        250        75
        2021 foreign 0        250        50
        2021 native  50       1500       600
    """
    factors = [
        ((1000, 2000), (0.4, 0.25), (0.75, 0.5), (0.2, 0.3)),
        ((1000, 2000), (0.4, 0.25), (0.25, 0.5), (0.1, 0.2)),
        ((1000, 2000), (0.6, 0.75), (1, 1), (0.5, 0.4)),
    ]
    effects = np.zeros(4)
    for cell in factors:
        for order in permutations(range(4)):
            for step, factor in enumerate(order):
                before, after = (
                    prod(pair[n in order[:changed]] for n, pair in enumerate(cell))
                    for changed in (step, step + 1)
                )
                effects[factor] += (after - before) / 24
    keys = {"scenario": "s", "region": "A"}
    models = world(
        household_cells=table(cells, **keys, is_national=False, is_finest=True),
        age_structure=table("year population\n2020 1000\n2021 2000", **keys),
    )
    names = ["population_size", "age_structure", "origin_mix", "headship"]
    expected = grid(scenario="s", region=["A", "G", "N"], year=2021, net_new_households=355)
    return models, expected.assign(**dict(zip(names, effects, strict=True))), {}


@case("households_by_size")
def households_by_size():
    """A has 40 in 100 alone where 25 were counted, so 3/8 of them give way in every year."""
    sized = """
        region year household_size households
        A      2020 1              40
        A      2020 2              40
        A      2020 3              20
        A      2021 1              80
        A      2021 2              50
        A      2021 3              100
        C      2020 3              7
    """
    counted_shares = """
        year household_size share
        2018 1              0.1
        2018 2              0.9
        2020 1              0.25
        2020 2              0.75
        2021 1              1
    """
    cells = (
        "scenario region year households\ns A 2020 1\ns A 2021 1\ns C 2020 1\nobserved A 2018 50"
    )
    models = world(
        sized_households=table(sized, scenario="s", is_national=False),
        counted_size_shares=table(counted_shares, region="A", holder="G"),
        household_cells=table(cells, is_national=False, is_finest=True),
    )
    expected = """
        scenario region year household_size households
        s        A      2020 1              25
        s        A      2020 2              75
        s        A      2021 1              50
        s        A      2021 2              180
        s        C      2020 3              7
        observed A      2018 1              5
        observed A      2018 2              45
    """
    return models, table(expected), {}


@case("derived_counts")
def derived_counts():
    cells = table(
        "year population persons\n2020 100 20\n2021 200 60",
        **{"scenario": "s", "is_national": False, "is_finest": True, "age_from": 0},
    )
    keys = {"measure": "pupils", "region": "A", "sex": "male", "origin": "all"}
    past = """
        measure    region people rate
        pupils     A      100    0.1
        pupils     B      50     0.4
        pupils     N      500    0.5
        collective A      100    0.1
    """
    models = world(derived_cells=cells.assign(**keys), part_rates=table(past, year=2019))
    expected = """
        scenario region year persons change from_population from_rates
        observed G      2019 30      -      -               -
        observed N      2019 250     -      -               -
        s        G      2020 20      -      -               -
        s        N      2020 20      -      -               -
        s        G      2021 60      40     100*0.25        0.1*150
        s        N      2021 60      40     100*0.25        0.1*150
    """
    return models, table(expected, measure="pupils"), {"region": ["G", "N"]}


QUANTILES = {"p025": 1, "p10": 2, "p50": 3, "p90": 4, "p975": 5}


def with_intervals():
    rows = """
        measure         year sex  age_group
        population      2021 all  all
        population      2021 male '0-15'
        population      2021 male '16-64'
        population      2021 male '65+'
        population      2022 all  all
        households      2023 all  all
        life_expectancy 2024 male all
    """
    intervals = table(rows, scenario="s", region="A", **QUANTILES)
    base = year_of(1, region="A")[["region", *PEOPLE, "population"]]
    return world(calibrated_intervals=intervals, base_population=base)


@case("population_intervals")
def population_intervals():
    known = table("sex age_group\nall all\nmale '0-15'\nmale '16-64'\nmale '65+'")
    people = [160 * 131, 60 * 32, 60 * 63, 60 * 36]
    expected = stacked(
        known.assign(year=2020, **dict.fromkeys(QUANTILES, people)),
        known.assign(year=2021, **QUANTILES),
        known[:1].assign(year=2022, **QUANTILES),
    )
    return with_intervals(), expected.assign(scenario="s", region="A"), {}


@case("household_intervals")
def household_intervals():
    return with_intervals(), grid(scenario="s", region="A", year=2023, **QUANTILES), {}


@case("life_expectancy_intervals")
def life_expectancy_intervals():
    return with_intervals(), grid(scenario="s", region="A", year=2024, sex="male", **QUANTILES), {}


@case("backtest_errors")
def backtest_errors():
    """A has 20,960 people in 2019. The forecast has 500 too many girls and 100 too few old men."""
    groups = np.outer([100, 60], [10] * 6 + [5] * 11 + [16]).ravel().astype(float)
    groups[[0, -1]] += 500, -100
    forecasts = """
        scenario year total p025  p10   p90   p975  births deaths
        high     2019 21360 20900 21060 22060 22900 1050   2000
        right    2019 21360 20960 20960 21960 21960 1050   2000
        low      2019 21360 19000 19860 20860 20900 1050   2000
        high     2018 21360 20900 21060 22060 22900 1050   2000
    """
    rows = table(forecasts, base_year=2017, region="A").assign(by_group=[list(groups)] * 4)
    flows = "year births deaths\n2016 1 1\n2017 300 800\n2018 400 1300\n2019 1 1"
    models = counted(
        stg_backtests=rows,
        yearly_flows=table(flows, scenario="observed", region="A"),
        stg_observations=table(
            "region year kind age_from\nB 2019 count 0\nB 2018 weight 0", topic="population"
        ),
    )
    expected = """
        scenario in_80 in_95 width_95_pct interval_score_pct
        high     false true  2000/209.6   (1000+10*100)/209.6
        right    true  true  1000/209.6   1000/209.6
        low      false false 1900/209.6   (1000+10*100)/209.6
    """
    alike = {"base_year": 2017, "region": "A", "year": 2019, "horizon": 2, "projected": 21360}
    alike |= {"observed": 20960, "error_pct": 400 / 209.6, "age_sex_error_pct": 600 / 209.6}
    alike |= {"width_80_pct": 1000 / 209.6, "from_births": 350, "from_deaths": 100}
    return models, table(expected, **alike, from_migration=-50), {}


def with_errors():
    errors = """
        region error_pct age_sex_error_pct in_80 in_95 observed from_births from_deaths
        A      -4        5                 false true  100      1           -2
        B      1         2                 true  true  200      -4          2
        B      9         11                false false 100      0           1
        N      50        50                true  true  100      1           1
    """
    rows = table(errors, scenario="s", base_year=2015, horizon=5, from_migration=4)
    widths = {"width_80_pct": [1, 2, 6, 0], "width_95_pct": [3, 4, 8, 0]}
    sizes = "region year population\nA 2015 100\nB 2015 999\nN 2015 5000\nA 2020 99"
    return world(
        scored_forecasts=rows.assign(**widths, interval_score_pct=[10, 20, 60, 0]),
        observed_age_structure=table(sizes),
    )


@case("backtest_summary")
def backtest_summary():
    row = {"scenario": "s", "level": 2, "horizon": 5, "forecasts": 3, "median_error_pct": 4}
    row |= {"p90_error_pct": 4 + 0.8 * 5, "bias_pct": 2, "age_sex_error_pct": 5}
    row |= {"coverage_80": 1 / 3, "coverage_95": 2 / 3, "width_80_pct": 2, "width_95_pct": 4}
    row |= {"share_from_births": 3 / 17, "share_from_deaths": 4 / 17}
    row |= {"share_from_migration": 10 / 17, "interval_score_pct": 30}
    return with_errors(), grid(**row), {"level": 2}


@case("backtest_by_size")
def backtest_by_size():
    row = {"scenario": "s", "horizon": 5, "size_from": 100, "forecasts": 3, "median_error_pct": 4}
    return with_errors(), grid(**row, median_bias_pct=1, coverage_80=1 / 3), {}


@case("period_fertility")
def period_fertility():
    """Each order is born at one age. The year before is estimated, and so left out."""
    rates = table("birth_order age rate\n0 30 1.5\n1 28 0.8\n2 31 0.5\n3 33 0.15\n4 35 0.05")
    past = rates.merge(table("year is_estimated\n2018 true\n2019 false", region="A"), "cross")
    future = rates.assign(scenario="s", region="A", year=2020)
    expected = table("""
        birth_order total_fertility mean_age parity_progression pooled_progression
        all         1.5             30.5     -                  -
        '1'         0.8             28.5     0.8                1.5/2.5
        '2'         0.5             31.5     5/8                0.7/1.5
        '3'         0.15            33.5     0.3                0.2/0.7
        '4+'        0.05            35.5     1/4                1/4
    """).merge(table("scenario year\nobserved 2019\ns 2020", region="A"), "cross")
    return world(past_fertility_by_order=past, future_fertility_by_order=future), expected, {}


@case("life_expectancy_gains")
def life_expectancy_gains():
    """From 60 the death rate falls from 0.1 to 0.05, which gives ten more years at each age."""

    def counts(old_rate, **keys):
        rows = grid(**keys, region=["N", "A"], sex="male", origin="all", age=AGES, exposure=100)
        return rows.assign(deaths_at_age=100 * np.where(rows["age"] < 60, 0.02, old_rate))

    past = stacked(
        counts(0.3, scenario="observed", year=[2018, 2020]),
        counts(0.1, scenario="observed", year=2019),
    )
    future = counts(0.05, scenario="s", year=[2020, 2021])
    at_60 = (1 - 0.02 / 1.0172) * exp(-59 * 0.02)
    alive = [at_60 * (exp(-decade) + exp(-decade / 2)) / 2 for decade in range(5)]
    expected = pd.DataFrame({"age_from": [0, 1, *range(10, 101, 10)]}).assign(
        age_to=[0, *range(9, 100, 10), None],
        gain=[0] * 7 + [*(-10 * np.diff([*alive, 0]))],
    )
    listed = table("region year\nN 2020\nN 2021\nA 2020", scenario="s", sex="male", since_year=2019)
    models = world(observed_counts=past, projected_counts=future)
    return models, expected.merge(listed, "cross"), {"scenario": "s", "sex": "male"}


@case("immigration_by_zone")
def immigration_by_zone():
    """East sends 3/6 of the 60 aged 20 and 1/4 of the 40 aged 50. No zone has the age 90."""
    keys = {"scenario": "s", "year": 2021, "sex": "male"}
    zones = "zone age weight growth\neast 20 1 3\nwest 20 3 1\neast 50 1 1\nwest 50 3 1"
    arrivals = """
        is_national origin  age immigration
        true        foreign 20  45
        true        native  20  15
        true        foreign 50  40
        true        foreign 90  20
        false       foreign 20  45
    """
    models = world(zone_paths=table(zones, **keys), projected_cells=table(arrivals, **keys))
    expected = "zone immigration share\neast 48 0.4\nwest 72 0.6"
    return models, table(expected, scenario="s", year=2021), {}


@case("emigration_ratios")
def emigration_ratios():
    keys = {"scenario": "s", "sex": "male", "ratio": 1.5}
    rates = grid(**keys, region=["A", "N"], year=[2020, 2021, 2022], age=[0, 1])
    return world(emigration__returns=rates), grid(**keys, region="A", year=[2020, 2021]), {}


@case("moves_regressions")
def moves_regressions():
    fit = {"scenario": "s", "region": "A", "sex": "male", "adjusted_r_squared": 0.9}
    fit |= {"autocorrelation": 0.2, "is_held": False}
    return world(regressed_moves_indices=grid(**fit, year=[2020, 2021])), grid(**fit), {}


@case("assumptions")
def assumptions():
    given = stated("parameter detail value\nzone_share east 2\ntotal_fertility '' 1.5", year=2030)
    expected = given.drop(columns=["component", "measure", "span", "generation"])
    models = world(stg_assumptions=given[:1], stg_changes=given[1:].assign(change="add"))
    return models, expected.assign(detail=["east", None], change=[None, "add"]), {}


@case("adjustments")
def adjustments():
    added = "region is_national events\nA false 1\nB false 2\nC false -7\nN true -4"
    rows = table(added, part="added", scenario="s", year=2020, topic="deaths")
    expected = "region people\nA 1\nB 2\nC -7\nG 3\nN -4"
    return world(projection=rows), table(expected, scenario="s", year=2020, component="deaths"), {}


@case("growth_causes")
def growth_causes():
    causes = ["momentum", "fertility", "mortality", "external_migration", "internal_migration"]
    rows = grid(
        part="causes", scenario="s", year=2021, is_national=False, region=[*"AB"], topic=causes
    )
    expected = f"""
        year {" ".join(causes)}
        2020 0 0 0 0  0
        2021 5 7 9 11 13
    """
    models = world(projection=rows.assign(events=range(10)))
    return models, table(expected, scenario="s", region="G"), {"region": "G"}


@case("assumption_paths")
def assumption_paths():
    """A total on 1 January is published under its own year, though it is met in the one before."""
    given = stated("parameter year value\ntotal_population 2023 1300\nimmigration 2020 50")
    models = world(
        shock_windows=[],
        stg_assumptions=given,
        base_population=grid(region="N", origin="all", population=1000),
    )
    expected = """
        parameter        year value
        total_population 2021 1100
        total_population 2022 1200
        total_population 2023 1300
        immigration      2020 50
        immigration      2021 50
        immigration      2022 50
    """
    keys = {"scenario": "s", "region": "N", "sex": "all", "origin": "all", "is_binding": True}
    return models, table(expected, **keys), {}


@case("notes")
def notes():
    given = """
        file  year given found
        a.csv 2018 60    61
        a.csv 2018 40    39
        a.csv 2019 100   101
        a.csv 2017 100   100
        b.csv 2019 100   100
    """
    unmeasured = "year is_unmeasurable\n2020 false\n2021 true\n2022 true"
    models = world(
        given_counts=table(given, topic="births"),
        vital_measures=table("scenario standard_ages\ns 2\ns 1\nother 0"),
        assumption_results=table(unmeasured, scenario="s", region="N", origin="foreign"),
        accounts=table("part note\nnotes completed\ndoubts doubted", scenario="observed"),
        projection=table("part note\nnotes capped\nfaults refused", scenario="s"),
        method_notes=[],
        household_notes=[],
    )
    expected = """
        scenario topic     kind
        observed births    reconciled
        s        deaths    fallback
        s        fertility estimated
        observed -         -
        s        -         -
    """
    texts = [
        "a.csv disagrees with other counts in 2 years, by 2.000% of a year at most.",
        "3 rows of life_tables have no rate of their own, and take a standard one.",
        "From 2021, N (foreign) has no women at some fertile ages. The stated fertility holds of "
        "the assumed rates; the published rates are 0 at those ages.",
        *("completed", "capped"),
    ]
    return models, table(expected, note=texts), {}


@case("warnings")
def warnings():
    row = grid(rank=1, scenario="s", region="A", year=2020, topic="births", figure=9, message="odd")
    return world(ranked_doubts=row), row, {}


@case("thresholds")
def thresholds():
    row = grid(name="limit", value=0.5, reason="Half is enough.")
    return world(threshold_values=row), row, {}


@case("regions")
def regions():
    expected = """
        region name parent level is_finest
        G      g    -      0     false
        A      a    G      1     true
        B      b    G      1     true
    """
    return world(stg_build=[{"region": "G"}]), table(expected), {}


@case("region_ancestors")
def region_ancestors():
    expected = "region ancestor ancestor_level\nA A 2\nA G 1\nA N 0\nC C 1\nC N 0"
    return world(), table(expected), {"region": ["A", "C"]}


@case("region_names")
def region_names():
    line = pd.DataFrame({"region": [*"NPQRST"], "name": [*"npqrst"], "parent": [None, *"NPQRS"]})
    expected = """
        region name level is_finest level_1_name level_2_name level_3_name level_4_name level_5_name
        Q      q    2     false     p            q            -            -            -
        T      t    5     true      p            q            r            s            t
    """
    return world(stg_regions=line), table(expected, root_name="n"), {"region": ["Q", "T"]}


@case("release")
def release():
    build = grid(dataset="d", region="N", base_year=2020, origin="birthplace", is_synthetic=False)
    build = build.assign(credit="an office", reference_date="07-01")
    return world(stg_build=build), build.assign(format_version=1), {}


@case("scenarios")
def scenarios():
    row = {"scenario": "s", "based_on": "trend", "description": "mine", "projection": "office"}
    row |= {"base_year": 2020, "years": 9, "regional_years": 4, "fertility_method": "beta"}
    row |= {"mortality_method": "logistic", "immigration_method": "shares"}
    row |= {"emigration_method": "pooled", "moves_method": "none", "headship_method": "rising"}
    return world(row), grid(**row, region="N"), {"scenario": "s"}


@case("bi_population")
def bi_population():
    """2021 has the root alone."""
    indicators = table("scenario region year\nobserved A 2019\ns A 2020\ns N 2021\nobserved A 2021")
    expected = """
        region year age_from age_group population
        A      2019 5        '05-09'   450
        A      2019 95       '95+'     225
        A      2019 100      '95+'     45
        N      2021 5        '05-09'   800*450
        N      2021 95       '95+'     800*225
        N      2021 100      '95+'     800*45
    """
    groups = "age_from age_to population\n5 9 450\n95 99 225\n100 - 45"
    groups = table(groups, region="A", year=2019, sex="male", origin="native")
    keys = {"sex": "male", "origin": "native", "age_from": [5, 95, 100]}
    return counted(indicators=indicators, population_groups=groups), table(expected), keys


@case("bi_flows")
def bi_flows():
    flows = """
        scenario region year births
        s        A      2020 1
        s        G      2020 1
        s        N      2020 1
        s        A      2021 -
        s        G      2021 1
        s        N      2021 1
        national N      2020 1
    """
    expected = "scenario region year\ns A 2020\ns N 2021\nnational N 2020"
    return world(indicators=table(flows, moves_in=5, moves_out=2)), table(expected, net_moves=3), {}


@case("bi_indicators")
def bi_indicators():
    labels = ["Level 0: the whole", "Level 1: groups of regions", "Level 1: the finest regions"]
    places = grid(region=[*"NGC"])
    return world(indicators=places), places.assign(choose_one_level=labels), {}


@case("bi_households")
def bi_households():
    groups = table("age_from age_to\n5 9\n5 -\n100 -", region="A")
    return world(households=groups), table("age_group\n'05-09'\n'05+'\n'95+'"), {}


@pytest.mark.parametrize(("mart", "worked"), CASES)
def test_a_published_table_has_the_values_worked_by_hand(mart, worked):
    models, expected, keys = worked()
    assert_rows(chosen(models[mart], **keys), expected)


def test_every_published_column_has_a_value_worked_by_hand():
    marts = compiled().published(compiled().selections["full"], "full")
    published = {(mart.name, column) for mart in marts for column in mart.columns}
    cases = [item.values for item in CASES]
    worked = {(m, column) for m, item in cases for column in item()[1].dropna(axis=1, how="all")}
    assert not published - worked, "add a case for each of these columns"
