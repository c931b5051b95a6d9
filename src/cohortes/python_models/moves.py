"""The rows of the model `regressed_moves_indices`."""

import pyarrow as pa

from cohortes.demography.moves_regression import project_index

_SCHEMA = pa.schema(
    dict.fromkeys(("scenario", "region", "sex"), pa.string())
    | {"year": pa.int32()}
    | dict.fromkeys(("moves_index", "adjusted_r_squared", "autocorrelation"), pa.float64())
    | {"is_held": pa.bool_(), "has_converged": pa.bool_()}
)


def regressed_indices(inputs: pa.Table) -> pa.Table:
    rows = []
    for key, series in inputs.to_pandas().groupby(_SCHEMA.names[:3]):
        observed = series["moves_index"].dropna().to_numpy()
        uses = series[["uses_current", "uses_lagged"]].iloc[0]
        path, fit, is_held = project_index(observed, series["arrivals"].to_numpy(), *uses)
        quality = (fit.adjusted_r_squared, fit.autocorrelation) if fit else (None, None)
        years = series["year"].iloc[len(observed) :]
        flags = is_held, fit is None or fit.has_converged
        rows += [(*key, *cell, *quality, *flags) for cell in zip(years, path, strict=True)]
    records = [dict(zip(_SCHEMA.names, row, strict=True)) for row in rows]
    return pa.Table.from_pylist(records, _SCHEMA)
