"""Changes of a stock that are no event: a border that moves, or a count on a new basis."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from cohortes.accounts.year import OpenYear
from cohortes.demography.cube import Bools, Floats, ratio
from cohortes.demography.reference import Thresholds
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.changes import WHOLE_SHARE


@dataclass(frozen=True)
class Declared:
    """The rows of region_changes.csv and breaks.csv."""

    changes: Sequence[Mapping[str, Any]] = ()
    breaks: Sequence[Mapping[str, Any]] = ()

    @classmethod
    def read(cls, changes: pa.Table, breaks: pa.Table) -> "Declared":
        return cls(sorted(changes.to_pylist(), key=lambda row: row["line"]), breaks.to_pylist())

    def has_break(self, topics: Sequence[str], year: int, tree: RegionTree) -> Bools:
        """The finest regions in which one of the tables is on another basis from `year`."""
        is_broken = np.zeros(len(tree.finest), bool)
        for row in self.breaks:
            if row["topic"] in topics and row["year"] == year:
                is_broken[tree.members[row["region"] or tree.root]] = True
        return is_broken

    def has_new_borders(self, year: int, tree: RegionTree) -> Bools:
        """The finest regions that are on other borders from `year`."""
        ends = ("from_region", "to_region")
        return np.isin(
            tree.finest, [x[end] for x in self.changes if x["year"] == year for end in ends]
        )


def transfers(
    opened: OpenYear,
    changes: Sequence[Mapping[str, Any]],
    usual_gap: Floats | float,
    tree: RegionTree,
    thresholds: Thresholds,
) -> Floats:
    """By cohort, the people whom the declared changes take to each region at the year's end.

    A region that ceases has an ordinary last year, with the `usual_gap`.
    """
    start, end = opened.ledger.population, opened.ledger.population_end
    moved, by_source = np.zeros_like(end), defaultdict(list)
    for change in changes:
        by_source[change["from_region"]].append(change)
    targets = [change["to_region"] for change in changes]
    for code, outgoing in by_source.items():
        (source,), share = tree.members[code], sum(change["share"] for change in outgoing)
        # What the region would have held, had it stayed whole.
        if share < WHOLE_SHARE:
            whole = end[source] / (1 - share)
        else:
            whole = np.maximum(end - opened.gap + usual_gap, 0)[source] / share
        has_people_left = end[source].sum() > thresholds["left_behind"] * start[source].sum()
        for change in outgoing:
            (target,) = tree.members[change["to_region"]]
            people = change["share"] * whole
            if start[target].sum() < 1 and targets.count(change["to_region"]) == 1:
                people = end[target]
            elif share >= WHOLE_SHARE and has_people_left:
                raise InputError(_not_emptied_fault(change, end[source].sum()))
            moved[source] -= people
            moved[target] += people
    return np.minimum(moved, end)


def _not_emptied_fault(change: Mapping[str, Any], people: float) -> Fault:
    cause = f"{change['from_region']} gives up everyone, yet has {people:,.0f} in {change['year']}"
    remedy = "Give the share that it loses, or the first year whose population shows the change"
    return Fault(change["file"], cause, remedy, change["line"], "year")


def revisions(opened: OpenYear, gap: Floats, usual_gap: Floats | float, usual: Floats) -> Floats:
    """The step of each break, by cohort: the residual `gap` less an ordinary year's.

    An ordinary year has the age pattern of `usual_gap` and the totals `usual`, which are NaN for a
    region with no break.
    """
    ordinary = np.broadcast_to(usual_gap, gap.shape)
    schedule = opened.standard_immigration
    short = usual - ordinary.sum(axis=(1, 2, 3))
    ordinary = ordinary + schedule * ratio(short, schedule.sum(axis=(1, 2, 3)))[:, None, None, None]
    is_new = opened.ledger.population.sum(axis=(1, 2, 3), keepdims=True) < 0.5
    step = np.nan_to_num(gap - ordinary * ~is_new)
    return np.asarray(step * ~np.isnan(usual)[:, None, None, None])
