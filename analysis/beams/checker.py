"""Makes a beam's checks from its solved patterns: which state and which load each one takes."""

from collections.abc import Collection, Sequence
from typing import Protocol

from analysis.beams.beam import Beam
from analysis.beams.check_plan import Unchecked, is_asked_for, planned_checks
from analysis.beams.checks import (
    Check,
    Pattern,
    deflection_checks,
    governing_checks,
    section_checks,
    unknown_bars,
)
from analysis.beams.governing import pattern_of
from analysis.beams.limits import (
    AFTER_FINISHES,
    BAR_SPACING,
    CRACK_WIDTH,
    DEFLECTIONS,
    LIVE,
    LONG_TERM,
    SUSTAINED_STRESS,
)
from analysis.beams.model import Stage
from analysis.beams.shapes import Shapes, Sum
from analysis.beams.solving import solve_beam
from analysis.beams.stresses import Place, Places
from analysis.beams.totals import total_shapes
from analysis.lazy import cached_property
from analysis.solver.solution import Solution


class Case(Protocol):
    """What the checks read from the result of one pattern."""

    @property
    def live_on(self) -> Collection[int]: ...
    @property
    def _solution(self) -> Solution: ...
    @property
    def _stage(self) -> Stage: ...
    @property
    def _places(self) -> Places: ...


class Checker:
    """`first` and `later` hold each pattern's short-term and long-term result. One may be empty."""

    def __init__(self, beam: Beam, first: Sequence[Case], later: Sequence[Case]) -> None:
        self.beam, self.first, self.later, self.shapes = beam, first, later, Shapes(beam)
        self.limits, self._lacking = planned_checks(beam)
        if not first:
            kept = LONG_TERM, CRACK_WIDTH, SUSTAINED_STRESS
            self.limits = {name: limit for name, limit in self.limits.items() if name in kept}

    @staticmethod
    def may_warn(beam: Beam) -> bool:
        """Return False if `warnings` is sure to be empty, so that no stress is needed."""
        sections = {id(s): s for span in beam.spans for s in span.sections}.values()
        known = {bool(bars.diameter) for section in sections for _, bars in section.layers}
        return False in known and (True in known or bool(beam.code or beam.limits))

    @cached_property
    def totals(self) -> list[list[Sum]]:
        """For each pattern."""
        return [
            total_shapes(self.beam, first.live_on, final._stage, first._solution, final._solution)
            for first, final in zip(self.first, self.later, strict=True)
        ]

    @cached_property
    def span_checks(self) -> tuple[Check, ...]:
        found: list[Check] = []
        for name, limit in self.limits.items():
            if name not in DEFLECTIONS:
                found += self._of_sections[name][0]
            elif sums := self._sums(name):
                found += deflection_checks(name, limit, self.shapes, sums)
        return tuple(found)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return governing_checks(self.span_checks, self.unchecked)

    @cached_property
    def unchecked(self) -> tuple[Unchecked, ...]:
        found = self._of_sections.items()
        bars = (each for name, (_, places) in found for each in unknown_bars(name, places))
        return (*self._lacking, *bars)

    @property
    def warnings(self) -> list[str]:
        """Of bars that cannot be checked, if the check was asked for or other faces get it."""
        found = []
        for name, (checks, places) in self._of_sections.items():
            is_made = bool(checks and self.limits[name])
            found += [
                f"{each.reason}, so their {name.removeprefix('bar_').replace('_', ' ')} is not "
                "checked; give their diameter"
                for each, is_outermost in unknown_bars(name, places).items()
                if is_asked_for(self.beam, name) or (is_made and is_outermost)
            ]
        return found

    @cached_property
    def _dead(self) -> Solution:
        solved = (case._solution for case in self.first if not case.live_on)
        law = self.first[0]._solution.law
        return next(solved, None) or solve_beam(self.beam, law, ()).solution

    def _sums(self, name: str) -> list[tuple[Pattern, Sum]]:
        if name == LONG_TERM:
            return [(pattern_of(case), [(1.0, case._solution)]) for case in self.later]
        less = [(-1.0, self._dead)] if name in (LIVE, AFTER_FINISHES) else []
        if name == LIVE:
            return [(pattern_of(c), [(1.0, c._solution), *less]) for c in self.first if c.live_on]
        totals = zip(map(pattern_of, self.first), self.totals, strict=True)
        return [(pattern, [*shape, *less]) for pattern, sums in totals for shape in sums]

    @cached_property
    def _of_sections(self) -> dict[str, tuple[list[Check], list[Place]]]:
        """A stress is the worse of the two states, since creep raises that of the steel."""
        states = {
            CRACK_WIDTH: self.later or self.first,
            BAR_SPACING: self.first,
            SUSTAINED_STRESS: self.later,
        }
        found = {}
        for name, limit in self.limits.items():
            if name not in DEFLECTIONS:
                cases = states.get(name, [*self.first, *self.later])
                places = [(pattern_of(case), case._places) for case in cases]
                found[name] = section_checks(name, limit, self.beam, places)
        return found
