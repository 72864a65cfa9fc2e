"""The solutions of some live load patterns in one step, which every result is a view of."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values, end_to_end, mapped
from analysis.codes.checks import EFFECTIVE_MODULUS, STRUCTURAL_STRESS, UNDER_SUSTAINED_LOAD
from analysis.codes.design_code import MATURE
from analysis.errors import InputError
from analysis.lazy import cached_property
from analysis.model.analysis import Analysis
from analysis.model.blocks import cracked_by_any, in_blocks
from analysis.model.fibres import with_ageing
from analysis.model.girder_places import unpropped_places
from analysis.model.patterns import NO_LIVE_LOAD, Pattern, wind_of
from analysis.model.shapes import Sum
from analysis.model.solution import Places, Solution, merged, repeated
from analysis.model.steps import Step
from analysis.model.superposition import Superposition
from analysis.solver.laws import NEVER
from analysis.watching import watched


class Time(NamedTuple):
    is_aged: bool
    age: Values
    just_before: bool = False
    is_casting: bool = False


class Block(NamedTuple):
    """Some patterns of a step, with their `numbers`, as the rows of one solution of `solved`."""

    solved: "SolvedStep"
    at: int  # the index of that solution
    numbers: list[int]


class SolvedStep:
    """The last pattern is the one that a result shows.

    Whatever the full load of a pattern in `cracked_by` has cracked counts as cracked for stresses.
    """

    solutions: Sequence[Solution]
    _whole: "SolvedStep | None" = None  # that it is a block of

    def __init__(
        self,
        analysis: Analysis,
        patterns: Sequence[Pattern],
        step: Step | None = None,
        cracked_by: Sequence[Pattern] = (),
    ) -> None:
        self.step = step = step or analysis.steps.first
        self.analysis, self.model, self.patterns = analysis, analysis.model, patterns
        self.cracked_by, self.is_aged = cracked_by, step.is_aged
        self.is_final = step.is_aged and step is analysis.steps.final
        self.solutions = [analysis.solution(on, step) for on in watched(step.doing, patterns)]

    @cached_property
    def sums(self) -> list[Sum]:
        """The deflected shape of each pattern."""
        return [[(1.0, solution)] for solution in self.solutions]

    def only(self, index: int) -> "SolvedStep":
        return SolvedStep(self.analysis, [self.patterns[index]], self.step, self.cracked_by)

    def uncracked(self) -> "SolvedStep":
        analysis = self.analysis.but_with(law=self.analysis.law._replace(measure=NEVER), _seats={})
        return SolvedStep(analysis, self.patterns[-1:], self.step)

    @cached_property
    def long_term(self) -> "SolvedStep | None":
        """Of the patterns without wind, which does not stay."""
        if self.step.is_aged or self.step.is_casting or not self.analysis.term:
            return None
        calm, final = [on for on in self.patterns if not wind_of(on)], self.analysis.steps.final
        return SolvedStep(self.analysis, calm, final, self.patterns) if calm else None

    @cached_property
    def casting(self) -> "SolvedStep | None":
        """Of a structure that is not propped: the girders alone."""
        if (step := self.analysis.casting) and step is not self.step:
            return SolvedStep(self.analysis, [NO_LIVE_LOAD], step)
        return None

    @cached_property
    def at_loading(self) -> "SolvedStep":
        """Of the long term: the same load, before any creep or shrinkage."""
        step = self.analysis.steps.at_loading
        return SolvedStep(self.analysis, self.patterns, step, self.cracked_by)

    def at(self, step: Step, every_pattern: bool = False) -> "SolvedStep":
        """Of the long term: another step. Any live load is that of the last pattern."""
        if step.change is not self.step.change:
            return SolvedStep(self.analysis, [NO_LIVE_LOAD], step)
        patterns = self.patterns if every_pattern else self.patterns[-1:]
        return SolvedStep(self.analysis, patterns, step, self.cracked_by)

    def at_age(self, age: float, just_before: bool) -> "SolvedStep":
        analysis, later = self.analysis, self if self.is_final else self.long_term
        if not (later and analysis.term):
            raise InputError(
                "at_age needs a structure with long_term, and its first or its long-term result "
                "without wind"
            )
        analysis.term._require_every_age(analysis.method)
        analysis.term._require_loaded("age", age)
        line = analysis.structure._timeline
        if (number := line.last_by(age, just_before)) < 0:
            raise InputError(f"just before {age:g} days the structure has no load, and no result")
        return later.at(analysis.history.state(age, line.changes[number], just_before))

    @cached_property
    def past(self) -> list["SolvedStep"]:
        """Of the long term: the start and the end of each earlier interval of a load history."""
        if not self.analysis.is_staged:
            return []
        intervals = zip(self.analysis.history.loaded, self.analysis.history.before, strict=True)
        return [self.at(step) for ends in intervals for step in ends]

    @property
    def time(self) -> Time:
        step = self.analysis.steps.final if self.is_final else self.step
        return Time(self.is_aged, step.age, step.just_before, step.is_casting)

    @property
    def strength(self) -> Values:
        """The concrete's, at this step."""
        return self.analysis.structure.strength(MATURE if self.is_final else self.step.age)

    @cached_property
    def late(self) -> "LateLoad | None":
        """None if no load passes. ACI's multiplier changes no force, so it needs none."""
        step = self.step
        if step.is_sustained or step.is_casting or self.analysis.method != EFFECTIVE_MODULUS:
            return None
        totals = (
            (on, parts)
            for on in watched("adding the late loads", self.patterns)
            for parts in self.analysis.totals(on)
        )
        sums = [(on, parts) for on, parts in totals if len(parts) > 1]
        return LateLoad(self, sums) if sums else None

    @cached_property
    def _blocks(self) -> list[tuple[list[int], Solution]]:
        return [(numbers, one) for numbers, (one,) in in_blocks([[s] for s in self.solutions])]

    def blocks(self, doing: str) -> Iterator[Block]:
        """They hold each pattern once. Only a frame of one row has several in one block."""
        for numbers, solution in watched(doing, self._blocks):
            if len(numbers) == 1:
                yield Block(self, numbers[0], numbers)
                continue
            own = copy(self)
            own.model, own.solutions, own._whole = solution.model, [solution], self
            yield Block(own, 0, numbers)

    def each(self, doing: str, compute: Callable[["SolvedStep", int], Any]) -> Any:
        """The arrays of rows that `compute` gives for a solution, as patterns × rows."""
        blocks = [(block.numbers, compute(block.solved, block.at)) for block in self.blocks(doing)]
        order = [number for numbers, _ in blocks for number in numbers]

        def joined(*parts: Array) -> Array:
            whole = end_to_end(parts).reshape(len(order), -1, *parts[0].shape[1:])
            return whole if order == sorted(order) else whole.take(np.argsort(order), axis=0)

        return mapped(joined, *(found for _, found in blocks))

    def stacked(self, name: str) -> Array:
        """One of the members' values, as patterns × rows × spans."""
        return np.array([solution.members[name] for solution in self.solutions])

    def kept(self, index: int, name: str, compute: Any) -> Any:
        """Something that follows from one pattern's stresses, from the store if it is there."""
        return self.solutions[index].kept((name, *self.cracked_by), compute)

    def places(self, index: int) -> Places:
        if not self.analysis.is_frame:  # a beam seldom needs them twice
            return self._places(index)
        return self.kept(index, "places", lambda: self._places(index))

    def _places(self, index: int) -> Places:
        solution, cracks = self.solutions[index], self._earlier_cracks()
        if solution.law.by_member:  # whose zones do not end where a section's own Mcr does
            cracks = merged([cracks, solution.cracks])
        return self._places_of(solution.composite, cracks)

    def _places_of(self, solution: Solution, cracks: Array) -> Places:
        if not (casting := self.casting):
            return solution.places(cracks)
        return unpropped_places(self.analysis, self.step, solution, casting.step, cracks)

    def _earlier_cracks(self) -> Array:
        if self._whole:
            return repeated(self._whole._earlier_cracks(), self.model)
        of_history = self.analysis.earlier_cracks(self.step, past_mcr=True)
        if not self.cracked_by:
            return of_history
        analysis, first = self.analysis, self.analysis.steps.first

        def compute() -> Array:
            each = [analysis.solution(on, first, with_members=False) for on in self.cracked_by]
            return merged([of_history, *cracked_by_any(each)])

        return analysis.solution(self.cracked_by[0], first, with_members=False).kept(
            ("cracked", *self.cracked_by), compute
        )


