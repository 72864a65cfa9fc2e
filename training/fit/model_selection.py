"""Model selection on structures off the study's grid, some of which can also join the fit.

A grid does not determine a network between its points: fits with the same test error can be far
apart on a real structure.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.words import Vocabulary, recoded, with_indicators
from models.network import SLACK, Network, in_logs
from training.metrics import rms
from training.studies.study import NetworkSettings, OffGrid, Study

WORST = 0.5  # caps an error, so that a few moments near zero do not decide
MARGIN = 0.9  # of the goal, so that the test rows are likely to meet it too
LEAST_ROWS, MOST_FITTED = 20, 800
STEEPEST = 3  # times the median, as a cap on the weight of a fitted row's error
STREAM = 1  # keeps the structures apart from all else that the seed draws


def _relative_errors(rows: OffGrid, network: Network) -> Array:
    return np.abs(rows.weight * (network.compute(rows.inputs) - rows.output))


def off_grid_record(rows: OffGrid, network: Network) -> dict[str, Any]:
    """Only the rms, `error`, takes each error as `WORST` at most."""
    errors = _relative_errors(rows, network)
    return {
        "rows": len(errors),
        "error": rms(np.minimum(errors, WORST)),
        "p95": float(np.percentile(errors, 95)),
        "worst": float(errors.max()),
    }


def rows_within(found: OffGrid, ranges: Array, markers: Array) -> OffGrid | None:
    """Those whose inputs lie within their ranges or at their markers; None if they are too few."""
    low, high = (ranges + SLACK * np.abs(ranges).max(axis=1, keepdims=True) * [-1, 1]).T
    inside = (found.inputs >= low) & (found.inputs <= high)
    kept = (inside | (found.inputs == markers)).all(axis=1)
    return OffGrid(*(values[kept] for values in found)) if kept.sum() >= LEAST_ROWS else None


@dataclass(frozen=True)
class OffGridSelector:
    rows: OffGrid
    goal: float  # for the validation MSE, in the target's units
    anchors: tuple[Array, Array, Array] | None  # rows to add to the fit, which do not rank it

    def error(self, network: Network) -> float:
        """The rms of the relative errors."""
        return rms(np.minimum(_relative_errors(self.rows, network), WORST))

    def __call__(self, network: Network, validation_mse: float) -> tuple[float, float]:
        """Those that meet the goal come first, and the others by how far they miss it."""
        return max(validation_mse, MARGIN * self.goal), self.error(network)

    def in_logs(self, is_logged: Array, typical: float) -> "OffGridSelector":
        """For a fit of logarithms, whose error is a plain one over the `typical` output."""
        inputs, output, weight = (values[self.rows.output > 0] for values in self.rows)
        rows = OffGrid(in_logs(inputs, is_logged), np.log(output), weight * output)
        anchors = self.anchors and (
            in_logs(self.anchors[0], is_logged),
            np.log(self.anchors[1]),
            self.anchors[2],
        )
        return OffGridSelector(rows, self.goal / typical**2, anchors)

    def with_indicators(self, counts: list[int]) -> "OffGridSelector":
        """For a fit that has a column for each word."""
        rows = self.rows._replace(inputs=with_indicators(self.rows.inputs, counts))
        anchors = self.anchors and (with_indicators(self.anchors[0], counts), *self.anchors[1:])
        return OffGridSelector(rows, self.goal, anchors)


def off_grid_selector(
    study: Study,
    settings: NetworkSettings,
    names: list[str],
    target: str,
    ranges: Array,
    scale: float,
    seed: int,
    vocabulary: Vocabulary,
) -> OffGridSelector | None:
    """On the rows whose inputs, `names`, lie within `ranges`, which end with the output's.

    The goal is for the MSE over `scale`². It is None if too few rows lie within.
    """
    random = np.random.default_rng([seed, 0, STREAM])
    found = study.off_grid_rows(
        names, target, settings.off_grid or 0, settings.off_grid_law, random
    )
    for name, codes in zip(names, found.inputs.T, strict=True):
        if name in vocabulary:
            codes[:] = recoded(codes, study.vocabulary[name], vocabulary[name])
    markers = np.array([study.markers.get(name, np.nan) for name in names])
    if (within := rows_within(found, ranges[:-1], markers)) is None:
        return None
    found, goal = within, (settings.goal or np.inf) * scale**2
    order = random.permutation(len(found.output))
    if not settings.off_grid_weight:
        return OffGridSelector(OffGrid(*(values[order] for values in found)), goal, None)
    fitted, ranking = np.split(order, [min(len(order) // 2, MOST_FITTED)])
    fitted = fitted[
        (found.output[fitted] >= ranges[-1, 0]) & (found.output[fitted] <= ranges[-1, 1])
    ]
    size = np.abs(found.weight[fitted])
    weights = (
        np.minimum(size / np.median(size), STEEPEST) ** 2 * settings.off_grid_weight / len(size)
    )
    anchors = found.inputs[fitted], found.output[fitted], weights
    return OffGridSelector(OffGrid(*(values[ranking] for values in found)), goal, anchors)
