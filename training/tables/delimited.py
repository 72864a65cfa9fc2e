"""Reads CSV and its kin, and refuses a quote that would swallow cells or rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa

from analysis.errors import InputError, first_few
from training.tables.arrow import from_arrow, is_numeric
from training.tables.cells import looks_numeric, unguarded
from training.tables.encodings import UNSURE_ENCODING, read_table_text
from training.tables.header import HEADER_WITHIN, MOST_HEADER_ROWS, header_score
from training.tables.provenance import with_sidecar
from training.tables.sheets import SUMMARY_LABELS, table_of_cells
from training.tables.table import Table, folded

DELIMITERS = (";", "\t", ",", "|")
LARGE = 1_000_000  # characters, past which a clean CSV is worth the fast reader
_SUMMARY = "^(" + "|".join(sorted(SUMMARY_LABELS)).replace(" ", r"[\s_]+") + r")[\s_:]*$"


def read_csv(path: Path, wanted: Collection[str], as_typed: bool, encoding: str | None) -> Table:
    text, is_unsure = read_table_text(path, encoding)
    table = (_read_clean(text) or _read_clean(text, ";", ",")) if len(text) > LARGE else None
    if table is None or (as_typed and set(map(folded, table.columns)) - set(map(folded, wanted))):
        table = _read_loose(text, wanted)
    if is_unsure:
        table = replace(table, notes=(UNSURE_ENCODING, *table.notes), hint=UNSURE_ENCODING)
    return with_sidecar(table, path)


def _read_clean(text: str, delimiter: str = ",", mark: str = ".") -> Table | None:
    """A header and then full columns of numbers or of plain words. Otherwise None."""
    from pyarrow.csv import ConvertOptions, ParseOptions, read_csv

    if re.search(rf'[\n{delimiter}]"?0\d', text):  # a name such as 007 would lose its zeros
        return None
    try:
        table = read_csv(
            io.BytesIO(text.encode()),
            parse_options=ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            convert_options=ConvertOptions(true_values=[], false_values=[], decimal_point=mark),
        )
    except pa.ArrowInvalid:
        return None
    named = header_score(table.column_names, ())[1] == table.num_columns
    numbers = [is_numeric(column) and not column.null_count for column in table.columns]
    others = (column for column, full in zip(table.columns, numbers, strict=True) if not full)
    table = table.rename_columns(list(map(unguarded, table.column_names)))
    is_clean = named and any(numbers) and all(map(_has_plain_words, others))
    return from_arrow(table, 2) if is_clean else None


def _has_plain_words(column: Any) -> bool:
    """Whether the slow reader would take each cell as it stands, and none as a number."""
    from pyarrow import compute

    if not pa.types.is_string(column.type):
        return False
    words = column.unique()
    is_plain = compute.match_substring_regex(words, r"^[\pL#][^\n\r\t;|,\"]*$")
    is_summary = compute.match_substring_regex(words, _SUMMARY, ignore_case=True)
    return compute.all(is_plain).as_py() and not compute.any(is_summary).as_py()


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    number = 0
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True):
            number += 1
            yield [unguarded(cell) for cell in row] if "'" in "".join(row) else row
    except csv.Error:  # a cell past the reader's limit of length
        raise _stray_quote(number + 1) from None


def _stray_quote(number: int) -> InputError:
    return InputError(
        f'row {number} has a quote (") that swallows the cells after it; remove it, or write a '
        'quote as "" inside a quoted cell'
    )


def _read_loose(text: str, wanted: Collection[str]) -> Table:
    def fit(delimiter: str) -> tuple[int, bool, int]:
        """Names can hold commas too, so the rows below the header must split as well."""
        lines = islice(io.StringIO(text), HEADER_WITHIN)  # each alone, whatever its quotes do
        first = [row for line in lines for row in _rows(line, delimiter) if row]
        names, texts = max((header_score(row, wanted) for row in first), default=(0, 0))
        splits = 2 * sum(len(row) > 1 for row in first) > len(first)
        return names, splits, 0 if splits else texts

    delimiter = max(DELIMITERS, key=fit)
    rows = list(_rows(text, delimiter))
    notes = first_few(_check_quotes(rows, delimiter)) if '"' in text else []
    table = table_of_cells(rows, wanted, "," if delimiter == ";" else ".")
    return replace(table, notes=(*table.notes, *notes))


def _check_quotes(rows: list[list[str]], delimiter: str) -> Iterator[str]:
    """A quoted cell may hold line breaks and delimiters, but not the numbers of other cells.

    Yields a note of each cell that holds both and passes, in case it is a stray after all.
    """
    widths = Counter(map(len, filter(None, rows)))
    width = max(widths, key=lambda size: (widths[size], size), default=0)
    header = next((n for n, row in enumerate(rows, 1) if len(row) == width), 0)
    for number, row in enumerate(rows, 1):
        if number > header and len(row) < width <= len(row) + "".join(row).count(delimiter):
            raise _stray_quote(number)
        if number < header + MOST_HEADER_ROWS and _holds_only_names(row, delimiter, width):
            continue
        for cell in row:
            if "\n" in cell and (delimiter in cell or width == 1):
                swallowed = sum(map(looks_numeric, cell.replace("\n", delimiter).split(delimiter)))
                if swallowed and 2 * swallowed >= sum(map(looks_numeric, row)):
                    raise _stray_quote(number)
                yield f"row {number} has a quoted cell that runs over several lines"


def _holds_only_names(row: list[str], delimiter: str, width: int) -> bool:
    """A name may run over several lines, but none of them is as wide as a row of the table."""
    lines = "\n".join(row).split("\n")
    is_narrow = all(line.count(delimiter) < width - 1 for line in lines)
    return is_narrow and not any(map(looks_numeric, row))
