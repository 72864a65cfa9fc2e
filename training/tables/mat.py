"""Reads the table in a .mat file: vectors and matrices, as variables or in a struct."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from training.tables.provenance import KEY, parse_record
from training.tables.table import Table, folded


def _length(variables: dict[str, Any]) -> int:
    """Of the vectors, or else of the matrices' longer side."""
    shapes = [np.shape(value) for value in variables.values()]
    vectors = max((shape[0] for shape in shapes if len(shape) == 1), default=0)
    return vectors or max((max(shape) for shape in shapes if len(shape) == 2), default=0)


def _cells(values: Array) -> Array:
    """An empty cell of a cell array comes as an array of no size."""
    return np.fromiter((cell if np.size(cell) else None for cell in values.tolist()), object)


def read_mat(path: Path, wanted: Collection[str]) -> Table:
    """The columns of a matrix X are X1, X2 and so on, whichever way it lies."""
    from scipy.io import loadmat

    with path.open("rb") as file:
        found = {k: v for k, v in loadmat(file, simplify_cells=True).items() if k[:2] != "__"}
    record = parse_record(found.pop(KEY, None))

    def likeness(variables: dict[str, Any]) -> tuple[bool, int, int]:
        names = set(map(folded, variables)) & set(map(folded, wanted))
        return _length(variables) > 1, len(names), _length(variables)

    found = max([*(v for v in found.values() if isinstance(v, dict)), found], key=likeness)
    length, notes = _length(found) or 1, []
    columns: dict[str, Array] = {}
    for name, value in found.items():
        values = np.atleast_1d(value)
        is_number = values.dtype.kind in "fiu"
        if values.ndim == 2 and is_number and length in values.shape:
            vectors = values.T if len(values) == length else values
            parts = {f"{name}{number}": vector for number, vector in enumerate(vectors, 1)}
            if not parts.keys() & found.keys():
                columns |= {key: vector.astype(float) for key, vector in parts.items()}
                continue
        if values.ndim > 1 or len(values) <= 1 < length or isinstance(value, dict):
            notes.append(f"the variable {name!r} is no column, and is left out")
        elif len(values) != length:
            raise InputError(f"{name!r} has {len(values)} values and another column {length}")
        else:
            name = record.get("columns", {}).get(name, name)
            columns[name] = values.astype(float) if is_number else _cells(values)
    if not any(values.dtype != object for values in columns.values()):
        raise InputError("holds no named columns; save one vector for each, with save -struct")
    return Table(columns, range(1, length + 1), record, notes=tuple(notes))
