"""assumptions.csv."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.demography.cube import OPEN_AGE, ORIGINS, SEXES, Bools, Floats
from cohortes.diagnostics.faults import Fault
from cohortes.inputs.dimensions import FIRST_YEAR, LAST_YEAR, UNKNOWN_REGION
from cohortes.inputs.sheet import Sheet, Texts
from cohortes.scenarios.catalogue import Catalogue, Parameter

ALL = "all"
_AGES = ("age_from", "age_to")
ADD, MULTIPLY = "add", "multiply"
_LARGEST_MULTIPLE = 100
_DETAILS = ("zone", "to_region", "measure")


@dataclass(frozen=True)
class Assumption:
    """A blank region is the root of the build."""

    scenario: str
    parameter: Parameter
    year: int | None
    region: str
    sex: str
    origin: str
    value: float
    file: str = ""
    line: int | None = None
    ages: tuple[int, int] = (0, OPEN_AGE)
    # A zone, a destination or a derived measure.
    detail: str = ""
    is_vertex: bool = False
    # `add` or `multiply`, or blank for a level.
    change: str = ""

    def fault(self, column: str, cause: str, remedy: str) -> Fault:
        return Fault(self.file, cause, remedy, self.line, column)

    def replaces(self, other: "Assumption") -> bool:
        """Whether both state one quantity of one region, for some of the same people."""
        return (
            (self.parameter.quantity, self.region) == (other.parameter.quantity, other.region)
            and (self.detail == other.detail or "measure" not in self.parameter.by)
            and max(self.ages[0], other.ages[0]) <= min(self.ages[1], other.ages[1])
            and (self.sex == other.sex or ALL in (self.sex, other.sex))
            and (self.origin == other.origin or ALL in (self.origin, other.origin))
        )


def read_assumptions(
    sheet: Sheet, scenarios: Collection[str], codes: Collection[str] | None, catalogue: Catalogue
) -> list[Assumption]:
    """`codes` is None for the built-in scenarios, whose regions are checked when chosen."""
    parameters = catalogue.parameters
    sheet.expect(
        ["scenario", "parameter", "value"],
        ["year", "region", "sex", "origin", *_AGES, *_DETAILS, "path", "change", "source"],
    )
    remedy = "Add it to scenarios.csv; to change a built-in scenario, base your own on it"
    names = sheet.choice("scenario", scenarios, remedy=remedy)
    stated = sheet.choice("parameter", parameters)
    years = sheet.number("year", FIRST_YEAR, LAST_YEAR, blank=True, whole=True)
    scope = {
        "region": sheet.text("region")
        if codes is None
        else sheet.choice("region", codes, blank=True, remedy=UNKNOWN_REGION),
        "sex": _or_all(sheet.choice("sex", (*SEXES, ALL), blank=True)),
        "origin": _or_all(sheet.choice("origin", (*ORIGINS, ALL), blank=True)),
    }
    first, last = (
        np.nan_to_num(sheet.number(name, high=OPEN_AGE, blank=True, whole=True), nan=otherwise)
        for name, otherwise in zip(_AGES, (0, OPEN_AGE), strict=True)
    )
    sheet.reject(last < first, "age_to", "{} is below age_from", "Swap or correct them")
    ends = (
        sheet.text("to_region")
        if codes is None
        else sheet.choice("to_region", codes, blank=True, remedy=UNKNOWN_REGION)
    )
    details = sheet.text("zone") + sheet.text("measure") + ends
    is_vertex = sheet.choice("path", ("straight", "vertex"), blank=True) == "vertex"
    counted = [name for name, each in parameters.items() if each.maximum > 1000]
    changes = sheet.choice("change", (ADD, MULTIPLY), blank=True)
    is_known = (changes != "") | (sheet.text("change") == "")
    are_counts = np.isin(stated, counted) & (changes != MULTIPLY)
    values = sheet.number("value", low=-1e15, are_counts=are_counts)
    for name in dict.fromkeys(stated[stated != ""]):
        _reject_misuse(sheet, parameters[name], stated == name, scope)
        _reject_values(sheet, parameters[name], (stated == name) & is_known, values, changes)
    sheet.reject_repeats(
        [names, stated, pd.factorize(years)[0], *scope.values(), first, last, details, changes]
    )
    return [
        Assumption(
            names[row],
            parameters[stated[row]],
            None if np.isnan(years[row]) else int(years[row]),
            scope["region"][row],
            scope["sex"][row],
            scope["origin"][row],
            float(values[row]),
            sheet.name,
            int(sheet.lines[row]),
            (int(first[row]), int(last[row])),
            details[row],
            bool(is_vertex[row]),
            changes[row],
        )
        for row in np.flatnonzero(sheet.is_sound)
    ]


def _or_all(cells: Texts) -> Texts:
    return np.where(cells == "", ALL, cells).astype(object)


def _reject_misuse(
    sheet: Sheet, parameter: Parameter, rows: Bools, scope: dict[str, Texts]
) -> None:
    name = parameter.parameter
    has_year = sheet.text("year") != ""
    if parameter.span in ("setting", "constant"):
        sheet.reject(rows & has_year, "year", f"{name} is a setting", "Leave its year blank")
    else:
        sheet.reject(rows & ~has_year, "year", f"{name} needs a year", "Say when it is reached")
    for column, cells in (scope | {name: sheet.text(name) for name in (*_AGES, *_DETAILS)}).items():
        if column in _DETAILS and column in parameter.by:
            sheet.reject(rows & (cells == ""), column, f"{name} needs a {column}", "Fill it in")
        elif ("age" if column in _AGES else column) not in parameter.by:
            is_named = (cells != "") & (cells != ALL if column != "region" else True)
            sheet.reject(rows & is_named, column, f"{name} has no {column}", "Leave it blank")


def _reject_values(
    sheet: Sheet, parameter: Parameter, rows: Bools, values: Floats, changes: Texts
) -> None:
    name, low, high = parameter.parameter, parameter.minimum, parameter.maximum
    if parameter.span not in ("series", "single_year") or parameter.methods:
        cause = f"{name} is read by a method, and has no path to change"
        remedy = "Leave it blank and give the value itself, or change what the method gives"
        sheet.reject(rows & (changes != ""), "change", cause, remedy)
    sheet.reject(
        rows & (changes == MULTIPLY) & ((values < 0) | (values > _LARGEST_MULTIPLE)),
        "value",
        f"{name} cannot be multiplied by {{}}",
        f"Give a value from 0 to {_LARGEST_MULTIPLE}, such as 1.1 for a tenth more",
    )
    sheet.reject(
        rows & (changes == ADD) & (np.abs(values) > high - low),
        "value",
        f"{{}} cannot be added to {name}, which lies between {low:g} and {high:g}",
        "Give the difference, in the parameter's unit",
    )
    sheet.reject(
        rows & (changes == "") & ((values < low) | (values > high)),
        "value",
        f"{name} cannot be {{}}",
        f"Give a value from {low:g} to {high:g} ({parameter.description.rstrip('.').lower()})",
    )
    if parameter.measure == "whole_number":
        sheet.reject(rows & (values % 1 > 0), "value", "{} is not a whole number", "Correct it")


def contradictions(assumptions: Iterable[Assumption]) -> list[Fault]:
    """Two statements of one quantity for the same people, in one scenario."""
    first: dict[tuple[object, ...], Assumption] = {}
    years: dict[tuple[object, ...], Assumption] = {}
    faults = []
    for assumption in assumptions:
        key = (
            assumption.scenario,
            assumption.parameter.quantity,
            assumption.region,
            assumption.sex,
            assumption.origin,
            assumption.ages,
            assumption.detail,
            bool(assumption.change),
        )
        other = first.setdefault(key, assumption)
        if (other.parameter, other.change) == (assumption.parameter, assumption.change):
            other = years.setdefault((*key, assumption.year), assumption)
        if other is not assumption:
            verb = "changes" if other.change else "states"
            cause = f"line {other.line} already {verb} {other.parameter.parameter} for these people"
            faults.append(assumption.fault("parameter", cause, "Keep one of the two"))
    return faults
