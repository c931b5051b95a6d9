"""What should make a reader doubt a result, gathered into the rows of `warnings`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import pyarrow as pa

from cohortes.faults import Fault
from cohortes.notes import Doubt, listed, year_ranges
from cohortes.tree import RegionTree

_TEXT = pa.string()
WARNINGS = pa.schema(
    {"rank": pa.int32(), "scenario": _TEXT, "region": _TEXT, "year": pa.int32(), "topic": _TEXT}
    | {"figure": pa.float64(), "message": _TEXT}
)
_GRAVEST = 20


def gathered(doubts: Iterable[Doubt], tree: RegionTree, people: Mapping[str, float]) -> pa.Table:
    """One row for each kind of doubt, worst first: by its excess, and by how many it touches."""

    def order(doubt: Doubt) -> tuple[float, int, str, str, str]:
        share = (people.get(doubt.region, 0) + 1) / (people[tree.root] + 1)
        gravity = min(doubt.excess, _GRAVEST) * share**0.25
        return -round(gravity, 6), -doubt.year, doubt.region, doubt.scenario, doubt.note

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
        cases = (f"{tree.label(code)} in {year_ranges(own)}" for code, own in years.items())
        text += f" Likewise {listed(cases, 5, '; ')}."
    if scenarios := sorted({doubt.scenario for doubt in others} - {worst.scenario}):
        text += f" Also under {listed(scenarios, 4)}."
    return text
