"""Every slip that the SQL of models and macros allows: an operator, a constant or a bound."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cohortes.project import PROJECT

# Only tests use these, so they affect no result.
_OF_TESTS = ("macros/differs.sql", "macros/unit_tests.sql")
_SWAPS = [
    ("+", "-"),
    ("*", "/"),
    ("=", "<>"),
    ("and", "or"),
    ("<", ">"),
    ("<=", ">="),
    ("<", "<="),
    (">", ">="),
    ("least", "greatest"),
    ("min", "max"),
    ("arg_min", "arg_max"),
]
_CHANGES = [*_SWAPS, *((new, old) for old, new in _SWAPS), ("**", "*"), ("//", "/")]
_NUMBER = r"(?<![\w.])\d+(?:\.\d+)?(?:e-?\d+)?(?![\w.])"
_OPERATOR = r"(?<=\s)(?:[-+=]|\*\*?|//?|<[=>]?|>=?|and|or)(?=\s)"
_EXTREME = r"\b(?:least|greatest|(?:arg_)?(?:min|max))(?=\()"
_SIGN = r"(?<=[\s(])-(?=[\w(])"
_IN_SQL = re.compile("|".join((_NUMBER, _OPERATOR, _EXTREME, _SIGN)))
_TEXT = r"'[^']*'|\"[^\"]*\""
_NOT_PLAIN_SQL = re.compile(
    rf"--[^\n]*|\{{#.*?#\}}|(?P<jinja>\{{\{{.*?\}}\}}|\{{%.*?%\}})|{_TEXT}"
    r"|select\s+(?:distinct\s+)?\*",
    re.DOTALL,
)


@dataclass(frozen=True)
class Slip:
    file: str
    start: int
    old: str
    new: str

    @property
    def source(self) -> str:
        """The whole file, with the slip in it."""
        text = source_of(self.file)
        return text[: self.start] + self.new + text[self.start + len(self.old) :]

    def __str__(self) -> str:
        text = source_of(self.file)
        before = text[: self.start].split("\n")
        after = text[self.start + len(self.old) :].split("\n")[0]
        change = f"{before[-1].lstrip()}[{self.old} → {self.new}]{after}"
        return f"{self.file}:{len(before)}: {change}"


def source_of(file: str) -> str:
    return (PROJECT / file).read_text("utf-8")


def sql_files(folder: str) -> list[str]:
    paths = (PROJECT / folder).rglob("*.sql")
    return sorted(path.relative_to(PROJECT).as_posix() for path in paths)


def all_slips() -> list[Slip]:
    files = [file for file in sql_files("models") + sql_files("macros") if file not in _OF_TESTS]
    return [
        Slip(file, start, old, new)
        for file in files
        for start, old, new in changes_in(source_of(file))
    ]


def changes_in(text: str) -> Iterator[tuple[int, str, str]]:
    for found in _tokens(text):
        old = found[0]
        if old[0].isdigit():
            yield found.start(), old, _other_number(old)
        elif old == "-" and not text[found.end()].isspace():
            yield found.start(), old, ""
        else:
            yield from ((found.start(), old, new) for was, new in _CHANGES if was == old)


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """Outside comments and labels. A macro's arguments are numbers, or SQL in quotes."""
    position = 0
    for other in _NOT_PLAIN_SQL.finditer(text):
        yield from _IN_SQL.finditer(text, position, other.start())
        position = other.end()
        if other["jinja"]:
            for part in re.compile(f"({_TEXT})|{_NUMBER}").finditer(text, *other.span()):
                yield from _IN_SQL.finditer(text, *part.span()) if part[1] else [part]
    yield from _IN_SQL.finditer(text, position)


def _other_number(number: str) -> str:
    if "e" in number:
        return number.replace("e-", "e") if "e-" in number else number.replace("e", "e-")
    return f"{2 * float(number):g}" if "." in number else str(int(number) + 1)
