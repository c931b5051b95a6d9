"""Where a table is on a new basis, so that its years before and after cannot be pooled."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cohortes.accounts.balances import Balance
from cohortes.accounts.steps import Declared
from cohortes.accounts.year import EXTERNAL
from cohortes.demography.reference import Thresholds
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import Doubt
from cohortes.inputs.observations import NET, STOCK

LEAP = "leap"


def changes_of_basis(
    balances: Sequence[Balance],
    counted: Sequence[int],
    declared: Declared,
    tree: RegionTree,
    thresholds: Thresholds,
) -> Iterator[Doubt]:
    """Find undeclared changes of source. `counted` are the years whose stock has a count."""
    for before, after in pairwise(balances):
        if not declared.has_break([*EXTERNAL, NET], after.year, tree).any():
            yield from _migration_breaks(before, after, tree.root, thresholds)
    for balance in balances:
        is_declared = declared.has_break([STOCK], balance.year + 1, tree).any()
        if balance.new_source and balance.year not in counted and not is_declared:
            text = (
                f"a suspected break: {balance.new_source[1]} follows {balance.new_source[0]} after "
                "years with no count, so any step between the two is read as migration. If they "
                "are on different bases, declare it in breaks.csv"
            )
            yield Doubt("break", "source", tree.root, balance.year + 1, balance.end[-1], 1, text)


def _migration_breaks(
    before: Balance, after: Balance, root: str, thresholds: Thresholds
) -> Iterator[Doubt]:
    """A flow that starts to be counted, or both flows leaping in the same direction."""
    if before.gross and (new := set(after.gross) - set(before.gross)):
        (topic,) = new
        text = (
            f"a suspected break: {topic} is counted from this year, and is a residual before it. "
            "If the other flow changed its source too, declare it in breaks.csv"
        )
        events = after.gross[topic]
        yield Doubt("break", "begins", root, after.year, events, 1, text, events / after.start[-1])
    counts = [each.gross.get(topic, 0) for each in (before, after) for topic in EXTERNAL]
    if min(counts) > thresholds["leap_fewest_migrants"]:
        arrivals, departures = (after.gross[topic] / before.gross[topic] for topic in EXTERNAL)
        leap = max(min(arrivals, departures), 1 / max(arrivals, departures))
        if leap > thresholds["migration_leap"]:
            text = (
                f"a suspected break: in the whole data set, immigration changes by "
                f"{arrivals - 1:+.0%} and emigration by {departures - 1:+.0%}, as a new statistic "
                "would. Windows of migration start here; to confirm it, declare it in breaks.csv"
            )
            # Which years the windows hold sets the level of every projected year.
            change = max(abs(after.gross[topic] - before.gross[topic]) for topic in EXTERNAL)
            effect = thresholds["effect_years"] * change / after.start[-1]
            yield Doubt("break", LEAP, root, after.year, leap, leap, text, effect)
