"""What the page asks of a session: a region under a scenario, and under a what-if."""

import csv
import io
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.preview.session import Session, WhatIf
from cohortes.preview.what_if import WHAT_IF

_COLUMNS = ("parameter", "year", "region", "value")
_YEARLY = """
    select
        scenario = 'observed' as is_past, year, population, total_fertility, life_expectancy,
        net_migration, households, net_new_dwellings as homes_built
    from indicators left join housing_demand using (scenario, region, year)
    where region = ? order by is_past desc, year
"""
_PYRAMID = """
    with people as (
        select scenario, ancestor as region, year, sex, age_from, population
        from population_groups inner join region_ancestors using (region)
        where ancestor_level > 0
        union all
        select scenario, region, year, sex, age // 5 * 5, population
        from national_population cross join (select region from release)
    )
    select sex, age_from, sum(population) as population from people
    where scenario <> 'observed' and region = ? and year = ? group by all order by all
"""


class Answers:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._start = lru_cache(maxsize=4)(session.project)

    def about(self) -> dict[str, Any]:
        plan = self._session.plan
        tree, described = plan.frame.tree, plan.dataset.description
        paths = {code: [*reversed(tree.ancestors(code)), code] for code in tree.parents}
        return {
            "dataset": described.name,
            "is_synthetic": described.synthetic,
            "reference_date": described.reference_date,
            "base_year": plan.frame.base_year,
            "scenarios": [name for name in self._session.scenarios if name != WHAT_IF],
            "regions": [
                {"region": code, "name": tree.names[code] or code, "level": len(path) - 1}
                for code, path in sorted(paths.items(), key=lambda each: each[1])
            ],
        }

    def compare(self, asked: object) -> dict[str, Any]:
        based_on, region, year, assumptions = _parse_request(asked)
        start = self._start(based_on)
        changed = self._session.project(based_on, assumptions) if assumptions else start
        stated = [
            [WHAT_IF, *(assumption.get(name, "") for name in _COLUMNS)]
            for assumption in assumptions
        ]
        return {
            "start": _of_region(start, region, year),
            "what_if": _of_region(changed, region, year),
            "scenarios.csv": _as_csv([["scenario", "based_on"], [WHAT_IF, based_on]]),
            "assumptions.csv": _as_csv([["scenario", *_COLUMNS], *stated]),
        }


def _parse_request(asked: Any) -> tuple[str, str, int, list[Mapping[str, Any]]]:
    kinds = {"based_on": str, "region": str, "year": int, "assumptions": list}
    if not (
        isinstance(asked, dict)
        and {name: type(value) for name, value in asked.items()} == kinds
        and 0 < asked["year"] < 10_000
        and all(
            isinstance(assumption, dict) and set(assumption) <= {*_COLUMNS}
            for assumption in asked["assumptions"]
        )
    ):
        remedy = f"Give {', '.join(kinds)}, and in each assumption {', '.join(_COLUMNS)}"
        raise InputError(Fault("request", "is not a what-if", remedy))
    return asked["based_on"], asked["region"], asked["year"], asked["assumptions"]


def _of_region(result: WhatIf, region: str, year: int) -> dict[str, Any]:
    frames = {
        "yearly": result.query(_YEARLY, [region]),
        "pyramid": result.query(_PYRAMID, [region, year]),
    }
    return {
        name: rows.astype(object).where(rows.notna(), None).to_dict("records")
        for name, rows in frames.items()
    }


def _as_csv(rows: Sequence[Sequence[object]]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue()
