"""Writes a table again with each row's side of the split, for `train --split-out`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from training.fit.sample import Sample
from training.fit.split import Split
from training.tables.table import Table, with_columns
from training.tables.writing import table_writer


def write_split(
    path: Path, table: Table, sample: Sample, splits: Sequence[Split], seed: int, group: str | None
) -> None:
    """It holds the rows that the fit used, with their inputs and target as the fit read them."""
    sides, folds = np.full(len(sample.targets), "", object), np.zeros(len(sample.targets), int)
    for side, at in splits[0]._asdict().items():
        sides[at] = side
    for number, fold in enumerate(splits[1:], 1):
        folds[fold.test] = number
    kept = np.isin(table.row_numbers, sample.row_numbers)
    columns = {name: table.cells(name)[kept] for name in table.columns}
    inputs = zip(table.require_all(sample.sorted_names), sample.rows.T, strict=True)
    columns.update((name, values) for name, values in inputs if name not in table.words)
    columns[sample.target] = sample.targets
    if group and sample.groups is not None:  # an empty cell would repeat another row's group
        columns[table.require(group)] = sample.groups.astype(object)
    columns = with_columns(columns, {"set": sides} | ({"fold": folds} if folds.any() else {}))
    used = (sides != "") | (folds > 0)
    with table_writer(path, {"split_seed": seed}) as write:
        write({name: values[used] for name, values in columns.items()})
