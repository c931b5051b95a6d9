"""Numbers as people write them. A column has one convention, found from all its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Bools, Floats

_FEWEST_TO_TELL = 5


def _pattern(point: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{thousands} \u00a0\u202f']\d{{3}})+)"
    return re.compile(rf"[+-]?({whole}(\{point}\d*)?|\{point}\d+)([eE][+-]?\d{{1,3}})?", re.ASCII)


_WITH_POINT, _WITH_COMMA = _pattern(".", ","), _pattern(",", ".")


@dataclass(frozen=True)
class Numbers:
    """NaN where a text is no number in the column's convention, or where that is in doubt."""

    values: Floats
    is_doubtful: Bools


def is_number(text: str) -> bool:
    return bool(_WITH_POINT.fullmatch(text) or _WITH_COMMA.fullmatch(text))


def first_of_two_years(text: str) -> str | None:
    """The first year of a span such as `2021/22` or `2021-2022`, or None."""
    found = re.fullmatch(r"(\d{4}) ?[/–-] ?(\d{2}|\d{4})", text, re.ASCII)
    return found[1] if found and str(int(found[1]) + 1).endswith(found[2]) else None


def both_readings(texts: Sequence[str]) -> tuple[Floats, Floats]:
    """Read each text with a decimal point, and with a decimal comma. NaN where it cannot be."""
    readings = np.full((2, len(texts)), np.nan)
    for index, text in enumerate(texts):
        if text.isascii() and text.isdigit():
            readings[:, index] = float(text)
            continue
        text = text.replace("−", "-")
        if _WITH_POINT.fullmatch(text):
            readings[0, index] = float(re.sub(r"[,\s']", "", text))
        if _WITH_COMMA.fullmatch(text):
            readings[1, index] = float(re.sub(r"[.\s']", "", text).replace(",", "."))
    return readings[0], readings[1]


def read_numbers(texts: Sequence[str], are_counts: bool, delimiter: str) -> Numbers:
    """Read a column of numbers, choosing between a decimal point and a decimal comma.

    If every separator is ambiguous, as in `1.234`, counts have thousands and other values decimals.
    In a comma-separated file a point is usually decimal, so counts there need more evidence.
    """
    point, comma = both_readings(texts)
    only_point, only_comma = (
        ~np.isnan(a) & np.isnan(b) for a, b in ((point, comma), (comma, point))
    )
    differs = ~np.isnan(point) & ~np.isnan(comma) & (point != comma)
    no_doubts = np.zeros(len(texts), bool)
    if only_point.any() or only_comma.any():
        return Numbers(point if only_point.sum() >= only_comma.sum() else comma, no_doubts)
    small, large = np.fmin(point, comma), np.fmax(point, comma)
    dotted = differs & (point < comma)
    if dotted.any() and (differs & ~dotted).any():
        return Numbers(np.where(differs, np.nan, point), differs)
    if not are_counts or not differs.any():
        return Numbers(small, no_doubts)
    plain = point[~differs & (point > 0)]
    if delimiter != "," or not dotted.any():
        is_thousands = not (plain >= 10_000).any()
        return Numbers(large if is_thousands else small, no_doubts)
    if (plain >= 1000).any():
        return Numbers(small, no_doubts)
    if len(plain) and differs.sum() >= _FEWEST_TO_TELL:
        return Numbers(large, no_doubts)
    return Numbers(np.where(differs, np.nan, point), differs)
