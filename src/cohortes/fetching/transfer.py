"""One download: with time-outs, bounded retries, and resumption of a broken body."""

import ssl
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import requests
from requests.adapters import HTTPAdapter
from urllib3 import Retry
from urllib3.exceptions import MaxRetryError, ProtocolError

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

    def pause(self, polls: int) -> None:
        time.sleep(min(self.first_pause * 2**polls, self.longest_pause))

    def retry(self) -> Retry:
        """A certificate that is refused once will be refused again, so `other` is 0."""
        return Retry(
            total=self.attempts - 1,
            other=0,
            status_forcelist=_PASSING,
            backoff_factor=self.first_pause,
            backoff_max=self.longest_pause,
            retry_after_max=int(self.longest_pause),
            raise_on_status=False,
        )


def download(url: str, part: Path, patience: Patience, progress: Progress) -> int:
    """Write the reply's body to `part`, and return its status. Errors have bodies worth reading."""
    # The adapter repeats a request until its reply starts. This loop resumes a broken body.
    resumptions = patience.retry()
    while True:
        with requests.Session() as session, _request(session, url, part, patience) as reply:
            if reply.status_code in _PASSING:
                problem = f"HTTP {reply.status_code}, {patience.attempts} times"
                raise FetchError(f"{url}: {problem}. Run the command again later, to resume")
            try:
                _receive(reply, part, progress)
                return 200 if reply.status_code == 206 else reply.status_code
            except requests.RequestException as error:
                try:
                    resumptions = resumptions.increment("GET", url, error=ProtocolError(error))
                except MaxRetryError:
                    raise _failure(url, error) from error
        resumptions.sleep()


def _failure(url: str, error: requests.RequestException) -> FetchError:
    """With the innermost cause, which is the one that says what happened."""
    cause: BaseException = error
    while inner := getattr(cause, "reason", None) or cause.__cause__ or cause.__context__:
        if not isinstance(inner, BaseException):
            break
        cause = inner
    problem, remedy = "the connection failed", "Run the command again to resume"
    if isinstance(error, requests.exceptions.ProxyError):
        problem, remedy = "the proxy failed", "Check HTTPS_PROXY, HTTP_PROXY and NO_PROXY"
    elif isinstance(cause, ssl.SSLCertVerificationError):
        problem = "its certificate was not accepted"
        remedy = "If your network signs its own, name its authority's file in REQUESTS_CA_BUNDLE"
    elif isinstance(error, requests.exceptions.SSLError):
        problem, remedy = "no secure connection could be made", "Check the address and any proxy"
    elif isinstance(error, ValueError):
        problem, remedy = "the address is not valid", "Write it as https://HOST/PATH"
    return FetchError(f"{url}: {problem} ({cause}). {remedy}")


def discard(part: Path) -> None:
    part.unlink(missing_ok=True)
    _version_file(part).unlink(missing_ok=True)


def _version_file(part: Path) -> Path:
    return part.with_name(part.name + ".version")


def _request(
    session: requests.Session, url: str, part: Path, patience: Patience
) -> requests.Response:
    # Ranges count bytes as sent, so the transfer itself must not compress them.
    headers = {"User-Agent": f"cohortes/{__version__}", "Accept-Encoding": "identity"}
    if part.exists() and _version_file(part).exists():
        version = _version_file(part).read_text("utf-8")
        headers |= {"Range": f"bytes={part.stat().st_size}-", "If-Range": version}
    for scheme in ("http://", "https://"):
        session.mount(scheme, HTTPAdapter(max_retries=patience.retry()))
    try:
        timeout = patience.connect, patience.read
        return session.get(url, headers=headers, stream=True, timeout=timeout)
    except requests.RequestException as error:
        raise _failure(url, error) from error


def _receive(reply: requests.Response, part: Path, progress: Progress) -> None:
    done = part.stat().st_size if part.exists() else 0
    if reply.status_code not in (206, 416):
        discard(part)
        done = 0
        # Without a version, the rest of a body might be of a newer table than its start.
        version = reply.headers.get("ETag") or reply.headers.get("Last-Modified")
        if version and reply.status_code == 200 and "Content-Encoding" not in reply.headers:
            _version_file(part).write_text(version, "utf-8")
    elif not reply.headers.get("Content-Range", "").startswith(f"bytes {done}-"):
        discard(part)
        raise requests.ConnectionError("the service did not resume where the download stopped")
    length = reply.headers.get("Content-Length", "")
    total = done + int(length) if length.isdecimal() else None
    with part.open("ab") as file:
        for chunk in reply.iter_content(_CHUNK):
            if max(done := done + len(chunk), total or 0) > LARGEST_FILE:
                raise FetchError(f"{reply.url} is over {LARGEST_FILE // 2**20:,} MB")
            file.write(chunk)
            progress(done, total)
    _version_file(part).unlink(missing_ok=True)
