"""region_changes.csv and breaks.csv: changes in the data that no demographic event caused."""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa

from cohortes.inputs.dimensions import FIRST_YEAR, LAST_YEAR, UNKNOWN_REGION
from cohortes.inputs.observations import STOCK, TABLES
from cohortes.inputs.sheet import Sheet, typed

_TEXT, _WHOLE = pa.string(), pa.int32()
REGION_CHANGES = pa.schema(
    {"file": _TEXT, "line": _WHOLE, "year": _WHOLE, "from_region": _TEXT, "to_region": _TEXT}
    | {"share": pa.float64()}
)
BREAKS = pa.schema({"year": _WHOLE, "topic": _TEXT, "region": _TEXT})
# Shares that add up to this are the whole region: thirds are written 0.33.
WHOLE_SHARE = 0.989
_NOT_FINEST = "Name a region of regions.csv that holds no other; add it there if it has ceased"


def read_region_changes(sheet: Sheet, finest: Collection[str]) -> pd.DataFrame:
    sheet.expect(["year", "from_region", "to_region"], ["share"])
    ends = ("from_region", "to_region")
    rows = pd.DataFrame({end: sheet.choice(end, finest, remedy=_NOT_FINEST) for end in ends})
    rows["year"] = sheet.number("year", FIRST_YEAR, LAST_YEAR, whole=True)
    sheet.reject_repeats(rows[name].factorize()[0] for name in rows)
    rows["share"] = pd.Series(sheet.number("share", high=1, blank=True)).fillna(1)
    is_same = (rows["from_region"] == rows["to_region"]).to_numpy() & sheet.is_sound
    sheet.reject(is_same, "to_region", "{} is also the region left", "Name the other region")
    given = rows.groupby(["year", "from_region"])["share"].transform("sum").to_numpy()
    sheet.reject(
        (given > 2 - WHOLE_SHARE) & sheet.is_sound,
        "from_region",
        "the shares that {} gives up in this year add to more than 1",
        "Give each row the share of the region's people that it takes",
    )
    return rows.assign(line=sheet.lines)[sheet.is_sound]


def read_breaks(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["year", "table"], ["region"])
    rows = pd.DataFrame(
        {
            "year": sheet.number("year", FIRST_YEAR, LAST_YEAR, whole=True),
            "topic": sheet.choice("table", TABLES),
            "region": sheet.choice("region", codes, blank=True, remedy=UNKNOWN_REGION),
        }
    )
    return rows[sheet.is_sound]


def with_absent_regions(observations: pa.Table, changes: pa.Table) -> pa.Table:
    """Add rows of zero for the years after a region has ceased, or before it is founded."""
    if not len(changes):
        return observations
    rows, changed = observations.to_pandas(), changes.to_pandas()
    stocks = rows[(rows["topic"] == STOCK) & (rows["kind"] == "count")]
    changed["given"] = changed.groupby(["year", "from_region"])["share"].transform("sum")
    zeros = []
    for change in changed.to_dict("records"):
        old, new, is_after = (
            change["from_region"],
            change["to_region"],
            stocks["year"] >= change["year"],
        )
        absent = [(old, is_after)] if change["given"] >= WHOLE_SHARE else []
        if not (stocks["region"][~is_after] == new).any():
            absent.append((new, ~is_after))
        for code, is_then in absent:
            named = stocks["year"].isin(stocks["year"][stocks["region"] == code])
            is_other = stocks["region"].isin({*changed["from_region"], *changed["to_region"]})
            others = stocks[is_then & ~named & is_other]
            first = others.groupby(["file", "year"])["region"].transform("first")
            zeros.append(others[others["region"] == first].assign(region=code, value=0.0))
    empty = pd.concat([stocks[:0], *zeros]).drop_duplicates()
    return pa.concat_tables([observations, typed(empty, observations.schema)])
