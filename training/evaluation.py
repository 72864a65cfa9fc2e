"""Runs a network over a table, and says which rows it cannot be trusted on."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, flag, located, require_text, warn_of
from analysis.files.disk import as_path
from models.network import NO_LOGARITHM, Network, RangeWarning
from models.network_file import as_network
from training.fit.leakage import DataWarning
from training.metrics import measure
from training.tables.gaps import read_with_gaps
from training.tables.reading import as_table, name_of
from training.tables.table import Table, with_columns
from training.tables.writing import table_writer

ROWS_NAMED = 10  # in one warning
PREDICTION, WARNING = "prediction", "warning"


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What `evaluate` returns.

    Attributes
    ----------
    prediction : ndarray
        One value for each row, in the unit of the network's output. It is NaN where it would have
        no meaning.
    flags : ndarray
        The warning of each row, or "".
    metrics : dict or None
        It is None if the table has no target. Each row counts with the formula's own value, if it
        has one. The entry "scaled" is on the network's or the paper's scale.
    warnings : tuple of str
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
        with table_writer(as_path("path", path), {"network": self.network.source}) as write:
            write(with_columns(columns, added))


def evaluate(
    network: Network | str | Path,
    data: Any,
    *,
    target: str | None = None,
    skip_incomplete: bool = False,
    dash_as_zero: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Evaluation:
    """Run a network on each row of a table, and measure its errors if the table has the target.

    Parameters
    ----------
    network : Network, str or Path
        A network, or anything that `load_network` takes.
    data : str, Path, dict, DataFrame or pyarrow.Table
        A table with the network's inputs, in the units that it was trained with.
    target : str, optional
        The column with the true values. By default it has the name of the network's output.
    skip_incomplete, dash_as_zero, encoding, sheet : optional
        How to read the table, as for `train`.

    Returns
    -------
    Evaluation

    Warns
    -----
    RangeWarning
        For rows outside the training ranges, and for results that have no meaning.
    DataWarning
        About the reading of the table.

    Examples
    --------
    >>> import crackspan as cs
    >>> found = cs.evaluate("published:deflection-ss", {"C_span": [0.3, 0.5], "R_span": [0.4, 0.4]})
    >>> found.prediction.round(2).tolist()
    [0.36, 0.55]
    """
    network = as_network(network)
    read = read_rows(network, data, target, skip_incomplete, dash_as_zero, encoding, sheet)
    values, targets = read.values, read.cells[:, -1]
    counted = ~np.isnan(values + targets)
    metrics = _metrics(network, targets[counted], values[counted]) if read.has_target else None
    warn_of(read.notes, DataWarning)
    warn_of(read.warnings, RangeWarning)
    return Evaluation(
        network,
        read.table,
        np.where(network.meaningless(values), np.nan, values),
        read.flags,
        metrics,
        (*read.notes, *read.warnings),
        read.whole,
    )


class Rows(NamedTuple):
    table: Table
    cells: Array  # rows × the inputs, and then any target; NaN in a gap
    has_target: bool
    values: Array  # of the bare formula
    flags: Array
    notes: list[str]  # about reading the table
    warnings: list[str]  # about the network's ranges
    whole: tuple[str, ...]  # the columns of `cells` that had no gap and no dash


def read_rows(
    network: Network,
    data: Any,
    target: str | None,
    skip_incomplete: bool,
    dash_as_zero: bool,
    encoding: str | None,
    sheet: str | None,
) -> Rows:
    """A table's columns for a network, and the formula's value in each row."""
    require_text(target=target, encoding=encoding, sheet=sheet)
    gaps = flag("skip_incomplete", skip_incomplete), flag("dash_as_zero", dash_as_zero)
    with located(name_of(data)):
        wanted = [*network.inputs, target or network.output]
        table = as_table(data, wanted, as_typed=True, encoding=encoding, sheet=sheet)
        used = table.require_all(network.inputs)
        column = table.require(target) if target else table.find(network.output)
        if column in used and not target:  # the output D is not the input d
            column = None
        used += [column] if column else []
        coded = _with_codes(network, table, used)
        cells, notes, patched = read_with_gaps(coded, used, *gaps)
        ours, theirs = network.provenance.get("output"), table.provenance.get("output")
        if column and not target and ours and theirs and ours != theirs:
            raise InputError(f"its output is {theirs}, and the network's is {ours}")
    rows = cells[:, : len(network.inputs)]
    values = network.compute(rows)
    flags, warnings = _flags(network, table, rows, values)
    whole = tuple(name for name in used if name not in (*patched, *coded.words))
    return Rows(table, cells, bool(column), values, flags, [*table.notes, *notes], warnings, whole)


def _with_codes(network: Network, table: Table, columns: list[str]) -> Table:
    """The first word that the network does not know is refused."""
    for name, column in zip(network.inputs, columns, strict=False):
        if name in network.vocabulary:
            own = table.with_words(column)
            table = own.with_words(column, network.vocabulary[name])
            is_unknown = np.isnan(table.columns[column]) & ~np.isnan(own.columns[column])
            for row in np.flatnonzero(is_unknown).tolist():
                fault = network.describe_unknown(name, str(own.cells(column)[row]))
                raise InputError(f"row {table.row_numbers[row]}: {fault}")
    return table


def _flags(network: Network, table: Table, rows: Array, values: Array) -> tuple[Array, list[str]]:
    """Each row's warning, and one message for each kind."""
    has_gap, outside, messages = np.isnan(rows).any(axis=1), network.outside(rows), []
    flags = np.where(has_gap, "an input is missing", "").astype(object)

    def warn(marked: Array, first: str, flag: str) -> None:
        numbers = [str(table.row_numbers[row]) for row in marked[:ROWS_NAMED]]
        more = f" and {len(marked) - ROWS_NAMED:,} more" if len(marked) > ROWS_NAMED else ""
        others = f" (also row {', '.join(numbers[1:])}{more})" if numbers[1:] else ""
        messages.append(f"row {numbers[0]}: {first}{others}")
        flags[marked] += np.where(flags[marked] == "", flag, f"; {flag}").astype(object)

    for index in np.flatnonzero(outside.any(axis=0)):
        marked = np.flatnonzero(outside[:, index])
        first = network.describe_outside(index, rows[marked[0], index])
        warn(marked, first, f"{network.inputs[index]} is outside the training range")
    for marked, short, message in network.range_warnings(np.where(has_gap, 1.0, values)):
        warn(np.flatnonzero(marked), message.format(values[marked][0]), short)
    if network.input_ranges is None:
        messages.append("the network records no training ranges, so the rows were not checked")
    return flags, messages


def _metrics(network: Network, targets: Array, values: Array) -> dict[str, Any]:
    if not len(values):
        raise InputError(f"the formula has no value for any row, {NO_LOGARITHM}")
    metrics = measure(targets, values)
    if scaling := _metric_scaling(network):
        offset, scale = scaling
        metrics["scaled"] = {"offset": offset, "scale": scale} | measure(targets, values, *scaling)
    return metrics


def _metric_scaling(network: Network) -> tuple[float, float] | None:
    """A paper gives its metrics on the scale of its network's output."""
    if not (network.metrics or network.log_output):
        return network.output_offset, network.output_scale
    scaled = network.metrics.get("scaled")
    return (scaled["offset"], scaled["scale"]) if scaled else None
