"""The population on 1 January, in every cell."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cohortes.accounts.evidence import Evidence, still_telling
from cohortes.accounts.graduation import graduated
from cohortes.demography import standards
from cohortes.demography.cube import AGES, FEMALE, OPEN_AGE, SEXES, Floats, nation, ratio
from cohortes.demography.lexis import age_one_year
from cohortes.demography.raking import Margin, met
from cohortes.demography.ungrouping import ungroup
from cohortes.inputs.layers import Layer
from cohortes.notes import Notes

# Only a region that no file splits by origin keeps this guess.
_ORIGIN_SHARES = np.array([0.9, 0.1])
_RECENT_YEARS = 5
_FEW_PEOPLE = 50
_TRACE = 1e-6


def complete_stock(evidence: Evidence, earlier: Mapping[int, Floats], notes: Notes) -> Floats:
    """`earlier` are the stocks completed so far. They supply the ages that the counts lack."""
    first, year = evidence.counts[0], evidence.year
    borrowed = still_telling(evidence.borrowed, evidence.counts)
    evidence.note(notes, [*borrowed, *evidence.shapes])
    lenders = [x for x in borrowed if (x.year or 0) < year and "age" in x.columns]
    if lenders and earlier:
        cells = carried_on(earlier, year)
        starts = [layer for layer in borrowed if (layer.year or 0) > year]
        text = "the detail that its counts lack is carried on from the year before, along cohorts"
        notes.add(evidence.topic, "estimated", text, year)
    else:
        shape = (len(first.tree.finest), len(SEXES), first.origins, len(AGES))
        start = standards.survivors()[:, None] * _ORIGIN_SHARES[: first.origins, None]
        cells, starts = np.broadcast_to(start, shape).copy(), [*evidence.counts, *borrowed]
    for layer in starts:
        cells = _with_layer(cells, layer, year)
    for layer in evidence.shapes:
        cells = graduated(layer, layer.margin(), cells).as_weights(cells)
    if not any(len(layer.first_ages) == len(AGES) for layer in evidence.counts):
        text = "no count is by single age: groups are split by a spline and by the shapes"
        notes.add(evidence.topic, "estimated", text, year)
    evidence.note_unnamed(notes, np.array(True), "carried along cohorts from the nearest year")
    counts = [layer.margin() for layer in evidence.counts]
    splits = evidence.splits(cells)
    for layer, margin in zip(evidence.counts, counts, strict=True):
        cells = graduated(layer, margin, cells).as_shape(cells, 1.0)
    return met(cells, splits, counts)


def _with_layer(cells: Floats, layer: Layer, year: int) -> Floats:
    """Ages that no cohort of another year reaches keep the share that they have in that year."""
    margin = _single_ages(layer, year)
    same_age = _single_ages(layer, layer.year or year) if layer.year != year else margin
    values = np.where(np.isnan(margin.values), same_age.values, margin.values)
    return replace(margin, values=values).as_shape(cells, 1.0)


def carried_on(stocks: Mapping[int, Floats], year: int) -> Floats:
    """The latest stock, moved on by the recent change of each cohort (Hamilton and Perry, 1962).

    So students stay at their ages. A small region's changes lean on those of all together.
    """
    last = max(stocks)
    years = [each for each in range(last - _RECENT_YEARS, last) if {each, each + 1} <= set(stocks)]
    before = sum((_at_stake(stocks[each]) for each in years), np.zeros_like(stocks[last]))
    after = sum((stocks[each + 1] for each in years), np.zeros_like(before))
    latest = nation(stocks[last])
    standard = np.broadcast_to(_survival()[:, None], latest.shape).copy()
    standard[..., 0] = ratio(latest, _at_stake(latest))[..., 0]
    overall = (nation(after) + _FEW_PEOPLE * standard) / (nation(before) + _FEW_PEOPLE)
    # A region's growth, or a step in it, is no pattern of age. The year's counts supply it.
    totals = (cube.sum(axis=(1, 2, 3), keepdims=True) for cube in (after, before * overall))
    before = before * ratio(*totals)
    own = after - before * overall
    # Its own pattern counts as far as it is beyond chance.
    change = overall + ratio(own**3, (own**2 + before + after + _FEW_PEOPLE) * (before + 1))
    change = np.maximum(change, 0)
    stock = stocks[last]
    for _ in range(year - last):
        stock = _at_stake(stock) * change
    # The trace lets a count put people where there were none.
    return stock + _TRACE * (latest / latest.sum() + _TRACE * standards.survivors()[:, None])


def _at_stake(stock: Floats) -> Floats:
    """Each cohort's people a year before. For the newborn, the women who may bear them."""
    cohorts = age_one_year(stock)
    mothers = stock[:, FEMALE].sum(axis=1) @ standards.fertility_calendar()
    cohorts[..., 0] = mothers[:, None, None]
    return cohorts


def _survival() -> Floats:
    """By sex and cohort. It is unknown for the newborn."""
    survivors = standards.survivors()
    return ratio(survivors, age_one_year(survivors), np.nan)


def _single_ages(layer: Layer, year: int) -> Margin:
    """The layer's counts by single age, carried along cohorts to `year`."""
    margin = layer.margin()
    if "age" not in layer.columns:
        return margin
    totals = margin.values[:-1].reshape(layer.shape)
    opens = np.zeros(layer.shape, bool)
    opens.flat[layer.first_cells] = opens[..., 0] = True
    survivors = _for_sexes(standards.survivors(), totals)
    tails = np.broadcast_to(survivors, layer.shape)
    single = np.empty(layer.shape)
    groupings = np.packbits(opens, axis=-1).view(f"S{(len(AGES) + 7) // 8}")[..., 0]
    for grouping in np.unique(groupings):
        series = groupings == grouping
        first_ages = np.flatnonzero(opens[series][0])
        single[series] = ungroup(totals[series][:, first_ages], first_ages, tails[series])
    single = along_cohorts(single, year - (layer.year or year))
    return replace(layer.margin(single_ages=True), values=np.append(single, np.nan))


def _for_sexes(by_sex: Floats, cube: Floats) -> Floats:
    return by_sex[:, None] if cube.shape[1] == len(SEXES) else by_sex.mean(axis=0)


def along_cohorts(stock: Floats, years: int) -> Floats:
    """The same cohorts `years` later or earlier, under standard mortality. NaN where unknown."""
    survival = _for_sexes(_survival(), stock)
    for _ in range(years):
        stock = age_one_year(stock) * survival
    for _ in range(-years):
        stock = np.roll(stock / survival, -1, axis=-1)
        stock[..., OPEN_AGE - 1 :] = np.nan
    return stock


def between(earlier: Floats, later: Floats, years_after: int, years_before: int) -> Floats:
    """A year without a count, from the two that enclose it."""
    weight = years_after / (years_after + years_before)
    forward, backward = along_cohorts(earlier, years_after), along_cohorts(later, -years_before)
    stock = (1 - weight) * forward + weight * backward
    stock = np.where(np.isnan(forward), backward, stock)
    # Backwards, survival at the oldest ages is too uncertain to divide by.
    same_age = (1 - weight) * earlier + weight * later
    return np.where(np.isnan(stock), same_age, stock)


def year_before(stock: Floats) -> Floats:
    """A first guess at the stock a year before the first count."""
    earlier = along_cohorts(stock, -1)
    return np.where(np.isnan(earlier), stock, earlier)
