"""The words that people and offices use for things, from seeds/vocabulary.

words.csv holds whole labels. phrases.csv holds what a title may mention, where `*` is any ending.
"""

import csv
import re
import unicodedata
from functools import cache, lru_cache

from cohortes.project import SEEDS

_FOOTNOTE = re.compile(r"\s*(\(\d\)|\[[^\]]*\]|\*+|[¹²³⁴]+|(?<=[^\W\d]) ?\d\))\s*$")


@lru_cache(maxsize=100_000)
def folded(text: str) -> str:
    """Lower case, with no accents or punctuation: `Año_de Nacimiento` is `ano de nacimiento`."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", " ", "".join(letters).casefold()).strip()


def unmarked(text: str) -> str:
    """Remove the mark of a footnote from the end of a label."""
    return _FOOTNOTE.sub("", text).strip() or text.strip()


@cache
def listed_words(file: str, kind: str) -> list[tuple[str, list[str]]]:
    """Each meaning of a kind, with its words as they are written."""
    with (SEEDS / f"vocabulary/{file}.csv").open(encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if row["kind"] == kind]
    return [(row["meaning"], list(filter(None, row["words"].split("|")))) for row in rows]


@cache
def vocabulary(kind: str) -> dict[str, str]:
    """Each folded word of a kind, with what it means."""
    listed = listed_words("words", kind)
    return {folded(word): means for means, words in listed for word in (means, *words)}


def meaning(kind: str, text: str) -> str | None:
    return vocabulary(kind).get(folded(unmarked(text)))


def is_total(label: str) -> bool:
    """`Total`, and the likes of `Total - gender` and `All causes`."""
    if meaning("total", label):
        return True
    text = folded(label)
    starts = any(text.startswith(f"{word} ") for word in vocabulary("total_start"))
    return (starts and not re.search(r"\d|\bother", text)) or text.endswith(" total")


@cache
def _phrases(kind: str) -> list[tuple[re.Pattern[str], str]]:
    def pattern(words: list[str]) -> re.Pattern[str]:
        longest_first = sorted(words, key=len, reverse=True)
        choices = (
            re.escape(folded(w)) + (r"\w*" if w.endswith("*") else "") for w in longest_first
        )
        return re.compile(rf"\b(?:{'|'.join(choices)})\b")

    return [(pattern(words), means) for means, words in listed_words("phrases", kind)]


def mentions(kind: str, text: str) -> list[str]:
    """What `text` mentions of a kind. A phrase counts once, for the first meaning that has it."""
    rest, found = folded(text), []
    for pattern, means in _phrases(kind):
        rest, count = pattern.subn("|", rest)
        if count:
            found.append(means)
    return found


def mention(kind: str, text: str) -> str | None:
    return next(iter(mentions(kind, text)), None)


def without(kind: str, text: str) -> str:
    """Folded, and with the phrases of a kind taken out."""
    text = folded(text)
    for pattern, _ in _phrases(kind):
        text = pattern.sub("", text)
    return " ".join(text.split())


def languages() -> list[str]:
    """Those that the vocabulary covers, in order of preference."""
    return listed_words("phrases", "language")[0][1]
