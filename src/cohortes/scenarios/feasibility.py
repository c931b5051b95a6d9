"""Assumptions that a build could not meet, or would not read."""

from collections.abc import Iterator

from cohortes.diagnostics.faults import Fault
from cohortes.inputs.parts import LABOUR_FORCE
from cohortes.inputs.sheet import suggestion
from cohortes.scenarios.assumptions import ALL, Assumption
from cohortes.scenarios.book import Scenario
from cohortes.scenarios.catalogue import OF_REGIONS
from cohortes.scenarios.frame import Frame


def unmeetable(
    stated: list[Assumption], scenario: Scenario, regional_years: int, frame: Frame
) -> Iterator[Fault]:
    """A fault for each stated assumption that this build cannot meet."""
    for assumption in stated:
        if assumption.scenario:
            yield from _year_faults(assumption, frame)
            yield from _missing_data_faults(assumption, frame)
            yield from _method_faults(assumption, scenario)
            yield from _region_faults(assumption, scenario, regional_years, frame)
    yield from _occupancy_faults([assumption for assumption in stated if not assumption.change])


def _year_faults(stated: Assumption, frame: Frame) -> Iterator[Fault]:
    is_past = stated.parameter.span == "past"
    if stated.year is None or (stated.year < frame.base_year) == is_past:
        return
    if is_past:
        cause = f"{stated.year} is not before the base year, {frame.base_year}"
        yield stated.fault("year", cause, "Remove it")
    else:
        cause = f"{stated.year} is before the base year, {frame.base_year}"
        yield stated.fault("year", cause, "A series starts from the last observed value: remove it")


def _missing_data_faults(stated: Assumption, frame: Frame) -> Iterator[Fault]:
    parameter = stated.parameter
    if frame.origin != "nationality" and parameter.quantity in (
        "naturalisation",
        "foreign_newborn_share",
    ):
        yield stated.fault("parameter", "this needs a population by nationality", "Remove the row")
    if stated.origin != ALL and frame.origin is None:
        yield stated.fault("origin", "the population has no origin", "Leave it blank")
    if (
        stated.year
        and parameter.component in ("headship", "dwellings", "housing")
        and not frame.has_headship
    ):
        remedy = "Add a table of headship or households with a year up to the base year"
        yield stated.fault("parameter", "there are no households", remedy)
    needed = LABOUR_FORCE if parameter.component == "jobs" else stated.detail
    if (
        "measure" in parameter.by or parameter.component == "jobs"
    ) and needed not in frame.measures:
        remedy = f"Add derived/{needed}.csv, with a year up to the base year"
        yield stated.fault("parameter", f"there is no measure {needed!r}", remedy)
    if "zone" in parameter.by and frame.zones and stated.detail not in frame.zones:
        cause = f"{stated.detail!r} is not in world_zones"
        yield stated.fault("zone", cause, suggestion(stated.detail, sorted(frame.zones)))


def _method_faults(stated: Assumption, scenario: Scenario) -> Iterator[Fault]:
    component, methods = stated.parameter.component, stated.parameter.methods
    if methods and scenario.choices[component] not in methods:
        remedy = f"Set {component} to {methods[0]} in scenarios.csv, or remove the row"
        yield stated.fault("parameter", f"only the method {' or '.join(methods)} reads it", remedy)
    if component == "housing" and scenario.choices["headship"] == "propensity":
        remedy = "Choose another headship method"
        yield stated.fault("parameter", "homes are filled by headship rates", remedy)


def _region_faults(
    stated: Assumption, scenario: Scenario, regional_years: int, frame: Frame
) -> Iterator[Fault]:
    tree, component = frame.tree, stated.parameter.component
    if stated.region not in tree.parents:
        cause = f"{stated.region!r} is outside {tree.root!r}, the root of this build"
        yield stated.fault("region", cause, "Choose other scenarios with --scenario")
    elif "to_region" in stated.parameter.by:
        ends, pools = {stated.region, stated.detail}, set(frame.pools.values())
        if pools != set(tree.finest):
            cause = "these regions are too many to pair, and the data set has no pairs of them"
            yield stated.fault("to_region", cause, "Remove the row, or add pairs to `moves`")
        elif len(ends & pools) < 2:
            remedy = "Give two different regions with none under them"
            yield stated.fault("to_region", "this is not a pair of finest regions", remedy)
    elif (
        stated.parameter.span == "constant"
        and stated.parameter.by[0] == "region"
        and stated.region == tree.root
    ):
        yield stated.fault("region", "this is of a region under the root", "Name the region")
    elif stated.year is None or stated.parameter.span == "past":
        return
    elif component == "moves" and len(tree.finest) == 1:
        yield stated.fault("parameter", "one region alone has no moves", "Remove the row")
    elif not regional_years and (stated.region != tree.root or component in OF_REGIONS):
        cause = f"this needs regions, and scenario {scenario.name!r} projects the nation alone"
        remedy = "Give it regional_years in scenarios.csv, and the base year a regional population"
        yield stated.fault("region", cause, remedy)


def _occupancy_faults(stated: list[Assumption]) -> Iterator[Fault]:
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
