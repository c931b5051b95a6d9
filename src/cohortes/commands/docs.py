"""cohortes docs."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.building.running import invoke, parsed
from cohortes.project import PROJECT


def run(arguments: Namespace) -> None:
    with TemporaryDirectory() as work:
        command = ["docs", "generate", "--static", "--no-compile", "--empty-catalog"]
        manifest = parsed(Path(work), writes_manifest=True)
        invoke(command, Path(work), manifest)
        site = (Path(work) / "target/static_index.html").read_text("utf-8")
    arguments.out.write_text(site.replace(PROJECT.as_posix(), "."), "utf-8")
    print(f"Open {arguments.out} in a browser.")
