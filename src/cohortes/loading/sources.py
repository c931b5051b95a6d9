"""A checked plan, as the tables that dbt declares as its sources."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.accounts import deletions
from cohortes.diagnostics.notes import DOUBTS
from cohortes.inputs.observations import KINDS, TABLES
from cohortes.inputs.sheet import typed
from cohortes.planning.plan import Plan
from cohortes.scenarios.assumptions import Assumption
from cohortes.scenarios.book import DEFAULT_PARENT, OBSERVED
from cohortes.scenarios.catalogue import COMPONENTS
from cohortes.scenarios.resolution import Resolved, resolve

_TEXT, _WHOLE, _REAL = pa.string(), pa.int32(), pa.float64()
_AS_READ = (
    *("region_changes", "breaks", "headship", "household_sizes", "model_life_tables"),
    *("limit_life_table", "world_zones", "years_lived", "households", "parts"),
)
_SCOPE_AND_VALUE = ("sex", "origin", "age_from", "age_to", "kind", "value")
_OF_A_FUTURE_ROW = ("file", "line", "year", "region", *_SCOPE_AND_VALUE)
_OF_A_SUPPLIED_ROW = ("supplied", "topic", *_OF_A_FUTURE_ROW, "to_region")


def plan_tables(plan: Plan) -> dict[str, pa.Table]:
    """Every source table but `resources`, by its name as `source.table`."""
    # In this order, as reading the register adds notes.
    return _data_tables(plan) | scenario_tables(plan)


def _data_tables(plan: Plan) -> dict[str, pa.Table]:
    tree = regions(plan)
    positions = pa.array(range(1, len(tree) + 1), _WHOLE)
    files = _observations_by_table(observations(plan))
    files |= {name: plan.dataset.references[name] for name in _AS_READ}
    # The two surveys are read into one shape.
    files["headship"] = files["headship"].drop_columns("household_size")
    files["household_sizes"] = files["household_sizes"].drop_columns("heads")
    files["regions"] = tree.drop_columns("move_pool").add_column(0, "position", positions)
    return {f"files.{name}": rows for name, rows in files.items()} | {
        "plan.build": build(plan),
        "plan.move_pools": tree.select(["region", "move_pool"]),
        "plan.defaults": defaults(plan),
    }


def scenario_tables(plan: Plan) -> dict[str, pa.Table]:
    """The source tables that change when the scenarios do."""
    references = plan.dataset.references
    return {
        "files.projections": references["projections"].select(["topic", *_OF_A_FUTURE_ROW]),
        "files.supplied": references["supplied"].select(_OF_A_SUPPLIED_ROW),
        "plan.scenarios": scenarios(plan),
        "plan.assumptions": assumptions(plan),
        "plan.changes": changes(plan),
        "plan.backtests": backtests(plan),
        "plan.input_doubts": input_doubts(plan),
        "plan.notes": plan.all_notes,
    }


def run_tables(
    threads: int, memory: int | None = None, years: Sequence[str] = ("true",), is_fixed: bool = True
) -> dict[str, pa.Table]:
    """Sources that are not `is_fixed` are read again each time that dbt starts."""
    types = {"threads": _WHOLE, "memory": pa.int64(), "year_conditions": pa.list_(_TEXT)}
    row = (threads, memory, years, is_fixed)
    return {"plan.resources": _table([row], **types, is_fixed=pa.bool_())}


def write_sources(database: duckdb.DuckDBPyConnection, tables: Mapping[str, pa.Table]) -> None:
    """Into the schemas that models/input/_sources.yml names."""
    for name, rows in tables.items():
        database.execute(f"create schema if not exists cohortes_{name.split('.')[0]}")
        database.register("source_rows", rows.__arrow_c_stream__())
        database.execute(f"create or replace table cohortes_{name} as from source_rows")
        database.unregister("source_rows")


def _observations_by_table(rows: pa.Table) -> dict[str, pa.Table]:
    """In the documented columns, where a value stands under `count`, `rate` or `weight`."""
    for kind in KINDS:
        rows = rows.append_column(
            kind, pc.if_else(pc.equal(rows["kind"], kind), rows["value"], None)
        )
    tables = {
        name: rows.filter(pc.field("topic") == name).drop_columns(["topic", "kind", "value"])
        for name in (*TABLES, deletions.TOPIC)
    }
    moves = tables.pop("moves").rename_columns({"region": "from_region"})
    return {name: table.drop_columns("to_region") for name, table in tables.items()} | {
        "moves": moves
    }


def _table(rows: Sequence[tuple[object, ...]], **types: pa.DataType) -> pa.Table:
    records = [dict(zip(types, row, strict=True)) for row in rows]
    return pa.Table.from_pylist(records, pa.schema(types))


def build(plan: Plan) -> pa.Table:
    described, frame = plan.dataset.description, plan.frame
    row = (frame.tree.root, frame.base_year, frame.origin, described.synthetic, described.credit)
    return _table(
        [(described.name, *row, described.reference_date, plan.is_blind)],
        dataset=_TEXT,
        region=_TEXT,
        base_year=_WHOLE,
        origin=_TEXT,
        is_synthetic=pa.bool_(),
        credit=_TEXT,
        reference_date=_TEXT,
        is_backtest=pa.bool_(),
    )


def regions(plan: Plan) -> pa.Table:
    tree, pools = plan.dataset.tree, plan.frame.pools
    rows: list[tuple[object, ...]] = [
        (code, tree.names[code], parent, pools.get(code)) for code, parent in tree.parents.items()
    ]
    return _table(rows, region=_TEXT, name=_TEXT, parent=_TEXT, move_pool=_TEXT)


def observations(plan: Plan) -> pa.Table:
    """The data set's rows, and the departures that its register implies, as counts."""
    given, register = plan.dataset.observations, plan.dataset.references["register"]
    if not len(register.filter(pc.field("year") < plan.frame.base_year)):
        return given
    rows = deletions.unregistered_departures(register.to_pandas(), plan.frame.base_year, plan.notes)
    labels = {"topic": deletions.TOPIC, "file": "register", "kind": "count", "origin": "foreign"}
    rows = rows.assign(**labels, line=0, age_from=rows["age"], age_to=rows["age"])
    return pa.concat_tables([given, typed(rows, given.schema)])


