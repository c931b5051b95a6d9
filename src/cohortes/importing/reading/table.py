"""A file's cells under their labels, by the mapping's sheet, range, header and columns."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.demography.cube import Bools
from cohortes.importing.formats.cells import (
    INDENT,
    SECTION,
    SHEET,
    Cells,
    Unread,
    constant,
    facts_of,
    labels_at,
    stack_cells,
)
from cohortes.importing.formats.grid import Grid
from cohortes.importing.formats.source import Source
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import role_in_header
from cohortes.importing.mapping.lines import OTHERS, FileMapping, Key
from cohortes.importing.options import IGNORED, VALUE
from cohortes.inputs.words import meaning, mention


def cells_of(source: Source, mapping: FileMapping, inquiry: Inquiry) -> Cells:
    """Several sheets become one table, with a column of their names."""
    layout: list[object] = [
        mapping.listed(key) for key in ("sheet", "separator", "range", "header")
    ]
    for name in (x for x in mapping.under("columns") if not re.match(r"columns \d", x)):
        role = mapping.role(name)
        layout.append(
            (name, role in (VALUE, IGNORED) and role, mapping.get("columns", name, "fill"))
        )
    if (state := repr(sorted(map(repr, layout)))) not in source.shaped:
        source.shaped = {state: _join_sheets(source, mapping, inquiry)}
    return source.shaped[state]


def _join_sheets(source: Source, mapping: FileMapping, inquiry: Inquiry) -> Cells:
    parts = []
    for sheet in sheets_of(source, mapping, inquiry):
        table = source.table(sheet, mapping.get("separator"))
        cells = table if isinstance(table, Cells) else _cells_of_grid(table, mapping, inquiry)
        parts.append(replace(cells, sheet=sheet))
    if len(parts) == 1:
        return parts[0]
    words = [part.title.split() for part in parts]
    title = " ".join(word for word in words[0] if all(word in other for other in words))
    cells = stack_cells([x.with_labels({SHEET: constant(x.sheet, len(x.facts))}) for x in parts])
    return replace(cells, title=title, sheet="", unread=sum((x.unread for x in parts), ()))


def sheets_of(source: Source, mapping: FileMapping, inquiry: Inquiry) -> list[str]:
    held, wanted = list(source.sheets), mapping.listed("sheet")
    if held == [""] or (len(held) == 1 and not wanted):
        return held
    if not held:
        raise inquiry.refusal("holds no table", "Check that it is the table itself")
    if not wanted or set(wanted) - set(held):
        lacking = [name for name in wanted if name not in held]
        cause = f"has no sheet {lacking[0]!r}" if lacking else "holds several tables"
        inquiry.ask(cause, *(["--sheet", name] for name in held))
        inquiry.close()
    return wanted


def header_and_body(grid: Grid, mapping: FileMapping) -> tuple[Grid, Grid]:
    lines = [int(line) for line in mapping.listed("header") if line.isdecimal()]
    if blank := [line for line in lines if line not in grid.lines]:
        remedy = "Give the header's own line, or delete `header` to have it found"
        raise mapping.fault(("header",), f"the file has nothing on line {blank[0]}", remedy)
    start = int(np.searchsorted(grid.lines, max(lines, default=0), side="right"))
    return grid.rows(np.flatnonzero(np.isin(grid.lines, lines))), grid.rows(slice(start, None))


def column_names(header: Grid, listed: Collection[str]) -> list[str]:
    """A column goes by whichever of its header's cells is `listed`, or else by the lowest."""
    rows, names = [header.row(row) for row in range(len(header.lines))], list[str]()
    for column in range(header.codes.shape[1]):
        texts = [text for row in reversed(rows) if (text := row[column].strip())]
        texts = [f"{text} {column + 1}" if text in names else text for text in texts]
        choices = [*texts, f"column {header.letter(column)}", f"rows {column + 1}"]
        names.append(next((name for name in choices if name in listed), choices[0]))
    return names


def is_nameless(column: str) -> bool:
    return bool(re.fullmatch(rf"{SECTION}|{SHEET}|column [A-Z]+|(columns|rows.*) \d+", column))


