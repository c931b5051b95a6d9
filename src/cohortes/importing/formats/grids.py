"""Tables in rows and columns: long or cross-tabulated, with titles, blocks and footnotes."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.importing.formats import sdmx
from cohortes.importing.formats.cells import (
    INDENT,
    SECTION,
    Cells,
    labelled,
    read_values,
    stacked,
)
from cohortes.importing.formats.grid import Grid
from cohortes.importing.formats.layout import Layout, layout_of, names_a_dimension
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.words import meaning, mention

# In a cross-tabulation most cells of an outer label are blank, and mean "as above".
_LEAST_BLANK = 0.4


def read_grid(grid: Grid, delimiter: str, inquiry: Inquiry) -> Cells | None:
    """None if it holds no table."""
    if not (layout := layout_of(grid, inquiry)):
        return None
    titles = [grid.text(row) for row in range(layout.header.start)]
    header, body = grid.rows(np.array(layout.header)), grid.rows(slice(layout.header.stop, None))
    is_header, is_head, is_data = _kinds_of_row(header, body, layout)
    notes = [body.text(row) for row in np.flatnonzero(~(is_header | is_head | is_data))[:200]]
    first = titles.pop() if titles and _has_titled_blocks(is_header, is_head) else ""
    heads = _heads(body, is_head, first, layout)
    blocks, starts = [], [0, *np.flatnonzero(np.diff(is_header, prepend=False) & is_header)]
    for start, end in zip(starts, [*starts[1:], len(is_data)], strict=True):
        if own := np.flatnonzero(is_header[start:end])[-len(layout.header) :].tolist():
            kept = header.codes[: len(layout.header) - len(own)]
            header = replace(header, codes=np.vstack([kept, body.codes[start:end][own]]))
        if len(rows := start + np.flatnonzero(is_data[start:end])):
            above = {name: labelled(texts, at[rows]) for name, (texts, at) in heads.items()}
            about = " ".join([*titles, first, inquiry.name.rsplit("/")[-1]])
            blocks.append(_block(header, body.rows(rows), layout, above, about, delimiter, inquiry))
    if not blocks:
        return None
    cells = stacked(blocks)
    # What the first block's title says besides its own part holds of them all.
    if first and not any(mention("table", title) for title in titles):
        titles.append(mention("table", first) or "")
    cells = replace(cells, title=". ".join(titles), notes=". ".join(notes))
    is_sdmx = sdmx.column_id(header.row(0)[layout.across[0]]) == sdmx.VALUE
    return sdmx.plain(cells.with_labels({"columns 1": None})) if is_sdmx else cells


def _kinds_of_row(header: Grid, body: Grid, layout: Layout) -> tuple[np.ndarray, ...]:
    """Headers that repeat, rows that head others, and rows of data. The rest are notes."""
    stub, across = list(layout.stub), layout.across
    figures, words = body.figures[:, across], body.words[:, across]
    is_same = (body.codes[:, None, stub] == header.codes[:, stub]).all(axis=2).any(axis=1)
    has_labels = (body.codes[:, across] == header.codes[-1, across]).all(axis=1)
    has_labels |= (body.years[:, across] | ~figures).all(axis=1) & (figures | words).any(axis=1)
    is_header = is_same & has_labels & ((body.filled > 1) | (len(across) == 1))
    is_lone = (body.filled == 1) & ~is_header & (body.codes.shape[1] > 1)
    is_lone &= ~figures.any(axis=1) | body.years.any(axis=1)
    has_figures = figures.any(axis=1) & ~is_header & ~is_lone
    is_inside = np.arange(len(is_lone)) <= np.flatnonzero(has_figures).max(initial=-1)
    is_head = is_lone & is_inside
    for row in np.flatnonzero(is_head).tolist():
        is_head[row] = not meaning("footer", body.text(row).split(":")[0])
    is_empty = ~words.any(axis=1) & ~is_lone & ~is_header & (body.filled > 1)
    # A last row whose cells are blank is data; a footnote parted by commas is not.
    is_marked = (body.codes[:, across] > 0).any(axis=1) | (body.filled >= len(stub))
    is_data = has_figures | (is_inside & ~is_lone & ~is_header) | (is_empty & is_marked)
    for row in np.flatnonzero(is_data & ~has_figures & ~is_inside).tolist():
        if meaning("footer", body.text(row).split(":")[0]) or len(body.text(row)) > 200:
            is_data[row:] = False
            break
    return is_header, is_head, is_data


def _has_titled_blocks(is_header: np.ndarray, is_head: np.ndarray) -> bool:
    return bool((is_head[:-1] & is_header[1:]).any())


def _heads(
    body: Grid, is_head: np.ndarray, first: str, layout: Layout
) -> dict[str, tuple[list[str], np.ndarray]]:
    """Rows without values head those below them. For each level: its texts, and each row's."""
    rows = np.flatnonzero(is_head)
    if not len(rows):
        return {}
    depths = _indents(body, min(layout.stub, default=0))
    stack: list[tuple[int, str]] = [(0, first)] if first else []
    states = [stack]
    for row in rows.tolist():
        column = int(body.codes[row].argmax())
        text = body.row(row)[column]
        depth = len(text) - len(text.lstrip()) if column in layout.stub else -1
        stack = [*(head for head in stack if head[0] < depth), (depth, text.strip())]
        states.append(stack)
    at = np.searchsorted(rows, np.arange(len(is_head)), side="right")
    deepest = depths[~is_head].max(initial=0)
    levels = sorted({depth for state in states for depth, _ in state})
    names = [f"rows above {n}" for n in range(1, len(levels))]
    names.append(
        SECTION if levels[-1] >= deepest or levels[-1] < 0 else f"rows above {len(levels)}"
    )
    return {
        name: ([dict(state).get(level, "") for state in states], at)
        for name, level in zip(names, levels, strict=True)
    }


