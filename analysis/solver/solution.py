"""A solved model, and what can be read from its elements. N and mm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from analysis.arrays import Array, Values
from analysis.solver.deflection import (
    MOMENT_RANGE,
    PEAK_DEFLECTION,
    fill_deflections,
    fill_extremes,
    fill_rotations,
)
from analysis.solver.iteration import solve
from analysis.solver.jit import run
from analysis.solver.laws import Law
from analysis.solver.records import LEFT, RIGHT, STRETCHES_PER_PIECE, Model
from analysis.solver.section_records import span_sections

ROUNDING = 1e-12  # a force below this share of the largest of its kind is rounding noise


@dataclass(frozen=True)
class Zone:
    """A "sagging" or "hogging" cracked zone, placed from the left end of its span.

    `length` is the cracked length. It is less than `end - start` where a stronger section
    stays uncracked inside the zone. `xi` is ξ, or its mean where the law lets it vary.
    """

    kind: str
    start: float
    end: float
    length: float
    xi: float


def without_noise(values: Array, scale: float) -> Array:
    return np.where(np.abs(values) <= ROUNDING * scale, 0.0, values)


class Solution:
    """Solves `model`, which it then owns. Places are an element's number and t = x/L."""

    def __init__(self, model: Model, law: Law) -> None:
        self.piece_sections: list[int] = model.pieces["section"].tolist()  # as they were given
        if law.by_span:
            sections, numbers = span_sections(model, model.sections, model.pieces["section"][None])
            model.pieces["section"], model = numbers[0], model._replace(sections=sections)
        self.model, self.law = model, law
        self.history, self.warnings = solve(model, law)
        self.lengths: Array = model.elements["length"]
        self.forces: Array = model.elements["force"]

    @cached_property
    def moment_scale(self) -> float:
        """The order of the structure's largest moment, or of what would hold shrinkage straight."""
        loads, whole = self.model.pieces["c1"], self.model.sections["uncracked"]
        sizes = self.forces[:, LEFT:].ravel(), loads, whole["free"] / whole["bending"]
        return float(np.abs(np.concatenate(sizes)).max())

    @cached_property
    def end_shears(self) -> tuple[Array, Array]:
        """The upward forces that hold each element's two ends."""
        elements = self.model.elements
        from_moments = (self.forces[:, RIGHT] - self.forces[:, LEFT]) / self.lengths
        return elements["reaction_left"] + from_moments, elements["reaction_right"] - from_moments

    @cached_property
    def piece_elements(self) -> Array:
        elements = self.model.elements
        return np.repeat(np.arange(len(elements)), elements["end_piece"] - elements["first_piece"])

    @cached_property
    def _piece_starts(self) -> Array:
        return self.piece_elements + 1j * self.model.pieces["start"]  # sorts by element, then t

    def moment_and_shear(self, elements: Array, t: Array) -> tuple[Array, Array]:
        """At a jump, the values just right of it; at t = 1, those just inside the element."""
        piece = self.model.pieces[
            np.searchsorted(self._piece_starts, elements + 1j * (t + ROUNDING), "right") - 1
        ]
        s, c1, c2, c3 = t - piece["start"], piece["c1"], piece["c2"], piece["c3"]
        left, right = self.forces[elements, LEFT], self.forces[elements, RIGHT]
        moment = left * (1 - t) + right * t + piece["c0"] + s * (c1 + s * (c2 + s * c3))
        slope = right - left + c1 + s * (2 * c2 + 3 * s * c3)
        scale = self.moment_scale
        return without_noise(moment, scale), without_noise(slope, scale) / self.lengths[elements]

    def deflection(self, elements: Array, t: Array) -> Array:
        """The movement across the elements, that of their ends included."""
        return self._along(fill_deflections, elements, t)

    def rotation(self, elements: Array, t: Array) -> Array:
        """Of the sections, clockwise. What the iteration leaves at a fixed end is cleared."""
        bent = self.moment_scale * self.model.elements["uncracked"][:, LEFT, LEFT].min()
        return without_noise(self._along(fill_rotations, elements, t), 1e4 * bent)

    def _along(self, fill: Callable[..., None], elements: Array, t: Array) -> Array:
        out = np.empty(len(t))
        numbers, places = (
            np.require(elements, np.int64, ("C", "W")),
            np.require(t, float, ("C", "W")),
        )
        run(fill, self.model, self.law, numbers, places, out)
        return out

    def movement(self, dof: int) -> Array:
        """One of the six end movements of every element."""
        return self.model.dofs["value"][self.model.elements["dofs"][:, dof]]

    @cached_property
    def extremes(self) -> tuple[Array, Array]:
        """Each element's largest deflection, and each piece's range of moment."""
        return self.extremes_from(0.0, 0.0)

    def extremes_from(self, left: Values, right: Values) -> tuple[Array, Array]:
        """The same, with deflections from a line that has these values at each element's ends."""
        peaks = np.empty(len(self.model.elements), PEAK_DEFLECTION)
        peaks["base_left"], peaks["base_right"] = left, right
        ranges = np.empty(len(self.model.pieces), MOMENT_RANGE)
        run(fill_extremes, self.model, self.law, peaks, ranges)
        for bound in ("low", "high"):
            ranges[bound] = without_noise(ranges[bound], self.moment_scale)
        return peaks, ranges

    def zones(self, number: int) -> tuple[Zone, ...]:
        element = self.model.elements[number]
        first, span = STRETCHES_PER_PIECE * element.first_piece, float(element.length)
        stretches = self.model.stretches[first : first + element.stretch_count]
        rows = stretches[["zone", "sign", "start", "end", "xi"]].tolist()
        zones = []
        for (_, sign), group in groupby(rows, lambda row: row[:2]):
            parts = [(start, end, xi) for _, _, start, end, xi in group if xi > 0]
            if length := sum(end - start for start, end, _ in parts):
                mean = sum((end - start) * xi for start, end, xi in parts) / length
                kind = "sagging" if sign > 0 else "hogging"
                zones.append(
                    Zone(kind, span * parts[0][0], span * parts[-1][1], span * length, mean)
                )
        return tuple(zones)


class Iterated:
    """What the results of beams and frames tell of their iteration."""

    _solution: Solution

    @property
    def history(self) -> tuple[float, ...]:
        """The out-of-balance moment of each cycle, as a share of the load's."""
        return self._solution.history

    @property
    def iterations(self) -> int:
        return len(self.history)
