"""The linear solves of the iteration.

SciPy's banded solver cannot be called from cached Numba code, and a call from Python would cost
more than a whole beam does. A stiffness matrix needs no pivoting, so plain elimination serves.
"""

import numpy as np

from analysis.arrays import Array
from analysis.solver.jit import kernel


@kernel
def solve_banded(band: Array, dofs: Array) -> None:
    """Replace the right-hand side in the free dofs' `step` by the solution. Destroys `band`."""
    size, half = band.shape[0], band.shape[1] // 2
    for row in range(size):
        reach = min(half, size - 1 - row)
        per_pivot = band[row, half] = 1.0 / band[row, half]
        for below in range(1, reach + 1):
            factor = band[row + below, half - below] * per_pivot
            if factor != 0.0:
                for column in range(half + 1, half + reach + 1):
                    # With indices that cannot be negative, several columns go at a time.
                    above = band[row, np.uintp(column)]
                    band[row + below, np.uintp(column - below)] -= factor * above
                dofs[row + below].step -= factor * dofs[row].step
    for row in range(size - 1, -1, -1):
        total = dofs[row].step
        for column in range(1, min(half, size - 1 - row) + 1):
            total -= band[row, half + column] * dofs[row + column].step
        dofs[row].step = total * band[row, half]


@kernel
def invert(matrix: Array, inverse: Array) -> None:
    """Invert a 3 × 3 matrix by cofactors."""
    a, b, c = matrix[0, 0], matrix[0, 1], matrix[0, 2]
    d, e, f = matrix[1, 0], matrix[1, 1], matrix[1, 2]
    g, h, i = matrix[2, 0], matrix[2, 1], matrix[2, 2]
    scale = 1.0 / (a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g))
    inverse[0, 0], inverse[0, 1] = scale * (e * i - f * h), scale * (c * h - b * i)
    inverse[0, 2], inverse[1, 0] = scale * (b * f - c * e), scale * (f * g - d * i)
    inverse[1, 1], inverse[1, 2] = scale * (a * i - c * g), scale * (c * d - a * f)
    inverse[2, 0], inverse[2, 1] = scale * (d * h - e * g), scale * (b * g - a * h)
    inverse[2, 2] = scale * (a * e - b * d)
