"""cohortes import."""

from argparse import Namespace
from collections.abc import Collection, Iterable

from rich import progress
from rich.console import Console

from cohortes.faults import Fault, InputError
from cohortes.importing.importer import import_files
from cohortes.importing.inquiry import Progress
from cohortes.importing.options import IGNORED, ROLES, SETTABLE, SUMMED, ImportOptions
from cohortes.inputs.description import month_and_day
from cohortes.inputs.observations import TABLES
from cohortes.inputs.sheet import suggestion


def run(arguments: Namespace) -> None:
    options = _options(arguments)
    files = [(path, options) for path in dict.fromkeys(arguments.files)]
    console = Console(stderr=True)
    columns = (progress.TextColumn("{task.description}", markup=False), progress.BarColumn())
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bars:
        task = bars.add_task("", total=1)

        def progress_of(name: str) -> Progress:
            return lambda stage, done: bars.update(
                task, description=f"{name}: {stage}", completed=done
            )

        report = import_files(
            files,
            arguments.into,
            again=arguments.again,
            dry_run=arguments.dry_run,
            progress_of=progress_of,
        )
    print(*report, sep="\n")


def _options(arguments: Namespace) -> ImportOptions:
    columns, fixed = _pairs(arguments.column, "--column"), _pairs(arguments.set, "--set")
    _refuse_unknown("--column", columns.values(), (*ROLES, IGNORED, SUMMED))
    _refuse_unknown("--table", filter(None, [arguments.table]), TABLES)
    _refuse_unknown("--set", fixed, SETTABLE)
    labels = _pairs(arguments.label, "--label")
    if wrong := [key for key in labels if ":" not in key]:
        remedy = "Write COLUMN:LABEL=MEANING, as in SEX:1=male"
        raise InputError(Fault("--label", f"{wrong[0]!r} names no column", remedy))
    if arguments.unit is not None and not 0 < arguments.unit <= 1e9:
        raise InputError(Fault("--unit", "is not a number of people", "Give one such as 1000"))
    if arguments.date and not month_and_day(arguments.date):
        remedy = "Write the month and the day, as in 07-01"
        raise InputError(Fault("--date", f"{arguments.date!r} is not a day", remedy))
    same = ("table", "rows", "year", "region", "unit", "date", "sheet", "last_year")
    return ImportOptions(
        columns=columns,
        keep=_pairs(arguments.keep, "--keep"),
        fixed=fixed,
        labels=labels,
        **{name: getattr(arguments, name) for name in same},
    )


def _refuse_unknown(flag: str, words: Iterable[str], known: Collection[str]) -> None:
    if wrong := [word for word in words if word not in known]:
        raise InputError(Fault(flag, f"{wrong[0]!r} is not known", suggestion(wrong[0], known)))


def _pairs(texts: list[str], flag: str) -> dict[str, str]:
    if wrong := [text for text in texts if "=" not in text]:
        raise InputError(Fault(flag, f"{wrong[0]!r} has no =", "Write the name, =, and the value"))
    # A label such as `>=85` has the sign too.
    is_label_last = flag in ("--keep", "--set")
    return dict(text.split("=", 1) if is_label_last else text.rsplit("=", 1) for text in texts)
