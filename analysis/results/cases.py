"""The solutions of some live load patterns at one age, which every result is a view of."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.lazy import cached_property
from analysis.model.load_cases import LoadCases, Stage
from analysis.model.patterns import Pattern, wind_of
from analysis.model.solution import Places, merged
from analysis.solver.laws import NEVER
from analysis.solver.records import NO_CRACKS


class Cases:
    """The last pattern is the one that a result shows.

    Whatever the full load of a pattern in `cracked_by` has cracked counts as cracked for stresses.
    """

    def __init__(
        self,
        load_cases: LoadCases,
        patterns: Sequence[Pattern],
        stage: Stage = Stage.FULL,
        cracked_by: Sequence[Pattern] = (),
    ) -> None:
        self.load_cases, self.patterns, self.stage = load_cases, patterns, stage
        self.model, self.cracked_by = load_cases.model, cracked_by
        self.solutions = [load_cases.reported(pattern, stage) for pattern in patterns]

    @property
    def is_long_term(self) -> bool:
        return self.stage is Stage.LONG_TERM

    def only(self, index: int) -> "Cases":
        return Cases(self.load_cases, [self.patterns[index]], self.stage, self.cracked_by)

    def uncracked(self) -> "Cases":
        load_cases = self.load_cases.with_law(self.load_cases.law._replace(measure=NEVER))
        return Cases(load_cases, self.patterns[-1:], self.stage)

    @cached_property
    def long_term(self) -> "Cases | None":
        """Of the patterns without wind, which does not stay."""
        if self.is_long_term or not self.load_cases.term:
            return None
        calm = [pattern for pattern in self.patterns if not wind_of(pattern)]
        return Cases(self.load_cases, calm, Stage.LONG_TERM, self.patterns) if calm else None

    def stacked(self, name: str) -> Array:
        """One of the members' values, as patterns × rows × spans."""
        return np.array([solution.members[name] for solution in self.solutions])

    def kept(self, index: int, name: str, compute: Any) -> Any:
        """Something that follows from one pattern's stresses, from the store if it is there."""
        return self.solutions[index].kept((name, *self.cracked_by), compute)

    def places(self, index: int) -> Places:
        if not self.load_cases.is_frame:  # a beam seldom needs them twice
            return self._places(index)
        return self.kept(index, "places", lambda: self._places(index))

    def _places(self, index: int) -> Places:
        solution, cracks = self.solutions[index], NO_CRACKS
        if self.cracked_by:
            first = self.load_cases.solution(self.cracked_by[0], Stage.FULL)
            cracks = first.kept(("cracked", *self.cracked_by), self._earlier_cracks)
        if solution.law.by_member:  # whose zones do not end where a section's own Mcr does
            cracks = merged([cracks, solution.cracks])
        return solution.places(cracks)

    def _earlier_cracks(self) -> Array:
        solutions = (self.load_cases.solution(each, Stage.FULL) for each in self.cracked_by)
        return merged([solution.cracked_lengths() for solution in solutions])
