"""cohortes docs."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.dbt_runs.own_models import read_own_models
from cohortes.dbt_runs.process import Dbt
from cohortes.dbt_runs.workspace import write_empty_database, write_project


def run(arguments: Namespace) -> None:
    with TemporaryDirectory() as scratch:
        write_project(work := Path(scratch), arguments.models and read_own_models(arguments.models))
        write_empty_database(work)
        generate = ["docs", "generate", "--static", "--no-compile", "--empty-catalog"]
        Dbt().run(work, ["parse"], generate)
        site = (work / "target/static_index.html").read_text("utf-8")
    arguments.out.write_text(site, "utf-8")
    print(f"Open {arguments.out} in a browser.")
