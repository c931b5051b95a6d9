"""Each dbt test passes on a build, and fails once a table is corrupted."""

import duckdb
import pytest

from cohortes.dbt_runs.compiling import compiled

CELL = "scenario = 'constant' and year = 2025 and age = 30 and sex = 'male'"
CORRUPTIONS = [
    ("accounts_balance", "components", f"set deaths = deaths + 1 where {CELL}"),
    ("accounts_balance", "national_components", f"set population_end = 'nan' where {CELL}"),
    (
        "accounts_balance",
        "components",
        f"set unexplained = 1, population_end = population_end + 1 where {CELL}",
    ),
    ("components_link_the_stocks", "population", f"set population = population + 1 where {CELL}"),
    (
        "regions_sum_to_the_nation",
        "population",
        f"set population = population * 1.00001 where {CELL}",
    ),
    ("regions_sum_to_the_nation", "components", f"set emigration = emigration + 1 where {CELL}"),
    ("moves_balance", "components", f"set moves_in = moves_in + 1 where {CELL}"),
    ("moves_balance", "moves", "set moves = moves + 1 where from_region = '01' and year = 2025"),
    (
        "events_match_components",
        "births",
        f"set births = 0 where {CELL.replace(' age', ' mother_age')}",
    ),
    ("given_counts_are_met", "given_counts", "set found = found + 0.1 where line = 7"),
    (
        "stated_assumptions_are_met",
        "assumption_results",
        "set measured = measured * 1.001 where scenario = 'fertile'",
    ),
    (
        "stated_factors_are_met",
        "projected_counts",
        "set deaths = deaths * 1.001 where scenario = 'factors'",
    ),
    *(
        ("stated_factors_are_met", "projected_counts", f"set {flow} = {flow} + 1 where {rows}")
        for flow, rows in (
            ("immigration", "scenario = 'one_region' and region = '03'"),
            ("moves_out", "scenario = 'factors'"),
            ("immigration", "scenario = 'office_plus'"),
            ("emigration", "scenario = 'trend_plus'"),
        )
    ),
    ("stated_factors_are_met", "projection", "set year = year + 100 where part = 'unfactored'"),
    (
        "factors_multiply_the_methods_rates",
        "projected_counts",
        "set deaths = deaths * 1.001 where scenario = 'factors'",
    ),
    (
        "supplied_rates_are_met",
        "projected_counts",
        "set deaths_at_age = deaths_at_age * 1.01 where scenario = 'office_plus'",
    ),
    (
        "supplied_rates_are_met",
        "projection",
        "set births_at_age = births_at_age * 1.01 where part = 'reference'",
    ),
    ("supplied_rates_are_met", "projection", "set year = year + 100 where part = 'reference'"),
    (
        "variants_keep_supplied_rates",
        "projection",
        "set births_at_age = births_at_age * 1.01 where part = 'cells'",
    ),
    ("is_sound_population", "population", f"set population = -1 where {CELL}"),
    ("is_sound_population", "population", f"set population = null where {CELL}"),
    ("households_add_up", "household_change", "set headship = headship + 1 where year = 2025"),
    ("households_add_up", "households", "set households = households + 1 where year = 2025"),
    ("household_sizes_add_up", "households_by_size", "set household_size = household_size + 1"),
    ("households_match_the_survey", "housing_demand", "set households = households * 1.001"),
    ("homes_built_are_filled", "housing_demand", "set net_new_dwellings = net_new_dwellings + 1"),
    ("supplied_projections_are_followed", "projected_counts", "set population = population + 1"),
    ("supplied_rates_are_met", "projected_counts", "set births_at_age = births_at_age * 1.001"),
    ("lexis_events_add_up", "lexis_events", "set deaths = deaths + 1 where age = 30"),
    ("derived_changes_add_up", "derived_counts", "set from_rates = from_rates + 1"),
    ("is_sound_events", "events", f"set deaths = 'inf' where {CELL}"),
    ("has_key_population", "population", f"set age = 31 where {CELL}"),
    ("sums_to_one_destination_shares", "destination_shares", "set share = share * 1.001"),
    (
        "sums_to_one_migration",
        "migration_calendars",
        f"set moves_calendar = 0 where {CELL}",
    ),
]


@pytest.mark.parametrize(("test", "table", "change"), CORRUPTIONS)
def test_a_data_test_fails_on_a_corrupted_table(what_ifs, test, table, change):
    work = what_ifs.folder.parents[1] / "work"
    queries = [path.read_text() for path in (work / "target/compiled").rglob(f"{test}*.sql")]
    with duckdb.connect(work / "cohortes.duckdb") as database:

        def failures():
            return sum(len(database.execute(query).fetchall()) for query in queries)

        assert failures() == 0
        database.begin()
        relation = compiled().nodes[table].relation
        database.execute(f"create table corrupted as from {relation}")
        database.execute(f"update corrupted {change}")
        is_view = database.execute("from duckdb_views() where view_name = ?", [table]).fetchall()
        database.execute(f"drop {'view' if is_view else 'table'} {relation}")
        database.execute(f"create table {relation} as from corrupted")
        assert failures() > 0
        database.rollback()
