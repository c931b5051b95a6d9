"""Which of dbt's nodes a build has to run, read from its graph and the tags of dbt_project.yml.

`chosen` marks where scenarios enter: whatever does not follow from it depends on the data alone.
`method_part` marks a model that has rows only for a method that it leads to.
`keeps_past` marks a model whose rows of `observed` no scenario can change.
`on_request` marks a model that no release needs.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import Any


class Graph:
    def __init__(self, manifest: Any) -> None:
        nodes = {
            key: node
            for key, node in manifest.nodes.items()
            if node.resource_type in ("model", "test") and node.config.enabled
        }
        self._models = {n.name: n for n in nodes.values() if n.resource_type == "model"}
        self._parents = {
            node.name: {nodes[key].name for key in node.depends_on.nodes} for node in nodes.values()
        }
        self.marts = sorted(name for name, node in self._models.items() if "marts" in node.fqn)
        self.keeping_past = self._tagged("keeps_past")
        self.of_methods = self._tagged("method_part") | {n for n in self._models if "__" in n}

    @property
    def tables_of_the_data(self) -> set[str]:
        children = {
            name: {child for child, parents in self._parents.items() if name in parents}
            for name in self._parents
        }
        tables = {n for n, node in self._models.items() if node.config.materialized == "table"}
        return tables - _reached(self._tagged("chosen"), children)

    def idle(self, methods: Iterable[str]) -> set[str]:
        """The models that would have no rows, as no scenario chose a method that needs them."""
        return self.of_methods - _reached(self._models.keys() & methods, self._parents)

    def to_run(self, present: Collection[str], goal: str | None) -> list[str]:
        """Every model that is not `present`, with its tests; or only those that `goal` needs."""
        if goal:
            needed = {name: set() if name in present else up for name, up in self._parents.items()}
            return sorted(_reached([goal], needed).difference(present))
        missing = self._models.keys() - set(present) - self._tagged("on_request")
        tests = self._parents.keys() - self._models.keys()
        return sorted(missing | {test for test in tests if self._parents[test] & missing})

    def _tagged(self, tag: str) -> set[str]:
        return {name for name, node in self._models.items() if tag in node.tags}


def _reached(starts: Iterable[str], links: Mapping[str, set[str]]) -> set[str]:
    found, waiting = set[str](), set(starts)
    while waiting:
        found |= waiting
        waiting = {other for name in waiting for other in links[name]} - found
    return found
