"""Plausibility checks of the past: impossible levels are faults, and rare ones doubts."""

from collections.abc import Iterator, Sequence

import numpy as np

from cohortes.accounts.balances import chance_variance, totals
from cohortes.accounts.flows import standard_events
from cohortes.accounts.year import OpenYear
from cohortes.demography.cube import FEMALE, MALE, Floats, nation, ratio
from cohortes.demography.ledger import Ledger
from cohortes.demography.reference import STANDARD_TOTAL_FERTILITY, Reference, Thresholds
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault
from cohortes.diagnostics.notes import Doubt, Notes
from cohortes.inputs.layers import Layer
from cohortes.inputs.observations import STOCK

_VITAL = ("births", "deaths")


def _poisson_interval(events: Floats, thresholds: Thresholds) -> tuple[Floats, Floats]:
    """The interval of Poisson means that could have given so many events by chance."""
    root, margin = np.sqrt(events), thresholds["chance_margin"]
    return np.maximum(root - margin, 0) ** 2, (root + margin) ** 2


def impossible_levels(
    opened: OpenYear, layers: Sequence[Layer], by_region: bool, reference: Reference
) -> Iterator[Fault]:
    """Refuse levels that no population has: per table, the root's or else the worst region's."""
    ledger, year, tree = opened.ledger, opened.year, layers[0].tree
    thresholds = reference.thresholds
    highest_levels = {
        "births": thresholds["most_possible_births"],
        "deaths": thresholds["most_possible_deaths"],
    }
    stock = next((x.file for x in layers if (x.topic, x.year) == (STOCK, year + 1)), STOCK)
    start, end = ledger.population.sum(), ledger.population_end.sum()
    if min(start, end) > 0 and max(start, end) > thresholds["most_possible_growth"] * min(
        start, end
    ):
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
        least, most = _poisson_interval(events, thresholds)
        highest_rate = (
            thresholds["most_possible_vital_rate"]
            if topic in _VITAL
            else thresholds["most_possible_migration_rate"]
        )
        excess = least / (highest_rate * people + 10)
        # A region's border may have moved in the year, so either stock may be the one at risk.
        ends = ledger.population, ledger.population_end
        standard = [totals(standard_events(topic, end, reference), by_region) for end in ends]
        fewest, expected = np.sort(standard, axis=0)
        lack = np.zeros_like(excess)
        if topic in _VITAL:
            low, high = thresholds["least_possible_level"], highest_levels[topic]
            excess = np.maximum(excess, least / (high * expected + 10))
            lack = low * fewest / most * (events > 1e-3)
        if (worst := np.nan_to_num(np.maximum(excess, lack))).max() > 1:
            at = -1 if worst[-1] > 1 else int(worst.argmax())
            code = [*tree.finest, tree.root][at]
            level = _describe_level(topic, events[at] / max(expected[at], 1e-9))
            cause = (
                f"{tree.label(code)} has {events[at]:,.6g} {topic} in {year} among "
                f"{people[at]:,.0f} people{level}: no population can"
            )
            yield _unit_fault(sources[-1], code, cause, stock, is_high=bool(excess[at] > 1))


def _describe_level(topic: str, times_standard: float) -> str:
    children = STANDARD_TOTAL_FERTILITY * times_standard
    return f", or {children:,.4g} children per woman" if topic == "births" else ""


def _unit_fault(layer: Layer, region: str, cause: str, stock: str, is_high: bool) -> Fault:
    """The fault for an impossible level, with the likeliest mistake of unit as its remedy."""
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
    of_region = lines[layer.rows["region"] == region]
    return Fault(
        layer.file, cause, remedy, int((of_region if len(of_region) else lines).min()), layer.kind
    )


