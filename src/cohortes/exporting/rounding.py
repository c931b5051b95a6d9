"""Whole people that still add up.

A running sum is rounded, and each cell is the step from the one before. Rows run through the tree
of regions, so every region, at every level, ends within one person of its exact total.
"""

from collections.abc import Sequence

import duckdb

_FLOWS = ("births", "deaths", "immigration", "emigration")
_MOVES = ("moves_in", "moves_out")
# Each table's order within a region, and its counts.
_COUNTS = {
    "population": ("sex, origin, age", ["population"]),
    "events": ("sex, age", [*_FLOWS[1:], *_MOVES]),
    "births": ("sex, mother_origin, mother_age", ["births"]),
    "households": ("origin, age_from", ["households"]),
    "households_by_size": ("household_size", ["households"]),
}
_PLACES = """
    create temp view places as
    select region, list(ancestor order by ancestor_level) as path
    from region_ancestors group by region
"""
_CELL = "scenario, year, sex, origin, age"


def round_counts(database: duckdb.DuckDBPyConnection) -> None:
    """Create rounded views in the schema `temp`, which hide the tables of the same names."""
    database.execute(_PLACES)
    [(release,)] = database.execute("select current_database()").fetchall()
    stored = f'"{release}".main.'
    views = {name: _regional(stored + name, *how) for name, how in _COUNTS.items()}
    views["moves"] = f"""
        select * replace ({_steps(["moves"], "from_region, to_region")}) from {stored}moves
    """
    views["national_population"] = _national(stored, "population", ["population"])
    flows = [*_FLOWS, "naturalisations", "unexplained"]
    views["whole_flows"] = _regional(stored + "components", "sex, origin, age", [*flows, *_MOVES])
    views["components"] = _link_to_stocks(
        "whole_flows", "population", "region,", "+ moves_in - moves_out"
    )
    national = _national(stored, "components", flows)
    views["national_components"] = _link_to_stocks(f"({national})", "national_population", "", "")
    views["indicators"] = _every_level(stored + "indicators", ["population", *_FLOWS])
    views["housing_demand"] = _every_level(
        stored + "housing_demand", ["households", "net_new_households"]
    )
    for name, query in views.items():
        database.execute(f"create temp view {name} as {query}")


def _steps(columns: Sequence[str], order: str) -> str:
    window = f"partition by scenario, year order by {order} rows between unbounded preceding and"
    # Decimals add exactly, so a total does not depend on how finely it was split.
    running = "round(sum({}::decimal(24, 9)) over ({} {}))".format
    return ", ".join(
        f"({running(name, window, 'current row')}"
        f" - coalesce({running(name, window, '1 preceding')}, 0))::bigint as {name}"
        for name in columns
    )


def _regional(table: str, order: str, columns: Sequence[str]) -> str:
    steps = _steps(columns, f"path, {order}")
    return f"select rows.* replace ({steps}) from {table} as rows inner join places using (region)"


def _national(stored: str, table: str, columns: Sequence[str]) -> str:
    """The sum of the rounded regions, in the years that have them."""
    sums = ", ".join(f"sum({name})::bigint as {name}" for name in columns)
    chosen = ", ".join(f"coalesce(regional.{name}, national.{name}) as {name}" for name in columns)
    rounded = (
        f"select * replace ({_steps(columns, 'sex, origin, age')}) from {stored}national_{table}"
    )
    return f"""
        select national.* replace ({chosen}) from ({rounded}) as national
        left join (select {_CELL}, {sums} from temp.main.{table} group by all) as regional
            using ({_CELL})
    """


def _link_to_stocks(flows: str, stocks: str, region: str, moves: str) -> str:
    """Accounts that run from one rounded stock to the next. `rounding` is what that leaves over."""
    return f"""
        select
            flows.* replace (coalesce(at_start, 0) as population_start, at_end as population_end),
            at_end - coalesce(at_start, 0) - (
                births - deaths + immigration - emigration {moves} + naturalisations + unexplained
            ) as rounding
        from {flows} as flows
        left join (
            select {region} scenario, year, sex, origin, least(stocks.age + 1, 100) as age,
                sum(population)::bigint as at_start
            from temp.main.{stocks} as stocks group by all
        ) using ({region} {_CELL})
        inner join (
            select {region} scenario, year - 1 as year, sex, origin, age, population as at_end
            from temp.main.{stocks}
        ) using ({region} {_CELL})
    """


def _every_level(table: str, columns: Sequence[str]) -> str:
    sums = ", ".join(f"sum({name})::bigint as {name}" for name in columns)
    chosen = ", ".join(f"coalesce(summed.{c}, round(exact.{c})::bigint) as {c}" for c in columns)
    finest = f"(from {table} where region in (select region from regions where is_finest))"
    return f"""
        select exact.* replace ({chosen}) from {table} as exact
        left join (
            select scenario, ancestor as region, year, {sums}
            from ({_regional(finest, "year", columns)}) inner join region_ancestors using (region)
            group by all
        ) as summed using (scenario, region, year)
    """
