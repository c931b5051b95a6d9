"""Writing a labour force survey's quarters into a data set."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from cohortes.importing.storing import microdata
from cohortes.importing.storing.draft import RECORDS
from cohortes.importing.storing.records import write_csv


def write_quarters(
    quarters: dict[microdata.Quarter, dict[str, pd.DataFrame]], folder: Path
) -> Iterator[str]:
    """Each quarter is kept, so that a year is the mean of all those imported so far."""
    for (year, quarter), tables in quarters.items():
        for table, rows in tables.items():
            kept = folder / RECORDS / table
            write_csv(rows, kept / f"{year}_{quarter}.csv")
            types = {"region": str, "age_to": "Int64"}
            so_far = [pd.read_csv(file, dtype=types) for file in sorted(kept.glob(f"{year}_*.csv"))]
            means = microdata.mean_of_quarters(so_far, year)
            file = f"{table}/labour_force_survey_{year}.csv"
            write_csv(means, folder / file)
            people = f"{means['persons'].sum():,.0f} persons"
            yield f"  {file}: {people}, the mean of {len(so_far)} of 4 quarters"
