"""The user's assumptions that are sound, and that cannot change this build's result."""

from collections.abc import Iterator

from cohortes.scenarios.assumptions import MULTIPLY, Assumption
from cohortes.scenarios.book import SUPPLIED_METHOD, Book
from cohortes.scenarios.catalogue import COMPONENTS, MIGRATION, NO_METHOD
from cohortes.scenarios.frame import Frame
from cohortes.scenarios.resolution import Resolved

# What else a parameter's `read_by` may name: facts of the build.
_FACTS = {
    "collective": "a table of collective residents",
    "origin": "a population by origin",
    "full": "--detail full",
}


def unused_assumptions(
    resolved: Resolved, book: Book, frame: Frame, detail: str
) -> Iterator[tuple[str, str]]:
    """The component of each, and a note that says why."""
    facts = {detail, *frame.measures, *(["origin"] if frame.origin else [])} & _FACTS.keys()
    for stated in (*resolved.assumptions, *resolved.changes):
        is_the_users = stated.scenario and not book.scenarios[stated.scenario].is_built_in
        if is_the_users and (reason := _reason(stated, resolved, frame, facts)):
            parameter = stated.parameter
            yield parameter.component, f"{parameter.parameter} is not used: {reason}"


def _reason(stated: Assumption, resolved: Resolved, frame: Frame, facts: set[str]) -> str | None:
    parameter, choices = stated.parameter, resolved.scenario.choices
    component, others = parameter.component, [*resolved.assumptions, *resolved.changes]
    chosen = facts | {f"{name}__{choices[name]}" for name in COMPONENTS}
    chosen |= {a.parameter.parameter for a in others if a.value or a.year}
    if parameter.read_by and chosen.isdisjoint(parameter.read_by):
        readers = dict.fromkeys(
            _FACTS.get(name, name.split("__")[-1]) for name in parameter.read_by
        )
        return f"it works only with {' or '.join(readers)}"
    has_level = any(
        a.year
        and a.parameter.component == component
        and a.parameter.measure != "factor"
        and a.change != MULTIPLY
        for a in others
    )
    if component in MIGRATION and choices[component] == NO_METHOD and not has_level:
        return f"the scenario has no {component}"
    if component == "moves" and (len(frame.tree.finest) == 1 or not resolved.regional_years):
        return "no regions are projected"
    is_supplied = choices["moves"] == SUPPLIED_METHOD
    if component == "moves" and not (frame.has_moves or has_level or is_supplied):
        return "the data set has no moves"
    if component == "naturalisation" and frame.origin != "nationality":
        return "the population is not by nationality"
    if (component == "headship" or parameter.parameter == "headship_drift") and (
        not frame.has_headship
    ):
        return "there are no households"
    if component == "projection":
        if not (followed := choices.get("projection")):
            return "the scenario follows no projection"
        if (
            parameter.parameter == "rebase_projection"
            and not frame.supplied[followed].spans_base_year
        ):
            return f"the projection {followed} starts after the base year, {frame.base_year}"
    if parameter.parameter == "skipped_year" and stated.year == frame.base_year - 1:
        return "the last observed year is always kept"
    is_of_regions = stated.region != frame.tree.root
    end = frame.base_year + (resolved.regional_years if is_of_regions else resolved.years)
    if parameter.span == "single_year" and not parameter.methods and (stated.year or 0) >= end:
        return f"{stated.year} is beyond the horizon"
    return None
