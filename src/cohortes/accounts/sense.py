"""Levels of the past that no population has, which are refused, or that few have had."""

from collections.abc import Iterator, Sequence

import numpy as np

from cohortes.accounts.balances import totals
from cohortes.accounts.flows import standard_events
from cohortes.accounts.year import OpenYear
from cohortes.demography import standards
from cohortes.demography.cube import FEMALE, MALE, Floats, ratio
from cohortes.demography.ledger import Ledger
from cohortes.faults import Fault
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK
from cohortes.notes import Doubt, Notes
from cohortes.tree import RegionTree

# As multiples of the standard schedules: what no population has, and what hardly any has had.
_POSSIBLE = {"births": (0.02, 12.0), "deaths": (0.02, 150.0)}
_EXPERIENCED = {"births": (0.4, 6.0), "deaths": (0.35, 25.0)}
# A year's events per resident.
_MOST_POSSIBLE = {"births": 0.6, "deaths": 0.6, "immigration": 5.0, "emigration": 5.0, "moves": 5.0}
_MOST_EXPERIENCED_MIGRANTS = 0.35
_BOYS_PER_GIRL = (0.9, 1.25)
_LARGEST_GROWTH = 50
_LARGE_UNEXPLAINED = 0.005
_DECADES = 20


def _plausible(events: Floats) -> tuple[Floats, Floats]:
    """The least and the most that could be expected, had chance given these events."""
    root = np.sqrt(events)
    return np.maximum(root - 2.5, 0) ** 2, (root + 2.5) ** 2


def impossible(opened: OpenYear, layers: Sequence[Layer], by_region: bool) -> Iterator[Fault]:
    """At most one fault for each table: the root's, or else the worst region's."""
    ledger, year, tree = opened.ledger, opened.year, layers[0].tree
    stock = next((x.file for x in layers if (x.topic, x.year) == (STOCK, year + 1)), STOCK)
    start, end = ledger.population.sum(), ledger.population_end.sum()
    if min(start, end) > 0 and max(start, end) > _LARGEST_GROWTH * min(start, end):
        cause = f"the population goes from {start:,.0f} in {year} to {end:,.0f} a year later"
        yield Fault(stock, cause, "Give every year in the same unit: persons", column="count")
        return
    people = totals(np.maximum(ledger.population, ledger.population_end), by_region)
    for topic in ("births", "deaths", "immigration", "emigration", "moves"):
        sources = [x for x in layers if (x.topic, x.year) == (topic, year) and x.kind != "weight"]
        sources = sources or [x for x in layers if x.topic == topic and x.kind == "rate"]
        if not sources:
            continue
        events = totals(ledger.at_age["moves_out" if topic == "moves" else topic], by_region)
        least, most = _plausible(events)
        excess = least / (_MOST_POSSIBLE[topic] * people + 10)
        # A region's border may have moved in the year, so either stock may be the one at risk.
        ends = ledger.population, ledger.population_end
        fewest, expected = np.sort([totals(standard_events(topic, x), by_region) for x in ends], 0)
        lack = np.zeros_like(excess)
        if topic in _POSSIBLE:
            low, high = _POSSIBLE[topic]
            excess = np.maximum(excess, least / (high * expected + 10))
            lack = low * fewest / most * (events > 1e-3)
        if (worst := np.nan_to_num(np.maximum(excess, lack))).max() > 1:
            at = -1 if worst[-1] > 1 else int(worst.argmax())
            code = [*tree.finest, tree.root][at]
            level = _level(topic, events[at] / max(expected[at], 1e-9))
            cause = (
                f"{tree.label(code)} has {events[at]:,.6g} {topic} in {year} among "
                f"{people[at]:,.0f} people{level}: no population can"
            )
            yield _blamed(sources[-1], code, cause, stock, is_high=bool(excess[at] > 1))


def _level(topic: str, times_standard: float) -> str:
    children = standards.TOTAL_FERTILITY * times_standard
    return f", or {children:,.4g} children per woman" if topic == "births" else ""


