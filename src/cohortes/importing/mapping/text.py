"""Mappings as YAML: read, checked against their schema, and written."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile
from typing import Any

import yaml
from jsonschema import Draft202012Validator  # type: ignore[import-untyped]

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.importing.mapping.lines import ASSUMED, OPEN, FileMapping, Key, Line
from cohortes.importing.options import IGNORED
from cohortes.inputs.sheet import suggestion
from cohortes.project import SEEDS

SCHEMA = SEEDS / "vocabulary/mapping.schema.json"
_DEEPEST = 4
_PLAIN = re.compile(r"(?!(?i:y|n|yes|no|on|off|null|true|false)$)[^\W\d][\w ()./'-]*(?<! )")
_NUMBER = re.compile(r"[1-9]\d{0,9}|0|\d\d-\d\d")


@cache
def _schema() -> dict[str, Any]:
    return json.loads(SCHEMA.read_text("utf-8"))


def parse_mappings(text: str, name: str) -> list[FileMapping]:
    """One for each table. Every value stays text, so that `01` and `NO` are codes."""
    try:
        documents = [node for node in yaml.compose_all(text, yaml.BaseLoader) if node.value]
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"is not valid YAML ({getattr(error, 'problem', None) or error})"
        remedy = "Write `key: value` lines, indented by spaces, and quote a text that has : # or *"
        raise InputError(Fault(name, cause, remedy, mark and mark.line + 1)) from error
    rows = text.split("\n")
    mappings = [FileMapping(name, dict(_lines(node, (), rows, name))) for node in documents]
    refuse_invalid(*mappings)
    if not mappings:
        raise InputError(
            Fault(name, "has no lines", "Write a mapping, or start one with --propose")
        )
    return mappings


def _lines(node: yaml.Node, key: Key, rows: list[str], name: str) -> Iterator[tuple[Key, Line]]:
    number = node.start_mark.line + 1
    items = node.value if isinstance(node, yaml.SequenceNode) else [node]
    if isinstance(node, yaml.MappingNode) and len(key) < _DEEPEST:
        seen = set()
        for word, value in node.value:
            if not isinstance(word.value, str) or word.value in seen:
                cause = "repeats a key, or has a list for one"
                raise InputError(Fault(name, cause, "Give each once", word.start_mark.line + 1))
            seen.add(word.value)
            yield from _lines(value, (*key, word.value), rows, name)
    elif not key or not all(isinstance(item, yaml.ScalarNode) for item in items):
        remedy = "Write `key: value` lines, where a value is a text or a list of texts"
        raise InputError(Fault(name, "is not laid out as a mapping", remedy, number))
    elif node.tag.startswith("!") and node.tag not in (OPEN, ASSUMED):
        raise InputError(Fault(name, f"{node.tag} is no known mark", "Remove it", number))
    else:
        after = "".join(rows[node.end_mark.line :][:1])[node.end_mark.column :].strip()
        value = [item.value for item in items] if items is node.value else node.value
        # `NAME: sex` is short for a column that has only a role.
        whole_key = (*key, "role") if key[0] == "columns" and len(key) == 2 else key
        evidence = after[1:].strip() if after.startswith("#") else ""
        yield whole_key, Line(value, evidence, node.tag if node.tag[0] == "!" else "", number)


def refuse_invalid(*mappings: FileMapping) -> None:
    if faults := [fault for mapping in mappings for fault in _schema_faults(mapping)]:
        raise InputError(faults)


def _schema_faults(mapping: FileMapping) -> Iterator[Fault]:
    document: dict[str, Any] = {}
    for key, line in mapping.lines.items():
        branch = document
        for word in key[:-1]:
            branch = branch.setdefault(word, {})
        branch[key[-1]] = line.value
    for error in Draft202012Validator(_schema()).iter_errors(document):
        key, rule = tuple(map(str, error.absolute_path)), error.schema
        assert isinstance(rule, dict)
        if error.validator == "additionalProperties":
            word = next(word for word in error.instance if word not in rule["properties"])
            cause, remedy = f"{word!r} is not a known key", suggestion(word, rule["properties"])
            key = (*key, word)
        else:
            cause = f"{key[-1]} cannot be {error.instance!r:.60}"
            known = rule.get("enum") or rule.get("examples", [])
            remedy = f"Write {rule.get('description', 'a text')}"
            remedy = suggestion(str(error.instance), known, "" if "enum" in rule else remedy)
        yield Fault(mapping.name, cause, remedy, mapping.number(*key))


def render_mappings(mappings: Sequence[FileMapping], source: str) -> str:
    heading = f"# How cohortes reads {' '.join(source.split())}. Comments give the evidence.\n"
    return heading + "---\n".join("".join(_render_lines(mapping)) for mapping in mappings)


def _render_lines(mapping: FileMapping) -> Iterator[str]:
    order = list(_schema()["properties"])
    # A column whose role was not reached keeps its place in the layout as an open line.
    unsettled = Line(IGNORED, "its role is not settled", OPEN)
    lines = {
        key: x if x.value or key[-1] != "role" else unsettled for key, x in mapping.lines.items()
    }
    first_seen: dict[Key, int] = {}
    for key in mapping.lines:
        for size in range(2, len(key) + 1):
            first_seen.setdefault(key[:size], len(first_seen))

    def position(key: Key) -> list[int]:
        below = (
            -1 if key[2:n] == ("role",) else first_seen[key[:n]] for n in range(2, len(key) + 1)
        )
        return [order.index(key[0]), *below]

    detailed = {key[1] for key in mapping.lines if key[0] == "columns" and key[2] != "role"}
    previous: Key = ()
    for key in sorted(mapping.lines, key=position):
        line = lines[key]
        key = key[:2] if key[0] == "columns" and key[1] not in detailed else key
        shared = len(
            list(takewhile(lambda pair: pair[0] == pair[1], zip(key, previous, strict=False)))
        )
        for depth in range(shared, len(key) - 1):
            yield f"{'  ' * depth}{_quote(key[depth])}:\n"
        texts = line.value if isinstance(line.value, list) else [line.value]
        value = ", ".join(map(_quote, texts))
        value = f"{line.mark} {f'[{value}]' if texts is line.value else value}".strip()
        evidence = " ".join("".join(filter(str.isprintable, line.evidence)).split())
        text = f"{'  ' * (len(key) - 1)}{_quote(key[-1])}: {value}"
        yield f"{text:<32}  # {evidence}\n" if evidence else f"{text}\n"
        previous = key


def _quote(text: str) -> str:
    if _PLAIN.fullmatch(text) or _NUMBER.fullmatch(text):
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=10**9).strip()
