"""cohortes docs."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.building.dbt_process import dbt, without_data, write_project
from cohortes.building.own_models import read_own_models


def run(arguments: Namespace) -> None:
    with TemporaryDirectory() as scratch:
        write_project(work := Path(scratch), arguments.models and read_own_models(arguments.models))
        without_data(work)
        dbt(["parse"], work)
        dbt(["docs", "generate", "--static", "--no-compile", "--empty-catalog"], work)
        site = (work / "target/static_index.html").read_text("utf-8")
    arguments.out.write_text(site, "utf-8")
    print(f"Open {arguments.out} in a browser.")
