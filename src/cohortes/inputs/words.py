"""The words that people and offices use for things, from seeds/vocabulary."""

import csv
import re
import unicodedata
from functools import cache, lru_cache

from cohortes.project import SEEDS


@lru_cache(maxsize=100_000)
def folded(text: str) -> str:
    """Lower case, with no accents or punctuation: `Año_de Nacimiento` is `ano de nacimiento`."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", " ", "".join(letters).casefold()).strip()


@cache
def vocabulary(kind: str) -> dict[str, str]:
    """Each folded word of a kind, with what it means."""
    with (SEEDS / "vocabulary/words.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] == kind]
    return {
        folded(word): row["meaning"]
        for row in rows
        for word in (row["meaning"], *row["words"].split("|"))
    }


def meaning(kind: str, text: str) -> str | None:
    return vocabulary(kind).get(folded(text))


def mention(kind: str, text: str) -> str | None:
    """The meaning of the first word of this kind that appears anywhere in `text`."""
    padded = f" {folded(text)} "
    return next((means for word, means in vocabulary(kind).items() if f" {word} " in padded), None)


def ages_of(label: str) -> tuple[int, int | None] | None:
    """The first and last age of a group, as offices write it. The last of an open one is None."""
    text = folded(label)
    numbers = [int(number) for number in re.findall(r"[0-9]+", text)]
    if not 1 <= len(numbers) <= 2 or max(numbers) > 150 or not _is_about_ages(text):
        return None
    if len(numbers) == 2:
        return (numbers[0], numbers[1]) if numbers[0] <= numbers[1] else None
    (age,), bare = numbers, label.strip()
    if mention("under_age", text) or text.startswith("y lt") or re.match(r"<(?!=)", bare):
        return (0, age - 1) if age else None
    if bare.endswith("-") or bare.startswith(("<=", "≤")):
        return 0, age
    if re.match(r">(?!=)", bare) or text.startswith(("mas de", "over ", "y gt")):
        return age + 1, None
    is_open = mention("open_age", text) or text.startswith("y ge") or re.search(r"[+>≥]", bare)
    return age, None if is_open else age


_AGE_WORDS = frozenset(
    [
        "de",
        "a",
        "y",
        "o",
        "mas",
        "menos",
        "menor",
        "menores",
        "ano",
        "anos",
        "from",
        "to",
        "year",
        "years",
        "old",
        "and",
        "or",
        "over",
        "under",
        "less",
        "than",
        "more",
        "older",
        "lt",
        "ge",
        "gt",
        "edad",
        "age",
    ]
)


def _is_about_ages(text: str) -> bool:
    return set(re.findall(r"[^\W\d]+", text)) <= _AGE_WORDS
