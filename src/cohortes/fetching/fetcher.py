"""From a source's name to a data set, through a cache in the data set's folder."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.fetching.keys import key_for
from cohortes.fetching.service import NoResultError, RefusedError, Service, TooLargeError
from cohortes.fetching.transfer import FetchError, Patience, Progress
from cohortes.importing.importer import Request, import_files
from cohortes.importing.mapping.files import read_mappings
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
    described, country = _description_of(source)
    service = Service((address or described["address"]).rstrip("/") + "/", patience or Patience())
    cache = _Cache(folder, service, refresh, progress_of)
    tables, paths, report = described["tables"], dict[str, list[Path]](), []
    for table in tables:
        try:
            paths[table["id"]] = cache.table(table, described, country)
        except FetchError as error:
            if not table.get("optional"):
                raise
            report.append(f"{table['id']} is left out: {error}")
    try:
        return report + _import(described, paths, country, folder)
    except InputError as error:
        optional = {
            str(p): t["id"] for t in tables if t.get("optional") for p in paths.get(t["id"], [])
        }
        if any(fault.file not in optional for fault in error.faults):
            raise
        for fault in error.faults:
            paths.pop(optional[fault.file], None)
            report.append(f"{optional[fault.file]} is left out: {fault}")
        return report + _import(described, paths, country, folder)


def _import(
    described: dict[str, Any], paths: dict[str, list[Path]], country: str, folder: Path
) -> list[str]:
    """Where a new statistic replaces an old one, the year that both cover is the new one's."""
    tables = [table for table in described["tables"] if table["id"] in paths]
    successors = {t["replaces"]: t for t in tables if t.get("replaces") in paths}
    files, (mappings, _) = [], read_mappings(SEEDS / "mappings" / f"{described['name']}.yml")
    for table in tables:
        last = successors[table["id"]]["since"] - 1 if table["id"] in successors else None
        keep = {name: codes[0] for name, codes in table.get("only", {}).items() if not codes[1:]}
        options = ImportOptions(
            table["table"], keep=keep, region=country, last_year=last, fixed=table.get("set", {})
        )
        files += [Request(path, options, mappings) for path in paths[table["id"]]]
    breaks = [(table["since"], table["table"], "") for table in successors.values()]
    return import_files(files, folder, described["credit"], breaks=breaks)


def _description_of(source: str) -> tuple[dict[str, Any], str]:
    sources = yaml.safe_load((SEEDS / "sources.yml").read_text("utf-8"))
    name, _, code = source.partition(":")
    described = sources.get(name.lower())
    if described and ("country" in described) != bool(code):
        country = described.get("country", code.upper())
        if re.fullmatch(r"[A-Z]{2}", country):
            country = described.get("country_codes", {}).get(country, country)
            return described | {"name": name.lower()}, country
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

    def table(self, table: dict[str, Any], described: dict[str, Any], country: str) -> list[Path]:
        """The country's part. The whole is asked for only if the service rejects that request."""
        code = table["id"]
        if "codes" in described:
            constraint = self._codes(code, described["codes"].format(id=code))
            if key := key_for(constraint, country, table.get("only", {})):
                with suppress(RefusedError):
                    return list(
                        self._files(code, described["path"].format(id=f"{code}/{key}"), described)
                    )
        return list(self._files(code, described["path"].format(id=code), described))

    def _codes(self, code: str, path: str) -> str:
        """Kept as long as the table is, so that a cached table needs no request."""
        file = self._folder / CACHE / f"{code}.codes"
        if not (file.exists() and any(name.startswith(code) for name in self._records)):
            file.write_text(self._service.text(path, file), "utf-8")
        return file.read_text("utf-8")

    def _files(self, code: str, path: str, described: dict[str, Any]) -> Iterator[Path]:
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
