"""Fitting a build in memory, and refusing before any work one that cannot fit."""

import shutil
from collections import Counter
from itertools import pairwise
from pathlib import Path

import psutil

from cohortes.demography.cube import AGES, SEXES
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs import sufficiency
from cohortes.planning.plan import FULL, SUMMARY, Plan

# What cannot spill to disk: the libraries, the rows read, and a year's work in numpy or in SQL.
_LIBRARIES = 500e6
_BYTES_A_ROW, _BYTES_A_CELL_IN_HAND = 300, 1500
# DuckDB keeps whatever it has read until it nears its limit, so it always gets one.
_LEAST_FOR_DUCKDB, _DUCKDB_BYTES_A_CELL = 800e6, 270
_CELLS_A_BATCH = 500_000
_RELEASE_BYTES_A_CELL, _WORK_BYTES_A_CELL = {FULL: 370, SUMMARY: 8}, {FULL: 300, SUMMARY: 150}
_MUCH_DISK = 10e9


def refuse_if_too_large(plan: Plan, limit: int | None) -> None:
    needed, available = least_memory(plan), limit or psutil.virtual_memory().total
    if needed > available:
        cause = (
            f"this build of {len(plan.frame.tree.finest):,} regions needs at least "
            f"{needed / 1e9:.1f} GB, and has {available / 1e9:.1f} GB"
        )
        remedy = "Choose fewer scenarios with --scenario, a part with --region, or allow more"
        raise InputError(Fault("--memory-limit" if limit else "memory", cause, remedy))


def least_memory(plan: Plan) -> float:
    """The accounts are of the whole tree, whatever the root."""
    in_hand = max(_cells(plan, len(plan.dataset.tree.finest)), *_cells_by_year(plan).values())
    read = len(plan.dataset.observations) * _BYTES_A_ROW
    return _LIBRARIES + read + in_hand * _BYTES_A_CELL_IN_HAND


def duckdb_memory(plan: Plan, limit: int | None) -> int:
    """Half of a limit that the user sets. Otherwise as much as a batch of years calls for."""
    cells = _cells_by_year(plan).values()
    batch = max(*cells, min(sum(cells), _CELLS_A_BATCH))
    wanted = _LEAST_FOR_DUCKDB + batch * _DUCKDB_BYTES_A_CELL
    return int(limit / 2 if limit else min(wanted, psutil.virtual_memory().total / 2))


def duckdb_limits(plan: Plan, limit: int | None) -> list[int]:
    """If our own limit proves too low, the build runs again with most of the machine."""
    usual = duckdb_memory(plan, limit)
    return [usual] if limit else [usual, int(0.7 * psutil.virtual_memory().total)]


def year_conditions(plan: Plan) -> list[str]:
    """The batches of the models that are built `by_year`. Together they hold every row."""
    cuts, waiting = [], 0
    for year, cells in sorted(_cells_by_year(plan).items()):
        if waiting >= _CELLS_A_BATCH:
            cuts.append(year)
            waiting = 0
        waiting += cells
    if not cuts:
        return ["true"]
    between = (f"year >= {first} and year < {after}" for first, after in pairwise(cuts))
    return [f"year < {cuts[0]}", *between, f"year >= {cuts[-1]}", "year is null"]


def refuse_if_disk_is_short(plan: Plan, out: Path) -> str | None:
    """Returns a warning if the release will be large."""
    cells = sum(_cells_by_year(plan).values())
    kept = _RELEASE_BYTES_A_CELL[plan.options.detail] * cells
    needed = kept + _WORK_BYTES_A_CELL[plan.options.detail] * cells
    free = shutil.disk_usage(next(p for p in (out, *out.resolve().parents) if p.exists())).free
    size = f"about {needed / 1e9:,.1f} GB of disk, for a release of {kept / 1e9:,.1f} GB"
    smaller = "--region or fewer scenarios"
    if plan.options.detail == FULL:
        smaller = f"--detail summary, {smaller}"
    if needed > free:
        cause = f"this build needs {size}, and {free / 1e9:,.1f} GB are free"
        raise InputError(Fault(str(out), cause, f"Choose another --out, or {smaller}"))
    return f"This build takes {size}. For less: {smaller}." if needed > _MUCH_DISK else None


def _cells_by_year(plan: Plan) -> dict[int, int]:
    dataset, frame = plan.dataset, plan.frame
    past = sufficiency.regional_years(dataset.layers, dataset.tree) | {frame.base_year}
    years = Counter(range(min(past), max(past) + 1))
    for resolved in plan.scenarios:
        years.update(range(frame.base_year, frame.base_year + resolved.regional_years))
    return {year: count * _cells(plan, len(frame.tree.finest)) for year, count in years.items()}


def _cells(plan: Plan, regions: int) -> int:
    return regions * len(SEXES) * (2 if plan.frame.origin else 1) * len(AGES)
