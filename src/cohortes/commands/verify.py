"""cohortes verify."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from cohortes.backtesting.forecasts import with_backtest
from cohortes.building.running import Resources
from cohortes.building.stages import build_release
from cohortes.commands.terminal import Stages
from cohortes.dbt_runs.own_models import OwnModels, read_own_models, remembered_models
from cohortes.dbt_runs.process import Dbt
from cohortes.diagnostics.faults import BuildError, Fault, InputError
from cohortes.inputs.text import sha256
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.release.comparison import changes, differing_rows, side_by_side
from cohortes.release.manifest import MANIFEST, read_manifest
from cohortes.release.shelf import find_release


def run(arguments: Namespace) -> None:
    release = find_release(arguments.release)
    manifest = read_manifest(release)
    if faults := _damage(release, manifest):
        raise BuildError("\n  ".join([f"{release} does not match its manifest:", *faults]))
    print(f"Every file of {release} matches its manifest.")
    if arguments.dataset:
        if faults := _unreproduced(
            release, manifest, arguments.dataset, _own_models(manifest, arguments.models)
        ):
            raise BuildError("\n  ".join(["a new build gives other results:", *faults]))
        print(f"A new build gives the same {len(manifest['tables'])} tables.")


def _own_models(manifest: dict[str, Any], folder: Path | None) -> OwnModels | None:
    """Code never runs on a release's word: only what the user names, or has run before."""
    if folder or not manifest.get("models"):
        return read_own_models(folder) if folder else None
    if not (own_models := remembered_models(manifest["models"])):
        raise InputError(
            Fault(MANIFEST, "lists models of the user's own", "Give their --models DIR")
        )
    return own_models


def _damage(release: Path, manifest: dict[str, Any]) -> list[str]:
    tables = {f"parquet/{name}.parquet": t["sha256"] for name, t in manifest["tables"].items()}
    found = {
        path.relative_to(release).as_posix(): sha256(path)
        for path in release.rglob("[!.]*")
        if path.is_file() and path != release / MANIFEST
    }
    return [
        f"{file} {'is missing' if now is None else 'was added' if was is None else 'has changed'}"
        for file, (was, now) in changes(manifest["files"] | tables, found).items()
    ]


def _unreproduced(
    release: Path, manifest: dict[str, Any], dataset: Path, own_models: OwnModels | None
) -> list[str]:
    # A check must not rest on what an earlier build left.
    resources = Resources(reuses=False, own_models=own_models)
    with TemporaryDirectory() as out:
        with Stages() as stages:
            stages.begin("Reading the data set", None)
            plan = make_plan(
                read_dataset(dataset, own_models.catalogue if own_models else None),
                Options(**manifest["requested"]),
            )
            if years := manifest["options"]["backtest_years"]:
                plan = with_backtest(plan, years, resources, stages.begin)
            again = build_release(plan, Path(out), None, None, resources, Dbt(), stages.begin)
        rebuilt = read_manifest(again)
        for section in ("inputs", "versions", "models"):
            if names := changes(manifest.get(section, {}), rebuilt[section]):
                print(f"These {section} differ from the release's: {', '.join(names)}.")
        with side_by_side(release, again) as database:
            # A table that a later version added is no difference in the release's results.
            differing = {
                name: differing_rows(database, name) if now else None
                for name, (was, now) in changes(manifest["tables"], rebuilt["tables"]).items()
                if was
            }
    return [
        f"{name} has other rows or columns" if rows is None else f"{name} differs in {rows:,} rows"
        for name, rows in differing.items()
        if rows != 0
    ]