def _cells_of_grid(whole: Grid, mapping: FileMapping, inquiry: Inquiry) -> Cells:
    grid = whole.within(mapping.get("range"))
    header, body = header_and_body(grid, mapping)
    listed = [x for x in mapping.under("columns") if not mapping.get("columns", x, "from")]
    names = column_names(header, listed)
    roles = [mapping.role(name if name in listed else OTHERS) for name in names]
    stub = {c: name for c, name in enumerate(names) if name in listed and roles[c] != VALUE}
    across = [c for c, role in enumerate(roles) if role == VALUE]
    for column in [c for c in across if not header.codes[:, c].any() and names[c] not in listed]:
        across.remove(column)
        if len(lines := body.lines[body.figures[:, column]]):
            cause = f"{names[column]} has a number, and no header"
            remedy = f"Mend the row, or give --column '{names[column]}=ignore' or =value"
            raise inquiry.refusal(cause, remedy, int(lines[0]))
    if not across or not len(body.lines):
        remedy = "Name the column of values, as in --column 'NAME=value'"
        raise inquiry.refusal("has no column of values under its header", remedy)

    above = grid.rows(grid.lines < body.lines[0])
    above = above.rows(~np.isin(above.lines, header.lines))
    titles = [above.text(row) for row in range(len(above.lines))]
    is_header, is_head, is_data = _kinds_of_row(header, body, list(stub), across)
    if not is_data.any():
        raise inquiry.refusal("has no rows under its header", "Check `header` and `range`")
    notes = [body.text(row) for row in np.flatnonzero(~(is_header | is_head | is_data))[:200]]
    first = titles.pop() if titles and (is_head[:-1] & is_header[1:]).any() else ""
    if first and not any(mention("table", title) for title in titles):
        titles.append(mention("table", first) or "")

    labels = _heads(body, is_head, first, list(stub))
    labels |= _stub_labels(header, body, stub, ~is_head, mapping)
    blocks, starts = [], [0, *np.flatnonzero(np.diff(is_header, prepend=False) & is_header)]
    for start, end in zip(starts, [*starts[1:], len(is_data)], strict=True):
        if again := np.flatnonzero(is_header[start:end])[-len(header.lines) :].tolist():
            kept = header.codes[: len(header.lines) - len(again)]
            header = replace(header, codes=np.vstack([kept, body.codes[start:end][again]]))
        if len(rows := start + np.flatnonzero(is_data[start:end])):
            blocks.append(_block(body, rows, labels, _spans(header, stub, across), across))

    unread = [_numbers_left_out(above.codes[:, across], grid, ("header",), "above the header")]
    if grid is not whole:
        is_inside = np.outer(np.isin(whole.lines, grid.lines), np.isin(whole.columns, grid.columns))
        unread.append(
            _numbers_left_out(whole.codes[~is_inside], grid, ("range",), "outside the range")
        )
    for column in (c for c, role in enumerate(roles) if role == IGNORED):
        key = ("columns", names[column] if column in stub else OTHERS, "role")
        unread.append(
            _numbers_left_out(body.codes[is_data, column], grid, key, "in an ignored column")
        )
    about = {"title": ". ".join(titles), "notes": ". ".join(notes)}
    return replace(stack_cells(blocks), **about, unread=tuple(unread))  # type: ignore[arg-type]


def _numbers_left_out(codes: np.ndarray, grid: Grid, key: Key, why: str) -> Unread:
    return Unread(key, why, codes[grid.texts.is_figure[codes]], grid.texts)


def _kinds_of_row(
    header: Grid, body: Grid, stub: list[int], across: list[int]
) -> tuple[Bools, Bools, Bools]:
    """Headers that repeat, rows that head others, and rows of data. The rest are notes."""
    figures, words = body.figures[:, across], body.words[:, across]
    is_header = np.zeros(len(body.lines), bool)
    if len(header.lines):
        is_alike = (body.codes[:, across] == header.codes[-1, across]).all(axis=1)
        is_same = (body.codes[:, None, stub] == header.codes[:, stub]).all(axis=2).any(axis=1)
        is_dated = (body.years[:, across] | ~figures).all(axis=1) & (figures | words).any(axis=1)
        is_header = is_same & (is_alike | is_dated) & ((body.filled > 1) | (len(across) == 1))
        # A block may carry its own label in the corner of its header.
        is_header |= is_alike & (body.codes[:, stub[-1:]] == header.codes[-1, stub[-1:]]).all(1)
    has_figures = figures.any(axis=1) & ~is_header
    is_lone = (body.filled == 1) & ~is_header & (body.codes.shape[1] > 1)
    is_lone &= ~has_figures | (body.years[:, across].any(axis=1) & bool(stub))
    has_figures &= ~is_lone
    is_inside = np.arange(len(is_lone)) <= np.flatnonzero(has_figures).max(initial=-1)
    is_head = is_lone & is_inside
    for row in np.flatnonzero(is_head).tolist():
        is_head[row] = not meaning("footer", body.text(row).split(":")[0])
    is_empty = ~words.any(axis=1) & ~is_lone & ~is_header & (body.filled > 1)
    # A last row whose cells are blank is data; a footnote parted by commas is not.
    is_marked = (body.codes[:, across] > 0).any(axis=1) | (body.filled >= len(stub))
    is_data = has_figures | (is_inside & ~is_lone & ~is_header) | (is_empty & is_marked)
    for row in np.flatnonzero(is_data & ~is_inside).tolist():
        if meaning("footer", body.text(row).split(":")[0]) or len(body.text(row)) > 200:
            is_data[row:] = False
            break
    return is_header, is_head, is_data


