"""A high power of the errors as the loss, so that a fit lowers the largest of them."""

from collections.abc import Iterator

import numpy as np

from training.fit.levenberg import Block, Problem, Rows, Weights

LEAST_GAIN = 1e-6  # smaller numbers would only slow the arithmetic down


class PowerProblem(Problem):
    """It minimises the mean of |error| to the power `power`.

    Each row gets the error and the factor for which the normal equations of least squares are
    Newton's equations for this loss. `typical` is a large error; the loss stays near its square.
    """

    def __init__(self, squares: Problem, power: float, typical: float) -> None:
        super().__init__(squares.inputs, squares.units, squares.squash, 0.0)
        self.decay, self.power, self.typical = squares.decay, power, typical

    def _forward(self, weights: Weights, rows: Rows) -> Iterator[Block]:
        root = (self.power - 1) ** 0.5
        for block in super()._forward(weights, rows):
            gain = np.abs(block.error / self.typical) ** (self.power / 2 - 1)
            gain = np.maximum(gain, LEAST_GAIN)
            yield block._replace(error=block.error * gain / root, factor=block.factor * gain * root)
