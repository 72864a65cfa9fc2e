"""The values of each span of a solved beam. N and mm."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.equilibrium import chords, node_drops
from analysis.beams.likely import likely_range
from analysis.beams.model import FIRST, Stage, section_at, state_of
from analysis.solver.laws import NEVER
from analysis.solver.solution import Solution, Zone, without_noise


@dataclass(frozen=True)
class SpanResult:
    """Places are distances from the span's left end. End values are those just inside it.

    `max_deflection` is the largest in size, with its sign. Deflections include the supports'
    movement. `max_moment` and `min_moment` are the most sagging and the most hogging.
    Rotations are in radians, clockwise.

    `relative_deflection` is the largest from the chord between the supports that carry the span,
    or from the root of an overhang. `bay_length` is the length of that chord or overhang.

    `likely_deflection` holds nine in ten mid-span deflections, to judge by simply supported
    laboratory beams. It is None for an overhang, and for a span that lifts, hardly moves or
    stays well under Mcr.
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
    relative_deflection: float
    relative_deflection_at: float
    bay_length: float
    likely_deflection: tuple[float, float] | None
    rotation_left: float
    rotation_right: float

    @property
    def span_over_deflection(self) -> float | None:
        """None where the span does not deflect."""
        return slenderness(self.length, self.max_deflection)

    @property
    def span_over_relative_deflection(self) -> float | None:
        """The ratio to check against a limit, since it leaves out the supports' movement."""
        return slenderness(self.bay_length, self.relative_deflection)


def slenderness(length: float, deflection: float) -> float | None:
    return length / abs(deflection) if deflection else None


def _relative_peaks(beam: Beam, solution: Solution) -> Array:
    peaks = solution.extremes[0]
    if any(support.settlement or support.stiffness for support in beam.supports):
        line = chords(beam, node_drops(solution))
        peaks = solution.extremes_from(line[:-1], line[1:])[0]
        peaks["value"] = without_noise(peaks["value"], 1e3 * np.abs(line).max())
    return peaks


def _likely_deflections(
    beam: Beam, solution: Solution, stage: Stage, middles: list[float], moments: list[float]
) -> list[tuple[float, float] | None]:
    """The supports' movement is taken as certain. `moments` are the spans' greatest."""
    found: list[tuple[float, float] | None] = [None] * len(middles)
    if solution.law.measure == NEVER:
        return found
    line = chords(beam, node_drops(solution)).tolist()
    bent = [middle - (a + b) / 2 for middle, (a, b) in zip(middles, pairwise(line), strict=True)]
    held = [(bay.length, i) for bay in beam.bays if not bay.is_overhang for i in bay.spans]
    largest = max((abs(bent[index]) for _, index in held), default=0.0)
    for length, index in held:
        state = state_of(beam, section_at(beam.spans[index], 0.5), solution.law, FIRST)
        demand = moments[index] * solution.law.cracking_share / state.transformed.sagging.Mcr
        if ends := likely_range(beam, stage, bent[index], largest, length, demand):
            chord = middles[index] - bent[index]
            found[index] = chord + ends[0], chord + ends[1]
    return found


def span_results(beam: Beam, solution: Solution, stage: Stage) -> tuple[SpanResult, ...]:
    count = len(beam.spans)
    ends = np.arange(2 * count) // 2, np.arange(2 * count) % 2.0
    moments, shears, rotations = (
        values.reshape(count, 2).tolist()
        for values in (*solution.moment_and_shear(*ends), solution.rotation(*ends))
    )
    middles = solution.deflection(np.arange(count), np.full(count, 0.5)).tolist()
    peaks, ranges = (table.tolist() for table in solution.extremes)
    bounds = [*solution.model.elements["first_piece"].tolist(), len(ranges)]
    relative = _relative_peaks(beam, solution).tolist()
    bay_lengths = [bay.length for bay in beam.bays for _ in bay.spans]
    highs = [max((high, at) for _, _, high, at in ranges[a:b]) for a, b in pairwise(bounds)]
    likely = _likely_deflections(beam, solution, stage, middles, [high for high, _ in highs])
    spans = []
    for index, (first, end) in enumerate(pairwise(bounds)):
        length, (peak, peak_at, *_) = beam.spans[index].length, peaks[index]
        high, high_at = highs[index]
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
                relative[index][0],
                relative[index][1] * length,
                bay_lengths[index],
                likely[index],
                *rotations[index],
            )
        )
    return tuple(spans)
