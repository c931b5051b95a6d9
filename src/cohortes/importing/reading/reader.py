"""One table of a file, read by its mapping into rows of a data set."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortes.importing.formats.cells import Cells, constant, labels_at, without_unused
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.labels import TOTAL
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.options import AXES, PLACES, SUMMED
from cohortes.importing.periods import Day
from cohortes.importing.reading.categories import assign_categories
from cohortes.importing.reading.columns import refuse_unread_values, select_rows, with_values
from cohortes.importing.reading.dates import PERIOD, Calendar, Dated, on_the_day
from cohortes.importing.reading.ledger import Entry, Ledger
from cohortes.importing.reading.merging import by_one_age_rule, merge_rows
from cohortes.importing.reading.naming import named_places, place_columns
from cohortes.importing.reading.placing import NO_REGION, Placing
from cohortes.importing.reading.tabulation import Tabulation
from cohortes.importing.units import kind_and_factor
from cohortes.inputs.observations import NET, STOCK


@dataclass(frozen=True)
class Frame:
    """What the data set has settled so far: its regions, its kind of origin and its day."""

    geography: Geography
    origin: str | None
    day: Day | None
    is_day_declared: bool = False


@dataclass(frozen=True)
class Reading:
    """`parts` are the rows of each grain, by the ending of their file's name."""

    parts: dict[str, pd.DataFrame]
    place: str
    day: Day
    date_in_words: str
    breaks: list[tuple[int, str]]
    lone_labels: dict[str, str]
    ledger: list[Entry]


def read(cells: Cells, mapping: FileMapping, frame: Frame, inquiry: Inquiry) -> Reading:
    """`cells` are the file's, as `cells_of` gives them. The frame's geography gains its regions."""
    table, geography = mapping.get("table"), frame.geography
    cells = with_values(cells, mapping)
    ledger = Ledger(cells, mapping.get("decimal"))
    cells = select_rows(cells, mapping, ledger, inquiry)
    _refuse_gaps_in(mapping, cells)
    columns = place_columns(mapping, inquiry)
    summed = columns.pop(SUMMED, [])
    cells, place = _assign_regions(cells, mapping, columns, geography, ledger)
    refuse_unread_values(cells, mapping, inquiry)
    dated = Calendar(mapping, frame.day, ledger, inquiry).assign_years(cells)
    cells = by_one_age_rule(assign_categories(dated, mapping, summed, ledger), mapping, ledger)
    if table != STOCK:
        cells = cells.with_facts({"year piece": cells.labels[PERIOD]})
    for line in cells.facts["line"][cells.values < 0][:1] if table != NET else ():
        remedy = "If it is a balance, give"
        inquiry.ask("has a negative value", ["--table", NET], remedy=remedy, line=line or None)
        inquiry.close()
    kind, factor = kind_and_factor(mapping.get("unit"))
    breaks = _breaks(cells.facts, dated, place, factor, inquiry)
    rows, ids, at = merge_rows(cells, kind == "rate", ledger, inquiry)
    held = {axis: rows[axis].unique() for axis in AXES if axis in rows}
    lone = {axis: x[0] for axis, x in held.items() if len(x) == 1 and x[0] != TOTAL}
    del cells
    tabulation = Tabulation(mapping, geography, ledger, inquiry)
    parts = {}
    for ending, part in tabulation.parts(rows).items():
        if factor != 1:
            part[kind] = np.round(part[kind] * factor, 12 if kind == "rate" else 6)
        if len(part := on_the_day(part, dated.lag) if dated.lag else part):
            parts[ending] = part
    ledger.enter(ids, tabulation.fates[at])
    if not parts:
        inquiry.close()
        remedy = "Check `unit` and the roles of its columns, or download it with its totals"
        raise inquiry.refusal("has no year and region whose figures make up a table", remedy)
    codes = (
        x for part in parts.values() for end in PLACES if end in part for x in part[end].unique()
    )
    geography.add(codes, inquiry.name)
    return Reading(parts, place, dated.day, dated.wording, breaks, lone, ledger.entries(inquiry))


def _refuse_gaps_in(mapping: FileMapping, cells: Cells) -> None:
    for key in (key for key in ("table", "unit", "figures") if not mapping.get(key)):
        raise mapping.fault((), f"has no line for `{key}`", "Add one")
    for column in map(str, cells.labels):
        is_header = column.startswith("columns ") and len(cells.listed(column)) == 1
        if not mapping.role(column) and not is_header:
            raise mapping.fault(("columns",), f"gives no role for {column!r}", "Add one")


def _assign_regions(
    cells: Cells,
    mapping: FileMapping,
    columns: dict[str, list[str]],
    geography: Geography,
    ledger: Ledger,
) -> tuple[Cells, str]:
    """The facts gain their regions. Also returns the region that holds them all."""
    placing, every = Placing(mapping, geography), set[str]()
    for role, names in columns.items():
        named, members = named_places(cells, mapping, names)
        codes, dropped = placing.codes(named)
        regions = labels_at([codes.get(i, "") for i in range(len(named))], members)
        facts = {role: regions, f"{role} piece": placing.pieces(named)[members]}
        if list(codes.values()).count(NO_REGION) > 1:
            facts[f"{role} share"] = np.where(regions == NO_REGION, members, -1)
        for reason in set(dropped.values()):
            is_dropped = np.isin(members, [i for i in dropped if dropped[i] == reason])
            ledger.enter(cells.facts["id"][is_dropped], ledger.dropping(*reason))
        if not codes:
            raise mapping.fault(
                ("regions",), "none of the file's places is read", "Give `new: add`"
            )
        cells = cells.with_facts(facts).where(regions != "")
        cells = cells.with_facts({role: without_unused(cells.facts[role])})
        every |= set(codes.values()) - {NO_REGION}
    if not columns:
        cells = cells.with_facts({"region": constant(placing.whole, len(cells.facts))})
    return cells, geography.common_ancestor(every) or next(iter(every), placing.whole)


def _breaks(
    rows: pd.DataFrame, dated: Dated, place: str, factor: float, inquiry: Inquiry
) -> list[tuple[int, str]]:
    """Of figures for everyone: a flag on one age alone is about its open group."""
    if "region" not in rows:
        return []
    flagged = rows[rows["is_break"] & (rows["region"] != NO_REGION)]
    if "age" in rows and TOTAL in rows["age"].cat.categories:
        flagged = flagged[flagged["age"] == TOTAL]
    pairs = [*flagged[["year", "region"]].drop_duplicates().to_numpy()]
    for year, people in sorted(dated.changes_of_territory.items()):
        inquiry.tell(f"a change of territory is a break of {people * factor:,.0f} people in {year}")
        pairs.append((year, place))
    return sorted((int(year) + bool(dated.lag), region) for year, region in pairs)
