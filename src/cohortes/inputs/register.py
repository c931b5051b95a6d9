"""register: a population register's entries, person by person. They never leave this process."""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa

from cohortes.demography.cube import ORIGINS, SEXES
from cohortes.inputs.dimensions import FIRST_YEAR, LAST_YEAR, OLDEST_AGE
from cohortes.inputs.sheet import Sheet

PRESENCES = ("arrival", "renewal")
DELETIONS = ("improper_inclusion", "expiry")
EMIGRATION = "emigration"
SCHEMA = pa.schema(
    dict.fromkeys(("person", "date", "kind", "region", "sex", "origin"), pa.string())
    | {"birth_region": pa.string(), "birth_year": pa.int32(), "year": pa.int32()}
)


def read_register(sheet: Sheet, finest: Collection[str]) -> pd.DataFrame:
    sheet.expect([*SCHEMA.names[:6], "birth_year"], ["birth_region"])
    dates = pd.to_datetime(pd.Series(sheet.text("date")), format="%Y-%m-%d", errors="coerce")
    sheet.reject(dates.isna().to_numpy(), "date", "{} is not a date", "Write it as 2012-03-31")
    rows = pd.DataFrame(
        {
            "person": sheet.text("person", blank=False),
            "date": dates.dt.strftime("%Y-%m-%d"),
            "year": dates.dt.year,
            "kind": sheet.choice("kind", (*PRESENCES, EMIGRATION, *DELETIONS)),
            "region": sheet.choice("region", finest, remedy="Give a region with none under it"),
            "sex": sheet.choice("sex", SEXES),
            "origin": sheet.choice("origin", ORIGINS),
            "birth_region": sheet.text("birth_region"),
            "birth_year": sheet.number(
                "birth_year", FIRST_YEAR - OLDEST_AGE, LAST_YEAR, whole=True
            ),
        }
    )
    is_unborn = (rows["birth_year"] > rows["year"]).to_numpy()
    sheet.reject(is_unborn, "birth_year", "{} is after the entry's date", "Correct one of them")
    sheet.reject_repeats(rows[name].factorize()[0] for name in ("person", "date", "kind"))
    return rows[sheet.is_sound]
