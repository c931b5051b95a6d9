"""A dashboard on a release's schema `bi`, as the archive that Superset imports."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from uuid import NAMESPACE_OID, uuid5
from zipfile import ZipFile

import duckdb
import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.release import bi
from cohortes.release.database import DATABASE, connect

_VERSION = "1.0.0"
_LINE, _BAR = "echarts_timeseries_line", "echarts_timeseries_bar"
Settings = dict[str, Any]


@dataclass(frozen=True)
class Chart:
    """Each is split by scenario, so that none sums over them if its filter is cleared."""

    title: str
    view: str
    kind: str
    across: str
    figures: dict[str, str]
    filters: tuple[str, ...] = ("scenario", "level_1_name")
    series: tuple[str, ...] = ("scenario",)


_PEOPLE = {"Residents": "sum(population)"}
_SEXES = {
    "Men": "-sum(case when sex = 'male' then population end)",
    "Women": "sum(case when sex = 'female' then population end)",
}
_FLOWS = {"Births": "sum(births)", "Deaths": "-sum(deaths)", "Net migration": "sum(net_migration)"}
_FILTERS = {"scenario": "Scenario", "level_1_name": "Region", "year": "Year of the pyramid"}
CHARTS = (
    Chart("Population", "population", _LINE, "date", _PEOPLE),
    Chart("Pyramid", "population", _BAR, "age_group", _SEXES, (*_FILTERS,), ("scenario", "year")),
    Chart("Components of change", "flows", _BAR, "date", _FLOWS),
    Chart("Households", "households", _LINE, "date", {"Households": "sum(households)"}),
    Chart("Scenarios compared", "population", _LINE, "date", _PEOPLE, ("level_1_name",)),
)


def write_dashboard(release: Path, file: Path) -> None:
    path = (release / DATABASE).resolve()

    def with_identity(name: str, **settings: object) -> Settings:
        return {"uuid": str(uuid5(NAMESPACE_OID, f"{path} {name}")), "version": _VERSION} | settings

    with connect(path) as database:
        if not bi.held_views(database):
            raise InputError(Fault(str(release), "has no schema bi", "Build it again"))
        [(scenario, year)] = database.execute("""
            select scenario, base_year + regional_years from scenarios where scenario <> 'observed'
            order by scenario <> 'trend', scenario limit 1
        """).fetchall()
        columns = {chart.view: _columns(database, chart.view) for chart in CHARTS}
    title = f"cohortes {path.parent.name}"
    uri = f"duckdb:///{path.as_posix()}?access_mode=READ_ONLY"
    source = with_identity("database", database_name=title, sqlalchemy_uri=uri, extra={})
    views = {
        view: with_identity(
            view, table_name=view, schema=bi.SCHEMA, columns=view_columns, metrics=[]
        )
        | {"database_uuid": source["uuid"], "main_dttm_col": "date"}
        for view, view_columns in columns.items()
    }
    charts = [
        with_identity(c.title, dataset_uuid=views[c.view]["uuid"], **_chart(c)) for c in CHARTS
    ]
    filters = _filters(views["population"]["uuid"], {"scenario": scenario, "year": year})
    dashboard = with_identity(
        "dashboard", dashboard_title=title, position=_layout(charts), published=True
    )
    files = {
        "metadata": {"version": _VERSION, "type": "Dashboard"},
        "databases/release": source,
        **{f"datasets/release/{view}": dataset for view, dataset in views.items()},
        **{f"charts/{number}": chart for number, chart in enumerate(charts)},
        "dashboards/projection": dashboard | {"metadata": {"native_filter_configuration": filters}},
    }
    with ZipFile(file, "w") as archive:
        for name, settings in files.items():
            archive.writestr(f"cohortes/{name}.yaml", yaml.safe_dump(settings))


def _columns(database: duckdb.DuckDBPyConnection, view: str) -> list[Settings]:
    rows, comments = database.sql(f"from bi.{view}"), bi.comments_of(database, bi.SCHEMA, view)
    return [
        {"column_name": name, "type": str(kind), "description": comments[name]}
        | {"is_dttm": name == "date", "groupby": True, "filterable": True}
        for name, kind in zip(rows.columns, rows.types, strict=True)
    ]


def _chart(chart: Chart) -> Settings:
    metrics = [
        {"expressionType": "SQL", "sqlExpression": sql, "label": label, "hasCustomLabel": True}
        for label, sql in chart.figures.items()
    ]
    params: Settings = {"viz_type": chart.kind, "x_axis": chart.across, "metrics": metrics}
    params |= {"groupby": [*chart.series], "row_limit": 10_000, "show_legend": True}
    params |= {"stack": "Stack" if chart.kind == _BAR else None, "x_axis_time_format": "%Y"}
    params |= {"truncateYAxis": chart.kind == _LINE}
    if chart.across == "age_group":
        params |= {"orientation": "horizontal", "x_axis_sort": "name", "x_axis_sort_asc": True}
    query = {"columns": [chart.across, *chart.series], "metrics": metrics, "row_limit": 10_000}
    context = {"datasource": {"id": 0, "type": "table"}, "queries": [query], "form_data": params}
    settings = {"slice_name": chart.title, "viz_type": chart.kind, "params": params}
    return settings | {"query_context": json.dumps(context)}


def _filters(view: str, defaults: Settings) -> list[Settings]:
    def mask(column: str) -> Settings:
        chosen = [defaults[column]]
        filters = [{"col": column, "op": "IN", "val": chosen}]
        return {"extraFormData": {"filters": filters}, "filterState": {"value": chosen}}

    return [
        {
            "id": f"NATIVE_FILTER-{column}",
            "name": name,
            "type": "NATIVE_FILTER",
            "filterType": "filter_select",
            "targets": [{"datasetUuid": view, "column": {"name": column}}],
            "controlValues": {"multiSelect": False, "enableEmptyFilter": column in defaults},
            "defaultDataMask": mask(column) if column in defaults else {},
            "cascadeParentIds": [],
            "scope": {
                "rootPath": ["ROOT_ID"],
                "excluded": [n for n, chart in enumerate(CHARTS, 1) if column not in chart.filters],
            },
        }
        for column, name in _FILTERS.items()
    ]


def _layout(charts: list[Settings]) -> Settings:
    def node(name: str, children: list[str], parents: list[str], **meta: object) -> Settings:
        kind = name.replace("_", "-").split("-")[0]
        links = {"children": children, "parents": parents}
        return {name: {"id": name, "type": kind, "meta": meta} | links}

    above = ["ROOT_ID", "GRID_ID"]
    rows = {"ROW-1": [1, 2], "ROW-2": [3, 4], "ROW-3": [5]}
    layout: Settings = {"DASHBOARD_VERSION_KEY": "v2"} | node("ROOT_ID", ["GRID_ID"], [])
    layout |= node("GRID_ID", [*rows], above[:1])
    for row, numbers in rows.items():
        layout |= node(
            row, [f"CHART-{n}" for n in numbers], above, background="BACKGROUND_TRANSPARENT"
        )
        for n in numbers:
            size = {"width": 12 // len(numbers), "height": 50}
            layout |= node(
                f"CHART-{n}", [], [*above, row], chartId=n, uuid=charts[n - 1]["uuid"], **size
            )
    return layout
