"""A mapping, as lines that each have a key, a value and the evidence for it."""

from dataclasses import dataclass, field

from cohortes.diagnostics.faults import Fault, InputError

Key = tuple[str, ...]
# An open line holds a suggestion, and stops the import. An assumed one holds a default.
OPEN, ASSUMED = "!open", "!assumed"
# Any other column, label or region.
OTHERS = "*"


@dataclass(frozen=True)
class Line:
    value: str | list[str]
    evidence: str = ""
    mark: str = ""
    number: int | None = None


@dataclass
class FileMapping:
    """How to read one table of a file. `name` is the mapping's own file."""

    name: str = "the mapping"
    lines: dict[Key, Line] = field(default_factory=dict)

    def copy(self) -> "FileMapping":
        return FileMapping(self.name, dict(self.lines))

    def listed(self, *key: str) -> list[str]:
        value = self.lines[key].value if key in self.lines else []
        return [value] if isinstance(value, str) else value

    def get(self, *key: str) -> str:
        return next(iter(self.listed(*key)), "")

    def under(self, *key: str) -> list[str]:
        """The names one level below a key."""
        size = len(key)
        return list(dict.fromkeys(k[size] for k in self.lines if k[:size] == key and k[size:]))

    def role(self, column: str) -> str:
        return self.get("columns", column, "role")

    def columns(self, *roles: str) -> list[str]:
        return [column for column in self.under("columns") if self.role(column) in roles]

    def column(self, role: str) -> str:
        return next(iter(self.columns(role)), "")

    def labels(self, column: str) -> dict[str, str]:
        key = ("columns", column, "labels")
        return {label: self.get(*key, label) for label in self.under(*key)}

    def number(self, *key: str) -> int | None:
        """The first line under a key or, failing that, under the nearest key above it."""
        numbers = (line.number for held, line in self.lines.items() if held[: len(key)] == key)
        return next(numbers, None) or (self.number(*key[:-1]) if key else None)

    def fault(self, key: Key, cause: str, remedy: str) -> InputError:
        return InputError(Fault(self.name, cause, remedy, self.number(*key)))

    def put_last(self, column: str) -> None:
        for key in [key for key in self.lines if key[:2] == ("columns", column)]:
            self.lines[key] = self.lines.pop(key)
