"""The page: the results of `queries/`, the scripts and the style of `assets/`, and Plotly."""

import base64
import gzip
import json
import re
from collections.abc import Iterable, Sequence
from html import escape
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.inputs.boundaries import Outlines
from cohortes.release.database import DATABASE, connect, literal
from cohortes.release.summary import HEADER, headline_rows, warning_messages
from cohortes.report.outlines import draw_map

REPORT = "report.html"
_HERE = Path(__file__).parent
_SCRIPTS = (
    "texts",
    "notes",
    "store",
    "elements",
    "plots",
    "cards",
    "map",
    "tables",
    "sides",
    "app",
)
# The table that each of these queries reads, which a summary lacks.
_OF_FULL_BUILDS = {
    "fertility_by_age": "fertility_rates",
    "mortality_by_age": "life_tables",
    "migration_by_age": "events",
    "moves": "moves",
}
# What is kept of the regions that are too many to chart.
_FIFTH_YEARS = "(year - (select base_year from release)) % 5 = 0"
_OF_EVERY_REGION = {"regions": "true"} | dict.fromkeys(
    ("population", "structure", "households"), _FIFTH_YEARS
)


def write_report(folder: Path, outlines: Outlines, memory: int) -> None:
    with connect(folder / DATABASE) as database:
        database.execute(f"set memory_limit = '{memory}B'")
        (about,) = database.sql("from release").to_arrow_table().to_pylist()
        regions = _charted_regions(database)
        files = sorted((_HERE / "queries").glob("*.sql"))
        held = {name for (name,) in database.execute("show tables").fetchall()}
        files = [file for file in files if _OF_FULL_BUILDS.get(file.stem, "release") in held]
        tables = {file.stem: _table(database, file.stem, regions) for file in files}
    shown = {code: outlines[code] for code in regions if code in outlines}
    data = {"about": about, "tables": tables, "map": draw_map(shown)}
    packed = gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 4, mtime=0)
    parts = {
        "title": escape(about["dataset"]),
        "banner": "Synthetic data: it describes no real population."
        if about["is_synthetic"]
        else "",
        "warnings": "".join(f"<li>{escape(x)}</li>" for x in warning_messages(folder / DATABASE)),
        "headlines": _html_table(HEADER, headline_rows(folder / DATABASE)),
        "style": asset("style.css") + asset("print.css"),
        "data": base64.b64encode(packed).decode(),
        "plotly": plotly_script(),
        "scripts": "\n".join(asset(f"{name}.js") for name in _SCRIPTS),
    }
    page = re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], asset("page.html"))
    (folder / REPORT).write_text(page, encoding="utf-8")


def plotly_script() -> str:
    file = distribution("plotly").locate_file("plotly/package_data/plotly.min.js")
    return Path(str(file)).read_text("utf-8")


def query(name: str) -> str:
    return (_HERE / "queries" / f"{name}.sql").read_text("utf-8")


def asset(name: str) -> str:
    return (_HERE / "assets" / name).read_text("utf-8")


def _charted_regions(database: duckdb.DuckDBPyConnection) -> list[str]:
    charted = database.sql(query("regions")).filter("is_charted").project("region")
    return sorted(code for (code,) in charted.fetchall())


def _table(database: duckdb.DuckDBPyConnection, name: str, regions: list[str]) -> dict[str, Any]:
    """A query's rows by column. Text is stored as its distinct values, and indices into them."""
    found = database.sql(sql := query(name))
    if "region" in found.columns:
        others = _OF_EVERY_REGION.get(name, "false")
        found = found.filter(f"region in ({', '.join(map(literal, regions))}) or {others}")
    rows = found.to_arrow_table()
    columns: dict[str, Any] = {}
    for key in rows.column_names:
        column = rows[key].combine_chunks()
        if column.type == pa.string():
            encoded = pc.dictionary_encode(column.fill_null(""))
            columns[key] = {
                "labels": encoded.dictionary.to_pylist(),
                "values": encoded.indices.to_pylist(),
            }
        else:
            columns[key] = {"values": column.to_pylist()}
    return {"sql": sql.strip(), "length": len(rows), "columns": columns}


def _html_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return "\n".join(["<table>", row("th", header), *(row("td", r) for r in rows), "</table>"])
