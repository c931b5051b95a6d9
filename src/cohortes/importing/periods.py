"""Years, dates and parts of a year, as labels and titles give them."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, lru_cache

from babel.dates import get_month_names

from cohortes.inputs.numbers import first_of_two_years
from cohortes.inputs.words import folded, languages, mention, mentions, unmarked, without

Day = tuple[int, int]
NEW_YEAR: Day = (1, 1)
YEAR = r"(?<!\d)(1[7-9]\d\d|2[0-3]\d\d)(?!\d)"
WEEKS, DAYS = 52, 365
_PARTS_IN_A_YEAR = {"a": 1, "s": 2, "h": 2, "t": 4, "q": 4, "k": 4, "kw": 4, "m": 12, "mm": 12}
_PARTS_IN_A_YEAR |= {"w": WEEKS, "u": WEEKS, "v": WEEKS}
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


@dataclass(frozen=True)
class Period:
    """A year, a date in it, one of its `parts`, or a year that `spans` into the next.

    `is_superseded` marks a stock before a change of territory.
    """

    year: int
    day: Day | None = None
    part: int = 1
    parts: int = 1
    is_superseded: bool = False
    spans: bool = False

    @property
    def label(self) -> str:
        """Of its year alone."""
        return f"{self.year}/{self.year + 1}" if self.spans else str(self.year)

    def edge(self, is_end: bool) -> Day:
        """The first or the last day of a part of a year."""
        if self.parts == WEEKS:
            moment = date(self.year, 1, 1) + timedelta(min(7 * (self.part - 1) + 6 * is_end, 364))
            return moment.month, moment.day
        month = self.part * 12 // self.parts
        last = calendar.monthrange(2001, month)[1]
        return (month, last) if is_end else (month - 12 // self.parts + 1, 1)

    @property
    def parts_needed(self) -> int:
        """How many such periods make its year complete."""
        if self.parts == WEEKS:
            return date(self.year, 12, 28).isocalendar().week
        return self.parts + (self.parts == DAYS and calendar.isleap(self.year))

    def as_part(self, parts: int) -> "Period":
        """The quarter, month, week or day that holds a date."""
        month, day = self.day or NEW_YEAR
        moment = date(self.year, month, min(day, calendar.monthrange(self.year, month)[1]))
        if parts == WEEKS:
            return Period(moment.isocalendar().year, None, moment.isocalendar().week, parts)
        part = moment.timetuple().tm_yday if parts == DAYS else (month - 1) * parts // 12 + 1
        return Period(self.year, None, part, parts)


def fraction_of(day: Day) -> float:
    """Of the year, to the half month: 30 June is 1 July, and 31 December is the year's end."""
    return round(2 * (day[0] - 1) + (day[1] - 1) / 15) / 24


def day_from(text: str) -> Day:
    month, day = map(int, text.split("-"))
    return month, day


def name_day(day: Day) -> str:
    return f"{day[1]} {calendar.month_name[day[0]]}"


@cache
def _months() -> dict[str, int]:
    """From the Unicode locale data. Of two languages' abbreviations the first prevails."""
    return {
        folded(name): month
        for width in ("abbreviated", "wide")
        for language in reversed(languages())
        for context in ("format", "stand-alone")
        for month, name in get_month_names(width, context, language).items()  # type: ignore[arg-type]
        if len(folded(name)) > 2 and folded(name).isalpha()
    } | {folded(n).split()[-1]: m for m, n in get_month_names("wide", locale="ca").items()}


def month_of(word: str) -> int | None:
    return _months().get(folded(word))


def part_of_a_year(label: str, parts: int) -> int | None:
    """The number of a quarter, month or week that a label gives without its year."""
    words = without("part_of_year", label).split()
    numbers = re.findall(r"\d+", label)
    named = [month for word in words if parts == 12 and (month := month_of(word))]
    named += [_ROMAN.index(word) + 1 for word in words if word in _ROMAN]
    named += [int(order) for order in mentions("order", label)]
    found = {*named, *map(int, numbers)}
    is_plain = len(found) == 1 and len(words) <= 2
    return found.pop() if is_plain and 0 < min(found) <= parts + (parts == WEEKS) else None


