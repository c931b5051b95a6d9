"""headship and household_sizes: tabulations of a household survey or census."""

from collections.abc import Collection, Iterator

import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import OPEN_AGE
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.dimensions import AGE_COLUMNS, EDUCATION, read_dimensions
from cohortes.inputs.sheet import LISTED_FAULTS, Sheet

# A null dimension is a total over it.
SCHEMA = pa.schema(
    dict.fromkeys(("file", "region", "sex", "origin", "education"), pa.string())
    | dict.fromkeys(("line", "year", "age_from", "age_to", "household_size"), pa.int32())
    | dict.fromkeys(("persons", "heads", "sample_size"), pa.float64())
)
_OPTIONAL = ("region", "sex", "origin", "education", *AGE_COLUMNS, "sample_size")


def read_headship(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["year", "persons", "heads"], _OPTIONAL)
    rows = _read(sheet, codes)
    is_excess = (rows["heads"] > rows["persons"]).to_numpy()
    sheet.reject(is_excess, "heads", "{} is more heads than persons", "Count heads among persons")
    return rows[sheet.is_sound]


def read_household_sizes(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["year", "household_size", "persons"], _OPTIONAL)
    rows = _read(sheet, codes)
    if sheet.is_whole and rows["age_from"].min() > 0:
        remedy = "Add the children: everyone lives in a household of some size"
        raise InputError(sheet.header_fault("leaves out the youngest ages", remedy, "age_from"))
    return rows[sheet.is_sound]


def _read(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    if not len(sheet.lines):
        raise InputError(sheet.header_fault("has no rows", "Add its rows, or remove the file"))
    rows = read_dimensions(sheet, codes)
    if "education" in rows:
        rows["education"] = sheet.choice("education", EDUCATION)
    for name in {"persons", "heads", "sample_size"}.intersection(sheet.columns):
        rows[name] = sheet.number(name, blank=name == "sample_size", are_counts=True)
    for name, otherwise in (("age_from", 0), ("age_to", OPEN_AGE)):
        rows[name] = rows[name].clip(upper=OPEN_AGE) if name in rows else otherwise
    if sheet.is_whole and rows["age_to"].max() < OPEN_AGE:
        remedy = "Leave age_to blank in the oldest group"
        raise InputError(sheet.header_fault("leaves out the oldest ages", remedy, "age_to"))
    return rows


def double_counts(survey: pa.Table, tree: RegionTree) -> list[Fault]:
    """Survey rows are added up, so no place may be in a year twice."""
    rows = survey.select(["year", "region", "file", "line"]).to_pandas().fillna(tree.root)
    first = rows.drop_duplicates(["year", "region", "file"])
    return [f for _, places in first.groupby("year") for f in _repeats(places, tree)][
        :LISTED_FAULTS
    ]


def _repeats(places: pd.DataFrame, tree: RegionTree) -> Iterator[Fault]:
    first = places.drop_duplicates("region").set_index("region", drop=False)
    for place in places.itertuples():
        for code in (place.region, *tree.ancestors(place.region)):
            if code in first.index and (code, first["file"][code]) != (place.region, place.file):
                other = f"{code} in {first['file'][code]}, line {first['line'][code]}"
                cause = f"{place.region} in {place.year} is also counted under {other}"
                yield Fault(place.file, cause, "Keep the finer rows only", place.line, "region")
