"""What every reader returns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.demography.cube import Floats, Ints
from cohortes.faults import Fault, InputError
from cohortes.inputs.numbers import is_number, read_numbers

# Offices mark a suppressed or unknown cell in these ways. None of them is zero.
_NO_VALUE = re.compile(r'"?(|\.+|:|-+|–|—|x|n/?a|n\.?d\.?|null)"?( [a-z@]+)?', re.IGNORECASE)
_FLAGS = re.compile(r" +[a-z@]{1,4}$")


@dataclass(frozen=True)
class Cells:
    """A row of `labels` for each value. A value is NaN where the office gives none."""

    title: str
    labels: pd.DataFrame
    values: Floats
    lines: Ints | None = None


def is_value(text: str) -> bool:
    text = text.strip()
    return bool(_NO_VALUE.fullmatch(text)) or is_number(_FLAGS.sub("", text))


def values_of(
    texts: Sequence[str],
    lines: Ints | None,
    name: str,
    delimiter: str = "",
    are_counts: bool = True,
) -> Floats:
    """Without a `delimiter`, the format itself says that a point is decimal."""
    codes, distinct = pd.factorize(np.array(texts, object))
    bare = [_FLAGS.sub("", text.strip()) for text in distinct]
    numbers = read_numbers(bare, are_counts and bool(delimiter), delimiter)
    is_none = np.array([bool(_NO_VALUE.fullmatch(text.strip())) for text in distinct], bool)
    for wrong in np.flatnonzero((np.isnan(numbers.values) & ~is_none) | np.isinf(numbers.values))[
        :1
    ]:
        cause = (
            "may mean thousands or decimals" if numbers.is_doubtful[wrong] else "is not a number"
        )
        line = None if lines is None else int(lines[np.argmax(codes == wrong)])
        remedy = "Write every value the same way, without thousands separators"
        raise InputError(Fault(name, f"{distinct[wrong][:40]!r} {cause}", remedy, line))
    return numbers.values[codes]


def every_combination(dimensions: dict[str, list[str]]) -> pd.DataFrame:
    """In the order of a cube whose last dimension changes fastest."""
    index = pd.MultiIndex.from_product(list(dimensions.values()), names=list(dimensions))
    return index.to_frame(index=False)
