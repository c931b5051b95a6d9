"""The rows of the two Python models of the mortality method `logistic`."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.blending import blend
from cohortes.demography.cube import AGES, Floats
from cohortes.demography.logistic import logistic_path

_KEY = [("scenario", pa.string()), ("sex", pa.string()), ("year", pa.int32())]
_CURVES = pa.schema([*_KEY, ("life_expectancy", pa.float64()), ("is_straight", pa.bool_())])
_RATES = pa.schema(
    [*_KEY, ("region", pa.string()), ("age", pa.int32()), ("death_rate", pa.float64())]
)


def logistic_curves(horizons: pa.Table, history: pa.Table) -> pa.Table:
    """Where no curve fits, life expectancy runs straight to its horizon and stays there."""
    parts = [_CURVES.empty_table()]
    for aim in horizons.to_pylist():
        past = _series(history, aim)
        observed, last = tuple(past["life_expectancy"].to_pylist()), past["year"][-1].as_py()
        ahead, horizon = np.arange(1, aim["last_year"] - last + 1), aim["horizon_year"] - last
        curve = _fitted(observed, len(ahead), horizon, aim["horizon_value"], aim["gap_years"])
        line = np.interp(ahead, [0, horizon], [observed[-1], aim["horizon_value"]])
        values = {"life_expectancy": line if curve is None else curve, "is_straight": curve is None}
        parts.append(_rows(_CURVES, aim | values | {"year": last + ahead}))
    return pa.concat_tables(parts)


def blended_tables(paths: pa.Table, ends: pa.Table) -> pa.Table:
    parts = [_RATES.empty_table()]
    for series in ends.filter(pc.field("age") == 0).to_pylist():
        path, tables = _series(paths, series), _series(ends, series)
        first, final = (tables[name].to_numpy() for name in ("first_rate", "final_rate"))
        rates = blend(first, final, path["life_expectancy"].to_numpy())
        cells = {"year": path["year"].to_numpy()[:, None], "age": AGES, "death_rate": rates}
        parts.append(_rows(_RATES, series | cells))
    return pa.concat_tables(parts)


@cache
def _fitted(
    observed: tuple[float, ...], years: int, horizon: int, target: float, gap_years: int
) -> Floats | None:
    """Variants of a scenario usually share their mortality."""
    return logistic_path(np.array(observed), years, horizon, target, gap_years)


def _series(table: pa.Table, key: Mapping[str, Any]) -> pa.Table:
    return table.filter((pc.field("scenario") == key["scenario"]) & (pc.field("sex") == key["sex"]))


def _rows(schema: pa.Schema, values: Mapping[str, Any]) -> pa.Table:
    columns = np.broadcast_arrays(*(values[name] for name in schema.names))
    return pa.table([column.ravel() for column in columns], schema=schema)
