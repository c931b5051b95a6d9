"""A mapping in the making, with the file as the reader sees it through the lines so far."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from cohortes.importing.formats.cells import Cells, distinct, keys_of
from cohortes.importing.formats.source import Source
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.edits import edit
from cohortes.importing.mapping.lines import OPEN, FileMapping, Key, Line
from cohortes.importing.options import IGNORED, PROJECTED, ImportOptions, options_of
from cohortes.importing.reading.columns import labels_of, select_rows
from cohortes.importing.reading.ledger import Ledger
from cohortes.importing.reading.reader import Frame
from cohortes.inputs.words import meaning


@dataclass
class Proposal:
    """`table` is the file's cells, once its layout is known. A given line is never replaced."""

    source: Source
    mapping: FileMapping
    options: ImportOptions
    frame: Frame
    inquiry: Inquiry
    table: Cells | None = None
    _seen: dict[str, Cells] = field(default_factory=dict)

    def fork(self) -> "Proposal":
        return replace(self, mapping=self.mapping.copy(), _seen=dict(self._seen))

    def note(self, key: Key | str, value: str | list[str], evidence: str, mark: str = "") -> None:
        key = (key,) if isinstance(key, str) else key
        if not self.mapping.get(*key):
            self.mapping.lines[key] = Line(value, evidence, mark)

    def note_role(self, column: str, role: str, evidence: str) -> None:
        self.note(("columns", column, "role"), role, evidence)

    def note_label(self, column: str, label: str, means: str, evidence: str) -> None:
        self.note(("columns", column, "labels", label), means, evidence)

    def ask(self, cause: str, *answers: Sequence[str], remedy: str = "Give") -> None:
        """The first answer goes into the mapping, marked as open."""
        self.inquiry.ask(cause, *answers, remedy=remedy)
        options = options_of(answers[0])
        edit(self.mapping, options, [*self.columns, *options.columns], cause, OPEN)

    @property
    def columns(self) -> list[str]:
        held = map(str, self.table.labels) if self.table else ()
        return list(dict.fromkeys([*held, *self.mapping.under("columns")]))

    @property
    def cells(self) -> Cells:
        """Those that the lines so far keep, under the labels that they give them."""
        assert self.table
        lines = self.mapping.lines.items()
        detailed = {key[1] for key, _ in lines if key[0] == "columns" and key[2] != "role"}
        state = repr([(key, x.value) for key, x in lines if detailed.intersection(key[1:2])])
        state += repr(self.mapping.get("figures") == PROJECTED)
        if state not in self._seen:
            ledger = Ledger(replace(self.table, unread=()), "")
            self._seen = {state: select_rows(self.table, self.mapping, ledger, self.inquiry)}
        return self._seen[state]

    @property
    def unplaced(self) -> list[str]:
        """The columns that have no role yet."""
        return [str(column) for column in self.cells.labels if not self.mapping.role(str(column))]

    def listed(self, role: str) -> list[str]:
        labels = labels_of(self.cells, self.mapping, role)
        return [] if labels is None else distinct(labels)

    def count(self, *columns: str) -> int:
        """How many combinations of labels some columns have."""
        cells = self.cells
        return int(keys_of((cells.labels[x] for x in columns), len(cells.facts)).max()) + 1

    @property
    def measure(self) -> str:
        """What the labels of the rows that are read call their numbers."""
        columns = (x for x in map(str, self.cells.labels) if self.mapping.role(x) in ("", IGNORED))
        lists = (self.cells.listed(x) for x in columns if not meaning("clerical", x))
        return ". ".join(labels[0] for labels in lists if len(labels) == 1 and labels[0])

    @property
    def stem(self) -> str:
        return Path(self.inquiry.name).stem


def labelling(column: str, meanings: dict[str, str]) -> list[str]:
    """The arguments that give labels their meanings."""
    return [
        x for label, means in meanings.items() for x in ("--label", f"{column}:{label}={means}")
    ]
