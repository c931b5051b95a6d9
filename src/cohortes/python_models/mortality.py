"""The rows of the Python models of mortality."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography import coherent, heligman_pollard, lee_carter
from cohortes.demography.blending import blend, interpolate_tables
from cohortes.demography.cube import AGES, SEXES
from cohortes.demography.life_table import death_rates
from cohortes.demography.logistic import Past, logistic_path
from cohortes.demography.reference import Standards

_KEY = [("scenario", pa.string()), ("sex", pa.string()), ("year", pa.int32())]
_CURVES = pa.schema([*_KEY, ("life_expectancy", pa.float64()), ("is_straight", pa.bool_())])
_RATES = pa.schema(
    [*_KEY, ("region", pa.string()), ("age", pa.int32()), ("death_rate", pa.float64())]
)
_CONVERGED = pa.field("has_converged", pa.bool_())
_FITTED_RATES = _RATES.append(_CONVERGED)
_ENDS = pa.schema(
    [*_KEY[:2], *list(_RATES)[3:5], ("first_rate", pa.float64()), ("final_rate", pa.float64())]
).append(_CONVERGED)


def logistic_curves(horizons: pa.Table, history: pa.Table) -> pa.Table:
    """Life expectancy along each logistic curve, or on a straight line where none fits."""
    parts = [_CURVES.empty_table()]
    for aim in horizons.to_pylist():
        past = _series(history, aim)
        observed, last = past["life_expectancy"].to_numpy(), past["year"][-1].as_py()
        ahead, horizon = np.arange(1, aim["last_year"] - last + 1), aim["horizon_year"] - last
        shape = ("horizon_value", "gap_years", "life_expectancy_floor", "life_expectancy_ceiling")
        known = Past(past["year"].to_numpy() - float(last), observed)
        curve = logistic_path(known, len(ahead), horizon, *(aim[name] for name in shape))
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
        shares = path["share_of_gain"].to_numpy()
        if (is_between := (shares >= 0) & (shares <= 1)).any():
            (reached,) = blend(first, final, path["horizon_value"].to_numpy()[:1])
            rates[is_between] = interpolate_tables(first, reached, shares[is_between])
        cells = {"year": path["year"].to_numpy()[:, None], "age": AGES, "death_rate": rates}
        parts.append(_rows(_RATES, series | cells))
    return pa.concat_tables(parts)


def heligman_pollard_tables(inputs: pa.Table) -> pa.Table:
    parts = [_ENDS.empty_table()]
    for series in inputs.filter(pc.field("age") == 0).to_pylist():
        past = _series(inputs, series)
        observed = past["death_probability"].to_numpy()
        law, has_converged = heligman_pollard.fit(observed, series["sex"] == "female")
        cuts = {"A": "child_mortality_cut", "D": "hump_cut", "D'": "midlife_hump_cut"}
        final = heligman_pollard.table_for_target(
            law,
            {name: series[setting] for name, setting in cuts.items()},
            series["aim"],
            past["lowest_probability"].to_numpy(),
        )
        first = heligman_pollard.probabilities(law)
        rates = {"age": AGES, "first_rate": death_rates(first), "final_rate": death_rates(final)}
        parts.append(_rows(_ENDS, series | rates | {"has_converged": has_converged}))
    return pa.concat_tables(parts)


def lee_carter_rates(history: pa.Table) -> pa.Table:
    parts = [_FITTED_RATES.empty_table()]
    is_last = pc.field("year") == pc.subtract(pc.field("base_year"), 1)
    for series in history.filter(is_last & (pc.field("age") == 0)).to_pylist():
        past = _series(history, series)
        deaths, exposure = (
            past[n].to_numpy().reshape(-1, len(AGES)) for n in ("deaths", "exposure")
        )
        years = np.arange(series["base_year"], series["last_year"] + 1)
        skipped = series["base_year"] - past["year"][0].as_py() - len(deaths)
        from_observed = series["starts_from_observed"]
        rates, has_converged = lee_carter.forecast(
            deaths, exposure, len(years), from_observed, skipped
        )
        cells = {"year": years[:, None], "age": AGES, "death_rate": rates}
        parts.append(_rows(_FITTED_RATES, series | cells | {"has_converged": has_converged}))
    return pa.concat_tables(parts)


def coherent_rates(history: pa.Table, standards: Standards) -> pa.Table:
    parts = [_FITTED_RATES.empty_table()]
    for name in history["scenario"].unique():
        past = history.filter(pc.field("scenario") == name)
        (series,) = past.slice(0, 1).to_pylist()
        deaths, exposure = (
            past[n].to_numpy().reshape(-1, len(SEXES), len(AGES)) for n in ("deaths", "exposure")
        )
        years = np.arange(series["base_year"], series["last_year"] + 1)
        cells: dict[str, Any] = {
            "year": years[:, None, None],
            "sex": np.array(SEXES)[:, None],
            "age": AGES,
        }
        rates, has_converged = coherent.forecast(
            deaths, exposure, len(years), standards.death_rates
        )
        cells |= {"death_rate": rates, "has_converged": has_converged}
        parts.append(_rows(_FITTED_RATES, series | cells))
    return pa.concat_tables(parts)


def _series(table: pa.Table, key: Mapping[str, Any]) -> pa.Table:
    return table.filter((pc.field("scenario") == key["scenario"]) & (pc.field("sex") == key["sex"]))


def _rows(schema: pa.Schema, values: Mapping[str, Any]) -> pa.Table:
    columns = np.broadcast_arrays(*(values[name] for name in schema.names))
    return pa.table(
        [pa.array(column.ravel(), from_pandas=True) for column in columns], schema=schema
    )
