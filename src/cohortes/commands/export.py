"""cohortes export."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.exporting.files import write_csv, write_workbook
from cohortes.exporting.rounding import round_counts
from cohortes.exporting.selection import chosen_rows
from cohortes.exporting.superset import write_dashboard
from cohortes.release.bi import SCHEMA
from cohortes.release.database import DATABASE, connect
from cohortes.release.manifest import is_summary
from cohortes.release.opening import FOR_EVERY_TABLE, Release
from cohortes.release.shelf import find_release

_USUAL_TABLES = ("indicators", "population", "housing_demand")
_OF_A_SUMMARY = ("indicators", "population_groups", "housing_demand")
_DERIVED = "derived_counts"


def run(arguments: Namespace) -> None:
    release = find_release(arguments.release)
    if arguments.format == "superset":
        (file,) = _free([arguments.out or Path("dashboard.zip")], release, arguments.overwrite)
        write_dashboard(release, file)
        print(f"Wrote {file}. Import it in Superset, under Dashboards.")
        return
    out = arguments.out or Path("export.xlsx" if arguments.format == "xlsx" else "export")
    is_workbook = (arguments.format or out.suffix.lower()[1:]) == "xlsx"
    usual: tuple[str, ...] = _OF_A_SUMMARY if is_summary(release) else _USUAL_TABLES
    if _DERIVED in Release(release).tables and len(
        Release(release).query(f"from {_DERIVED} limit 1")
    ):
        usual = (*usual, _DERIVED)
    names = list(dict.fromkeys(arguments.table or usual))
    views = {name for name in names if name.startswith(f"{SCHEMA}.")}
    if views and arguments.round:
        raise InputError(
            Fault("--round", f"does not round {min(views)}", "Leave out one of the two")
        )
    lacking = ", ".join(sorted(set(names) - views - {*Release(release).tables}))
    if is_summary(release) and (arguments.round or lacking):
        cause = f"has no table {lacking}" if lacking else "has no single ages, which --round needs"
        raise InputError(Fault(str(release), cause, FOR_EVERY_TABLE))
    files = _files(out, names, is_workbook, release, arguments.overwrite)
    with connect(release / DATABASE) as database:
        if arguments.round:
            round_counts(database)
        tables = chosen_rows(database, names, arguments.scenario, arguments.region)
        files[0].parent.mkdir(parents=True, exist_ok=True)
        # Files appear only once all are whole.
        with TemporaryDirectory(prefix=".export-", dir=files[0].parent) as scratch:
            drafts = [Path(scratch) / file.name for file in files]
            if is_workbook:
                write_workbook(tables, drafts[0])
            else:
                for rows, draft in zip(tables.values(), drafts, strict=True):
                    write_csv(rows, draft)
            for draft, file in zip(drafts, files, strict=True):
                print(f"Wrote {draft.replace(file)}")


def _files(
    out: Path, tables: list[str], is_workbook: bool, release: Path, overwrites: bool
) -> list[Path]:
    if out.suffix.lower() == ".csv" and (is_workbook or tables[1:]):
        remedy = "Give one --table, or a folder for several"
        raise InputError(Fault("--out", "a CSV file holds one table", remedy))
    if is_workbook:
        files = [out if out.suffix.lower() == ".xlsx" else out / "export.xlsx"]
    else:
        files = [out] if out.suffix.lower() == ".csv" else [out / f"{t}.csv" for t in tables]
    return _free(files, release, overwrites)


def _free(files: list[Path], release: Path, overwrites: bool) -> list[Path]:
    if files[0].resolve().is_relative_to(release.resolve()):
        raise InputError(Fault("--out", "is inside the release", "A release never changes"))
    if taken := [file for file in files if file.exists() and not overwrites]:
        remedy = "Choose another --out, or give --overwrite"
        raise InputError(Fault(str(file), "already exists", remedy) for file in taken)
    return files
