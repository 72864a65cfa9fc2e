"""Reads Arrow tables and Parquet files."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from analysis.errors import InputError
from training.tables.provenance import KEY, parse_record
from training.tables.table import Table


def is_numeric(column: Any) -> bool:
    return pa.types.is_floating(column.type) or pa.types.is_integer(column.type)


def from_arrow(table: Any, first_row: int) -> Table:
    columns = {}
    for name, column in zip(table.column_names, table.columns, strict=True):
        if name.strip() in columns:
            raise InputError(f"two columns are called {name!r}; rename one")
        if name.startswith("__index_level_"):  # the row labels of pandas
            continue
        values = column.cast(pa.float64()) if pa.types.is_decimal(column.type) else column
        columns[name.strip()] = (
            values.to_numpy() if is_numeric(values) else np.fromiter(values.to_pylist(), object)
        )
    return Table(columns, range(first_row, first_row + table.num_rows))


def read_parquet(path: Path, wanted: Collection[str]) -> Table:
    from pyarrow import parquet

    with path.open("rb") as file:
        table = parquet.ParquetFile(file, page_checksum_verification=True).read()
    record = parse_record((table.schema.metadata or {}).get(KEY.encode()))
    return replace(from_arrow(table, 1), provenance=record)
