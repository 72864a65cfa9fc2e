"""Fits each hidden size on each split, and keeps the best by that split's validation rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from joblib import delayed

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.words import column_owners
from models.network import Network, in_logs
from training.estimator import SigmoidRegressor
from training.fit.model_selection import OffGridSelector
from training.fit.sample import Sample
from training.fit.split import Split, sampled
from training.studies.study import NetworkSettings
from training.workers import parallel
from training.worst_error.fresh import Columns

CURVE_ROWS = 5000  # of the test rows, for their curve; the metrics take them all


class Choice(NamedTuple):
    network: Network  # of plain values, with its inputs in the table's order
    fitted: Network  # the same, of the values as they were fitted
    sizes: list[dict[str, Any]]  # each number of hidden units that was tried, with its error
    history: Sequence[Sequence[Any]]  # each epoch's rows, and its training and validation MSE
    test_history: Sequence[float]


def logged_inputs(sample: Sample, columns: Columns | None) -> Array:
    """Whether each column is positive, in its study's ranges too. The target must be."""
    if len(bad := np.flatnonzero(sample.targets <= 0)):
        raise InputError(
            f"--log needs a positive target, and {sample.target!r} is not in {len(bad):,} of the "
            f"rows, first in row {sample.row_numbers[bad[0]]}"
        )
    if columns is None:
        return sample.rows.min(axis=0) > 0
    table = np.c_[sample.input_rows, sample.targets]
    return columns.stays_positive(table)[np.argsort(sample.order)]


def search(
    sample: Sample,
    splits: Sequence[Split],
    settings: NetworkSettings,
    is_logged: Array | None,
    selector: OffGridSelector | None,
    seed: int,
    jobs: int,
) -> list[Choice]:
    """With `is_logged`, the fits are those of the logarithms, and so is `selector`.

    Only the first split's fits get a test curve. The others are folds, which draw none.
    """
    rows, targets = sample.fitted_values(is_logged)
    sizes = settings.hidden
    every = parallel(jobs if len(sizes) * len(splits) > 1 else 1)(
        delayed(_fit)(size, settings, rows, targets, split, seed, selector, split is splits[0])
        for split in splits
        for size in sizes
    )
    choices = []
    for first in range(0, len(every), len(sizes)):
        fits = every[first : first + len(sizes)]
        best = min(
            fits,
            key=lambda f: (
                selector(f.network_, f.validation_mse_) if selector else f.validation_mse_
            ),
        )
        network = _in_min_max_form(best.network_, sample, is_logged)
        tried = [{"hidden": fit.hidden, "validation_mse": fit.validation_mse_} for fit in fits]
        history = [epoch[:3] for epoch in best.history_]
        choices.append(Choice(network, best.network_, tried, history, best.monitored_mse_))
    return choices


def _fit(
    hidden: int,
    settings: NetworkSettings,
    rows: Array,
    targets: Array,
    split: Split,
    seed: int,
    selector: OffGridSelector | None,
    with_curve: bool,
) -> SigmoidRegressor:
    regressor = SigmoidRegressor(
        hidden,
        output_activation=settings.output_activation,
        max_epochs=settings.epochs,
        restarts=settings.restarts,
        decay=settings.decay,
        smoothing=settings.smoothing,
        random_state=seed,
    )
    train, held = split.train, split.validation
    test = sampled(split.test, CURVE_ROWS, seed)
    return regressor.fit(
        *(rows[train], targets[train], rows[held], targets[held]),
        judge=selector,
        monitor=(rows[test], targets[test]) if with_curve else None,
    )


def _in_min_max_form(network: Network, sample: Sample, is_logged: Array | None) -> Network:
    """The same function, with its inputs in the table's order and scaled from 0 to 1."""
    network = network.taking(sample.sorted_names, sample.vocabulary)
    rows = sample.rows if is_logged is None else in_logs(sample.rows, is_logged)
    order, owners = sample.order, column_owners(sample.word_counts)
    columns = np.concatenate([np.flatnonzero(owners == at) for at in order])
    logged = np.flatnonzero(False if is_logged is None else is_logged[order])
    return replace(
        network,
        inputs=tuple(sample.names),
        output=sample.target,
        input_offsets=network.input_offsets[order],
        input_scales=network.input_scales[order],
        hidden_weights=network.hidden_weights[:, columns],
        input_ranges=sample.ranges[order],
        input_markers=sample.markers,
        log_inputs=tuple(sample.names[index] for index in logged),
        log_output=is_logged is not None,
    ).rescaled(rows.min(axis=0)[order], np.ptp(rows, axis=0)[order])
