"""Whether the tables of households are about as many people as the population."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike

from cohortes.demography.cube import ratio
from cohortes.diagnostics.faults import Fault
from cohortes.inputs.layers import Layer
from cohortes.inputs.residents import residents_near, share_aged_from
from cohortes.inputs.seed_files import seed_threshold


@dataclass(frozen=True)
class Coverage:
    """A survey's persons in a year, over the residents of its ages and regions."""

    file: str
    year: int
    ratio: float
    is_unweighted: bool
    is_doubtful: bool


def coverages(headship: pa.Table, layers: Sequence[Layer]) -> Iterator[Coverage]:
    unweighted = seed_threshold("survey_unweighted_factor")
    doubtful = seed_threshold("survey_doubtful_factor")
    for file, year, places, slack in _beside_residents(headship, "persons", layers):
        youngest = pc.min(headship.filter(pc.field("year") == year)["age_from"]).as_py()
        people, found = (
            places["residents"] * share_aged_from(layers, year, youngest),
            places["persons"],
        )
        totals = found.sum(), people.sum()
        # One region of a sample may be further off than all together.
        is_unweighted = _differ(*totals, unweighted * slack) or _differ(
            found, people, unweighted**2 * slack
        )
        is_doubtful = _differ(*totals, doubtful * slack)
        yield Coverage(file, year, float(ratio(*totals)), is_unweighted, is_doubtful)


def with_unweighted_marked(headship: pa.Table, found: Sequence[Coverage]) -> pa.Table:
    """Mark the years whose survey is not weighted to the residents, and so gives only rates."""
    years = pa.array([each.year for each in found if each.is_unweighted], pa.int32())
    return headship.append_column("is_unweighted", pc.is_in(headship["year"], years))


def impossible_households(counted: pa.Table, layers: Sequence[Layer]) -> Iterator[Fault]:
    few_people = seed_threshold("few_people")
    largest_size = seed_threshold("most_people_per_household")
    for file, year, places, slack in _beside_residents(counted, "households", layers):
        found, people = places["households"], places["residents"]
        is_off = found > slack * people + few_people
        is_off |= people > slack * largest_size * (found + 1) + few_people
        if is_off.any():
            code = people[is_off].idxmax()
            cause = (
                f"{code} has {found[code]:,.6g} households in {year}, and about "
                f"{people[code]:,.0f} residents: no population can"
            )
            remedy = "Count every household, and not thousands, shares or a sample"
            yield Fault(file, cause, remedy, int(places["line"][code]), "count")
            return


def _beside_residents(
    table: pa.Table, column: str, layers: Sequence[Layer]
) -> Iterator[tuple[str, int, pd.DataFrame, float]]:
    """Each file and year by region, with the factor by which the residents may be out of date."""
    if not layers:
        return
    latest = max(layer.year or 0 for layer in layers)
    rows = table.select(["file", "year", "region", "line", column]).to_pandas()
    rows = rows.fillna({"region": layers[0].tree.root, "year": latest})
    for (file, year), of_year in rows.groupby(["file", "year"]):
        if residents := residents_near(layers, int(year)):
            places = of_year.groupby("region").agg({column: "sum", "line": "min"})
            places["residents"] = [residents.of(code) for code in places.index]
            drift = (1 + seed_threshold("survey_yearly_drift")) ** abs(residents.year - year)
            yield file, int(year), places.dropna(), drift


def _differ(found: ArrayLike, expected: ArrayLike, factor: float) -> bool:
    limit = factor * np.minimum(found, expected) + seed_threshold("few_people")
    return bool(np.any(np.maximum(found, expected) > limit))
