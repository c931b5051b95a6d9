"""A whole mapping for each table of a file, from the lines given and the file's evidence."""

from collections.abc import Iterator

from cohortes.importing.mapping.edits import edit
from cohortes.importing.mapping.lines import OPEN
from cohortes.importing.mapping.text import refuse_invalid
from cohortes.importing.proposing.layout import propose_layout
from cohortes.importing.proposing.meanings import propose_meanings, propose_part
from cohortes.importing.proposing.numbers import propose_decimal, propose_unit
from cohortes.importing.proposing.places import propose_places
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.proposing.roles import propose_roles
from cohortes.importing.proposing.subjects import by_table
from cohortes.importing.proposing.timing import propose_timing
from cohortes.importing.reading.columns import with_values
from cohortes.importing.reading.table import cells_of


def tables_of(proposal: Proposal) -> Iterator[Proposal]:
    """Settles what all the file's tables share, and gives a proposal for each."""
    mapping, options, inquiry = proposal.mapping, proposal.options, proposal.inquiry
    is_new = not mapping.under("columns")
    edit(mapping, options, proposal.columns)
    refuse_invalid(mapping)
    for key, line in mapping.lines.items():
        if line.mark == OPEN:
            inquiry.ask_to_confirm(
                mapping.name, key[-2 if key[-1] == "role" else -1], line.evidence, line.number
            )
    propose_layout(proposal)
    cells = cells_of(proposal.source, mapping, inquiry)
    propose_decimal(proposal, cells)
    proposal.table = with_values(cells, mapping)
    edit_columns(proposal)
    propose_roles(proposal)
    for name in edit_columns(proposal):
        inquiry.tell(f"the option for {name!r} fits nothing in this file")
    for column in proposal.columns if is_new else ():
        mapping.put_last(column)
    return by_table(proposal)


def edit_columns(proposal: Proposal) -> list[str]:
    """Returns the options that name no column."""
    return edit(proposal.mapping, proposal.options.of_columns(), proposal.columns)


def complete(proposal: Proposal) -> None:
    """Settles the rest for one table. What is left open is in the inquiry's questions."""
    propose_part(proposal)
    propose_timing(proposal)
    propose_unit(proposal)
    propose_meanings(proposal, propose_places(proposal))
