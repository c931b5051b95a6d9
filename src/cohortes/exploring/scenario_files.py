"""The data set's scenarios.csv and assumptions.csv, whole, with a what-if added to them."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import Any

from cohortes.inputs.files import is_table_file, read_table
from cohortes.inputs.records import is_workbook
from cohortes.inputs.text import decoded, read_bytes
from cohortes.planning.dataset import Dataset
from cohortes.preview.what_if import WHAT_IF
from cohortes.scenarios.book import built_in

Row = Mapping[str, Any]


@dataclass(frozen=True)
class _File:
    """`rows` are by line. `name` is blank where the data set has no such file."""

    name: str = ""
    comments: Sequence[str] = ()
    rows: Mapping[int, Row] = field(default_factory=dict)


class ScenarioFiles:
    """The files are read once, so they are those that the session's figures come from."""

    def __init__(self, dataset: Dataset) -> None:
        self._scenarios, self._assumptions = (
            _read(dataset, table) for table in ("scenarios", "assumptions")
        )
        # The file's own numbers may have decimal commas or thousands separators.
        self._stated = [
            {**self._assumptions.rows[each.line], "value": each.value}
            for each in dataset.book.assumptions
            if each.line and each.scenario not in built_in().scenarios
        ]
        names = chain([WHAT_IF], (f"{WHAT_IF}_{number}" for number in count(2)))
        self.scenario = next(name for name in names if name not in dataset.book.scenarios)

    def with_what_if(self, based_on: str, assumptions: Iterable[Row]) -> list[dict[str, str]]:
        scenarios = [*self._scenarios.rows.values()]
        scenarios.append({"scenario": self.scenario, "based_on": based_on})
        stated = self._stated + [{"scenario": self.scenario, **row} for row in assumptions]
        stated = [{**row, "value": _unambiguous(row["value"])} for row in stated]
        return [
            {"name": name, "replaces": file.name, "text": _as_csv(file.comments, rows)}
            for name, file, rows in (
                ("scenarios.csv", self._scenarios, scenarios),
                ("assumptions.csv", self._assumptions, stated),
            )
            if rows
        ]


def _read(dataset: Dataset, table: str) -> _File:
    for name in dataset.files:
        if re.match(rf"{table}[./]", name, re.IGNORECASE) and is_table_file(Path(name)):
            path = dataset.folder / name
            read = read_table(path, name, [])
            cells = zip(*(column.to_pylist() for column in read.columns.values()), strict=True)
            rows = {
                int(line): dict(zip(read.columns, row, strict=True))
                for line, row in zip(read.lines, cells, strict=True)
            }
            raw = read_bytes(path, name)
            text = decoded(raw, name) if read.delimiter and not is_workbook(raw) else ""
            return _File(name, re.findall(r"(?m)^#.*\n", text), rows)
    return _File()


def _unambiguous(value: float) -> str:
    """With three decimals, 1.625 could be read as a count in the thousands."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _as_csv(comments: Sequence[str], rows: Sequence[Row]) -> str:
    columns = list(dict.fromkeys(chain.from_iterable(rows)))
    writer = csv.DictWriter(text := io.StringIO(), columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return "".join(comments) + text.getvalue()
