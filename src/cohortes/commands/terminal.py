"""What commands print. Users' text is never read as markup."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from time import monotonic
from types import TracebackType

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn
from rich.table import Table
from rich.text import Text


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], is_number: Sequence[bool]
) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name, to_right in zip(header, is_number, strict=True):
        table.add_column(Text(name), justify="right" if to_right else "left")
    for row in rows:
        table.add_row(*map(Text, row))
    # Wide enough that no figure is ever cut short.
    Console(width=10_000).print(table)


def print_warnings(messages: Sequence[str]) -> None:
    if messages:
        count = "1 warning" if len(messages) == 1 else f"{len(messages)} warnings"
        print(f"\n{count}, worst first:")
    for message in messages:
        print(f"- {message}")


def print_result(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """A query's rows, with their numbers rounded for reading."""
    is_number = [
        any(isinstance(row[i], int | float | Decimal) for row in rows) for i in range(len(header))
    ]
    print_table(header, ([_shown(cell) for cell in row] for row in rows), is_number)


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 100_000 else f"{cell:,.6g}"
    return "" if cell is None else str(cell)


class Stages:
    """A bar for the stage under way, and a line for each that is done."""

    def __init__(self) -> None:
        self._console = Console(stderr=True, markup=False, highlight=False)
        self._bar = Progress(
            *(SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn()),
            console=self._console,
            transient=True,
            redirect_stdout=False,
            disable=not self._console.is_terminal,
        )
        self._task = self._bar.add_task("", total=1)
        self._stage, self._since = "", monotonic()

    def begin(self, stage: str, done: float | None = None) -> None:
        if stage != self._stage:
            if self._stage:
                self._console.print(f"  {self._stage:<34}{monotonic() - self._since:5.1f} s")
            self._stage, self._since = stage, monotonic()
        self._bar.update(self._task, description=stage, completed=done or 0)

    def say(self, text: str) -> None:
        self._bar.stop()
        print(text, flush=True)
        self._bar.start()

    def __enter__(self) -> "Stages":
        self._bar.start()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        if error is None:
            self.begin("")
        self._bar.stop()
