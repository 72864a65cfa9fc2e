"""Reads CSV, xlsx, Parquet and .mat tables as people save them."""

import csv
import io
import json
import warnings
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.files.disk import read_bytes, read_text
from analysis.files.documents import require_known_version
from training.tables.table import HEADER_WITHIN, Table, header_score, table_of_cells
from training.tables.writing import FORMAT_VERSION, KEY, sidecar

DELIMITERS = (";", "\t", ",", "|")
LARGE = 1_000_000  # characters, past which a clean CSV is worth the fast reader


def read_table(path: Path, wanted: Collection[str] = ()) -> Table:
    """The first bytes tell the format. `wanted` names help to find the header and the sheet."""
    start = read_bytes(path, 32)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or an encrypted Excel file; save it as plain .xlsx or .csv")
    if start.startswith(b"MATLAB 7.3") or start.startswith((b"\x89HDF", b"# Created by Octave")):
        raise InputError("is in a .mat format that cannot be read; save it again with -v7")
    formats: dict[str, tuple[bytes, Callable[[Path, Collection[str]], Table]]] = {
        ".parquet": (b"PAR1", _read_parquet),
        ".xlsx": (b"PK\x03\x04", _read_workbook),
        ".mat": (b"MATLAB 5", _read_mat),
    }
    kind = next(
        (k for k, (mark, _) in formats.items() if start.startswith(mark)), path.suffix.lower()
    )
    try:
        return (formats[kind][1] if kind in formats else _read_csv)(path, wanted)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each library has its own many errors for a damaged file
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(
            f"is damaged, or is no {kind or 'table'} file ({reason}); save or generate it again"
        ) from None


def _provenance(text: str | bytes | None) -> dict[str, Any]:
    record = json.loads(text) if text else {}
    require_known_version(record.get("format_version"), FORMAT_VERSION)
    return record


def _is_numeric(column: Any) -> bool:
    return pa.types.is_floating(column.type) or pa.types.is_integer(column.type)


def _from_arrow(table: Any, first_row: int) -> Table:
    columns = {}
    for name, column in zip(table.column_names, table.columns, strict=True):
        if name.strip() in columns:
            raise InputError(f"two columns are called {name!r}; rename one")
        if name.startswith("__index_level_"):  # the row labels of pandas
            continue
        values = column.cast(pa.float64()) if pa.types.is_decimal(column.type) else column
        columns[name.strip()] = (
            values.to_numpy() if _is_numeric(values) else np.fromiter(values.to_pylist(), object)
        )
    return Table(columns, range(first_row, first_row + table.num_rows))


def _read_parquet(path: Path, wanted: Collection[str]) -> Table:
    from pyarrow import parquet

    with path.open("rb") as file:
        table = parquet.ParquetFile(file, page_checksum_verification=True).read()
    record = _provenance((table.schema.metadata or {}).get(KEY.encode()))
    return replace(_from_arrow(table, 1), provenance=record)


def _read_csv(path: Path, wanted: Collection[str]) -> Table:
    text = read_text(path)
    table = (len(text) > LARGE and _read_clean_csv(text)) or _read_loose_csv(text, wanted)
    if not sidecar(path).is_file():
        return table
    try:
        return replace(table, provenance=_provenance(read_text(sidecar(path))))
    except (json.JSONDecodeError, AttributeError):
        raise InputError(f"its provenance, {sidecar(path).name}, is damaged; delete that") from None


def _read_clean_csv(text: str) -> Table | None:
    """A header and then numbers alone, with commas between them. Otherwise None."""
    from pyarrow.csv import ParseOptions, read_csv

    try:
        options = ParseOptions(ignore_empty_lines=False)
        table = read_csv(io.BytesIO(text.encode()), parse_options=options)
    except pa.ArrowInvalid:
        return None
    named = header_score(table.column_names, ())[1] == table.num_columns
    clean = all(_is_numeric(column) and not column.null_count for column in table.columns)
    return _from_arrow(table, 2) if named and clean else None


def _read_loose_csv(text: str, wanted: Collection[str]) -> Table:
    def rows(delimiter: str) -> Any:
        return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)

    def fit(delimiter: str) -> tuple[int, bool, int]:
        """Names can hold commas too, so the rows below the header must split as well."""
        first = [row for row in islice(rows(delimiter), HEADER_WITHIN) if row]
        names, texts = max((header_score(row, wanted) for row in first), default=(0, 0))
        splits = 2 * sum(len(row) > 1 for row in first) > len(first)
        return names, splits, 0 if splits else texts

    delimiter = max(DELIMITERS, key=fit)
    return table_of_cells(list(rows(delimiter)), wanted, "," if delimiter == ";" else ".")


def _read_workbook(path: Path, wanted: Collection[str]) -> Table:
    from openpyxl import load_workbook

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which hold no values
        sheets = {}
        for sheet in load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs record a wrong size
            sheets[sheet.title] = list(sheet.iter_rows(values_only=True))
    scores = {
        title: max((header_score(row, wanted) for row in rows[:HEADER_WITHIN]), default=(0, 0))
        for title, rows in sheets.items()
    }
    title = max(scores, key=scores.__getitem__)
    if scores[title][0] and (rivals := [t for t in scores if scores[t][0] == scores[title][0]])[1:]:
        raise InputError(
            f"the sheets {' and '.join(map(repr, rivals))} hold such a table; keep one"
        )
    width = max(map(len, sheets[title]), default=0)
    return table_of_cells([[*row, *[None] * (width - len(row))] for row in sheets[title]], wanted)


def _read_mat(path: Path, wanted: Collection[str]) -> Table:
    """One vector for each column, as variables or as the fields of one struct."""
    from scipy.io import loadmat

    with path.open("rb") as file:
        found = {k: v for k, v in loadmat(file, simplify_cells=True).items() if k[:2] != "__"}
    record = _provenance(found.pop(KEY, None))
    if len(structs := [value for value in found.values() if isinstance(value, dict)]) == 1:
        found = structs[0]
    arrays = {name: np.atleast_1d(value) for name, value in found.items()}
    length = max((len(values) for values in arrays.values() if values.ndim == 1), default=0)
    columns: dict[str, Array] = {}
    notes = []
    for name, values in arrays.items():
        if values.ndim > 1 or len(values) == 1 < length:
            notes.append(f"the variable {name!r} is no column, and is left out")
        elif len(values) != length:
            raise InputError(f"{name!r} has {len(values)} values and another column {length}")
        else:
            kind = float if values.dtype.kind in "fiu" else object
            columns[record.get("columns", {}).get(name, name)] = values.astype(kind)
    if not any(values.dtype != object for values in columns.values()):
        raise InputError("holds no named columns; save one vector for each, with save -struct")
    return Table(columns, range(1, length + 1), record, notes=tuple(notes))
