"""The solutions of some live load patterns at one age, which every result is a view of."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.codes.checks import EFFECTIVE_MODULUS, UNDER_SUSTAINED_LOAD
from analysis.lazy import cached_property
from analysis.model.load_cases import LoadCases, Stage
from analysis.model.patterns import Pattern, wind_of
from analysis.model.shapes import Sum
from analysis.model.solution import Places, Solution, merged
from analysis.model.superposition import Superposition
from analysis.results.fibres import with_ageing
from analysis.solver.laws import NEVER
from analysis.solver.records import NO_CRACKS
from analysis.watching import watched

DOING = "analysing the patterns", "analysing the sustained load", "analysing the long term"


class Cases:
    """The last pattern is the one that a result shows.

    Whatever the full load of a pattern in `cracked_by` has cracked counts as cracked for stresses.
    """

    solutions: Sequence[Solution]

    def __init__(
        self,
        load_cases: LoadCases,
        patterns: Sequence[Pattern],
        stage: Stage = Stage.FULL,
        cracked_by: Sequence[Pattern] = (),
    ) -> None:
        self.load_cases, self.patterns, self.stage = load_cases, patterns, stage
        self.model, self.cracked_by = load_cases.model, cracked_by
        self.solutions = [load_cases.reported(on, stage) for on in watched(DOING[stage], patterns)]

    @property
    def is_long_term(self) -> bool:
        return self.stage is Stage.LONG_TERM

    @property
    def is_aged(self) -> bool:
        """Whether they come after creep and shrinkage."""
        return self.is_long_term

    @cached_property
    def sums(self) -> list[Sum]:
        """The deflected shape of each pattern."""
        return [[(1.0, solution)] for solution in self.solutions]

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

    @cached_property
    def at_loading(self) -> "Cases":
        """Of long-term cases: the same load, before any creep or shrinkage."""
        return Cases(self.load_cases, self.patterns, Stage.SUSTAINED, self.cracked_by)

    @cached_property
    def late(self) -> "LateCases | None":
        """None if no load passes. ACI's multiplier changes no force, so it needs none."""
        if self.stage is not Stage.FULL or self.load_cases.method != EFFECTIVE_MODULUS:
            return None
        totals = (
            (on, parts)
            for on in watched("adding the late loads", self.patterns)
            for parts in self.load_cases.totals(on)
        )
        sums = [(on, parts) for on, parts in totals if len(parts) > 1]
        return LateCases(self, sums) if sums else None

    def stress_bounds(self) -> list[Array]:
        """For each pattern, rows × 2: what the bars and the concrete of a beam cannot pass."""
        return [solution.status["stress_bounds"] for solution in self.solutions]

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
        solution, cracks = self.solutions[index], self._earlier_cracks()
        if solution.law.by_member:  # whose zones do not end where a section's own Mcr does
            cracks = merged([cracks, solution.cracks])
        return solution.places(cracks)

    def _earlier_cracks(self) -> Array:
        if not self.cracked_by:
            return NO_CRACKS

        def compute() -> Array:
            solutions = (self.load_cases.solution(each, Stage.FULL) for each in self.cracked_by)
            return merged([solution.cracked_lengths() for solution in solutions])

        first = self.load_cases.solution(self.cracked_by[0], Stage.FULL)
        return first.kept(("cracked", *self.cracked_by), compute)


class LateCases(Cases):
    """The long-term state, and what the wind and the rest of the live load then add to it.

    A pattern comes twice where it matters whether its live load has also come early.
    """

    solutions: Sequence[Superposition]
    is_aged = True

    def __init__(self, first: Cases, sums: list[tuple[Pattern, Sum]]) -> None:
        self.load_cases, self.model, self.stage = first.load_cases, first.model, Stage.FULL
        self.patterns, self.cracked_by = [on for on, _ in sums], first.patterns
        self.sums = [parts for _, parts in sums]
        self.solutions = [Superposition(*(part for _, part in parts)) for parts in self.sums]

    def stress_bounds(self) -> list[Array]:
        """A part of each moment has crept, so its stress lies between those of the two ages."""
        tables = (self.load_cases.table("stress_rates", s) for s in (Stage.FULL, Stage.LONG_TERM))
        rates = np.maximum(*tables).reshape(-1, 2, 2)
        return [total.stress_bounds(rates) for total in self.solutions]

    def _places(self, index: int) -> Places:
        total = self.solutions[index]
        later = total.later.kept("cracked", total.later.cracked_lengths)
        places = total.places(merged([self._earlier_cracks(), later]))
        return with_ageing(self.load_cases, total, places)


def states_checked(cases: Cases, name: str) -> list[Cases]:
    """The times of a structure's life at which a check can be worst. In a tie, the first counts."""
    later = cases if cases.is_long_term else cases.long_term
    if name in UNDER_SUSTAINED_LOAD:
        return [later, later.at_loading] if later else [cases]
    return [each for each in (cases, later, cases.late) if each]
