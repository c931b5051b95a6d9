"""Finding the breaks in the population that nobody has declared.

The residual is the change in population that births, deaths and migration do not explain. It is a
break when it lies far from the region's nearby years, and happens once. `outliers` measures that,
and this module decides: steps 5 to 8 of "How a break is found" in docs/accounts.md.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cohortes.accounts.balances import Balance
from cohortes.accounts.outliers import EMPTY, BalanceSeries, Outliers, measure_outliers
from cohortes.accounts.steps import Declared
from cohortes.demography.cube import Bools, Floats, ratio
from cohortes.demography.reference import Thresholds
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.notes import Doubt
from cohortes.inputs.observations import STOCK

# Arrays by region have the finest regions, and then the root.
_FINEST, _ROOT = np.s_[:-1], -1
_KEPT_OUT = "It is kept out of migration; to confirm it, declare it in"


class Breaks(NamedTuple):
    # By year and finest region: an ordinary year's residual where there is a break, else NaN.
    ordinary_residuals: dict[int, Floats]
    doubts: list[Doubt]


def find_breaks(
    balances: Sequence[Balance],
    declared: Declared,
    tree: RegionTree,
    root: str,
    thresholds: Thresholds,
) -> Breaks:
    """Find every year's breaks. One in the whole population is reported as it shows in `root`."""
    series = BalanceSeries.stack(balances)
    # A stock shows a break on the 1 January after the year.
    next_years = [balance.year + 1 for balance in balances]
    in_regions = np.array([declared.has_break([STOCK], year, tree) for year in next_years])
    is_declared = np.column_stack([in_regions, in_regions.all(axis=1)])
    has_new_borders = np.array([[*declared.has_new_borders(y, tree), False] for y in next_years])

    is_known = is_declared | has_new_borders | series.ceases | series.appears
    outliers = measure_outliers(series, is_known, thresholds)
    outliers = replace(outliers, evidence=np.where(has_new_borders, 0, outliers.evidence))
    years = [
        _Year(row, balances, series, outliers, is_declared[row], tree, thresholds)
        for row in range(len(balances))
    ]

    # Step 8: measure again without the breaks, so that one does not distort the size of another.
    is_broken = np.array([year.is_broken for year in years])
    steps = measure_outliers(series, is_broken | has_new_borders, thresholds).step
    return Breaks(
        ordinary_residuals={
            balance.year: _ordinary_residuals(balance, steps[row], is_broken[row])
            for row, balance in enumerate(balances)
        },
        doubts=[doubt for year in years for doubt in _doubts(year, root)],
    )


def _ordinary_residuals(balance: Balance, step: Floats, is_broken: Bools) -> Floats:
    ordinary = balance.gap - step
    if np.isnan(balance.gap[0]):
        # Only the root is counted, so the regions share its residual equally.
        regions = len(ordinary) - 1
        return np.full(regions, ordinary[_ROOT] / regions if is_broken[_ROOT] else np.nan)
    return np.where(is_broken, ordinary, np.nan)[_FINEST]


class _Year:
    """The decisions about one year. Arrays are by region."""

    def __init__(
        self,
        row: int,
        balances: Sequence[Balance],
        series: BalanceSeries,
        outliers: Outliers,
        is_declared: Bools,
        tree: RegionTree,
        thresholds: Thresholds,
    ) -> None:
        self.balance, self._balances = balances[row], balances
        self.step, self.evidence = outliers.step[row], outliers.evidence[row]
        self.standard_error, self._least_step = (
            outliers.standard_error[row],
            outliers.least_step[row],
        )
        self.ceases, self.appears = series.ceases[row], series.appears[row]
        self.is_declared, self.tree, self.thresholds = is_declared, tree, thresholds

    @cached_property
    def is_broken(self) -> Bools:
        is_broken = self.has_step | self.is_declared | self.is_general
        is_broken[list(self.transfers.values())] = True
        return is_broken

    @cached_property
    def limit(self) -> Floats:
        """Step 5: the size beyond which a step is a break with no other evidence."""
        by_chance = self.thresholds["break_deviations"] * self.standard_error
        return np.maximum(by_chance, self._least_step) + self._unallocated_wave()

    @cached_property
    def has_step(self) -> Bools:
        return (self.evidence > self.limit) | self.ceases | self.appears

    @cached_property
    def supported_limit(self) -> Floats:
        """The lower limit that is enough beside other evidence."""
        return self.thresholds["break_supported_deviations"] * self.standard_error

    @cached_property
    def transfers(self) -> dict[int, int]:
        """Step 6: for a region with a step, the one that has about the opposite step."""
        step, error = self.step[_FINEST], self.standard_error[_FINEST]
        is_total = (self.ceases | self.appears)[_FINEST]
        is_candidate = (self.has_step | (self.evidence > self.supported_limit))[_FINEST]
        is_unmatched = is_candidate.copy()
        parents = np.array([self.tree.parents[code] or "" for code in self.tree.finest])
        most_candidates = self.thresholds["break_match_candidates"]
        regions = np.flatnonzero((self.has_step & ~self.is_declared)[_FINEST]).tolist()
        transfers = {}
        # The people of a region that ceases or appears must be somewhere, so it chooses first.
        for region in sorted(regions, key=lambda region: not is_total[region]):
            is_opposite = is_candidate & (step * step[region] < 0)
            # Among many candidates, one would match by chance.
            if is_opposite.sum() > most_candidates:
                is_opposite &= parents == parents[region]
            is_ambiguous = is_opposite.sum() > most_candidates and not is_total[region]
            if is_ambiguous or not is_unmatched[region]:
                continue
            share = self.thresholds["break_match_share"] * abs(step[region])
            tolerance = share + np.minimum(error, share) + (2 * error if is_total[region] else 0)
            mismatch = ratio(np.abs(step + step[region]), tolerance, np.inf)
            mismatch[~(is_opposite & is_unmatched)] = np.inf
            if mismatch.min() < 1:
                transfers[region] = int(mismatch.argmin())
                is_unmatched[[region, transfers[region]]] = False
        return transfers

    @cached_property
    def is_general(self) -> bool:
        """Step 7: whether the whole population is on a new basis."""
        balance, thresholds = self.balance, self.thresholds
        least = np.maximum(thresholds["break_least_recorded"] * balance.start, self._least_step / 4)
        limit = np.maximum(least, self.supported_limit)
        has_small_step = (self.evidence > limit)[_FINEST].any()
        with_steps = (self._evidence_beyond_common_change() > limit)[_FINEST].sum()
        inhabited = (balance.start[_FINEST] > EMPTY).sum()
        is_widespread = with_steps >= max(
            thresholds["break_widespread_share"] * inhabited, thresholds["break_widespread_regions"]
        )
        # Flows that are counted for wider regions only may have been shared out wrongly.
        has_shared_out_flows = bool(balance.gross) and not balance.is_recorded[_FINEST].all()
        return bool(
            self.has_step[_ROOT]
            or (is_widespread and not has_shared_out_flows)
            or (self.new_source and has_small_step)
        )

    @cached_property
    def new_source(self) -> tuple[str, str] | None:
        """The year's change of file, unless files change in over a third of the years."""
        changes = sum(balance.new_source is not None for balance in self._balances)
        return self.balance.new_source if 3 * changes <= len(self._balances) else None

    def _evidence_beyond_common_change(self) -> Floats:
        """In the last year, discount the change that all regions share: it may be migration."""
        balance = self.balance
        if balance is not self._balances[-1]:
            return self.evidence
        common = ratio(self.step[_ROOT], balance.start[_ROOT]) * balance.start
        regional = np.abs(self.step - common * ~balance.is_recorded)
        return np.minimum(self.evidence, np.nan_to_num(regional))

    def _unallocated_wave(self) -> Floats:
        """The root's unusual migration, which any region without counts may have received."""
        balance, reach = self.balance, self.thresholds["break_years_around"]
        nearby = [
            other.gross for other in self._balances if abs(other.year - balance.year) <= reach
        ]
        wave = sum(
            abs(count - np.median([gross[topic] for gross in nearby if topic in gross]))
            for topic, count in balance.gross.items()
        )
        return np.append(np.where(balance.is_recorded[_FINEST], 0.0, wave), 0)


