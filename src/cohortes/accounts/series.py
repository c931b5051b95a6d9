"""Where a table is on a new basis, so that its years before and after cannot be pooled."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cohortes.accounts.balances import Balance
from cohortes.accounts.steps import Declared
from cohortes.accounts.year import EXTERNAL
from cohortes.demography.thresholds import threshold
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import Doubt
from cohortes.inputs.observations import NET, STOCK

_LEAP = threshold("migration_leap")
_FEWEST_MIGRANTS = threshold("leap_fewest_migrants")
_EFFECT_YEARS = threshold("effect_years")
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
        events = after.gross[topic]
        yield Doubt("break", "begins", root, after.year, events, 1, text, events / after.start[-1])
    counts = [each.gross.get(topic, 0) for each in (before, after) for topic in EXTERNAL]
    if min(counts) > _FEWEST_MIGRANTS:
        arrivals, departures = (after.gross[topic] / before.gross[topic] for topic in EXTERNAL)
        if (leap := max(min(arrivals, departures), 1 / max(arrivals, departures))) > _LEAP:
            text = (
                f"a suspected break: in the whole data set, immigration changes by "
                f"{arrivals - 1:+.0%} and emigration by {departures - 1:+.0%}, as a new statistic "
                "would. Windows of migration start here; to confirm it, declare it in breaks.csv"
            )
            # Which years the windows hold sets the level of every projected year.
            change = max(abs(after.gross[topic] - before.gross[topic]) for topic in EXTERNAL)
            effect = _EFFECT_YEARS * change / after.start[-1]
            yield Doubt("break", LEAP, root, after.year, leap, leap, text, effect)
