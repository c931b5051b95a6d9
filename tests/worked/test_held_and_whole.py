"""What `constant` leaves out or holds as a balance, and what a region's build reads of the rest."""

import numpy as np
import pytest
from given import FINEST, Past, assert_cube, assert_rows, chosen, grid, scenario, table, world
from test_forecast_methods import COMBINED, LEVELS, known_in

PAST = Past()


def test_a_window_leaves_out_its_shock_years_unless_it_has_no_other():
    shocks = "component year\nmortality 2015\nmortality 2017\nmortality 2019\nmigration 2018"
    windows = {"mortality_window": 4, "immigration_window": 1, "emigration_window": 2}
    models = world(
        scenario(**windows, skipped_years=[2017, 2019]),
        scenario("kept", keep_shock_years=1, skipped_years=[1]),
        scenario("last", mortality_window=1, emigration_method="pooled", skipped_years=[1]),
        past_levels=grid(year=range(2014, 2021)),
        shock_years=table(shocks),
    )
    found = models["shock_windows"].assign(shock_years=lambda x: x["shock_years"].str[0])
    expected = """
        scenario component   shock_years last_ordinary_year
        s        mortality   2019        2018
        s        emigration  2018        2019
        last     immigration 2018        2019
    """
    assert_rows(found, table(expected))
    assert models["shock_windows"]["shock_years"].str.len().max() == 1


@pytest.mark.parametrize(("first_year", "years"), [(2018, [2018]), (2019, [2019])])
def test_a_region_keeps_a_shock_year_if_a_break_leaves_it_no_other(first_year, years):
    shocks = grid(scenario="s", component=["mortality", "emigration"], last_ordinary_year=2018)
    models = PAST.world(
        history=PAST.history(mortality=first_year),
        shock_windows=shocks.assign(shock_years=[[2019], [2018]]),
    )
    index = np.array(years) - 2014
    deaths, people = (x["N"][index].sum(axis=(0, 2)) for x in (PAST.deaths_at_age, PAST.exposure))
    keys = {"region": "N", "sex": ["female", "male"], "age": range(101)}
    assert_cube(models["mortality__constant"], "death_rate", deaths / people, **keys)


@pytest.mark.parametrize(
    ("observed", "is_held"),
    [
        ("births count 2019", True),
        ("emigration weight 2019", True),
        ("immigration count 2017", True),
        ("immigration count 2018", False),
        ("emigration count 2020", True),
        ("emigration rate 2010", False),
        ("emigration rate -", False),
    ],
)
def test_the_balance_is_held_where_no_flow_is_counted_in_the_window(observed, is_held):
    models = PAST.world(
        scenario(immigration_window=2),
        scenario("other", emigration_method="pooled"),
        stg_observations=table(f"topic kind year\n{observed}"),
        shock_windows=[],
        combined_net_rates=[],
    )
    net = (PAST.immigration["B"] - PAST.emigration["B"])[-2:].sum()
    expected = grid(scenario="s", year=2020, held=net / 2)
    expected["net_rate"] = net / PAST.cohort_exposure["B"][-2:].sum()
    assert_rows(chosen(models["assumed_net_migration"], region="B"), expected[: int(is_held)])


def test_the_engine_keeps_to_a_forecast_only_if_it_sets_both_flows():
    models = world(
        scenario(**COMBINED),
        scenario("half", immigration_method="combined"),
        scenario("still", **COMBINED | {"moves_method": "none"}),
        combined_net_rates=grid(scenario=["s", "half", "still"], region="A", net_rate=0.01),
        past_levels=table("year net_moves exposure\n2018 1 500\n2019 3 500", region="A"),
        held_balances=[],
    )
    # Where nobody moves, the recent net moves of 4 in 1,000 are taken out.
    expected = table("scenario net_rate\ns 0.01\nstill 0.006")
    assert_rows(models["assumed_net_migration"], expected)


def test_a_regions_build_has_the_yearly_totals_of_the_rest_of_the_tree():
    """B has ceased, and A's own rows are those of its history."""
    outside = """
        region year population population_end step
        N      1979 1          1              0
        N      1980 1000       1200           100
        N      2020 1          1              0
        A      2019 100        130            10
        B      2018 50         50             0
        B      2019 50         0.4            0
        C      2019 10         0.5            2
    """
    flows = {"births": 7, "deaths": 5, "immigration": 1000, "emigration": 300, "moves_in": 40}
    flows |= {"moves_out": 8, "unexplained": 3}
    found = world(
        stg_build=[{"region": "A", "base_year": 2020}],
        accounts=table(outside, part="whole_tree", **flows),
        past_levels=grid(region="A", year=2019, exposure=1, births=2, deaths=3, net_migration=4),
    )["tree_levels"]
    expected = """
        region year tier exposure births deaths net_migration
        N      1980 0    1050     7      5      635
        G      2019 1    110      7      5      725
        A      2019 -1   1        2      3      4
        C      2019 -1   5.75     7      5      733
    """
    assert_rows(found, table(expected))


def test_a_builds_root_has_the_gaps_of_its_regions_in_the_whole_tree():
    tiers = LEVELS["region"].map({"N": 0, "G": 1} | dict.fromkeys(FINEST, -1))
    found = world(
        scenario(**COMBINED),
        stg_build=[{"region": "G", "base_year": 2020}],
        tree_levels=LEVELS.drop(columns="net_moves").assign(tier=tiers),
    )["combined_starts"]
    sizes = chosen(LEVELS, year=2019, region=["A", "B"])["exposure"]
    for column, gaps in zip(("recent_gap", "long_run_gap"), known_in(2020)[2:], strict=True):
        expected = np.average(gaps[["A", "B"]], weights=sizes)
        assert_cube(chosen(found, start=2020), column, expected, region="G", start=[2020])


def test_a_sample_of_sizes_keeps_its_areas_outside_the_root():
    rows = table("region year\nA 2019\nC 2019\nC 2015\nN 2019", persons=1)
    models = world(stg_build=[{"region": "G", "base_year": 2020}], input_household_sizes=rows)
    expected = table("region is_wider\nA false\nC false\nG true", year=2019)
    assert_rows(models["stg_household_sizes"], expected)
