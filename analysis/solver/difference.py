"""A solution with another's deflections taken away."""

import numpy as np

from analysis.arrays import Array
from analysis.solver.solution import Overview, Solution

GRID = np.linspace(-1, 1, 25)
ZOOMS = 5  # each makes the search for a peak 12 times as fine


class Difference(Solution):
    """The forces and the zones of `solution`, and its movements less those of `other`."""

    def __init__(self, solution: Solution, other: Solution) -> None:
        vars(self).update(vars(solution))
        vars(self).pop("overview", None)
        self._other = other

    def deflection(self, elements: Array, t: Array) -> Array:
        return super().deflection(elements, t) - self._other.deflection(elements, t)

    def rotation(self, elements: Array, t: Array) -> Array:
        return super().rotation(elements, t) - self._other.rotation(elements, t)

    def movement(self, dof: int) -> Array:
        return super().movement(dof) - self._other.movement(dof)

    def overview_from(self, line: tuple[Array, Array] | None) -> Overview:
        own, others = super().overview_from(line), self._other.overview.elements
        names = "drop_left", "drop_right", "rotation_left", "rotation_right", "midspan"
        peaks = self._peaks(*(line or np.zeros((2, len(others)))))
        summaries = [
            one._replace(
                **{name: getattr(one, name) - getattr(other, name) for name in names},
                peak=peak,
                peak_at=at,
            )
            for one, other, peak, at in zip(own.elements, others, *peaks, strict=True)
        ]
        return own._replace(elements=summaries)

    def _peaks(self, left: Array, right: Array) -> tuple[list[float], list[float]]:
        """Each element's largest deflection from the line between these values, and its t."""
        elements, at, reach = np.arange(len(left)), np.full(len(left), 0.5), 0.5
        for _ in range(ZOOMS):
            t = np.clip(at[:, None] + reach * GRID, 0, 1)
            found = self.deflection(elements.repeat(len(GRID)), t.ravel()).reshape(t.shape)
            found -= left[:, None] + (right - left)[:, None] * t
            best = elements, np.abs(found).argmax(axis=1)
            at, reach = t[best], reach / 12
        return found[best].tolist(), at.tolist()
