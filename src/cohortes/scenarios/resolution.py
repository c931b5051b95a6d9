"""A scenario as one build will compute it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from cohortes.faults import Fault
from cohortes.scenarios.assumptions import ALL, Assumption, contradictions
from cohortes.scenarios.book import Book, Scenario
from cohortes.scenarios.catalogue import NO_METHOD, parameters
from cohortes.tree import RegionTree


@dataclass(frozen=True)
class Frame:
    """What all the scenarios of a build share. `origin` is None without that dimension."""

    tree: RegionTree
    base_year: int
    origin: str | None
    has_regional_base: bool
    has_headship: bool
    # Each supplied projection's last year, and whether it has regions.
    supplied: Mapping[str, tuple[int, bool]]


@dataclass(frozen=True)
class Resolved:
    scenario: Scenario
    years: int
    regional_years: int
    assumptions: list[Assumption]

    def setting(self, name: str) -> float | None:
        return next((a.value for a in self.assumptions if a.parameter.parameter == name), None)


def misfit(scenario: Scenario, frame: Frame) -> str | None:
    """Why the scenario does not suit this build, if it does not."""
    found = {"region": frame.tree.root, "base_year": frame.base_year, "origin": frame.origin}
    for key, value in found.items():
        if (wanted := scenario.choices.get(key, value)) != value:
            return f"its {key} is {wanted}, and this build's is {value or 'absent'}"
    if (name := scenario.choices.get("projection")) and frame.supplied[name][0] <= frame.base_year:
        return f"the projection {name} has nothing for {frame.tree.root} after {frame.base_year}"
    return None


def resolve(book: Book, name: str, frame: Frame, faults: list[Fault]) -> Resolved:
    scenario = book.inherited(name)
    horizons = {}
    for ancestor in book.lineage(name):
        if supplied := ancestor.choices.get("projection"):
            last_year, has_regions = frame.supplied[supplied]
            span = last_year - frame.base_year
            horizons = {"years": span, "regional_years": span * has_regions}
        horizons |= ancestor.choices
    years = horizons["years"]
    regional_years = min(horizons["regional_years"], years) * frame.has_regional_base
    if len(frame.tree.finest) == 1:
        regional_years = years
    root = frame.tree.root
    stated = [
        Assumption("", parameter, None, root, ALL, ALL, parameter.default)
        for parameter in parameters().values()
        if parameter.default is not None
    ]
    for ancestor in book.lineage(name):
        own = [replace(a, region=a.region or root) for a in book.assumptions]
        own = [assumption for assumption in own if assumption.scenario == ancestor.name]
        faults.extend(contradictions(own))
        stated = own + [
            old
            for old in stated
            if not any(new.replaces(old) for new in own)
            and not _is_dropped(old, ancestor.choices.get(old.parameter.component))
        ]
    resolved = Resolved(scenario, years, regional_years, stated)
    faults.extend(fault for one in stated for fault in _unmeetable(one, resolved, frame))
    faults.extend(_overfull(stated))
    return resolved


def _overfull(stated: list[Assumption]) -> Iterator[Fault]:
    empty, second = (
        max(
            (a for a in stated if a.parameter.parameter == name),
            key=lambda a: a.value,
            default=None,
        )
        for name in ("vacancy_rate", "second_home_rate")
    )
    if empty and second and empty.value + second.value >= 1:
        cause = f"with the vacancy_rate of line {empty.line}, no dwelling is a main home"
        yield second.fault("value", cause, "Give shares of all dwellings that add to less than 1")


def _is_dropped(inherited: Assumption, new_method: str | None) -> bool:
    if inherited.year is None or new_method is None:
        return False
    return new_method == NO_METHOD or inherited.parameter.method not in ("", new_method)


def _unmeetable(stated: Assumption, resolved: Resolved, frame: Frame) -> Iterator[Fault]:
    name, root = resolved.scenario.name, frame.tree.root
    is_naturalising = stated.parameter.quantity == "naturalisation"
    if frame.origin != "nationality" and (
        is_naturalising or stated.parameter.parameter == "foreign_newborn_share"
    ):
        yield stated.fault("parameter", "this needs a population by nationality", "Remove the row")
    if stated.year is None:
        return
    if stated.year < frame.base_year:
        cause = f"{stated.year} is before the base year, {frame.base_year}"
        yield stated.fault("year", cause, "A series starts from the last observed value: remove it")
    component, method = stated.parameter.component, stated.parameter.method
    if method not in ("", resolved.scenario.choices.get(component)):
        remedy = f"Set {component} to {method} in scenarios.csv, or state a series instead"
        yield stated.fault("parameter", f"only the method {method} reads it", remedy)
    if component in ("headship", "dwellings", "housing") and not frame.has_headship:
        remedy = "Add a headship table with a year up to the base year"
        yield stated.fault("parameter", "there are no households", remedy)
    elif component == "housing" and resolved.scenario.choices["headship"] == "propensity":
        yield stated.fault(
            "parameter", "homes are filled by headship rates", "Choose another headship method"
        )
    if stated.origin != ALL and frame.origin is None:
        yield stated.fault("origin", "the population has no origin", "Leave it blank")
    if stated.region not in frame.tree.parents:
        cause = f"{stated.region!r} is outside {root!r}, the root of this build"
        yield stated.fault("region", cause, "Choose other scenarios with --scenario")
    elif stated.parameter.component == "moves" and len(frame.tree.finest) == 1:
        yield stated.fault("parameter", "one region alone has no moves", "Remove the row")
    elif not resolved.regional_years and (
        stated.region != root or component in ("moves", "housing")
    ):
        cause = f"this needs regions, and scenario {name!r} projects the nation alone"
        remedy = "Give it regional_years in scenarios.csv, and the base year a regional population"
        yield stated.fault("region", cause, remedy)
