"""Reads a dict of columns, a DataFrame or an Arrow table."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from analysis.arrays import Array
from analysis.errors import InputError
from training.tables.arrow import from_arrow
from training.tables.provenance import KEY, TARGET, parse_record
from training.tables.table import Table


def from_memory(data: Any) -> Table:
    """Rows count from 1, whatever a DataFrame's index says."""
    if not hasattr(data, "items") and hasattr(data, "__arrow_c_stream__"):
        return _from_stream(pa.table(data))
    if not hasattr(data, "items") or getattr(data, "ndim", 2) != 2:
        raise InputError(
            "must be a path, a dict of columns, a DataFrame or an Arrow table, not a "
            f"{type(data).__name__}"
        )
    columns: dict[str, Array] = {}
    for key, values in data.items():
        if (name := str(key).strip()) in columns:
            raise InputError(f"two columns are called {name!r}; rename one")
        columns[name] = _column(name, values)
    lengths = {len(values): name for name, values in columns.items()}
    if len(lengths) > 1:
        found = ", ".join(f"{name!r} has {length:,}" for length, name in lengths.items())
        raise InputError(f"the columns need the same number of values, and {found}")
    return Table(columns, range(1, max(lengths, default=0) + 1))


def _from_stream(arrow: Any) -> Table:
    """A study's record stays with a table that still has its columns."""
    table = from_arrow(arrow, 1)
    record = parse_record((arrow.schema.metadata or {}).get(KEY.encode()))
    is_whole = all(map(table.find, [*record.get("inputs", ()), TARGET]))
    return replace(table, provenance=record) if is_whole else table


def _column(name: str, values: Any) -> Array:
    dtype = getattr(values, "dtype", None)
    is_plain = isinstance(dtype, np.dtype) and dtype.kind in "fiu" and not np.ma.is_masked(values)
    if not is_plain and hasattr(values, "isna"):  # pandas has several marks for a gap
        values = values.astype(object).where(~values.isna(), None)
    elif not is_plain and hasattr(values, "tolist"):
        values = values.tolist()
    cells = np.array(values, None if is_plain else object)
    if cells.ndim != 1:
        raise InputError(f"the column {name!r} must be a flat list or array, with one value a row")
    if is_plain:
        return cells
    return np.fromiter((c.item() if isinstance(c, np.generic) else c for c in cells), object)
