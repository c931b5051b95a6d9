"""Each row's sex, origin, birth order and age, and what tells apart the rows that add up."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.importing.formats.cells import Cells, distinct, each, labels_at, map_labels
from cohortes.importing.labels import LAST_AGE, TOTAL, UNKNOWN, bounds_of, category_of
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.options import AXES
from cohortes.importing.periods import NEW_YEAR
from cohortes.importing.reading.columns import combinations, labels_of
from cohortes.importing.reading.dates import Dated
from cohortes.importing.reading.ledger import Ledger
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import is_total, mention


def assign_categories(
    dated: Dated, mapping: FileMapping, summed: list[str], ledger: Ledger
) -> Cells:
    """The facts gain a column for each dimension, and a `share` for each that is added up."""
    cells, cohorts = dated.cells, mapping.column("birth_year")
    has_ages = labels_of(cells, mapping, "age") is not None
    for column in [*summed, *([cohorts] if cohorts and has_ages else [])]:
        if totals := [label for label in cells.listed(column) if is_total(label)]:
            key, why = ("columns", column, "role"), f"parts of the total of {column!r}"
            cells = ledger.without(cells, cells.labels[column] != min(totals, key=len), key, why)
        cells = cells.with_facts({f"{column} share": cells.labels[column]})
    facts: dict[str, pd.Series | np.ndarray | bool] = {}
    for axis in AXES:
        if (labels := labels_of(cells, mapping, axis)) is not None:
            facts[axis] = categories = _categories_of(labels, axis, mapping)
            if (is_share := categories.isin([UNKNOWN, "foreign"])).any():
                # Labels that mean the same, such as foreign countries, differ as written.
                written = cells.facts.get(f"{mapping.column(axis)} as written", labels.cat.codes)
                facts[f"{axis} share"] = written.where(is_share, -1)
    facts["is_reached"] = mapping.get("age_rule") == "reached"
    if rule := mapping.column("age_rule"):
        facts["is_reached"] = each(cells.labels[rule], _is_reached)
    if cohorts and not has_ages:
        born = _categories_of(cells.labels[cohorts], "birth_year", mapping)
        rows, keys = combinations([born, cells.facts["year"].astype("category")])
        facts |= {
            "age": labels_at([_ages_reached(*row) for row in rows], keys),
            "is_reached": True,
        }
    cells = cells.with_facts(facts)
    if mapping.get("table") == STOCK and "age" in facts and cells.facts["is_reached"].any():
        return _in_completed_years(
            cells, dated, mapping, is_by_cohort=bool(cohorts) and not has_ages
        )
    return cells


def _is_reached(label: str) -> bool:
    return label == "reached" or mention("age_rule", label) == "reached"


def _categories_of(labels: pd.Series, role: str, mapping: FileMapping) -> pd.Series:
    categories = {label: category_of(role, label) or "" for label in distinct(labels)}
    for label in (label for label, category in categories.items() if not category):
        key = ("only", role) if mapping.get("only", role) else ("columns", mapping.column(role))
        remedy = "Write it in known words or, under `labels`, give its meaning or `ignore`"
        raise mapping.fault(key, f"{label!r} is no known {role.replace('_', ' ')}", remedy)
    return map_labels(labels, categories.__getitem__)


def _ages_reached(born: str, year: int | str) -> str:
    """The ages that people born in some years reach in another."""
    if born in (TOTAL, UNKNOWN):
        return born
    first, last = bounds_of(born)
    return f"{max(int(year) - last, 0)}-{min(max(int(year) - first, 0), LAST_AGE)}"


def _in_completed_years(
    cells: Cells, dated: Dated, mapping: FileMapping, is_by_cohort: bool
) -> Cells:
    """On 1 January, people are a year younger than the age that they reach in that year."""
    key = ("columns", mapping.column("birth_year")) if is_by_cohort else ("age_rule",)
    if dated.lag or dated.day != NEW_YEAR:
        cause = "years of birth, or ages reached, give a stock's ages only at the turn of the year"
        raise mapping.fault(key, cause, "Give the column the role sum, or `age_rule: completed`")
    if dated.is_at_year_end and not is_by_cohort:
        return cells.with_facts({"is_reached": False})
    facts = cells.facts
    if (facts["is_reached"] & (facts["age"] == "0-0") & (facts["value"] > 0)).any():
        cause = "the file counts, on 1 January, people who reach the age of 0 in that year"
        raise mapping.fault(key, cause, "Give --set age_rule=completed, or --date 12-31")

    def completed_ages(group: str, is_reached: object) -> str:
        if not is_reached or not group[0].isdigit():
            return group
        first, last = bounds_of(group)
        # Those who reach 0 are not yet born, and add nobody to the people of unknown age.
        return f"{max(first - 1, 0)}-{last - (last < LAST_AGE)}" if last else UNKNOWN

    rows, keys = combinations([facts["age"], facts["is_reached"].astype("category")])
    ages = labels_at([completed_ages(*row) for row in rows], keys)
    return replace(cells, facts=facts.assign(age=ages, is_reached=False))
