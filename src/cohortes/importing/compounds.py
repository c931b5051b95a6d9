"""Labels that say several things at once, such as `PopMale` or `Women 2020`."""

import re

from cohortes.importing.formats.cells import Cells, distinct, mapped
from cohortes.importing.periods import YEAR, period_of
from cohortes.inputs.ages import ages_of
from cohortes.inputs.words import folded, is_total, meaning, mention, vocabulary, without

_ROLES = ("year", "sex", "age")
_JOINTS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])")


def parts_of(label: str) -> dict[str, str]:
    """The year, sex and age that a label holds, and its `rest`."""
    if period_of(label):
        return {"year": label, "rest": "Total"}
    text, found = _JOINTS.sub(" ", re.sub(r"(?<=\d)_(?=\d)", "-", label).replace("_", " ")), {}
    if len(years := list(re.finditer(rf"{YEAR}(/\d\d(\d\d)?)?", text))) == 1:
        found["year"], text = years[0][0], text.replace(years[0][0], " ")
    words = [word for word in re.split(r"[\s,;:()]+", text) if word]
    has_age = any(map(str.isdigit, text))
    sexes = [w for w in words if meaning("sex", w) in ("female", "male") and (w[1:] or has_age)]
    if len({meaning("sex", word) for word in sexes}) == 1:
        found["sex"], words = sexes[0], [word for word in words if word not in sexes]
    text = f" {' '.join(words)} "
    for total in ("both sexes", "ambos sexos", *(w for w in vocabulary("total") if len(w) > 3)):
        text = re.sub(rf"(?i) {re.escape(total)} ", " ", text)
    counted = [word for word in text.split() if not without("table", word) and folded(word)]
    others = " ".join(word for word in text.split() if word not in counted).strip(" -–")
    if has_age and not mention("multiplier", others) and ages_of(others):
        found["age"], text = others, " ".join(counted)
    rest = text.strip(" -–.")
    return found | {"rest": rest if len(rest) > 1 and not is_total(rest) else "Total"}


def split(cells: Cells, column: str, taken: set[str]) -> tuple[Cells, dict[str, str]]:
    """A column of such labels as several, and the roles of the new ones. `taken` roles stay in."""
    parts = {label: parts_of(label) for label in distinct(cells.labels[column])}
    held = {role for own in parts.values() for role in own} - {"rest"}
    if not held or held & taken:
        return cells, {}
    roles = {f"{column} {role}": role for role in _ROLES if role in held}
    columns = {
        name: mapped(cells.labels[column], lambda label, key=role: parts[label].get(key, ""))  # type: ignore[misc]
        for name, role in (roles | {column: "rest"}).items()
    }
    return cells.with_labels(columns), roles
