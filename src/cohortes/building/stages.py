"""A build, from a checked plan to a release on the shelf."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from cohortes.building.capacity import duckdb_memory, refuse_if_too_large
from cohortes.building.freezing import freeze
from cohortes.building.running import LOG, Resources, run_dbt
from cohortes.doubts import as_faults
from cohortes.faults import BuildError, Fault, InputError
from cohortes.plan import Plan
from cohortes.release.database import DATABASE
from cohortes.release.manifest import write_manifest
from cohortes.release.shelf import check_name, scratch_folder, shelve
from cohortes.release.summary import warning_messages
from cohortes.report.page import write_report

# Each stage begins with the first of its models. dbt gives a model's path within its folder.
_STAGES = {
    "accounts.py": "Completing the accounts",
    "observed/history": "Measuring rates and assumptions",
    "projection.py": "Projecting",
    "projection/projected_cells": "Building and testing the tables",
}


def build_release(
    plan: Plan,
    out: Path,
    name: str | None,
    work: Path | None,
    resources: Resources,
    on_stage: Callable[[str], None] = lambda _: None,
) -> Path:
    """`work`, if given, is a new folder in which to keep dbt's database and compiled SQL."""
    check_build(plan, out, name, work, resources)
    with scratch_folder(out) as scratch:
        work = (work or scratch / "work").resolve()
        work.mkdir(parents=True)
        on_stage("Starting dbt")
        try:
            marts = run_dbt(plan, work, resources, _announcer(on_stage))
        except BuildError as error:
            raise BuildError(f"{error}\nNothing was published.{_kept_log(work, out)}") from None
        if plan.options.is_strict and (messages := warning_messages(work / DATABASE)):
            raise InputError(as_faults(messages))
        on_stage("Publishing")
        folder = scratch / "release"
        memory = duckdb_memory(plan, resources.memory)
        tables = freeze(work / DATABASE, marts, folder, resources.threads, memory)
        shutil.copy(work / LOG, folder / LOG)
        on_stage("Writing the report")
        write_report(folder, plan.dataset.outlines, memory)
        label = partial(write_manifest, folder, plan, tables)
        return shelve(folder, out, name, plan.dataset.description.name, label)


def check_build(
    plan: Plan, out: Path, name: str | None, work: Path | None, resources: Resources
) -> None:
    if name is not None:
        check_name(out, name)
    if work is not None and work.exists():
        raise InputError(Fault(str(work), "already exists", "Give --work a new folder"))
    refuse_if_too_large(plan, resources.memory)


def _kept_log(work: Path, out: Path) -> str:
    with suppress(OSError):
        return f" dbt's log: {shutil.copy(work / LOG, out / 'failed-build.log')}"
    return ""


def _announcer(on_stage: Callable[[str], None]) -> Callable[[str], None]:
    waiting = dict(_STAGES)

    def on_node(path: str) -> None:
        for start in [start for start in waiting if path.replace("\\", "/").startswith(start)]:
            on_stage(waiting.pop(start))

    return on_node
