"""cohortes docs."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.project import PROJECT
from cohortes.release.running import invoke, parsed


def run(arguments: Namespace) -> None:
    with TemporaryDirectory() as work:
        command = ["docs", "generate", "--static", "--no-compile", "--empty-catalog"]
        parsed(Path(work))
        invoke(command, Path(work))
        site = (Path(work) / "target/static_index.html").read_text("utf-8")
    arguments.out.write_text(site.replace(PROJECT.as_posix(), "."), "utf-8")
    print(f"Open {arguments.out} in a browser.")
