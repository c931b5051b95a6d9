"""Reading the labels of sexes, origins, ages and birth orders, each among the others."""

import re
from collections.abc import Callable
from itertools import permutations

import numpy as np

from cohortes.demography.cube import ORIGINS, SEXES, Floats
from cohortes.importing.countries import country_coded, country_named
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.options import IGNORED, SUMMED
from cohortes.importing.periods import month_of
from cohortes.importing.sums import Sums
from cohortes.inputs.ages import ages_of
from cohortes.inputs.words import folded, is_total, listed_words, meaning, mention

TOTAL, UNKNOWN = "total", "unknown"
# Eurostat's open group, which starts after the last age that has a value.
OPEN_ENDED = "open"
LAST_AGE = 150
# A label's category, or None if its rows are left out.
Readings = dict[str, str | None]


def birth_order_of(label: str) -> str | None:
    number = re.fullmatch(
        r"(?:ge ?)?([1-9]\d?)( ?(o|st|nd|rd|th)| y mas| and over)?", folded(label)
    )
    return number[1] if number else mention("order", label)


class Labels:
    """One column's labels. `sizes` gives their figures, for where words do not tell."""

    def __init__(
        self, column: str, labels: list[str], sizes: Callable[[], Floats], inquiry: Inquiry
    ) -> None:
        self._column, self._labels, self._sizes, self._inquiry = column, labels, sizes, inquiry
        self._read: Readings = {}
        for label in labels:
            if not label or is_total(label):
                self._read[label] = TOTAL
            elif meaning("unknown", label):
                self._read[label] = UNKNOWN
            elif mention("not_a_table", label) or "%" in label:
                self._read[label] = None
                inquiry.tell(f"{column}: {label!r} is left out")

    @property
    def _open(self) -> list[str]:
        return [label for label in self._labels if label not in self._read]

    def _take(self, reading: Callable[[str], str | None]) -> None:
        self._read |= {label: found for label in self._open if (found := reading(label))}

    def _answer(self, meanings: dict[str, str]) -> list[str]:
        pairs = meanings.items()
        return [word for x, means in pairs for word in ("--label", f"{self._column}:{x}={means}")]

    def _find_total(self) -> None:
        """An unknown label that is the sum of all the others."""
        if self._open and TOTAL not in self._read.values() and len(self._labels) > 2:
            sums, every = Sums(self._sizes()), range(len(self._labels))
            for position in (i for i in every if self._labels[i] in self._open):
                if sums.adds_up(position, [i for i in every if i != position]):
                    self._read[self._labels[position]] = TOTAL

    def _ask_to_ignore(self, role: str) -> Readings:
        if unknown := self._open:
            shown = ", ".join(map(repr, unknown[:5])) + " and more" * (len(unknown) > 5)
            answers = [self._answer(dict.fromkeys(unknown, IGNORED))] if not unknown[8:] else []
            answers = answers * (len(unknown) < len(self._labels))
            hint = f"Say what each is, as in --label '{self._column}:LABEL=MEANING', or"
            summed = ["--column", f"{self._column}={SUMMED}"]
            self._inquiry.ask(
                f"{shown} in {self._column!r} is no known {role}", *answers, summed, hint=hint
            )
        return self._read | dict.fromkeys(unknown)

    def sexes(self) -> Readings:
        initials = {folded(label) for label in self._open}
        for pair, _ in listed_words("words", "sex_initials"):
            if initials >= set(pair.split()):
                sexes = dict(zip(pair.split(), SEXES, strict=True))
                self._read |= {x: sexes[folded(x)] for x in self._open if folded(x) in sexes}
        self._take(lambda x: UNKNOWN if meaning("other_sex", x) else None)
        self._take(lambda x: {"all": TOTAL}.get(sex := meaning("sex", x) or "", sex))
        self._take(lambda x: meaning("sex", re.sub(r"^\d+\W+", "", x)))
        self._find_total()
        lacking = [sex for sex in SEXES[::-1] if sex not in self._read.values()]
        unknown = sorted(self._open, key=lambda x: x == "0")
        if unknown and len(unknown) <= 3:
            rest = [TOTAL if x == "0" else UNKNOWN for x in unknown[len(lacking) :]]
            orders = permutations(lacking, min(len(lacking), len(unknown)))
            answers = (dict(zip(unknown, [*order, *rest], strict=True)) for order in orders)
            cause = f"the labels of {self._column!r} ({', '.join(unknown)}) do not say which sex"
            self._inquiry.ask(cause, *map(self._answer, answers))
            self._read |= dict.fromkeys(unknown)
        return self._ask_to_ignore("sex")

    def birth_orders(self) -> Readings:
        self._take(birth_order_of)
        return self._ask_to_ignore("birth order")

    def ages(self) -> Readings:
        self._take(lambda x: OPEN_ENDED if folded(x) == "y open" else TOTAL * (x == "999"))
        groups = {
            x: (g[0], LAST_AGE if g[1] is None else g[1]) for x in self._open if (g := ages_of(x))
        }
        dates = {x: own for x in self._open if x not in groups and (own := _as_groups(x))}
        groups = _touching(groups)
        for _ in list(dates):
            starts, ends = (
                {0, *(g[1] + 1 for g in groups.values())},
                {g[0] for g in groups.values()},
            )
            for label, own in dates.items():
                if len(fits := [g for g in own if g[0] in starts - ends]) == 1:
                    groups[label] = fits[0]
                    self._inquiry.tell(
                        f"{label!r} is the ages {fits[0][0]}-{fits[0][1]}, made a date"
                    )
        self._take(lambda x: "{}-{}".format(*groups[x]) if x in groups else None)
        self._find_total()
        return self._ask_to_ignore("age")

    def origins(self, home: set[str]) -> Readings:
        """`home` has the code and names of the data set's country, if that is known."""

        def is_home(label: str) -> bool:
            codes = (country_named(label), country_coded(label), meaning("nationals", label))
            return bool(home & {*codes, folded(label)})

        self._take(lambda x: {"all": TOTAL}.get(own := meaning("origin", x) or "", own))
        self._take(lambda x: "foreign" * bool(mention("outside", x)) or mention("part_origin", x))
        self._take(lambda x: "native" * is_home(x))
        has = set(self._read.values())
        if len(self._open) == 1 and "foreign" in has and "native" not in has:
            self._read[self._open[0]] = "native"
        has, others = set(self._read.values()), self._open
        if others and not has & set(ORIGINS):
            return self._ask_for_natives(others)
        if others and TOTAL in has and "native" in has:
            # Countries and their groups overlap. Foreigners are the total less natives.
            others += [label for label, own in self._read.items() if own == "foreign"]
        elif others and "foreign" not in has:
            rows = [self._labels.index(label) for label in others]
            outermost = Sums(self._sizes()[rows]).outermost()
            self._read |= {others[position]: "foreign" for position in outermost}
            others = self._open
        if others:
            self._inquiry.tell(f"{self._column}: countries are not kept apart")
        return self._read | dict.fromkeys(others)

    def _ask_for_natives(self, others: list[str]) -> Readings:
        sizes = dict(zip(self._labels, np.nansum(self._sizes(), axis=1), strict=True))
        answers = [self._answer({max(others, key=sizes.__getitem__): "native"})]
        answers.append(["--column", f"{self._column}={SUMMED}"])
        self._inquiry.ask(f"does not say which label of {self._column!r} is natives", *answers)
        return dict.fromkeys(self._labels, TOTAL)


