"""cohortes import."""

import shlex
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial

from rich import progress
from rich.console import Console

from cohortes import api
from cohortes.diagnostics.faults import InputError
from cohortes.importing.inquiry import Progress, Question, UnfinishedError
from cohortes.importing.options import PAIRED, options_of, split_pair

_SAME = ("table", "rows", "year", "region", "unit", "date", "sheet", "last_year")
_MODES = ("mapping", "propose", "again", "dry_run")


def run(arguments: Namespace) -> None:
    console = Console(stderr=True)
    columns = (progress.TextColumn("{task.description}", markup=False), progress.BarColumn())
    given = {name: getattr(arguments, name) for name in (*_SAME, *_MODES)}
    for flag, name in PAIRED.items():
        given[name] = dict(split_pair(flag, text) for text in getattr(arguments, flag[2:]))
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bars:
        task = bars.add_task("", total=1)

        def progress_of(name: str) -> Progress:
            return lambda stage, done: bars.update(
                task, description=f"{name}: {stage}", completed=done
            )

        is_attended = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
        answer = partial(_ask, bars) if is_attended else None
        try:
            report = api.import_files(
                arguments.files, arguments.into, progress_of=progress_of, answer=answer, **given
            )
        except UnfinishedError as error:
            error.args = ("\n".join([str(error), *_continuations(error, arguments)]),)
            raise
    print(*report, sep="\n")


def _continuations(error: UnfinishedError, arguments: Namespace) -> list[str]:
    lines = []
    for file, path in error.proposals.items():
        words = ["cohortes", "import", file, "--into", str(arguments.into), "--mapping", str(path)]
        words += [
            flag
            for flag in ("--again", "--dry-run")
            if getattr(arguments, flag[2:].replace("-", "_"))
        ]
        lines += [f"Or edit {path}, remove each !open that you have settled, and run:"]
        lines += [f"  {shlex.join(words)}"]
    if lines and len(arguments.files) > len(error.proposals):
        lines.append("No file was imported, so import the others again too.")
    return lines


def _ask(bars: progress.Progress, question: Question) -> Sequence[str]:
    """An answer by its number, or options of the user's own. Nothing, to stop."""
    bars.stop()
    say = partial(print, file=sys.stderr)
    say(f"{question.file}: {question.cause}. {question.remedy}:")
    choices = {str(number): answer for number, answer in enumerate(question.answers, 1)}
    for number, answer in choices.items():
        say(f"  {number}. {shlex.join(answer)}")
    while True:
        say("A number, other options, or q to stop and edit the mapping [1]: ", end="", flush=True)
        if (typed := sys.stdin.readline()).strip() == "q" or not typed:
            return ()
        try:
            chosen = choices.get(typed.strip() or "1") or shlex.split(typed)
            options_of(chosen)
        except (ValueError, TypeError, InputError):
            say("That is neither a number of the list nor options such as --year 2020.")
        else:
            bars.start()
            return chosen
