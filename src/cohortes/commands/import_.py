"""cohortes import."""

from argparse import Namespace

from cohortes.faults import Fault, InputError
from cohortes.importing.importer import import_files
from cohortes.importing.options import IGNORED, ROLES, ImportOptions
from cohortes.inputs.observations import TABLES
from cohortes.inputs.sheet import suggestion


def run(arguments: Namespace) -> None:
    columns, keep = _pairs(arguments.column, "--column"), _pairs(arguments.keep, "--keep")
    for flag, words, known in (
        ("--column", columns.values(), (*ROLES, IGNORED)),
        ("--table", [arguments.table] if arguments.table else [], TABLES),
    ):
        if wrong := [word for word in words if word not in known]:
            raise InputError(Fault(flag, f"{wrong[0]!r} is not known", suggestion(wrong[0], known)))
    options = ImportOptions(
        arguments.table, columns, keep, arguments.rows, arguments.year, arguments.region
    )
    files = [(path, options) for path in dict.fromkeys(arguments.files)]
    print(*import_files(files, arguments.into), sep="\n")


def _pairs(texts: list[str], flag: str) -> dict[str, str]:
    if wrong := [text for text in texts if "=" not in text]:
        raise InputError(
            Fault(flag, f"{wrong[0]!r} has no =", "Write the column, =, and the value")
        )
    return dict(text.split("=", 1) for text in texts)
