"""The command's options. Each is an edit to a file's mapping."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.description import month_and_day
from cohortes.inputs.observations import TABLES
from cohortes.inputs.sheet import suggestion

PLACES = ("region", "from_region", "to_region")
AXES = ("sex", "origin", "birth_order", "age")
PARTS_OF_A_YEAR = {"quarter": 4, "month": 12, "week": 52}
IGNORED, SUMMED, VALUE, CODE_OF = "ignore", "sum", "value", "code of "
# The values of `figures`, which a label may mean too.
OBSERVED, PROJECTED = "observed", "projected"
DIMENSIONS = ("year", *PARTS_OF_A_YEAR, *PLACES, *AXES, "birth_year", "age_from", "age_to")
ROLES = (*DIMENSIONS, "age_rule", "level", "parent", VALUE, SUMMED, IGNORED)
# The key of the mapping that each name of `--set` stands for.
SETTABLE: dict[str, tuple[str, ...]] = {
    **{name: ("only", name) for name in AXES},
    **{name: ("regions", name) for name in ("known", "tree", "new")},
    **{name: (name,) for name in ("year", "part", "totals", "absent", "incomplete", "figures")},
    **{name: (name,) for name in ("unit", "decimal", "missing", "zero", "period", "named_by")},
    **{name: (name,) for name in ("header", "range", "separator", "age_rule", "origin_kind")},
    **{name: (name,) for name in ("counted_at", "covers")},
    "region": ("place",),
}
PAIRED = {"--column": "columns", "--keep": "keep", "--set": "fixed", "--label": "labels"}


@dataclass(frozen=True)
class ImportOptions:
    """`labels` is keyed by `COLUMN:LABEL`, and `fixed` is `--set`."""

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

    def of_columns(self) -> "ImportOptions":
        return ImportOptions(columns=self.columns, keep=self.keep, labels=self.labels)

    def over(self, earlier: Mapping[str, Any]) -> "ImportOptions":
        """These options, with earlier ones where they are silent."""
        merged = dict(earlier)
        for name, value in self.given().items():
            merged[name] = merged.get(name, {}) | value if isinstance(value, dict) else value
        return ImportOptions(**merged)


def split_pair(flag: str, text: str) -> tuple[str, str]:
    """The two sides of `NAME=VALUE`. A label such as `>=85` has the sign too."""
    if "=" not in text:
        raise InputError(Fault(flag, f"{text!r} has no =", "Write the name, =, and the value"))
    name, value = text.split("=", 1) if flag in ("--keep", "--set") else text.rsplit("=", 1)
    return name, value


def options_of(answer: Sequence[str]) -> ImportOptions:
    """From the arguments that answer a question."""
    given: dict[str, Any] = {}
    for flag, text in zip(answer[::2], answer[1::2], strict=True):
        if flag in PAIRED:
            given.setdefault(PAIRED[flag], {}).update([split_pair(flag, text)])
        else:
            kind = {"--year": int, "--last-year": int, "--unit": float}.get(flag, str)
            given[flag[2:].replace("-", "_")] = kind(text)
    return ImportOptions(**given)


def checked_options(**given: Any) -> ImportOptions:
    options = ImportOptions(**{name: value for name, value in given.items() if value is not None})
    roles = (role for role in options.columns.values() if not role.startswith(CODE_OF))
    _refuse_unknown("--column", roles, ROLES)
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
