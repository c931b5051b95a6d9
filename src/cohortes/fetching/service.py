"""Asking a service for a table. Both offices answer "not yet" and "too large" with HTTP 200."""

import re
from dataclasses import dataclass
from pathlib import Path

from cohortes.diagnostics.faults import InputError
from cohortes.fetching.transfer import FetchError, Patience, Progress, discard, download
from cohortes.inputs.text import read_bytes

_TOO_LARGE = re.compile(r"EXTRACTION_TOO_BIG|restricciones de volumen")
_NOT_YET = re.compile(r"ASYNCHRONOUS_RESPONSE|en proceso")
_NO_RESULT = re.compile(r"<(\w+:)?faultcode>\s*100\b")


class TooLargeError(FetchError):
    """The service will not send this much at once."""


class RefusedError(FetchError):
    """The service rejects the request itself."""


class NoResultError(RefusedError):
    """The service has nothing for the request."""


@dataclass(frozen=True)
class Service:
    address: str
    patience: Patience

    def table(self, path: str, target: Path, progress: Progress) -> None:
        """`target` appears only once it holds a whole table."""
        part, url = target.with_name(target.name + ".part"), self.address + path
        for poll in range(self.patience.polls):
            status = download(url, part, self.patience, progress)
            message = _message(part, status)
            if message is None:
                part.replace(target)
                return
            discard(part)
            if _TOO_LARGE.search(message):
                raise TooLargeError(f"{url}: the service says that the table is too large")
            if "queued" in message and (key := _element("id", message)):
                url = self._when_ready(key, part) or self.address + path
            elif _NOT_YET.search(message) or (not message and poll < self.patience.attempts):
                self.patience.pause(poll)
            else:
                failure = NoResultError if _NO_RESULT.search(message) else RefusedError
                text = " ".join(re.sub(r"<[^>]*>", " ", message).split())[:200]
                raise failure(f"{url}: HTTP {status}, {text or 'with no whole table'}")
        raise FetchError(f"{url} is still not ready. Run the command again later")

    def text(self, path: str, beside: Path) -> str:
        """A small document, or nothing if the service has none."""
        part = beside.with_name(beside.name + ".part")
        try:
            status = download(self.address + path, part, self.patience, lambda *_: None)
            return read_bytes(part, part.name).decode("utf-8", "replace") if status == 200 else ""
        except InputError:
            return ""
        finally:
            discard(part)

    def _when_ready(self, key: str, part: Path) -> str | None:
        """The address of a queued request's data, or None if it must be made again."""
        for poll in range(self.patience.polls):
            self.patience.pause(poll)
            download(f"{self.address}1.0/async/status/{key}", part, self.patience, lambda *_: None)
            state = _element("status", part.read_text("utf-8", "replace"))
            discard(part)
            if state not in ("SUBMITTED", "PROCESSING"):
                return f"{self.address}1.0/async/data/{key}" if state == "AVAILABLE" else None
        raise FetchError(f"request {key} is still queued. Run the command again later")


def _message(part: Path, status: int) -> str | None:
    """What the service said in place of a table: empty for one cut short, None for a whole one."""
    try:
        body = read_bytes(part, part.name)
    except InputError:
        return ""
    start = body[:4000].decode("utf-8-sig", "replace").strip()
    if status != 200 or start.startswith(("<", "{")):
        return start or ("no reply" if status != 200 else "")
    # With no length announced, only its last line shows that a text was cut.
    return None if start and body.endswith(b"\n") else ""


def _element(name: str, xml: str) -> str | None:
    found = re.search(rf"<(?:\w+:)?{name}(?:\s[^>]*)?>\s*([\w-]+)\s*<", xml)
    return found[1] if found else None
