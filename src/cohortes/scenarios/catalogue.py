"""What a scenario can choose and state."""

import csv
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.text import read_text
from cohortes.project import PROJECT, SEEDS

MIGRATION = ("immigration", "emigration", "moves")
COMPONENTS = ("fertility", "mortality", *MIGRATION, "headship")
# What can be met only while the regions are projected.
OF_REGIONS = ("moves", "housing", "jobs")
NO_METHOD = "none"


@dataclass(frozen=True)
class Parameter:
    """Parameters with one `quantity` say the same thing in different units.

    `span` is `series`, `single_year` or `past` for values with a year; `setting` for one without,
    or `constant` if it may differ by region. A parameter with `methods` is refused under others.
    One with `read_by` does nothing unless one of those methods is chosen or parameters is stated.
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
    read_by: tuple[str, ...] = ()


@dataclass(frozen=True)
class Catalogue:
    """`models` are named `<component>__<method>`, or `notes__<name>` for a method's notes."""

    parameters: Mapping[str, Parameter]
    models: tuple[str, ...]

    def methods(self, component: str) -> list[str]:
        names = [name.split("__")[1] for name in self.models if name.startswith(f"{component}__")]
        return [*names, NO_METHOD] if component in MIGRATION else names

    def with_folder(self, folder: Path) -> "Catalogue":
        """With the methods in a folder of models, and the rows of each settings.csv there."""
        files = [file for file in folder.rglob("*__*") if file.suffix in (".sql", ".py")]
        found = {file.stem for file in files if file.stem.split("__")[0] in (*COMPONENTS, "notes")}
        parameters = dict(self.parameters)
        for file in sorted(folder.rglob("settings.csv")):
            parameters |= _read_parameters(file, parameters)
        return Catalogue(parameters, tuple(sorted({*self.models, *found})))


@cache
def built_in_catalogue() -> Catalogue:
    shared = Catalogue(_read_parameters(SEEDS / "scenarios/parameters.csv", {}), ())
    return shared.with_folder(PROJECT / "models/methods")


def _read_parameters(file: Path, taken: Collection[str]) -> dict[str, Parameter]:
    found = {}
    for line, row in enumerate(csv.DictReader(read_text(file, str(file)).splitlines()), 2):
        try:
            name = row["parameter"]
            if name in taken or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
                remedy = "Choose a new one, in lower case and with no spaces"
                raise InputError(Fault(str(file), f"{name!r} cannot name a setting", remedy, line))
            found[name] = Parameter(
                name,
                row["component"],
                row.get("measure") or "number",
                row.get("quantity") or name,
                row.get("span") or "setting",
                tuple(row.get("method", "").split()),
                tuple(row.get("by", "").split()),
                float(row["minimum"]),
                float(row["maximum"]),
                float(row["default"]) if row["default"] else None,
                row["description"],
                tuple((row.get("read_by") or _method_of(file)).split()),
            )
        except (KeyError, TypeError, ValueError) as error:
            remedy = "Give parameter, component, minimum, maximum, default and description"
            raise InputError(Fault(str(file), f"is no setting ({error})", remedy, line)) from error
    return found


def _method_of(file: Path) -> str:
    """The method whose folder holds this settings.csv, or an empty string."""
    model = f"{file.parent.parent.name}__{file.parent.name}"
    return model if any(file.parent.glob(f"{model}.*")) else ""
