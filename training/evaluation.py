"""Runs a network over a table, and says which rows it cannot be trusted on."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, located
from analysis.files.disk import as_path
from models.network import Network, describe_meaningless
from models.network_file import as_network
from training.metrics import measure
from training.tables.reading import read_table
from training.tables.table import Table
from training.tables.writing import table_writer

ROWS_NAMED = 10  # in one warning
PREDICTION, WARNING = "prediction", "warning"


@dataclass(frozen=True, eq=False)
class Evaluation:
    """`prediction` is NaN where it would be meaningless. `flags` holds each row's warning, or "".

    `metrics` is None if the table has no target. It counts every row at the formula's own value,
    and its "scaled" entry is on the network's or the paper's scale.
    """

    network: Network
    table: Table
    prediction: Array
    flags: Array
    metrics: dict[str, Any] | None
    warnings: tuple[str, ...]
    used: tuple[str, ...] = ()  # the columns that were read as numbers

    def save(self, path: str | Path) -> None:
        """Write the table's rows with a `prediction` column, and a `warning` one if any has one."""
        columns = self.table.with_numbers_in(self.used)
        added = {PREDICTION: self.prediction} | ({WARNING: self.flags} if self.flags.any() else {})
        for name in added:  # an earlier column of that name is kept, under another
            while name in columns:
                columns = {
                    f"{k}_earlier" if k.startswith(name) else k: v for k, v in columns.items()
                }
        with table_writer(as_path("path", path), {"network": self.network.source}) as write:
            write(columns | added)


def evaluate(
    network: Network | str | Path, data: str | Path, *, target: str | None = None
) -> Evaluation:
    """`network` may be a path, or a name such as "published:cfrp"."""
    network = as_network(network)
    with located(data):
        table = read_table(
            as_path("data", data), [*network.inputs, target or network.output], as_typed=True
        )
        rows = table.numbers(network.inputs)
        column = table.require(target) if target else table.find(network.output)
        used = table.require_all(network.inputs)
        if column in used and not target:  # the output D is not the input d
            column = None
        targets = table.numbers([column])[:, 0] if column else None
        ours, theirs = network.provenance.get("output"), table.provenance.get("output")
        if column and not target and ours and theirs and ours != theirs:
            raise InputError(f"its output is {theirs}, and the network's is {ours}")
    values, outside = network.compute(rows), network.outside(rows)
    flags, warnings = np.full(len(rows), "", object), list(table.notes)

    def warn(marked: Array, first: str, flag: str) -> None:
        numbers = [str(table.row_numbers[row]) for row in marked[:ROWS_NAMED]]
        more = f" and {len(marked) - ROWS_NAMED:,} more" if len(marked) > ROWS_NAMED else ""
        others = f" (also row {', '.join(numbers[1:])}{more})" if numbers[1:] else ""
        warnings.append(f"row {numbers[0]}: {first}{others}")
        flags[marked] += np.where(flags[marked] == "", flag, f"; {flag}").astype(object)

    for index in np.flatnonzero(outside.any(axis=0)):
        marked = np.flatnonzero(outside[:, index])
        first = network.describe_outside(index, rows[marked[0], index])
        warn(marked, first, f"{network.inputs[index]} is outside the training range")
    if len(marked := np.flatnonzero(network.meaningless(values))):
        warn(marked, describe_meaningless(values[marked[0]]), "not positive, so meaningless")
    if network.input_ranges is None:
        warnings.append("the network records no training ranges, so the rows were not checked")
    metrics = None
    if targets is not None:
        metrics = measure(targets, values)
        if scaling := _metric_scaling(network):
            offset, scale = scaling
            metrics["scaled"] = {"offset": offset, "scale": scale} | measure(
                targets, values, *scaling
            )
    prediction = np.where(network.meaningless(values), np.nan, values)
    return Evaluation(
        network,
        table,
        prediction,
        flags,
        metrics,
        tuple(warnings),
        (*used, *filter(None, [column])),
    )


def _metric_scaling(network: Network) -> tuple[float, float] | None:
    """A paper gives its metrics on the scale of its network's output."""
    if not network.metrics:
        return network.output_offset, network.output_scale
    scaled = network.metrics.get("scaled")
    return (scaled["offset"], scaled["scale"]) if scaled else None