def input_doubts(plan: Plan) -> pa.Table:
    return pa.Table.from_pylist([vars(doubt) for doubt in plan.notes.doubts], DOUBTS)


def backtests(plan: Plan) -> pa.Table:
    schema = pa.schema(
        {"scenario": _TEXT, "base_year": _WHOLE, "region": _TEXT, "year": _WHOLE, "total": _REAL}
        | {"by_group": pa.list_(_REAL)}
        | dict.fromkeys(("births", "deaths", "p025", "p10", "p90", "p975"), _REAL)
    )
    return pa.concat_tables([schema.empty_table(), *(rows.cast(schema) for rows in plan.forecasts)])


def defaults(plan: Plan) -> pa.Table:
    """The settings with which the past is measured."""
    plain = resolve(plan.dataset.book, DEFAULT_PARENT, plan.frame, [])
    past = replace(plain, scenario=replace(plain.scenario, name=OBSERVED))
    return scenarios(replace(plan, scenarios=[past]))


def scenarios(plan: Plan) -> pa.Table:
    """Each setting is a column, so that a method reads it by name."""
    settings = {
        name: _WHOLE if parameter.measure == "whole_number" else _REAL
        for name, parameter in plan.dataset.book.catalogue.parameters.items()
        if parameter.span == "setting"
    }
    rows: list[tuple[object, ...]] = [
        (
            resolved.scenario.name,
            resolved.scenario.based_on,
            resolved.scenario.description,
            resolved.scenario.choices.get("projection"),
            plan.frame.base_year,
            resolved.years,
            resolved.regional_years,
            *(resolved.scenario.choices[component] for component in COMPONENTS),
            *map(resolved.setting, settings),
            resolved.scenario.choices.get("supplied"),
            [
                a.year
                for a in resolved.assumptions
                if a.parameter.parameter == "skipped_year" and a.value
            ],
            resolved.reference_run.scenario.name if resolved.reference_run else None,
            resolved.is_reference,
        )
        for resolved in plan.with_references
    ]
    return _table(
        rows,
        **dict.fromkeys(("scenario", "based_on", "description", "projection"), _TEXT),
        **dict.fromkeys(("base_year", "years", "regional_years"), _WHOLE),
        **{f"{component}_method": _TEXT for component in COMPONENTS},
        **settings,
        supplied=_TEXT,
        skipped_years=pa.list_(_WHOLE),
        reference=_TEXT,
        is_reference=pa.bool_(),
    )


def assumptions(plan: Plan) -> pa.Table:
    return _stated_rows(plan, [(s, a) for s in plan.with_references for a in s.assumptions])


def changes(plan: Plan) -> pa.Table:
    """As `assumptions`, with the kind of change and the limits of its parameter."""
    stated = [(resolved, change) for resolved in plan.scenarios for change in resolved.changes]
    more = [(a.change, a.parameter.minimum, a.parameter.maximum) for _, a in stated]
    rows, columns = _stated_rows(plan, stated), _table(more, change=_TEXT, low=_REAL, high=_REAL)
    return pa.table(rows.columns + columns.columns, rows.column_names + columns.column_names)


def _stated_rows(plan: Plan, pairs: Sequence[tuple[Resolved, Assumption]]) -> pa.Table:
    rows: list[tuple[object, ...]] = [
        (
            resolved.scenario.name,
            stated.scenario or None,
            stated.parameter.parameter,
            stated.parameter.component,
            stated.parameter.measure,
            stated.parameter.span,
            *(stated.region, stated.sex, stated.origin, stated.year, stated.value, *stated.ages),
            len(plan.dataset.book.lineage(stated.scenario)) if stated.scenario else 0,
            stated.detail,
            stated.is_vertex,
        )
        for resolved, stated in pairs
    ]
    texts = ("scenario", "stated_by", "parameter", "component", "measure", "span")
    scope = ("region", "sex", "origin")
    numbers = {"year": _WHOLE, "value": _REAL} | dict.fromkeys(
        ("age_from", "age_to", "generation"), _WHOLE
    )
    return _table(
        rows,
        **dict.fromkeys((*texts, *scope), _TEXT),
        **numbers,
        detail=_TEXT,
        is_vertex=pa.bool_(),
    )
