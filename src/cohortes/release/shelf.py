"""The folder of releases. A release appears in one step, and never changes afterwards."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

from cohortes.faults import Fault, InputError

LATEST = "latest"
_SCRATCH = ".building-"
_NAME = re.compile(r"\w([\w .+-]{0,98}[\w+-])?")


def check_name(out: Path, name: str) -> None:
    if not _NAME.fullmatch(name) or name.lower() == LATEST:
        remedy = f"Use letters, digits, spaces and . _ + -, and not {LATEST!r}"
        raise InputError(Fault("--name", f"{name!r} cannot name a release", remedy))
    if os.path.lexists(out / name):
        remedy = "Choose another --name: a release never changes"
        raise InputError(Fault(str(out / name), "already exists", remedy))


def free_name(out: Path, dataset: str) -> str:
    stem = re.sub(r"[\W_]+", "-", dataset).strip("-")[:50] or "release"
    stem += datetime.now(UTC).strftime("-%Y%m%d-%H%M%S")
    names = (stem if attempt == 1 else f"{stem}-{attempt}" for attempt in count(1))
    return next(name for name in names if not os.path.lexists(out / name))


@contextmanager
def scratch_folder(out: Path) -> Iterator[Path]:
    """Beside the releases, so that moving one into place is a rename."""
    if (out / LATEST).is_dir() and not (out / LATEST).is_symlink():
        remedy = "Rename it: this name is kept for the link to the newest release"
        raise InputError(Fault(str(out / LATEST), "is a folder", remedy))
    try:
        out.mkdir(parents=True, exist_ok=True)
        scratch = Path(mkdtemp(prefix=_SCRATCH, dir=out)).resolve()
    except OSError as error:
        cause = f"cannot be written to ({error.strerror})"
        raise InputError(Fault(str(out), cause, "Choose another --out")) from error
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def shelve(folder: Path, out: Path, name: str) -> Path:
    check_name(out, name)
    folder.rename(out / name)
    link = folder.with_name(LATEST)
    try:
        link.symlink_to(name, target_is_directory=True)
    except OSError:
        # Where links are not allowed, `latest` is a file that holds the name.
        link.write_text(name, encoding="utf-8")
    link.replace(out / LATEST)
    return out / name
