"""What should make a reader doubt a result, gathered into the rows of `warnings`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import pyarrow as pa

from cohortes.accounts.series import LEAP
from cohortes.demography.reference import Thresholds
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault
from cohortes.diagnostics.notes import Doubt, listed, year_ranges

_TEXT = pa.string()
WARNINGS = pa.schema(
    {"rank": pa.int32(), "scenario": _TEXT, "region": _TEXT, "year": pa.int32(), "topic": _TEXT}
    | {"figure": pa.float64(), "message": _TEXT}
)
# Any other doubt about the past is one about what closing takes as migration.
_COMPONENTS = {"births": ["fertility"], "deaths": ["mortality"]}
_MIGRATION = ["immigration", "emigration"]


def within_windows(
    doubts: Sequence[Doubt],
    assumptions: pa.Table,
    breaks: pa.Table,
    base_year: int,
    thresholds: Thresholds,
) -> list[Doubt]:
    """Drop the doubts about years before every scenario's window, or before the latest break."""
    longest = defaultdict[str, float](lambda: thresholds["effect_window"])
    for row in assumptions.select(["parameter", "component", "value"]).to_pylist():
        if row["parameter"].endswith("_window"):
            longest[row["component"]] = max(longest[row["component"]], row["value"])
    starts = [(x["topic"], x["year"]) for x in breaks.to_pylist() if not x["region"]]
    starts += [("immigration", doubt.year) for doubt in doubts if doubt.kind == LEAP]

    def first_year(topic: str) -> float:
        table = topic if topic in _COMPONENTS else "migration"
        window = max(longest[component] for component in _COMPONENTS.get(topic, _MIGRATION))
        broken = (year for name, year in starts if name.endswith(table) and year < base_year)
        return max([base_year - window, *broken])

    first_years = {topic: first_year(topic) for topic in {doubt.topic for doubt in doubts}}
    return [doubt for doubt in doubts if doubt.year >= first_years[doubt.topic]]


def group_and_rank(
    doubts: Iterable[Doubt],
    tree: RegionTree,
    people: Mapping[str, float],
    base_year: int,
    thresholds: Thresholds,
) -> pa.Table:
    """One row for each kind of doubt, in order of likely effect on the projection.

    A region's size counts by its square root, so a large doubt about a town can rank beside a small
    one about the nation.
    """

    at_limit, window = thresholds["effect_at_limit"], thresholds["effect_window"]

    def order(doubt: Doubt) -> tuple[float, int, str, str, str]:
        effect = at_limit * doubt.excess if doubt.effect is None else doubt.effect
        recency = window / max(base_year - doubt.year, window)
        size = (people.get(doubt.region, 0) + 1) / (people[tree.root] + 1)
        gravity = min(effect, 1) * recency * size**0.5
        return -round(gravity, 9), -doubt.year, doubt.region, doubt.scenario, doubt.note

    alike = defaultdict(list)
    for doubt in sorted(doubts, key=order):
        alike[doubt.topic, doubt.kind].append(doubt)
    rows = [
        vars(worst) | {"rank": rank, "message": _message(worst, others, tree)}
        for rank, (worst, *others) in enumerate(alike.values(), 1)
    ]
    return pa.Table.from_pylist(rows, WARNINGS)


def as_faults(messages: Iterable[str]) -> list[Fault]:
    remedy = "Mend or declare its cause, or leave out --strict"
    return [Fault("warning", message.rstrip("."), remedy) for message in messages]


def _message(worst: Doubt, others: Sequence[Doubt], tree: RegionTree) -> str:
    place = tree.label(worst.region)
    text = f"{place}, {worst.year}: {worst.note}."
    years = defaultdict(set)
    for doubt in others:
        if (doubt.region, doubt.year) != (worst.region, worst.year):
            years[doubt.region].add(doubt.year)
    if years:
        cases = (f"{tree.label(code)} in {year_ranges(when)}" for code, when in years.items())
        text += f" Likewise {listed(cases, 5, '; ')}."
    if scenarios := sorted({doubt.scenario for doubt in others} - {worst.scenario}):
        text += f" Also under {listed(scenarios, 4)}."
    return text
