"""From a data set and the options of a command to what one build will compute."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from cohortes.accounts.pools import move_pools
from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.diagnostics.notes import Notes
from cohortes.inputs import sufficiency
from cohortes.inputs.dimensions import UNKNOWN_REGION
from cohortes.inputs.seed_files import read_reference_seeds
from cohortes.inputs.sheet import suggestion
from cohortes.inputs.supplied import COMPONENT_OF
from cohortes.planning.dataset import Dataset
from cohortes.planning.review import review_inputs
from cohortes.scenarios.book import Scenario
from cohortes.scenarios.catalogue import COMPONENTS
from cohortes.scenarios.frame import Folder, Frame, Outside
from cohortes.scenarios.resolution import Resolved, misfit, resolve
from cohortes.scenarios.unused import unused_assumptions

FULL, SUMMARY = "full", "summary"


@dataclass(frozen=True)
class Options:
    scenarios: Sequence[str] = ()
    base_year: int | None = None
    region: str | None = None
    # Any warning is a fault.
    is_strict: bool = False
    detail: str = FULL


@dataclass(frozen=True)
class Plan:
    dataset: Dataset
    frame: Frame
    scenarios: list[Resolved]
    notes: Notes
    options: Options
    # A backtest's projections are not even given the rows that came after their start.
    is_blind: bool = False
    # The forecasts that `backtest` made from each of its years, to be scored.
    backtest_years: Sequence[int] = ()
    forecasts: Sequence[pa.Table] = ()

    @property
    def summary(self) -> str:
        about, frame = self.dataset.description, self.frame
        regions = len(frame.tree.finest)
        start = f"{about.day} {frame.base_year}"
        lines = [
            f"{about.name}: {regions} {'regions' if regions > 1 else 'region'} from {start}"
            + (f", by {frame.origin}" if frame.origin else "")
        ]
        if about.synthetic:
            lines.append("The data is synthetic: it describes no real population.")
        return "\n".join(lines + [f"Note: {x}" for x in self.all_notes["note"].to_pylist()])

    @property
    def all_notes(self) -> pa.Table:
        """Those on the data, and those on the scenarios, which a session changes."""
        notes = Notes()
        notes.merge(self.notes)
        for resolved in self.scenarios:
            book, detail = self.dataset.book, self.options.detail
            for topic, text in unused_assumptions(resolved, book, self.frame, detail):
                notes.add(topic, "ignored", text, scenario=resolved.scenario.name)
        return notes.table()

    @property
    def with_references(self) -> list[Resolved]:
        """The scenarios, and the unpublished runs that they need."""
        return self.scenarios + [run for each in self.scenarios if (run := each.reference_run)]

    @property
    def methods(self) -> set[str]:
        """The models of the methods that some scenario chose."""
        chosen = [resolved.scenario.choices for resolved in self.with_references]
        return {f"{name}__{choices[name]}" for choices in chosen for name in COMPONENTS}


def make_plan(dataset: Dataset, options: Options) -> Plan:
    book, notes = dataset.book, Notes()
    if unknown := [name for name in options.scenarios if name not in book.scenarios]:
        raise InputError(
            Fault("--scenario", f"{name!r} is not a scenario", suggestion(name, book.scenarios))
            for name in unknown
        )
    named = [book.inherited(name) for name in dict.fromkeys(options.scenarios)]
    faults: list[Fault] = []
    frame = _frame(dataset, options, named, faults, notes)
    for scenario in named:
        if reason := misfit(scenario, frame):
            cause = f"{scenario.name!r} does not suit this build: {reason}"
            faults.append(Fault("--scenario", cause, "Build it alone, on data that suits it"))
    chosen = named or _default_scenarios(dataset, frame, notes)
    resolved = [resolve(book, s.name, frame, faults) for s in chosen if not misfit(s, frame)]
    if faults:
        raise InputError(faults)
    plan = Plan(dataset, frame, resolved, notes, options)
    review_inputs(dataset, frame, plan.methods, notes)
    return plan


def _frame(
    dataset: Dataset, options: Options, named: list[Scenario], faults: list[Fault], notes: Notes
) -> Frame:
    def brought(key: str) -> Any:
        return next((s.choices[key] for s in named if key in s.choices), None)

    tree, layers = dataset.tree, dataset.layers
    root = options.region or brought("region") or tree.root
    if root not in tree.parents:
        source = "--region" if options.region else "--scenario"
        remedy = suggestion(root, tree.parents, UNKNOWN_REGION)
        raise InputError(Fault(source, f"region {root!r} is not in regions.csv", remedy))
    base_year = options.base_year if options.base_year is not None else brought("base_year")
    if base_year is None:
        base_year = dataset.description.base_year or max(sufficiency.stock_years(layers), default=0)
    known = sufficiency.visible(layers, base_year)
    if not sufficiency.has_origin(known):
        unusable = [x for x in layers if x.kind == "rate" and "origin" in x.columns]
        layers = [layer for layer in layers if layer not in unusable]
        for layer in unusable:
            text = f"{layer.file} has rates by origin, and the population has no origin"
            notes.add(layer.topic, "ignored", text)
    faults.extend(sufficiency.shortfalls(layers, tree, base_year))
    carried = sufficiency.carried_years(known, tree, base_year, read_reference_seeds().thresholds)
    is_regional = base_year in sufficiency.regional_years(known, tree) | carried
    if carried:
        text = f"no regional count: regions are carried on from {min(carried) - 1}"
        for year in carried:
            notes.add("population", "estimated", f"{text}, and scaled to the total", year)
    if not is_regional:
        notes.add("population", "fallback", "no regional stock: the nation alone is projected")
        if root != tree.root and not faults:
            cause = f"{root!r} has no population in {base_year}"
            faults.append(Fault("--region", cause, "Choose a base year with regional stocks"))
    origin = None
    if sufficiency.has_origin(known):
        origin = dataset.description.origin or "birthplace"
        if not dataset.description.origin:
            notes.add("population", "fallback", "dataset.yml gives no origin: read as birthplace")
    is_seen = pc.field("year").is_null() | (pc.field("year") <= base_year)
    has_headship = any(dataset.references[t].filter(is_seen) for t in ("headship", "households"))
    parts = dataset.references["parts"].filter(is_seen)
    if not origin:
        by_origin = parts.filter((pc.field("kind") == "rate") & pc.field("origin").is_valid())
        cause = "has rates by origin, and the population has no origin"
        remedy = "Give counts, or rates of both origins together"
        faults.extend(Fault(name, cause, remedy) for name in by_origin["file"].unique().to_pylist())
    subtree = tree.under(root)
    zones = frozenset(dataset.references["world_zones"]["zone"].to_pylist())
    pools = {
        code: pool if pool in subtree.parents else root
        for code, pool in zip(tree.finest, move_pools(known, tree), strict=True)
        if code in subtree.parents
    }
    supplied = _supplied(dataset, subtree, base_year)
    return Frame(
        subtree,
        base_year,
        origin,
        is_regional,
        has_headship,
        zones,
        frozenset(parts["measure"].to_pylist()),
        pools,
        supplied,
        _rates(dataset, subtree),
        any(layer.topic == "moves" for layer in known),
    )


def _supplied(dataset: Dataset, subtree: RegionTree, base_year: int) -> dict[str, Outside]:
    rows = dataset.references["projections"].select(["topic", "region", "year"]).to_pandas()
    rows["region"] = rows["region"].fillna(dataset.tree.root)
    inside = rows[rows["region"].isin(subtree.parents)]
    return dict.fromkeys(rows["topic"], Outside()) | {
        str(name): Outside(
            int(given["year"].max()),
            bool((given["region"] != subtree.root).any()),
            bool(given["year"].min() <= base_year),
            bool({*range(base_year + 1, given["year"].max())} - {*given["year"]}),
        )
        for name, given in inside.groupby("topic")
    }


def _rates(dataset: Dataset, subtree: RegionTree) -> dict[str, Folder]:
    rows = (
        dataset.references["supplied"]
        .select(["supplied", "topic", "kind", "year", "region", "to_region"])
        .to_pandas()
    )
    is_inside = rows["region"].isin(subtree.parents) | rows["to_region"].isin(subtree.parents)
    is_general = rows["region"].isna() & (
        (rows["kind"] == "rate") | (subtree.root == dataset.tree.root)
    )
    rows["is_regional"] = (rows["region"].fillna(subtree.root) != subtree.root) | (
        rows["topic"] == "moves"
    )
    return {
        str(name): Folder(
            int(given["year"].fillna(0).max()),
            bool(given["is_regional"].any()),
            frozenset(given["topic"].map(COMPONENT_OF)),
            frozenset(given["topic"][given["kind"] == "count"].map(COMPONENT_OF)),
        )
        for name, given in rows[is_inside | is_general].groupby("supplied")
    }


def _default_scenarios(dataset: Dataset, frame: Frame, notes: Notes) -> list[Scenario]:
    chosen = []
    for scenario in map(dataset.book.inherited, dataset.book.scenarios):
        reason = misfit(scenario, frame)
        if scenario.in_default_build and not reason:
            chosen.append(scenario)
        elif scenario.in_default_build and not scenario.is_built_in:
            notes.add("scenarios", "ignored", f"{scenario.name} was left out: {reason}")
    return chosen
