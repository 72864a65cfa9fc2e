"""Sums of a beam's deflected shapes, and their largest values from its chords. N and mm."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.beams.beam import Bay, Beam
from analysis.beams.equilibrium import chords, node_drops
from analysis.solver.solution import Solution

COARSE = np.linspace(0, 1, 13)  # the places along a span at which every shape is read
RIVALS = 0.9  # of the largest that those show; whatever passes it is looked at more closely
ZOOM, ZOOMS = np.array([-3, -2, -1, 1, 2, 3]) / 4, 4

Sum = Sequence[tuple[float, Solution]]  # of deflected shapes, each times a factor


class Peak(NamedTuple):
    value: float
    span: int  # from 0
    t: float
    shape: int


def deflection_of(shape: Sum, spans: Array, t: Array) -> Array:
    """With the supports' movement."""
    return np.sum([factor * solution.deflection(spans, t) for factor, solution in shape], axis=0)


class Shapes:
    """The deflections of a beam's solutions from its chords, which several checks share."""

    def __init__(self, beam: Beam) -> None:
        self.beam, self._known = beam, dict[Solution, tuple[Array, Array]]()

    def _read(self, solution: Solution) -> tuple[Array, Array]:
        """The chords at the nodes, and spans × `COARSE` deflections from them."""
        if solution not in self._known:
            line, count = chords(self.beam, node_drops(solution)), len(self.beam.spans)
            found = solution.deflection(
                np.arange(count).repeat(len(COARSE)), np.tile(COARSE, count)
            )
            base = np.outer(line[:-1], 1 - COARSE) + np.outer(line[1:], COARSE)
            self._known[solution] = line, found.reshape(count, -1) - base
        return self._known[solution]

    def from_chord(self, shape: Sum, spans: Array, t: Array, deflections: Array) -> Array:
        """The shape's `deflections` at these places, without the supports' movement."""
        for factor, solution in shape:
            line = self._read(solution)[0]
            deflections = deflections - factor * ((1 - t) * line[spans] + t * line[spans + 1])
        return deflections

    def _refined(self, shape: Sum, span: int, t: float, value: float) -> tuple[float, float]:
        step, spans = float(COARSE[1]), np.full(len(ZOOM), span)
        for _ in range(ZOOMS):
            beside, step = np.clip(t + step * ZOOM, 0, 1), step / 4
            bent = self.from_chord(shape, spans, beside, deflection_of(shape, spans, beside))
            found = zip(bent.tolist(), beside.tolist(), strict=True)
            value, t = max([(value, t), *found], key=lambda pair: abs(pair[0]))
        return value, t

    def peaks(self, shapes: Sequence[Sum]) -> Iterator[tuple[Bay, Peak]]:
        """For each bay, the largest deflection of any of the shapes."""
        coarse = np.array([sum(f * self._read(s)[1] for f, s in shape) for shape in shapes])
        signed = np.stack([coarse, -coarse])  # downward and upward × shapes × spans × places
        heights = summits(signed)
        for bay in self.beam.bays:
            least, found = RIVALS * heights[:, :, bay.spans].max() - 1e-9, []  # or only noise
            for span, side in product(bay.spans, (0, 1)):
                best = int(heights[side, :, span].round(9).argmax())
                if heights[side, best, span] >= least:
                    at = int(signed[side, best, span].argmax())
                    start = float(COARSE[at]), float(coarse[best, span, at])
                    value, t = self._refined(shapes[best], span, *start)
                    found.append(Peak(value, span, t, best))
            yield bay, max(found, key=lambda peak: round(abs(peak.value), 9))


def summits(values: Array) -> Array:
    """The greatest along the last axis, by a parabola through the greatest and its neighbours."""
    at = values.argmax(axis=-1)[..., None].clip(1, values.shape[-1] - 2)
    left, middle, right = (np.take_along_axis(values, at + n, -1)[..., 0] for n in (-1, 0, 1))
    bend = 2 * middle - left - right
    is_inside = np.abs(right - left) < 2 * bend
    top = middle + (right - left) ** 2 / (8 * np.where(is_inside, bend, np.inf))
    return np.maximum(np.where(is_inside, top, -np.inf), values.max(axis=-1))
