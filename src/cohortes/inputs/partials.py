"""Files named `*.partial.*` count a part of the people: one sex, one origin or some ages."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cohortes.demography.cube import OLDEST_MOTHER, OPEN_AGE, ORIGINS, SEXES, YOUNGEST_MOTHER
from cohortes.inputs.observations import PARTIAL, SCHEMA
from cohortes.inputs.sheet import typed

_AGES = ["age_from", "age_to"]
_PLACE = ["topic", "year", "region"]
_CATEGORIES = {"sex": SEXES, "origin": ORIGINS}


def with_parts_joined(observations: pa.Table, root: str) -> tuple[pa.Table, list[str]]:
    """Join partial files that make a whole, or complete one from a count of the whole.

    Also returns the files with rows that do neither, which are left out.
    """
    is_partial = pc.match_substring(observations["file"], f"{PARTIAL}.")
    is_partial = pc.and_(is_partial, pc.equal(observations["kind"], "count"))
    if not pc.any(is_partial).as_py():
        return observations, []
    others = observations.filter(pc.invert(is_partial))
    parts, wholes = (
        table.to_pandas().fillna({"region": root}).query("kind == 'count'")
        for table in (observations.filter(is_partial), others)
    )
    by_place, joined, unused = wholes.groupby(_PLACE).indices, [others], set[str]()
    grain = parts[[*_CATEGORIES, "age_from"]].notna() @ np.array([1, 2, 4])
    for _, alike in parts.groupby(["topic", grain]):
        done = []
        for place, of_place in alike.groupby(_PLACE):
            # Two files may give the same part.
            same_part = of_place.groupby([*_CATEGORIES, "age_from"], dropna=False)
            of_place = of_place[of_place["file"] == same_part["file"].transform("first")]
            files = wholes.iloc[by_place.get(place, [])].groupby("file")
            candidates = (of_place, *(_with_rest(of_place, whole) for _, whole in files))
            if (
                rows := next(
                    (x for x in candidates if x is not None and not _incomplete_axes(x)), None
                )
            ) is None:
                unused |= set(of_place["file"])
            else:
                done.append(rows)
        if done:
            name = " + ".join(sorted(set(alike["file"])))
            joined.append(typed(pd.concat(done, ignore_index=True).assign(file=name), SCHEMA))
    return pa.concat_tables(joined), sorted(unused)


def _incomplete_axes(rows: pd.DataFrame) -> list[str]:
    """The dimensions along which somebody is missing."""
    held = [name for name in _CATEGORIES if rows[name].notna().any()]
    gaps = [name for name in held if rows[name].nunique() < 2]
    if not gaps and len(rows.drop_duplicates(held or "year")) < 2 ** len(held):
        return held
    if rows["age_from"].notna().any():
        is_births = rows["topic"].iloc[0] == "births"
        least = OLDEST_MOTHER - YOUNGEST_MOTHER - 15 if is_births else OPEN_AGE + 1
        groups = rows.drop_duplicates([*held, *_AGES])
        widths = (groups["age_to"] - groups["age_from"] + 1).groupby(
            [groups[x] for x in (*held, "year")]
        )
        if widths.sum().min() < least:
            gaps.append("age")
    return gaps


def _with_rest(part: pd.DataFrame, whole: pd.DataFrame) -> pd.DataFrame | None:
    """Complete `part` with the rest of the people, found by subtracting it from `whole`.

    None unless the whole has the part's other dimensions, in groups that nest in the part's.
    """
    if len(gaps := _incomplete_axes(part)) != 1:
        return None
    (gap,) = gaps
    keys = [name for name in _CATEGORIES if name != gap and part[name].notna().any()]
    has_ages = gap != "age" and part["age_from"].notna().any()
    if whole[[*keys, *_AGES] if has_ages else keys].isna().any(axis=None):
        return None
    if has_ages:
        firsts = np.unique(part["age_from"])
        if not set(firsts) <= set(whole["age_from"]):
            return None
        position = np.searchsorted(firsts, whole["age_from"], "right") - 1
        whole, keys = whole.assign(age_from=firsts[position]), [*keys, "age_from"]
    keys.append("year")
    rest = part.drop_duplicates(keys).set_index(keys)
    values = whole.groupby(keys)["value"].sum().sub(part.groupby(keys)["value"].sum(), fill_value=0)
    if (values < -0.5).any():
        return None
    rest = rest.assign(value=values.clip(lower=0)).reset_index()
    if gap != "age":
        (rest[gap],) = set(_CATEGORIES[gap]) - set(part[gap])
    elif part["age_from"].min() == 0:
        rest[_AGES] = part["age_to"].max() + 1, OPEN_AGE
    else:
        rest[_AGES] = 0, part["age_from"].min() - 1
    return pd.concat([part, rest])
