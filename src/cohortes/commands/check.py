"""cohortes check."""

from argparse import Namespace
from pathlib import Path

from cohortes.dataset import read_dataset
from cohortes.plan import Options, Plan, make_plan


def run(arguments: Namespace) -> None:
    plan = plan_for(arguments.dataset, arguments)
    print(described(plan))
    print(f"Scenarios: {', '.join(resolved.scenario.name for resolved in plan.scenarios)}")
    print(f"No faults in {len(plan.dataset.files)} files.")


def plan_for(folder: Path, arguments: Namespace) -> Plan:
    options = Options(arguments.scenario, arguments.base_year, arguments.region)
    return make_plan(read_dataset(folder), options)


def described(plan: Plan) -> str:
    about, frame = plan.dataset.description, plan.frame
    regions = len(frame.tree.finest)
    lines = [
        f"{about.name}: {regions} region{'s' * (regions > 1)} from 1 January {frame.base_year}"
        + (f", by {frame.origin}" if frame.origin else "")
    ]
    if about.synthetic:
        lines.append("The data is synthetic: it describes no real population.")
    return "\n".join(lines + [f"Note: {note}" for note in plan.notes.table()["note"].to_pylist()])
