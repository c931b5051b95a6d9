"""`derived` and `collective`: parts of the population, as counts or rates at any grain."""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import OPEN_AGE
from cohortes.diagnostics.faults import InputError
from cohortes.inputs.dimensions import AGE_COLUMNS, merge_ages, read_dimensions
from cohortes.inputs.sheet import Sheet
from cohortes.inputs.totals import drop_totals

COLLECTIVE, LABOUR_FORCE = "collective", "labour_force"
SCHEMA = pa.schema(
    dict.fromkeys(("measure", "file", "kind", "region", "sex", "origin"), pa.string())
    | dict.fromkeys(("line", "year", "age_from", "age_to"), pa.int32())
    | {"value": pa.float64()}
)
_KINDS = ("count", "rate")


def read_part(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    keys = ["year", "region", "sex", "origin"]
    sheet.expect([], [*keys, *AGE_COLUMNS, *_KINDS])
    measure, kinds = _measure(sheet), [kind for kind in _KINDS if kind in sheet.columns]
    if len(kinds) != 1:
        raise InputError(
            sheet.header_fault(f"has {len(kinds)} value columns", "Give count or rate")
        )
    if not len(sheet.lines):
        raise InputError(sheet.header_fault("has no rows", "Add its rows, or remove the file"))
    (kind,) = kinds
    drop_totals(sheet, kind, codes)
    rows = read_dimensions(sheet, codes)
    rows["value"] = sheet.number(kind, are_counts=kind == "count")
    is_excess = (rows["value"] > 1).to_numpy() & (kind == "rate")
    sheet.reject(is_excess, kind, "{} is more than everyone", "Give a share: 0.62 for 62%")
    rows = rows[sheet.is_sound]
    if "age_from" not in rows:
        rows = rows.assign(age_from=0, age_to=OPEN_AGE)
    if kind == "count":
        rows = merge_ages(rows, [key for key in keys if key in rows], ["value"])
    rows = rows[rows["age_from"] <= OPEN_AGE]
    return rows.assign(measure=measure, kind=kind, age_to=rows["age_to"].clip(upper=OPEN_AGE))


def _measure(sheet: Sheet) -> str:
    table, name, *_ = (*(part.split(".")[0] for part in sheet.name.split("/")), "")
    if table.lower() == COLLECTIVE:
        return COLLECTIVE
    if name in ("", COLLECTIVE):
        remedy = f"Name it derived/NAME.csv, with any name but {COLLECTIVE}"
        raise InputError(sheet.header_fault("the file does not name its measure", remedy))
    return name
