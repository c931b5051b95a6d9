"""What a build leaves unused of a data set, and what it uses that is out of date."""

from collections.abc import Collection

import pyarrow.compute as pc

from cohortes.diagnostics.notes import Doubt, Notes
from cohortes.inputs import sufficiency, unused
from cohortes.planning import staleness
from cohortes.planning.dataset import Dataset
from cohortes.scenarios.frame import Frame


def review_inputs(dataset: Dataset, frame: Frame, methods: Collection[str], notes: Notes) -> None:
    _note_unused(dataset, frame, methods, notes)
    for name in dataset.unread:
        text = f"{name} is not the name of a table and was not read"
        notes.add("inputs", "ignored", text)
        text += ". Give it a table's name, or move it out of the data set"
        # It may hold anything, so all the people are at stake.
        notes.doubts.append(Doubt("inputs", name, frame.tree.root, frame.base_year, 1, 1, text, 1))
    _review_coverage(dataset, frame, notes)
    known = sufficiency.visible(dataset.layers, frame.base_year)
    notes.doubts += staleness.stale_layers(known, frame)
    notes.doubts += staleness.stale_surveys(dataset.references, dataset.tree, frame)


def _review_coverage(dataset: Dataset, frame: Frame, notes: Notes) -> None:
    known = [each for each in dataset.coverages if each.year <= frame.base_year]
    latest = max((each.year for each in known), default=None)
    # Where households are counted, the survey gives only their shape.
    years = dataset.references["households"]["year"].to_pylist()
    is_counted = any((year or 0) <= frame.base_year for year in years)
    for each in known:
        if each.is_unweighted:
            text = f"{each.file} is not weighted to the residents, and is scaled to them"
            notes.add("headship", "estimated", text, each.year)
        elif each.is_doubtful and each.year == latest and not is_counted:
            text = (
                f"the persons of {each.file} in {each.year} are {each.ratio:.0%} of the residents "
                "of their ages, and the households follow them. Check its weights"
            )
            root, year, effect = frame.tree.root, frame.base_year, abs(each.ratio - 1)
            notes.doubts.append(
                Doubt("headship", "coverage", root, year, each.ratio, 1, text, effect)
            )


def _note_unused(dataset: Dataset, frame: Frame, methods: Collection[str], notes: Notes) -> None:
    rows, last_stock = dataset.observations, max(sufficiency.stock_years(dataset.layers))
    for reason in (
        *dataset.ignored,
        *unused.unread_rows(rows, last_stock, frame.origin is not None),
        *unused.unread_tables(dataset.references, methods),
    ):
        notes.add("inputs", "ignored", reason)
    for name in rows.filter(pc.field("region") == pc.field("to_region"))["file"].unique():
        notes.add("moves", "ignored", f"{name} has moves within one region, which change nothing")
    if frame.origin != "nationality" and any(x.topic == "naturalisations" for x in dataset.layers):
        notes.add("naturalisations", "ignored", "they need a population by nationality")
