"""cohortes build."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from cohortes import api
from cohortes.commands.terminal import Stages, print_table, print_warnings
from cohortes.dbt_runs.results import warned_tests
from cohortes.release.database import DATABASE
from cohortes.release.summary import HEADER, headline_rows

_SHARED = ("region", "detail", "models", "strict", "out", "name", "work", "threads", "no_cache")


def run(arguments: Namespace) -> None:
    with Stages() as stages:
        options = shared_options(arguments, stages)
        release = api.build(arguments.dataset, base_year=arguments.base_year, **options)
    print()
    rows = headline_rows(release.path / DATABASE)
    print_table(HEADER, rows, [name != "scenario" for name in HEADER])
    print_warnings(warnings := release.warnings)
    verdict = "No test failed" if print_warned_tests(release.path) else "Every test passed"
    advice = ", but read the warnings above" if warnings else ""
    print(f"\n{verdict}{advice}. The release is in {release.path}")


def print_warned_tests(release: Path) -> bool:
    """Returns whether there were any."""
    if warned := warned_tests(release):
        print("\nThese dbt tests found rows, and are set only to warn:", *warned, sep="\n  ")
    return bool(warned)


def shared_options(arguments: Namespace, stages: Stages) -> dict[str, Any]:
    options = {name: getattr(arguments, name) for name in (*_SHARED, "memory_limit")}
    return options | {
        "scenarios": arguments.scenario,
        "on_stage": stages.begin,
        "on_notice": stages.say,
    }
