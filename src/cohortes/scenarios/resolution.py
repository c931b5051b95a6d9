"""A scenario as one build will compute it."""

from dataclasses import dataclass, replace

from cohortes.diagnostics.faults import Fault
from cohortes.scenarios.assumptions import ALL, Assumption, contradictions
from cohortes.scenarios.book import SUPPLIED_METHOD, Book, Scenario
from cohortes.scenarios.catalogue import COMPONENTS, NO_METHOD
from cohortes.scenarios.feasibility import unmeetable
from cohortes.scenarios.frame import Folder, Frame


@dataclass(frozen=True)
class Resolved:
    scenario: Scenario
    years: int
    regional_years: int
    # Levels and settings, and the changes that come on top of them.
    assumptions: list[Assumption]
    changes: list[Assumption]
    # An unpublished run: the one that meets its supplied counts, and whose rates it keeps. If it
    # follows a projection, it meets those counts itself, and this is its run to that one's end.
    reference: "Resolved | None" = None
    is_reference: bool = False

    @property
    def reference_run(self) -> "Resolved | None":
        """The reference with the horizons that it must have, if it is needed."""
        if self.reference and self.scenario.choices.get("projection"):
            return self.reference if self.reference.years > self.years else None
        return self.reference and replace(
            self.reference, years=self.years, regional_years=self.regional_years
        )

    def setting(self, name: str) -> float | None:
        return next((a.value for a in self.assumptions if a.parameter.parameter == name), None)


def misfit(scenario: Scenario, frame: Frame) -> str | None:
    """Why the scenario does not suit this build, if it does not."""
    found = {"region": frame.tree.root, "base_year": frame.base_year, "origin": frame.origin}
    for key, value in found.items():
        if (wanted := scenario.choices.get(key, value)) != value:
            return f"its {key} is {wanted}, and this build's is {value or 'absent'}"
    if (name := scenario.choices.get("projection")) and frame.supplied[
        name
    ].last_year <= frame.base_year:
        return f"the projection {name} has nothing for {frame.tree.root} after {frame.base_year}"
    name = scenario.choices.get("supplied", "")
    folder = frame.rates.get(name, Folder())
    for component in (c for c in COMPONENTS if scenario.choices.get(c) == SUPPLIED_METHOD):
        if component not in folder.components or 0 < folder.last_year < frame.base_year:
            what = f"no {component} for {frame.tree.root} from {frame.base_year}"
            holder = f"supplied/{name}" if name else "it is based on no supplied folder, and"
            return f"{holder} has {what}"
    return None


def resolve(book: Book, name: str, frame: Frame, faults: list[Fault]) -> Resolved:
    scenario = book.inherited(name)
    horizons: dict[str, int] = {}
    for ancestor in book.lineage(name):
        if supplied := ancestor.choices.get("projection"):
            outside = frame.supplied[supplied]
            span = outside.last_year - frame.base_year
            # A scenario that is put inside a national total keeps its regions.
            inherited = horizons["regional_years"] if ancestor.name != supplied else 0
            horizons = {"years": span, "regional_years": span if outside.has_regions else inherited}
        elif (folder := frame.rates.get(ancestor.choices.get("supplied", ""), Folder())).last_year:
            span = folder.last_year + 1 - frame.base_year
            horizons |= {"years": span} | ({"regional_years": span} if folder.has_regions else {})
        horizons |= ancestor.choices
    years = horizons["years"]
    regional_years = min(horizons["regional_years"], years) * frame.has_regional_base
    if len(frame.tree.finest) == 1:
        regional_years = years
    root = frame.tree.root
    stated = [
        Assumption("", parameter, None, root, ALL, ALL, parameter.default)
        for parameter in book.catalogue.parameters.values()
        if parameter.default is not None
    ]
    for ancestor in book.lineage(name):
        overrides = [
            replace(a, region=a.region or root)
            for a in book.assumptions
            if a.scenario == ancestor.name
        ]
        faults.extend(contradictions(overrides))
        # A level replaces what is inherited. A change comes on top of it.
        levels = [assumption for assumption in overrides if not assumption.change]
        stated = overrides + [
            old
            for old in stated
            if not any(new.replaces(old) or _overdetermines(new, old) for new in levels)
            and not _is_dropped(old, ancestor.choices.get(old.parameter.component))
        ]
    faults.extend(unmeetable(stated, scenario, regional_years, frame))
    levels = [assumption for assumption in stated if not assumption.change]
    changes = [assumption for assumption in stated if assumption.change]
    resolved = Resolved(scenario, years, regional_years, levels, changes)
    if scenario.choices.get("projection"):
        return replace(resolved, reference=_whole_run(resolved, horizons["regional_years"], frame))
    return replace(resolved, reference=_reference(book, scenario, frame))


def _whole_run(resolved: Resolved, regional_horizon: int, frame: Frame) -> Resolved | None:
    """The scenario up to the last year of its projection, if that skips years.

    The way to each total depends on the later ones, so a shorter horizon is cut from this run.
    """
    outside = frame.supplied[resolved.scenario.choices["projection"]]
    if not outside.skips_years:
        return None
    years, regional_years = outside.last_year - frame.base_year, resolved.regional_years
    if regional_years == resolved.years:
        regional_years = max(min(regional_horizon, years), regional_years)
    unpublished = replace(resolved.scenario, name=f"{resolved.scenario.name} (reference)")
    return Resolved(unpublished, years, regional_years, resolved.assumptions, [], is_reference=True)


def _reference(book: Book, scenario: Scenario, frame: Frame) -> Resolved | None:
    """The run of the supplied folder with nothing stated on top, if this scenario differs.

    Supplied counts belong to that run's population. Arrivals do not depend on a population.
    """
    name = scenario.choices.get("supplied", "")
    supplied = {c: SUPPLIED_METHOD for c in COMPONENTS if scenario.choices[c] == SUPPLIED_METHOD}
    if not (frame.rates.get(name, Folder()).counted - {"immigration"}) & supplied.keys():
        return None
    beneath = tuple(a for a in book.assumptions if a.scenario != name or not _is_future(a))
    if scenario.name == name and beneath == book.assumptions:
        return None
    run = resolve(replace(book, assumptions=beneath), name, frame, [])
    choices = {**run.scenario.choices, **supplied, "projection": None}
    unpublished = replace(run.scenario, name=f"{scenario.name} (reference)", choices=choices)
    return replace(run, scenario=unpublished, changes=[], is_reference=True)


def _is_future(stated: Assumption) -> bool:
    return stated.parameter.span in ("series", "single_year")


def _overdetermines(new: Assumption, old: Assumption) -> bool:
    """Whether one states net migration and the other emigration, so that both cannot hold."""
    quantities = {new.parameter.quantity, old.parameter.quantity}
    return new.region == old.region and quantities == {"net_migration", "emigration"}


def _is_dropped(inherited: Assumption, new_method: str | None) -> bool:
    """Whether choosing `new_method` makes an inherited assumption inapplicable."""
    if inherited.parameter.span == "setting" or new_method is None:
        return False
    if new_method == SUPPLIED_METHOD and _is_future(inherited):
        return True
    return new_method == NO_METHOD or new_method not in (
        inherited.parameter.methods or [new_method]
    )
