"""The folder of releases. A release appears in one step, and never changes afterwards."""

import os
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path, PureWindowsPath
from uuid import uuid4

from filelock import FileLock

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.release.database import DATABASE

LATEST = "latest"
_SCRATCH = ".building-"
_NAME = re.compile(r"\w([\w .+-]{0,98}[\w+-])?")


def check_name(out: Path, name: str) -> None:
    if not _NAME.fullmatch(name) or name.lower() == LATEST or _is_reserved(name):
        remedy = f"Use letters, digits, spaces and . _ + -, and not {LATEST!r}"
        raise InputError(Fault("--name", f"{name!r} cannot name a release", remedy))
    if os.path.lexists(out / name):
        remedy = "Choose another --name: a release never changes"
        raise InputError(Fault(str(out / name), "already exists", remedy))


def _is_reserved(name: str) -> bool:
    return sys.platform == "win32" and PureWindowsPath(name).is_reserved()


def find_release(given: Path | None) -> Path:
    """From a release's folder, its database, or a folder of releases for the latest."""
    given = given or Path("releases") / LATEST
    for path in (given, given / LATEST):
        if path.name == LATEST and path.is_file():
            path = path.with_name(path.read_text(encoding="utf-8"))
        folder = path.parent if path.name == DATABASE else path
        if (folder / DATABASE).is_file() or (folder / "manifest.json").is_file():
            return folder
    remedy = "Run `cohortes build` first, or name a release's folder"
    raise InputError(Fault(str(given), "holds no release", remedy))


@contextmanager
def scratch_folder(out: Path) -> Iterator[Path]:
    """Beside the releases, so that moving one into place is a rename. Its lock shows it in use."""
    if (out / LATEST).is_dir() and not (out / LATEST).is_symlink():
        remedy = "Rename it: this name is kept for the link to the newest release"
        raise InputError(Fault(str(out / LATEST), "is a folder", remedy))
    scratch = out.resolve() / f"{_SCRATCH}{uuid4().hex}"
    with ExitStack() as stack:
        try:
            out.mkdir(parents=True, exist_ok=True)
            _clear_abandoned(out)
            stack.enter_context(_cleared_after(scratch))
            scratch.mkdir()
        except OSError as error:
            cause = f"cannot be written to ({error.strerror})"
            raise InputError(Fault(str(out), cause, "Choose another --out")) from error
        yield scratch


@contextmanager
def _cleared_after(scratch: Path, timeout: float = -1) -> Iterator[None]:
    lock = FileLock(scratch.with_suffix(".lock"))
    lock.acquire(timeout)
    try:
        yield
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        lock.release()
        Path(lock.lock_file).unlink(missing_ok=True)


def _clear_abandoned(out: Path) -> None:
    """The system releases a killed build's lock, and a running build's cannot be had."""
    for path in out.glob(f"{_SCRATCH}*"):
        with suppress(OSError), _cleared_after(path.with_suffix(""), timeout=0):
            pass


def shelve(
    folder: Path, out: Path, name: str | None, dataset: str, label: Callable[[str], None]
) -> Path:
    """`label` writes the release's name into it. Another build may take a name at any moment."""
    if name is not None:
        check_name(out, name)
    for chosen in [name] if name else _names(dataset):
        if os.path.lexists(out / chosen):
            continue
        label(chosen)
        try:
            folder.rename(out / chosen)
        except OSError:
            if not os.path.lexists(out / chosen):
                raise
        else:
            _point_latest(folder.with_name(LATEST), out, chosen)
            return out / chosen
    raise InputError(Fault(str(out / chosen), "already exists", "Choose another --name"))


def _names(dataset: str) -> Iterator[str]:
    stem = re.sub(r"[\W_]+", "-", dataset).strip("-")[:50] or "release"
    stem += datetime.now(UTC).strftime("-%Y%m%d-%H%M%S")
    return (stem if attempt == 1 else f"{stem}-{attempt}" for attempt in count(1))


def _point_latest(draft: Path, out: Path, name: str) -> None:
    try:
        draft.symlink_to(name, target_is_directory=True)
    except OSError:
        # Where links are not allowed, `latest` is a file that holds the name.
        draft.write_text(name, encoding="utf-8")
    try:
        draft.replace(out / LATEST)
    except PermissionError:
        # Windows will not replace a link to a folder.
        (out / LATEST).unlink()
        draft.replace(out / LATEST)