def _doubts(year: _Year, root: str) -> Iterator[Doubt]:
    """Report a general break once, and each transfer under one of its two regions."""
    reports_general = year.is_general and not year.is_declared[_ROOT]
    if reports_general:
        yield from _general_doubt(year, root)
    for region in np.flatnonzero((year.has_step & ~year.is_declared)[_FINEST]).tolist():
        is_reported = reports_general or region in year.transfers.values()
        if year.ceases[region] or year.appears[region] or not is_reported:
            yield _regional_doubt(year, region)


def _regional_doubt(year: _Year, region: int) -> Doubt:
    step, people, tree = year.step[region], year.balance.start[region], year.tree
    counterpart = year.transfers.get(region)
    verb, opposite_verb = ("gains", "loses") if step > 0 else ("loses", "gains")
    if year.ceases[region]:
        kind, text = "ceases", f"it falls to zero from {people:,.0f}, and stays so"
    elif year.appears[region]:
        kind, text = "appears", f"it appears, with {abs(step):,.0f} people"
    else:
        kind = "step" if counterpart is None else "transfer"
        text = f"it {verb} {abs(step):,.0f} people more than in an ordinary year"
    if counterpart is not None:
        text += f", while {tree.label(tree.finest[counterpart])} {opposite_verb} about as many"
    file = "breaks.csv" if kind == "step" else "region_changes.csv"
    return Doubt(
        "break",
        kind,
        tree.finest[region],
        year.balance.year + 1,
        figure=step,
        excess=max(abs(step) / year.limit[region], 1),
        note=f"a suspected break: {text}. {_KEPT_OUT} {file}",
        effect=abs(step) / max(people, abs(step), 1),
    )


def _general_doubt(year: _Year, root: str) -> Iterator[Doubt]:
    """Describe a general break in the regions under `root`, unless it does not show there."""
    tree, steps, people = year.tree, year.step, year.balance.start
    members = tree.members[root]
    deviations = np.nan_to_num(year.evidence / year.standard_error)
    worst = members[deviations[members].argmax()]
    if root == tree.root:
        step, size = steps[_ROOT], people[_ROOT]
    elif deviations[worst] > year.thresholds["break_supported_deviations"]:
        step, size = steps[members].sum(), people[members].sum()
    else:
        return
    shares = {"all": float(ratio(step, size))}
    if len(members) > 1:
        worst_share = np.nan_to_num(ratio(steps[worst], people[worst]))
        shares[tree.label(tree.finest[worst])] = float(worst_share)
    text = "a suspected break in the population"
    if sizes := [f"{share:+.1%} in {place}" for place, share in shares.items() if round(share, 3)]:
        text += f", of {' and '.join(sizes)}"
    if year.new_source:
        text += f", where {year.new_source[1]} follows {year.new_source[0]}"
    effect = float(ratio(max(np.nansum(np.abs(steps[members])), abs(step)), size))
    yield Doubt(
        "break",
        f"all {year.balance.year + 1}",
        root,
        year.balance.year + 1,
        figure=step,
        excess=effect / year.thresholds["break_least_recorded"],
        note=f"{text}. {_KEPT_OUT} breaks.csv",
        effect=effect,
    )
