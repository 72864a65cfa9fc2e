"""What the analysis of a beam gives. N and mm; sagging and downward are positive."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.beams.beam import Beam
from analysis.beams.envelope import Envelope, envelope
from analysis.beams.equilibrium import nodal_shears
from analysis.beams.governing import (
    GoverningDeflection,
    GoverningStress,
    governing_deflection,
    governing_stress,
)
from analysis.beams.plausibility import beam_doubts, result_doubts
from analysis.beams.section_state import SectionState
from analysis.beams.solving import solve_beam
from analysis.beams.span_result import SpanResult, span_results
from analysis.errors import InputError
from analysis.loads import SAME_PLACE
from analysis.sections.stresses import Stress, worst
from analysis.solver.laws import NEVER
from analysis.solver.solution import Iterated, Solution, without_noise


@dataclass(frozen=True, eq=False)
class BeamResult(Iterated):
    """A beam under its dead load, and its live load on the spans in `live_on` (from 0).

    Each quantity is worked out when it is first read.
    """

    beam: Beam
    live_on: Collection[int]
    _solution: Solution = field(repr=False)
    _states: list[SectionState] = field(repr=False)
    _other_patterns: tuple["BeamResult", ...] = field(default=(), repr=False)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        notes = dict.fromkeys(note for case in self._cases for note in case._solution.warnings)
        return (
            *beam_doubts(self.beam),
            *notes,
            *result_doubts(
                self.beam, [c._stresses for c in self._cases], [c.spans for c in self._cases]
            ),
        )

    @cached_property
    def uncracked(self) -> "BeamResult":
        """The same beam and loads, with the law's uncracked sections throughout."""
        law = self._solution.law._replace(measure=NEVER)
        return BeamResult(self.beam, self.live_on, *solve_beam(self.beam, law, self.live_on))

    @cached_property
    def governing_stress(self) -> GoverningStress | None:
        """The worst over every place, both signs and all patterns. None where M = 0 throughout."""
        return governing_stress(self._cases)

    @cached_property
    def governing_deflection(self) -> GoverningDeflection | None:
        """The least span over relative deflection, over all patterns. None where nothing bends."""
        return governing_deflection(self._cases)

    @cached_property
    def envelope(self) -> "Envelope[BeamResult] | None":
        """The extremes over the live load patterns, or None without live load."""
        return envelope(self._cases) if self._other_patterns else None

    @cached_property
    def support_positions(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self._solution.lengths)])

    @cached_property
    def reactions(self) -> tuple[float, ...]:
        """Upward, at every support."""
        held = [support.holds for support in self.beam.supports]
        reactions = nodal_shears(self._solution)
        return tuple(without_noise(reactions * held, np.abs(reactions).max()).tolist())

    @cached_property
    def support_moments(self) -> tuple[float, ...]:
        """At every support, the ends included. Where the two sides differ, the larger in size."""
        sides = [0.0, *(m for s in self.spans for m in (s.moment_left, s.moment_right)), 0.0]
        return tuple(max(pair, key=abs) for pair in zip(sides[::2], sides[1::2], strict=True))

    @cached_property
    def spans(self) -> tuple[SpanResult, ...]:
        return span_results(self.beam, self._solution)

    @cached_property
    def support_stresses(self) -> tuple[Stress | None, ...]:
        """At every support, on the side whose steel works harder. None where M = 0."""
        sides: list[list[Stress]] = [[] for _ in self.beam.supports]
        elements, sections = self._solution.model.elements, self._solution.piece_sections
        for index, span in enumerate(self.spans):
            pieces = elements[index].first_piece, elements[index].end_piece - 1
            for t, moment in enumerate((span.moment_left, span.moment_right)):
                if moment:
                    state = self._states[sections[pieces[t]]]
                    sides[index + t].append(state.stress(moment, index + 1, t * span.length))
        return tuple(map(worst, sides))

    @cached_property
    def span_stresses(self) -> tuple[Stress | None, ...]:
        """In every span, where sagging works the steel hardest. None where nothing sags."""
        return tuple(worst(s for s in span if s.moment > 0) for span in self._stresses)

    @cached_property
    def hogging_stresses(self) -> tuple[Stress | None, ...]:
        """The same for hogging: at an end, or inside the span where the top bars stop."""
        return tuple(worst(s for s in span if s.moment < 0) for span in self._stresses)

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
        places, supports = numbers("x", x).ravel(), self.support_positions
        slack = SAME_PLACE * supports[-1]
        if not ((places >= -slack) & (places <= supports[-1] + slack)).all():
            raise InputError(f"x must lie on the beam, from 0 to {supports[-1]:g} mm")
        spans = np.searchsorted(supports[1:-1], places, "right")
        return spans, np.clip((places - supports[spans]) / self._solution.lengths[spans], 0, 1)

    @property
    def _cases(self) -> tuple["BeamResult", ...]:
        return (*self._other_patterns, self)

    @cached_property
    def _stresses(self) -> list[list[Stress]]:
        """For each span, under the least and the greatest moment of each of its pieces."""
        solution = self._solution
        spans: list[list[Stress]] = [[] for _ in self.beam.spans]
        for index, number, (low, low_at, high, high_at) in zip(
            solution.piece_elements.tolist(),
            solution.piece_sections,
            solution.extremes[1].tolist(),
            strict=True,
        ):
            for moment, t in ((low, low_at), (high, high_at)):
                at = t * self.beam.spans[index].length
                spans[index].append(self._states[number].stress(moment, index + 1, at))
        return spans


def _shaped(values: Array, like: ArrayLike) -> Any:
    return values.reshape(np.shape(like)) if np.ndim(like) else float(values[0])
