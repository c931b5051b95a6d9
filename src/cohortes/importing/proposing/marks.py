"""Labels that say which of a file's figures are projected, in words or by a footnote's mark."""

import re
import unicodedata

from cohortes.diagnostics.notes import listed
from cohortes.importing.mapping.lines import Line
from cohortes.importing.options import IGNORED, OBSERVED, PARTS_OF_A_YEAR, PROJECTED
from cohortes.importing.periods import months_in, period_of
from cohortes.importing.proposing.proposal import Proposal, labelling
from cohortes.inputs.words import folded, meaning, mention

_SIGN = r"\*+|[†‡]|[¹²³⁴-⁹]+|\(\w\)|(?<= )\d\)|\[[^\]]*\]"
# Letters and words in brackets are marks only on a label that is a period and nothing else.
_MARK = rf"(?<=\d\d\d\d) ?[A-Za-z]{{1,2}}(?=\W*$)|\([^\d()]{{1,12}}\)|{_SIGN}"


def mark_projected_labels(proposal: Proposal, column: str) -> None:
    labels = proposal.cells.listed(column)
    projected = [label for label in labels if mention("projected", label)]
    for label in projected if len(projected) < len(labels) else ():
        proposal.note_label(column, label, PROJECTED, "known words")


def propose_marks(proposal: Proposal) -> None:
    """A mark on a period means what its footnote or a known word says, or is asked about."""
    mapping, table = proposal.mapping, proposal.table
    assert table
    columns = mapping.columns("year", *PARTS_OF_A_YEAR)
    for column in dict.fromkeys(mapping.get("columns", x, "from") or x for x in columns):
        labels, marked = table.listed(column), dict[str, list[str]]()
        kept, stated = mapping.listed("columns", column, "keep"), mapping.labels(column)
        for label in (x for x in labels if x not in stated and (x in kept or not kept)):
            for mark in re.findall(_MARK if period_of(label) else _SIGN, label):
                marked.setdefault(mark.strip(), []).append(label)
        for mark, bearers in marked.items():
            footnote = _footnote_for(mark, table.notes)
            # In a title, a digit or a letter is more likely a word than a mark.
            footnote = footnote or ("" if folded(mark) else _footnote_for(mark, table.title))
            if means := _figures_in(footnote or mark):
                # Of two marks on one label, that of a projection prevails.
                for key in (("columns", column, "labels", label) for label in bearers):
                    if means == PROJECTED or not mapping.get(*key):
                        mapping.lines[key] = Line(means, f"{mark} {footnote}")
            # Some languages write a letter for "year" after every one.
            elif footnote or not (bearers == labels and meaning("year_suffix", mark)):
                _ask_about_mark(proposal, column, bearers, footnote)


def _footnote_for(mark: str, text: str) -> str:
    """What follows a mark where it opens a sentence or a bracket, up to the next mark."""
    core = re.escape(unicodedata.normalize("NFKC", mark).strip("()[]"))
    opening = rf"(?:^|[.,;:] |[(\[]){core}(?!\*|(?<=\w)\w)[\s)\]:=.–-]*"
    text = re.sub(r"([¹²³⁴-⁹]+)", r"\1 ", text)
    found = re.search(
        rf"{opening}(\w.*?)(?=\. |;|{_SIGN}|$)",
        unicodedata.normalize("NFKC", text),
        re.IGNORECASE,
    )
    return found[1].strip(" .,)") if found else ""


def _figures_in(text: str) -> str | None:
    """None for words that say neither, or both, or that may speak of a part of the year."""
    is_past = mention("estimated", text) or mention("revision", text) or meaning("mark", text)
    is_partial = months_in(text) or mention("covers", text)
    if is_partial or bool(is_past) == bool(mention("projected", text)):
        return None
    return OBSERVED if is_past else PROJECTED


def _ask_about_mark(proposal: Proposal, column: str, labels: list[str], footnote: str) -> None:
    why = f"its footnote, {footnote[:80]!r}, is not understood" if footnote else "no note says why"
    has_others = proposal.table and len(labels) < len(proposal.table.listed(column))
    meanings = [OBSERVED, PROJECTED, IGNORED] if has_others else [OBSERVED, PROJECTED]
    proposal.ask(
        f"marks {listed(map(repr, labels), 4)} in {column!r}, and {why}",
        *(labelling(column, dict.fromkeys(labels, means)) for means in meanings),
    )
