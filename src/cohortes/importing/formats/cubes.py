"""PC-Axis, JSON-stat, and the replies of INE's JSON service."""

import json
import math
import re
from typing import Any

import numpy as np
import pandas as pd

from cohortes.faults import Fault, InputError
from cohortes.importing.formats.cells import Cells, every_combination, values_of
from cohortes.inputs.text import MOST_ROWS

_ENTRY = re.compile(r'\s*((?:"[^"]*"|[^="])+)=((?:"[^"]*"|[^;"])*);')


def is_pc_axis(text: str) -> bool:
    return bool(re.match(r"\s*[A-Z-]+ ?=", text) and re.search(r"\bDATA ?=", text))


def read_pc_axis(text: str, name: str) -> Cells:
    head, data = re.split(r"(?:^|;)\s*DATA ?=", text, maxsplit=1, flags=re.MULTILINE)
    entries, position, head = {}, 0, head + ";"
    while entry := _ENTRY.match(head, position):
        # A long text goes on in another pair of quotes.
        texts = re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", entry[2]))
        entries[entry[1].strip()], position = texts, entry.end()
    axes = [*entries.get("STUB", []), *entries.get("HEADING", [])]
    dimensions = {axis: entries.get(f'VALUES("{axis}")', []) for axis in axes}
    cells = re.findall(r'"[^"]*"|[^\s,;]+', data)
    if not dimensions or len(cells) != (size := math.prod(map(len, dimensions.values()))):
        cause = f"has {len(cells):,} cells, which its STUB, HEADING and VALUES do not describe"
        raise InputError(Fault(name, cause, "Download it again"))
    _refuse_large(size, name)
    # In PC-Axis a dash is exactly zero.
    values = values_of(["0" if cell == '"-"' else cell for cell in cells], None, name)
    title = ". ".join(" ".join(entries.get(key, [])) for key in ("TITLE", "UNITS", "SUBJECT-AREA"))
    return Cells(title, every_combination(dimensions), values)


def read_json(text: str, name: str) -> Cells:
    try:
        document = json.loads(text)
        if isinstance(document, list):
            return _series(document)
        if "status" in document and "dimension" not in document:
            cause = f"holds the service's reply {document['status']!r}, and no data"
            raise InputError(Fault(name, cause, "Download it again"))
        return _json_stat(document.get("dataset", document), name)
    except json.JSONDecodeError as error:
        cause = f"is not valid JSON ({error.msg})"
        raise InputError(Fault(name, cause, "Download it again", error.lineno)) from error
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError) as error:
        cause = f"is neither JSON-stat nor a table of INE's series (at {error})"
        raise InputError(Fault(name, cause, "From INE, ask with tip=AM")) from error


def _json_stat(cube: dict[str, Any], name: str) -> Cells:
    dimensions, code = {}, cube.get("extension", {}).get("id", "")
    for axis in cube.get("id") or cube["dimension"]["id"]:
        category = cube["dimension"][axis]["category"]
        index = category.get("index") or list(category["label"])
        codes = index if isinstance(index, list) else sorted(index, key=index.get)
        # Eurostat's codes mean the same in every table. Other offices' are in their labels.
        labels = {} if cube.get("source") == "ESTAT" else category.get("label", {})
        dimensions[str(axis)] = [str(labels.get(each, each)) for each in codes]
    _refuse_large(size := math.prod(map(len, dimensions.values())), name)
    values = np.full(size, np.nan)
    if isinstance(cube["value"], dict):
        values[[int(key) for key in cube["value"]]] = np.array(list(cube["value"].values()), float)
    else:
        values[:] = np.array(cube["value"], float).reshape(size)
    return Cells(f"{cube.get('label', '')} {code}".strip(), every_combination(dimensions), values)


def _series(document: list[dict[str, Any]]) -> Cells:
    rows, values = [], []
    for series in document:
        labels = {
            str(each.get("T3_Variable") or each["Variable"]["Nombre"]): str(each["Nombre"])
            for each in series["MetaData"]
        }
        for point in series["Data"]:
            # As a number, the date is midnight in Madrid, which in UTC is the day before.
            moment = point.get("Fecha")
            if isinstance(moment, int | float):
                moment = pd.Timestamp(moment, unit="ms").round("D").isoformat()
            is_part = re.fullmatch(r"[STM]\d+", part := str(point.get("T3_Periodo", "")))
            period = f"{point['Anyo']}{part}" if is_part or not moment else moment[:10]
            rows.append(labels | {"Periodo": period})
            values.append(None if point.get("Secreto") else point["Valor"])
    title = document[0].get("T3_Unidad", "")
    return Cells(str(title), pd.DataFrame(rows).fillna(""), np.array(values, float))


def _refuse_large(size: int, name: str) -> None:
    if size > MOST_ROWS:
        raise InputError(Fault(name, f"has more than {MOST_ROWS:,} cells", "Download it in parts"))
