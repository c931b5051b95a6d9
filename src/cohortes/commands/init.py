"""cohortes init."""

import shlex
from argparse import Namespace

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.sample.template import write_template


def run(arguments: Namespace) -> None:
    folder = arguments.folder
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(Fault(str(folder), "is not an empty folder", "Choose a new one"))
    write_template(folder)
    print(f"Wrote the synthetic sample to {folder}. The top of each file says what it holds.")
    print(f"Edit it, then run: cohortes build {shlex.quote(str(folder))}")
