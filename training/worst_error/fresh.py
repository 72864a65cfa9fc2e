"""A model's errors on new rows of its study, as `metrics.fresh` records them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.words import Vocabulary
from models.network import Network, in_logs
from training.studies.structure.region import Region
from training.worst_error.goal import ZERO, is_zero, reaches_zero
from training.worst_error.trial import Trial

LEAST_ROWS = 20  # for a 95th percentile
UNKNOWN = "the worst error is not known, because"
Predict = Callable[[Array], Array]  # from rows of the region


class Columns(NamedTuple):
    """Where the rows of a region hold a network's inputs and its target."""

    region: Region
    names: list[str]  # of the inputs, as the network spells them
    inputs: list[int]
    target: int

    @property
    def both(self) -> list[int]:
        return [*self.inputs, self.target]

    @property
    def vocabulary(self) -> Vocabulary:
        """Of the inputs, by their `names`."""
        own = (self.region.vocabulary.get(self.region.names[at]) for at in self.inputs)
        return {name: words for name, words in zip(self.names, own, strict=True) if words}

    def predictor(self, network: Network) -> Predict:
        return lambda rows: network.compute(rows[:, self.inputs])

    def stays_positive(self, table: Array) -> Array:
        """Whether each of `both` is positive in this table of them, and in the study's ranges."""
        axes = [self.region.axes.get(self.region.names[at]) for at in self.both]
        return (table.min(axis=0) > 0) & [axis is None or axis.bounds[0] > 0 for axis in axes]

    def place(self, row: Array) -> dict[str, Any]:
        """With the variables that are no inputs, so that a reader can analyse the row again."""
        region = self.region
        values = [region.value(row, at) for at in range(len(row))]
        others = [at for at in region.places(region.axes) if at not in self.inputs]
        found = {"inputs": {n: values[at] for n, at in zip(self.names, self.inputs, strict=True)}}
        found |= {"variables": {region.names[at]: values[at] for at in others}} if others else {}
        return found | {"target": values[self.target]}


def search_errors(trial: Trial, columns: Columns, predict: Predict) -> None:
    """Add the rows of a search for the worst relative error, and of one for the worst absolute."""
    least = ZERO * np.nanmax(np.abs(trial.rows[:, columns.target]), initial=0)

    def absolute(rows: Array) -> Array:
        found, at = np.full(len(rows), np.nan), ~np.isnan(rows[:, 0])
        if at.any():
            found[at] = np.abs(predict(rows[at]) - rows[at, columns.target])
        return found

    def relative(rows: Array) -> Array:
        size = np.abs(rows[:, columns.target])
        return absolute(rows) / np.where(size > least, size, np.nan)

    trial.climb(relative)
    trial.climb(absolute)


def fresh_errors(trial: Trial, columns: Columns, predict: Predict) -> dict[str, Any] | None:
    """It is None if no row counts. A target of zero has no relative error."""
    rows, first = np.unique(trial.rows[trial.is_kept], axis=0, return_index=True)
    predicted = predict(rows) if len(rows) else np.empty(0)
    if not (has_value := np.isfinite(predicted)).any():
        return None
    is_inside = trial.is_inside[trial.is_kept][first][has_value]
    rows, predicted = rows[has_value], predicted[has_value]
    targets = rows[:, columns.target]
    errors, counts = np.abs(predicted - targets), ~is_zero(targets)
    shares = errors / np.where(counts, np.abs(targets), np.inf)
    inside = shares[is_inside & counts]

    def place(at: Any) -> dict[str, Any]:
        return columns.place(rows[at]) | {"prediction": float(predicted[at])}

    found = {
        "rows": len(rows),
        "p95": float(np.percentile(inside, 95)) if len(inside) >= LEAST_ROWS else None,
        "worst": float(shares.max()) if counts.any() else None,
        "worst_absolute": float(errors.max()),
        "worst_at": place(shares.argmax()) if counts.any() else None,
        "worst_absolute_at": place(errors.argmax()),
        "cut_short": trial.is_cut_short,
    }
    more = {"reaches_zero": reaches_zero(targets), "without_value": int((~has_value).sum())}
    return found | {key: value for key, value in more.items() if value}


def coverage(columns: Columns) -> dict[str, Any]:
    """The inputs of which the study gives only some values, or only some combinations."""
    region, listed, derived = columns.region, {}, []
    for name, at in zip(columns.names, columns.inputs, strict=True):
        if (axis := region.axes.get(region.names[at])) is None:
            derived.append(name)
        elif axis.levels is not None and len(axis.levels) > 1 and not axis.words:
            listed[name] = axis.levels.tolist()
    return {key: value for key, value in (("listed", listed), ("derived", derived)) if value}


def with_whole_ranges(network: Network, trial: Trial, columns: Columns) -> Network:
    """The same function, valid over the study's ranges and scaled from 0 to 1 over them.

    A variable's range ends where the study's does, unless all the rows tried there were left out.
    Then, and for an input that is a quantity, it ends at the last row that was kept.
    """
    region, found = columns.region, trial.rows[:, columns.inputs]
    found = found[np.isfinite(in_logs(found, network.is_logged)).all(axis=1)]
    reached = np.vstack([np.array(network.input_ranges).T, found])
    ranges = np.c_[reached.min(axis=0), reached.max(axis=0)]
    for ends, at in zip(ranges, columns.inputs, strict=True):
        if (name := region.names[at]) in region.axes and name not in region.vocabulary:
            values = region.points(trial.shares)[name]
            for side, end in enumerate(region.axes[name].bounds):
                if (kept := trial.is_kept[values == end]).any() or not len(kept):
                    ends[side] = end
    low, high = in_logs(ranges.T, network.is_logged)
    return replace(network.rescaled(low, high - low), input_ranges=ranges)
