"""cohortes check."""

from argparse import Namespace
from pathlib import Path

from cohortes.commands.terminal import print_warnings
from cohortes.dataset import read_dataset
from cohortes.doubts import as_faults, gathered
from cohortes.faults import InputError
from cohortes.notes import Notes
from cohortes.plan import Options, Plan, make_plan
from cohortes.relations.accounts import planned_years


def run(arguments: Namespace) -> None:
    plan = plan_for(arguments.dataset, arguments)
    messages = warnings_of_the_past(plan)
    if messages and arguments.strict:
        raise InputError(as_faults(messages))
    print(described(plan))
    print(f"Scenarios: {', '.join(resolved.scenario.name for resolved in plan.scenarios)}")
    print_warnings(messages)
    print(f"No faults in {len(plan.dataset.files)} files.")


def warnings_of_the_past(plan: Plan) -> list[str]:
    """Completes the accounts, as some faults show only there."""
    tree, notes, people = plan.frame.tree, Notes(), {}
    for year in planned_years(plan, notes):
        if year.year == plan.frame.base_year:
            people = {code: year.stock[own].sum() for code, own in tree.members.items()}
    return [str(text) for text in gathered(notes.doubts, tree, people)["message"].to_pylist()]


def plan_for(folder: Path, arguments: Namespace) -> Plan:
    options = Options(arguments.scenario, arguments.base_year, arguments.region, arguments.strict)
    return make_plan(read_dataset(folder), options)


def described(plan: Plan) -> str:
    about, frame = plan.dataset.description, plan.frame
    regions = len(frame.tree.finest)
    lines = [
        f"{about.name}: {regions} region{'s' * (regions > 1)} from {about.day} {frame.base_year}"
        + (f", by {frame.origin}" if frame.origin else "")
    ]
    if about.synthetic:
        lines.append("The data is synthetic: it describes no real population.")
    return "\n".join(lines + [f"Note: {note}" for note in plan.notes.table()["note"].to_pylist()])
