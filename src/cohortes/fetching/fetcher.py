"""From a source's name to a data set, through a cache in the data set's folder."""

import json
import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import yaml

from cohortes.faults import Fault, InputError
from cohortes.fetching.service import NoResultError, Service, TooLargeError
from cohortes.fetching.transfer import FetchError, Patience, Progress
from cohortes.importing.importer import import_files
from cohortes.importing.options import ImportOptions
from cohortes.inputs.text import sha256
from cohortes.project import SEEDS

CACHE = ".downloads"
SOURCES = "sources.json"


def fetch(
    source: str,
    folder: Path,
    address: str | None = None,
    refresh: bool = False,
    patience: Patience | None = None,
    progress_of: Callable[[str], Progress] = lambda _: lambda *_: None,
) -> list[str]:
    """Returns what was imported and left out."""
    described, country = _described(source)
    service = Service((address or described["address"]).rstrip("/") + "/", patience or Patience())
    cache = _Cache(folder, service, refresh, progress_of)
    files: list[tuple[Path, ImportOptions]] = []
    optional: dict[str, str] = {}
    report = []
    for table in described["tables"]:
        try:
            paths = list(cache.table(table["id"], described))
        except FetchError as error:
            if not table.get("optional"):
                raise
            report.append(f"{table['id']} is left out: {error}")
            continue
        files += [(path, ImportOptions(table["table"], region=country)) for path in paths]
        optional |= {str(path): table["id"] for path in paths if table.get("optional")}
    try:
        return report + import_files(files, folder, described["credit"])
    except InputError as error:
        if any(fault.file not in optional for fault in error.faults):
            raise
        unread = {optional[fault.file] for fault in error.faults}
        report += [f"{optional[fault.file]} is left out: {fault}" for fault in error.faults]
        files = [file for file in files if optional.get(str(file[0])) not in unread]
        return report + import_files(files, folder, described["credit"])


def _described(source: str) -> tuple[dict[str, Any], str]:
    sources = yaml.safe_load((SEEDS / "sources.yml").read_text("utf-8"))
    name, _, code = source.partition(":")
    described = sources.get(name.lower())
    if described and ("country" in described) != bool(code):
        country = described.get("country", code.upper())
        if re.fullmatch(r"[A-Z]{2}", country):
            return described, country
    usages = (name if "country" in each else f"{name}:CC" for name, each in sources.items())
    remedy = f"Use {' or '.join(usages)}, where CC is a country's two letters"
    raise InputError(Fault("SOURCE", f"{source!r} is not a known source", remedy))


class _Cache:
    """Each file's address, date and hash are recorded, and a file that has changed is got again."""

    def __init__(
        self, folder: Path, service: Service, refresh: bool, progress_of: Callable[[str], Progress]
    ) -> None:
        self._folder, self._service, self._progress_of = folder, service, progress_of
        (folder / CACHE).mkdir(parents=True, exist_ok=True)
        try:
            self._records = {} if refresh else json.loads((folder / SOURCES).read_text("utf-8"))
        except (FileNotFoundError, ValueError):
            self._records = {}

    def table(self, code: str, described: dict[str, Any]) -> Iterator[Path]:
        path = described["path"].format(id=code)
        try:
            yield self._file(code, path)
        except TooLargeError:
            if "first_year" not in described:
                raise
            years = range(described["first_year"], datetime.now(UTC).year + 1)
            yield from self._by_periods(code, path, years)

    def _by_periods(self, code: str, path: str, years: range) -> Iterator[Path]:
        for half in (years[: len(years) // 2], years[len(years) // 2 :]):
            period = f"&startPeriod={half[0]}&endPeriod={half[-1]}"
            try:
                yield self._file(f"{code}_{half[0]}_{half[-1]}", path + period)
            except NoResultError:
                continue
            except TooLargeError:
                if len(half) == 1:
                    raise
                yield from self._by_periods(code, path, half)

    def _file(self, name: str, path: str) -> Path:
        file, url = self._folder / CACHE / name, self._service.address + path
        known = self._records.get(name, {})
        if not (file.exists() and (known.get("url"), known.get("sha256")) == (url, sha256(file))):
            self._service.table(path, file, self._progress_of(name))
            date = datetime.now(UTC).isoformat(timespec="seconds")
            self._records[name] = {"url": url, "downloaded": date, "sha256": sha256(file)}
            (self._folder / SOURCES).write_text(json.dumps(self._records, indent=2) + "\n", "utf-8")
        return file
