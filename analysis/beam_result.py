"""What the analysis of a beam gives. N and mm; sagging and downward are positive."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.beam import Beam
from analysis.beam_model import beam_model, require_tension_steel, section_at
from analysis.errors import ConvergenceError, InputError
from analysis.laws import LAWS, UNCRACKED, Law
from analysis.loads import SAME_PLACE
from analysis.patterns import Envelope, envelope, live_patterns
from analysis.records import ACROSS_A, ACROSS_B, LEFT, RIGHT, Array
from analysis.sections import Section
from analysis.solution import Solution, Zone, without_noise
from analysis.stresses import Stress, section_stress, severity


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


@dataclass(frozen=True, eq=False)
class BeamResult:
    """A beam under its dead load, and its live load on the spans in `live_on` (from 0).

    Each quantity is worked out when it is first read.
    """

    beam: Beam
    live_on: Collection[int]
    _solution: Solution = field(repr=False)
    _sections: list[Section] = field(repr=False)
    _other_patterns: tuple["BeamResult", ...] = field(default=(), repr=False)

    @property
    def history(self) -> tuple[float, ...]:
        """The out-of-balance moment of each cycle, as a share of the load's."""
        return self._solution.history

    @property
    def iterations(self) -> int:
        return len(self.history)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        cases = (self, *self._other_patterns)
        notes = list(dict.fromkeys(note for case in cases for note in case._solution.warnings))
        if fy := self.beam.steel.fy:
            for stresses in zip(*(case._stresses for case in cases), strict=True):
                worst = max((stress for span in stresses for stress in span), key=severity)
                if worst.steel and worst.steel > fy:
                    notes.append(
                        f"span {worst.span}: the steel stress reaches {worst.steel:.0f} MPa at "
                        f"{worst.at / 1000:.2f} m, past fy = {fy:g} MPa; the method holds for "
                        "service loads only"
                    )
        return tuple(notes)

    @cached_property
    def uncracked(self) -> "BeamResult":
        """The same beam and loads, with transformed sections that never crack."""
        return solve_beam(self.beam, UNCRACKED, self.live_on)

    @cached_property
    def envelope(self) -> Envelope | None:
        """The extremes over the live load patterns, or None without live load."""
        return envelope((*self._other_patterns, self)) if self._other_patterns else None

    @cached_property
    def support_positions(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self._solution.lengths)])

    @cached_property
    def reactions(self) -> tuple[float, ...]:
        """Upward, at every support."""
        held = [support.type != "free" for support in self.beam.nodes]
        reactions = _nodal_shears(self._solution)
        return tuple(without_noise(reactions * held, np.abs(reactions).max()).tolist())

    @cached_property
    def support_moments(self) -> tuple[float, ...]:
        """At every support, the ends included. Where the two sides differ, the larger in size."""
        sides = [0.0, *(m for s in self.spans for m in (s.moment_left, s.moment_right)), 0.0]
        return tuple(max(pair, key=abs) for pair in zip(sides[::2], sides[1::2], strict=True))

    @cached_property
    def spans(self) -> tuple[SpanResult, ...]:
        solution, count = self._solution, len(self.beam.spans)
        ends = solution.moment_and_shear(np.arange(2 * count) // 2, np.arange(2 * count) % 2.0)
        moments, shears = (values.reshape(count, 2).tolist() for values in ends)
        middles = solution.deflection(np.arange(count), np.full(count, 0.5)).tolist()
        peaks, ranges = (table.tolist() for table in solution.extremes)
        bounds = [*solution.model.elements["first_piece"].tolist(), len(ranges)]
        spans = []
        for index, (first, end) in enumerate(pairwise(bounds)):
            length, (peak, peak_at) = self.beam.spans[index].length, peaks[index]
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

    @cached_property
    def support_stresses(self) -> tuple[Stress | None, ...]:
        """At every support, on the side whose steel works harder. None where M = 0."""
        sides: list[list[Stress]] = [[] for _ in self.beam.nodes]
        for index, (span, result) in enumerate(zip(self.beam.spans, self.spans, strict=True)):
            for t, moment in enumerate((result.moment_left, result.moment_right)):
                if moment:
                    sides[index + t].append(self._stress(section_at(span, t), moment, index, t))
        return tuple(max(stresses, key=severity, default=None) for stresses in sides)

    @cached_property
    def span_stresses(self) -> tuple[Stress | None, ...]:
        """In every span, where sagging works the steel hardest. None where nothing sags."""
        return tuple(
            max((stress for stress in span if stress.moment > 0), key=severity, default=None)
            for span in self._stresses
        )

    def deflection(self, x: ArrayLike) -> Any:
        """At a distance x, or an array of them, from the beam's left end."""
        return _shaped(self._solution.deflection(*self._locate(x)), x)

    def moment(self, x: ArrayLike) -> Any:
        """At x from the beam's left end; at a jump, just right of it."""
        return _shaped(self._solution.moment_and_shear(*self._locate(x))[0], x)

    def shear(self, x: ArrayLike) -> Any:
        """dM/dx at x from the beam's left end; at a jump, just right of it."""
        return _shaped(self._solution.moment_and_shear(*self._locate(x))[1], x)

    def _locate(self, x: ArrayLike) -> tuple[Array, Array]:
        places, supports = np.asarray(x, float).ravel(), self.support_positions
        slack = SAME_PLACE * supports[-1]
        if not ((places >= -slack) & (places <= supports[-1] + slack)).all():
            raise InputError(f"x must lie on the beam, from 0 to {supports[-1]:g} mm")
        spans = np.searchsorted(supports[1:-1], places, "right")
        return spans, np.clip((places - supports[spans]) / self._solution.lengths[spans], 0, 1)

    @cached_property
    def _stresses(self) -> list[list[Stress]]:
        """For each span, under the least and the greatest moment of each of its pieces."""
        solution = self._solution
        spans: list[list[Stress]] = [[] for _ in self.beam.spans]
        for index, number, (low, low_at, high, high_at) in zip(
            solution.piece_elements.tolist(),
            solution.model.pieces["section"].tolist(),
            solution.extremes[1].tolist(),
            strict=True,
        ):
            for moment, t in ((low, low_at), (high, high_at)):
                spans[index].append(self._stress(self._sections[number], moment, index, t))
        return spans

    def _stress(self, section: Section, moment: float, index: int, t: float) -> Stress:
        at = t * self.beam.spans[index].length
        return section_stress(section, self.beam.concrete, self.beam.steel, moment, index + 1, at)


def solve_beam(
    beam: Beam, law: Law, live_on: Collection[int], others: tuple[BeamResult, ...] = ()
) -> BeamResult:
    model, sections = beam_model(beam, live_on)
    solution = Solution(model, law)
    require_tension_steel(model, sections)
    _require_equilibrium(beam, solution)
    return BeamResult(beam, live_on, solution, sections, others)


def analyse_beam(beam: Beam) -> BeamResult:
    """The beam under all its loads. Each other live load pattern is an analysis of its own."""
    law, (*others, everywhere) = LAWS[beam.law], live_patterns(beam)
    return solve_beam(beam, law, everywhere, tuple(solve_beam(beam, law, on) for on in others))


def _shaped(values: Array, like: ArrayLike) -> Any:
    return values.reshape(np.shape(like)) if np.ndim(like) else float(values[0])


def _nodal_shears(solution: Solution) -> Array:
    left, right = solution.end_shears
    return np.concatenate([left[:1], left[1:] + right[:-1], right[-1:]])


def _require_equilibrium(beam: Beam, solution: Solution) -> None:
    """Rounding can upset the solve of a near-mechanism, which the iteration would not notice."""
    loose = np.array([support.type in ("free", "spring") for support in beam.nodes])
    if not loose.any():
        return
    drops = np.append(solution.movement(ACROSS_A), solution.movement(ACROSS_B)[-1])
    springs = [
        (s.stiffness or 0.0) * (d - s.settlement) for s, d in zip(beam.nodes, drops, strict=True)
    ]
    forces = (_nodal_shears(solution) - springs)[loose]
    moments = np.append(solution.forces[:, LEFT], 0) - np.append(0, solution.forces[:, RIGHT])
    turning = [support.type != "fixed" for support in beam.nodes]
    imbalance = max(np.abs(forces).max() * solution.lengths.min(), np.abs(moments * turning).max())
    sections = solution.model.sections["uncracked"]["bending"]
    settling = (
        max(abs(s.settlement) for s in beam.nodes) / sections.min() / solution.lengths.max() ** 2
    )
    carried = np.abs(springs).max() * solution.lengths.min()  # a load on a spring bends nothing
    if imbalance > 1e-6 * (solution.moment_scale + settling + carried):
        raise ConvergenceError(
            "the beam is so near a mechanism that its forces do not balance, so there is no "
            "result; stiffen its springs, or use fewer free supports"
        )
