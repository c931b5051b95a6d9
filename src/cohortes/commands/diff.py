"""cohortes diff."""

from argparse import Namespace
from typing import Any

import duckdb

from cohortes.commands.terminal import print_result
from cohortes.release.comparison import changes, side_by_side
from cohortes.release.manifest import read_manifest
from cohortes.release.shelf import find_release

_LISTED = 40
_SHARED = (
    "scenario in (select scenario from a.scenarios intersect select scenario from b.scenarios)"
)
_SECTIONS = {
    "Scenarios": """
        with settings as (
            unpivot (
                select 'a' as side, columns(*)::varchar from a.scenarios
                union all by name select 'b' as side, columns(*)::varchar from b.scenarios
            ) on columns(* exclude (side, scenario, region, base_year)) into name setting value said
        )
        select
            scenario, setting,
            max(said) filter (side = 'a') as a, max(said) filter (side = 'b') as b
        from settings where {shared}
        group by all having a is distinct from b order by all
    """,
    "Assumptions": """
        select
            scenario, concat(parameter, ' (' || change || ')') as parameter, region, sex, origin,
            year,
            max(value) filter (side = 'a') as a, max(value) filter (side = 'b') as b
        from (select 'a' as side, * from a.assumptions union all by name
            select 'b' as side, * from b.assumptions union all by name
            -- A release from before there were changes has no such column.
            select null::varchar as change where false) as stated
        where {shared}
        group by
            scenario, stated.parameter, change, region, sex, origin, year, age_from, age_to, detail,
            is_vertex
        having a is distinct from b order by all
    """,
    "Results for the root, in the last year that both have": """
        with figures as (
            unpivot (
                select 'a' as side, * from a.indicators left join a.housing_demand
                    using (scenario, region, year)
                union all by name
                select 'b' as side, * from b.indicators left join b.housing_demand
                    using (scenario, region, year)
            ) on population, births, deaths, net_migration, total_fertility, life_expectancy,
                share_65_plus, households into name indicator value figure
        ),
        pairs as (
            select
                scenario, indicator, year,
                max(figure) filter (side = 'a') as a, max(figure) filter (side = 'b') as b
            from figures where region = (select region from b.release)
            group by scenario, indicator, year having count(*) = 2
            qualify year = max(year) over (partition by scenario, indicator)
        )
        select *, b - a as change, 100 * change / nullif(abs(a), 0) as percent
        from pairs where abs(change) > 1e-9 * abs(a) order by all
    """,
    "Regions whose population changed most": """
        select
            scenario, region, name, year, x.population as a, y.population as b, b - a as change,
            100 * change / nullif(a, 0) as percent
        from a.indicators as x
        inner join b.indicators as y using (scenario, region, year)
        inner join b.regions using (region)
        where is_finest and abs(change) > 1e-9 * a
        qualify year = max(year) over (partition by scenario, region)
        order by abs(percent) desc, scenario, region limit 10
    """,
}


def run(arguments: Namespace) -> None:
    releases = find_release(arguments.a), find_release(arguments.b)
    a, b = map(read_manifest, releases)
    print(f"a: {a['name']}, built {a['created']}\nb: {b['name']}, built {b['created']}")
    _print_lines(
        "Inputs", [f"{_how(*v)} {k}" for k, v in changes(a["inputs"], b["inputs"]).items()]
    )
    for heading in ("options", "versions"):
        lines = [f"{key}: {x} -> {y}" for key, (x, y) in changes(a[heading], b[heading]).items()]
        _print_lines(heading.capitalize(), lines)
    with side_by_side(*releases) as database:
        for heading, query in _SECTIONS.items():
            _print_rows(heading, database, query.format(shared=_SHARED))
    tables = changes(a["tables"], b["tables"])
    print(
        f"\nTables that differ: {', '.join(tables)}." if tables else "\nThe results are identical."
    )
    if "indicators" in tables:
        print("`cohortes explain` splits a difference in population into its causes.")


def _how(before: Any, after: Any) -> str:
    return "added" if before is None else "removed" if after is None else "changed"


def _print_lines(heading: str, lines: list[str]) -> None:
    print(
        f"\n{heading}" + "".join(f"\n  {line}" for line in lines)
        if lines
        else f"\n{heading}: no change"
    )


def _print_rows(heading: str, database: duckdb.DuckDBPyConnection, query: str) -> None:
    result = database.sql(query)
    rows = result.fetchall()
    print(f"\n{heading}" if rows else f"\n{heading}: no change")
    if rows:
        print_result(result.columns, rows[:_LISTED])
    if rows[_LISTED:]:
        print(f"and {len(rows) - _LISTED:,} more")