def doubtful_levels(
    opened: OpenYear, ledger: Ledger, tree: RegionTree, by_region: bool, reference: Reference
) -> Iterator[Doubt]:
    """Doubt the fertility, mortality, sex ratio or migration that few populations have had."""
    year, codes, thresholds = opened.year, [*tree.finest, tree.root], reference.thresholds

    def doubts(topic: str, kind: str, excess: Floats, figure: Floats, text: str) -> Iterator[Doubt]:
        for at in np.flatnonzero(excess > 1):
            yield Doubt(
                topic, kind, codes[at], year, figure[at], excess[at], text.format(figure[at])
            )

    for topic, low, high in (
        ("births", thresholds["least_usual_births"], thresholds["most_usual_births"]),
        ("deaths", thresholds["least_usual_deaths"], thresholds["most_usual_deaths"]),
    ):
        events = totals(ledger.at_age[topic], by_region)
        expected = totals(standard_events(topic, opened.exposure, reference), by_region)
        (least, most), level = _poisson_interval(events, thresholds), ratio(events, expected)
        text = "deaths are {:.2f} times those of a population that lives to about 83"
        if topic == "births":
            level = level * STANDARD_TOTAL_FERTILITY
            text = "births imply {:.2f} children per woman"
        text += ", which hardly any population has had"
        yield from doubts(topic, "low", low * expected / most, level, text)
        yield from doubts(topic, "high", least / (high * expected + 1), level, text)
    girls, boys = (totals(ledger.at_age["births"][:, [sex]], by_region) for sex in (FEMALE, MALE))
    fewest_girls, most_girls = _poisson_interval(girls, thresholds)
    fewest_boys, most_boys = _poisson_interval(boys, thresholds)
    excess = np.maximum(
        thresholds["fewest_boys_per_girl"] * fewest_girls / most_boys,
        fewest_boys / most_girls / thresholds["most_boys_per_girl"],
    )
    yield from doubts("births", "sex", excess, ratio(boys, girls), "{:.2f} boys are born per girl")
    people = totals(ledger.exposure, by_region)
    for topic, moves in (("immigration", "moves_in"), ("emigration", "moves_out")):
        events = totals(ledger.at_age[topic] + ledger.at_age[moves], by_region)
        least, _ = _poisson_interval(events, thresholds)
        excess = least / (thresholds["most_usual_migration_rate"] * people + 10)
        text = f"{topic} and moves are {{:.0%}} of the population in one year"
        yield from doubts(topic, "high", excess, ratio(events, people), text)


def large_residuals(
    year: int, residual: Floats, people: Floats, tree: RegionTree, thresholds: Thresholds
) -> Iterator[Doubt]:
    """Doubt a large residual. Both arrays are totals by region, with the root last."""
    chance = thresholds["chance_deviations"] * np.sqrt(chance_variance(people, thresholds))
    excess = np.abs(residual) / np.maximum(thresholds["large_unexplained"] * people, chance)
    for at in np.flatnonzero(excess > 1):
        share = abs(residual[at]) / max(people[at], 1)
        text = (
            f"the flows leave a change of {residual[at]:+,.0f} people unexplained, "
            f"{share:.1%} of the population"
        )
        region = [*tree.finest, tree.root][at]
        yield Doubt("unexplained", "large", region, year, residual[at], excess[at], text, share)


def implausible_cohorts(
    year: int,
    ledger: Ledger,
    step: Floats,
    tree: RegionTree,
    by_region: bool,
    thresholds: Thresholds,
) -> Iterator[Doubt]:
    """Doubt adult cohorts whose net flow is far from their region's, as misplaced ages give."""
    ages = np.arange(
        int(thresholds["cohort_youngest_age"]), int(thresholds["cohort_oldest_age"]) + 1
    )
    cubes = ledger.population_start, ledger.population_end + ledger.by_cohort["deaths"] - step
    start, end = (cube.sum(axis=(1, 2))[:, ages + 1] for cube in cubes)
    codes = tree.finest
    if not by_region:
        start, end, codes = nation(start), nation(end), [tree.root]
    expected = start * ratio(end.sum(axis=1), start.sum(axis=1))[:, None]
    people, gap = np.maximum(expected, end), end - expected
    # In a small place, chance in who was born in which year outweighs that of migration.
    chance = thresholds["chance_deviations"] * np.sqrt(people + 1)
    excess = np.abs(gap) / (thresholds["cohort_net_rate"] * people + chance)
    for at in np.flatnonzero(excess.max(axis=1) > 1):
        cohort = excess[at].argmax()
        net = end[at, cohort] - start[at, cohort]
        text = (
            f"the {start[at, cohort]:,.0f} people aged {ages[cohort]} change by "
            f"{net:+,.0f} in a year, deaths apart. So much migration is unlikely: check the ages "
            "of the population in this year and the next"
        )
        effect = np.abs(gap[at])[excess[at] > 1].sum() / people[at].sum()
        yield Doubt(STOCK, "cohorts", codes[at], year, net, excess[at, cohort], text, effect)


def distant_shapes(
    notes: Notes, first_year: int, root: str, thresholds: Thresholds
) -> Iterator[Doubt]:
    """Doubt a recent year that borrows its shape from a distant one."""
    limit = thresholds["far_loan_years"]
    for (topic, file, year), lender in notes.loans.items():
        if year >= first_year and (distance := abs(year - lender)) >= limit:
            text = f"{topic} takes its shape from {lender}, {distance} years away, in {file}"
            yield Doubt(topic, f"borrowed {file}", root, year, distance, distance / limit, text)
