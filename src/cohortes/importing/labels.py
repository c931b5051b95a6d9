"""Reading the labels of periods, sexes, origins, ages and birth orders."""

import re
from dataclasses import dataclass

from cohortes.inputs.words import ages_of, folded, meaning, mention

TOTAL, UNKNOWN, OTHER = "total", "unknown", "other"
# Eurostat's open group, which starts after the last age that has a value.
OPEN_ENDED = "open"
LAST_AGE = 150
_PARTS_IN_A_YEAR = {"s": 2, "t": 4, "q": 4, "m": 12}


@dataclass(frozen=True)
class Period:
    """A year, a date in it, or one of its `parts`. `is_superseded` marks a stock before a break."""

    year: int
    day: tuple[int, int] | None = None
    part: int = 1
    parts: int = 1
    is_superseded: bool = False

    @property
    def stock_year(self) -> int | None:
        """The year of the 1 January that it stands for, if any."""
        if self.day == (12, 31):
            return self.year + 1
        is_first = self.day in (None, (1, 1)) and self.part == 1 and not self.is_superseded
        return self.year if is_first else None


def period_of(label: str) -> Period | None:
    text = label.strip().lower()
    year = r"(1[7-9]\d\d|2[0-3]\d\d)"
    if found := re.fullmatch(rf"{year}(?:\.0)?\s*(\(\w+\)|\*+|[+-])?", text):
        return Period(int(found[1]), is_superseded=found[2] == "-")
    if found := re.fullmatch(rf"{year}[- ]?([stqm])(\d\d?)", text):
        return Period(int(found[1]), None, int(found[3]), _PARTS_IN_A_YEAR[found[2]])
    if found := re.fullmatch(rf"{year}[-/](\d\d?)[-/](\d\d?)", text):
        return Period(int(found[1]), (int(found[2]), int(found[3])))
    if found := re.fullmatch(rf"(\d\d?)[-/.](\d\d?)[-/.]{year}", text):
        return Period(int(found[3]), (int(found[2]), int(found[1])))
    numbers = re.findall(r"[0-9]+", text)
    if (
        (month := mention("month", re.sub(r"\d", "", text)))
        and len(numbers) == 2
        and re.fullmatch(year, numbers[1])
    ):
        return Period(int(numbers[1]), (int(month), int(numbers[0])))
    return None


def period_in(title: str) -> Period | None:
    """The only date or year that a title gives."""
    dates = re.findall(r"\d+[-/]\d+[-/]\d+|\d\d? (?:de )?[^\W\d]+ (?:de +)?\d{4}", title)
    for candidates in (dates, re.findall(r"\b\d{4}\b", title)):
        if periods := set(filter(None, map(period_of, candidates))):
            return periods.pop() if len(periods) == 1 else None
    return None


def category_of(role: str, label: str) -> str | None:
    """A sex, origin, order or age group (`20-24`); or TOTAL, UNKNOWN or OTHER."""
    if meaning("total", label) or not label:
        return TOTAL
    if meaning("unknown", label):
        return UNKNOWN
    if role == "age":
        if folded(label) == "y open":
            return OPEN_ENDED
        ages = ages_of(label)
        return ages and f"{ages[0]}-{LAST_AGE if ages[1] is None else ages[1]}"
    if role == "birth_order":
        number = re.fullmatch(r"(?:ge ?)?([1-9]\d?)( o| y mas| and over)?", folded(label))
        return number[1] if number else mention("order", label)
    # Countries and groups of countries overlap, and are not needed: foreigners are the rest.
    return meaning(role, label) or (OTHER if role == "origin" else None)
