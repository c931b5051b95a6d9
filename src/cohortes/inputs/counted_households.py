"""`households`, as a census or a register counts them."""

from collections import defaultdict
from collections.abc import Collection, Iterator

import pandas as pd
import pyarrow as pa

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.dimensions import read_dimensions
from cohortes.inputs.seed_files import seed_threshold
from cohortes.inputs.sheet import Sheet
from cohortes.inputs.totals import drop_totals

SCHEMA = pa.schema(
    dict.fromkeys(("file", "region"), pa.string())
    | dict.fromkeys(("line", "year", "household_size"), pa.int32())
    | {"households": pa.float64()}
)


def read_households(sheet: Sheet, codes: Collection[str]) -> pd.DataFrame:
    sheet.expect(["count"], ["year", "region", "household_size"])
    if not len(sheet.lines):
        raise InputError(sheet.header_fault("has no rows", "Add its rows, or remove the file"))
    drop_totals(sheet, "count", codes)
    rows = read_dimensions(sheet, codes)
    return rows.assign(households=sheet.number("count", are_counts=True))[sheet.is_sound]


def contradictions(counted: pa.Table, tree: RegionTree) -> Iterator[Fault]:
    """Find counts that contradict another file's, or those of the places inside."""
    rows = counted.to_pandas().fillna({"region": tree.root, "year": 0})
    tolerance = seed_threshold("count_tolerance")
    for _, of_year in rows.groupby("year"):
        totals = of_year.groupby(["region", "file"], as_index=False).agg(
            households=("households", "sum"), line=("line", "min")
        )
        first = {row.region: row for row in totals.drop_duplicates("region").itertuples()}
        inside = defaultdict(list)
        for code, row in first.items():
            inside[next((a for a in tree.ancestors(code) if a in first), None)].append(row)
        for row in totals.itertuples():
            parts = inside[row.region]
            is_whole = sum(len(tree.members[p.region]) for p in parts) == len(
                tree.members[row.region]
            )
            for others, must_equal in (([first[row.region]], True), (parts, is_whole)):
                found = sum(other.households for other in others)
                gap = found - row.households
                if (abs(gap) if must_equal else gap) > tolerance * row.households:
                    cause = (
                        f"{row.region} has {row.households:,.0f} households here, and "
                        f"{found:,.0f} in {others[0].file} from line {others[0].line}"
                    )
                    yield Fault(row.file, cause, "Correct or remove one of the two", row.line)
