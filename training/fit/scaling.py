"""From a table's units to those that Levenberg-Marquardt works in, and back to a network."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from models.network import Network
from training.fit.blas import one_blas_thread
from training.fit.levenberg import Problem, Rows

WINDOW = 1.25  # a sigmoid output spans this many times the range of the targets


class Scaling(NamedTuple):
    """The inputs are standardised, and the targets lie between −1 and 1."""

    centre: Array
    spread: Array
    ranges: Array
    middle: float
    reach: float

    @classmethod
    def of(cls, inputs: Array, targets: Array, weight: Array) -> "Scaling":
        """The weights of the rows have a mean of 1."""
        with one_blas_thread():
            varies, centre = np.ptp(inputs, axis=0) > 0, weight @ inputs / len(weight)
            spread = np.where(varies, np.sqrt(weight @ (inputs - centre) ** 2 / len(weight)), 1.0)
        ranges = np.column_stack([inputs.min(axis=0), inputs.max(axis=0)])
        low, high = float(targets.min()), float(targets.max())
        return cls(centre, spread, ranges, (low + high) / 2, WINDOW * (high - low) / 2 or 1.0)

    @property
    def varies(self) -> Array:
        return self.ranges[:, 1] > self.ranges[:, 0]

    def rows(self, inputs: Array, targets: Array, factor: Array | None, order: Array) -> Rows:
        x, varies = np.ones((len(self.centre) + 1, len(order))), self.varies
        for at, row in enumerate(x[:-1]):
            row[:] = varies[at] * (inputs[order, at] - self.centre[at]) / self.spread[at]
        scaled = (targets[order] - self.middle) / self.reach
        return Rows(x, scaled, None if factor is None else factor[order])

    def network(self, problem: Problem, vector: Array, names: Sequence[str]) -> Network:
        # tanh(a) = 2·sigmoid(2a) − 1
        weights, squash = problem.unpack(vector), problem.squash
        gain = 2.0 if squash else 1.0
        return Network(
            inputs=tuple(names),
            input_offsets=self.centre,
            input_scales=self.spread,
            hidden_weights=2 * weights.hidden[:, :-1] * self.varies,
            hidden_biases=2 * weights.hidden[:, -1],
            output_weights=2 * gain * weights.output,
            output_bias=gain * float(weights.bias[0] - weights.output.sum()),
            output_activation="sigmoid" if squash else "identity",
            output_offset=self.middle - self.reach * squash,
            output_scale=gain * self.reach,
            input_ranges=self.ranges,
        )
