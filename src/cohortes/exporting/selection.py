"""The rows that an export asks for."""

from collections.abc import Sequence

import duckdb

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.sheet import region_reader, suggestion
from cohortes.release.bi import SCHEMA, held_views
from cohortes.release.database import literal


def chosen_rows(
    database: duckdb.DuckDBPyConnection,
    tables: Sequence[str],
    scenarios: Sequence[str],
    regions: Sequence[str],
) -> dict[str, duckdb.DuckDBPyRelation]:
    """Filter each table by the scenarios and regions that it has. A region includes its parts."""

    def values(query: str) -> list[str]:
        return [value for (value,) in database.execute(query).fetchall()]

    codes = values("select region from regions")
    code_of = region_reader(codes)
    regions = [code if code in codes else code_of(code) or code for code in regions]
    named = "select scenario from scenarios union select scenario from backtest_summary order by 1"
    held = values("select table_name from duckdb_tables() order by 1")
    held += [f"{SCHEMA}.{view.name}" for view in held_views(database)]
    known = {
        "table": (tables, held),
        "scenario": (scenarios, values(named)),
        "region": (regions, codes),
    }
    if faults := [
        Fault(f"--{kind}", f"the release has no {kind} {name!r}", suggestion(name, allowed[:80]))
        for kind, (wanted, allowed) in known.items()
        for name in wanted
        if name not in allowed
    ]:
        raise InputError(faults)
    return {table: _filter_table(database, table, scenarios, regions) for table in tables}


def _filter_table(
    database: duckdb.DuckDBPyConnection,
    table: str,
    scenarios: Sequence[str],
    regions: Sequence[str],
) -> duckdb.DuckDBPyRelation:
    columns, conditions = database.sql(f"from {table}").columns, ["true"]
    if scenarios and "scenario" in columns:
        conditions.append(f"scenario in ({', '.join(map(literal, scenarios))})")
    if regions and (places := [name for name in columns if name.endswith("region")]):
        listed = ", ".join(map(literal, regions))
        inside = f"(select region from region_ancestors where ancestor in ({listed}))"
        conditions.append(f"({' or '.join(f'{place} in {inside}' for place in places)})")
    return database.sql(f"from {table} where {' and '.join(conditions)} order by all")
