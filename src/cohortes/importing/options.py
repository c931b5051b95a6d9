"""What the user says of the files, for when their own labels do not."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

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
