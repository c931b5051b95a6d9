"""From a file's cells to rows of a data set, one table of them for each grain."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.demography.cube import OLDEST_MOTHER, ORIGINS, SEXES, YOUNGEST_MOTHER, Floats
from cohortes.diagnostics.notes import listed, year_ranges
from cohortes.importing import labels
from cohortes.importing.geography import NAMELESS, Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import LAST_AGE, TOTAL, UNKNOWN
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.options import AXES, IGNORED, PLACES
from cohortes.importing.reading import blocks
from cohortes.importing.reading.auditing import LOST, Audit
from cohortes.importing.reading.blocks import Block, Blocks, DisagreementError
from cohortes.importing.reading.ledger import CHECKED, WRITTEN, Ledger
from cohortes.importing.reading.region_totals import Key, RegionTotals
from cohortes.importing.units import kind_and_factor
from cohortes.inputs.observations import NET, PARTIAL, STOCK

# Offices leave out the rows of nobody. In a stock these are few: the oldest ages of small places.
_MOST_ABSENT = 0.25
_HALVED = "with no total to go by, a cell such as <5 is half of that"
_ZEROED = "with no total to go by, an absent row is 0"


class Tabulation:
    """After `parts`, `fates` has the ledger's entry for each row that it was given."""

    def __init__(
        self, mapping: FileMapping, geography: Geography, ledger: Ledger, inquiry: Inquiry
    ) -> None:
        self._table, self._kind = mapping.get("table"), kind_and_factor(mapping.get("unit"))[0]
        self._mapping, self._ledger, self._inquiry = mapping, ledger, inquiry
        self._totals = RegionTotals(mapping, geography, ledger, inquiry)
        self._members: dict[Key, np.ndarray] = {}
        self._absent: list[str] = []

    def parts(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """By the ending of their file's name. `rows` has a year, regions, categories and facts."""
        self._places, self._lines = [x for x in PLACES if x in rows], rows["line"].to_numpy()
        no_table = self._ledger.dropping(("table",), "of years and regions that lack other values")
        self.fates = np.full(len(rows), no_table, np.int32)
        rows = rows[rows["year"].isin(rows["year"][rows["value"].notna()].unique())]
        found, lacking = self._blocks(rows, is_partial=False)
        if len(self._places) == 2:
            parts = self._by_grain(self._record_fates(*self._totals.whole_matrices(found, lacking)))
            lacking = []
        else:
            parts = self._by_grain(self._record_fates(*self._totals.without_totals(found)))
        is_projection = self._mapping.get("figures") == "projected"
        if lacking and self._kind == "count" and not (is_projection and parts):
            known = rows.loc[np.concatenate([self._members[key] for key in lacking])]
            known = known[known["value"].notna()]
            found = self._blocks(known, is_partial=True)[0] if len(known) else {}
            lacking = [key for key in lacking if key not in found]
            if partial := self._by_grain(self._record_fates(*self._totals.without_totals(found))):
                self._inquiry.tell(f"{PARTIAL} rows count some people: a build needs the rest")
            parts |= {ending + PARTIAL: part for ending, part in partial.items()}
        if lacking:
            self._inquiry.tell(
                f"left out for want of values: {listed(map(_in_words, lacking), 4)}; "
                "if a mark such as - stands for 0, give --set zero=-"
            )
        self._ask_for_consent(rows)
        return parts

    def _record_fates(self, kept: dict[Key, Block], others: dict[Key, int]) -> dict[Key, Block]:
        """`others` has the fate of each block that is not written."""
        grains = {block.kept for block in kept.values()}
        if self._mapping.get("figures") == "projected" and len(grains) > 1:
            fate = self._ledger.dropping(("figures",), "coarser than the rest of the projection")
            others |= {key: fate for key in kept if kept[key].kept != max(grains, key=len)}
            kept = {key: block for key, block in kept.items() if key not in others}
        for key, fate in others.items():
            members = self._members[key]
            is_changed = self.fates[members] == WRITTEN if fate == CHECKED else slice(None)
            self.fates[members[is_changed]] = fate
        return kept

    def _ask_for_consent(self, rows: pd.DataFrame) -> None:
        if self._absent and not self._mapping.get("absent"):
            cause = f"has no row for {listed(dict.fromkeys(self._absent), 3)}, and no total for it"
            remedy = "Add it to the file or, to count only the others or to take it as nobody, give"
            answers = (["--set", "absent=partial"], ["--set", "absent=zero"])
            self._inquiry.ask(cause, *answers, remedy=remedy)
        lost = rows[(self.fates[rows.index] == LOST) & (rows["value"] > 0)]
        why = "of a breakdown that is incomplete, so that only its total is written"
        self.fates[self.fates == LOST] = self._ledger.dropping(("incomplete",), why)
        if len(lost) and not self._mapping.get("incomplete"):
            axes = [x for x in AXES if x in lost and (lost[x] != TOTAL).any()]
            where = (
                f"{listed(lost[self._places[0]].unique(), 3)} in {year_ranges(set(lost['year']))}"
            )
            cause = (
                f"its breakdown by {' and '.join(axes)} is blank or short of its total for {where}"
            )
            remedy = "To lose that detail there and keep the totals, give"
            line = int(lost["line"].iloc[0]) or None
            self._inquiry.ask(cause, ["--set", "incomplete=totals"], remedy=remedy, line=line)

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
        reader = Blocks(
            ages, span, are_counts, self._table == NET, is_partial, self._table != STOCK
        )
        line = ("table",) if self._kind == "count" else ("unit",)
        audit = Audit(
            reader, self._ledger.dropping(line, "totals or remainders that cannot be used")
        )
        found, lacking = dict[Key, Block](), list[Key]()
        needs_ages = (self._table, self._kind) == ("births", "rate")
        for key, at, cells, guesses, is_reached in self._cubes(rows):
            try:
                block = self._block(reader, key, cells, guesses)
                if block is None or (needs_ages and "age" not in block.kept):
                    lacking.append(key)
                    continue
                self.fates[self._members[key]] = audit.fates(cells, block)[at]
            except DisagreementError as error:
                raise self._disagreement(error, key) from None
            if is_reached and len(block.ages) > 1:
                self._inquiry.tell("ages reached in the year are converted to ages at the event")
                block = block.at_event(self._kind == "rate")
            found[key] = block
        return found, lacking

    def _block(self, reader: Blocks, key: Key, cells: Floats, guesses: Floats) -> Block | None:
        """Cells without a value follow from totals, and only failing that from `guesses`."""
        block = reader.finest(cells, ~np.isnan(guesses))
        grain = len(block.kept) if block else -1
        if not reader.are_counts or grain == sum(size > 2 for size in cells.shape):
            return block
        halved = np.where(guesses > 0, guesses, cells)
        trials = [(reader, halved, _HALVED)] if (guesses > 0).any() else []
        zeroing = replace(reader, has_no_rows_for_nobody=True)
        for each, filled, remark in [
            *trials,
            (zeroing, np.where(guesses == 0, 0, halved), _ZEROED),
        ]:
            with suppress(DisagreementError):
                if not (found := each.finest(filled)) or len(found.kept) <= grain:
                    continue
                if (
                    remark == _HALVED
                    or self._table != STOCK
                    or self._mapping.get("absent") == "zero"
                ):
                    return replace(found, remarks=found.remarks | {remark})
                self._absent.append(self._first_absent(key, guesses, found))
        return block

    def _first_absent(self, key: Key, guesses: Floats, zeroed: Block) -> str:
        words = []
        for position in np.argwhere(guesses == 0)[:1]:
            named = zip(AXES, position, strict=True)
            words = [f"{axis} {self._categories[axis][i]}" for axis, i in named if i]
        listed_ages = set(map(_ages, self._categories["age"][2:]))
        words = words or [f"age {a}-{b}" for a, b in zeroed.ages if (a, b) not in listed_ages][:1]
        text = re.sub(r"\b(\d+)-\1\b", r"\1", ", ".join(words)).replace(f"-{LAST_AGE}", "+")
        return f"{text} ({_in_words(key)})"

    def _disagreement(self, error: DisagreementError, key: Key) -> Exception:
        column = self._mapping.column(error.axis)
        remedy = "Correct the file or, if a label is a subtotal or is misread, give --label "
        remedy += f"'{column}:LABEL={IGNORED}' or its meaning"
        line = int(self._lines[self._members[key]].min()) or None
        return self._inquiry.refusal(f"for {_in_words(key)}, {error}", remedy, line)

    def _cubes(
        self, rows: pd.DataFrame
    ) -> Iterator[tuple[Key, tuple[np.ndarray, ...], Floats, Floats, bool]]:
        """For each year and place: where its rows go, its values, their guesses, its age rule."""
        positions = np.zeros((len(AXES), len(rows)), np.int16)
        for position, axis in zip(positions, AXES, strict=True):
            if axis in rows:
                known = pd.Index(self._categories[axis]).get_indexer(rows[axis].cat.categories)
                position[:] = known[rows[axis].cat.codes]
        shape = [len(self._categories[axis]) for axis in AXES]
        values, guessed, are_reached = (
            rows[x].to_numpy() for x in ("value", "guess", "is_reached")
        )
        finest = tuple(slice(2 * (size > 2), None if size > 2 else 1) for size in shape)
        is_listed = np.zeros(shape, bool)
        is_listed[tuple(positions)] = True
        # A sex or an origin that the whole file lacks is not nobody.
        can_be_absent = is_listed[finest].any(axis=(2, 3), keepdims=True)
        groups = sorted(rows.groupby(["year", *self._places], observed=True).indices.items())
        index = rows.index.to_numpy()
        for number, (key, members) in enumerate(groups):
            self._inquiry.progress("Checking totals", number / len(groups))
            self._members[key] = index[members]
            cells, guesses = np.full(shape, np.nan), np.full(shape, np.nan)
            is_absent, at = np.ones(shape, bool), tuple(positions[:, members])
            cells[at], guesses[at], is_absent[at] = values[members], guessed[members], False
            absent = is_absent[finest] & can_be_absent
            if absent.any() and not absent.all() and self._may_be_nobody(absent):
                guesses[finest][absent] = 0
            yield key, at, cells, guesses, bool(are_reached[members[0]])

    def _may_be_nobody(self, absent: np.ndarray) -> bool:
        is_stated = self._table != STOCK or self._mapping.get("absent") == "zero"
        return is_stated or bool(absent.mean(axis=-1)[:, 0].max() <= _MOST_ABSENT)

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


def _in_words(key: Key) -> str:
    return f"{' to '.join(map(str, key[1:]))} in {key[0]}".removeprefix(f"{NAMELESS} in ")


def _categories(rows: pd.DataFrame, axis: str, are_all_needed: bool) -> list[str]:
    present = set(rows[axis].unique()) - {TOTAL, UNKNOWN} if axis in rows else set()
    if axis in ("sex", "origin"):
        every = SEXES if axis == "sex" else ORIGINS
        return [TOTAL, UNKNOWN, *(x for x in every if x in present or (present and are_all_needed))]
    return [TOTAL, UNKNOWN, *sorted(present, key=_ages if axis == "age" else int)]


def _ages(label: str) -> blocks.Ages:
    if label == labels.OPEN_ENDED:
        return blocks.OPEN_ENDED
    return labels.bounds_of(label)
