"""scenarios.csv: the built-in scenarios and the user's own, with what each inherits."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.description import ORIGIN_KINDS
from cohortes.inputs.dimensions import FIRST_YEAR, LAST_YEAR, UNKNOWN_REGION
from cohortes.inputs.sheet import Sheet, suggestion
from cohortes.project import SEEDS
from cohortes.scenarios.assumptions import Assumption, read_assumptions
from cohortes.scenarios.catalogue import COMPONENTS, NO_METHOD, Catalogue, built_in_catalogue

OBSERVED = "observed"
DEFAULT_PARENT = "constant"
SUPPLIED_METHOD = "supplied"
_WHOLE_NUMBERS = {
    "base_year": (FIRST_YEAR, LAST_YEAR),
    "years": (1, 200),
    "regional_years": (0, 200),
}
_OPTIONAL = (
    "based_on",
    "description",
    "region",
    "origin",
    "projection",
    "in_default_build",
    *_WHOLE_NUMBERS,
)


@dataclass(frozen=True)
class Scenario:
    """`choices` holds the cells that a child inherits: methods, horizons, region and base year."""

    name: str
    based_on: str | None
    description: str
    choices: Mapping[str, Any]
    in_default_build: bool
    is_built_in: bool
    file: str
    line: int


@dataclass(frozen=True)
class Book:
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    assumptions: tuple[Assumption, ...] = ()
    catalogue: Catalogue = field(default_factory=built_in_catalogue)

    def lineage(self, name: str) -> list[Scenario]:
        """From the first ancestor down to the scenario itself."""
        scenario = self.scenarios[name]
        return [*(self.lineage(scenario.based_on) if scenario.based_on else []), scenario]

    def inherited(self, name: str) -> Scenario:
        """The scenario with the choices that it inherits from its ancestors filled in."""
        choices = {k: v for each in self.lineage(name) for k, v in each.choices.items()}
        return replace(self.scenarios[name], choices=choices)


@cache
def built_in() -> Book:
    faults: list[Fault] = []
    scenarios: dict[str, Scenario] = {}
    assumptions: list[Assumption] = []
    for path in sorted(SEEDS.glob("scenarios/*/scenarios.csv")):
        sheet = Sheet(path, path.relative_to(SEEDS.parent).as_posix(), faults)
        scenarios |= read_scenarios(sheet, scenarios, None, built_in_catalogue())
    for path in sorted(SEEDS.glob("scenarios/*/assumptions.csv")):
        sheet = Sheet(path, path.relative_to(SEEDS.parent).as_posix(), faults)
        assumptions += read_assumptions(sheet, scenarios, None, built_in_catalogue())
    if faults:
        raise InputError(faults)
    return Book(scenarios, tuple(assumptions))


def read_scenarios(
    sheet: Sheet,
    known: Mapping[str, Scenario],
    codes: Collection[str] | None,
    catalogue: Catalogue,
    supplied: Collection[str] = (),
    folders: Collection[str] = (),
) -> dict[str, Scenario]:
    """Every named row, sound or not, so that assumptions can be checked against the names."""
    long_names = [f"{component}_method" for component in COMPONENTS]
    sheet.expect(["scenario"], [*_OPTIONAL, *COMPONENTS, *long_names])
    names, parents = sheet.text("scenario", blank=False), sheet.text("based_on")
    sheet.reject_repeats([names])
    is_taken = np.array([name in known or name == OBSERVED for name in names], bool)
    remedy = "Choose another name, and write this one under based_on"
    sheet.reject(is_taken, "scenario", "{} is a built-in name", remedy)
    parents = np.where((parents == "") & (names != DEFAULT_PARENT), DEFAULT_PARENT, parents)
    _reject_orphans(
        sheet,
        dict(zip(names, parents, strict=True)),
        {*known, *supplied, *folders} - set(names[~is_taken]),
    )
    columns = _choices(sheet, codes, catalogue)
    remedy = "Name a file of the folder projections/, without its ending, or write none"
    followed = sheet.choice("projection", [*supplied, NO_METHOD], blank=True, remedy=remedy)
    columns["projection"] = [name if name in ("", *supplied) else None for name in followed]
    descriptions = sheet.text("description")
    is_default = sheet.choice("in_default_build", ("true", "false"), blank=True) != "false"
    return {
        name: Scenario(
            name,
            parents[row] or None,
            descriptions[row],
            {column: cells[row] for column, cells in columns.items() if cells[row] != ""},
            bool(is_default[row]),
            codes is None,
            sheet.name,
            int(sheet.lines[row]),
        )
        for row, name in enumerate(names)
        if name and not is_taken[row]
    }


def with_supplied(
    scenarios: Mapping[str, Scenario],
    files: Mapping[str, str],
    folders: Mapping[str, Collection[str]],
) -> dict[str, Scenario]:
    """Add a scenario for each supplied projection or folder of rates that has none."""
    result = dict(scenarios)
    for name, file in files.items():
        unlisted = Scenario(name, DEFAULT_PARENT, f"Follows {file}.", {}, True, False, file, 1)
        scenario = result.get(name, unlisted)
        result[name] = replace(scenario, choices={"projection": name, **scenario.choices})
    for name, components in folders.items():
        folder = f"supplied/{name}"
        unlisted = Scenario(name, DEFAULT_PARENT, f"Meets {folder}.", {}, True, False, folder, 1)
        scenario = result.get(name, unlisted)
        choices = {"supplied": name} | dict.fromkeys(components, SUPPLIED_METHOD)
        result[name] = replace(scenario, choices={**choices, **scenario.choices})
    return result


def _choices(
    sheet: Sheet, codes: Collection[str] | None, catalogue: Catalogue
) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {
        "origin": list(sheet.choice("origin", ORIGIN_KINDS, blank=True)),
        "region": list(
            sheet.text("region")
            if codes is None
            else sheet.choice("region", codes, blank=True, remedy=UNKNOWN_REGION)
        ),
    }
    for name, limits in _WHOLE_NUMBERS.items():
        numbers = sheet.number(name, *limits, blank=True, whole=True)
        columns[name] = ["" if np.isnan(number) else int(number) for number in numbers]
    for component in COMPONENTS:
        column = f"{component}_method"
        if {column, component} <= set(sheet.columns):
            raise InputError(sheet.header_fault(f"repeats {component}", "Keep one", column))
        column = component if component in sheet.columns else column
        columns[component] = list(sheet.choice(column, catalogue.methods(component), blank=True))
    return columns


def _reject_orphans(sheet: Sheet, parents: dict[str, str], known: Collection[str]) -> None:
    names = sheet.text("scenario")
    for name, parent in parents.items():
        if parent and parent not in parents and parent not in known:
            remedy = suggestion(parent, [*known, *parents])
            sheet.reject(names == name, "based_on", "{} is not a scenario", remedy)
        chain = [name]
        while chain[-1] not in known and (parent := parents.get(chain[-1], "")) not in chain:
            chain.append(parent)
        if name and name not in known and parent == name:
            cause = f"the scenarios form a cycle: {' > '.join([*chain, name])}"
            sheet.reject(names == name, "based_on", cause, "Base one of them on a built-in one")
