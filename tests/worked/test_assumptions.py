"""Stated assumptions and what every scenario holds, worked out by hand."""

import numpy as np
import pytest
from formulas import life_table, shares
from given import (
    AGES,
    ORIGINS,
    PEOPLE,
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

PAST = Past()


def counts(year=2019, name="observed"):
    rows = chosen(PAST.history(), year=2019).drop(columns="window_starts")
    return rows.assign(scenario=name, year=year)


def test_a_series_runs_from_the_last_observed_value_through_its_points():
    given = """
        parameter         year value is_vertex
        immigration       2021 300   false
        immigration       2025 700   true
        immigration       2029 300   false
        fertility_factor  2023 3     false
        headship_rate     2024 0.4   false
        vacancy_rate      2022 0.1   false
        vacancy_rate      2024 0.3   false
        total_population  2022 1400  false
    """
    arrivals = np.outer([7, 100, 2], AGES == 0)
    past = cube_rows(
        "immigration", arrivals, scenario="observed", region="N", year=[2018, 2019, 2020], age=AGES
    )
    models = world(
        scenario(years=10),
        stg_assumptions=stated(given),
        observed_counts=past.assign(sex="male", origin="all", population=past["immigration"] * 500),
    )
    expected = {
        "immigration": [200, 300, 475, 600, 675, 700, 675, 600, 475, 300, 300],
        "fertility_factor": [1.5, 2, 2.5] + [3] * 8,
        "headship_rate": [0, 0.1, 0.2, 0.3] + [0.4] * 7,
        "vacancy_rate": [0.1, 0.1, 0.1, 0.2] + [0.3] * 7,
        "total_population": [1000, 1200] + [1400] * 9,
    }
    found, years = models["assumption_values"], range(2020, 2031)
    assert_cube(found, "value", [*expected.values()], parameter=[*expected], year=years)
    weights = [1, 0.75, 0.5, 0.25] + [0] * 7
    assert_cube(found, "start_weight", weights, parameter="headship_rate", year=years)
    changes = chosen(models["stated_changes"], year=2020)
    expected = """
        parameter        difference final_difference ratio
        immigration      100        200              2
        fertility_factor 0.5        2                1.5
    """
    assert_rows(changes, table(expected, detail=0))


def test_the_first_years_naturalisations_become_a_share_of_the_foreigners():
    models = world(
        stg_assumptions=stated("parameter value\nfirst_year_naturalisations 50", year=None),
        base_population=table("region origin population\nN foreign 1000\nN native 9\nA foreign 9"),
    )
    expected = grid(parameter="naturalisation_share", year=[2020, 2021, 2022], value=0.05)
    assert_rows(models["assumption_series"], expected)


def test_a_corner_between_long_stretches_is_rounded():
    """At 2 years from the corner, the other line has a quarter of the weight."""
    given = """
        parameter             year value generation is_vertex
        migration_joint_years -    4     2          false
        immigration           2020 1000  2          false
        immigration           2030 2000  2          false
        immigration           2035 2000  2          false
        immigration           2039 3000  2          false
        emigration            2020 1000  3          false
        emigration            2030 2000  3          false
        emigration            2040 2000  3          false
        net_migration         2020 -50   1          false
    """
    models = world(scenario(years=16), stg_assumptions=stated(given))
    years = [2026, 2028, 2030, 2032, 2034]
    expected = [[1600, 1850, 2000, 2050, 2000], [1600, 1800, 2000, 2000, 2000], [-50] * 5]
    found = chosen(models["assumption_series"], year=years)
    assert_cube(
        found,
        "value",
        expected,
        parameter=["immigration", "emigration", "net_migration"],
        year=years,
    )


def test_what_is_stated_of_regions_ends_with_them():
    given = """
        parameter       region year value
        total_fertility N      2020 2
        total_fertility A      2020 2
        moves_index     N      2020 2
        nowcast_deaths  N      2021 9
        vacancy_rate    N      2020 0.1
    """
    found = world(stg_assumptions=stated(given))["assumption_series"]
    assert found.groupby(["parameter", "region"])["year"].agg(set).to_dict() == {
        ("total_fertility", "N"): {2020, 2021, 2022},
        ("total_fertility", "A"): {2020, 2021},
        ("moves_index", "N"): {2020, 2021},
        ("nowcast_deaths", "N"): {2021},
    }


@pytest.mark.parametrize(
    ("given", "value", "yields"),
    [
        ("total_fertility A all native 2\nfertility_factor G all all 1.5", 3, False),
        ("total_fertility A all all 2\nfertility_factor C all all 1.5", 2, False),
        ("total_fertility G all all 2\nfertility_factor A all all 1.5", 2, True),
        ("total_fertility A all all 2\nfertility_factor A all native 1.5", 2, True),
        ("total_fertility A all foreign 2\nfertility_factor A all native 1.5", 2, False),
        ("mean_age_at_birth A all all 30\nfertility_factor A all all 1.5", 30, False),
        ("immigration N male all 10\nimmigration_factor N male all 3", 30, False),
        ("immigration N male all 10\nimmigration_factor N female all 3", 10, False),
        ("immigration N all all 10\nimmigration_factor N male all 3", 10, True),
        ("life_expectancy N all all 80\nmortality_factor N all all 2", 80, True),
        ("life_expectancy N all all 80\nfertility_factor N all all 2", 80, False),
        ("nowcast_deaths N all all 80\nmortality_factor N all all 2", 80, True),
        ("net_migration N all all 80\nimmigration_factor N all all 2", 80, True),
        ("net_migration N all all 80\nfertility_factor N all all 2", 80, False),
        ("nowcast_life_expectancy N all all 70\nlife_expectancy A all all 80", 70, False),
    ],
)
def test_a_level_is_scaled_by_a_factor_on_all_its_people_or_else_yields(given, value, yields):
    rows = stated(f"parameter region sex origin value\n{given}", year=2020)
    series = rows[["scenario", "parameter", "component", "measure", "region", "sex", "origin"]]
    series = series.assign(year=2020, value=rows["value"], is_single_year=rows["span"] != "series")
    found = world(assumption_series=series, return_emigration=[])["assumption_targets"]
    expected = series.assign(value=[value, rows["value"][1]], yields=[yields, False])
    assert_rows(
        found, expected.drop(columns="is_single_year").assign(is_binding=[not yields, True])
    )


def test_a_nowcast_replaces_a_level_and_some_settings_unbind_one():
    given = """
        parameter               value
        life_expectancy         80
        nowcast_life_expectancy 70
        mortality_factor        2
        emigration              9
        immigration             9
    """
    names = {"s": {}, "staying": {"extra_arrivals_stay": 1}, "first": {"first_year_emigration": 1}}
    names["followed"] = {"projection": "office"}
    models = world(
        *(scenario(name, years=1, **settings) for name, settings in names.items()),
        stg_assumptions=stacked(*(stated(given, year=2020, scenario=name) for name in names)),
        return_emigration=[],
    )
    parameters = ["nowcast_life_expectancy", "mortality_factor", "emigration", "immigration"]
    binding = [[0, 1, 1, 1], [0, 1, 0, 1], [0, 1, 0, 1], [0, 0, 0, 0]]
    found = models["assumption_targets"]
    assert_cube(found, "is_binding", binding, scenario=[*names], parameter=parameters)


def test_every_stated_level_is_measured_on_its_own_people():
    of_region = {name: getattr(PAST, name)["A"][-1] for name in PAST.history().columns[5:-1]}
    total = {name: cells[:, 0].sum() for name, cells in of_region.items()}
    by_age = {name: cells[:, 0].sum(axis=0) for name, cells in of_region.items()}
    fertility = by_age["births_at_age"] / of_region["exposure"][0, 0]
    expected = {
        "fertility total_fertility": fertility.sum(),
        "fertility mean_age": np.average(AGES + 0.5, weights=fertility),
        "mortality life_expectancy": life_table(by_age["deaths_at_age"] / by_age["exposure"])[3][0],
        "mortality count": total["deaths"],
        "immigration count": total["immigration"],
        "immigration rest": total["from_rest"],
        "immigration abroad": total["immigration"] - total["from_rest"],
        "immigration male_share": of_region["immigration"][1, 0].sum() / total["immigration"],
        "emigration male_share": of_region["emigration"][1, 0].sum() / total["emigration"],
        "emigration count": total["emigration"],
        "emigration net": total["immigration"]
        - total["emigration"]
        + total["moves_in"]
        - total["moves_out"],
        "emigration index": (by_age["emigration"] / by_age["cohort_exposure"]).sum(),
        "naturalisation count": -total["naturalisations"],
        "naturalisation proportion": -total["naturalisations"] / total["population"],
        "moves index": (by_age["moves_out"] / by_age["cohort_exposure"]).sum(),
    }
    keys = {"scenario": "s", "year": 2020, "region": "A", "sex": "all", "origin": "foreign"}
    targets = table("component measure\n" + "\n".join(expected), **keys)
    models = world(
        assumption_targets=targets.assign(is_binding=True), projected_counts=counts(2020, "s")
    )
    rows = targets.assign(measured=[*expected.values()], is_unmeasurable=False)
    assert_rows(models["assumption_results"], rows)


def test_a_stated_emigration_is_split_by_sex_unless_a_sex_is_stated():
    targets = """
        year parameter             measure    region sex  value
        2020 emigration            count      N      all  100
        2020 emigration            count      A      all  10
        2021 emigration            count      N      all  100
        2021 emigration_male_share male_share N      all  0.6
        2022 emigration            count      N      male 100
    """
    rows = table(targets, scenario="s", component="emigration", origin="all")
    models = PAST.world(
        scenario(emigration_method="calendar", emigration_window=3),
        scenario("other", emigration_method="calendar", emigration_window=1),
        assumption_targets=rows,
    )
    by_sex = shares(PAST.emigration["N"][-3:].sum(axis=(2, 3))).mean(axis=0)
    split = stacked(rows[:1], rows[:1]).assign(sex=SEXES, value=100 * by_sex)
    assert_rows(models["engine_targets"], stacked(split, rows[1:]))


def test_a_supplied_table_runs_straight_between_its_years_and_holds_beyond():
    given = """
        file topic       kind  year region to_region value
        a    births      count 2021 A      -         10
        a    births      count 2024 A      -         40
        a    births      count 2021 C      -         99
        b    immigration count -    -      -         99
        c    immigration rate  -    -      -         0.5
        d    deaths      count 2021 A      -         99
        e    moves       count -    -      B         7
        e    moves       count -    A      C         99
    """
    methods = {f"{name}_method": "supplied" for name in ("fertility", "immigration", "moves")}
    tables = {"input_supplied": table(given, supplied="office", line=1)}
    office = scenario(years=6, supplied="office", **methods)
    found = world(office, stg_build=[{"region": "G"}], **tables)["supplied_paths"]
    expected = [[10, 10, 20, 30, 40, 40], [0.5] * 6, [7] * 6]
    assert_cube(found, "value", expected, file=[*"ace"], year=range(2020, 2026))
    assert set(world(office, **tables)["supplied_paths"]["file"]) == {*"abce"}


def test_a_supplied_projection_counts_from_the_base_year():
    rows = grid(topic=["office", "other"], year=[2019, 2020, 2021], value=5)
    found = world(scenario(projection="office"), input_projections=rows)["supplied_counts"]
    assert_rows(found, grid(scenario="s", topic="office", year=[2020, 2021], value=5))


def test_a_supplied_projection_that_skips_the_base_year_is_read_across_it():
    rows = table("year value\n2010 1\n2019 100\n2024 200\n2030 900", topic="office")
    found = world(scenario(projection="office"), input_projections=rows)["supplied_counts"]
    assert_rows(found, table("year value\n2020 120\n2024 200\n2030 900"))


def test_a_change_runs_from_none_and_a_childs_comes_after_its_parents():
    changes = """
        parameter        year value change   generation
        immigration      2021 100   add      1
        total_fertility  2020 1.5   multiply 2
        fertility_factor 2020 0.5   add      2
        nowcast_deaths   2021 30    add      2
    """
    factor = stated("parameter year value\nfertility_factor 2020 2")
    people = grid(region="N", origin="all", population=1000)
    models = world(stg_changes=stated(changes), stg_assumptions=factor, base_population=people)
    expected = """
        parameter        year layer scale shift
        immigration      2020 3     1     50
        immigration      2021 3     1     100
        total_fertility  2020 5     1.5   0
        total_fertility  2021 5     1.5   0
        fertility_factor 2020 4     1     0.25
        fertility_factor 2021 4     1     0.25
        nowcast_deaths   2021 5     1     30
    """
    assert_rows(chosen(models["engine_changes"], year=[2020, 2021]), table(expected))


def test_changes_to_a_share_act_in_the_order_of_their_scenarios():
    levels = stated("parameter year value\nvacancy_rate 2020 0.1\nsecond_home_rate 2020 0.2")
    changes = """
        parameter        region value change   generation
        vacancy_rate     N      0.05  add      1
        vacancy_rate     G      2     multiply 2
        second_home_rate A      -0.3  add      2
    """
    people = grid(region="N", origin="all", population=1000)
    models = world(
        stg_assumptions=levels, stg_changes=stated(changes, year=2020), base_population=people
    )
    expected = "region occupancy\nA 1-0.3\nB 1-0.3-0.2\nC 1-0.15-0.2"
    assert_rows(chosen(models["occupancy"], year=2021, region=[*"ABC"]), table(expected))


MOVES = """
    year to_region sex    age_from age_to moves
    2016 B         male   0        19     99
    2018 B         male   0        19     10
    2018 C         male   0        19     15
    2019 B         male   0        19     30
    2019 C         male   0        19     10
    2019 C         female 0        19     20
    2019 B         male   20       29     1
    2019 C         male   30       39     3
    2019 B         male   40       64     5
    2019 B         male   65       100    5
    2020 B         male   0        19     99
"""


def with_moves(*scenarios, since=0, **tables):
    """C has doubled its area since 2018."""
    basis = cube_rows(
        "weight", [[1] * 5, [2, 2, 2, 1, 1]], region=["B", "C"], year=range(2016, 2021)
    )
    basis["window_starts"] = [dict.fromkeys(PAST.history()["window_starts"][0], since)] * 10
    moves = table(MOVES, from_region="A", origin="all")
    return world(*scenarios, observed_moves=moves, history_basis=basis, **tables)


def test_destinations_are_the_mean_of_the_yearly_shares_or_pooled_by_stage_of_life():
    models = with_moves(
        scenario(moves_window=3),
        scenario("pooled", moves_window=2, moves_method="double_average", regional_years=1),
        scenario("national", regional_years=0),
    )
    expected = """
        scenario sex    age_from age_to to_region weight
        s        male   0        19     B         0.25+0.75
        s        male   0        19     C         0.75+0.25
        s        female 0        19     C         1
        s        male   20       29     B         1
        s        male   30       39     C         1
        s        male   40       64     B         1
        s        male   65       100    B         1
        pooled   all    0        19     B         0.4
        pooled   all    0        19     C         0.6
        pooled   all    20       39     B         0.25
        pooled   all    20       39     C         0.75
        pooled   all    40       64     B         1
        pooled   all    65       100    B         1
    """
    assert_rows(models["observed_destinations"], table(expected))
    since_a_break = with_moves(since=2019)["observed_destinations"]
    assert_cube(since_a_break, "weight", [0.75, 0.25], sex="male", age_from=0, to_region=["B", "C"])


def test_stated_destinations_replace_the_observed_at_their_ages():
    observed = table("to_region weight\nB 1\nC 3", scenario="s", from_region="A", sex="male")
    given = stated(
        "detail value\nB 1\nC 0", parameter="destination_share", region="A", age_from=20, age_to=39
    )
    models = world(
        observed_destinations=observed.assign(origin="all", age_from=0, age_to=100),
        stg_assumptions=given,
    )
    expected = """
        age_from age_to to_region share
        0        19     B         0.25
        0        19     C         0.75
        20       39     B         1
        40       100    B         0.25
        40       100    C         0.75
    """
    assert_rows(models["assumed_destinations"], table(expected, sex="male"))


def test_newborns_are_boys_and_foreigners_as_in_their_windows():
    settings = {"sex_ratio_window": 1, "naturalisation_window": 3}
    past = Past(people=500)
    models = past.world(
        scenario(**settings), scenario("long", sex_ratio_window=4, foreign_newborn_share=0.3)
    )
    born = past.births["N"].sum(axis=3)
    trust, boys = born[-1].sum() / 5000, shares(born.sum(axis=2))[:, 1]
    foreign = born[-3:, :, 0].sum() / past.births_at_age["N"][-3:, :, 0].sum()
    expected = [trust * boys[-1] + (1 - trust) * 105 / 205, boys[-4:].mean()]
    assert_cube(models["assumed_newborns"], "boys_share", expected, scenario=["s", "long"])
    assert_cube(models["assumed_newborns"], "foreign_share", [foreign, 0.3], scenario=["s", "long"])


def test_naturalisation_rates_are_the_windows_and_none_by_birthplace():
    found = PAST.world(scenario(naturalisation_window=2))["assumed_naturalisation"]
    events, exposed = (
        x["A"][-2:, :, :1].sum(0) for x in (PAST.naturalisations, PAST.cohort_exposure)
    )
    assert_cube(found, "rate", -events / exposed, region="A", **PEOPLE | {"origin": ORIGINS[:1]})
    assert PAST.world(origin="birthplace")["assumed_naturalisation"].empty


@pytest.mark.parametrize(("since", "years"), [(0, 5), (2018, 2)])
def test_a_stated_flow_falls_back_on_recent_shapes_with_a_trace_of_the_standard(since, years):
    models = world(
        history=PAST.history(migration=since), stg_standards=grid(age=AGES, migration_share=0.01)
    )
    found, keys = models["recent_migration"], {"region": "A", **PEOPLE, "tolerance": 1e-11}

    def mean(name):
        return getattr(PAST, name)["A"][-years:].mean(axis=0)

    assert_cube(found, "immigration", mean("immigration") + 1e-8 * (mean("exposure") + 1), **keys)
    for column, flow in (("emigration", "emigration"), ("moves", "moves_out")):
        assert_cube(found, column, mean(flow) / mean("cohort_exposure") + 1e-8, **keys)
    rates = (1e-6 - mean("naturalisations") / mean("cohort_exposure")) * np.array([[1], [0]])
    assert_cube(found, "naturalisation", rates, **keys)
