"""Labour force survey records, tabulated with their weights. Its layout is in seeds/vocabulary."""

import io
import re
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.importing.geography import Geography
from cohortes.inputs.numbers import read_numbers
from cohortes.inputs.records import DELIMITERS, text_records
from cohortes.inputs.text import archived, decoded
from cohortes.project import SEEDS

Quarter = tuple[int, int]


@cache
def _layout() -> dict[str, Any]:
    return yaml.safe_load((SEEDS / "vocabulary/labour_force_survey.yml").read_text("utf-8"))


def records_in(raw: bytes, name: str) -> bytes | None:
    """The survey's records, in the file or in its archive. Delimited ones come first."""
    members = archived(raw, name) or {name: raw}
    found = [part for part in members.values() if _is_microdata(part)]
    return min(found, key=lambda part: part[:20].isdigit(), default=None)


def _is_microdata(raw: bytes) -> bool:
    first = raw[:5000].replace(b"\0", b"").decode("latin-1").lstrip("ï»¿ÿþ").splitlines()[:1] or [
        ""
    ]
    is_fixed = len(first[0]) == _layout()["width"] and first[0][:20].isdecimal()
    return is_fixed or _layout()["fields"]["weight"]["names"][0] in first[0].upper()


def tabulate_quarters(
    raw: bytes, name: str, origin: str, geography: Geography
) -> dict[Quarter, dict[str, pd.DataFrame]]:
    geography.consult(_layout()["country"])
    people = _people(_fields(decoded(raw, name), name), name, origin, geography)
    first = _layout()["first_quarter"]
    quarters = {}
    for number, part in people.groupby("quarter"):
        years, quarter = divmod(int(number) - first["number"], 4)
        part = part.assign(
            household_size=part.groupby(["region", "dwelling"])["persons"].transform("size"),
            sample_size=1,
        )
        adults = part[part["age_from"] >= _layout()["adult_age"]]
        quarters[first["year"] + years, quarter + 1] = {
            "headship": _sum_people(adults, ["origin", "education"], ["persons", "heads"]),
            "household_sizes": _sum_people(part, ["household_size"], ["persons"]),
        }
    return quarters


def _fields(text: str, name: str) -> pd.DataFrame:
    """As text, indexed by line, with the weight as a number."""
    fields, lines = _layout()["fields"], text.split("\n")
    if not lines[0][:20].isdecimal():
        return _read_delimited(text, max(DELIMITERS, key=lines[0].count), name)
    records = pd.Series(lines, range(1, len(lines) + 1), dtype=str)
    records = records[records.str.strip() != ""]
    for line in records.index[records.str.len() != _layout()["width"]][:1]:
        cause = f"is not {_layout()['width']} characters wide"
        raise InputError(Fault(name, cause, "For other layouts, import the survey's CSV", line))
    frame = pd.DataFrame(
        {k: records.str[f["at"][0] - 1 : f["at"][1]].str.strip() for k, f in fields.items()}
    )
    weights = read_numbers(list(frame["weight"]), False, "").values
    return frame.assign(weight=weights / 10 ** _layout()["implied_decimals"])


def _read_delimited(text: str, delimiter: str, name: str) -> pd.DataFrame:
    records = text_records(io.StringIO(text), delimiter, name)
    header = [cell.strip().upper() for cell in next(records)[1]]
    positions = {}
    for key, field in _layout()["fields"].items():
        if not (found := [header.index(each) for each in field["names"] if each in header]):
            raise InputError(Fault(name, "the column is missing", "Add it", 1, field["names"][0]))
        positions[key] = found[0]
    rows = {
        line: [(row[i : i + 1] or [""])[0].strip() for i in positions.values()]
        for line, row in records
    }
    frame = pd.DataFrame(list(rows.values()), list(rows), list(positions), dtype=str)
    weights = read_numbers(list(frame["weight"]), False, delimiter).values
    # Copied from fixed-width records, weights keep their implied decimals.
    is_implied = (
        len(frame) and frame["weight"].str.fullmatch(r"\d+").all() and np.nanmedian(weights) > 5000
    )
    return frame.assign(weight=weights / 10 ** (_layout()["implied_decimals"] * bool(is_implied)))


def _people(fields: pd.DataFrame, name: str, origin: str, geography: Geography) -> pd.DataFrame:
    layout = _layout()
    last_ages = {first: after - 1 for first, after in pairwise(layout["first_ages"])}
    numbers = {key: pd.to_numeric(fields[key], errors="coerce") for key in ("quarter", "age")}
    found = {
        label: geography.places.find(label)
        for label in fields["region"].unique()
        if re.fullmatch(r"\d+", label)
    }
    is_adult = numbers["age"] >= layout["adult_age"]
    by_birthplace = (fields["birthplace"] != "").map({True: "native", False: "foreign"})
    origins = (
        by_birthplace
        if origin == "birthplace"
        else fields["nationality"].map(layout["nationality"])
    )
    people = pd.DataFrame(
        {
            "quarter": numbers["quarter"].where(numbers["quarter"].between(1, 999)),
            "region": fields["region"].map(
                {k: place and place.region for k, place in found.items()}
            ),
            "dwelling": fields["dwelling"].where(fields["dwelling"] != ""),
            "age_from": numbers["age"].where(numbers["age"].isin(layout["first_ages"])),
            "sex": fields["sex"].map(layout["sex"]),
            "origin": origins.where(is_adult, ""),
            "education": fields["education"].map(layout["education"]).where(is_adult, ""),
            "persons": fields["weight"].where(fields["weight"] >= 0),
        }
    )
    for line, column in people.isna().stack().loc[lambda is_bad: is_bad].index[:1]:
        raise InputError(
            Fault(name, "is not one of the survey's codes", "Download it again", line, column)
        )
    if people.empty:
        raise InputError(Fault(name, "has a header and no records", "Download it again"))
    geography.add(people["region"].unique(), name)
    people = people.astype({"age_from": int})
    return people.assign(
        age_to=people["age_from"].map(last_ages).astype("Int64"),
        heads=people["persons"] * (fields["relation"] == layout["head"]),
    )


def _sum_people(people: pd.DataFrame, details: list[str], values: list[str]) -> pd.DataFrame:
    keys = ["region", "sex", *details, "age_from", "age_to"]
    return people.groupby(keys, dropna=False, as_index=False)[[*values, "sample_size"]].sum()


def mean_of_quarters(quarters: list[pd.DataFrame], year: int) -> pd.DataFrame:
    """Households stay in the survey for several quarters, so its sample is averaged too."""
    rows = pd.concat(quarters)
    values = [name for name in ("persons", "heads", "sample_size") if name in rows]
    means = rows.groupby([name for name in rows if name not in values], dropna=False)[values].sum()
    means = (means / len(quarters)).reset_index()
    # A small sample can lack the ages that show a table to be whole.
    ages = _layout()["first_ages"]
    ends = [(ages[-1], None), *([(0, ages[1] - 1)] if "household_size" in rows else [])]
    empty = [
        means[:1].assign(
            age_from=first, age_to=pd.array([last], "Int64"), **dict.fromkeys(values, 0.0)
        )
        for first, last in ends
        if first not in set(means["age_from"])
    ]
    return pd.concat([means, *empty]).assign(year=year)[["year", *means.columns]]