def _blamed(layer: Layer, region: str, cause: str, stock: str, is_high: bool) -> Fault:
    if layer.kind == "rate":
        remedy = "Give rates in a unit of one person, not per 100 or per 1,000"
    elif is_high:
        remedy = (
            f"Check the unit: if {stock} is in thousands, multiply it by 1,000. Or check that "
            "this column holds one year's events"
        )
    else:
        remedy = (
            "Check the unit: if these are thousands, multiply them by 1,000, and write them with "
            "no separator. If they are rates, name the column `rate`"
        )
    lines = layer.rows["line"]
    own = lines[layer.rows["region"] == region]
    return Fault(layer.file, cause, remedy, int((own if len(own) else lines).min()), layer.kind)


def doubtful(
    opened: OpenYear, ledger: Ledger, tree: RegionTree, by_region: bool
) -> Iterator[Doubt]:
    year, codes = opened.year, [*tree.finest, tree.root]

    def found(topic: str, kind: str, excess: Floats, figure: Floats, text: str) -> Iterator[Doubt]:
        for at in np.flatnonzero(excess > 1):
            yield Doubt(
                topic, kind, codes[at], year, figure[at], excess[at], text.format(figure[at])
            )

    for topic, (low, high) in _EXPERIENCED.items():
        events = totals(ledger.at_age[topic], by_region)
        expected = totals(standard_events(topic, opened.exposure), by_region)
        (least, most), level = _plausible(events), ratio(events, expected)
        text = "deaths are {:.2f} times those of a population that lives to about 83"
        if topic == "births":
            level = level * standards.TOTAL_FERTILITY
            text = "births imply {:.2f} children per woman"
        text += ", which hardly any population has had"
        yield from found(topic, "low", low * expected / most, level, text)
        yield from found(topic, "high", least / (high * expected + 1), level, text)
    girls, boys = (totals(ledger.at_age["births"][:, [sex]], by_region) for sex in (FEMALE, MALE))
    (fewest_girls, most_girls), (fewest_boys, most_boys) = _plausible(girls), _plausible(boys)
    excess = np.maximum(
        _BOYS_PER_GIRL[0] * fewest_girls / most_boys, fewest_boys / most_girls / _BOYS_PER_GIRL[1]
    )
    yield from found("births", "sex", excess, ratio(boys, girls), "{:.2f} boys are born per girl")
    people = totals(ledger.exposure, by_region)
    for topic, moves in (("immigration", "moves_in"), ("emigration", "moves_out")):
        events = totals(ledger.at_age[topic] + ledger.at_age[moves], by_region)
        excess = _plausible(events)[0] / (_MOST_EXPERIENCED_MIGRANTS * people + 10)
        text = f"{topic} and moves are {{:.0%}} of the population in one year"
        yield from found(topic, "high", excess, ratio(events, people), text)


def unexplained(year: int, left: Floats, people: Floats, tree: RegionTree) -> Iterator[Doubt]:
    """Both arrays are totals, with the root last."""
    excess = np.abs(left) / np.maximum(_LARGE_UNEXPLAINED * people, 3 * np.sqrt(0.05 * people + 4))
    for at in np.flatnonzero(excess > 1):
        text = (
            f"the flows leave a change of {left[at]:+,.0f} people unexplained, "
            f"{abs(left[at]) / max(people[at], 1):.1%} of the population"
        )
        region = [*tree.finest, tree.root][at]
        yield Doubt("unexplained", "large", region, year, left[at], excess[at], text)


def old_loans(notes: Notes, first_year: int, root: str) -> Iterator[Doubt]:
    for (topic, file, year), lender in notes.loans.items():
        if year >= first_year and (distance := abs(year - lender)) >= _DECADES:
            text = f"{topic} takes its shape from {lender}, {distance} years away, in {file}"
            yield Doubt(topic, f"borrowed {file}", root, year, distance, distance / _DECADES, text)