def _heads(body: Grid, is_head: Bools, first: str, stub: list[int]) -> dict[str, pd.Series]:
    """Rows without values head those below them. Each depth of indent gives a column."""
    rows = np.flatnonzero(is_head)
    if not len(rows):
        return {}
    stack: list[tuple[int, str]] = [(0, first)] if first else []
    states = [stack]
    for row in rows.tolist():
        column = int(body.codes[row].argmax())
        text = body.row(row)[column]
        depth = len(text) - len(text.lstrip()) if column in stub else -1
        stack = [*(head for head in stack if head[0] < depth), (depth, text.strip())]
        states.append(stack)
    at = np.searchsorted(rows, np.arange(len(is_head)), side="right")
    deepest = _indents(body, min(stub, default=0))[~is_head].max(initial=0)
    levels = sorted({depth for state in states for depth, _ in state})
    names = [f"rows above {number}" for number in range(1, len(levels) + 1)]
    if not 0 <= levels[-1] < deepest:
        names[-1] = SECTION
    return {
        name: labels_at([dict(state).get(level, "") for state in states], at)
        for name, level in zip(names, levels, strict=True)
    }


def _indents(grid: Grid, column: int) -> np.ndarray:
    codes, used = pd.factorize(grid.codes[:, column])
    texts = [grid.texts.written[code] for code in used]
    return np.array([len(text) - len(text.lstrip()) for text in texts])[codes]


def _stub_labels(
    header: Grid, body: Grid, stub: dict[int, str], is_row: Bools, mapping: FileMapping
) -> dict[str, pd.Series]:
    labels, is_leading = {}, np.ones(len(body.lines), bool)
    for column, name in stub.items():
        codes = body.codes[:, column] * is_row
        if mapping.get("columns", name, "fill"):
            is_leading &= codes == 0
            corner = header.codes[-1, column] if len(header.lines) else 0
            start = corner if body.texts.written[corner].strip() != name else 0
            source = np.maximum.accumulate(np.where(is_leading, 0, np.arange(len(codes)) + 1))
            codes = np.append(start, codes)[source]
        positions, used = pd.factorize(codes)
        labels[name] = labels_at([body.texts.written[code].strip() for code in used], positions)
    if len(stub) == 1 and (indents := _indents(body, min(stub)) * is_row).any():
        labels[INDENT] = labels_at(list(map(str, range(indents.max() + 1))), indents)
    return labels


def _spans(header: Grid, stub: dict[int, str], across: list[int]) -> dict[str, list[str]]:
    """Each row of the header. A label that spans several columns is over the first alone."""
    spans, is_new = dict[str, list[str]](), np.zeros(len(across), bool)
    for row in range(len(header.codes)):
        cells = [cell.strip() for cell in header.row(row)]
        texts = [cells[column] for column in across]
        for position in range(1, len(texts)):
            if not texts[position] and not is_new[position]:
                texts[position] = texts[position - 1]
        is_new |= np.array([a != b for a, b in zip(texts, ["", *texts], strict=False)])
        corner = next(filter(None, (cells[column] for column in reversed(stub))), "")
        is_named = corner not in (*stub.values(), *spans) and role_in_header(corner)
        spans[corner if is_named else f"columns {row + 1}"] = texts
    return spans


def _block(
    body: Grid,
    rows: np.ndarray,
    labels: dict[str, pd.Series],
    spans: dict[str, list[str]],
    across: list[int],
) -> Cells:
    """One cell for each row and column of values."""
    at = np.repeat(rows, len(across))
    columns = np.tile(np.arange(len(across), dtype=np.int32), len(rows))
    frame = {name: pd.Series(label.array.take(at)) for name, label in labels.items()}
    frame |= {name: labels_at(texts, columns) for name, texts in spans.items()}
    facts = facts_of(body.texts, body.codes[:, across][rows].ravel(), body.lines[at])
    return Cells("", pd.DataFrame(frame, facts.index), facts, body.texts).without_unused_labels()
