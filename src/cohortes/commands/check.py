"""cohortes check."""

from argparse import Namespace

from cohortes import api
from cohortes.commands.terminal import print_warnings


def run(arguments: Namespace) -> None:
    options = {
        name: getattr(arguments, name) for name in ("base_year", "region", "models", "strict")
    }
    checked = api.check(arguments.dataset, scenarios=arguments.scenario, **options)
    print(checked.summary)
    print(f"Scenarios: {', '.join(checked.scenarios)}")
    print_warnings(list(checked.warnings["message"]))
    print(f"No faults in {len(checked.files)} files.")
