"""Print the figures of docs/performance.md."""

import argparse
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import engine
import psutil
from downloads import write_download

from cohortes import Session
from cohortes.sample.municipal import write_municipalities
from cohortes.sample.writing import write_sample

COHORTES = (sys.executable, "-m", "cohortes")
PROFILE = "idle: {target: a, outputs: {a: {type: duckdb, path: idle.duckdb, threads: 2}}}"
IDLE = (Path(sys.executable).with_name("dbt"), "build")
FERTILE = {"parameter": "total_fertility", "year": 2060, "value": 1.6}
# A child's peak starts from its parent's size, so a small process stands between.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def cost(*command: object, folder: Path) -> Cost:
    start = perf_counter()
    measured = [sys.executable, "-c", _PEAK, *map(str, command)]
    peak = int(subprocess.check_output(measured, cwd=folder))
    return Cost(perf_counter() - start, peak / (1e9 if sys.platform == "darwin" else 1e6))


def idle_project(folder: Path) -> Path:
    """The yardstick: 180 tables and 75 tests that do nothing."""
    for kind, count, query in (
        ("model", 180, "select 1 as x"),
        ("test", 75, "select 1 where false"),
    ):
        (folder / f"{kind}s").mkdir(parents=True)
        for number in range(count):
            (folder / f"{kind}s/{kind}_{number}.sql").write_text(query)
    project = "name: idle\nprofile: idle\nmodels: {idle: {+materialized: table}}"
    (folder / "dbt_project.yml").write_text(project)
    (folder / "profiles.yml").write_text(PROFILE)
    cost(*IDLE, folder=folder)
    return folder


def report(measure: str, ours: float, other: float, unit: str = "s") -> None:
    print(
        f"| {measure} | {ours:.3g} {unit} | {other:.3g} {unit} | {ours / other:.3g} |", flush=True
    )


def profile(release: Path) -> None:
    """Two nodes run at once, so their times add up to more than the build's."""
    found = json.loads((release / "dbt/run_results.json").read_text())["results"]
    times = ((node["execution_time"], node["unique_id"].split(".")[2]) for node in found)
    slowest = sorted(times, reverse=True)
    listed = ", ".join(f"{name[:30]} {seconds:.1f}" for seconds, name in slowest[:10])
    print(f"{len(found)} nodes, {sum(s for s, _ in slowest):.0f} s. The slowest: {listed}\n")


def built(folder: Path, dataset: Path, *options: str) -> Cost:
    shutil.rmtree(folder / "releases", ignore_errors=True)
    return cost(*COHORTES, "build", dataset, *options, folder=folder)


def megabytes(folder: Path) -> float:
    return (
        sum(file.stat().st_size for file in (folder / "releases/latest").resolve().rglob("*")) / 1e6
    )


def paired(works: dict[str, Callable[[], Cost]], idle: Path, runs: int) -> None:
    """Each round times the yardstick and then every work, and each ratio is the rounds' median."""
    rounds = [
        (cost(*IDLE, folder=idle).seconds, [work() for work in works.values()]) for _ in range(runs)
    ]
    print(f"Idle takes {median(floor for floor, _ in rounds):.1f} s.")
    for position, name in enumerate(works):
        pairs = [(costs[position], floor) for floor, costs in rounds]
        ratio = median(spent.seconds / floor for spent, floor in pairs)
        seconds, peak = (median(spent[i] for spent, _ in pairs) for i in (0, 1))
        print(f"| {name} | {seconds:.1f} s | {ratio:.2f} × idle | {peak:.1f} GB |", flush=True)


def what_if(session: Session, based_on: str) -> Cost:
    start = perf_counter()
    session.project(based_on, [FERTILE])
    return Cost(perf_counter() - start, psutil.Process().memory_info().rss / 1e9)


def provinces(dataset: Path, folder: Path, idle: Path, runs: int) -> None:
    run, one = partial(built, folder), "--scenario=constant"
    tiny, summary = write_sample(folder / "tiny", regions=2), "--detail=summary"
    # This parses the project, and leaves the past in the cache.
    run(dataset, summary)
    print(f"The summary takes {megabytes(folder):.0f} MB.")
    works: dict[str, Callable[[], Cost]] = {
        "Default build, no cache": partial(run, dataset, "--no-cache"),
        "The same as a summary": partial(run, dataset, "--no-cache", summary),
        "Two regions, one scenario, no cache": partial(run, tiny, one, "--no-cache"),
        "One scenario as a summary, cache warm": partial(run, dataset, one, summary),
    }
    with Session(dataset) as session:
        for name in {"constant", "ine_2020"} & set(session.scenarios):
            works[f"A what-if in a session, on {name}"] = partial(what_if, session, name)
        paired(works, idle, runs)
    for measure, times in engine.ratios().items():
        report(measure, *times)


def imports(folder: Path) -> None:
    small, large = (
        cost(*COHORTES, "import", file, "--into", file.stem, folder=folder)
        for file in (write_download(folder / f"{n}.csv", n) for n in (300_000, 3_000_000))
    )
    report("Importing 3 million rows, over a tenth of them", large.seconds, small.seconds)
    report("Its peak memory, over the goal", large.gigabytes, 1.5, "GB")


def municipalities(dataset: Path | None, folder: Path, idle: Path) -> None:
    """The data set's own, or else 800 and 8,000 generated ones."""
    options = "--scenario=constant", "--scenario=trend", "--detail=summary", "--no-cache"
    for count in [0] if dataset else [800, 8000]:
        # In a process of its own, so that its memory is given back before the build.
        with ProcessPoolExecutor(1) as pool:
            data = (
                dataset
                or pool.submit(write_municipalities, folder / str(count), count, False).result()
            )
        paired({f"{data.name}, as a summary": partial(built, folder, data, *options)}, idle, 1)
        print(f"The release takes {megabytes(folder):.0f} MB.")
        profile(folder / "releases/latest")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset", nargs="?", type=Path, help="default: the sample")
    parser.add_argument("--municipalities", action="store_true", help="these alone")
    parser.add_argument("--runs", type=int, default=3, help="paired runs; default: 3")
    arguments = parser.parse_args()
    given = arguments.dataset and arguments.dataset.resolve()
    with TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = str((work := Path(scratch)) / "cache")
        yardstick = idle_project(work / "idle")
        if arguments.municipalities:
            municipalities(given, work, yardstick)
        else:
            provinces(given or write_sample(work / "sample"), work, yardstick, arguments.runs)
            imports(work)
