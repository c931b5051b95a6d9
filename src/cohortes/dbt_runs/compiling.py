"""The project's graph, as dbt parses or compiles it once for each version of its files."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from cohortes.dbt_runs.graph import Graph, Node, nodes_of
from cohortes.dbt_runs.process import Dbt
from cohortes.dbt_runs.results import read_manifest
from cohortes.dbt_runs.workspace import write_empty_database, write_project
from cohortes.planning.plan import FULL, SUMMARY
from cohortes.project.cache import restore, storing
from cohortes.project.fingerprint import project_hash


@cache
def parsed() -> Graph:
    """The lineage alone, which takes a third of the time of compiling."""
    return _cached_graph(["parse"], selectors=[])


@cache
def compiled() -> Graph:
    """With each node's SQL, and the nodes of each selector."""
    return _cached_graph(["compile", "--exclude", "test_type:unit"], selectors=[FULL, SUMMARY])


def _cached_graph(command: Sequence[str], selectors: Sequence[str]) -> Graph:
    key = f"graph-{command[0]}-{project_hash()}"
    with TemporaryDirectory() as scratch:
        work = Path(scratch)
        if restore(key, work / key):
            content = json.loads((work / key).read_bytes())
        else:
            content = _ask_dbt(work, command, selectors)
            with suppress(OSError), storing(key) as draft:
                draft.write_text(json.dumps(content), "utf-8")
    return Graph([Node(**node) for node in content["nodes"]], content["selections"])


def _ask_dbt(work: Path, command: Sequence[str], selectors: Sequence[str]) -> dict[str, Any]:
    write_project(work)
    write_empty_database(work)
    as_ids = "--output", "json", "--output-keys", "unique_id", "--no-write-json", "--quiet"
    Dbt().run(work, *(["ls", "--selector", name, *as_ids] for name in selectors), command)
    nodes = nodes_of(read_manifest(work))

    def selection(name: str) -> list[str]:
        lines = json.loads((work / f"target/{name}.json").read_bytes())
        ids = (json.loads(line)["unique_id"] for line in lines)
        return [nodes[key].name for key in ids if key in nodes]

    return {
        "nodes": [asdict(node) for node in nodes.values()],
        "selections": {name: selection(name) for name in selectors},
    }
