"""One download: with time-outs, bounded retries, and resumption of a broken body."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import requests

from cohortes import __version__
from cohortes.diagnostics.faults import BuildError
from cohortes.inputs.text import LARGEST_FILE

Progress = Callable[[int, int | None], None]
_PASSING = (408, 429, 500, 502, 503, 504)
_CHUNK = 2**14


class FetchError(BuildError):
    """A service failed, or refused."""


@dataclass(frozen=True)
class Patience:
    """Seconds. An office can take minutes to start sending a large table, or to prepare it."""

    connect: float = 15
    read: float = 600
    attempts: int = 6
    polls: int = 40
    first_pause: float = 1
    longest_pause: float = 60

    def pause(self, failures: int, asked: str = "") -> None:
        seconds = float(asked) if asked.isdecimal() else self.first_pause * 2**failures
        time.sleep(min(seconds, self.longest_pause))


def download(url: str, part: Path, patience: Patience, progress: Progress) -> int:
    """Write the reply's body to `part`, and return its status. Errors have bodies worth reading."""
    problem = ""
    for failures in range(patience.attempts):
        asked = ""
        try:
            with _request(url, part, patience) as reply:
                if reply.status_code not in (*_PASSING, 416):
                    _receive(reply, part, progress)
                    return 200 if reply.status_code == 206 else reply.status_code
                problem, asked = f"HTTP {reply.status_code}", reply.headers.get("Retry-After", "")
                if reply.status_code == 416:
                    discard(part)
        except (requests.exceptions.InvalidURL, requests.exceptions.MissingSchema) as error:
            raise FetchError(str(error)) from error
        except requests.RequestException as error:
            problem = type(error).__name__
        if failures + 1 < patience.attempts:
            patience.pause(failures, asked)
    raise FetchError(
        f"{url}: {problem}, {patience.attempts} times. Run the command again to resume"
    )


def discard(part: Path) -> None:
    part.unlink(missing_ok=True)
    _version_file(part).unlink(missing_ok=True)


def _version_file(part: Path) -> Path:
    return part.with_name(part.name + ".version")


def _request(url: str, part: Path, patience: Patience) -> requests.Response:
    # Ranges count bytes as sent, so the transfer itself must not compress them.
    headers = {"User-Agent": f"cohortes/{__version__}", "Accept-Encoding": "identity"}
    if part.exists() and _version_file(part).exists():
        version = _version_file(part).read_text("utf-8")
        headers |= {"Range": f"bytes={part.stat().st_size}-", "If-Range": version}
    return requests.get(
        url, headers=headers, stream=True, timeout=(patience.connect, patience.read)
    )


def _receive(reply: requests.Response, part: Path, progress: Progress) -> None:
    done = part.stat().st_size if part.exists() else 0
    if reply.status_code != 206:
        discard(part)
        done = 0
        # Without a version, the rest of a body might be of a newer table than its start.
        version = reply.headers.get("ETag") or reply.headers.get("Last-Modified")
        if version and reply.status_code == 200 and "Content-Encoding" not in reply.headers:
            _version_file(part).write_text(version, "utf-8")
    elif not reply.headers.get("Content-Range", "").startswith(f"bytes {done}-"):
        discard(part)
        raise requests.ConnectionError
    length = reply.headers.get("Content-Length", "")
    total = done + int(length) if length.isdecimal() else None
    with part.open("ab") as file:
        for chunk in reply.iter_content(_CHUNK):
            if max(done := done + len(chunk), total or 0) > LARGEST_FILE:
                raise FetchError(f"{reply.url} is over {LARGEST_FILE // 2**20:,} MB")
            file.write(chunk)
            progress(done, total)
    _version_file(part).unlink(missing_ok=True)
