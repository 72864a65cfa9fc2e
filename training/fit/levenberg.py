"""Levenberg-Marquardt for one hidden layer, with geodesic acceleration.

The hidden units are tanh here, which is a sigmoid centred on zero and so gives a better
conditioned JᵀJ. J is built one block of rows at a time, so memory does not grow with the rows.
The acceleration is that of Transtrum and Sethna (2012), arXiv:1201.5885.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from scipy.linalg.lapack import dpotrf, dpotrs

from analysis.arrays import Array

BLOCK = 4096
KEPT = 2**22  # rows × units, up to which an epoch's passes share one forward pass
SINGLE_PRECISION_FROM = 5e6  # rows × weights², past which the speed is worth the lost digits
SINGLE_PRECISION_TO = 1e-7  # the loss below which those digits matter
DAMPING = (1e-12, 1e-2, 1e6)  # the least, the first and the greatest
MAX_ACCELERATION = 0.75  # of the step's size; a larger one means that the step is too long


class Rows(NamedTuple):
    x: Array  # (inputs + 1) × rows; the last input is 1, for the biases
    y: Array
    factor: Array | None = None  # on each row's error: the root of its weight

    def part(self, at: slice) -> "Rows":
        return Rows(self.x[:, at], self.y[at], None if self.factor is None else self.factor[at])

    def head(self, count: int) -> "Rows":
        return self.part(slice(count))

    def cast(self, dtype: DTypeLike) -> "Rows":
        factor: Array | None = None if self.factor is None else self.factor.astype(dtype)
        return Rows(self.x.astype(dtype), self.y.astype(dtype), factor)


class Weights(NamedTuple):
    hidden: Array  # units × (inputs + 1)
    output: Array
    bias: Array


class Block(NamedTuple):
    """The forward pass over some rows."""

    x: Array
    hidden: Array
    fitted: Array
    error: Array
    factor: Array | int


class _State(NamedTuple):
    weights: Weights
    blocks: list[Block] | None
    mse: float
    loss: float


def _mean_square(blocks: Iterable[Block], rows: Rows) -> float:
    return sum(float(block.error @ block.error) for block in blocks) / len(rows.y)


class Problem:
    """The mean squared error of a network, plus each weight's square times its `decay`."""

    def __init__(self, inputs: int, units: int, squash: bool, decay: float) -> None:
        self.inputs, self.units, self.squash = inputs, units, squash
        self.size = units * (inputs + 2) + 1
        self.decay = np.full(self.size, float(decay))

    def unpack(self, vector: Array) -> Weights:
        split = self.units * (self.inputs + 1)
        return Weights(vector[:split].reshape(self.units, -1), vector[split:-1], vector[-1:])

    def precision(self, rows: Rows) -> type:
        return np.float32 if len(rows.y) * self.size**2 > SINGLE_PRECISION_FROM else np.float64

    def mse(self, vector: Array, rows: Rows, dtype: type = np.float64) -> float:
        return _mean_square(self._forward(self.unpack(vector.astype(dtype)), rows), rows)

    def epochs(self, vector: Array, rows: Rows) -> Iterator[tuple[Array, float]]:
        """Yield the weights and their MSE after each step, until no step lowers the loss."""
        dtype, (least, damping, greatest) = self.precision(rows), DAMPING
        state = self._state(vector, rows, dtype)
        while True:
            if state.loss < SINGLE_PRECISION_TO and dtype is not np.float64:
                dtype, state = np.float64, self._state(vector, rows)
            matrix, gradient = self._normal_equations(state, rows)
            gradient += self.decay * vector
            while True:
                if damping > greatest:
                    return
                step = self._step(state, rows, matrix, gradient, damping + self.decay)
                if (
                    step is not None
                    and (trial := self._state(vector + step, rows, dtype)).loss < state.loss
                ):
                    break
                damping *= 3
            vector, state, damping = vector + step, trial, max(damping / 2.5, least)
            yield vector, state.mse

    def _state(self, vector: Array, rows: Rows, dtype: type = np.float64) -> _State:
        weights = self.unpack(vector.astype(dtype))
        kept = list(self._forward(weights, rows)) if len(rows.y) * self.units <= KEPT else None
        mse = _mean_square(kept or self._forward(weights, rows), rows)
        return _State(weights, kept, mse, mse + self.decay * vector @ vector)

    def _forward(self, weights: Weights, rows: Rows) -> Iterator[Block]:
        for start in range(0, len(rows.y), BLOCK):
            x, y, factor = rows.part(slice(start, start + BLOCK)).cast(weights.bias.dtype)
            hidden = np.tanh(weights.hidden @ x)
            z = weights.output @ hidden + weights.bias
            fitted = np.tanh(z) if self.squash else z
            scale = 1 if factor is None else factor
            yield Block(x, hidden, fitted, scale * (fitted - y), scale)

    def _output_slope(self, block: Block) -> Array:
        return block.factor * (1 - block.fitted**2 if self.squash else np.ones_like(block.fitted))

    def _normal_equations(self, state: _State, rows: Rows) -> tuple[Array, Array]:
        """JᵀJ and Jᵀe, each over the number of rows."""
        matrix, gradient = np.zeros((self.size, self.size)), np.zeros(self.size)
        weights = state.weights
        for block in state.blocks or self._forward(weights, rows):
            slope = self._output_slope(block)
            inner = (1 - block.hidden**2) * weights.output[:, None] * slope
            jacobian = np.empty((self.size, len(slope)), slope.dtype)
            by_hidden = jacobian[: -self.units - 1].reshape(self.units, self.inputs + 1, -1)
            np.multiply(inner[:, None, :], block.x, out=by_hidden)
            jacobian[-self.units - 1 : -1], jacobian[-1] = block.hidden * slope, slope
            matrix += jacobian @ jacobian.T  # NumPy hands this product to BLAS's syrk
            gradient += jacobian @ block.error
        return matrix / len(rows.y), gradient / len(rows.y)

    def _curvature(self, state: _State, rows: Rows, velocity: Array) -> Array:
        """Jᵀ times the outputs' second derivative along `velocity`, over the number of rows."""
        rate, total = self.unpack(velocity.astype(state.weights.bias.dtype)), np.zeros(self.size)
        sums, weights = self.unpack(total), state.weights
        for block in state.blocks or self._forward(weights, rows):
            gain, change = 1 - block.hidden**2, rate.hidden @ block.x
            moved, slope = gain * change, self._output_slope(block)
            second = 2 * (rate.output @ moved - weights.output @ (block.hidden * moved * change))
            if self.squash:
                first = rate.output @ block.hidden + weights.output @ moved + rate.bias
                second -= 2 * block.fitted * first**2
            pull = slope * slope * second
            sums.hidden[:] += weights.output[:, None] * ((gain * pull) @ block.x.T)
            sums.output[:] += block.hidden @ pull
            sums.bias[:] += pull.sum()
        return total / len(rows.y)

    def _step(
        self, state: _State, rows: Rows, matrix: Array, gradient: Array, damping: Array
    ) -> Array | None:
        """The damped step, or None where the damping is too weak to give a sound one."""
        damped = matrix.copy()
        damped.flat[:: self.size + 1] += damping
        factor, failed = dpotrf(damped.T, lower=True, overwrite_a=True, clean=False)
        if failed:
            return None
        velocity = -dpotrs(factor, gradient, lower=True)[0]
        acceleration = -dpotrs(factor, self._curvature(state, rows, velocity), lower=True)[0]
        if not np.linalg.norm(acceleration) <= MAX_ACCELERATION * np.linalg.norm(velocity):
            return None
        return velocity + acceleration / 2
