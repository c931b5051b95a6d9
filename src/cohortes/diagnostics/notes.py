"""What was estimated, borrowed, capped or replaced on the way to a result."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import pyarrow as pa

_SCHEMA = pa.schema([(name, pa.string()) for name in ("scenario", "topic", "kind", "note")])
DOUBTS = pa.schema(
    dict.fromkeys(("scenario", "region", "topic", "kind", "note"), pa.string())
    | {"year": pa.int32()}
    | dict.fromkeys(("figure", "excess", "effect"), pa.float64())
)


@dataclass(frozen=True)
class Doubt:
    """A reason to doubt a result. Those of one `topic` and `kind` become one warning.

    `excess` is the figure as a multiple of its limit. `effect` is the share of the region's people
    that it may affect, where that can be estimated.
    """

    topic: str
    kind: str
    region: str
    year: int
    figure: float
    excess: float
    note: str
    effect: float | None = None
    scenario: str = "observed"

    @property
    def is_general(self) -> bool:
        """Whether a doubt about the root holds of every region in it."""
        return self.kind.startswith(("leap", "begins", "source", "borrowed"))


class Notes:
    """Collects notes. The same note for several years becomes one row that lists them."""

    def __init__(self) -> None:
        self._years: dict[tuple[str, str, str, str], set[int]] = defaultdict(set)
        # By table, file and year: the year from which the file lent its shape.
        self.loans: dict[tuple[str, str, int], int] = {}
        self.doubts: list[Doubt] = []

    def record_loan(self, topic: str, file: str, year: int, from_year: int) -> None:
        self.loans[topic, file, year] = from_year

    def add(
        self, topic: str, kind: str, text: str, year: int | None = None, scenario: str = "observed"
    ) -> None:
        self._years[scenario, topic, kind, text].update(() if year is None else (year,))

    def merge(self, other: "Notes") -> None:
        for key, years in other._years.items():
            self._years[key] |= years
        self.loans |= other.loans
        self.doubts += other.doubts

    def table(self) -> pa.Table:
        rows = [
            (*key, f"{year_ranges(years)}: {text}." if years else f"{text}.")
            for (*key, text), years in self._years.items()
        ]
        return pa.Table.from_pylist(
            [dict(zip(_SCHEMA.names, row, strict=True)) for row in rows], _SCHEMA
        )


def listed(names: Iterable[str], most: int = 8, between: str = ", ") -> str:
    """Join the first `most` names, as in `A, B and 3 more`."""
    every = list(names)
    shown = between.join(every[:most])
    return f"{shown} and {len(every) - most:,} more" if len(every) > most else shown


def year_ranges(years: Iterable[int]) -> str:
    """[1998, 1999, 2000, 2005] reads `1998-2000, 2005`."""
    runs = groupby(enumerate(sorted(years)), key=lambda pair: pair[1] - pair[0])
    spans = [[year for _, year in run] for _, run in runs]
    return ", ".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
