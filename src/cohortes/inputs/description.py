"""dataset.yml."""

from dataclasses import dataclass, fields
from datetime import date
from pathlib import Path

import yaml

from cohortes.diagnostics.faults import Fault
from cohortes.inputs.sheet import suggestion
from cohortes.inputs.text import read_text

ORIGIN_KINDS = ("birthplace", "nationality")
NEW_YEAR = "01-01"
_ALLOWED = {"origin": ORIGIN_KINDS, "synthetic": ("true", "false")}


@dataclass(frozen=True)
class Description:
    name: str = ""
    base_year: int | None = None
    origin: str | None = None
    credit: str = ""
    synthetic: bool = False
    reference_date: str = NEW_YEAR

    @property
    def day(self) -> str:
        """The day of the stocks, as in `1 January`."""
        month, day = map(int, self.reference_date.split("-"))
        return f"{day} {date(2001, month, day):%B}"


def read_description(path: Path, faults: list[Fault]) -> Description:
    try:
        # Nodes keep their lines, and leave `name: no` as text.
        document = yaml.compose(read_text(path, path.name), yaml.SafeLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"is not valid YAML ({getattr(error, 'problem', None) or error})"
        faults.append(Fault(path.name, cause, "Write `key: value` lines", mark and mark.line + 1))
        return Description()
    entries: dict[str, str] = {}
    for key, value in document.value if isinstance(document, yaml.MappingNode) else []:
        key.value = key.value.lower() if isinstance(key.value, str) else key.value
        if problem := _problem(key, value, entries):
            faults.append(Fault(path.name, *problem, key.start_mark.line + 1))
        elif not value.tag.endswith(":null"):
            entries[key.value] = value.value.strip()
    if not entries.get("name"):
        faults.append(Fault(path.name, "has no name", "Add a line such as `name: my_country`"))
    return Description(
        entries.get("name", ""),
        int(entries["base_year"]) if "base_year" in entries else None,
        entries.get("origin", "").lower() or None,
        entries.get("credit", ""),
        entries.get("synthetic", "").lower() == "true",
        month_and_day(entries.get("reference_date", NEW_YEAR)) or NEW_YEAR,
    )


def month_and_day(text: str) -> str | None:
    try:
        month, day = map(int, text.split("-"))
        return f"{date(2001, month, day):%m-%d}"
    except ValueError:
        return None


def _problem(key: yaml.Node, value: yaml.Node, seen: dict[str, str]) -> tuple[str, str] | None:
    known = [field.name for field in fields(Description)]
    if key.value not in known:
        return f"{key.value!r} is not a known key", suggestion(str(key.value), known)
    if key.value in seen:
        return f"{key.value} is given twice", "Keep one"
    if not isinstance(value, yaml.ScalarNode):
        return f"{key.value} holds a list or a mapping", "Give one value, in quotes if need be"
    text = value.value.strip().lower()
    if value.tag.endswith(":null"):
        return None
    if key.value == "base_year" and not (text.isdecimal() and len(text) == 4):
        return f"base_year {text!r} is not a year", "Write four digits"
    if key.value == "reference_date" and not month_and_day(text):
        return f"reference_date {text!r} is not a day", "Write the month and the day, as in 07-01"
    if text not in _ALLOWED.get(key.value, [text]):
        return f"{key.value} cannot be {text!r}", suggestion(text, _ALLOWED[key.value])
    return None
