"""Where a table is on a new basis, so that its years before and after cannot be pooled."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cohortes.accounts.balances import Balance
from cohortes.accounts.steps import Declared
from cohortes.accounts.year import EXTERNAL
from cohortes.inputs.observations import NET, STOCK
from cohortes.notes import Doubt
from cohortes.tree import RegionTree

# A wave runs one way. Arrivals and departures that both leap are counted differently.
_LEAP = 1.5
_FEWEST_MIGRANTS = 400
LEAP = "leap"


def changes_of_basis(
    balances: Sequence[Balance], counted: Sequence[int], declared: Declared, tree: RegionTree
) -> Iterator[Doubt]:
    """`counted` are the years whose stock has a count."""
    for before, after in pairwise(balances):
        if not declared.broken([*EXTERNAL, NET], after.year, tree).any():
            yield from _of_migration(before, after, tree.root)
    for each in balances:
        is_declared = declared.broken([STOCK], each.year + 1, tree).any()
        if each.new_source and each.year not in counted and not is_declared:
            text = (
                f"a suspected break: {each.new_source[1]} follows {each.new_source[0]} after years "
                "with no count, so any step between the two is read as migration. If they are "
                "on different bases, declare it in breaks.csv"
            )
            yield Doubt("break", "source", tree.root, each.year + 1, each.end[-1], 1, text)


def _of_migration(before: Balance, after: Balance, root: str) -> Iterator[Doubt]:
    if before.gross and (new := set(after.gross) - set(before.gross)):
        (topic,) = new
        text = (
            f"a suspected break: {topic} is counted from this year, and is a residual before it. "
            "If the other flow changed its source too, declare it in breaks.csv"
        )
        yield Doubt("break", "begins", root, after.year, after.gross[topic], 1, text)
    counts = [each.gross.get(topic, 0) for each in (before, after) for topic in EXTERNAL]
    if min(counts) > _FEWEST_MIGRANTS:
        arrivals, departures = (after.gross[topic] / before.gross[topic] for topic in EXTERNAL)
        if (leap := max(min(arrivals, departures), 1 / max(arrivals, departures))) > _LEAP:
            text = (
                f"a suspected break: immigration changes by {arrivals - 1:+.0%} and emigration by "
                f"{departures - 1:+.0%}, as a new statistic would. Windows of migration start "
                "here; to confirm it, declare it in breaks.csv"
            )
            yield Doubt("break", LEAP, root, after.year, leap, leap, text)
