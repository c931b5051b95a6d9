"""Every method where nothing happened, nobody lives, or a figure is at its bound."""

import numpy as np
import pytest
from formulas import shares
from given import (
    AGES,
    FINEST,
    PEOPLE,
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
from scipy import stats

from cohortes.scenarios.catalogue import built_in_catalogue

FLOWS = ("immigration", "from_rest", "emigration", "moves_out", "births_at_age")
RATES = {"immigration": "immigrants", "emigration": "rate", "moves": "rate", "fertility": "rate"}
# These keep a trace of the standard schedule, or read the tables of an office.
OTHERS = ("reverting", "combined", "supplied")
METHODS = [
    name
    for name in built_in_catalogue().models
    if name.split("__")[0] in RATES and name.split("__")[1] not in OTHERS
]


def still_past():
    """No foreigner migrates or has a child, anywhere."""
    past = Past(years=3)
    for name in FLOWS:
        for code in FINEST:
            past.set(name, code, getattr(past, name)[code] * np.array([[0], [1]]))
    return past


@pytest.mark.parametrize("model", METHODS)
def test_a_flow_that_never_happened_is_nothing_and_only_its_scenario_has_it(model):
    component, method = model.split("__")
    chooser = scenario(**{f"{component}_method": method}, fertility_by_origin=1)
    other = scenario("other", **{f"{component}_method": "none"})
    indices = grid(scenario="s", region=FINEST, year=2020, sex=PEOPLE["sex"], moves_index=0)
    models = still_past().world(chooser, other, shock_windows=[], regressed_moves_indices=indices)
    found = chosen(models[model], origin="foreign")
    assert set(found["scenario"]) == {"s"}
    # `damped` leans on all women, and `constant` and `shrunk` on nothing.
    if method != "damped":
        assert np.abs(found[RATES[component]].to_numpy(float, na_value=9)).max() < 1e-6


def test_only_returns_and_the_regression_of_moves_expect_arrivals():
    methods = {"a": {"emigration_method": "returns"}, "b": {"moves_method": "regression"}, "c": {}}
    found = world(
        *(scenario(name, **settings) for name, settings in methods.items()),
        assumed_immigration=grid(scenario=[*methods], region="N", year=2020, immigrants=1),
        assumption_series=[],
    )["expected_immigration"]
    assert set(found["scenario"]) == {"a", "b"}


@pytest.mark.parametrize(
    ("ages", "shift", "means", "k"),
    [
        ((20, 40), -30, (15.5 / 35, 0.02), (15.5 * 19.5 / 100 - 1, 1)),
        ((20, 40), 30, (15.5 / 35, 0.98), (15.5 * 19.5 / 100 - 1, 1)),
        ((30, 31), 0.1, (16 / 35, 16.1 / 35), (16 * 19 - 1, 16.1 * 18.9 - 1)),
    ],
)
def test_a_beta_curve_stays_inside_its_ages_and_keeps_some_spread(ages, shift, means, k):
    past = Past(years=1)
    for code in FINEST:
        past.set("births_at_age", code, 0.05 * past.exposure[code][:, :1] * np.isin(AGES, ages))
    change = grid(scenario="s", parameter="mean_age_at_birth", year=2020, origin="all", detail=0)
    models = past.world(
        scenario(fertility_method="beta"), stated_changes=change.assign(difference=shift)
    )
    before, after = (
        stats.beta(m * size, (1 - m) * size, 15, 35).pdf(np.array(ages) + 0.5)
        for m, size in zip(means, k, strict=True)
    )
    found = chosen(models["beta_nation"], age=ages)
    assert_cube(found, "rate", 0.2 * shares(after / before), year=2020, origin="native", age=ages)


def test_no_pattern_of_leaving_passes_two_and_an_empty_region_keeps_its_flows():
    past = Past(years=1)
    for code in FINEST:
        past.set("emigration", code, 9 * past.cohort_exposure[code])
    models = past.world(
        scenario(emigration_method="reverting"),
        stg_standards=grid(age=AGES, migration_share=0),
        base_population=past.base_population().eval("population = population * (region != 'C')"),
        net_migration_paths=grid(scenario="s", region=["A", "C"], year=2020, net_rate=0.5),
        combined_net_rates=[],
        past_levels=[],
    )
    assert_cube(models["migration_patterns"], "rate", 2, flow="emigration", region="A", **PEOPLE)
    assert chosen(models["reverting_factors"], region="C")["factor"].tolist() == [1]
    factors = grid(scenario="s", region="A", year=2020, factor=0.5)
    patterns = grid(scenario="s", flow="emigration", region="A", rate=1.5)
    halved = world(
        scenario(emigration_method="reverting"),
        migration_patterns=patterns,
        reverting_factors=factors,
    )
    assert halved["emigration__reverting"]["rate"].tolist() == [2]


def test_the_root_has_sharp_ages_of_its_own_where_no_region_has_a_past():
    """Its flows must reach more than 2 somewhere."""
    for peak, rows in ((3, 1), (2, 0)):
        arrivals = cube_rows("emigration", peak * (AGES == 18), year=range(2015, 2020), age=AGES)
        history = arrivals.assign(region="N", sex="male", origin="all", immigration=0, moves_out=0)
        expected = grid(flow="emigration", region="N", age=18, sharp=3)
        assert_rows(world(history=history)["sharp_ages"], expected[:rows])


@pytest.mark.parametrize(("people", "source", "weight"), [(0.4, "G", 0.005), (0.5, "A", 1)])
def test_half_a_person_makes_a_region_peopled(people, source, weight):
    counts = f"region population population_end\nG 100 100\nA {people} 0.5\nB 9 0.4"
    models = world(observed_counts=table(counts, year=2019, step=0, exposure=1), observed_moves=[])
    expected = table(f"region source weight\nG G 1\nA {source} {weight}\nB B 0")
    assert_rows(models["history_basis"], expected)


def test_a_cell_with_many_events_is_not_steadied():
    counts = Past(people=1e6).history().drop(columns="window_starts")
    assert world(observed_counts=counts)["steadied_events"].empty


def test_with_nothing_to_go_by_sexes_birthdays_and_cohorts_of_mothers_take_halves():
    past = still_past()
    shared = past.world(scenario(emigration_method="calendar"))["emigration_sex_shares"]
    assert_cube(shared, "share", 0.5, origin="foreign", sex=PEOPLE["sex"])
    cell = {"scenario": "s", "region": "N", "year": 2020, "sex": "male"}
    flows = grid(**cell, origin="all", age=30, births_at_age=8)
    assert_rows(
        world(scenario(lexis_tables=1), finest_flows=flows)["lexis_events"], grid(births=[4, 4])
    )


def test_an_age_without_women_has_no_fertility_and_cannot_show_a_stated_one():
    counts = grid(
        scenario="s",
        region="N",
        year=[2020, 2021, 2022, 2023],
        sex="female",
        origin="all",
        age=AGES,
    )
    empty = counts["age"] == counts["year"].map({2020: 9, 2021: 10, 2022: 59, 2023: 60})
    counts = counts.assign(exposure=10 * ~empty, births_at_age=1 * ~empty, deaths_at_age=1 * ~empty)
    targets = grid(scenario="s", region="N", year=range(2020, 2024), sex="all", origin="all")
    models = world(
        counts=counts,
        projected_counts=counts,
        assumption_targets=targets.assign(
            component="fertility", measure="total_fertility", is_binding=True
        ),
    )
    years = {"year": range(2020, 2024)}
    assert_cube(models["fertility_rates"], "rate", [0.1, 0, 0.1, 0.1], age=10, **years)
    assert_cube(models["projected_vital_measures"], "total_fertility", [5, 4.9, 4.9, 5], **years)
    assert_cube(models["projected_vital_measures"], "standard_ages", 1 + 1 + 101, **years)
    assert_cube(models["assumption_results"], "is_unmeasurable", [0, 1, 1, 0], **years)


def test_a_ratio_with_nothing_to_divide_by_is_null_and_one_person_is_enough():
    people = {"population": [0, 1], "under_16": [0, 1], "from_16_to_64": [0, 1], "men": 0}
    stocks = grid(scenario="s", region="N", year=[2020, 2021]).assign(
        **people, from_65=1, from_80=1, foreigners=1
    )
    flows = stocks[["scenario", "region", "year"]].assign(exposure=[0, 1], births=[0, 1], deaths=1)
    flows = flows.assign(infant_deaths=1, net_migration=1)
    found = world(age_structure=stocks, yearly_flows=flows)["indicators"].sort_values("year")
    ratios = found.filter(regex="_rate$|_ratio$|^share_")
    assert ratios.notna().to_numpy().tolist() == [
        [False] * ratios.shape[1],
        [True] * ratios.shape[1],
    ]


def test_a_survey_in_which_all_are_heads_or_nobody_lives_is_still_rescaled():
    """Two areas whose heads are 10% over and under those expected, each with a weight of 200."""
    cells = table("area heads\nA 110\nB 90", scenario="s", year=2020, age_from=20, rate=1)
    cells = cells.assign(persons=cells["heads"], population=100, respondents=2, is_census=False)
    nobody = cells[:1].assign(area="C", heads=0, persons=0, population=0, respondents=0)
    found = world(steadied_headship=stacked(cells, nobody).assign(survey_design_effect=1))
    expected = (
        "area coverage is_sampled is_rescaled\nA 1.05 true true\nB 0.95 true true\nC 1 false false"
    )
    assert_rows(found["surveyed_headship"], table(expected))


@pytest.mark.parametrize(("region", "has_ages"), [("A", False), (None, True)])
def test_a_forecast_is_scored_only_at_the_grain_that_was_counted(region, has_ages):
    counted = grid(topic="population", kind="count", year=2019, region=region)
    found = world(
        stg_observations=counted.assign(age_from=0 if has_ages else None),
        stg_backtests=grid(
            scenario="s", base_year=2018, region=[*"NAB"], year=2019, total=2
        ).assign(by_group=[[1.0]] * 3),
        observed_counts=table("region population\nN 1\nA 0.5\nB 0", year=2019, sex="male", age=0),
        yearly_flows=[],
    )["backtest_errors"]
    assert set(found["region"]) == ({"N", "A"} if region else {"N"})
    assert set(found["age_sex_error_pct"].notna()) == {has_ages}


def test_a_calendar_of_nothing_gives_nothing_whatever_its_level():
    past = Past(years=2)
    past.set("moves_out", "A", 0)
    indices = grid(scenario="s", region="A", year=2020, sex=PEOPLE["sex"], moves_index=3)
    models = past.world(scenario(moves_method="regression"), regressed_moves_indices=indices)
    assert_cube(models["moves__regression"], "rate", 0, region="A", **PEOPLE)


def test_only_a_peopled_region_has_a_trace_of_arrivals():
    history = Past(years=1).history().assign(immigration=0)
    history["exposure"] = history["region"].map({"A": 0.5}).fillna(0) * (history["age"] == 0)
    found = world(history=history, stg_standards=grid(age=AGES, migration_share=1))
    keys = {"sex": "male", "origin": "native", "age": 1, "region": ["A", "B"]}
    assert_cube(
        chosen(found["recent_migration"], region=["A", "B"]), "immigration", [1e-6, 0], **keys
    )


def test_a_series_stated_of_the_last_observed_year_starts_there():
    given = stated("year value\n2020 100\n2022 300", parameter="total_population")
    past = grid(region="N", population=50)
    found = world(stg_assumptions=given, base_population=past)["assumption_lines"]
    assert_rows(found, table("from_year from_value slope\n2020 100 100\n2022 300 0"))


def test_a_part_has_nobody_at_the_ages_that_no_row_covers():
    found = world(
        origin=None,
        input_parts=grid(
            measure="pupils",
            file="a",
            line=1,
            kind="rate",
            year=[2019],
            age_from=6,
            age_to=15,
            value=0.9,
        ),
        observed_cells=grid(
            year=2020,
            is_national=False,
            region="A",
            sex="male",
            origin="all",
            age=[5, 6, 16],
            population=10,
        ),
    )["part_rates"]
    assert_cube(found, "rate", [0, 0.9, 0], region="A", age_from=[0, 6, 16])


def test_a_single_survey_has_a_level_and_no_trend():
    """Gaps of ±0.1 with a weight of 400 have a true spread of 0.0075, and keep three quarters."""
    cells = table(
        "area heads\nA 60\nB 40\n'' 50", scenario="s", year=2020, origin="all", age_from=20
    )
    models = world(
        scenario(survey_design_effect=1), headship_cells=cells.assign(persons=100, respondents=100)
    )
    assert_cube(models["steadied_headship"], "rate", [0.575, 0.425, 0.5], area=["A", "B", ""])
