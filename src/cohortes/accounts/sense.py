"""Levels of the past that no population has, which are refused, or that few have had."""

from collections.abc import Iterator, Sequence

import numpy as np

from cohortes.accounts.balances import chance_variance, totals
from cohortes.accounts.flows import standard_events
from cohortes.accounts.year import EXTERNAL, OpenYear
from cohortes.demography import standards
from cohortes.demography.cube import FEMALE, MALE, Floats, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.thresholds import threshold
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault
from cohortes.diagnostics.notes import Doubt, Notes
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

# As multiples of the standard schedules: what no population has, and what hardly any has had.
_POSSIBLE = {
    "births": (threshold("least_possible_level"), threshold("most_possible_births")),
    "deaths": (threshold("least_possible_level"), threshold("most_possible_deaths")),
}
_EXPERIENCED = {
    "births": (threshold("least_usual_births"), threshold("most_usual_births")),
    "deaths": (threshold("least_usual_deaths"), threshold("most_usual_deaths")),
}
# A year's events per resident.
_MOST_POSSIBLE = dict.fromkeys(("births", "deaths"), threshold("most_possible_vital_rate"))
_MOST_POSSIBLE |= dict.fromkeys((*EXTERNAL, "moves"), threshold("most_possible_migration_rate"))
_BOYS_PER_GIRL = threshold("fewest_boys_per_girl"), threshold("most_boys_per_girl")
_MOST_EXPERIENCED_MIGRANTS = threshold("most_usual_migration_rate")
_LARGEST_GROWTH = threshold("most_possible_growth")
_LARGE_UNEXPLAINED = threshold("large_unexplained")
_DECADES = threshold("far_loan_years")
_MARGIN, _DEVIATIONS = threshold("chance_margin"), threshold("chance_deviations")
_SETTLED_AGES = np.arange(
    threshold("cohort_youngest_age"), threshold("cohort_oldest_age") + 1
).astype(int)
_COHORT_NET_RATE = threshold("cohort_net_rate")


def _plausible(events: Floats) -> tuple[Floats, Floats]:
    """The least and the most that could be expected, had chance given these events."""
    root = np.sqrt(events)
    return np.maximum(root - _MARGIN, 0) ** 2, (root + _MARGIN) ** 2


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
    chance = _DEVIATIONS * np.sqrt(chance_variance(people))
    excess = np.abs(left) / np.maximum(_LARGE_UNEXPLAINED * people, chance)
    for at in np.flatnonzero(excess > 1):
        share = abs(left[at]) / max(people[at], 1)
        text = (
            f"the flows leave a change of {left[at]:+,.0f} people unexplained, "
            f"{share:.1%} of the population"
        )
        region = [*tree.finest, tree.root][at]
        yield Doubt("unexplained", "large", region, year, left[at], excess[at], text, share)


def broken_cohorts(
    year: int, ledger: Ledger, step: Floats, tree: RegionTree, by_region: bool
) -> Iterator[Doubt]:
    """Settled cohorts whose net flow is far from their region's, as when ages are misplaced."""
    cubes = ledger.population_start, ledger.population_end + ledger.by_cohort["deaths"] - step
    start, end = (cube.sum(axis=(1, 2))[:, _SETTLED_AGES + 1] for cube in cubes)
    codes = tree.finest
    if not by_region:
        start, end, codes = nation(start), nation(end), [tree.root]
    expected = start * ratio(end.sum(axis=1), start.sum(axis=1))[:, None]
    people, gap = np.maximum(expected, end), end - expected
    # In a small place, chance in who was born in which year outweighs that of migration.
    excess = np.abs(gap) / (_COHORT_NET_RATE * people + _DEVIATIONS * np.sqrt(people + 1))
    for at in np.flatnonzero(excess.max(axis=1) > 1):
        cohort = excess[at].argmax()
        net = end[at, cohort] - start[at, cohort]
        text = (
            f"the {start[at, cohort]:,.0f} people aged {_SETTLED_AGES[cohort]} change by "
            f"{net:+,.0f} in a year, deaths apart. So much migration is unlikely: check the ages "
            "of the population in this year and the next"
        )
        effect = np.abs(gap[at])[excess[at] > 1].sum() / people[at].sum()
        yield Doubt(STOCK, "cohorts", codes[at], year, net, excess[at, cohort], text, effect)


def old_loans(notes: Notes, first_year: int, root: str) -> Iterator[Doubt]:
    for (topic, file, year), lender in notes.loans.items():
        if year >= first_year and (distance := abs(year - lender)) >= _DECADES:
            text = f"{topic} takes its shape from {lender}, {distance} years away, in {file}"
            yield Doubt(topic, f"borrowed {file}", root, year, distance, distance / _DECADES, text)
