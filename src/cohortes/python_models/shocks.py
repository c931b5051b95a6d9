"""The rows of the model `shock_years`."""

import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.shocks import migration_shocks, mortality_shocks

# Long enough to show what is ordinary, and short enough for a straight trend.
_YEARS = 20
_SCHEMA = pa.schema({"component": pa.string(), "year": pa.int32()})


def shock_years(levels: pa.Table, root: str) -> pa.Table:
    """`levels` are the rows of `past_levels`, in order of year."""
    past = levels.filter((pc.field("region") == root) & (pc.field("exposure") > 0)).to_pandas()
    past = past.tail(_YEARS)
    shocks = {
        "mortality": mortality_shocks(*past[["deaths", "expected_deaths"]].to_numpy().T),
        "migration": migration_shocks((past["net_migration"] / past["exposure"]).to_numpy()),
    }
    rows = [
        {"component": component, "year": year}
        for component, is_shock in shocks.items()
        for year in past["year"][is_shock]
    ]
    return pa.Table.from_pylist(rows, _SCHEMA)
