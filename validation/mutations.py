"""Make seeded slips in the SQL, one at a time, and list those that no test catches.

The tests are those of tests/worked. A slip meets the ones that run a model that it changes, the
quickest first, in a copy of this process.
"""

import argparse
import multiprocessing
import os
import random
import sys
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from enum import IntEnum
from pathlib import Path
from unittest.mock import patch

import duckdb
import jinja2
import pytest
from rendering import rendered
from slips import Slip, all_slips
from small_tables import columns, empty_database

from cohortes.dbt_runs.compiling import compiled
from cohortes.preview.replay import Replay
from cohortes.project import PROJECT

GOAL = 0.9
_QUIET = ["-q", "-x", "-p", "no:cacheprovider", "--rootdir", str(PROJECT)]
# A slip in a recursion may never end, which stops the suite as surely as a failure does.
_PATIENCE_SECONDS = 300


class Verdict(IntEnum):
    """As exit codes, apart from those of a process that crashes."""

    SURVIVED = 10
    CAUGHT = 11
    NOT_COMPILED = 12


class Coverage:
    """A pytest plugin that notes each test's time, and the models that it runs."""

    def __init__(self) -> None:
        self.models: dict[str, set[str]] = defaultdict(set)
        self.seconds: dict[str, float] = defaultdict(float)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Iterator[None]:
        with patch.object(Replay, "run", autospec=True, side_effect=Replay.run) as run:
            result = yield
        self.models[item.nodeid].update(*(call.args[1] for call in run.call_args_list))
        return result

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.seconds[report.nodeid] += report.duration

    def tests_of(self, models: Collection[str]) -> list[str]:
        tests = (test for test, run in self.models.items() if run.intersection(models))
        return sorted(tests, key=self.seconds.__getitem__)


class Selection:
    """A pytest plugin that runs these tests, in this order."""

    def __init__(self, tests: list[str]) -> None:
        self._tests = tests

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self._tests]


def verdict_on(slip: Slip, coverage: Coverage, right: dict[str, str]) -> Verdict:
    """Changes the compiled project for good, so it needs a process of its own."""
    nodes = compiled().nodes
    try:
        sql = rendered({slip.file: slip.source})
        changed = {name: code for name, code in sql.items() if code != right[name]}
        with empty_database(
            {parent for name in changed for parent in nodes[name].parents}
        ) as empty:
            for code in changed.values():
                empty.execute(f"from ({code}\n)")
    except (jinja2.TemplateError, TypeError, duckdb.Error):
        return Verdict.NOT_COMPILED
    if not changed:
        return Verdict.NOT_COMPILED
    nodes |= {name: replace(nodes[name], code=code) for name, code in changed.items()}
    if not (tests := coverage.tests_of(changed)):
        return Verdict.SURVIVED
    files = sorted({str(PROJECT / test.split("::")[0]) for test in tests})
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
        status = pytest.main([*_QUIET, "--tb=no", *files], [Selection(tests)])
    return {0: Verdict.SURVIVED, 1: Verdict.CAUGHT}[status]


def tried(slip: Slip, coverage: Coverage, right: dict[str, str]) -> Verdict:
    process = multiprocessing.get_context("fork").Process(
        target=lambda: os._exit(verdict_on(slip, coverage, right))
    )
    process.start()
    process.join(_PATIENCE_SECONDS)
    if process.exitcode is None:
        process.kill()
        return Verdict.CAUGHT
    return Verdict(process.exitcode)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="only the files whose path starts with these")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100)
    arguments = parser.parse_args()
    slips = [slip for slip in all_slips() if slip.file.startswith(tuple(arguments.files or [""]))]
    random.Random(arguments.seed).shuffle(slips)

    columns()
    coverage, right = Coverage(), rendered({})
    if pytest.main([*_QUIET, str(PROJECT / "tests/worked")], [coverage]):
        sys.exit("The tests fail with no slip made.")
    print(f"Drawing {arguments.count} of {len(slips):,} slips, by seed {arguments.seed}.")
    verdicts: list[Verdict] = []
    for slip in slips:
        if (verdict := tried(slip, coverage, right)) != Verdict.NOT_COMPILED:
            verdicts.append(verdict)
        if verdict == Verdict.SURVIVED:
            print(f"Survived: {slip}", flush=True)
        if len(verdicts) == arguments.count:
            break
    caught = verdicts.count(Verdict.CAUGHT)
    print(f"{caught} of {len(verdicts)} slips were caught.")
    return int(caught < GOAL * len(verdicts))


if __name__ == "__main__":
    sys.exit(main())
