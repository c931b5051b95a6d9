"""Where a grid's header is, and which of its columns hold labels and which values."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from cohortes.importing.formats import sdmx
from cohortes.importing.formats.grid import Grid
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.observations import TABLES
from cohortes.inputs.words import folded, is_total, meaning, mention, vocabulary

_VALUE_NAMES = ("count", "rate", "weight", "value", "persons")
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Layout:
    """`header` are rows. `stub` names the columns of labels, and `across` lists the others."""

    header: range
    stub: dict[int, str]
    across: list[int]


def layout_of(grid: Grid, inquiry: Inquiry) -> Layout | None:
    """None for a grid with no table of numbers."""
    start = _header_start(grid)
    if start is None:
        return None
    end = start + 1
    while end < len(grid.lines) - 1 and _goes_on(grid, end):
        end += 1
    has_figures = np.flatnonzero(grid.figures[end:].any(axis=1) & (grid.filled[end:] > 1)) + end
    # A numbered footnote has a figure too, in the first column alone.
    is_data = grid.figures[has_figures, 1:].any(axis=1)
    rows = has_figures[is_data] if is_data.any() else has_figures
    if not len(rows):
        return None
    sample = grid.rows(rows[:: len(rows) // _SAMPLE_ROWS + 1])
    headers = [
        [grid.row(r)[c].strip() for r in range(start, end)] for c in range(grid.codes.shape[1])
    ]
    is_stub = _label_columns(headers, sample, inquiry)
    across = [c for c, own in enumerate(headers) if not is_stub[c] and any(own)]
    stub: dict[int, str] = {}
    for column in np.flatnonzero(is_stub).tolist():
        name = next(filter(None, reversed(headers[column])), "")
        if name or sample.codes[:, column].any():
            name = name or f"rows {column + 1}"
            stub[column] = f"{name} {column + 1}" if name in stub.values() else name
    for column in [c for c, own in enumerate(headers) if not is_stub[c] and not any(own)]:
        if across and column > max(across) and sample.figures[:, column].any():
            cause = "has more cells than the header has names"
            line = int(sample.lines[sample.figures[:, column].argmax()])
            raise inquiry.refusal(cause, "Quote any cell that holds the separator", line)
    return Layout(range(start, end), stub, across) if across else None


def names_a_dimension(text: str) -> bool:
    words = f" {folded(text)} "
    return any(
        f" {word} " in words
        for word, role in vocabulary("column").items()
        if role in ("year", "region", "sex", "age", "origin") and len(word) > 2
    )


def _header_start(grid: Grid) -> int | None:
    """The first row that names a column, or is about as wide as the data, or has a blank corner."""
    filled = grid.filled[:_SAMPLE_ROWS]
    widths = Counter(filled[(filled > 1) & grid.figures[:_SAMPLE_ROWS].any(axis=1)].tolist())
    if not widths:
        return None
    usual = widths.most_common(1)[0][0]
    for index in range(min(len(grid.lines) - 1, _SAMPLE_ROWS)):
        first, second, *_ = grid.row(index)
        # A title with a comma in it is not a row of two cells.
        is_prose = second[:1] == " " and " " in second.strip() and not second.strip()[0].isdigit()
        is_named = filled[index] > 1 and meaning("column", first) not in (None, "source", "count")
        is_wide = filled[index] >= max(usual - 1, 2) and not first.strip().endswith(":")
        is_cornered = not first and (filled[index] > 1 or usual <= 2)
        if is_cornered or is_named or (is_wide and not is_prose and _is_over_data(grid, index)):
            return index
    return None


def _is_over_data(grid: Grid, index: int) -> bool:
    """Whether a row reaches the last column of numbers, as a title parted by a comma may not."""
    below = grid.figures[index + 1 : index + 50]
    if not below.any():
        return True
    return bool(grid.codes[index, np.flatnonzero(below.any(axis=0))[-1] :].any())


def _goes_on(grid: Grid, index: int) -> bool:
    """A further row of the header holds years, ages or words where the numbers will be."""
    first, figures = grid.row(index)[0].strip(), grid.figures[index]
    if grid.filled[index] == 1:
        return not first and grid.codes.shape[1] == 2
    is_cornered = not first or (names_a_dimension(first) and not is_total(first))
    if not figures.any():
        last = np.flatnonzero(grid.codes[index])[-1]
        is_under_numbers = grid.figures[index + 1 : index + 50, last].any()
        return bool(grid.words[index, last] and is_under_numbers)
    numbers = [cell.strip() for cell, own in zip(grid.row(index), figures, strict=True) if own]
    is_run = (
        len(numbers) > 2 and numbers[1] == str(int(numbers[0]) + 1)
        if numbers[0].isdecimal()
        else False
    )
    is_whole_above = grid.filled[index - 1] == grid.codes.shape[1] > grid.filled[index] + 1
    are_labels = grid.years[index, figures].all() or (is_run and _are_ages(numbers))
    has_years_above = grid.years[index - 1].any()
    return bool(is_cornered and are_labels and not has_years_above and not is_whole_above)


def _are_ages(numbers: list[str]) -> bool:
    return all(map(str.isdecimal, numbers)) and np.mean(np.diff(list(map(int, numbers))) == 1) > 0.9


def _label_columns(headers: list[list[str]], sample: Grid, inquiry: Inquiry) -> list[bool]:
    names = [next(filter(None, reversed(own)), "") for own in headers]
    if sdmx.VALUE in map(sdmx.column_id, names):
        return [sdmx.column_id(name) != sdmx.VALUE for name in names]
    options = inquiry.options
    named = {*options.columns, *options.keep, *(key.split(":")[0] for key in options.labels)}
    is_stub, is_open = [], []
    for column, name in enumerate(names):
        role, is_filled = meaning("column", name), sample.codes[:, column] > 0
        is_label = (
            name in named
            or bool(meaning("clerical", name))
            or (
                role not in (None, *_VALUE_NAMES, *TABLES)
                and (column == 0 or not any(headers[column][:-1]))
            )
            or (column == 0 and not name)
            or sample.words[:, column].sum() > is_filled.sum() / 2
        )
        is_counted = role in _VALUE_NAMES or bool(mention("table", name)) or is_total(name)
        is_free = not is_label and not is_counted and not any(map(str.isdigit, name))
        is_free &= not meaning("sex", name) and len(headers[column]) == 1
        is_key = mention("code_header", name) or names_a_dimension(name) or column == 0
        is_dated = is_filled.any() and sample.years[is_filled, column].all()
        is_stub.append(is_label or (is_free and bool(is_key or is_dated) and bool(name)))
        is_open.append(is_free and bool(name))
    # Numbers of no known kind are codes if labels or years lie to their right.
    dated = [c for c, name in enumerate(names) if name.isdecimal() and len(name) == 4]
    labels = [c for c, own in enumerate(is_stub) if own and not meaning("clerical", names[c])]
    last = max([*labels, *dated[:1]], default=0)
    guessed = [own or (is_open[c] and c < last) for c, own in enumerate(is_stub)]
    if all(own or not name for own, name in zip(guessed, names, strict=True)):
        # The last column of numbers is the values, whatever it is called.
        for column in np.flatnonzero(is_open)[-1:]:
            guessed[column] = False
    return guessed
