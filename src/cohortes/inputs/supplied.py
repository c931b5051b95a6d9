"""supplied/NAME/TABLE: an office's future events, rates or probabilities."""

from collections.abc import Collection

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import exp1

from cohortes.demography.cube import OPEN_AGE
from cohortes.demography.life_table import HIGHEST_DEATH_RATE, INFANT_YEARS_LIVED
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.dimensions import AGE_COLUMNS, read_dimensions
from cohortes.inputs.observations import SCHEMA, read_observations
from cohortes.inputs.sheet import Sheet, typed
from cohortes.inputs.totals import drop_totals

# Each table, with the component whose method it replaces.
COMPONENT_OF = {"births": "fertility", "deaths": "mortality"} | {
    name: name for name in ("immigration", "emigration", "moves")
}
SUPPLIED = SCHEMA.append(pa.field("supplied", pa.string()))
_PROBABILITY = "probability"
# Old people's death rates rise by about a tenth with each year of age.
_AGEING = 0.1


def read_supplied(
    sheet: Sheet, name: str, table: str, codes: Collection[str], faults: list[Fault]
) -> pa.Table:
    if "weight" in sheet.columns or {"rate", "to_region"} <= {*sheet.columns}:
        remedy = "Give counts, or rates of leaving with no to_region"
        raise InputError(sheet.header_fault("gives a shape, and no level to meet", remedy))
    if _PROBABILITY in sheet.columns:
        rows = _as_rates(sheet, table, codes)
    else:
        rows = read_observations(sheet, table, codes, faults)
    return rows.append_column("supplied", pa.repeat(name, len(rows)))


def _as_rates(sheet: Sheet, table: str, codes: Collection[str]) -> pa.Table:
    """Convert probabilities of dying to death rates, by inverting the life table."""
    if table != "deaths" or not {*AGE_COLUMNS} & {*sheet.columns}:
        remedy = "Give `count` or `rate`; only deaths by age have a probability"
        raise InputError(sheet.header_fault("cannot be used here", remedy, _PROBABILITY))
    sheet.expect([_PROBABILITY], ["year", "region", "sex", "origin", *AGE_COLUMNS])
    drop_totals(sheet, _PROBABILITY, codes)
    rows = read_dimensions(sheet, codes).assign(dying=sheet.number(_PROBABILITY, high=1))
    rows = rows[sheet.is_sound]
    is_closed = (rows["age_to"] < OPEN_AGE) & (rows["dying"] < 1)
    rows, oldest = rows[is_closed], rows[~is_closed]
    dying, years = rows["dying"], rows["age_to"] - rows["age_from"] + 1
    of_infants = dying / (1 - (1 - INFANT_YEARS_LIVED) * dying)
    rates = of_infants.where(rows["age_to"] == 0, -np.log1p(-dying) / years)
    rows = rows.assign(value=rates)
    rows = pd.concat([rows, _open_groups(rows, oldest)])
    values = rows["value"].clip(upper=HIGHEST_DEATH_RATE)
    return typed(rows.assign(topic=table, file=sheet.name, kind="rate", value=values), SCHEMA)


def _open_groups(closed: pd.DataFrame, oldest: pd.DataFrame) -> pd.DataFrame:
    """The open group's rate: one over its life expectancy, extending the last rate by Gompertz."""
    keys = [name for name in ("year", "region", "sex", "origin") if name in closed]
    last = closed[[*keys, "value"]].assign(
        years=closed["age_to"] + 1 - closed["age_from"], age_from=closed["age_to"] + 1
    )
    rows = oldest.merge(last[last["value"] > 0], on=[*keys, "age_from"])
    start = rows["value"] * np.exp(_AGEING * rows["years"] / 2) / _AGEING
    return rows.assign(age_to=OPEN_AGE, value=_AGEING / (np.exp(start) * exp1(start)))
