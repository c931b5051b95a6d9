"""What an import prints of what it established, of its ledger, and of the rows that it writes."""

from collections import Counter
from collections.abc import Iterable, Iterator

import pandas as pd

from cohortes.diagnostics.notes import year_ranges
from cohortes.importing.geography import NAMELESS, Geography
from cohortes.importing.mapping.lines import ASSUMED, FileMapping
from cohortes.importing.options import PLACES
from cohortes.importing.reading.ledger import Entry
from cohortes.importing.reading.reader import Reading
from cohortes.importing.units import unit_in_words


def summary(rows: pd.DataFrame) -> str:
    dimensions = (c.removesuffix("_from") for c in rows.columns[1:-1] if c != "age_to")
    regions = max(rows[place].nunique() for place in PLACES if place in rows)
    return (
        f"{len(rows):,} {rows.columns[-1]}s by {', '.join(dimensions)}; "
        f"{year_ranges(rows['year'].unique())}; {_number_and_noun(regions, 'region')}"
    )


def _number_and_noun(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def evidence_lines(mapping: FileMapping, reading: Reading, geography: Geography) -> Iterator[str]:
    """The place, unit, date and part, each with its evidence."""

    def source(*key: str) -> str:
        line = mapping.lines.get(key)
        if line and line.mark == ASSUMED:
            return f", an ASSUMPTION: {line.evidence}"
        return f", from {line.evidence or 'the mapping'}" if line else ", from its labels"

    place = geography.places.places.get(reading.place)
    name = f" ({place.name})" if place and place.name != reading.place else ""
    is_nameless = reading.place == NAMELESS
    yield (
        "place: not named; --region can"
        if is_nameless
        else f"place: {reading.place}{name}{source('place')}"
    )
    yield f"unit: {unit_in_words(mapping.get('unit'))}{source('unit')}"
    yield f"date: {reading.date_in_words}{source('day')}"
    parts = [f"{x} {mapping.get('only', x)}{source('only', x)}" for x in mapping.under("only")]
    parts += [
        f"only {x} {label}"
        for x, label in reading.lone_labels.items()
        if x not in mapping.under("only")
    ]
    yield f"part: {'; '.join(parts) or 'everyone'}"
    if mapping.lines["figures",].mark:
        yield f"figures: {mapping.get('figures')}{source('figures')}"


def ledger_lines(
    entries: list[Entry], mapping: FileMapping, siblings: list[FileMapping]
) -> Iterator[str]:
    """`mapping` has the numbers of its lines as it is saved. `siblings` read the same file."""

    def amount(total: float, count: int) -> str:
        return (
            f"{total:,.{0 if abs(total) >= 1000 else 2}f}".removesuffix(".00")
            + f" in {_number_and_noun(count, 'number')}"
        )

    written, checked, *dropped = entries
    lost = amount(sum(x.total for x in dropped), sum(x.count for x in dropped))
    yield (
        f"ledger: written {amount(written.total, written.count)}; "
        f"checked as totals {amount(checked.total, checked.count)}; dropped {lost}"
    )
    for entry in dropped:
        what = f"label {entry.key[-1]!r}" if entry.key[2:3] == ("labels",) else entry.key[-1]
        what = entry.key[1] if what == "role" else what
        line = f"line {mapping.number(*entry.key)} ({what})"
        kept = mapping.listed(*entry.key) if entry.key[-1] == "keep" else []
        others = [x.get("table") for x in siblings if kept and x.listed(*entry.key) != kept]
        why = entry.why + (f", among them those read as {' and '.join(others)}" if others else "")
        yield f"  dropped {amount(entry.total, entry.count)}, by {line}: {why}"


def yearly_totals(parts: Iterable[pd.DataFrame], geography: Geography) -> list[str]:
    """Of the outermost regions, so that nobody counts twice."""
    sums = Counter[tuple[int, str]]()
    for rows in (rows for rows in parts if "count" in rows):
        place = next(place for place in PLACES if place in rows)
        sums.update(rows.groupby(["year", place], observed=True)["count"].sum().to_dict())
    years = Counter[int]()
    for (year, code), total in sums.items():
        if not any((year, above) in sums for above in geography.places.ancestors(code)):
            years[year] += total
    return [f"{year}: {total:,.0f}" for year, total in sorted(years.items())]
