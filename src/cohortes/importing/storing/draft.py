"""A private copy of a data set. Its changes reach the real one together, or not at all."""

import filecmp
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import gettempdir
from uuid import uuid4

from filelock import FileLock, Timeout

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.observations import TABLES

RECORDS, _SCRATCH = ".imported", ".importing-"
_OTHERS = (
    "headship",
    "household_sizes",
    "households",
    "collective",
    "derived",
    "projections",
    "supplied",
    "breaks",
    "mappings",
)
_EDITED = (*TABLES, *_OTHERS, "regions", "dataset", "")


@contextmanager
def draft_of(dataset: Path, is_kept: bool = True) -> Iterator[Path]:
    if dataset.exists() and not dataset.is_dir():
        raise InputError(Fault(str(dataset), "is not a folder", "Give --into a data set's folder"))
    beside = next(path for path in (dataset, *dataset.resolve().parents) if path.is_dir())
    for folder in {beside, dataset.resolve().parent} if is_kept else ():
        for left in folder.glob(f"{_SCRATCH}*"):
            _clear(left.with_suffix(""))
    with _scratch(beside if is_kept else Path(gettempdir())) as scratch:
        draft, old = scratch / "new", scratch / "old"
        draft.mkdir()
        before = _files(dataset)
        for name in before:
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(dataset / name, draft / name)
        yield draft
        if not is_kept:
            return
        after = _files(draft)
        same = {name for name in before & after if filecmp.cmp(dataset / name, draft / name, False)}
        moves = [(dataset / name, old / name) for name in sorted(before - same)]
        if beside == dataset:
            # This last move tells a later import to finish, not undo, one that is killed after it.
            (scratch / "undo").touch()
            moves.append((scratch / "undo", scratch / "finish"))
        _move_all([*moves, *((draft / name, dataset / name) for name in sorted(after - same))])


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """A folder whose lock shows that its import is still running."""
    scratch = folder / f"{_SCRATCH}{uuid4().hex[:8]}"
    try:
        with FileLock(scratch.with_suffix(".lock")):
            scratch.mkdir(0o700)
            try:
                yield scratch
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
    finally:
        scratch.with_suffix(".lock").unlink(missing_ok=True)


def _clear(scratch: Path) -> None:
    """Removes what a killed import left, and first makes whole a data set that it half changed."""
    with suppress(Timeout, PermissionError):
        with FileLock(scratch.with_suffix(".lock"), timeout=0):
            held = scratch / ("new" if (scratch / "finish").exists() else "old")
            for file in [path for path in held.rglob("*") if path.is_file()]:
                if not (target := scratch.parent / file.relative_to(held)).exists():
                    _move_all([(file, target)])
            shutil.rmtree(scratch, ignore_errors=True)
        scratch.with_suffix(".lock").unlink(missing_ok=True)


def _files(folder: Path) -> set[Path]:
    """Those that an import may read or change."""
    entries = [path for path in folder.glob("*") if path.name.split(".")[0].lower() in _EDITED]
    entries = [path for path in entries if path.name == RECORDS or not path.name.startswith(".")]
    files = (file for path in entries for file in (path, *path.rglob("*")) if file.is_file())
    return {file.relative_to(folder) for file in files}


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise
