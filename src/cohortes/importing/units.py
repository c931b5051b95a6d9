"""The unit that a text names, in the words of a mapping's `unit`."""

import re

from cohortes.inputs.words import meaning, mention, without

RATE, SHARE = "rate", "share"
_THOUSANDS = re.compile(r"\(k\)|\(\s*['’]?(1[ .,]?)?000\s*\)|['’]000|^\s*1[ .,]?000\s*$")
_AMOUNT = re.compile(r"\b(?:[2-9]\d*|1[1-9]\d*|10{1,2}) (?!000)\w+")
_POWER = re.compile(r"10\^(\d)")


def unit_of(text: str) -> str | None:
    """`1000`, `per 1000`, `share`, or `rate` for one that does not say per how many."""
    if per := mention("per", text.replace("‰", " per mille ")):
        return f"per {per}"
    kind = mention("kind", text) or ("weight" if "%" in text else meaning("column", text))
    if kind in ("weight", RATE):
        return SHARE if kind == "weight" else RATE
    if power := _POWER.search(text):
        return str(10 ** int(power[1]))
    # `Towns of 20 thousand` is about the towns.
    words = without("distance", _AMOUNT.sub("", text))
    return "1000" if _THOUSANDS.search(text) else mention("multiplier", words)


def kind_and_factor(unit: str) -> tuple[str, float]:
    """The column of a data set that values go to, once they are multiplied by the factor."""
    if unit.startswith("per "):
        return RATE, 1 / float(unit[4:])
    return {RATE: (RATE, 1.0), SHARE: ("weight", 1.0)}.get(unit) or ("count", float(unit or 1))


def unit_in_words(unit: str) -> str:
    kind, factor = kind_and_factor(unit)
    if kind == "count":
        return "persons" if factor == 1 else f"{factor:,.10g} persons"
    if kind == RATE:
        return "rates" if factor == 1 else f"rates per {1 / factor:,.0f}"
    return "shares, which give shape only"
