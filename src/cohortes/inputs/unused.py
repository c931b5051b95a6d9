"""What a data set holds that changes no result."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from cohortes.diagnostics.notes import year_ranges
from cohortes.inputs.files import SUFFIXES, files_under, visible
from cohortes.inputs.observations import DETAILS, STOCK, TABLES

_DATA_SUFFIXES = (*SUFFIXES, ".gz", ".zip", ".xlsm", ".xlsb", ".px", "json")
_FOR_PEOPLE = ("readme", "leeme", "licen", "copying", "notes", "changelog", "requirements")
# What `fetch` writes beside the tables, and what marks a folder of releases or of models.
_RECORD_OF_SOURCES, _NOT_OF_DATA = "sources.json", ("manifest.json", ".sql", ".py", ".duckdb")
# The only table whose methods read each of these columns.
_READ_IN = {"birth_order": "births", "birth_year": "deaths", "zone": "immigration"}
_UNREAD_IN_SURVEYS = {"headship": ["sex"], "household_sizes": ["origin", "education"]}
_READ_BY = {
    "model_life_tables": "mortality__logistic",
    "limit_life_table": "mortality__heligman_pollard",
    "years_lived": "mortality__exponential",
    "world_zones": "immigration__world_zones",
}


def unread_paths(folder: Path, read: Collection[str]) -> Iterator[Path]:
    """The files and folders at the top that look like data, and of which nothing was read."""
    for path in visible(folder):
        names = [file.name.lower() for file in files_under(path)]
        is_read = any(name.split("/")[0] == path.name for name in read)
        is_other_work = any(name.endswith(_NOT_OF_DATA) for name in names)
        if not (is_read or is_other_work) and any(map(_looks_like_data, names)):
            yield path


def _looks_like_data(name: str) -> bool:
    is_prose = name.endswith(".txt") and name.startswith(_FOR_PEOPLE)
    return name.endswith(_DATA_SUFFIXES) and not is_prose and name != _RECORD_OF_SOURCES


def unread_columns(table: str, file: str, columns: Collection[str]) -> Iterator[str]:
    unread = _UNREAD_IN_SURVEYS.get(table, [])
    if table in TABLES:
        unread = [name for name in DETAILS if _READ_IN.get(name) != table]
    for name in (x for x in unread if x in columns):
        yield f"{file} is added up over its column {name}, which is not used"


def unread_tables(references: Mapping[str, pa.Table], methods: Collection[str]) -> Iterator[str]:
    for table, method in _READ_BY.items():
        if len(references[table]) and method not in methods:
            name = method.partition("__")[2]
            yield f"{table} is not used: no scenario has the method {name}, which reads it"


def unread_rows(observations: pa.Table, last_stock: int, has_origin: bool) -> Iterator[str]:
    flows = observations.filter(pc.field("topic") != STOCK)
    late = flows.filter(pc.field("year") >= last_stock).group_by("file")
    for row in late.aggregate([("year", "distinct")]).sort_by("file").to_pylist():
        years = year_ranges(row["year_distinct"])
        yield f"{row['file']} is not used for {years}: no population is counted after those flows"
    by_origin = flows.filter(pc.field("origin").is_valid() & (pc.field("kind") != "rate"))
    for file in [] if has_origin else by_origin["file"].unique().to_pylist():
        yield f"{file} is added up over its column origin, which the population lacks"
