"""Small optional tables that single methods read."""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import OPEN_AGE, SEXES
from cohortes.inputs.dimensions import AGE_COLUMNS, merge_ages, read_dimensions
from cohortes.inputs.sheet import Sheet

_TEXT, _WHOLE, _REAL = pa.string(), pa.int32(), pa.float64()
WORLD_ZONES = pa.schema(
    {"zone": _TEXT, "sex": _TEXT, "people": _REAL}
    | dict.fromkeys(("year", "age_from", "age_to"), _WHOLE)
)
YEARS_LIVED = pa.schema({"year": _WHOLE, "sex": _TEXT, "age": _WHOLE, "years_lived": _REAL})
LIMIT_LIFE_TABLE = pa.schema({"sex": _TEXT, "age": _WHOLE, "death_probability": _REAL})


def read_world_zones(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["year", "zone", "count"], ["sex", *AGE_COLUMNS])
    rows = read_dimensions(sheet, codes).assign(people=sheet.number("count", are_counts=True))[
        sheet.is_sound
    ]
    if "age_from" not in rows:
        rows = rows.assign(age_from=0, age_to=OPEN_AGE)
    keys = [name for name in ("year", "zone", "sex") if name in rows]
    return _for_both_sexes(merge_ages(rows, keys, ["people"]))


def read_years_lived(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["year", "age", "years_lived"], ["sex"])
    return _by_single_age(sheet, codes, "years_lived")


def read_limit_life_table(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["age", "death_probability"], ["sex"])
    return _by_single_age(sheet, codes, "death_probability")


def _by_single_age(sheet: Sheet, codes: Collection[str], value: str) -> pd.DataFrame:
    """Read a value by single age, without the open group, for which it is not defined."""
    rows = read_dimensions(sheet, codes).rename(columns={"age_from": "age"})
    rows[value] = sheet.number(value, high=1)
    return _for_both_sexes(rows[sheet.is_sound & (rows["age_to"] < OPEN_AGE)])


def _for_both_sexes(rows: pd.DataFrame) -> pd.DataFrame:
    return rows if "sex" in rows else pd.concat(rows.assign(sex=sex) for sex in SEXES)
