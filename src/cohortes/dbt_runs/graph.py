"""The nodes of a dbt manifest, and questions about their lineage."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cohortes.planning.plan import SUMMARY
from cohortes.scenarios.catalogue import COMPONENTS

PACKAGE_NAME = "cohortes"
TABLE_KINDS = ("table", "by_year", "in_parts")
# Settings that make dbt do more than create a table or count a test's rows, with their defaults.
_PLAIN_CONFIG: dict[str, object] = {
    "pre-hook": [],
    "post-hook": [],
    "grants": {},
    "indexes": [],
    "sql_header": None,
    "severity": "error",
    "warn_if": "!= 0",
    "error_if": "!= 0",
    "fail_calc": "count(*)",
    "limit": None,
    "store_failures": False,
    "delimiter": ",",
}
# A model that calls one of these does without the methods that a build leaves out.
_OPTIONAL_REF_MACROS = ("is_built", "method_step", "methods_of", "union_of")


@dataclass(frozen=True)
class Node:
    """A model, seed, test or source. One of another package is named `package.name`.

    `kind` is a materialization, or the type of any other node. `columns` has the types of a seed or
    a contract, in order. `features` names what the node asks of dbt beyond running its code.
    """

    name: str
    kind: str
    package: str
    path: str
    fqn: str
    schema: str
    alias: str
    relation: str
    tags: list[str]
    parents: list[str] = field(default_factory=list)
    has_optional_refs: bool = False
    is_python: bool = False
    code: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    features: list[str] = field(default_factory=list)

    @property
    def is_method_step(self) -> bool:
        """Whether it is a model in `models/methods/<component>/<method>`."""
        folders = self.path.split("/")[:-1]
        is_model = self.kind != "test" and self.package == PACKAGE_NAME
        return is_model and folders[:2] == ["models", "methods"] and len(folders) > 3

    @property
    def method(self) -> str:
        """Of a step, the model of the method in whose folder it lies."""
        return "__".join(self.path.split("/")[2:4])


def nodes_of(manifest: Mapping[str, Any]) -> dict[str, Node]:
    """By dbt's unique id."""
    entries = manifest["sources"] | manifest["nodes"]
    names = {key: _name(entry) for key, entry in entries.items()}
    return {key: _node(entry, names) for key, entry in entries.items()}


def _name(entry: Mapping[str, Any]) -> str:
    if entry["resource_type"] == "source":
        return f"{entry['source_name']}.{entry['name']}"
    package = entry["package_name"]
    return entry["name"] if package == PACKAGE_NAME else f"{package}.{entry['name']}"


def _node(entry: Mapping[str, Any], names: Mapping[str, str]) -> Node:
    config, needs = entry["config"], entry.get("depends_on", {})
    is_python = entry.get("language") == "python"
    columns = config.get("column_types", {})
    if config.get("contract", {}).get("enforced"):
        columns = {name: column["data_type"] for name, column in entry["columns"].items()}
    return Node(
        name=names[entry["unique_id"]],
        kind=config["materialized"]
        if entry["resource_type"] == "model"
        else entry["resource_type"],
        package=entry["package_name"],
        path=entry["original_file_path"].replace("\\", "/"),
        fqn=".".join(entry["fqn"]),
        schema=entry["schema"],
        alias=entry.get("alias") or entry["name"],
        relation=entry.get("relation_name") or "",
        tags=[*entry["tags"], *config.get("tags", [])],
        parents=sorted({names[key] for key in needs.get("nodes", [])}),
        has_optional_refs=any(
            macro.split(".")[-1] in _OPTIONAL_REF_MACROS for macro in needs.get("macros", [])
        ),
        is_python=is_python,
        code=entry["raw_code"] if is_python else entry.get("compiled_code") or "",
        columns=columns,
        features=_features(entry),
    )


