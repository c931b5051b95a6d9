"""A scenario as one build will compute it."""

from dataclasses import dataclass, replace

from cohortes.faults import Fault
from cohortes.scenarios.assumptions import ALL, Assumption, contradictions
from cohortes.scenarios.book import Book, Scenario
from cohortes.scenarios.catalogue import NO_METHOD
from cohortes.scenarios.feasibility import unmeetable
from cohortes.scenarios.frame import Frame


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
        for parameter in book.catalogue.parameters.values()
        if parameter.default is not None
    ]
    for ancestor in book.lineage(name):
        own = [replace(a, region=a.region or root) for a in book.assumptions]
        own = [assumption for assumption in own if assumption.scenario == ancestor.name]
        faults.extend(contradictions(own))
        stated = own + [
            old
            for old in stated
            if not any(new.replaces(old) or _overdetermines(new, old) for new in own)
            and not _is_dropped(old, ancestor.choices.get(old.parameter.component))
        ]
    faults.extend(unmeetable(stated, scenario, regional_years, frame))
    return Resolved(scenario, years, regional_years, stated)


def _overdetermines(new: Assumption, old: Assumption) -> bool:
    """Net migration takes the place of an inherited emigration, and the other way round."""
    quantities = {new.parameter.quantity, old.parameter.quantity}
    return new.region == old.region and quantities == {"net_migration", "emigration"}


def _is_dropped(inherited: Assumption, new_method: str | None) -> bool:
    if inherited.parameter.span == "setting" or new_method is None:
        return False
    return new_method == NO_METHOD or new_method not in (
        inherited.parameter.methods or [new_method]
    )
