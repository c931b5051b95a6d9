"""What is to be told of one file, and what has to be asked."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from cohortes.diagnostics.faults import Fault, InputError

# A stage's name, and the share of it that is done.
Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class Question(Fault):
    """Each of `answers` is a list of the command's arguments. The first is the suggestion."""

    answers: tuple[tuple[str, ...], ...] = ()

    def __str__(self) -> str:
        if not self.answers:
            return super().__str__()
        is_choice = len(self.answers) > 1 and not self.remedy.endswith("as in")
        choices = "".join(f"\n    {shlex.join(answer)}" for answer in self.answers)
        return f"{super().__str__().removesuffix('.')}{' one of' if is_choice else ''}:{choices}"


class UnfinishedError(InputError):
    """`proposals` has, for each file with a fault, the mapping that was saved to go on from."""

    def __init__(self, faults: list[Fault], proposals: dict[str, Path]) -> None:
        super().__init__(faults)
        self.proposals = proposals


@dataclass
class Inquiry:
    """A step that asks goes on with its suggestion, so that the questions come together."""

    name: str
    progress: Progress = lambda *_: None
    told: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def tell(self, line: str) -> None:
        self.told.append(line)

    def ask(
        self, cause: str, *answers: Sequence[str], remedy: str = "Give", line: int | None = None
    ) -> None:
        self.questions.append(
            Question(self.name, cause, remedy, line, None, tuple(map(tuple, answers)))
        )

    def ask_to_confirm(self, mapping: str, key: str, evidence: str, line: int | None) -> None:
        cause = f"`{key}` is still open" + (f": {evidence}" if evidence else "")
        self.questions.append(
            Question(mapping, cause, "Correct it if need be, and remove !open", line)
        )

    def refusal(self, cause: str, remedy: str, line: int | None = None) -> InputError:
        """For a fault that has no ready answer."""
        return InputError([*self.questions, Fault(self.name, cause, remedy, line)])

    def close(self) -> None:
        """Raises InputError if anything was asked."""
        if self.questions:
            raise InputError(self.questions)