@lru_cache(maxsize=10_000)
def period_of(label: str, has_months: bool = False) -> Period | None:
    """With `has_months`, `2011-12` is a December."""
    text = re.sub(r"\s*(\([^\d()]{1,12}\)|[†‡]| \d\))$|[t ]00:00.*$", "", unmarked(label).lower())
    if found := re.fullmatch(rf"{YEAR}(?:\.0|jj00| ?[a-z]{{1,2}}\.?)?\s*([+-])?", text):
        return Period(int(found[1]), is_superseded=found[2] == "-")
    if (first := first_of_two_years(text)) and not (has_months and len(text) == 7):
        return Period(int(first), spans=True)
    if found := re.fullmatch(rf"{YEAR}[- ]?([a-z]{{1,2}}|-)(\d\d?)", text):
        parts = _PARTS_IN_A_YEAR.get(found[2].replace("-", "m"), 0)
        period = Period(int(found[1]), None, int(found[3]), parts)
        return period if 0 < period.part <= parts + (parts == WEEKS) else None
    if found := re.fullmatch(rf"([stqhk])(\d)[- ]{YEAR}", text):
        return period_of(f"{found[3]}{found[1]}{found[2]}")
    if found := re.fullmatch(
        r"([12]\d{3})[-/.]?(\d\d)[-/.]?(\d\d)|(\d{4})[-/](\d\d?)[-/](\d\d?)", text
    ):
        return _period_on(*(int(number) for number in found.groups() if number))
    if found := re.fullmatch(rf"(\d\d?)[-/.] ?(\d\d?)[-/.] ?{YEAR}", text):
        day, month, year = map(int, found.groups())
        # Stocks fall on a month's first day, which tells 07/01 from 01/07.
        is_swapped = month > 12 or (month == 1 and day <= 12 and "/" in text)
        return _period_on(year, day, month) if is_swapped else _period_on(year, month, day)
    return _in_words(text)


def _period_on(year: int, month: int, day: int) -> Period | None:
    is_real = re.fullmatch(YEAR, str(year)) and 1 <= month <= 12 and 1 <= day <= 31
    return Period(year, (month, day)) if is_real else None


def _in_words(text: str) -> Period | None:
    years = re.findall(YEAR, text)
    if len(years) != 1:
        return None
    rest = re.sub(YEAR, " ", text)
    if mention("part_of_year", rest) == "quarter" and (quarter := part_of_a_year(rest, 4)):
        return Period(int(years[0]), None, quarter, 4)
    words = [w for w in without("day", without("year_runs", rest)).split() if len(w) > 3]
    if any(not month_of(word) and word != "year" for word in words):
        return None
    month = next(filter(None, map(month_of, folded(rest).split())), None)
    days = days_in(rest)
    if mention("year_runs", rest) == "ending" and (days or month):
        end = days[0] if days else (month or 12, 31)
        return Period(int(years[0]) - 1, end, spans=True)
    if days:
        return Period(int(years[0]), days[0])
    months = {month_of(word) for word in folded(rest).split()} - {None}
    return Period(int(years[0]), None, month, 12) if month and len(months) == 1 else None


def days_in(text: str) -> list[Day]:
    """The days of the year that a text names: in words, or else in figures, or else by a phrase."""
    plain = re.sub(r"\b(\d\d?) ?(?:st|nd|th|er|o|º|e|a)\b", r"\1", folded(text))
    words = re.sub(r" (?:de|d|of) ", " ", plain).split()
    found: list[Day] = []
    for position, word in enumerate(words):
        # The word before a month is its day, or else the word after.
        for near in (words[max(position - 1, 0)], (words[position + 1 :] or [""])[0]):
            if near.isdecimal() and 1 <= int(near[:3]) <= 31 and (month := month_of(word)):
                found.append((month, int(near)))
                break
    for written in re.findall(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}", text):
        found += [period.day] if (period := period_of(written)) and period.day else []
    ends = re.findall(r"(?<![\d./])(31[./]12|30[./]0?6)(?!\d)", text)
    found += [(int(end[3:]), int(end[:2])) for end in ends]
    return list(dict.fromkeys(found or map(day_from, mentions("day", text))))


def months_in(text: str) -> list[int]:
    """Those that a text names. An abbreviation may be another word, so it needs a second month."""
    words = [word for word in folded(text).split() if month_of(word)]
    named = [word for word in words if word[3:] or len(set(words)) > 1]
    return [_months()[word] for word in named]


def about_the_data(text: str) -> list[str]:
    """The sentences of a title or of notes, without those that date its edition."""
    sentences = re.split(r"(?<!\d)\. |(?<=\d{4})\. |[;#\n]", text)
    return [sentence for sentence in sentences if not mention("edition", sentence)]


def period_in(title: str) -> Period | None:
    """The only year that a title gives."""
    text = " ".join(about_the_data(title))
    spans = {first_of_two_years(x) for x in re.findall(r"\d{4} ?[/–-] ?\d{2,4}(?![\d/-])", text)}
    if len(spans) == 1 and (first := spans.pop()):
        return Period(int(first), spans=True)
    years = set(re.findall(rf"\b{YEAR}\b", text))
    return Period(int(years.pop())) if len(years) == 1 else None
