"""Age groups, as offices write them."""

import re
from functools import cache, lru_cache

from cohortes.inputs.words import folded, meaning, unmarked, vocabulary

_OLDEST = 150
# `12-` ends at 12, and `85-` starts at 85.
_YOUNGEST_OPEN_DASH = 40
_BOUNDS = ("up_to_age", "over_age", "under_age", "open_age")
_FILLERS = ("age_unit", "age_link")


@cache
def _words() -> tuple[re.Pattern[str], dict[str, str]]:
    kinds = {word: kind for kind in (*_FILLERS, "one", *_BOUNDS) for word in vocabulary(kind)}
    longest_first = "|".join(sorted(kinds, key=len, reverse=True))
    return re.compile(rf"\b(?:{longest_first})\b|\w+"), kinds


@lru_cache(maxsize=10_000)
def ages_of(label: str) -> tuple[int, int | None] | None:
    """The first and last age of a group. The last of an open one is None."""
    bare = unmarked(label)
    if meaning("first_year_of_life", bare):
        return 0, 0
    pattern, known = _words()
    tokens = pattern.findall(re.sub(r"([0-9]+)", r" \1 ", folded(bare)))
    kinds = [known.get(token) for token in tokens if not token.isdecimal()]
    numbers = [int(token[:9]) for token in tokens if token.isdecimal()]
    if not numbers and {"one", "under_age"} <= set(kinds):
        numbers = [1]
    if None in kinds or not 1 <= len(numbers) <= 2 or max(numbers) > _OLDEST:
        return None
    is_under = "under_age" in kinds or bool(re.search(r"<(?!=)", bare))
    if len(numbers) == 2:
        first, last = numbers[0], numbers[1] - is_under
        return (first, last) if first <= last else None
    (age,) = numbers
    if "up_to_age" in kinds or bare.startswith(("<=", "≤", "-", "–")):
        return 0, age
    if is_under:
        return (0, age - 1) if age else None
    if bare.endswith(("-", "–")):
        return (0, age) if age < _YOUNGEST_OPEN_DASH else (age, None)
    if "over_age" in kinds or re.match(r"(?i)>(?!=)|over ", bare):
        return age + 1, None
    return age, None if "open_age" in kinds or re.search(r"[+>≥]", bare) else age
