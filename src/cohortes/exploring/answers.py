"""What the page asks of a session: a scenario's levers in a region, and what moving them does."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from functools import lru_cache
from typing import Any

import pandas as pd

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.explaining.explanation import explain
from cohortes.exploring.levers import levers_of, rows_of
from cohortes.exploring.scenario_files import ScenarioFiles
from cohortes.preview.session import Session, WhatIf
from cohortes.preview.what_if import WHAT_IF

_ASSUMPTION = {
    "parameter": (str,),
    "year": (int,),
    "region": (str,),
    "value": (int, float),
    "change": (str,),
}
# The page shows no intervals, and simulating them takes longer than the projection.
_NO_INTERVALS = {"parameter": "interval_paths", "value": 0}
_YEARLY = """
    select
        scenario = 'observed' as is_past, year, population, total_fertility, life_expectancy,
        net_migration, births, 100 * share_65_plus as aged_65_plus_pct, households,
        -- Homes are filled by headship rates, during the regional years.
        case
            when is_past or (year < base_year + regional_years and headship_method <> 'propensity')
                then lead(net_new_dwellings) over (partition by scenario order by year)
        end as homes_built
    from indicators
    inner join (select * exclude (region) from scenarios) using (scenario)
    left join housing_demand using (scenario, region, year)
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
_WARNINGS = "select message from warnings where scenario = ? order by rank"


class Answers:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._files = ScenarioFiles(session.plan.dataset)
        # So that another year, or Back, needs no new projection.
        self._projected = lru_cache(maxsize=4)(self._project)

    def _project(self, based_on: str, assumptions: str) -> WhatIf:
        return self._session.project(based_on, [_NO_INTERVALS, *json.loads(assumptions)])

    def about(self) -> dict[str, Any]:
        plan = self._session.plan
        tree, described = plan.frame.tree, plan.dataset.description
        paths = {code: [*reversed(tree.ancestors(code)), code] for code in tree.parents}
        return {
            "dataset": described.name,
            "is_synthetic": described.synthetic,
            "reference_date": described.reference_date,
            "base_year": plan.frame.base_year,
            "scenarios": [
                {"scenario": name, "description": plan.dataset.book.scenarios[name].description}
                for name in self._session.scenarios
                if name != WHAT_IF
            ],
            "regions": [
                {"region": code, "name": tree.names[code] or code, "level": len(path) - 1}
                for code, path in sorted(paths.items(), key=lambda each: each[1])
            ],
        }

    def levers(self, asked: Any) -> dict[str, Any]:
        """`last_year` is null where the scenario does not project the region."""
        _check(asked, {"based_on": (str,), "region": (str,)})
        future = _future(self._projected(asked["based_on"], "[]"), asked["region"])
        return {
            "last_year": int(future["year"].max()) if len(future) > 1 else None,
            "levers": {lever.parameter: asdict(lever) for lever in levers_of(future)},
        }

    def compare(self, asked: Any) -> dict[str, Any]:
        kinds = {"based_on": (str,), "region": (str,), "year": (int,), "assumptions": (list,)}
        _check(asked, kinds)
        based_on, region, year, assumptions = (asked[name] for name in kinds)
        for assumption in assumptions:
            _check(assumption, _ASSUMPTION)
        start = self._projected(based_on, "[]")
        future = _future(start, region)
        if year not in set(future["year"]):
            cause = "is not about a region and year that the scenario projects"
            raise InputError(Fault("request", cause, "Choose others"))
        assumptions = [row for each in assumptions for row in rows_of(each, future)]
        changed = self._projected(based_on, json.dumps(assumptions))
        causes = explain(start, changed, region=region, year=year).causes if assumptions else {}
        return {
            "start": _of_region(start, region, year),
            "what_if": _of_region(changed, region, year),
            "causes": dict(causes),
            "warnings": list(changed.query(_WARNINGS, [WHAT_IF])["message"]),
            "scenario": self._files.scenario,
            "files": self._files.with_what_if(based_on, assumptions) if assumptions else [],
        }


def _check(asked: object, kinds: Mapping[str, tuple[type, ...]]) -> None:
    if not (
        isinstance(asked, dict)
        and asked.keys() == kinds.keys()
        and all(type(asked[name]) in kinds[name] for name in kinds)
    ):
        raise InputError(Fault("request", "is not a what-if", f"Give {', '.join(kinds)}"))


def _future(result: WhatIf, region: str) -> pd.DataFrame:
    yearly = result.query(_YEARLY, [region])
    return yearly[~yearly["is_past"]]


def _of_region(result: WhatIf, region: str, year: int) -> dict[str, Any]:
    return {
        "yearly": _records(result.query(_YEARLY, [region])),
        "pyramid": _records(result.query(_PYRAMID, [region, year])),
    }


def _records(rows: pd.DataFrame) -> Any:
    return rows.astype(object).where(rows.notna(), None).to_dict("records")
