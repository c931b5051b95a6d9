"""Forecasts from past years, each made in a run that holds no later row."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa

from cohortes.building.running import OnStage, Resources, run_dbt_build
from cohortes.dbt_runs.process import Dbt
from cohortes.dbt_runs.workspace import write_project
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs import sufficiency
from cohortes.planning.dataset import Dataset
from cohortes.planning.plan import Options, Plan, make_plan
from cohortes.preview.trial import replay_plan
from cohortes.release.database import DATABASE, connect

_GOAL = "backtest_forecasts"
_SELECTION = (
    *("--select", f"+{_GOAL}", "--indirect-selection", "cautious"),
    *("--exclude-resource-type", "unit_test"),
)
_BASELINES = ("naive_constant", "naive_linear", "hamilton_perry", "linear_share")
_MOST_BASE_YEARS, _YEARS_APART, _USEFUL_SPAN = 5, 2, 5


def published_plan(dataset: Dataset, options: Options, base_years: Sequence[int]) -> Plan:
    """Plan from the data set's base year or, if that fails, from the latest of `base_years`."""
    try:
        return make_plan(dataset, options)
    except InputError:
        if not base_years:
            raise
        return make_plan(dataset, replace(options, base_year=max(base_years)))


def with_backtest(
    plan: Plan,
    base_years: Sequence[int],
    resources: Resources,
    on_stage: OnStage = lambda *_: None,
) -> Plan:
    """`plan`, with forecasts to score. Every base year is checked before any is run."""
    dataset, options = plan.dataset, plan.options
    named = [dataset.book.inherited(name).choices for name in options.scenarios]
    brought = [choices["base_year"] for choices in named if "base_year" in choices]
    outside = [
        year for name, year in _starts(dataset).items() if name in {*options.scenarios} or not named
    ]
    years = sorted(set(base_years or brought + outside or usable_base_years(dataset)))
    plans = [_blind_plan(dataset, replace(options, base_year=year)) for year in years]
    forecasts = []
    for blind in plans:
        on_stage(f"Projecting from {blind.frame.base_year}", None)
        forecasts.append(_forecasts(blind, resources))
    return replace(plan, backtest_years=years, forecasts=forecasts)


def usable_base_years(dataset: Dataset) -> list[int]:
    """The latest that leave five years to score and five to learn from, as far as the data goes."""
    layers, tree = dataset.layers, dataset.tree
    counted = sorted(sufficiency.regional_years(layers, tree)) or sufficiency.stock_years(layers)
    usable = [y for y in counted[:-1] if not any(sufficiency.shortfalls(layers, tree, y))]
    if not usable:
        cause = "has no year that can be projected from and that has a later count"
        remedy = "A backtest needs two years of population, and births and deaths before the first"
        raise InputError(Fault("population", cause, remedy))
    span = min(_USEFUL_SPAN, (counted[-1] - counted[0]) // 2)
    chosen: list[int] = []
    for year in reversed([y for y in usable if counted[0] + span <= y <= counted[-1] - span]):
        if not chosen or year <= chosen[-1] - _YEARS_APART:
            chosen.append(year)
    return chosen[:_MOST_BASE_YEARS] or usable[-1:]


def _starts(dataset: Dataset) -> dict[str, int]:
    """The base year of each supplied projection that can be scored: its last count before."""
    counted = sorted(sufficiency.stock_years(dataset.layers))
    firsts = dataset.references["projections"].group_by("topic").aggregate([("year", "min")])
    return {
        row["topic"]: max(year for year in counted if year <= row["year_min"])
        for row in firsts.to_pylist()
        if counted[0] < row["year_min"] < counted[-1]
    }


def _blind_plan(dataset: Dataset, options: Options) -> Plan:
    plan = make_plan(dataset, options)
    year, last = plan.frame.base_year, max(sufficiency.stock_years(dataset.layers))
    if year >= last:
        cause = f"nothing after {year} can be scored: the population ends in {last}"
        raise InputError(Fault("--base-year", cause, "Choose an earlier one"))
    for resolved in plan.scenarios:
        if (scenario := resolved.scenario).name in _BASELINES:
            cause = f"{scenario.name!r} is the name of a baseline"
            raise InputError(Fault(scenario.file, cause, "Rename it", scenario.line))
    starts = _starts(dataset)
    scenarios = [
        replace(
            s, years=min(s.years, last - year), regional_years=min(s.regional_years, last - year)
        )
        for s in plan.scenarios
        # A forecast made elsewhere knew more than an earlier start does, and less than a later one.
        if options.scenarios or starts.get(s.scenario.choices.get("projection", ""), year) == year
    ]
    return replace(plan, scenarios=scenarios, is_blind=True)


def _forecasts(plan: Plan, resources: Resources) -> pa.Table:
    with TemporaryDirectory() as scratch:
        work = Path(scratch)
        if resources.own_models:
            # The user's methods may need anything that dbt can do.
            write_project(work, resources.own_models)
            run_dbt_build(plan, work, resources, Dbt(), _SELECTION)
        else:
            replay_plan(plan, work, resources, [_GOAL])
        with connect(work / DATABASE) as database:
            query = f"from main_cohortes_backtest.{_GOAL} order by scenario, region, year"
            return database.sql(query).to_arrow_table()