class LateLoad(SolvedStep):
    """The long-term state, and what the wind and the rest of the live load then add to it.

    A pattern comes twice where it matters whether its live load has also come early.
    """

    solutions: Sequence[Superposition]

    def __init__(self, first: SolvedStep, sums: list[tuple[Pattern, Sum]]) -> None:
        self.analysis, self.model = first.analysis, first.model
        self.is_aged = self.is_final = True
        self.step = replace(first.step, when="under the full load in the long term")
        self.patterns, self.cracked_by = [on for on, _ in sums], first.patterns
        self.sums = [parts for _, parts in sums]
        self.solutions = [
            Superposition(*(part.composite for _, part in parts)) for parts in self.sums
        ]

    @cached_property
    def _blocks(self) -> list[tuple[list[int], Solution]]:
        return [
            (numbers, Superposition(*parts) if len(numbers) > 1 else self.solutions[numbers[0]])
            for numbers, parts in in_blocks([[part for _, part in parts] for parts in self.sums])
        ]

    def _places(self, index: int) -> Places:
        total = self.solutions[index]
        later = total.later.kept("cracked", total.later.cracked_lengths)
        places = self._places_of(total, merged([self._earlier_cracks(), later]))
        return with_ageing(self.analysis, total, places)


def steps_checked(solved: SolvedStep, name: str) -> list[SolvedStep]:
    """The times of a structure's life at which a check can be worst. In a tie, the first counts."""
    later = solved if solved.step.is_aged else solved.long_term
    if later and not later.is_final:  # the result at one age
        return [solved]
    if name in UNDER_SUSTAINED_LOAD:
        return [later, later.at_loading, *later.past] if later else [solved]
    casting = [solved.casting] * (name == STRUCTURAL_STRESS)
    return [*filter(None, (solved, later, solved.late, *(later.past if later else ()), *casting))]
