"""cohortes publish."""

from argparse import Namespace
from functools import partial
from importlib.util import find_spec

from cohortes.commands.terminal import Stages
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.release.opening import open_release


def run(arguments: Namespace) -> None:
    if not find_spec("psycopg"):
        remedy = "Install the extra: pip install 'cohortes[postgres]'"
        raise InputError(Fault("publish", "needs PostgreSQL's driver", remedy))
    from cohortes.publishing.copying import publish

    release, schema = open_release(arguments.release), arguments.schema
    with Stages() as stages:
        rows = publish(release, arguments.url, schema, partial(stages.begin, "Publishing"))
    print(f"{release.manifest['name']} is in the schemas {schema} and {schema}_bi: {rows:,} rows.")
