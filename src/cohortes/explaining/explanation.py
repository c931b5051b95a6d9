"""`explain`: why one projection has more or fewer people than another."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, TypeAlias

import pandas as pd

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.explaining.courses import Course, region_alone
from cohortes.explaining.decomposition import CAUSES, decompose
from cohortes.explaining.wording import sentence
from cohortes.inputs.sheet import suggestion
from cohortes.release.opening import FOR_EVERY_TABLE, Release, open_release
from cohortes.scenarios.book import OBSERVED

if TYPE_CHECKING:
    from cohortes.preview.session import WhatIf

Projection: TypeAlias = "Release | WhatIf | str | PathLike[str]"
_MOVES_AS_EXTERNAL = (
    "One side was built with this region as its root, so on both sides moves across its border "
    "count as migration with abroad."
)


@dataclass(frozen=True)
class Explanation:
    """`a` and `b` are the region's population on 1 January of `year`, and `causes` add up to b − a.

    The two are compared from `base_year`, the later of their base years.
    """

    region: str
    region_name: str
    year: int
    base_year: int
    names: tuple[str, str]
    a: float
    b: float
    causes: Mapping[str, float]
    remarks: tuple[str, ...] = ()

    @property
    def sentence(self) -> str:
        return sentence(
            self.region_name, self.year, self.base_year, self.names, self.a, self.causes
        )

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.causes.items(), columns=["cause", "people"])


def explain(
    a: Projection,
    b: Projection,
    *,
    scenario: str | None = None,
    against: str | None = None,
    region: str | None = None,
    year: int | None = None,
) -> Explanation:
    """Split the population of `b`, less that of `a`, into base population and the components.

    Each is a release in full detail, or a what-if. `scenario` is that of `a`, and of `b` too unless
    `against` names another. The defaults are the root, and the last year that both have.
    """
    first, second = _course(a, scenario, "--scenario"), _course(b, against or scenario, "--against")
    if first.scenario == second.scenario and _is_one_release(a, b):
        raise InputError(
            Fault("--against", "is needed, as A and B are one release", "Name B's scenario")
        )
    region = _region(first, second, region)
    people = first.populations(region), second.populations(region)
    year = _year(people[0].keys() & people[1].keys(), year, region)
    bases = [side.about["base_year"] for side in (first, second) if side.scenario != OBSERVED]
    start = min(max(bases, default=year), year)
    causes = dict.fromkeys(CAUSES, 0.0) | {"base": people[1][year] - people[0][year]}
    is_root = [region == side.about["region"] for side in (first, second)]
    is_alone = any(is_root) and not all(is_root)
    if start < year:
        keeps_origins = (
            pd.notna(first.about["origin"]) and first.about["origin"] == second.about["origin"]
        )
        sides = [
            side.ledgers(region, range(start, year), keeps_origins) for side in (first, second)
        ]
        causes = decompose(*([[*map(region_alone, side)] for side in sides] if is_alone else sides))
    [name] = second.query("select name from regions where region = ?", [region])["name"]
    names = first.name, second.name
    if _is_one_release(a, b):
        names = first.scenario, second.scenario
    if names[0] == names[1]:
        names = "A", "B"
    remarks = (_MOVES_AS_EXTERNAL,) if is_alone else ()
    return Explanation(
        region, name, year, start, names, people[0][year], people[1][year], causes, remarks
    )


def _course(projection: Projection, scenario: str | None, option: str) -> Course:
    if isinstance(projection, str | PathLike):
        projection = open_release(projection)
    names = [*projection.query("select scenario from scenarios order by all")["scenario"]]
    projected = [name for name in names if name != OBSERVED]
    if scenario is None and len(projected) > 1:
        raise InputError(Fault("--scenario", "is needed", f"Give one of: {', '.join(projected)}"))
    scenario = scenario or projected[0]
    where = projection.manifest["name"] if isinstance(projection, Release) else "the what-if"
    if scenario not in names:
        cause = f"{scenario!r} is not a scenario of {where}"
        raise InputError(Fault(option, cause, suggestion(scenario, names)))
    if not isinstance(projection, Release):
        return Course(projection.query_with_cells, scenario, scenario, has_cells=True)
    if "components" not in projection.tables:
        raise InputError(Fault(str(projection.path), "has no flows by age", FOR_EVERY_TABLE))
    return Course(projection.query, scenario, f"{scenario} in {where}")


def _region(first: Course, second: Course, asked: str | None) -> str:
    """By default, the widest that both have."""
    query = "select region from regions order by level, region"
    of_second = {*second.query(query)["region"]}
    shared = [code for code in first.query(query)["region"] if code in of_second]
    if not shared:
        raise InputError(
            Fault("explain", "the two have no region in common", "Choose two of one place")
        )
    if asked is not None and asked not in shared:
        named = second.query("select region from regions where lower(name) = lower(?)", [asked])
        code = next(iter(named["region"]), asked)
        remedy = suggestion(code, shared, "Give a code that the table `regions` has in both")
        raise InputError(Fault("--region", f"{asked!r} is not a region of both", remedy))
    return asked or shared[0]


def _year(shared: set[int], asked: int | None, region: str) -> int:
    if not shared:
        raise InputError(
            Fault("explain", f"the two have no year in common for {region}", "Choose others")
        )
    if asked is not None and asked not in shared:
        remedy = f"Give one from {min(shared)} to {max(shared)}"
        raise InputError(Fault("--year", f"the two do not both have {region} in {asked}", remedy))
    return int(max(shared) if asked is None else asked)


def _is_one_release(a: Projection, b: Projection) -> bool:
    a, b = (open_release(each) if isinstance(each, str | PathLike) else each for each in (a, b))
    return isinstance(a, Release) and isinstance(b, Release) and a.path.samefile(b.path)
