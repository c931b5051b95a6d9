"""Options, applied to a mapping."""

from collections.abc import Iterator, Sequence

from cohortes.importing.mapping.lines import FileMapping, Key, Line
from cohortes.importing.options import SETTABLE, ImportOptions
from cohortes.inputs.words import folded

_LISTS = ("missing", "zero", "header")


def edit(
    mapping: FileMapping,
    options: ImportOptions,
    columns: Sequence[str],
    why: str = "",
    mark: str = "",
) -> list[str]:
    """Returns the options that name none of these columns."""
    plain = {
        "table": ("table", options.table),
        "sheet": ("sheet", options.sheet),
        "year": ("year", options.year),
        "place": ("region", options.region),
        "unit": ("unit", options.unit and f"{options.unit:.15g}"),
        "day": ("date", options.date),
        "last_year": ("last-year", options.last_year),
        "rows": ("rows", options.rows),
    }
    for key, (flag, value) in plain.items():
        if value:
            mapping.lines[key,] = Line(str(value), why or f"--{flag}", mark)
    if options.last_year and not mark:
        mapping.lines.pop(("figures",), None)
    for name, text in options.fixed.items():
        texts = text.split("|") if name in _LISTS and "|" in text else text
        mapping.lines[SETTABLE[name]] = Line(texts, why or "--set", mark)
    unused = [*options.columns, *options.keep, *options.labels]
    for name, line_key, text in column_edits(options, columns):
        mapping.lines[line_key] = Line(text, why or "an option", mark)
        unused.remove(name)
    return unused


def column_edits(options: ImportOptions, names: Sequence[str]) -> Iterator[tuple[str, Key, str]]:
    """For each option that names one of these columns: its name, its key and its value."""
    for part, given in (("role", options.columns), ("keep", options.keep)):
        for name, value in given.items():
            if column := _same_column(name, names):
                yield name, ("columns", column, part), value
    for name, meaning in options.labels.items():
        # The name of a column may have a colon, and so may a label.
        for cut in reversed([i for i, letter in enumerate(name) if letter == ":"]):
            label = name[cut + 1 :].strip()
            if column := _same_column(name[:cut], names, is_exact=":" in name[:cut]):
                yield name, ("columns", column, "labels", label), meaning
                break


def _same_column(name: str, names: Sequence[str], is_exact: bool = False) -> str:
    """The column of this very name, or else one that differs in case, accents or punctuation."""
    alike = (x for x in names if not is_exact and folded(x) == folded(name) != "")
    return name if name in names else next(alike, "")