def home_in(origins: list[str]) -> str | None:
    """The country whose natives a list of origins sets apart."""
    named = [x for x in origins if x and not is_total(x) and not meaning("unknown", x)]
    rest = [x for x in named if not meaning("origin", x) and not mention("outside", x)]
    if len(rest) == 1:
        return meaning("nationals", rest[0]) or (country_named(rest[0]) if named[1:] else None)
    # An office names other countries by their nouns, and its own by the adjective.
    own = {code for label in rest if (code := meaning("nationals", label))}
    nouns = sum(bool(country_named(label)) for label in rest)
    return own.pop() if len(own) == 1 and nouns > 0.4 * len(rest) else None


def _touching(groups: dict[str, tuple[int, int]]) -> dict[str, tuple[int, int]]:
    """`0 to 5`, `5 to 10` end before the next starts, and `over 65` after `15-64` starts at 65."""
    wide = [g for g in groups.values() if g[0] < g[1] < LAST_AGE]
    firsts, afters = {g[0] for g in groups.values()}, {g[1] + 1 for g in groups.values()}
    if sum(g[1] in firsts and g[1] + 1 not in firsts for g in wide) > max(len(wide) / 2, 1):
        return {x: (a, b - (a < b < LAST_AGE)) for x, (a, b) in groups.items()}
    return {
        x: (a - (b == LAST_AGE and a not in afters and a - 1 in afters - firsts), b)
        for x, (a, b) in groups.items()
    }


def _as_groups(label: str) -> set[tuple[int, int]]:
    """What a spreadsheet may have made this date of: `05-Sep` was 5-9, and `Oct-14` 10-14."""
    parts = re.split(r"[-/. ]+", label.strip(" ."))
    numbers = [month_of(x) or (int(x) % 100 if x.isdecimal() else -1) for x in parts]
    if len(parts) not in (2, 3) or -1 in numbers:
        return set()
    return {(a, b) for a, b in permutations(numbers, 2) if b - a in (3, 4)}