def _features(entry: Mapping[str, Any]) -> list[str]:
    config = entry["config"] | {"severity": entry["config"].get("severity", "error").lower()}
    found = [name for name, plain in _PLAIN_CONFIG.items() if config.get(name) not in (None, plain)]
    if any(each.get("constraints") for each in (entry, *entry["columns"].values())):
        found.append("constraints")
    if entry["resource_type"] == "operation":
        found += entry["tags"]
    return found


class Graph:
    """`selections` has the nodes that dbt chose by each selector. dbt_project.yml explains tags."""

    def __init__(
        self, nodes: Iterable[Node], selections: Mapping[str, Collection[str]] | None = None
    ) -> None:
        self.nodes = {node.name: node for node in nodes}
        self.selections = {name: set(chosen) for name, chosen in (selections or {}).items()}
        self._parents = {name: set(node.parents) for name, node in self.nodes.items()}
        self._children: dict[str, set[str]] = {name: set() for name in self.nodes}
        for name, parents in self._parents.items():
            for parent in parents:
                self._children[parent].add(name)

    def published(self, built: Iterable[str], detail: str) -> list[Node]:
        """Of the nodes that were built, our marts and the user's tables."""

        def is_published(node: Node) -> bool:
            if node.kind in ("test", "ephemeral", "operation", "source"):
                return False
            if node.package != PACKAGE_NAME:
                component, is_method, _ = node.name.split(".")[-1].partition("__")
                return not (is_method and component in (*COMPONENTS, "notes"))
            is_hidden = detail == SUMMARY and "detailed" in node.tags
            return node.path.startswith("models/marts/") and not is_hidden

        nodes = (self.nodes[name] for name in built)
        return sorted(filter(is_published, nodes), key=lambda node: node.alias)

    def needed_for(self, goals: Iterable[str]) -> set[str]:
        """The goals, their ancestors, and the tests that look for bad input on the way."""
        names = _reachable(goals, self._parents)
        return names | {name for name in self._tagged("gate") if self._parents[name] <= names}

    def descendants(self, names: Iterable[str]) -> set[str]:
        """With the nodes themselves."""
        return _reachable(names, self._children)

    @cached_property
    def of_the_scenarios(self) -> set[str]:
        """The nodes that change when the scenarios do."""
        return self.descendants(self._tagged("chosen"))

    @cached_property
    def past(self) -> set[str]:
        """The tables that depend on the data alone, and for which a plain copy can stand."""
        plain = {
            name
            for name, node in self.nodes.items()
            if node.kind in TABLE_KINDS
            and not (node.is_method_step or node.columns or node.features)
        }
        of_some_builds = self.descendants(self._tagged("large", "on_request"))
        return plain - of_some_builds - self.of_the_scenarios

    def unneeded(self, methods: Collection[str]) -> set[str]:
        """The steps that none of the chosen `methods` needs, and their tests."""
        steps = {name for name, node in self.nodes.items() if node.is_method_step}
        tests = {name for name, node in self.nodes.items() if node.kind == "test"}
        required = {
            name: parents - steps if self.nodes[name].has_optional_refs else parents
            for name, parents in self._parents.items()
        }
        chosen = {name for name in steps if {name, self.nodes[name].method} & {*methods}}
        needed = _reachable((self.nodes.keys() - steps - tests) | chosen, required)
        # Notes are about the steps that they read, or about any scenario if they read none.
        notes = {name: required[name] & steps for name in steps if name.startswith("notes__")}
        wanted = {name for name, read in notes.items() if not read or read & needed}
        unneeded = steps - needed - _reachable(wanted, required)
        return unneeded | {name for name in tests if required[name] & unneeded}

    def _tagged(self, *tags: str) -> set[str]:
        return {name for name, node in self.nodes.items() if set(tags) & set(node.tags)}


def _reachable(starts: Iterable[str], links: Mapping[str, set[str]]) -> set[str]:
    found, waiting = set[str](), set(starts)
    while waiting:
        found |= waiting
        waiting = {other for name in waiting for other in links[name]} - found
    return found
