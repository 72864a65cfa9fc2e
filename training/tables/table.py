"""A table of named columns. A cell is checked only when its column is used."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, first_few, suggestion
from analysis.files.matlab import matlab_name
from training.tables.cells import (
    UnworkedFormula,
    decimal_marks,
    is_blank,
    is_dash,
    is_empty,
    looks_numeric,
    to_number,
)

HEADER_WITHIN = 50  # rows
SUMMARY_LABELS = {"total", "totals", "grand total", "sum", "mean", "average"}
LABEL = "{!r} is not a number, and the column holds labels; use another, or code them as numbers"


def folded(name: str) -> str:
    return " ".join(name.replace("_", " ").split()).casefold()


@dataclass(frozen=True, eq=False)
class Table:
    """A column is an array of numbers, or of objects: cells as they stand in the file."""

    columns: dict[str, Array]
    row_numbers: Sequence[int]  # as the user's editor shows them
    provenance: dict[str, Any] = field(default_factory=dict)
    likely_mark: str = "."  # the decimal mark, unless the cells prove another
    notes: tuple[str, ...] = ()  # what the reader left out

    def __post_init__(self) -> None:
        if not len(self.row_numbers) or not self.columns:
            raise InputError("holds no rows of data; it needs a header and rows of numbers")

    @cached_property
    def _marks(self) -> set[str]:
        loose = (values for values in self.columns.values() if values.dtype == object)
        return decimal_marks(chain.from_iterable(loose)) or {self.likely_mark}

    def find(self, name: str) -> str | None:
        """The column of that name, in any case and spacing, or as a .mat file must spell it."""
        if name in self.columns:
            return name
        for wanted in (folded(name), folded(matlab_name(name))):
            found = [column for column in self.columns if folded(column) == wanted]
            if len(found) > 1:
                raise InputError(f"the columns {found[0]!r} and {found[1]!r} clash; rename one")
            if found:
                return found[0]
        return None

    def require(self, name: str, fix: str = "") -> str:
        if (column := self.find(name)) is None:
            raise InputError(f"has no column {name!r}; {fix}{suggestion(name, self.columns)}")
        return column

    def require_all(self, names: Sequence[str]) -> list[str]:
        """Names such as d and D each need a column of their own."""
        found = [self.require(name) for name in names]
        for name, column in zip(names, found, strict=True):
            if name != column and found.count(column) > 1:
                raise InputError(f"has no column {name!r} besides {column!r}; each needs its own")
        return found

    def is_label(self, column: str) -> bool:
        """Whether it is mostly words, or words with 0 for "none"."""
        if (values := self.columns[column]).dtype != object:
            return False
        cells = [cell for cell in values if not (is_blank(cell) or is_dash(cell))]
        numbers = [c for c in cells if looks_numeric(c) or isinstance(c, UnworkedFormula)]
        has_only_zeros = not any(str(cell).strip("0.,+- ") for cell in numbers)
        return len(cells) > (1 if has_only_zeros else 2) * len(numbers)

    def has_numbers(self, column: str) -> bool:
        if (values := self.columns[column]).dtype != object:
            return not np.isnan(values).all()
        return not (self.is_label(column) or all(is_blank(c) or is_dash(c) for c in values))

    def numbers(self, names: Sequence[str], with_gaps: bool = False) -> Array:
        """Rows × the named columns. The first bad cell is refused by its row and column.

        With `with_gaps`, a blank or a dash is NaN.
        """
        found = self.require_all(names)
        rows = np.empty((len(self.row_numbers), len(names)))
        for index, column in enumerate(found):
            values = self.columns[column]
            suspects = np.arange(len(values))
            if values.dtype != object:
                rows[:, index], suspects = values, np.flatnonzero(~np.isfinite(values))
            for row, cell in zip(suspects.tolist(), values[suspects].tolist(), strict=True):
                try:
                    rows[row, index] = to_number(cell, self._marks)
                except ValueError as error:
                    if with_gaps and (is_blank(cell) or is_dash(cell)):
                        rows[row, index] = np.nan
                        continue
                    why = LABEL.format(str(cell)[:40]) if self.is_label(column) else error
                    number = self.row_numbers[row]
                    raise InputError(f"row {number}, column {column!r}: {why}") from None
        return rows

    def labels(self, name: str) -> Array:
        """A column as text, in which an empty cell repeats the one above, as merged cells do."""
        column, labels = self.require(name), list[str]()
        for cell in self.columns[column].tolist():
            if not (is_empty(cell) or cell != cell):
                is_whole = isinstance(cell, float) and cell.is_integer()
                labels.append(" ".join(str(int(cell) if is_whole else cell).split()))
            elif labels:
                labels.append(labels[-1])
            else:
                raise InputError(
                    f"row {self.row_numbers[0]}, column {column!r}: the first row needs a group"
                )
        return np.array(labels)

    def with_numbers_in(self, used: Sequence[str]) -> dict[str, Array]:
        """Every column: the `used` ones as numbers, and the others as they stand in the file."""
        found = zip(self.require_all(used), self.numbers(used).T, strict=True)
        return self.columns | dict(found)


def table_of_cells(
    rows: Sequence[Sequence[Any]], wanted: Collection[str], likely_mark: str = "."
) -> Table:
    """From the rows of a sheet, with any title above the header and any empty rows."""
    filled = [(n, row) for n, row in enumerate(rows, 1) if not all(map(is_empty, row))]
    if not filled:
        raise InputError("is empty; it needs a header and rows of numbers")
    at = max(
        range(min(len(filled), HEADER_WITHIN)), key=lambda n: header_score(filled[n][1], wanted)
    )
    (_, header), body = filled[at], filled[at + 1 :]
    if header_score(header, wanted) == (0, 0):
        raise InputError("has no header; add a row that names the columns")
    notes = []
    for number, row in filled[:at]:
        count = sum(map(looks_numeric, row))
        if 2 * count > sum(not is_empty(cell) for cell in header) > 2:
            raise InputError(f"row {number} holds numbers above the header; put the header first")
        if count > 1:
            notes.append(f"row {number} holds numbers above the header, and is left out")
    for number, row in body:
        label = next(cell for cell in row if not is_empty(cell))
        if isinstance(label, str) and folded(label).rstrip(":") in SUMMARY_LABELS:
            raise InputError(f"row {number} is a summary ({label!r}) and not data; delete it")
        if not all(map(is_empty, row[len(header) :])):
            raise InputError(
                f"row {number} has {len(row)} cells and the header {len(header)}; if the numbers "
                "have decimal commas, separate the cells with semicolons"
            )
    columns = {}
    for index, title in enumerate(header):
        cells = [row[index] if index < len(row) else None for _, row in body]
        if is_empty(title):
            if not all(map(is_empty, cells)):
                notes.append(f"column {index + 1} has no name, and is left out")
        elif (name := str(title).strip()) in columns:
            raise InputError(f"two columns are called {name!r}; rename one")
        else:
            columns[name] = np.array(cells, object)
    return Table(columns, [number for number, _ in body], {}, likely_mark, tuple(first_few(notes)))


def header_score(row: Sequence[Any], wanted: Collection[str]) -> tuple[int, int]:
    """A header holds the wanted names, and more text cells than a title does."""
    texts = [folded(c) for c in row if isinstance(c, str) and c.strip() and not looks_numeric(c)]
    return len(set(texts) & set(map(folded, wanted))), len(texts)
