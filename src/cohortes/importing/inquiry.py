"""What is established about one file, and what has to be asked."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.importing.options import ImportOptions

# A stage's name, and the share of it that is done.
Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class Question(Fault):
    """Each of `answers` is a list of the command's arguments that settles it."""

    answers: tuple[tuple[str, ...], ...] = ()

    def __str__(self) -> str:
        is_choice = bool(self.answers[1:]) and not self.remedy.endswith("as in")
        choices = "".join(f"\n    {shlex.join(answer)}" for answer in self.answers)
        return super().__str__().removesuffix(".") + " one of" * is_choice + f":{choices}"


@dataclass
class Inquiry:
    """A step that asks goes on with its best guess, so that every question comes at once."""

    name: str
    options: ImportOptions = field(default_factory=ImportOptions)
    progress: Progress = lambda *_: None
    told: list[str] = field(default_factory=list)
    questions: list[Fault] = field(default_factory=list)

    def tell(self, line: str) -> None:
        self.told.append(line)

    def ask(
        self,
        cause: str,
        *answers: Sequence[str],
        line: int | None = None,
        hint: str = "",
        remedy: str = "",
    ) -> None:
        given = tuple(map(tuple, answers))
        remedy = remedy or (f"{hint} give" if hint else "Give")
        self.questions.append(Question(self.name, cause, remedy, line, None, given))

    def refusal(self, cause: str, remedy: str, line: int | None = None) -> InputError:
        """For a fault that no option mends."""
        return InputError([*self.questions, Fault(self.name, cause, remedy, line)])

    def close(self) -> None:
        if self.questions:
            raise InputError(self.questions)
