"""A Python model's rows, into its table. A model may yield them in parts, to hold few at a time."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pyarrow as pa

_BATCH_ROWS = 500_000


def write(rows: pa.Table | Iterable[pa.Table], to: duckdb.DuckDBPyConnection, name: str) -> None:
    """Create the table `name` from `rows`. A later part may lack columns that an early one has."""
    first, later = f"create table {name} as from batch", f"insert into {name} by name from batch"
    to.begin()
    # DuckDB stores one batch while numpy computes the next.
    with ThreadPoolExecutor(1) as writer:
        storing = None
        for batch in [rows] if isinstance(rows, pa.Table) else _batches(rows):
            if storing:
                storing.result()
            storing = writer.submit(_store, batch, to, later if storing else first)
        if storing:
            storing.result()
    to.commit()


def _store(batch: pa.Table, to: duckdb.DuckDBPyConnection, statement: str) -> None:
    # As a stream, the rows are not handed to Arrow's scanner and its threads.
    to.register("batch", batch.__arrow_c_stream__())
    to.execute(statement)
    to.unregister("batch")


def _batches(parts: Iterable[pa.Table]) -> Iterator[pa.Table]:
    waiting, size = [], 0
    for part in parts:
        waiting.append(part)
        size += len(part)
        if size >= _BATCH_ROWS:
            yield pa.concat_tables(waiting, promote_options="default")
            waiting, size = [], 0
    if waiting:
        yield pa.concat_tables(waiting, promote_options="default")
