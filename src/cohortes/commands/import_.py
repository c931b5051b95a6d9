"""cohortes import."""

from argparse import Namespace

from rich import progress
from rich.console import Console

from cohortes import api
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.importing.inquiry import Progress

_SAME = (
    "table",
    "rows",
    "year",
    "region",
    "unit",
    "date",
    "sheet",
    "last_year",
    "again",
    "dry_run",
)


def run(arguments: Namespace) -> None:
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

        report = api.import_files(
            arguments.files,
            arguments.into,
            columns=_pairs(arguments.column, "--column"),
            keep=_pairs(arguments.keep, "--keep"),
            fixed=_pairs(arguments.set, "--set"),
            labels=_pairs(arguments.label, "--label"),
            progress_of=progress_of,
            **{name: getattr(arguments, name) for name in _SAME},
        )
    print(*report, sep="\n")


def _pairs(texts: list[str], flag: str) -> dict[str, str]:
    if wrong := [text for text in texts if "=" not in text]:
        raise InputError(Fault(flag, f"{wrong[0]!r} has no =", "Write the name, =, and the value"))
    # A label such as `>=85` has the sign too.
    is_label_last = flag in ("--keep", "--set")
    return dict(text.split("=", 1) if is_label_last else text.rsplit("=", 1) for text in texts)
