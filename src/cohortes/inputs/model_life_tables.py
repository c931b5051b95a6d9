"""model_life_tables.csv."""

from collections.abc import Collection

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import OPEN_AGE, SEXES
from cohortes.inputs.dimensions import OLDEST_AGE
from cohortes.inputs.sheet import Sheet

SCHEMA = pa.schema(
    {
        "family": pa.string(),
        "sex": pa.string(),
        "life_expectancy": pa.float64(),
        "age": pa.int32(),
        "death_rate": pa.float64(),
    }
)


def read_model_life_tables(sheet: Sheet, _: Collection[str]) -> pd.DataFrame:
    sheet.expect(SCHEMA.names)
    rows = pd.DataFrame(
        {
            "family": [name.lower() for name in sheet.text("family", blank=False)],
            "sex": sheet.choice("sex", SEXES),
            "life_expectancy": sheet.number("life_expectancy", 10, 120),
            "age": sheet.number("age", high=OLDEST_AGE, whole=True),
            "death_rate": sheet.number("death_rate", high=6),
        }
    )
    sheet.reject_repeats(rows[name].factorize()[0] for name in SCHEMA.names[:-1])
    is_endless = (rows["age"] >= OPEN_AGE) & (rows["death_rate"] == 0)
    sheet.reject(is_endless.to_numpy(), "death_rate", "is zero at 100 or over", "Give a rate")
    if sheet.is_whole:
        ages = rows.groupby(SCHEMA.names[:3])["age"]
        oldest = ages.transform("max")
        is_broken = (oldest < OPEN_AGE) | (ages.transform("size") <= oldest)
        sheet.reject(
            np.asarray(is_broken & (ages.cumcount() == 0)),
            "age",
            "the table that starts here lacks some ages",
            f"Give every single age from 0 to {OPEN_AGE} or beyond",
        )
    return rows[sheet.is_sound]
