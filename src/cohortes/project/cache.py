"""Files kept between builds. One that cannot be read, written or trusted only costs time."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from platformdirs import user_cache_path

_MOST_BYTES = 3 * 1024**3
_CHUNK = 2**22


def cache_folder() -> Path:
    """The platform's usual place, unless XDG_CACHE_HOME is set, on any platform."""
    chosen = os.environ.get("XDG_CACHE_HOME")
    return Path(chosen, "cohortes") if chosen else user_cache_path("cohortes", appauthor=False)


def restore(key: str, to: Path) -> bool:
    """Copy what is stored under `key`, if it is whole. A file's name ends with its checksum."""
    for file in cache_folder().glob(f"{key}.*"):
        with suppress(OSError):
            with to.open("wb") as target:
                checksum = 0
                for chunk in _chunks(file):
                    checksum = zlib.crc32(chunk, checksum)
                    target.write(chunk)
            if file.suffix == f".{checksum:08x}":
                with suppress(OSError):
                    file.touch()
                return True
            file.unlink()
        to.unlink(missing_ok=True)
    return False


@contextmanager
def storing(key: str) -> Iterator[Path]:
    """A name to write under, so that no other build sees half a file."""
    draft = cache_folder() / f"draft-{uuid4().hex}"
    cache_folder().mkdir(parents=True, exist_ok=True)
    try:
        yield draft
        checksum = 0
        for chunk in _chunks(draft):
            checksum = zlib.crc32(chunk, checksum)
        for earlier in cache_folder().glob(f"{key}.*"):
            earlier.unlink(missing_ok=True)
        draft.replace(cache_folder() / f"{key}.{checksum:08x}")
        _forget_oldest()
    finally:
        draft.unlink(missing_ok=True)


def _chunks(file: Path) -> Iterator[bytes]:
    with file.open("rb") as source:
        yield from iter(lambda: source.read(_CHUNK), b"")


def _forget_oldest() -> None:
    newest_first = sorted(cache_folder().iterdir(), key=lambda file: -file.stat().st_mtime)
    size = 0
    for file in newest_first[1:]:
        size += file.stat().st_size
        if size > _MOST_BYTES and file.name.startswith("past-"):
            file.unlink()
