"""What the analysis of a beam gives. N and mm; sagging and downward are positive."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.beams.beam import Beam
from analysis.beams.check_plan import Unchecked
from analysis.beams.checker import Checker
from analysis.beams.checks import Check
from analysis.beams.envelope import Envelope, envelope
from analysis.beams.equilibrium import nodal_shears
from analysis.beams.governing import (
    GoverningDeflection,
    GoverningStress,
    governing_deflection,
    governing_stress,
)
from analysis.beams.long_term import MULTIPLIER, Ageing, LongTerm
from analysis.beams.model import FIRST, Stage
from analysis.beams.plausibility import beam_doubts
from analysis.beams.result_warnings import deflection_doubts, stress_doubts, stress_limits
from analysis.beams.section_state import SectionState
from analysis.beams.shapes import deflection_of
from analysis.beams.solving import solve_beam
from analysis.beams.span_result import SpanResult, span_results
from analysis.beams.stresses import EarlierCracks, Places, stress_places, support_stresses
from analysis.beams.totals import keeps_cracks
from analysis.doubts import SERVICE_LOADS
from analysis.errors import InputError
from analysis.headline import counted, headline
from analysis.lazy import cached_property
from analysis.loads import SAME_PLACE
from analysis.sections.reinforced import Section
from analysis.sections.stresses import Stress, worst
from analysis.solver.cracks import merged
from analysis.solver.laws import NEVER, Law
from analysis.solver.readings import cleared
from analysis.solver.records import NO_CRACKS
from analysis.solver.solution import Iterated, Solution


@dataclass(frozen=True, eq=False, repr=False)
class BeamResult(Iterated):
    """A beam under its dead load, and its live load on the spans in `live_on` (from 0).

    Each quantity is worked out when it is first read.
    """

    beam: Beam
    live_on: Collection[int]
    _solution: Solution
    _states: list[SectionState]
    _stage: Stage
    _other_patterns: tuple["BeamResult", ...] = ()
    _earlier_cracks: EarlierCracks | None = None  # all that any short-term pattern made

    def __repr__(self) -> str:
        moments = [m for span in self.spans for m in (span.min_moment, span.max_moment)]
        values = headline(moments, [span.max_deflection for span in self.spans], self.warnings)
        return f"<{type(self).__name__}: {self._description}; {values}>"

    def _repr_html_(self) -> str:
        from analysis.output.notebook import result_html

        return result_html(self)

    @property
    def _description(self) -> str:
        law = "uncracked" if self._solution.law.measure == NEVER else f"law {self.beam.law}"
        live = [f"live load on {counted(len(self.live_on), 'span')}"] * bool(self.live_on)
        return ", ".join([counted(len(self.spans), "span"), law, *live])

    @classmethod
    def solved(
        cls, beam: Beam, law: Law, patterns: Sequence[Collection[int]], stage: Stage = FIRST
    ) -> Self:
        """Under the last of `patterns`. Each other one is an analysis of its own."""
        others = tuple(cls(beam, on, *solve_beam(beam, law, on, stage)) for on in patterns[:-1])
        return cls(beam, patterns[-1], *solve_beam(beam, law, patterns[-1], stage), others)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = [*beam_doubts(self.beam), *self._result_warnings]
        found += self._checker.warnings if Checker.may_warn(self.beam) else []
        if self.long_term:  # whose stresses are as a rule no worse
            has_doubts = any(SERVICE_LOADS in note for note in found)
            later = (n for n in self.long_term._result_warnings if n not in found)
            found += [f"in the long term, {note}" for note in later if not has_doubts]
        return tuple(found)

    @cached_property
    def long_term(self) -> "LongTermResult | None":
        """After creep and shrinkage, under the sustained load. None unless the beam asks for it.

        Each pattern keeps the cracks that its full live load makes.
        """
        if not (term := self.beam.long_term) or self._stage.is_final:
            return None
        beam, stage = self.beam, Stage(term.sustained_live, is_final=True)
        cracked = EarlierCracks([case._solution for case in self._cases])

        def later(case: BeamResult, others: tuple[BeamResult, ...] = ()) -> LongTermResult:
            on, solution = case.live_on, case._solution
            kept = solution.cracks if keeps_cracks(beam, on, stage) else NO_CRACKS
            solved = solve_beam(beam, solution.law, on, stage, kept)
            return LongTermResult(beam, on, *solved, others, cracked)

        return later(self, tuple(map(later, self._other_patterns)))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The worst of each kind of `span_checks`."""
        return self._checker.checks

    @cached_property
    def span_checks(self) -> tuple[Check, ...]:
        """Each of the beam's checks for each bay, over all patterns.

        With `long_term`, the crack widths are those under the sustained load.
        """
        return self._checker.span_checks

    @cached_property
    def unchecked(self) -> tuple[Unchecked, ...]:
        """The `name` of each check that could not be made, or not everywhere, and the `reason`."""
        return self._checker.unchecked

    @cached_property
    def uncracked(self) -> Self:
        """The same beam and loads, with the law's uncracked sections throughout."""
        law = self._solution.law._replace(measure=NEVER)
        return self.solved(self.beam, law, [self.live_on], self._stage)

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

    @property
    def live_share(self) -> float:
        """Of the live load, on the spans that carry it: 1, or what stays in the long term."""
        return self._stage.live_share

    @cached_property
    def support_positions(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self._solution.lengths)])

    @cached_property
    def reactions(self) -> tuple[float, ...]:
        """Upward, at every support."""
        forces = nodal_shears(self._solution.overview.elements)
        pairs, scale = zip(forces, self.beam.supports, strict=True), max(map(abs, forces))
        return tuple([cleared(force * support.holds, scale) for force, support in pairs])

    @cached_property
    def support_moments(self) -> tuple[float, ...]:
        """At every support, the ends included. Where the two sides differ, the larger in size."""
        sides = [0.0, *(m for s in self.spans for m in (s.moment_left, s.moment_right)), 0.0]
        return tuple(max(pair, key=abs) for pair in zip(sides[::2], sides[1::2], strict=True))

    @cached_property
    def spans(self) -> tuple[SpanResult, ...]:
        return span_results(self.beam, self._solution, self._stage)

    @cached_property
    def support_stresses(self) -> tuple[Stress | None, ...]:
        """At every support, on the side whose steel works harder. None where M = 0."""
        return support_stresses(self.beam, self._solution, self._states, self._cracks)

    @cached_property
    def span_stresses(self) -> tuple[Stress | None, ...]:
        """In every span, where sagging works the steel hardest. None where nothing sags."""
        return tuple(worst(s for s, _ in span if s.moment > 0) for span in self._places)

    @cached_property
    def hogging_stresses(self) -> tuple[Stress | None, ...]:
        """The same for hogging: at an end, or inside the span where the top bars stop."""
        return tuple(worst(s for s, _ in span if s.moment < 0) for span in self._places)

    def deflection(self, x: ArrayLike) -> Any:
        """At a distance x, or an array of them, from the beam's left end."""
        return _shaped(self._solution.deflection(*self._locate(x)), x)

    def rotation(self, x: ArrayLike) -> Any:
        """Of the section at x, in radians, clockwise; at a hinge, just right of it."""
        return _shaped(self._solution.rotation(*self._locate(x)), x)

    def total_deflection(self, x: ArrayLike, pattern: int = -1) -> Any:
        """The long-term deflection at x, and what the rest of the live load adds to it at once.

        The live load may come early or late, and the larger deflection from the chord counts.
        `pattern` is a place in `envelope.cases`. The last has all the live load on.
        """
        if not self.long_term:
            raise InputError("the total deflection needs the first result of a beam with long_term")
        places = self._locate(x)
        sums, from_chord = self._checker.totals[pattern], self._checker.shapes.from_chord
        found = [deflection_of(shape, *places) for shape in sums]
        sizes = np.abs([from_chord(s, *places, each) for s, each in zip(sums, found, strict=True)])
        return _shaped(np.choose(sizes.argmax(axis=0), found), x)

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

    @property
    def _result_warnings(self) -> list[str]:
        cases, limits = self._cases, stress_limits(self.beam, self._stage)
        notes = list(dict.fromkeys([note for case in cases for note in case._solution.warnings]))
        if stressed := [case._places for case in cases if case._may_pass(*limits)]:
            notes += stress_doubts(self.beam, self._stage, stressed)
        return notes + deflection_doubts(self.beam, [case.spans for case in cases])

    def _may_pass(self, steel: float, concrete: float) -> bool:
        """Return False if the moments are too small for any stress to pass these limits."""
        bounds = [state.moments_within(steel, concrete) for state in self._states]
        ranges = self._solution.overview.ranges
        for number, (low, _, high, _) in zip(self._solution.piece_sections, ranges, strict=True):
            if low < bounds[number][0] or high > bounds[number][1]:
                return True
        return False

    @cached_property
    def _checker(self) -> Checker:
        later = self.long_term._cases if self.long_term else ()
        return Checker(
            self.beam, *(((), self._cases) if self._stage.is_final else (self._cases, later))
        )

    @cached_property
    def _cracks(self) -> Array:
        """Where a section counts as cracked, whatever its own Mcr and its present moment."""
        found = [self._earlier_cracks.lengths] if self._earlier_cracks else []
        found += [self._solution.cracks] if self._solution.law.by_span else []
        return merged(found) if len(found) > 1 else found[0] if found else NO_CRACKS

    @cached_property
    def _places(self) -> Places:
        return stress_places(self.beam, self._solution, self._states, self._cracks)

    def _total_range(self, x: Array) -> tuple[Array, Array]:
        """The least and the greatest total deflection, of any pattern at any time."""
        places, totals = self._locate(x), self._checker.totals
        found = [deflection_of(shape, *places) for sums in totals for shape in sums]
        return np.min(found, axis=0), np.max(found, axis=0)


class LongTermResult(BeamResult):
    """A beam after creep and shrinkage, under its dead load and the live load that stays.

    `creep` and `shrinkage` are the greatest of any section's. With ACI's method they are None,
    and `multipliers` holds each span's λ.
    """

    @property
    def method(self) -> str:
        return self.beam.long_term_method

    @cached_property
    def ageing(self) -> dict[Section, Ageing]:
        sections = (s for span in self.beam.spans for s in span.sections)
        unique = {} if self.method == MULTIPLIER else dict.fromkeys(sections)
        return {section: self._term.ageing(section, self.beam.concrete) for section in unique}

    @property
    def creep(self) -> float | None:
        return max((each.creep for each in self.ageing.values()), default=None)

    @property
    def shrinkage(self) -> float | None:
        return max((each.shrinkage for each in self.ageing.values()), default=None)

    @property
    def multipliers(self) -> tuple[float, ...] | None:
        growth = self._solution.model.elements["growth"]
        return tuple(growth.tolist()) if self.method == MULTIPLIER else None

    @property
    def _term(self) -> LongTerm:
        return self.beam.long_term or LongTerm()


def _shaped(values: Array, like: ArrayLike) -> Any:
    return values.reshape(np.shape(like)) if np.ndim(like) else float(values[0])
