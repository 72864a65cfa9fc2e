"""The values of each span of a solved beam. N and mm."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.equilibrium import chords, node_drops
from analysis.beams.likely import likely_ranges
from analysis.beams.model import FIRST, Stage, middle_section, state_of
from analysis.lazy import filled
from analysis.solver.laws import NEVER
from analysis.solver.readings import cleared
from analysis.solver.solution import Solution, Zone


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


def _chord_line(beam: Beam, solution: Solution) -> Array | None:
    """None where no support moves."""
    for support in beam.supports:
        if support.settlement or support.stiffness:
            return chords(beam, node_drops(solution))
    return None


def _likely_deflections(
    beam: Beam, solution: Solution, stage: Stage, line: Array | None
) -> list[tuple[float, float] | None]:
    """The supports' movement is taken as certain."""
    summaries, law = solution.overview.elements, solution.law
    found: list[tuple[float, float] | None] = [None] * len(summaries)
    if law.measure == NEVER:
        return found
    bases = [0.0] * len(summaries) if line is None else ((line[:-1] + line[1:]) / 2).tolist()
    spans, section, cracking = {}, None, 0.0
    for indices, length, is_overhang in beam.bays:
        for index in () if is_overhang else indices:
            if (middle := middle_section(beam, beam.spans[index])) is not section:
                section, cracking = (
                    middle,
                    state_of(beam, middle, law, FIRST).transformed.sagging.Mcr,
                )
            demand = summaries[index].high * law.cracking_share / cracking
            spans[index] = summaries[index].midspan - bases[index], length, demand
    for index, low, high in likely_ranges(beam, stage, spans):
        found[index] = bases[index] + low, bases[index] + high
    return found


def span_results(beam: Beam, solution: Solution, stage: Stage) -> tuple[SpanResult, ...]:
    (summaries, _, zones), line = solution.overview, _chord_line(beam, solution)
    relative, noise = summaries, 0.0
    if line is not None:
        relative = solution.overview_from((line[:-1], line[1:])).elements
        noise = 1e3 * float(np.abs(line).max())
    bay_lengths = [bay.length for bay in beam.bays for _ in bay.spans]
    likely = _likely_deflections(beam, solution, stage, line)
    return tuple(
        [
            filled(
                SpanResult,
                length=span.length,
                moment_left=summary.moment_left,
                moment_right=summary.moment_right,
                shear_left=summary.shear_left,
                shear_right=summary.shear_right,
                max_moment=summary.high,
                max_moment_at=summary.high_at * span.length,
                min_moment=summary.low,
                midspan_deflection=summary.midspan,
                max_deflection=summary.peak,
                max_deflection_at=summary.peak_at * span.length,
                zones=zones[index],
                relative_deflection=cleared(relative[index].peak, noise),
                relative_deflection_at=relative[index].peak_at * span.length,
                bay_length=bay_lengths[index],
                likely_deflection=likely[index],
                rotation_left=summary.rotation_left,
                rotation_right=summary.rotation_right,
            )
            for index, (span, summary) in enumerate(zip(beam.spans, summaries, strict=True))
        ]
    )
