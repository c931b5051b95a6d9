"""A build, from a checked plan to a release on the shelf."""

import shutil
from contextlib import suppress
from functools import partial
from pathlib import Path

from cohortes.building.freezing import freeze
from cohortes.building.running import OnStage, Resources, build_project
from cohortes.dbt_runs.process import Dbt, OnModel
from cohortes.dbt_runs.results import IN_A_RELEASE, LOG
from cohortes.diagnostics.faults import BuildError, Fault, InputError
from cohortes.planning.capacity import duckdb_memory, refuse_if_disk_is_short, refuse_if_too_large
from cohortes.planning.plan import Plan
from cohortes.python_models.ranked_warnings import as_faults
from cohortes.release.bi import add_views
from cohortes.release.database import DATABASE
from cohortes.release.manifest import write_manifest
from cohortes.release.shelf import check_name, scratch_folder, shelve
from cohortes.release.summary import warning_messages
from cohortes.report.page import write_report

# Each stage begins with this model.
_STAGES = {
    "accounts": "Completing the accounts",
    "history": "Measuring rates and assumptions",
    "projection": "Projecting",
    "projected_cells": "Building and testing the tables",
}


def build_release(
    plan: Plan,
    out: Path,
    name: str | None,
    work: Path | None,
    resources: Resources,
    dbt: Dbt,
    on_stage: OnStage = lambda *_: None,
) -> Path:
    """`work`, if given, is a new folder in which to keep the dbt project and its database."""
    is_kept = work is not None
    with scratch_folder(out) as scratch:
        work = (work or scratch / "work").resolve()
        work.mkdir(parents=True)
        on_stage("Preparing the models", None)
        try:
            graph = build_project(plan, work, resources, dbt, _announcer(on_stage), is_kept)
        except BuildError as error:
            raise BuildError(f"{error}\nNothing was published.{_kept_log(work, out)}") from None
        if plan.options.is_strict and (messages := warning_messages(work / DATABASE)):
            raise InputError(as_faults(messages))
        folder = scratch / "release"
        memory = duckdb_memory(plan, resources.memory)
        on_table = partial(on_stage, "Publishing")
        published = graph.published(graph.selections["built"], plan.options.detail)
        tables = freeze(work / DATABASE, published, folder, resources.threads, memory, on_table)
        add_views(folder, graph, memory)
        for written, kept in IN_A_RELEASE.items():
            (folder / kept).parent.mkdir(exist_ok=True)
            shutil.copyfile(work / written, folder / kept)
        on_stage("Writing the report", None)
        write_report(folder, plan.dataset.outlines, memory)
        if own_models := resources.own_models:
            own_models.remember()
        hashes = own_models.files if own_models else {}
        label = partial(write_manifest, folder, plan, tables, hashes)
        return shelve(folder, out, name, plan.dataset.description.name, label)


def check_build(
    plan: Plan, out: Path, name: str | None, work: Path | None, resources: Resources
) -> str | None:
    """Returns what the user should know before it starts."""
    if name is not None:
        check_name(out, name)
    if work is not None and work.exists():
        raise InputError(Fault(str(work), "already exists", "Give --work a new folder"))
    refuse_if_too_large(plan, resources.memory)
    return refuse_if_disk_is_short(plan, out)


def _kept_log(work: Path, out: Path) -> str:
    with suppress(OSError):
        return f" The log: {shutil.copy(work / LOG, out / 'failed-build.log')}"
    return ""


def _announcer(on_stage: OnStage) -> OnModel:
    current = ["Preparing the models"]

    def on_model(name: str, done: float) -> None:
        current[0] = _STAGES.get(name, current[0])
        on_stage(current[0], done or None)

    return on_model
