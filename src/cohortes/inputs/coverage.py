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
    for file, year, places, room in _beside_residents(headship, "persons", layers):
        youngest = pc.min(headship.filter(pc.field("year") == year)["age_from"]).as_py()
        people, found = (
            places["residents"] * share_aged_from(layers, year, youngest),
            places["persons"],
        )
        totals = found.sum(), people.sum()
        # One region of a sample may be further off than all together.
        is_unweighted = _differ(
            *totals, seed_threshold("survey_unweighted_factor") * room
        ) or _differ(found, people, seed_threshold("survey_unweighted_factor") ** 2 * room)
        yield Coverage(
            file,
            year,
            float(ratio(*totals)),
            is_unweighted,
            _differ(*totals, seed_threshold("survey_doubtful_factor") * room),
        )


def with_unweighted_marked(headship: pa.Table, found: Sequence[Coverage]) -> pa.Table:
    """Heads become households, so a sample's own counts may give only their rates."""
    years = pa.array([each.year for each in found if each.is_unweighted], pa.int32())
    return headship.append_column("is_unweighted", pc.is_in(headship["year"], years))


def impossible_households(counted: pa.Table, layers: Sequence[Layer]) -> Iterator[Fault]:
    for file, year, places, room in _beside_residents(counted, "households", layers):
        found, people = places["households"], places["residents"]
        is_off = found > room * people + seed_threshold("few_people")
        is_off |= people > room * seed_threshold("most_people_per_household") * (
            found + 1
        ) + seed_threshold("few_people")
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
    for (file, year), own in rows.groupby(["file", "year"]):
        if residents := residents_near(layers, int(year)):
            places = own.groupby("region").agg({column: "sum", "line": "min"})
            places["residents"] = [residents.of(code) for code in places.index]
            yield (
                file,
                int(year),
                places.dropna(),
                (1 + seed_threshold("survey_yearly_drift")) ** abs(residents.year - year),
            )


def _differ(found: ArrayLike, expected: ArrayLike, factor: float) -> bool:
    return bool(
        np.any(
            np.maximum(found, expected)
            > factor * np.minimum(found, expected) + seed_threshold("few_people")
        )
    )
