"""Empty cells and dashes: all reported at once, or dealt with as the user asks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from training.tables.cells import is_dash
from training.tables.table import Table


class Filled(NamedTuple):
    rows: Array  # rows × columns, with NaN in each gap that is left
    notes: list[str]
    patched: list[str]  # the columns that had a gap or a dash


def _count(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def read_with_gaps(
    table: Table, names: Sequence[str], skip: bool, dash_as_zero: bool, can_exclude: bool = False
) -> Filled:
    """Unless `skip`, a gap is refused, and the message holds every one and the ways out."""
    columns = table.require_all(names)  # of which the last is the target, if any can be excluded
    rows = table.numbers(names, with_gaps=True, optional=columns[:-1] if can_exclude else ())
    gaps = np.isnan(rows)
    patched, dashes = np.flatnonzero(gaps.any(axis=0)), np.zeros_like(gaps)
    for index in patched:
        dashes[:, index] = list(map(is_dash, table.columns[columns[index]]))
    notes = []
    if dash_as_zero and dashes.any():
        where = ", ".join(repr(columns[index]) for index in np.flatnonzero(dashes.any(axis=0)))
        notes.append(f"read {_count(dashes.sum(), 'dash', 'dashes')} as 0, in {where}")
        rows[dashes], gaps[dashes], dashes[:] = 0.0, False, False
    if (incomplete := gaps.any(axis=1).sum()) and (not skip or incomplete == len(rows)):
        ways = {
            "leave columns out with --exclude": can_exclude,
            f"leave out {incomplete:,} of {len(rows):,} rows with --skip-incomplete": incomplete
            < len(rows),
            "read a dash as 0 with --dash-as-zero": dashes.any(),
        }
        fixes = ", or ".join(["fill them in", *filter(ways.get, ways)])
        raise InputError(f"has gaps; {fixes}\n" + _listed(table, columns, gaps, dashes))
    if incomplete:
        notes.append(
            f"left out {incomplete:,} of {len(rows):,} rows for their gaps\n"
            + _listed(table, columns, gaps, dashes)
        )
    return Filled(rows, notes, [columns[index] for index in patched])


def _listed(table: Table, columns: Sequence[str], gaps: Array, dashes: Array) -> str:
    lines = []
    for column, gap, dash in zip(columns, gaps.T, dashes.T, strict=True):
        kinds = ((gap & ~dash).sum(), "empty cell", "empty cells"), (dash.sum(), "dash", "dashes")
        if counts := [_count(*kind) for kind in kinds if kind[0]]:
            first = f"{'first ' * bool(gap.sum() > 1)}in row {table.row_numbers[gap.argmax()]}"
            lines.append(f"  column {column!r}: {' and '.join(counts)}, {first}")
    return "\n".join(lines)
