"""JSON-stat 1 and 2, by json-stat.org's specification, and the replies of INE's JSON service."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from cohortes.importing.formats.cells import (
    BREAK_FLAG,
    FORECAST_FLAG,
    Cells,
    every_combination,
    labels_at,
    plain_cells,
)
from cohortes.importing.inquiry import Inquiry
from cohortes.inputs.words import meaning

Json = dict[str, Any]
_ROLES = {"time": "year", "geo": "region"}


def read_json(text: str, inquiry: Inquiry) -> dict[str, Cells]:
    try:
        document = json.loads(text)
        if isinstance(document, list):
            return {"": _series(document)}
        if cubes := list(_cubes(document)):
            return {name: _cube(cube, inquiry) for name, cube in cubes}
    except json.JSONDecodeError as error:
        cause = f"is not valid JSON ({error.msg})"
        raise inquiry.refusal(cause, "Download it again", error.lineno) from error
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError) as error:
        cause = f"is neither JSON-stat nor a table of INE's series (at {error})"
        raise inquiry.refusal(cause, "Ask for JSON-stat or, from INE, with tip=AM") from error
    reply = document.get("status") or document.get("error") or document.get("warning")
    cause = f"holds the service's reply {reply!r:.200}, and" if reply else "is JSON that holds"
    raise inquiry.refusal(f"{cause} no data", "Download the table itself, as JSON-stat")


def _cubes(document: Json) -> Iterator[tuple[str, Json]]:
    """A data set, those that a collection embeds, or those of a bundle."""
    if "value" in document and "dimension" in document:
        yield "", document
    elif document.get("class") == "collection":
        for number, item in enumerate(document.get("link", {}).get("item", []), 1):
            yield from ((n or item.get("label") or str(number), c) for n, c in _cubes(item))
    else:
        yield from ((n, c) for n, c in document.items() if isinstance(c, dict) and "value" in c)


def _cube(cube: Json, inquiry: Inquiry) -> Cells:
    described = cube["dimension"]
    declared = cube.get("role") or described.get("role") or {}
    role_of = {axis: role for role, axes in declared.items() for axis in axes or ()}
    dimensions, codes, parents, additive = {}, {}, {}, set()
    roles, units = dict[str, str](), dict[str, list[str]]()
    for axis in cube.get("id") or described["id"]:
        category = described[axis]["category"]
        index = category.get("index") or list(category["label"])
        ids = index if isinstance(index, list) else sorted(index, key=index.get)
        # Eurostat's codes mean the same in every table. Other offices' are in their labels.
        is_coded = cube.get("source") == "ESTAT"
        names = {} if is_coded and axis != "geo" else category.get("label", {})
        entries = {code: unit for code, unit in (category.get("unit") or {}).items() if code in ids}
        texts = [str(names.get(i) or entries.get(i, {}).get("label") or i).strip() for i in ids]
        is_shared = pd.Index(texts).duplicated(keep=False)
        label_of = {
            i: f"{i} {x}" if s else x for i, x, s in zip(ids, texts, is_shared, strict=True)
        }
        name = str(axis if is_coded else described[axis].get("label") or axis)
        name = str(axis) if name in dimensions or meaning("column", str(axis)) else name
        dimensions[name] = list(label_of.values())
        codes[name] = {label: str(code) for code, label in label_of.items()}
        children = (category.get("child") or {}).items()
        parents[name] = {
            label_of[c]: label_of[p] for p, cs in children for c in cs if c in label_of
        }
        roles |= {name: _ROLES[role_of[axis]]} if role_of.get(axis) in _ROLES else {}
        units |= {name: [_unit(entries.get(i, {})) for i in ids]} if entries else {}
        extension = described[axis].get("extension") or {}
        if extension.get("elimination") and not extension.get("eliminationValueCode"):
            additive.add(name)
    labels = every_combination(dimensions, inquiry)
    for name, texts in list(units.items())[:1]:
        labels["unit of the values"] = labels_at(texts, labels[name].cat.codes.to_numpy())
        roles["unit of the values"] = "about"
    extension = cube.get("extension") or {}
    periods = (d.get("extension") or {} for d in described.values() if isinstance(d, dict))
    days = {day for each in periods for day in (each.get("refperiod") or {}).values()}
    cells = plain_cells(
        f"{cube.get('label') or ''} {extension.get('id', '')}".strip(),
        labels,
        _fill_cube(cube["value"], len(labels)),
        day=days.pop() if len(days) == 1 else "",
        notes=". ".join(map(str, [*(cube.get("note") or []), cube.get("source") or ""])),
        roles=roles,
        additive=frozenset(additive),
        codes=codes,
        parents=parents,
    )
    if cube.get("source") == "ESTAT" and cube.get("status"):
        status = pd.Series(_fill_cube(cube["status"], len(labels))).fillna("").astype(str)
        cells.facts["is_break"] = status.str.fullmatch(BREAK_FLAG)
        cells.facts["is_forecast"] = status.str.fullmatch(FORECAST_FLAG)
    return cells


def _unit(unit: Json) -> str:
    """In words. A multiplier that is a number is a power of ten."""
    multiplier = str(unit.get("multiplier") or "")
    power = f"10^{multiplier}" if multiplier.isdecimal() else multiplier
    return " ".join(str(x) for x in (power, *map(unit.get, ("label", "base", "symbol"))) if x)


def _fill_cube(given: Any, size: int) -> np.ndarray:
    """Values or statuses come as a list, as a map from positions, or as one for all."""
    full = np.full(size, None, object)
    if isinstance(given, dict):
        full[[int(key) for key in given]] = list(given.values())
    else:
        full[:] = given
    return full


def _series(document: list[Json]) -> Cells:
    rows, values = [], []
    for series in document:
        labels = {
            str(each.get("T3_Variable") or each["Variable"]["Nombre"]): str(each["Nombre"])
            for each in series["MetaData"]
        }
        labels["Escala"] = str(series.get("T3_Escala") or "").strip()
        for point in series["Data"]:
            # As a number, the date is midnight in Madrid, which in UTC is the day before.
            moment = point.get("Fecha")
            if isinstance(moment, int | float):
                moment = pd.Timestamp(moment, unit="ms").round("D").isoformat()
            is_part = re.fullmatch(r"[STM]\d+", part := str(point.get("T3_Periodo", "")))
            period = f"{point['Anyo']}{part}" if is_part or not moment else moment[:10]
            rows.append(labels | {"Periodo": period})
            values.append(None if point.get("Secreto") else point["Valor"])
    frame = pd.DataFrame(rows).fillna("")
    columns = {name: labels_at(*pd.factorize(entries)[::-1]) for name, entries in frame.items()}
    unit = str(document[0].get("T3_Unidad", ""))
    figures = np.array(values, float)
    return plain_cells(unit, pd.DataFrame(columns), figures, unit=unit, notes="INEbase")
