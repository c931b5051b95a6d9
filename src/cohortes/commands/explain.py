"""cohortes explain."""

import sys
from argparse import Namespace

from cohortes.explaining.explanation import explain
from cohortes.explaining.wording import waterfall


def run(arguments: Namespace) -> None:
    options = {name: getattr(arguments, name) for name in ("scenario", "against", "region", "year")}
    found = explain(arguments.a, arguments.b, **options)
    if arguments.format == "csv":
        found.table.to_csv(sys.stdout, index=False, lineterminator="\n")
        return
    print(f"The population of {found.region_name} in {found.year}\n")
    print(*waterfall(found.names, found.a, found.causes), sep="\n")
    print(f"\n{found.sentence}", *found.remarks, sep="\n")
