"""Finds why no network can stay within an error: two rows that it cannot tell apart."""

from typing import Any

import numpy as np

from analysis.arrays import Array
from training.worst_error.fresh import Columns, Predict
from training.worst_error.goal import Goal
from training.worst_error.trial import Trial, far_apart

PLACES, PARTNERS, REACH = 12, 12, 0.08  # the worst places; the points tried around each; how far
HALVINGS = 30
SHOWN = 9  # halvings of the rows that are shown, which leave them apart in their sixth digit
SAME = 1e-6  # of an input's range


def conflict(trial: Trial, columns: Columns, predict: Predict, goal: Goal) -> dict[str, Any] | None:
    """Two rows with the same inputs, whose targets are too far apart for one value to serve both.

    The `cause` is "inputs" if a variable that is no input parts them, and "jump" if nothing does.
    """
    region, target = columns.region, columns.target
    use = goal.use(trial.rows[:, target], predict(trial.rows))
    if not len(at := far_apart(trial.shares, use, PLACES)):
        return None
    shares, rows = trial.shares[at], trial.rows[at]
    widths = np.ptp(trial.rows[trial.is_kept][:, columns.inputs], axis=0)

    def excess(one: Array, other: Array) -> Array:
        """The gap between the targets, over that which the goal can bridge."""
        is_same = (np.abs(one - other)[:, columns.inputs] <= SAME * widths).all(axis=1)
        bridged = goal.allowed(one[:, target]) + goal.allowed(other[:, target])
        gap = np.abs(one - other)[:, target]
        return np.where(is_same & (gap > 0), gap / np.where(gap > 0, bridged, 1), 0)

    def record(cause: str, sizes: Array, *sides: Array) -> dict[str, Any]:
        pair = sorted((side[sizes.argmax()] for side in sides), key=lambda row: row[target])
        return {"cause": cause, "rows": [*map(columns.place, pair)]}

    if (is_hidden := ~np.isin(region.places(region.axes), columns.inputs)).any():
        others = region.rows(np.where(is_hidden, 1 - shares.round(), shares))
        if (sizes := excess(rows, others)).max() > 1:
            return record("inputs", sizes, rows, others)
    shown, closest = _halved(trial, columns, predict, shares, rows)
    if (sizes := excess(*closest)).max() > 1:
        return record("jump", sizes, *shown)
    return None


def _halved(
    trial: Trial, columns: Columns, predict: Predict, shares: Array, rows: Array
) -> tuple[Array, Array]:
    """Pairs of rows after some halvings and after all, each as 2 × places × values.

    A network is smooth, so a jump lies in the half over which its error changes more.
    """
    region, places = columns.region, np.arange(len(shares))

    def error(rows: Array) -> Array:
        return predict(rows) - rows[:, columns.target]

    steps = trial.random.standard_normal((len(shares), PARTNERS, shares.shape[1]))
    near = (shares[:, None] + REACH * region.is_range * steps).clip(0, 1)
    found = region.rows(near.reshape(-1, shares.shape[1]))
    change = np.abs(error(found).reshape(-1, PARTNERS) - error(rows)[:, None])
    best = places, np.nan_to_num(change).argmax(axis=1)
    ends = np.array([shares, near[best]])
    pairs = shown = np.array([rows, found.reshape(len(shares), PARTNERS, -1)[best]])
    for number in range(HALVINGS):
        shown = pairs.copy() if number == SHOWN else shown
        middle = ends.mean(axis=0)
        found = region.rows(middle)
        first, second = (np.abs(error(found) - error(side)) for side in pairs)
        moved = (first > second).astype(int), places
        ends[moved], pairs[moved] = middle, found
    return shown, pairs
