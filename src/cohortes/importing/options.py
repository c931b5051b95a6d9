"""What the user says of the files, for when their own labels do not."""

from collections.abc import Mapping
from dataclasses import dataclass, field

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
IGNORED = "ignore"


@dataclass(frozen=True)
class ImportOptions:
    """`columns` gives a column's role, and `keep` the one label of a column to read."""

    table: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    keep: Mapping[str, str] = field(default_factory=dict)
    rows: str | None = None
    year: int | None = None
    region: str | None = None
