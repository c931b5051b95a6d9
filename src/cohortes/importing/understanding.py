"""One file: its mapping completed by the proposer, and then followed by the reader."""

from dataclasses import dataclass, field, replace

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.importing.formats.cells import Cells
from cohortes.importing.formats.source import Source
from cohortes.importing.inquiry import Inquiry, Question
from cohortes.importing.mapping.edits import edit
from cohortes.importing.mapping.lines import OPEN, FileMapping
from cohortes.importing.options import ImportOptions, options_of
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.proposing.proposer import complete, tables_of
from cohortes.importing.reading.reader import Frame, Reading, read
from cohortes.importing.reading.table import cells_of


@dataclass
class Understanding:
    """For each table, a mapping and, unless there are `faults`, its reading and what to tell."""

    mappings: list[FileMapping] = field(default_factory=list)
    readings: list[tuple[Reading, list[str]]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    cells: Cells | None = None


def understand(
    source: Source, given: list[FileMapping], options: ImportOptions, frame: Frame, inquiry: Inquiry
) -> Understanding:
    """The frame's geography gains the file's regions."""
    found = Understanding()
    given = (
        [x for x in given if x.get("table") == options.table]
        or given
        or [FileMapping(inquiry.name)]
    )
    for mapping in given:
        proposal = Proposal(source, mapping.copy(), options, frame, replace(inquiry, told=[]))
        try:
            for each in tables_of(proposal):
                found.cells = proposal.table
                proposal = replace(
                    each, frame=frame, inquiry=replace(inquiry, told=list(each.inquiry.told))
                )
                inquiry.progress("Understanding", 0.5)
                complete(proposal)
                reading = _read(proposal)
                found.mappings.append(proposal.mapping)
                found.readings.append((reading, proposal.inquiry.told))
                frame = replace(frame, day=reading.day)
        except InputError as error:
            found.mappings.append(proposal.mapping)
            # A fault that follows from a mere suggestion is not established.
            found.faults += [] if inquiry.questions else error.faults
    found.faults = list(dict.fromkeys([*inquiry.questions, *found.faults]))
    return found


def _read(proposal: Proposal) -> Reading:
    """What the reader asks becomes an open line, like the proposer's own questions."""
    mapping, inquiry = proposal.mapping, proposal.inquiry
    try:
        return read(cells_of(proposal.source, mapping, inquiry), mapping, proposal.frame, inquiry)
    finally:
        for question in inquiry.questions:
            _mark(mapping, question, proposal.columns)


def _mark(mapping: FileMapping, question: Question, columns: list[str]) -> None:
    if question.answers and not any(question.cause == x.evidence for x in mapping.lines.values()):
        edit(mapping, options_of(question.answers[0]), columns, question.cause, OPEN)
