"""What an import prints of the rows that it writes."""

from collections import Counter
from collections.abc import Iterable

import pandas as pd

from cohortes.diagnostics.notes import year_ranges
from cohortes.importing.geography import Geography
from cohortes.importing.tabulation import PLACES

_ESTABLISHED = ("place:", "unit:", "date:", "part:")


def summary(rows: pd.DataFrame) -> str:
    dimensions = (c.removesuffix("_from") for c in rows.columns[1:-1] if c != "age_to")
    regions = max(rows[place].nunique() for place in PLACES if place in rows)
    return (
        f"{len(rows):,} {rows.columns[-1]}s by {', '.join(dimensions)}; "
        f"{year_ranges(rows['year'].unique())}; {regions:,} region{'s' * (regions > 1)}"
    )


def in_order(told: list[str]) -> list[str]:
    """The four things that are established of every file come first."""
    first = [line for start in _ESTABLISHED for line in told if line.startswith(start)]
    return list(dict.fromkeys([*first, *told]))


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
