"""What a scenario can choose and state."""

import csv
from dataclasses import dataclass
from functools import cache

from cohortes.project import PROJECT, SEEDS

MIGRATION = ("immigration", "emigration", "moves")
COMPONENTS = ("fertility", "mortality", *MIGRATION, "headship")
NO_METHOD = "none"


@dataclass(frozen=True)
class Parameter:
    """Parameters with one `quantity` say the same thing in different units.

    `span` is `series`, `single_year` or `past` for values with a year; `setting` for one without,
    or `constant` if it may differ by region. A parameter with `methods` means nothing to others.
    """

    parameter: str
    component: str
    measure: str
    quantity: str
    span: str
    methods: tuple[str, ...]
    by: tuple[str, ...]
    minimum: float
    maximum: float
    default: float | None
    description: str


@cache
def parameters() -> dict[str, Parameter]:
    with (SEEDS / "scenarios/parameters.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {
        row["parameter"]: Parameter(
            row["parameter"],
            row["component"],
            row["measure"],
            row["quantity"] or row["parameter"],
            row["span"],
            tuple(row["method"].split()),
            tuple(row["by"].split()),
            float(row["minimum"]),
            float(row["maximum"]),
            float(row["default"]) if row["default"] else None,
            row["description"],
        )
        for row in rows
    }


@cache
def methods(component: str) -> list[str]:
    """A method is a model named `<component>__<method>`."""
    folders = (PROJECT / "models", PROJECT / "python_models")
    files = [file for folder in folders for file in folder.rglob(f"{component}__*")]
    names = {file.stem.split("__")[1] for file in files if file.suffix in (".sql", ".py")}
    return sorted(names) + [NO_METHOD] * (component in MIGRATION)
