"""Bad input that only a model can find. The model writes it as rows, and a test stops at them."""

import json

import duckdb

from cohortes.diagnostics.faults import Fault

OUT_OF_MEMORY = "DuckDB ran out of memory. Give a higher --memory-limit, or --threads 1"


def faults_in(database: duckdb.DuckDBPyConnection) -> list[Fault]:
    tables = """
        select schema_name || '.' || table_name from duckdb_columns()
        where column_name = 'fault' and table_name in ('accounts', 'projection')
            and starts_with(schema_name, 'main_cohortes_')
    """
    return [
        Fault(**json.loads(text))
        for (table,) in database.execute(tables).fetchall()
        for (text,) in database.execute(
            f"select fault from {table} where part = 'faults'"
        ).fetchall()
    ]