def _indents(grid: Grid, column: int) -> np.ndarray:
    used, codes = np.unique(grid.codes[:, column], return_inverse=True)
    texts = [grid.pool[code] for code in used]
    return np.array([len(text) - len(text.lstrip()) for text in texts])[codes]


def _block(
    header: Grid,
    body: Grid,
    layout: Layout,
    above: dict[str, pd.Series],
    about: str,
    delimiter: str,
    inquiry: Inquiry,
) -> Cells:
    def column_of(codes: np.ndarray) -> pd.Series:
        positions, used = pd.factorize(codes)
        return labelled([body.pool[code].strip() for code in used], positions)

    stub = _filled_down(body.codes[:, list(layout.stub)])
    labels = above | {name: column_of(stub[:, i]) for i, name in enumerate(layout.stub.values())}
    if len(layout.stub) == 1 and (indents := _indents(body, min(layout.stub))).any():
        labels[INDENT] = labelled(list(map(str, range(indents.max() + 1))), indents)
    spans = _spans(header, layout)
    kinds = [mention("kind", " ".join(own)) for own in zip(*spans.values(), strict=True)]
    are_counts = np.array([not (k or (not any(kinds) and mention("kind", about))) for k in kinds])
    is_used = (header.codes[:, layout.across] > 0).any(axis=0)
    parts = []
    for are_these_counts in dict.fromkeys(are_counts[is_used]):
        own = np.flatnonzero((are_counts == are_these_counts) & is_used)
        rows, columns = np.divmod(np.arange(len(stub) * len(own), dtype=np.int32), len(own))
        texts = column_of(body.codes[:, np.array(layout.across)[own]].ravel())
        facts = read_values(texts, body.lines[rows], inquiry, delimiter, are_these_counts)
        frame = {name: pd.Series(label.array.take(rows)) for name, label in labels.items()}
        frame |= {name: labelled(across, own[columns]) for name, across in spans.items()}
        used = {name: label.cat.remove_unused_categories() for name, label in frame.items()}
        parts.append(Cells("", pd.DataFrame(used), facts))
    return stacked(parts)


def _spans(header: Grid, layout: Layout) -> dict[str, list[str]]:
    """Each row of the header. A label that spans several columns is over the first alone."""
    spans, is_new = dict[str, list[str]](), np.zeros(len(layout.across), bool)
    for row in range(len(header.codes)):
        cells = [cell.strip() for cell in header.row(row)]
        texts = [cells[column] for column in layout.across]
        for position in range(1, len(texts)):
            if not texts[position] and not is_new[position]:
                texts[position] = texts[position - 1]
        is_new |= np.array([a != b for a, b in zip(texts, ["", *texts], strict=False)])
        corner = next(filter(None, (cells[column] for column in reversed(layout.stub))), "")
        is_named = corner not in (*layout.stub.values(), *spans) and names_a_dimension(corner)
        spans[corner if is_named else f"columns {row + 1}"] = texts
    return spans


def _filled_down(stub: np.ndarray) -> np.ndarray:
    stub, is_leading = stub.copy(), np.ones(len(stub), bool)
    for column in range(stub.shape[1] - 1):
        is_leading &= (stub[:, column] == 0) & stub[:, column + 1 :].any(axis=1)
        if stub[0, column] and is_leading.mean() >= _LEAST_BLANK:
            source = np.maximum.accumulate(np.where(is_leading, 0, np.arange(len(stub))))
            stub[:, column] = stub[source, column]
    return stub
