"""The table whose rows are the points of a study."""

import hashlib
import io
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, located
from analysis.files.disk import read_bytes
from analysis.formula import PLAIN_RESULTS, plain_name
from analysis.words import TRUTH
from training.studies.design import ROW, Points
from training.studies.study import DesignTable
from training.tables.cells import is_gap, looks_numeric
from training.tables.gaps import read_with_gaps
from training.tables.reading import as_table, name_of
from training.tables.table import Table

_LEADING_ZERO = re.compile(r"\s*0\d")  # as in a name such as 007
_FLAG = re.compile(r"--(sheet|encoding|skip-incomplete|dash-as-zero)")


class PointsTable(NamedTuple):
    """It holds only arrays, which joblib hands to its workers without a copy for each chunk."""

    columns: Points  # by the variable's name, and then `ROW`
    words: dict[str, Array]
    digest: str = ""  # SHA-256: of the file, or else of the values
    notes: tuple[str, ...] = ()
    path: Path | None = None

    @property
    def names(self) -> list[str]:
        return [name for name in self.columns if name != ROW]

    def packed(self) -> bytes:
        """For a worker on another machine."""
        arrays = [*self.columns.values(), *self.words.values()]
        np.savez(file := io.BytesIO(), [*self.columns], np.array([*self.words], str), *arrays)
        return file.getvalue()

    @classmethod
    def unpacked(cls, data: bytes) -> "PointsTable":
        with np.load(io.BytesIO(data)) as file:
            arrays = iter([file[f"arr_{index}"] for index in range(len(file.files))])
        names, worded = next(arrays).tolist(), next(arrays).tolist()
        columns = {name: next(arrays) for name in names}
        words = {name: next(arrays) for name in worded}
        return cls(columns, words, hashlib.sha256(data).hexdigest())


def read_points(data: Any, design: DesignTable, wanted: Collection[str]) -> PointsTable:
    """`wanted` are the names in the study's formulas that only the table can give."""
    path = data if isinstance(data, Path) else None
    try:
        with located(design.file if path else name_of(data)):
            heads = [*wanted, *(design.columns or {}).values()]
            table = as_table(data, heads, encoding=design.encoding, sheet=design.sheet)
            found = _points(table, _variables(table, design.columns or {}, wanted), design, wanted)
    except InputError as error:
        raise InputError(_with_keys(str(error))) from None
    digest = hashlib.sha256(read_bytes(path) if path else _values(found)).hexdigest()
    return found._replace(digest=digest, notes=tuple(map(_with_keys, found.notes)), path=path)


def _values(table: PointsTable) -> bytes:
    arrays = np.array([*table.columns]), *table.columns.values(), *table.words.values()
    return b"".join(each.tobytes() for each in arrays)


def _with_keys(message: str) -> str:
    """The reader's messages name the flags of `train`."""
    return _FLAG.sub(lambda flag: "design." + flag[1].replace("-", "_"), message)


def _variables(table: Table, named: Mapping[str, str], wanted: Collection[str]) -> dict[str, str]:
    """The variable of each column. It has the column's own name, unless the study has another."""
    given = dict(zip(table.require_all([*named.values()]), named, strict=True))
    if len(given) < len(named):
        raise InputError("design.columns gives one column two names; keep one")
    spelt = {plain_name(name) for name in (*named, *table.columns)}
    for name in (name for name in wanted if name not in spelt and name not in PLAIN_RESULTS):
        if (column := table.find(name)) and column not in given and column not in wanted:
            given[column] = name
    names = {column: given.get(column, column) for column in table.columns}
    for column in (column for column in names if column in named and column not in given):
        raise InputError(f"has a column {column!r} already; give the other one another name")
    return names


def _holds_words(table: Table, column: str, is_used: bool) -> bool:
    """A column that is only copied stays text, unless all of it is plainly numbers."""
    if is_used or (values := table.columns[column]).dtype != object:
        return table.is_label(column)
    if not all(looks_numeric(cell) or is_gap(cell) for cell in values):
        return True
    try:
        table.numbers([column], with_gaps=True)
    except InputError:
        return True
    return any(isinstance(cell, str) and _LEADING_ZERO.match(cell) for cell in values)


def _points(
    table: Table, names: dict[str, str], design: DesignTable, wanted: Collection[str]
) -> PointsTable:
    used = [column for column, name in names.items() if plain_name(name) in wanted]
    for column in [column for column in names if _holds_words(table, column, column in used)]:
        table = table.with_words(column)
        if set(table.words[column]) < set(TRUTH):
            table = table.with_words(column, TRUTH)
    others = [column for column in names if column not in used]
    skips, is_zero = bool(design.skip_incomplete), bool(design.dash_as_zero)
    # `default` can fill a gap, so it is no fault if every row has one somewhere.
    groups = [[column] for column in used] if skips else [used]
    filled = [read_with_gaps(table, group, skips, is_zero) for group in groups]
    values = np.hstack([*(each.rows for each in filled), table.numbers(others, with_gaps=True)])
    by_column = dict(zip([*used, *others], np.ascontiguousarray(values.T), strict=True))
    columns = {name: by_column[column] for column, name in names.items()}
    words = {names[column]: np.array(own, str) for column, own in table.words.items()}
    # The summary of a sweep counts the rows that are lost for their gaps.
    notes = (
        *table.notes,
        *(n for each in filled for n in each.notes if not n.startswith("left out")),
    )
    return PointsTable(columns | {ROW: np.array(table.row_numbers, float)}, words, notes=notes)
