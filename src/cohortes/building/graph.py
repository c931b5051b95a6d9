"""dbt's compiled project, and the nodes that a build needs. dbt_project.yml explains the tags."""

import json
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from cohortes.building.dbt_process import dbt, without_data, write_project
from cohortes.building.own_models import OWN
from cohortes.planning.plan import SUMMARY
from cohortes.project.cache import restored, storing
from cohortes.project.fingerprint import code_hash
from cohortes.scenarios.catalogue import COMPONENTS


@dataclass(frozen=True)
class Node:
    """`kind` is a materialization, `seed`, `test` or `source`. `columns` has types and comments."""

    name: str
    kind: str
    path: str
    parents: list[str]
    tags: list[str]
    is_python: bool = False
    code: str = ""
    description: str = ""
    columns: dict[str, list[str]] | None = None

    @property
    def method(self) -> str | None:
        """The model of the method in whose folder it lies, or `shared`."""
        _, top, *folders = (*self.path.split("/"), "")
        if top != "methods" or self.kind == "test" or len(folders) < 4:
            return None
        return "shared" if folders[1] == "shared" else f"{folders[0]}__{folders[1]}"


def nodes_of(manifest: Mapping[str, Any]) -> list[Node]:
    names = {key: f"inputs.{own['name']}" for key, own in manifest["sources"].items()}
    nodes = [Node(names[k], "source", "/", [], s["tags"]) for k, s in manifest["sources"].items()]
    names |= {key: own["name"] for key, own in manifest["nodes"].items()}
    for own in manifest["nodes"].values():
        config, is_python = own["config"], own.get("language") == "python"
        columns = {name: [kind, ""] for name, kind in config.get("column_types", {}).items()}
        if config.get("contract", {}).get("enforced"):
            columns = {n: [c["data_type"], c["description"]] for n, c in own["columns"].items()}
        nodes.append(
            Node(
                own["name"],
                config["materialized"],
                own["original_file_path"].replace("\\", "/"),
                sorted({names[key] for key in own["depends_on"].get("nodes", [])}),
                [*own["tags"], *config["tags"], *["generic"] * ("test_metadata" in own)],
                is_python,
                own["raw_code"] if is_python else own.get("compiled_code") or "",
                own["description"],
                columns,
            )
        )
    return nodes


@cache
def compiled() -> "Graph":
    """dbt compiles the project once for each version of its code."""
    key = f"compiled-{code_hash()}"
    with TemporaryDirectory() as scratch:
        work = Path(scratch)
        if restored(key, work / key):
            return Graph([Node(**own) for own in json.loads((work / key).read_bytes())])
        write_project(work)
        without_data(work)
        nodes = nodes_of(dbt(["compile", "--exclude", "test_type:unit"], work))
    with suppress(OSError), storing(key) as draft:
        draft.write_text(json.dumps([asdict(node) for node in nodes]), "utf-8")
    return Graph(nodes)


class Graph:
    def __init__(self, nodes: Iterable[Node]) -> None:
        self.nodes = {node.name: node for node in nodes}
        self._parents = {name: set(node.parents) for name, node in self.nodes.items()}
        self._children: dict[str, set[str]] = {name: set() for name in self.nodes}
        for name, parents in self._parents.items():
            for parent in parents:
                self._children[parent].add(name)

    def selected(self, detail: str) -> set[str]:
        """As selectors.yml chooses. A summary tests the keys only of what it publishes."""
        left_out = self._tagged("on_request", *["large"] * (detail == SUMMARY))
        names = self.nodes.keys() - self.following(left_out)
        unpublished = self._tagged("detailed") if detail == SUMMARY else set()
        return names - {
            name for name in self._tagged("generic") if self._parents[name] & unpublished
        }

    def published(self, detail: str) -> list[str]:
        def is_published(node: Node) -> bool:
            is_own = f"/{OWN}/" in node.path and node.name.split("__")[0] not in (
                *COMPONENTS,
                "notes",
            )
            is_table = node.kind not in ("test", "ephemeral")
            is_hidden = detail == SUMMARY and "detailed" in node.tags
            return is_table and not is_hidden and (is_own or node.path.startswith("models/marts/"))

        return sorted(name for name in self.selected(detail) if is_published(self.nodes[name]))

    def needed_for(self, goals: Iterable[str]) -> set[str]:
        """With the tests that look for bad input on the way."""
        names = _reached(goals, self._parents)
        return names | {name for name in self._tagged("gate") if self._parents[name] <= names}

    def following(self, names: Iterable[str]) -> set[str]:
        return _reached(names, self._children)

    @cached_property
    def of_the_scenarios(self) -> set[str]:
        return self.following(self._tagged("chosen"))

    @cached_property
    def past(self) -> set[str]:
        """The tables that depend on the data alone. A mart is built afresh, with its comments."""
        tables = (n for n in self.nodes.values() if n.kind in ("table", "by_year", "in_parts"))
        kept = {node.name for node in tables if not node.method and not node.columns}
        return (kept & self.selected(SUMMARY)) - self.of_the_scenarios

    def idle(self, methods: Collection[str]) -> set[str]:
        """The models that can have no rows, as no scenario chose a method that needs them."""
        folders = {name: node.method for name, node in self.nodes.items() if node.method}
        shared = {name for name, folder in folders.items() if folder == "shared"}
        chosen = {name for name, folder in folders.items() if folder in methods}
        # A shared model reads the methods that it serves, and needs none of them.
        links = {n: self._parents[n] & (shared if n in shared else folders.keys()) for n in folders}
        needed = _reached(chosen, links)
        return {name for name in folders.keys() - needed if not name.startswith("notes__")}

    def _tagged(self, *tags: str) -> set[str]:
        return {name for name, node in self.nodes.items() if set(tags) & set(node.tags)}


def _reached(starts: Iterable[str], links: Mapping[str, set[str]]) -> set[str]:
    found, waiting = set[str](), set(starts)
    while waiting:
        found |= waiting
        waiting = {other for name in waiting for other in links[name]} - found
    return found
