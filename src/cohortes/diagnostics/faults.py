"""Bad input, described so that the user can mend it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    file: str
    cause: str
    remedy: str
    line: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = self.file
        if self.line is not None:
            place += f", line {self.line}"
        if self.column is not None:
            place += f", column {self.column}"
        return f"{place}: {self.cause}. {self.remedy}."


class InputError(Exception):
    """One or more faults in what the user supplied. The command line exits with 2."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = [faults] if isinstance(faults, Fault) else list(dict.fromkeys(faults))
        super().__init__("\n".join(map(str, self.faults)))


class BuildError(Exception):
    """A model or a test failed. The command line exits with 1."""
