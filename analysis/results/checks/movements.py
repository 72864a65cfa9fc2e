"""The deflected shapes that the checks take, and the largest drift of each column. In mm."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, greatest_along, in_any_row
from analysis.codes.checks import AFTER_FINISHES, LIVE, LONG_TERM
from analysis.model.patterns import NO_LIVE_LOAD, Pattern, wind_of
from analysis.model.shapes import Peaks, Precamber, Sum
from analysis.model.solution import Solution
from analysis.model.steps import Step
from analysis.results.frame_members import drifts
from analysis.results.solved_step import SolvedStep, Time, steps_checked
from analysis.sections.interface import as_columns
from analysis.solver.postprocessing.outputs import DEFLECTION

ENDS = np.array([0.0, 1.0])


class Shape(NamedTuple):
    pattern: Pattern
    time: Time
    parts: Sum

    def less(self, other: Solution) -> "Shape":
        return self._replace(parts=[*self.parts, (-1.0, other)])


def shapes_of(states: list[SolvedStep]) -> list[Shape]:
    return [
        Shape(pattern, solved.time, parts)
        for solved in states
        for pattern, parts in zip(solved.patterns, solved.sums, strict=True)
    ]


def _first_shapes(solved: SolvedStep) -> list[Shape]:
    return [shape for shape in shapes_of([solved]) if not wind_of(shape.pattern)]


def _totals(later: SolvedStep, step: Step) -> list[Shape]:
    time = Time(True, step.age)
    return [
        Shape(on, time, each) for on in later.patterns for each in later.analysis.totals(on, step)
    ]


def _past_shapes(later: SolvedStep, count: int = 0) -> list[Shape]:
    """Of a load history, from just before the change of this number until the live load arrives.

    A short-term analysis has no creep in it, so its deflection is true only at the first change.
    """
    history = later.analysis.history
    steps = *history.before[max(count - 1, 0) :], *history.after[count:-1]
    return shapes_of([later.at(step) for step in (*steps, *history.loaded[: not count])])


def _total_shapes(solved: SolvedStep, later: SolvedStep, count: int = 0) -> list[Shape]:
    """After so many changes."""
    analysis, found = solved.analysis, _totals(later, later.step)
    if not (analysis.is_staged or count):
        return found + _first_shapes(solved)
    history = analysis.history
    if history.finishes and count and analysis.structure._timeline.finishes_come_last:
        return found + _totals(later, history.finishes)
    return found + _totals(later, history.after[-1]) + _past_shapes(later, count)


def _sustained_shapes(later: SolvedStep) -> list[Shape]:
    if not (later.is_final and later.analysis.is_staged):
        return shapes_of(steps_checked(later, LONG_TERM))
    at_live_age = later.at(later.analysis.history.after[-1], every_pattern=True)
    return shapes_of([later, at_live_age]) + _past_shapes(later)


def _after_finishes(solved: SolvedStep, later: SolvedStep) -> list[Shape]:
    """Where the finishes follow the live load, its cracks count as if they came after them."""
    analysis = solved.analysis
    shapes = _total_shapes(solved, later, analysis.structure._timeline.before_finishes)
    if not (step := analysis.history.finishes or analysis.casting):
        return shapes
    has_live_load = analysis.structure._timeline.finishes_come_last
    if step is analysis.steps.first:
        shapes = [shape for shape in shapes if shape.pattern or shape.time.is_aged]
    return [
        shape.less(analysis.solution(shape.pattern if has_live_load else NO_LIVE_LOAD, step, False))
        for shape in shapes
    ]


def deflected_shapes(solved: SolvedStep, name: str) -> list[Shape]:
    """Those that a check of deflections takes. The wind does not count."""
    analysis, later = solved.analysis, solved if solved.step.is_aged else solved.long_term
    if name == LIVE or later is None:
        dead = analysis.solution(NO_LIVE_LOAD, analysis.steps.first)
        return [shape.less(dead) for shape in _first_shapes(solved) if shape.pattern]
    if name == AFTER_FINISHES:
        return _after_finishes(solved, later)
    shapes = _sustained_shapes(later) if name == LONG_TERM else _total_shapes(solved, later)
    if not any(map(in_any_row, rises := analysis.structure._precambers)):
        return shapes
    columns = [0.0] * (solved.model.spans.shape[1] - len(rises))
    precamber = Precamber(solved.model, as_columns((*rises, *columns), solved.model.rows))
    return [shape.less(precamber) for shape in shapes]


def drifts_of(solution: Solution) -> Array:
    if solution.members.size:
        return drifts(solution.members)
    return np.diff(solution.in_spans(DEFLECTION, ENDS)).reshape(solution.model.rows, -1)


def largest_drifts(shapes: list[Shape], heights: Array) -> Peaks:
    sums = [sum(factor * drifts_of(part) for factor, part in shape.parts) for shape in shapes]
    found = np.stack(sums, axis=-1)
    size, spans = np.abs(found).round(9), np.broadcast_to(np.arange(found.shape[1]), heights.shape)
    return Peaks(greatest_along(found, size), spans, heights, size.argmax(axis=-1))
