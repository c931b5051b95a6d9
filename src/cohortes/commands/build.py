"""cohortes build."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.building.running import Resources
from cohortes.building.stages import build_release
from cohortes.commands.check import described, plan_for
from cohortes.commands.terminal import Stages, print_table, print_warnings
from cohortes.release.database import DATABASE
from cohortes.release.summary import HEADER, headline_rows, warning_messages
from cohortes.sample.writing import write_sample


def run(arguments: Namespace) -> None:
    with TemporaryDirectory() as scratch, Stages() as stages:
        stages.begin(
            "Reading the data set" if arguments.dataset else "Drawing the synthetic sample"
        )
        plan = plan_for(arguments.dataset or write_sample(Path(scratch)), arguments)
        places = arguments.out, arguments.name, arguments.work
        release = build_release(plan, *places, resources_for(arguments), stages.begin)
    print(f"\n{described(plan)}\n")
    print_table(HEADER, headline_rows(release / DATABASE), [name != "scenario" for name in HEADER])
    print_warnings(warnings := warning_messages(release / DATABASE))
    verdict = "Every test passed" + ", but read the warnings above" * bool(warnings)
    print(f"\n{verdict}. The release is in {release}")


def resources_for(arguments: Namespace) -> Resources:
    return Resources(arguments.threads, arguments.memory_limit, not arguments.no_cache)
