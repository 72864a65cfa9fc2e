"""The values of each span of a solved beam. N and mm."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.beams.beam import Beam
from analysis.solver.solution import Solution, Zone


@dataclass(frozen=True)
class SpanResult:
    """Places are distances from the span's left end. End values are those just inside it.

    `max_deflection` is the largest in size, with its sign. Deflections include the supports'
    movement. `max_moment` and `min_moment` are the most sagging and the most hogging.
    """

    length: float
    moment_left: float
    moment_right: float
    shear_left: float
    shear_right: float
    max_moment: float
    max_moment_at: float
    min_moment: float
    midspan_deflection: float
    max_deflection: float
    max_deflection_at: float
    zones: tuple[Zone, ...]

    @property
    def span_over_deflection(self) -> float | None:
        """None where the span does not deflect."""
        return self.length / abs(self.max_deflection) if self.max_deflection else None


def span_results(beam: Beam, solution: Solution) -> tuple[SpanResult, ...]:
    count = len(beam.spans)
    ends = solution.moment_and_shear(np.arange(2 * count) // 2, np.arange(2 * count) % 2.0)
    moments, shears = (values.reshape(count, 2).tolist() for values in ends)
    middles = solution.deflection(np.arange(count), np.full(count, 0.5)).tolist()
    peaks, ranges = (table.tolist() for table in solution.extremes)
    bounds = [*solution.model.elements["first_piece"].tolist(), len(ranges)]
    spans = []
    for index, (first, end) in enumerate(pairwise(bounds)):
        length, (peak, peak_at) = beam.spans[index].length, peaks[index]
        high, high_at = max((high, at) for _, _, high, at in ranges[first:end])
        low = min(low for low, _, _, _ in ranges[first:end])
        (moment_left, moment_right), (shear_left, shear_right) = moments[index], shears[index]
        spans.append(
            SpanResult(
                length,
                moment_left,
                moment_right,
                shear_left,
                shear_right,
                high,
                high_at * length,
                low,
                middles[index],
                peak,
                peak_at * length,
                solution.zones(index),
            )
        )
    return tuple(spans)
