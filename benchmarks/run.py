"""Print the figures of docs/performance.md."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import engine
from downloads import write_download

from cohortes.building.running import parsed
from cohortes.sample.municipal import write_municipalities
from cohortes.sample.writing import write_sample

COHORTES = (sys.executable, "-m", "cohortes")
PROFILE = "idle: {target: a, outputs: {a: {type: duckdb, path: idle.duckdb, threads: 2}}}"
WHAT_IF = {
    "scenarios.csv": "scenario,based_on\nwhat_if,constant\n",
    "assumptions.csv": "scenario,parameter,year,value\nwhat_if,total_fertility,2060,1.6\n",
}
WITHOUT_INTERVALS = {
    "scenarios.csv": "scenario,based_on\ncentral,trend\n",
    "assumptions.csv": "scenario,parameter,value\ncentral,interval_paths,0\n",
}
_NODE_TIME = r"(?:OK created .* model main\.|PASS )(\w+).* in ([\d.]+)s"


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def cost(*command: object, folder: Path) -> Cost:
    start = perf_counter()
    process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return Cost(
        perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    )


def idle_project(folder: Path) -> Path:
    """As many models and tests as ours, which do nothing."""
    kinds = [node.resource_type for node in parsed(folder / "ours").nodes.values()]
    for kind, query in (("model", "select 1 as x"), ("test", "select 1 where false")):
        (folder / f"{kind}s").mkdir()
        for number in range(kinds.count(kind)):
            (folder / f"{kind}s/{kind}_{number}.sql").write_text(query)
    project = "name: idle\nprofile: idle\nmodels: {idle: {+materialized: table}}"
    (folder / "dbt_project.yml").write_text(project)
    (folder / "profiles.yml").write_text(PROFILE)
    return folder


def with_what_if(dataset: Path, folder: Path) -> Path:
    folder.mkdir()
    for path in dataset.iterdir():
        if path.name not in WHAT_IF:
            (folder / path.name).symlink_to(path)
    for name, text in WHAT_IF.items():
        (folder / name).write_text(text)
    return folder


def report(measure: str, own: float, other: float, unit: str = "s") -> None:
    print(f"| {measure} | {own:.3g} {unit} | {other:.3g} {unit} | {own / other:.3g} |", flush=True)


def profile(release: Path) -> None:
    """dbt runs two nodes at once, so their times add up to more than the build's."""
    found = re.findall(_NODE_TIME, (release / "dbt.log").read_text())
    slowest = sorted(((float(seconds), name) for name, seconds in found), reverse=True)
    listed = ", ".join(f"{name[:30]} {seconds:.1f}" for seconds, name in slowest[:10])
    print(f"{len(found)} nodes, {sum(s for s, _ in slowest):.0f} s. The slowest: {listed}\n")


def provinces(dataset: Path, folder: Path) -> None:
    dataset = dataset.resolve()
    dbt, idle = Path(sys.executable).with_name("dbt"), idle_project(folder / "idle")
    # Both projects have been parsed before, and neither has seen the data.
    cost(dbt, "parse", folder=idle)
    cost(*COHORTES, "build", write_sample(folder / "tiny", regions=2), folder=folder)
    floor = cost(dbt, "build", folder=idle)
    full = cost(*COHORTES, "build", dataset, folder=folder)
    profile(folder / "releases/latest")
    print("| Measure | It takes | Against | Ratio |\n| --- | --: | --: | --: |")
    report("The default build, over an idle dbt project", full.seconds, floor.seconds)
    report("Its peak memory, over the goal", full.gigabytes, 2, "GB")
    for measure, arguments in {
        "A what-if": ("build", with_what_if(dataset, folder / "if"), "--scenario=what_if"),
        "`--help`": ("--help",),
        "`check`": ("check", dataset),
    }.items():
        seconds = cost(*COHORTES, *arguments, folder=folder).seconds
        report(f"{measure}, over the default build", seconds, full.seconds)
    for measure, times in engine.ratios().items():
        report(measure, *times)
    large = cost(*COHORTES, "build", write_sample(folder / "large", regions=520), folder=folder)
    report("520 regions, over the default build", large.seconds, full.seconds)
    report("Their peak memory, over the default build's", large.gigabytes, full.gigabytes, "GB")


def imports(folder: Path) -> None:
    small, large = (
        cost(*COHORTES, "import", file, "--into", file.stem, folder=folder)
        for file in (write_download(folder / f"{n}.csv", n) for n in (300_000, 3_000_000))
    )
    report("Importing 3 million rows, over a tenth of them", large.seconds, small.seconds)
    report("Its peak memory, over the goal", large.gigabytes, 1.5, "GB")


def municipalities(folder: Path) -> None:
    for has_pairs in (True, False):
        # In a process of its own, so that its memory is given back before the build.
        with ProcessPoolExecutor(1) as pool:
            data = pool.submit(write_municipalities, folder / "municipal", 8131, has_pairs).result()
        for name, text in WITHOUT_INTERVALS.items():
            (data / name).write_text(text)
        scenarios = "--scenario=constant", "--scenario=central"
        spent = cost(*COHORTES, "build", data, *scenarios, "--no-cache", folder=folder)
        size = sum(
            file.stat().st_size for file in (folder / "releases/latest").resolve().rglob("*")
        )
        moves = "sparse pairs" if has_pairs else "margins"
        print(f"8,131 regions, {moves}: {spent.seconds:.0f} s, {spent.gigabytes:.1f} GB")
        print(f"The release takes {size / 1e9:.0f} GB of disk.")
        profile(folder / "releases/latest")
        for large in (data, folder / "releases"):
            shutil.rmtree(large)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset", nargs="?", type=Path, help="default: the sample")
    parser.add_argument("--municipalities", action="store_true", help="these alone")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = str(Path(scratch) / "cache")
        if options.municipalities:
            municipalities(Path(scratch))
        else:
            provinces(options.dataset or write_sample(Path(scratch) / "sample"), Path(scratch))
            imports(Path(scratch))
