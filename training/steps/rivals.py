"""The models that stand in one table with a network: other regressors, and a user's equations."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from training.equations import Equation
from training.fit.split import Split
from training.steps.options import Options
from training.steps.record import split_metrics
from training.steps.source import Source
from training.worst_error.goal import reaches_zero


class Rival(NamedTuple):
    record: dict[str, Any]  # its entry in the network's metrics
    predicted: Array  # for the sample's rows
    predict: Callable[[Mapping[str, Array]], Array]  # from the table's columns, by their names


def regressors(
    source: Source, splits: Sequence[Split], is_logged: Array | None, options: Options
) -> dict[str, Rival]:
    """The settings are those that the first split chose. Each fold chose its own."""
    from training.baselines import fit_baselines, plain_values

    table, sample = source.table, source.sample
    fitted = fit_baselines(sample, splits, is_logged, options.seed, options.jobs)

    def predict(model: Any, columns: Mapping[str, Array]) -> Array:
        rows = np.column_stack([columns[name] for name in table.require_all(sample.sorted_names)])
        rows = sample.as_fitted(rows, is_logged)
        found, has_value = np.full(len(rows), np.nan), np.isfinite(rows).all(axis=1)
        if has_value.any():
            found[has_value] = plain_values(model.predict(rows[has_value]), is_logged)
        return found

    return {
        name: Rival(
            {key: getattr(fits[0], key) for key in ("settings", "at_an_end", "fitted_rows")}
            | split_metrics(sample.targets, [fit.predicted for fit in fits], splits),
            fits[0].predicted,
            partial(predict, fits[0].model),
        )
        for name, fits in fitted.items()
    }


def read_equations(source: Source, options: Options) -> tuple[list[Equation], list[str]]:
    """With their warnings. Each is tried once, so that a fault shows before any fit."""
    table, sample = source.table, source.sample
    equations = [Equation(text, table, sample.target) for text in options.formulas]
    for equation in equations:
        equation.starts(equation.read(table, sample, options.dash_as_zero), options.seed)
    return equations, [note for equation in equations for note in equation.warnings(table)]


def fitted_equations(
    equations: Sequence[Equation], source: Source, splits: Sequence[Split], options: Options
) -> tuple[list[Rival], list[str]]:
    """With their warnings. The coefficients are those of the first split."""
    targets, rivals, warnings = source.sample.targets, [], []
    relative = (options.goal.is_relative if options.goal else options.log) and not reaches_zero(
        targets
    )
    for equation in equations:
        columns = equation.read(source.table, source.sample, options.dash_as_zero)
        starts = equation.starts(columns, options.seed)
        fits = [
            equation.fit(columns, targets, split, starts, relative, options.seed)
            for split in splits
        ]
        predictions, own = [equation(columns, values) for values, _ in fits], fits[0][0]
        record = {"formula": equation.formula.text, "coefficients": own, "relative": relative}
        record |= split_metrics(targets, predictions, splits)
        rivals.append(Rival(record, predictions[0], partial(equation, coefficients=own)))
        warnings += fits[0][1]
    return rivals, warnings
