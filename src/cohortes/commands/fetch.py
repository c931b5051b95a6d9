"""cohortes fetch."""

import shlex
from argparse import Namespace

from rich import progress
from rich.console import Console

from cohortes.fetching.fetcher import fetch
from cohortes.fetching.transfer import Progress


def run(arguments: Namespace) -> None:
    columns = ("{task.description}", progress.BarColumn(), progress.DownloadColumn())
    with progress.Progress(*columns, console=Console(stderr=True)) as bars:

        def progress_of(name: str) -> Progress:
            task = bars.add_task(name, total=None)
            return lambda done, total: bars.update(task, completed=done, total=total)

        report = fetch(
            arguments.source,
            arguments.folder,
            arguments.address,
            arguments.refresh,
            None,
            progress_of,
        )
    print(*report, f"Next: cohortes build {shlex.quote(str(arguments.folder))}", sep="\n")
