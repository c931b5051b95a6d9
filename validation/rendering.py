"""The project's SQL with one file changed, rendered as dbt would but in a fraction of its time."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NoReturn

import jinja2
import yaml
from slips import source_of, sql_files

from cohortes.dbt_runs.compiling import compiled
from cohortes.scenarios.catalogue import built_in_catalogue

_MACRO = re.compile(r"\{% macro (\w+).*?endmacro %\}", re.DOTALL)


class _Returned(Exception):
    """dbt's `return` leaves a macro with a value."""


def _return(value: object) -> NoReturn:
    raise _Returned(value)


def _call(macro: Callable[..., object], /, *arguments: object, **named: object) -> object:
    try:
        return macro(*arguments, **named)
    except _Returned as returned:
        return returned.args[0]


@cache
def _environment() -> jinja2.Environment:
    variables = yaml.safe_load(source_of("dbt_project.yml"))["vars"]
    variables["methods"] = list(built_in_catalogue().models)
    nodes = compiled().nodes
    environment = jinja2.Environment(extensions=["jinja2.ext.do"])
    environment.globals |= {
        "ref": lambda _, name: nodes[name].relation,
        "source": lambda source, table: nodes[f"{source}.{table}"].relation,
        "var": variables.get,
        "target": {"name": "standalone"},
        "execute": False,
        "config": lambda **_: "",
        "return": _return,
    }
    return environment


@cache
def _template(source: str) -> jinja2.Template:
    return _environment().from_string(source)


def rendered(changed: dict[str, str]) -> dict[str, str]:
    """The SQL of each model and singular test. `changed` has the new text of some files."""

    def source(file: str) -> str:
        return changed.get(file) or source_of(file)

    shared: dict[str, Any] = dict(_environment().globals)
    for file in sql_files("macros"):
        # Each macro stands alone, and finds every other through the context that they share.
        for macro in _MACRO.finditer(source(file)):
            module = _template(macro[0]).make_module(shared, shared=True)
            shared[macro[1]] = partial(_call, getattr(module, macro[1]))
    nodes = compiled().nodes.values()
    files = {node.name: node.path for node in nodes if node.path.endswith(".sql")}
    return {name: _template(source(file)).render(shared) for name, file in files.items()}
