"""Writes tables as Parquet, CSV, .xlsx or .mat, a block of rows at a time, with their provenance.

A column of objects holds cells as a user typed them, and they are written back the same. A
column of NumPy's text holds words, which stay text whatever they look like.
"""

import csv
import io
import json
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import date, time
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.files.disk import (
    replacing,
    require_suffix,
    require_writable,
    workbook_bytes,
    write_text,
)
from analysis.files.matlab import matlab_names
from analysis.version import product_version
from training.tables.cells import guarded, is_empty, looks_numeric
from training.tables.provenance import FORMAT_VERSION, KEY, sidecar, sums_of

MAT_VALUES = 50_000_000  # a .mat file is built in memory
SHEET_ROWS = 1_048_575  # under the header; Excel opens no more
CELL_TEXT = 30_000  # characters; Excel keeps 32,767

Columns = Mapping[str, Array]
Write = Callable[[Columns], None]
Record = dict[str, Any]


def require_table_path(path: Path, *sources: str | Path) -> None:
    if require_suffix(path, SUFFIXES) == ".csv":
        require_writable(sidecar(path), *sources)
    require_writable(path, *sources)


def has_room(suffix: str, rows: float, columns: int) -> bool:
    return rows <= {".xlsx": SHEET_ROWS, ".mat": MAT_VALUES // columns}.get(suffix.lower(), rows)


def require_room(suffix: str, rows: float, columns: int) -> None:
    if has_room(suffix, rows, columns):
        return
    if suffix.lower() == ".mat":
        raise InputError(f"a .mat file takes up to {MAT_VALUES:,} values; write .parquet")
    raise InputError(f"a sheet takes up to {SHEET_ROWS:,} rows; write .parquet or .csv")


@contextmanager
def table_writer(
    path: Path, provenance: Mapping[str, Any], folder: Path | None = None
) -> Iterator[Write]:
    """Gives a function that appends rows. `path` changes only when the block succeeds."""
    suffix = require_suffix(path, SUFFIXES)
    record = {"format_version": FORMAT_VERSION, "version": product_version(), **provenance}
    with (
        replacing(path, folder) as temporary,
        temporary.open("wb") as file,
        _WRITERS[suffix](file, record) as write,
    ):
        yield write
    if suffix == ".csv":
        write_text(sidecar(path), json.dumps(record, indent=1) + "\n")


def _add_sums(record: Record, columns: Columns) -> None:
    """By which a reader can tell whether a study's rows were edited since."""
    if "inputs" in record:
        before = record.pop("sums", {})
        record["sums"] = {name: before.get(name, 0) + v for name, v in sums_of(columns).items()}


def _text(cell: Any) -> str:
    return "" if cell is None or cell != cell else str(cell)


def _typed(values: Array) -> Array:
    """Cells as numbers where that loses nothing of them, as it would of 007 or 1.10, or as text."""
    if values.dtype != object:
        return values
    texts = [_text(cell) for cell in values]
    try:
        numbers = [float(text) if looks_numeric(text) else np.nan for text in texts]
    except ValueError:
        return np.array(texts, object)
    pairs = zip(texts, numbers, strict=True)
    exact = all(is_empty(t) or (looks_numeric(t) and repr(n) in (t, f"{t}.0")) for t, n in pairs)
    return np.array(numbers) if exact and any(texts) else np.array(texts, object)


def _arrow(columns: Columns) -> Any:
    return pa.table({name: pa.array(_typed(v), from_pandas=True) for name, v in columns.items()})


@contextmanager
def _parquet_writer(file: IO[bytes], record: Record) -> Iterator[Write]:
    from pyarrow.parquet import ParquetWriter

    writers: list[Any] = []

    def write(columns: Columns) -> None:
        table = _arrow(columns).replace_schema_metadata({KEY: json.dumps(record)})
        if not writers:
            options = {"use_dictionary": False, "write_page_checksum": True}
            writers.append(stack.enter_context(ParquetWriter(file, table.schema, **options)))
        writers[0].write_table(table)

    with ExitStack() as stack:
        yield write


def _guarded_words(values: Array) -> Array:
    if values.dtype.kind != "U" or not np.isin(values.astype("U1"), [*"'=+-@"]).any():
        return values
    return np.array([*map(guarded, values.tolist())])


@contextmanager
def _csv_writer(file: IO[bytes], record: Record) -> Iterator[Write]:
    from pyarrow.csv import WriteOptions, write_csv

    def write(columns: Columns) -> None:
        is_first, has_text = not file.tell(), any(v.dtype == object for v in columns.values())
        lines = io.StringIO()
        writer = csv.writer(lines, lineterminator="\n")
        writer.writerows([map(guarded, columns)] * is_first)
        if has_text:
            rows = zip(*(values.tolist() for values in columns.values()), strict=True)
            writer.writerows([guarded(_text(cell)) for cell in row] for row in rows)
        text = lines.getvalue()  # Excel takes a CSV for UTF-8 only if it starts with the mark
        file.write(text.encode("utf-8-sig" if is_first and not text.isascii() else "utf-8"))
        if not has_text:
            safe = {name: _guarded_words(values) for name, values in columns.items()}
            write_csv(_arrow(safe), file, WriteOptions(include_header=False))
        _add_sums(record, columns)

    yield write


@contextmanager
def _mat_writer(file: IO[bytes], record: Record) -> Iterator[Write]:
    from scipy.io import savemat

    blocks: list[Columns] = []

    def write(columns: Columns) -> None:
        blocks.append(columns)
        require_room(".mat", sum(len(next(iter(b.values()))) for b in blocks), len(columns))

    yield write
    names = matlab_names(blocks[0], [KEY])
    variables: dict[str, Any] = {KEY: json.dumps(record | {"columns": names})}
    for variable, name in names.items():
        values = _typed(np.concatenate([block[name] for block in blocks]))
        variables[variable] = values.astype(object) if values.dtype.kind == "U" else values
    savemat(file, variables, oned_as="column")


@contextmanager
def _xlsx_writer(file: IO[bytes], record: Record) -> Iterator[Write]:
    """The rows go on the first sheet, and the provenance on a second, as JSON by key."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    book, counts = Workbook(write_only=True), list[int]()
    sheet, about = book.create_sheet("data"), book.create_sheet(KEY)
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if value is None or value != value or isinstance(value, int | date | time):
            return value if value == value else None
        is_number = isinstance(value, float) and math.isfinite(value)
        # openpyxl would keep 16 digits of a number, and take "=..." for a formula.
        made = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", str(value)))
        made.data_type = "n" if is_number else "s"
        return made

    def write(columns: Columns) -> None:
        if not counts:
            for number, name in enumerate(columns, 1):
                sheet.column_dimensions[get_column_letter(number)].width = max(len(name) + 2, 10)
            sheet.append([cell(name) for name in columns])
        counts.append(len(next(iter(columns.values()))))
        require_room(".xlsx", sum(counts), len(columns))
        for row in zip(*(_sheet_cells(values) for values in columns.values()), strict=True):
            sheet.append([cell(value) for value in row])
        _add_sums(record, columns)

    try:
        yield write
        for key, value in record.items():
            text = json.dumps(value)
            about.append([key, *(text[i : i + CELL_TEXT] for i in range(0, len(text), CELL_TEXT))])
    finally:
        saved = workbook_bytes(book)  # which also removes openpyxl's own temporary files
    file.write(saved)


def _sheet_cells(values: Array) -> list[Any]:
    """Text that is numbers becomes numbers. Cells that came from a workbook stay as they were."""
    is_text = values.dtype == object and all(c is None or isinstance(c, str) for c in values)
    return [None if is_empty(c) else c for c in (_typed(values) if is_text else values).tolist()]


_WRITERS = {
    ".parquet": _parquet_writer,
    ".csv": _csv_writer,
    ".xlsx": _xlsx_writer,
    ".mat": _mat_writer,
}
SUFFIXES = tuple(_WRITERS)
