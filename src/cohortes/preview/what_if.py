"""One scenario given as values, read as its rows of scenarios.csv and assumptions.csv would be."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.sheet import Sheet
from cohortes.planning.plan import Plan
from cohortes.scenarios.assumptions import read_assumptions
from cohortes.scenarios.book import Book, read_scenarios
from cohortes.scenarios.resolution import misfit, resolve

WHAT_IF = "what_if"


def resolved_what_if(
    plan: Plan, columns: Mapping[str, Any], assumptions: Sequence[Mapping[str, Any]], folder: Path
) -> Plan:
    """A fault's line is the position of its assumption, from 1."""
    book, codes, faults = plan.dataset.book, plan.dataset.tree.parents, list[Fault]()

    def sheet(name: str, rows: Sequence[Mapping[str, Any]]) -> Sheet:
        if not all(isinstance(row, Mapping) for row in rows):
            raise InputError(Fault(name, "is not a list of mappings", "Give one for each row"))
        texts = [{str(k): "" if pd.isna(v) is True else str(v) for k, v in r.items()} for r in rows]
        pd.DataFrame(texts).assign(scenario=WHAT_IF).to_parquet(folder / "rows.parquet")
        return Sheet(folder / "rows.parquet", name, faults)

    # The data set may have a scenario of this name, pasted from an earlier what-if.
    known = {name: each for name, each in book.scenarios.items() if name != WHAT_IF}
    stated = [each for each in book.assumptions if each.scenario != WHAT_IF]
    what_if = read_scenarios(
        sheet("scenario", [columns]), known, codes, book.catalogue, plan.frame.supplied
    )
    if len(assumptions):
        stated += read_assumptions(
            sheet("assumptions", assumptions), what_if, codes, book.catalogue
        )
    if faults:
        raise InputError(faults)
    book = Book(known | what_if, tuple(stated), book.catalogue)
    if reason := misfit(book.inherited(WHAT_IF), plan.frame):
        remedy = "Start a session with the region and base year that the scenario is about"
        raise InputError(Fault("scenario", f"does not suit this session: {reason}", remedy))
    resolved = resolve(book, WHAT_IF, plan.frame, faults)
    if faults:
        raise InputError(faults)
    return replace(plan, dataset=replace(plan.dataset, book=book), scenarios=[resolved])
