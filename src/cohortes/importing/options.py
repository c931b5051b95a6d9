"""What the user says of the files, for when their own labels do not."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.description import month_and_day
from cohortes.inputs.observations import TABLES
from cohortes.inputs.sheet import suggestion

ROLES = (
    "year",
    "region",
    "from_region",
    "to_region",
    "sex",
    "origin",
    "age",
    "birth_order",
    "birth_year",
)
IGNORED, SUMMED = "ignore", "sum"
# What `--set` can state. `part=all` says that a title's cause or group is everyone, and
# `totals=ignore` that regions prevail over a total that they exceed.
SETTABLE = ("year", "region", "sex", "origin", "age", "birth_order", "part", "totals")


@dataclass(frozen=True)
class ImportOptions:
    """The command's options. `labels` is keyed by `COLUMN:LABEL`, and `fixed` is `--set`."""

    table: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    keep: Mapping[str, str] = field(default_factory=dict)
    rows: str | None = None
    year: int | None = None
    region: str | None = None
    unit: float | None = None
    date: str | None = None
    sheet: str | None = None
    last_year: int | None = None
    fixed: Mapping[str, str] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    def over(self, earlier: Mapping[str, Any]) -> "ImportOptions":
        """These options, with earlier ones where they are silent."""
        merged = dict(earlier)
        for name, value in self.given().items():
            merged[name] = merged.get(name, {}) | value if isinstance(value, dict) else value
        return ImportOptions(**merged)


def checked_options(**given: Any) -> ImportOptions:
    options = ImportOptions(**{name: value for name, value in given.items() if value is not None})
    _refuse_unknown("--column", options.columns.values(), (*ROLES, IGNORED, SUMMED))
    _refuse_unknown("--table", filter(None, [options.table]), TABLES)
    _refuse_unknown("--rows", filter(None, [options.rows]), ("from", "to"))
    _refuse_unknown("--set", options.fixed, SETTABLE)
    if wrong := [key for key in options.labels if ":" not in key]:
        remedy = "Write COLUMN:LABEL=MEANING, as in SEX:1=male"
        raise InputError(Fault("--label", f"{wrong[0]!r} names no column", remedy))
    if options.unit is not None and not 0 < options.unit <= 1e9:
        raise InputError(Fault("--unit", "is not a number of people", "Give one such as 1000"))
    if options.date and not month_and_day(options.date):
        remedy = "Write the month and the day, as in 07-01"
        raise InputError(Fault("--date", f"{options.date!r} is not a day", remedy))
    return options


def _refuse_unknown(flag: str, words: Iterable[str], known: Collection[str]) -> None:
    if wrong := [word for word in words if word not in known]:
        raise InputError(Fault(flag, f"{wrong[0]!r} is not known", suggestion(wrong[0], known)))
