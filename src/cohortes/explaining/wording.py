"""An explanation in words, and as a waterfall."""

from collections.abc import Iterator, Mapping
from itertools import accumulate

LABELS = {
    "base": "Base population",
    "fertility": "Fertility",
    "mortality": "Mortality",
    "external_migration": "Migration with abroad",
    "internal_migration": "Moves between regions",
}
# What each cause is called when it takes people away, and when it adds them.
_REASONS = {
    "base": ("the population it starts from in {}", "the population it starts from in {}"),
    "fertility": ("lower fertility", "higher fertility"),
    "mortality": ("higher mortality", "lower mortality"),
    "external_migration": ("less net migration from abroad", "more net migration from abroad"),
    "internal_migration": (
        "fewer net moves from other regions",
        "more net moves from other regions",
    ),
}
# A cause is worth a mention at this share of the largest.
_WORTH_TELLING = 0.1
_BAR_WIDTH = 32


def sentence(
    place: str,
    year: int,
    base_year: int,
    names: tuple[str, str],
    a: float,
    causes: Mapping[str, float],
) -> str:
    difference = sum(causes.values())
    largest = max(map(abs, causes.values()))
    told = sorted(
        (
            cause
            for cause, people in causes.items()
            if abs(people) >= max(_WORTH_TELLING * largest, 0.5)
        ),
        key=lambda cause: -abs(causes[cause]),
    )
    if abs(difference) < 0.5:
        text = f"In {year}, {place} has as many people under {names[1]} as under {names[0]}"
    else:
        share = f" ({difference / a:+.1%})" if a else ""
        more = "more" if difference > 0 else "fewer"
        text = (
            f"In {year}, {place} has {abs(difference):,.0f} {more} people{share} under {names[1]} "
            f"than under {names[0]}"
        )

    def reasons(is_for: bool) -> str:
        chosen = [cause for cause in told if ((causes[cause] > 0) == (difference > 0)) == is_for]
        return " and ".join(
            f"{_REASONS[cause][causes[cause] > 0].format(base_year)} ({causes[cause]:+,.0f})"
            for cause in chosen
        )

    text += f", because of {reasons(True)}" if reasons(True) else ""
    text += f", in spite of {reasons(False)}" if reasons(False) else ""
    return text + "."


def waterfall(names: tuple[str, str], a: float, causes: Mapping[str, float]) -> Iterator[str]:
    """A line for each side and each cause. A cause's bar starts where the last one ended."""
    levels = list(accumulate(causes.values(), initial=0.0))
    low, span = min(levels), max(max(levels) - min(levels), 1)
    places = [round((level - low) / span * _BAR_WIDTH) for level in levels]
    rows = [(names[0], f"{a:,.0f}", " " * places[0] + "|")]
    for (cause, people), start, end in zip(causes.items(), places, places[1:], strict=False):
        bar = " " * min(start, end) + ("+" if people > 0 else "-") * abs(end - start)
        rows.append((f"  {LABELS[cause]}", f"{round(people):+,}" if round(people) else "0", bar))
    rows.append((names[1], f"{a + levels[-1]:,.0f}", " " * places[-1] + "|"))
    label_width, figure_width = (max(len(row[column]) for row in rows) for column in (0, 1))
    for label, figure, bar in rows:
        yield f"{label:<{label_width}}  {figure:>{figure_width}}  {bar}".rstrip()
