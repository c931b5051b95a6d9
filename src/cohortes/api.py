"""What the commands do, as functions. Bad input raises InputError, whose `faults` say why."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from cohortes.backtesting.forecasts import published_plan, with_backtest
from cohortes.building.running import OnStage, Resources
from cohortes.building.stages import build_release, check_build
from cohortes.dbt_runs.own_models import OwnModels, read_own_models
from cohortes.dbt_runs.process import Dbt
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.diagnostics.notes import Notes
from cohortes.importing.inquiry import Progress, Question
from cohortes.importing.options import checked_options
from cohortes.inputs.seed_files import read_reference_seeds
from cohortes.loading import sources
from cohortes.planning.dataset import Dataset, read_dataset
from cohortes.planning.plan import FULL, SUMMARY, Options, Plan, make_plan
from cohortes.python_models.accounts import planned_years
from cohortes.python_models.ranked_warnings import as_faults, group_and_rank, within_windows
from cohortes.release.opening import Release
from cohortes.sample.writing import write_sample

Place = str | PathLike[str]


@dataclass(frozen=True)
class Checked:
    """A data set with no fault. `summary` is what `cohortes check` prints first."""

    summary: str
    scenarios: list[str]
    files: list[str]
    warnings: pd.DataFrame


def check(
    dataset: Place,
    *,
    scenarios: Sequence[str] = (),
    base_year: int | None = None,
    region: str | None = None,
    models: Place | None = None,
    strict: bool = False,
) -> Checked:
    """Look for every fault, and complete the accounts, as some show only there."""
    options = Options(_as_list(scenarios), base_year, region, strict)
    plan = make_plan(_read(dataset, _own_models(models)), options)
    tree, notes, people = plan.frame.tree, Notes(), {}
    for year in planned_years(plan, notes):
        if year.year == plan.frame.base_year:
            people = {code: year.stock[finest].sum() for code, finest in tree.members.items()}
    windows = sources.assumptions(plan), plan.dataset.references["breaks"], plan.frame.base_year
    thresholds = read_reference_seeds().thresholds
    doubts = within_windows(plan.notes.doubts + notes.doubts, *windows, thresholds)
    warnings = group_and_rank(doubts, tree, people, plan.frame.base_year, thresholds).to_pandas()
    if strict and len(warnings):
        raise InputError(as_faults(list(warnings["message"])))
    names = [resolved.scenario.name for resolved in plan.scenarios]
    return Checked(plan.summary, names, sorted(plan.dataset.files), warnings)


def build(
    dataset: Place | None = None,
    *,
    scenarios: Sequence[str] = (),
    base_year: int | None = None,
    region: str | None = None,
    detail: str = FULL,
    models: Place | None = None,
    strict: bool = False,
    out: Place = "releases",
    name: str | None = None,
    work: Place | None = None,
    threads: int = 2,
    memory_limit: int | str | None = None,
    no_cache: bool = False,
    on_stage: OnStage = lambda *_: None,
    on_notice: Callable[[str], None] = lambda _: None,
) -> Release:
    """Project a data set, or the synthetic sample, and publish a tested release.

    The keywords are the options of `cohortes build`. `on_stage` hears each stage, and `on_notice`
    what is worth knowing before the work starts. Raises BuildError if a model or a test fails.
    """
    options = Options(_as_list(scenarios), base_year, region, strict, _detail(detail))
    resources = _resources(threads, memory_limit, no_cache, models)
    on_stage("Reading the data set" if dataset else "Drawing the synthetic sample", None)
    with Dbt() as dbt:
        with _or_the_sample(dataset) as folder:
            plan = make_plan(_read(folder, resources.own_models), options)
        places = _checked_places(plan, out, name, work, resources, on_notice)
        return Release(build_release(plan, *places, resources, dbt, on_stage))


def backtest(
    dataset: Place,
    *,
    scenarios: Sequence[str] = (),
    base_years: Sequence[int] = (),
    region: str | None = None,
    detail: str = FULL,
    models: Place | None = None,
    strict: bool = False,
    out: Place = "releases",
    name: str | None = None,
    work: Place | None = None,
    threads: int = 2,
    memory_limit: int | str | None = None,
    no_cache: bool = False,
    on_stage: OnStage = lambda *_: None,
    on_notice: Callable[[str], None] = lambda _: None,
) -> Release:
    """Project from each of `base_years`, and score the results in `backtest_summary`."""
    options = Options(_as_list(scenarios), None, region, strict, _detail(detail))
    resources = _resources(threads, memory_limit, no_cache, models)
    on_stage("Reading the data set", None)
    plan = published_plan(_read(dataset, resources.own_models), options, base_years)
    places = _checked_places(plan, out, name, work, resources, on_notice)
    plan = with_backtest(plan, base_years, resources, on_stage)
    return Release(build_release(plan, *places, resources, Dbt(), on_stage))


def import_files(
    files: Place | Sequence[Place],
    into: Place,
    *,
    table: str | None = None,
    region: str | None = None,
    unit: float | None = None,
    year: int | None = None,
    date: str | None = None,
    last_year: int | None = None,
    sheet: str | None = None,
    rows: str | None = None,
    columns: Mapping[str, str] | None = None,
    keep: Mapping[str, str] | None = None,
    labels: Mapping[str, str] | None = None,
    fixed: Mapping[str, str] | None = None,
    mapping: Place | None = None,
    propose: Place | None = None,
    again: bool = False,
    dry_run: bool = False,
    progress_of: Callable[[str], Progress] = lambda _: lambda *_: None,
    answer: Callable[[Question], Sequence[str]] | None = None,
) -> list[str]:
    """Write offices' files into a data set, and return what was understood, line by line.

    `labels` is keyed by `COLUMN:LABEL`, and `fixed` is `--set`. A fault that is a question has
    `answers`, each a list of the command's arguments. `answer` may choose one, to go on with it.
    """
    # A build has no use for the readers of offices' formats.
    from cohortes.importing import importer
    from cohortes.importing.mapping.files import read_mappings

    options = checked_options(
        table=table, region=region, unit=unit, year=year, date=date, last_year=last_year,
        sheet=sheet, rows=rows, columns=columns, keep=keep, labels=labels, fixed=fixed,
    )  # fmt: skip
    paths = [files] if isinstance(files, str | PathLike) else files
    given = read_mappings(Path(mapping)) if mapping else ([], "")
    requests = [importer.Request(x, options, *given) for x in dict.fromkeys(map(Path, paths))]
    if propose and len(requests) != 1:
        raise InputError(Fault("--propose", "writes the mapping of one file", "Give one"))
    if propose:
        return importer.propose(requests[0], Path(into), Path(propose), again)
    while True:
        try:
            return importer.import_files(
                requests, Path(into), again=again, dry_run=dry_run, progress_of=progress_of
            )
        except InputError as error:
            if not answer or not (requests := importer.with_answer(requests, error, answer)):
                raise


def _as_list(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _detail(detail: str) -> str:
    if detail not in (FULL, SUMMARY):
        raise InputError(Fault("detail", f"cannot be {detail!r}", f"Give {FULL} or {SUMMARY}"))
    return detail


def _own_models(models: Place | None) -> OwnModels | None:
    return read_own_models(Path(models)) if models else None


def _read(dataset: Place, own_models: OwnModels | None) -> Dataset:
    return read_dataset(Path(dataset), own_models.catalogue if own_models else None)


@contextmanager
def _or_the_sample(dataset: Place | None) -> Iterator[Place]:
    with TemporaryDirectory() as scratch:
        yield dataset or write_sample(Path(scratch))


def _resources(
    threads: int, limit: int | str | None, no_cache: bool, models: Place | None
) -> Resources:
    if threads < 1:
        raise InputError(Fault("--threads", f"cannot be {threads}", "Give 1 or more"))
    if isinstance(limit, str):
        if not (found := re.fullmatch(r"(\d+(?:\.\d+)?) *([MGT])(i?)B?", limit, re.IGNORECASE)):
            remedy = "Give one such as 800MB or 4GB"
            raise InputError(Fault("--memory-limit", f"{limit!r} is not a size", remedy))
        unit = (1024 if found[3] else 1000) ** (2 + "MGT".index(found[2].upper()))
        return _resources(threads, max(int(float(found[1]) * unit), 1), no_cache, models)
    return Resources(threads, limit, not no_cache, _own_models(models))


def _checked_places(
    plan: Plan,
    out: Place,
    name: str | None,
    work: Place | None,
    resources: Resources,
    on_notice: Callable[[str], None],
) -> tuple[Path, str | None, Path | None]:
    places = Path(out), name, Path(work) if work else None
    on_notice("\n".join(filter(None, [plan.summary, check_build(plan, *places, resources)])))
    return places
