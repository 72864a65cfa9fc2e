"""Makes a table from the rows of a sheet or of a CSV file."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from analysis.errors import InputError, first_few
from training.tables.cells import is_empty, looks_numeric
from training.tables.header import Row, find_header
from training.tables.table import Table, folded

SUMMARY_LABELS = {"total", "totals", "grand total", "sum", "mean", "average"}


def table_of_cells(
    rows: Sequence[Sequence[Any]], wanted: Collection[str], likely_mark: str = "."
) -> Table:
    """The rows may have a title above the header, and empty rows anywhere."""
    filled = [Row(n, row) for n, row in enumerate(rows, 1) if not all(map(is_empty, row))]
    if not filled:
        raise InputError("is empty; it needs a header and rows of numbers")
    header = find_header(filled, wanted)
    names, body, notes = header.names, filled[header.end :], []
    for number, row in filled[: header.start]:
        count = sum(map(looks_numeric, row))
        if 2 * count > sum(map(bool, names)) > 2:
            raise InputError(f"row {number} holds numbers above the header; put the header first")
        if count > 1:
            notes.append(f"row {number} holds numbers above the header, and is left out")
    for number, row in body:
        label = next(cell for cell in row if not is_empty(cell))
        if isinstance(label, str) and folded(label).rstrip(":") in SUMMARY_LABELS:
            raise InputError(f"row {number} is a summary ({label!r}) and not data; delete it")
        if not all(map(is_empty, row[len(names) :])):
            raise InputError(
                f"row {number} has {len(row)} cells and the header {len(names)}; if the numbers "
                "have decimal commas, separate the cells with semicolons"
            )
    columns = {}
    for index, name in enumerate(names):
        cells = [row[index] if index < len(row) else None for _, row in body]
        if not name:
            if not all(map(is_empty, cells)):
                notes.append(f"column {index + 1} has no name, and is left out")
        elif name in columns:
            raise InputError(f"two columns are called {name!r}; rename one")
        else:
            columns[name] = np.array(cells, object)
    numbers = [number for number, _ in body]
    return Table(columns, numbers, {}, likely_mark, (*header.notes, *first_few(notes)))
