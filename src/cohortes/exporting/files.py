"""CSV files and workbooks. Text that begins like a formula stays text in both."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb
import xlsxwriter

from cohortes.diagnostics.faults import Fault, InputError

_MOST_ROWS = 1_048_575
_FORMULA = r"'^[-=+@\t\r]'"
# Numbers that name a row, and are not figures.
_KEYS = (
    "level",
    "is_finest",
    "base_year",
    "household_size",
    "age",
    "mother_age",
    "age_from",
    "age_to",
)
# A row that runs across the years has no one year of birth or horizon.
_OF_ONE_YEAR = ("year", "birth_year", "horizon", "date")


def write_csv(rows: duckdb.DuckDBPyRelation, file: Path) -> None:
    columns = [
        f"if(regexp_matches({name}, {_FORMULA}), chr(39) || {name}, {name}) as {name}"
        if kind == "VARCHAR"
        else name
        for name, kind in zip(rows.columns, map(str, rows.types), strict=True)
    ]
    rows.select(", ".join(columns)).write_csv(str(file), header=True, compression="none")


def write_workbook(tables: Mapping[str, duckdb.DuckDBPyRelation], file: Path) -> None:
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        heading = book.add_format({"bold": True, "bg_color": "#12304A", "font_color": "#FFFFFF"})
        formats = [book.add_format({"num_format": f}) for f in ("#,##0", "#,##0.0", "0.0000")]
        for name, rows in tables.items():
            header, body, stub = _sheet_layout(rows)
            if len(body) > _MOST_ROWS:
                cause = f"{name} has {len(body):,} rows, and a sheet takes {_MOST_ROWS:,}"
                remedy = "Choose scenarios or regions, or --format csv"
                raise InputError(Fault("--table", cause, remedy))
            sheet = book.add_worksheet(name)
            sheet.set_column(0, len(header) - 1, 14)
            sheet.freeze_panes(1, stub)
            sheet.autofilter(0, 0, len(body), (stub or len(header)) - 1)
            sheet.write_row(0, 0, header, heading)
            for line, cells in enumerate(body, 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        sheet.write_string(line, column, cell)
                    elif cell is not None:
                        is_figure = isinstance(cell, float) or 0 < stub <= column
                        style = formats[0 if cell % 1 == 0 else 1 if abs(cell) >= 10 else 2]
                        sheet.write(line, column, cell, style if is_figure else None)


def _sheet_layout(rows: duckdb.DuckDBPyRelation) -> tuple[list[Any], list[tuple[Any, ...]], int]:
    """The header, the rows, and how many columns name a row. Years run across, and ages down."""
    types = dict(zip(rows.columns, map(str, rows.types), strict=True))
    if "year" not in types or "parameter" in types or not rows.limit(1).fetchall():
        return list(rows.columns), rows.limit(_MOST_ROWS + 1).fetchall(), 0
    keys = [name for name, kind in types.items() if kind == "VARCHAR" or name in _KEYS]
    figures = [name for name in types if name not in (*keys, *_OF_ONE_YEAR)]
    ages = [name for name in keys if "age" in name.split("_")]
    measure = ["measure"] if len(figures) > 1 else []
    stub = [*(k for k in keys if k not in ages), *measure, *ages]
    years = [year for (year,) in rows.aggregate("year", "year").order("year").fetchall()]
    across = ", ".join(f"max(figure) filter (year = {year})" for year in years)
    long = ", ".join([*keys, "year", *(f"{name}::double as {name}" for name in figures)])
    wide = rows.query(
        "chosen",
        f"""
        select {", ".join(stub)}, {across}
        from (unpivot (select {long} from chosen) on {", ".join(figures)}
            into name measure value figure)
        group by all order by all
        """,
    )
    assert wide is not None
    return [*stub, *years], wide.limit(_MOST_ROWS + 1).fetchall(), len(stub)
