"""What was imported into a data set: each source's options, and the files that it wrote."""

import json
import re
from collections.abc import Collection
from functools import cache
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import pyarrow as pa

from cohortes.importing.formats.cells import labels_at
from cohortes.importing.storing.draft import RECORDS
from cohortes.inputs.observations import PARTIAL, TABLES
from cohortes.inputs.words import folded

Record = dict[str, Any]


class Records:
    """`records` are by the path of a source's main file, without its suffix."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._file = folder, folder / RECORDS / "files.json"
        is_known = self._file.exists()
        self.records: dict[str, Record] = (
            json.loads(self._file.read_text("utf-8")) if is_known else {}
        )
        self._opened: set[str] = set()

    def open(self, source: str, record: Record) -> str:
        """A file replaces its own earlier import, and never the user's work or another file's."""
        while source in self._opened or (
            self.records[source]["source"] != record["source"]
            if source in self.records
            else any((self.folder / f"{source}{end}.csv").exists() for end in ("", PARTIAL))
        ):
            source += "_2"
        self._opened.add(source)
        for file in self.records.get(source, {}).get("files", []):
            (self.folder / file).unlink(missing_ok=True)
        self.records[source] = record | {"files": []}
        return source

    def write(self, source: str, file: str, rows: pd.DataFrame) -> None:
        files = set(self.records[source]["files"]) - {file}
        (self.folder / file).unlink(missing_ok=True)
        if len(rows):
            write_csv(rows, self.folder / file)
            files.add(file)
        self.records[source]["files"] = sorted(files)

    def editions(self, name: str) -> list[str]:
        """Every source, from the likeliest to be an earlier edition of a file of this name."""

        def likeness(source: str) -> tuple[bool, bool, bool, int]:
            record = self.records[source]
            is_akin = without_dates(record["source"]) == without_dates(name)
            is_observed = source.partition("/")[0] in TABLES
            return record["source"] == name, is_akin, is_observed, record.get("edition", 0)

        return sorted(self.records.keys() - self._opened, key=likeness, reverse=True)

    def take_other_years(self, source: str, years: Collection[int]) -> list[pd.DataFrame]:
        """Removes a source, and returns its rows of the years that a new edition lacks."""
        kept = []
        for file in self.records.pop(source)["files"]:
            if (path := self.folder / file).exists():
                rows = read_text_csv(path)
                rows.attrs["is_partial"] = PARTIAL in file
                kept.append(rows[~rows["year"].astype(int).isin(years)])
                path.unlink()
        return [rows for rows in kept if len(rows)]

    def mapping_for(self, stem: str, name: str, folders: list[str]) -> str:
        """A name for a file's mapping: that of the import that it replaces, or else a free one."""
        for source, record in self.records.items():
            is_replaced = record["source"] == name and source not in self._opened
            is_replaced &= source.partition("/")[0] in folders
            if is_replaced and re.fullmatch(rf"{stem}(_2)*\.yml", record.get("mapping", "")):
                return str(record["mapping"])
        while (self.folder / f"{stem}.yml").exists():
            stem += "_2"
        return f"{stem}.yml"

    def save(self) -> None:
        self._file.parent.mkdir(exist_ok=True)
        self._file.write_text(json.dumps(self.records, indent=2, sort_keys=True), "utf-8")


def stem_of(name: str) -> str:
    stem = re.sub(r"(\.[A-Za-z]{2,7}){1,2}$", "", name) or name
    return folded(stem).replace(" ", "_")[:100] or "file"


def without_dates(text: str) -> str:
    return " ".join(re.sub(r"(?<!\d)(19|20)\d\d(\d{2,4})?(?!\d)", " ", folded(text)).split())


def read_text_csv(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@cache
def _database() -> duckdb.DuckDBPyConnection:
    """Starting one takes longer than writing a small file."""
    return duckdb.connect(config={"threads": 1})


def write_csv(rows: pd.DataFrame, path: Path) -> None:
    """A fraction never has three decimals, which could be taken for thousands."""
    path.parent.mkdir(parents=True, exist_ok=True)

    def format_number(number: float) -> str:
        text = f"{number:.15g}"
        return f"{text}0" if len(text.partition(".")[2]) == 3 else text

    texts = {}
    for name in rows.select_dtypes("float"):
        codes, numbers = pd.factorize(rows[name])
        texts[name] = labels_at([*map(format_number, numbers.tolist()), ""], codes).set_axis(
            rows.index
        )
    table = pa.Table.from_pandas(rows.assign(**texts), preserve_index=False)
    with _database().cursor() as connection:
        cells = connection.from_arrow(table).select("nullif(columns(*)::varchar, '')")
        cells.write_csv(str(path.resolve()), header=True)
