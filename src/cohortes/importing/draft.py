"""A private copy of a data set. Its changes reach the real one together, or not at all."""

import filecmp
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.observations import TABLES

RECORDS = ".imported"
_OTHERS = (
    "headship",
    "household_sizes",
    "households",
    "collective",
    "derived",
    "projections",
    "supplied",
    "breaks",
)
_EDITED = (*TABLES, *_OTHERS, "regions", "dataset", "")


@contextmanager
def draft_of(dataset: Path, is_kept: bool = True) -> Iterator[Path]:
    if dataset.exists() and not dataset.is_dir():
        raise InputError(Fault(str(dataset), "is not a folder", "Give --into a data set's folder"))
    beside = next(path for path in (dataset, *dataset.resolve().parents) if path.is_dir())
    with TemporaryDirectory(prefix=".importing-", dir=beside if is_kept else None) as scratch:
        draft, old = Path(scratch, "new"), Path(scratch, "old")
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
        _move_all([*moves, *((draft / name, dataset / name) for name in sorted(after - same))])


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
