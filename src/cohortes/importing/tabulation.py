"""From a recognised file to rows of a data set, one table of them for each grain."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.demography.cube import OLDEST_MOTHER, ORIGINS, SEXES, YOUNGEST_MOTHER, Floats
from cohortes.diagnostics.notes import year_ranges
from cohortes.importing import blocks, labels
from cohortes.importing.blocks import AXES, Block, Blocks, DisagreementError
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import LAST_AGE, TOTAL, UNKNOWN
from cohortes.importing.options import IGNORED
from cohortes.importing.recognition import Recognised
from cohortes.importing.region_totals import Key, whole_matrices, without_totals
from cohortes.inputs.observations import NET, PARTIAL, STOCK
from cohortes.inputs.words import is_total

PLACES = ("region", "from_region", "to_region")
# Offices leave out the rows of nobody. In a stock these are few: the oldest ages of small places.
_MOST_ABSENT = 0.25
_GUESSED = "with no total to go by, a cell such as <5 is half of that, and an absent row is 0"


class Tabulation:
    def __init__(
        self, table: str, kind: str, found: Recognised, geography: Geography, inquiry: Inquiry
    ) -> None:
        self._table, self._kind, self._found = table, kind, found
        self._geography, self._inquiry = geography, inquiry

    def parts(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """By the ending of their file's name. `rows` has a year, regions, categories and facts."""
        rows = rows[rows["year"].isin(rows["year"][rows["value"].notna()].unique())]
        self._places = [place for place in PLACES if place in rows]
        found, lacking = self._blocks(rows, is_partial=False)
        if len(self._places) == 2:
            return self._by_grain(whole_matrices(found, lacking, self._geography, self._inquiry))
        parts = self._by_grain(self._without_totals(found))
        if lacking and self._kind == "count":
            keys = pd.MultiIndex.from_frame(rows[["year", *self._places]])
            known = rows[keys.isin(lacking) & rows["value"].notna()]
            found = self._blocks(known, is_partial=True)[0] if len(known) else {}
            lacking = [key for key in lacking if key not in found]
            partial = self._by_grain(self._without_totals(found))
            parts |= {ending + PARTIAL: own for ending, own in partial.items()}
            if partial:
                self._inquiry.tell(
                    f"{PARTIAL} rows count some people: a build needs the rest, or a total"
                )
        if lacking:
            years = year_ranges({int(key[0]) for key in lacking})
            count = f"{len(lacking):,} of its regions' years"
            self._inquiry.tell(f"left out for want of values: {count}, in {years}")
        return parts

    def _without_totals(self, found: dict[Key, Block]) -> dict[Key, Block]:
        return without_totals(found, self._table, self._kind, self._geography, self._inquiry)

    def _by_grain(self, found: dict[Key, Block]) -> dict[str, pd.DataFrame]:
        by_grain = defaultdict(list)
        for key, block in found.items():
            by_grain[block.kept].append((key, block))
        for remark in sorted({remark for block in found.values() for remark in block.remarks}):
            self._inquiry.tell(remark)
        finest = max(by_grain, key=len, default=())
        return {
            "" if grain == finest else "_by_" + ("_".join(grain) or "region"): self._frame(parts)
            for grain, parts in by_grain.items()
        }

    def _blocks(self, rows: pd.DataFrame, is_partial: bool) -> tuple[dict[Key, Block], list[Key]]:
        are_counts = self._kind == "count" and not is_partial
        self._categories = {axis: _categories(rows, axis, are_counts) for axis in AXES}
        ages = [_ages(label) for label in self._categories["age"][2:]]
        span = (YOUNGEST_MOTHER, OLDEST_MOTHER) if self._table == "births" else (0, LAST_AGE)
        reader = Blocks(ages, span, are_counts, self._table == NET, is_partial)
        found, lacking = dict[Key, Block](), list[Key]()
        needs_ages = (self._table, self._kind) == ("births", "rate")
        for key, cells, guesses, is_reached in self._cubes(rows):
            try:
                block = self._block(reader, cells, guesses)
            except DisagreementError as error:
                self._ask_about(error, key)
                return {}, []
            if block is None or (needs_ages and "age" not in block.kept):
                lacking.append(key)
            elif is_reached and len(block.ages) > 1:
                self._inquiry.tell("ages reached in the year are converted to ages at the event")
                found[key] = block.at_event(self._kind == "rate")
            else:
                found[key] = block
        return found, lacking

    def _block(self, reader: Blocks, cells: Floats, guesses: Floats) -> Block | None:
        """Cells without a value follow from totals, and only failing that from `guesses`."""
        block = reader.finest(cells, ~np.isnan(guesses))
        axes = sum(size > 2 for size in cells.shape)
        if reader.are_counts and (block is None or len(block.kept) < axes):
            with suppress(DisagreementError):
                guessed = reader.finest(np.where(np.isnan(cells), guesses, cells))
                if guessed and (block is None or len(guessed.kept) > len(block.kept)):
                    return replace(guessed, remarks=guessed.remarks | {_GUESSED})
        return block

    def _ask_about(self, error: DisagreementError, key: Key) -> None:
        column = self._found.column(error.axis)
        totals = [x for x in self._found.labels(column) if not x or is_total(x)]
        answer = [word for x in totals for word in ("--label", f"{column}:{x}={IGNORED}")]
        cause = f"in {', '.join(map(str, key))}, {error}"
        if not answer:
            raise self._inquiry.refusal(
                cause, f"Leave out a label with --label '{column}:LABEL=ignore'"
            )
        self._inquiry.ask(cause, answer, hint="To trust the parts,")

    def _cubes(self, rows: pd.DataFrame) -> Iterator[tuple[Key, Floats, Floats, bool]]:
        """Each year and place's values, the guesses for its blanks, and its rule of age."""
        positions = np.zeros((len(AXES), len(rows)), np.int16)
        for own, axis in zip(positions, AXES, strict=True):
            if axis in rows:
                known = pd.Index(self._categories[axis]).get_indexer(rows[axis].cat.categories)
                own[:] = known[rows[axis].cat.codes]
        shape = [len(self._categories[axis]) for axis in AXES]
        values, guessed, are_reached = (
            rows[c].to_numpy() for c in ("value", "guess", "is_reached")
        )
        finest = tuple(slice(2 * (size > 2), None if size > 2 else 1) for size in shape)
        is_listed = np.zeros(shape, bool)
        is_listed[tuple(positions)] = True
        # A sex or an origin that the whole file lacks is not nobody.
        can_be_absent = is_listed[finest].any(axis=(2, 3), keepdims=True)
        groups = sorted(rows.groupby(["year", *self._places], observed=True).indices.items())
        for number, (key, members) in enumerate(groups):
            self._inquiry.progress("Checking totals", number / len(groups))
            cells, guesses = np.full(shape, np.nan), np.full(shape, np.nan)
            is_absent, at = np.ones(shape, bool), tuple(positions[:, members])
            cells[at], guesses[at], is_absent[at] = values[members], guessed[members], False
            absent = is_absent[finest] & can_be_absent
            if not absent.all() and (self._table != STOCK or self._are_few(absent)):
                guesses[finest][absent] = 0
            yield key, cells, guesses, bool(are_reached[members[0]])

    @staticmethod
    def _are_few(absent: np.ndarray) -> bool:
        by_series = absent.mean(axis=-1)
        return bool(by_series[:, 0].max() <= _MOST_ABSENT)

    def _frame(self, parts: list[tuple[Key, Block]]) -> pd.DataFrame:
        grain, sizes = parts[0][1].kept, [block.values.size for _, block in parts]
        frame = pd.DataFrame([key for key, _ in parts], columns=["year", *self._places])
        frame = frame.astype(dict.fromkeys(self._places, "category"))
        frame = frame.loc[np.repeat(range(len(parts)), sizes)].reset_index(drop=True)
        index = np.hstack([np.indices(b.values.shape, np.int16).reshape(4, -1) for _, b in parts])
        for position, axis in enumerate(AXES[:3]):
            if axis in grain:
                frame[axis] = pd.Categorical.from_codes(index[position], self._categories[axis][2:])
        if "age" in grain:
            ages = np.concatenate(
                [np.tile(b.ages, (b.values.size // len(b.ages), 1)) for _, b in parts],
                dtype=np.int16,
            )
            first, last = ages.T
            if (self._table, self._kind) == ("births", "rate"):
                # Offices divide the births at 50 and over by the women of 50 to 54.
                last = np.where((last == LAST_AGE) & (first >= 40), first + 4, last)
            frame["age_from"] = first
            frame["age_to"] = pd.arrays.IntegerArray(last.copy(), last == LAST_AGE)
        frame[self._kind] = np.concatenate([block.values.ravel() for _, block in parts])
        return frame.dropna(subset=self._kind)


def _categories(rows: pd.DataFrame, axis: str, are_all_needed: bool) -> list[str]:
    present = set(rows[axis].unique()) - {TOTAL, UNKNOWN} if axis in rows else set()
    if axis in ("sex", "origin"):
        every = SEXES if axis == "sex" else ORIGINS
        return [TOTAL, UNKNOWN, *(x for x in every if x in present or (present and are_all_needed))]
    return [TOTAL, UNKNOWN, *sorted(present, key=_ages if axis == "age" else int)]


def _ages(label: str) -> blocks.Ages:
    if label == labels.OPEN_ENDED:
        return blocks.OPEN_ENDED
    first, last = label.split("-")
    return int(first), int(last)
