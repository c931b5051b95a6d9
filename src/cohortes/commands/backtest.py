"""cohortes backtest."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from cohortes.building.backtesting import with_backtest
from cohortes.building.stages import build_release, check_build
from cohortes.commands.build import resources_for
from cohortes.commands.check import described
from cohortes.commands.terminal import Stages, print_table, print_warnings
from cohortes.dataset import Dataset, read_dataset
from cohortes.faults import InputError
from cohortes.plan import Options, Plan, make_plan
from cohortes.release.database import DATABASE, connect
from cohortes.release.summary import warning_messages

_HEADER = ("years", "scenario", "regions", "median", "90th", "bias", "age-sex", "in 80", "in 95")
# Each scenario's deepest level, at five and ten years or as near as the data goes.
_RANKING = """
    select
        horizon::varchar, scenario, format('level {}', level),
        format('{:.2f}%', median_error_pct), format('{:.2f}%', p90_error_pct),
        format('{:+.2f}%', bias_pct), coalesce(format('{:.2f}%', age_sex_error_pct), ''),
        coalesce(format('{:.0f}%', 100 * coverage_80), ''),
        coalesce(format('{:.0f}%', 100 * coverage_95), '')
    from backtest_summary
    qualify
        level = max(level) over (partition by scenario)
        and horizon in (
            coalesce(max(horizon) filter (where horizon <= 5) over (), min(horizon) over ()), 10
        )
    order by horizon, level desc, median_error_pct
"""


def run(arguments: Namespace) -> None:
    options, resources = (
        Options(arguments.scenario, None, arguments.region, arguments.strict),
        resources_for(arguments),
    )
    with Stages() as stages:
        stages.begin("Reading the data set")
        plan = _published_plan(read_dataset(arguments.dataset), options, arguments.base_year)
        places = arguments.out, arguments.name, arguments.work
        check_build(plan, *places, resources)
        plan = with_backtest(plan, arguments.base_year, resources, stages.begin)
        release = build_release(plan, *places, resources, stages.begin)
    years = ", ".join(map(str, plan.backtest_years))
    print(f"\n{described(plan)}\n\nErrors of the forecasts from {years}, best first:\n")
    print_table(_HEADER, _ranking(release), [name not in _HEADER[1:3] for name in _HEADER])
    print_warnings(warning_messages(release / DATABASE))
    print(f"\nSee backtest_errors and backtest_summary in {release}")


def _published_plan(dataset: Dataset, options: Options, base_years: list[int]) -> Plan:
    """From the data set's own base year, unless a scenario's assumptions begin before it."""
    try:
        return make_plan(dataset, options)
    except InputError:
        if not base_years:
            raise
        return make_plan(dataset, replace(options, base_year=max(base_years)))


def _ranking(release: Path) -> list[tuple[str, ...]]:
    with connect(release / DATABASE) as database:
        return database.execute(_RANKING).fetchall()
