"""Each row's region, or the two ends of its moves."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cohortes.demography.cube import Ints
from cohortes.importing.formats.cells import constant, labelled
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.naming import named_places
from cohortes.importing.placing import NO_REGION, Placing, pieces
from cohortes.importing.recognition import LEVEL, Recognised
from cohortes.importing.subjects import for_adding
from cohortes.importing.sums import sizes_of

ENDS = ("from_region", "to_region")


def with_ends(found: Recognised, table: str, inquiry: Inquiry) -> Recognised:
    """Moves have two ends. Any other table has one, and its other end is added up."""
    regions, held = found.columns("region"), [end for end in ENDS if found.column(end)]
    if table != "moves":
        own = ENDS[table != "emigration"]
        for column in (column for end in held for column in found.columns(end)):
            if found.roles[column] == own and not regions:
                found = replace(found, roles=found.roles | {column: "region"})
            else:
                found = for_adding(found, column, inquiry)
        return found
    if not regions or held[1:]:
        return found
    if held:
        roles = dict.fromkeys(regions, ENDS[held[0] == ENDS[0]])
    elif regions[1:]:
        if not inquiry.options.rows:
            hint = "If its rows (the outer ones, or the first column) are left, or entered,"
            answers = (["--rows", "from"], ["--rows", "to"])
            inquiry.ask("does not say which way the moves run", *answers, hint=hint)
        rows, across = ENDS[:: -1 if inquiry.options.rows == "to" else 1]
        roles = dict.fromkeys(regions[:-1], rows) | {regions[-1]: across}
    else:
        if not inquiry.options.rows:
            answers = (["--rows", "from"], ["--rows", "to"])
            inquiry.ask("does not say whether its regions are left or entered", *answers)
        roles = {regions[0]: ENDS[inquiry.options.rows == "to"]}
    return replace(found, roles=found.roles | roles)


def regions_of(
    found: Recognised,
    years: Ints,
    are_counts: bool,
    said: str | None,
    geography: Geography,
    inquiry: Inquiry,
) -> dict[str, pd.Series | Ints]:
    """Codes, blank in rows to leave out, and what tells apart the rows that add up to one."""
    placing, columns = Placing(geography, said, inquiry), dict[str, pd.Series | Ints]()
    roles = [role for role in ("region", *ENDS) if found.column(role)]
    every = set[str]()
    for role in roles:
        named, members = named_places(found, found.columns(role))
        others = [c for c in found.cells.labels if found.roles.get(c) not in (role, LEVEL)]
        sizes = sizes_of(found.cells, members, len(named), others, years) if are_counts else None
        codes = placing.codes(named, sizes)
        own = labelled([code or "" for code in codes], members).cat.remove_unused_categories()
        columns[role] = own.cat.remove_categories([""]) if "" in own.cat.categories else own
        columns[f"{role} piece"] = pieces(named, geography).astype(np.int32)[members]
        if codes.count(NO_REGION) > 1:
            columns[f"{role} share"] = np.where(own == NO_REGION, members, -1)
        every |= set(filter(None, codes)) - {NO_REGION}
    if not roles:
        columns["region"] = constant(placing.whole(), len(years))
    placing.tell(geography.shared(every) or next(iter(every), placing.whole()))
    return columns
