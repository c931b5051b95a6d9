"""Another dbt project's models and seeds, read and checked as the files of a data set are."""

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv
import pyarrow.parquet as pq
import yaml

from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.observations import REQUIRED_TABLES
from cohortes.loading import sources
from cohortes.planning.capacity import year_conditions
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, Plan, make_plan
from cohortes.scenarios.catalogue import Catalogue, built_in_catalogue

_VARS, _SUFFIX = "vars", ".parquet"
# The vars that stand for the keys of dataset.yml.
_DESCRIPTION = ("base_year", "origin", "reference_date", "credit", "synthetic")
_VAR_OF = {"--scenario": "build_scenarios", "--region": "build_region", "--base-year": "base_year"}


def checked_tables(cells: pa.Table) -> pa.Table:
    """One row: `faults`, as JSON, and if there are none, a list of rows for each source table.

    `cells` is the model `user_tables`.
    """
    columns: dict[str, dict[str, pa.Array]] = defaultdict(dict)
    for path, name, values in zip(
        *cells.select(["path", "column_name", "cells"]).columns, strict=True
    ):
        columns[path.as_py()][name.as_py()] = values.values
    options = {name: values.to_pylist() for name, values in columns.pop(_VARS).items()}
    tables = {path: pa.table(table) for path, table in columns.items()}
    try:
        plan = _plan(tables, options)
        loaded = sources.plan_tables(plan) | sources.run_tables(2, years=year_conditions(plan))
    except InputError as error:
        faults = [json.dumps(asdict(_in_dbt_terms(fault, tables))) for fault in error.faults]
        return pa.table({"faults": [faults]})
    lists = {name.split(".")[1]: _as_one_list(rows) for name, rows in loaded.items()}
    return pa.table({"faults": pa.array([[]], pa.list_(pa.string()))} | lists)


def _plan(tables: Mapping[str, pa.Table], options: Mapping[str, list[str]]) -> Plan:
    """The tables become a data set's folder, so that one reader serves both routes."""
    named = {path.split("/")[0] for path in tables}
    if missing := [name for name in ("regions", *REQUIRED_TABLES) if name not in named]:
        remedy = "Name its model or seed under `vars: cohortes:`, as in `{0}: my_{0}`"
        raise InputError(
            Fault(_VARS, f"{name} is missing", remedy.format(name)) for name in missing
        )
    with TemporaryDirectory() as data, TemporaryDirectory() as settings:
        for path, rows in tables.items():
            if path.startswith("settings/"):
                arrow_csv.write_csv(rows, _new_file(Path(settings, path, "settings.csv")))
            else:
                pq.write_table(rows, _new_file(Path(data, path + _SUFFIX)))
        description = {name: options[name][0] for name in _DESCRIPTION if options[name]}
        description["name"] = options["dataset_name"][0]
        Path(data, "dataset.yml").write_text(yaml.safe_dump(description), "utf-8")
        parameters = built_in_catalogue().with_folder(Path(settings)).parameters
        methods = tuple(sorted(options["methods"] + options["own_methods"]))
        dataset = read_dataset(Path(data), Catalogue(parameters, methods))
    region = next(iter(options["build_region"]), None)
    return make_plan(dataset, Options(options["build_scenarios"], region=region))


def _new_file(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _in_dbt_terms(fault: Fault, tables: Mapping[str, pa.Table]) -> Fault:
    """Name the table or var and not the file. A table has no order, so show the row's cells."""
    if fault.file == "dataset.yml" or fault.file in _VAR_OF:
        return replace(fault, file=f"{_VARS} {_VAR_OF.get(fault.file, '')}".strip(), line=None)
    path, cause = fault.file.removesuffix(_SUFFIX), fault.cause.replace(_SUFFIX, "")
    if path in tables and fault.line:
        [row] = tables[path].slice(fault.line - 1, 1).to_pylist()
        cause += f" (the row has {', '.join(f'{k} {v}' for k, v in row.items() if v is not None)})"
    cause = cause.replace("duplicate of line", "duplicate of row")
    return replace(fault, file=path, cause=cause, remedy=fault.remedy.replace(_SUFFIX, ""))


def _as_one_list(rows: pa.Table) -> pa.Array:
    """Notes are to name the user's tables, and not the files that they passed through."""
    columns = [
        pc.replace_substring(column, _SUFFIX, "") if name in ("file", "note") else column
        for name, column in zip(rows.column_names, rows.columns, strict=True)
    ]
    columns = [column.combine_chunks() for column in columns]
    structs = pa.StructArray.from_arrays(columns, rows.column_names)
    return pa.ListArray.from_arrays([0, len(rows)], structs)
