"""What a file's numbers are in."""

import re
from dataclasses import dataclass, replace

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.observations import STOCK
from cohortes.inputs.words import meaning, mention, without

_THOUSANDS = re.compile(r"\(\s*['’]?(1[ .,]?)?000\s*\)|['’]000|^\s*1[ .,]?000\s*$")
_AMOUNT = re.compile(r"\b(?:[2-9]\d*|1[1-9]\d*|10{1,2}) (?!000)\w+")
_POWER = re.compile(r"10\^(\d\d?)")
# Were a yearly total in thousands, it would be beyond any country's.
_MOST_IN_THOUSANDS = {STOCK: 2e6}
_MOST_EVENTS_IN_THOUSANDS = 3e4


@dataclass(frozen=True)
class Unit:
    """Values times `factor` are of `kind`. A factor of None is yet to be found."""

    kind: str
    factor: float | None
    source: str = ""

    def __str__(self) -> str:
        if self.kind == "weight":
            return "shares, which give shape only"
        if self.kind == "rate":
            return f"rates per {1 / (self.factor or 1):,.0f}" if self.factor != 1 else "rates"
        return "persons" if self.factor == 1 else f"{self.factor:,.10g} persons"


def unit_of(text: str) -> Unit | None:
    if per := mention("per", text.replace("‰", " per mille ")):
        return Unit("rate", 1 / int(per))
    kind = "weight" if "%" in text else mention("kind", text) or meaning("column", text)
    if kind in ("weight", "rate"):
        return Unit(kind, 1 if kind == "weight" else None)
    if power := _POWER.search(text):
        return Unit("count", 10 ** int(power[1]))
    # `Towns of 20 thousand` is about the towns.
    words = without("distance", _AMOUNT.sub("", text))
    multiplier = "1000" if _THOUSANDS.search(text) else mention("multiplier", words)
    return Unit("count", int(multiplier)) if multiplier else None


def settled(
    sources: dict[str, str], table: str, values: Floats, yearly: float, inquiry: Inquiry
) -> Unit:
    """`sources` are texts by where they stand, the nearest to the numbers first."""
    given = values[~np.isnan(values)]
    largest = np.abs(given).max(initial=0)
    said = [replace(u, source=where) for where, text in sources.items() if (u := unit_of(text))]
    # A title may also speak of columns that are not read.
    limits = {"weight": 100.5, "rate": 1e5 if table == "deaths" else 1000, "count": np.inf}
    said = [unit for unit in said if largest <= limits[unit.kind]]
    said = [unit for unit in said if (table, unit.kind) != (STOCK, "rate")]
    telling = [unit for unit in said if (unit.kind, unit.factor) != ("count", 1)]
    unit = next(iter(telling or said), None)
    is_fractional = bool(len(given)) and (given % 1 > 0).mean() > 0.5
    stated = inquiry.options.unit
    if not unit and not stated and table == "births" and is_fractional and largest < 400:
        unit = Unit("rate", None, "their size")
    if unit and unit.kind == "rate":
        per = next((u.factor for u in telling if u.kind == "rate" and u.factor), None)
        return replace(unit, factor=min(stated, 1 / stated) if stated else per)
    if stated and (not unit or unit.kind == "count"):
        return Unit("count", stated, "--unit")
    if unit:
        return unit
    is_rounded = np.allclose(given * 1000, np.round(given * 1000), 0, 1e-4)
    is_small = yearly < _MOST_IN_THOUSANDS.get(table, _MOST_EVENTS_IN_THOUSANDS)
    if is_fractional and is_rounded and is_small:
        cause = f"gives no unit, and has fractions such as {given[given % 1 > 0][0]:.10g}"
        inquiry.ask(cause, ["--unit", "1000"], ["--unit", "1"])
    return Unit("count", 1)
