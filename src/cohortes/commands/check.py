"""cohortes check."""

from argparse import Namespace

from cohortes import api
from cohortes.commands.terminal import print_warnings
from cohortes.importing.mapping.files import assumptions_in


def run(arguments: Namespace) -> None:
    options = {
        name: getattr(arguments, name) for name in ("base_year", "region", "models", "strict")
    }
    if assumptions := list(assumptions_in(arguments.dataset)):
        print(
            "Not confirmed. Remove !assumed where it is right, or else correct it and import again:"
        )
        print(*(f"- {assumption}" for assumption in assumptions), sep="\n", flush=True)
    checked = api.check(arguments.dataset, scenarios=arguments.scenario, **options)
    print(checked.summary)
    print(f"Scenarios: {', '.join(checked.scenarios)}")
    print_warnings(list(checked.warnings["message"]))
    print(f"No faults in {len(checked.files)} files.")
