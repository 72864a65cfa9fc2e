"""The deflected shapes that the checks take, and the largest drift of each column. In mm."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, greatest_along
from analysis.codes.checks import AFTER_FINISHES, LIVE, LONG_TERM
from analysis.model.patterns import NO_LIVE_LOAD, Pattern, wind_of
from analysis.model.shapes import Peaks, Sum
from analysis.model.solution import Solution
from analysis.results.frame_members import drifts
from analysis.results.solved_step import SolvedStep, steps_checked
from analysis.solver.postprocessing.outputs import DEFLECTION

ENDS = np.array([[0.0, 1.0]])


class Shape(NamedTuple):
    pattern: Pattern
    is_aged: bool
    parts: Sum


def shapes_of(states: list[SolvedStep]) -> list[Shape]:
    return [
        Shape(pattern, solved.is_aged, parts)
        for solved in states
        for pattern, parts in zip(solved.patterns, solved.sums, strict=True)
    ]


def deflected_shapes(solved: SolvedStep, name: str) -> list[Shape]:
    """Those that a check of deflections takes. The wind does not count."""
    if name == LONG_TERM:
        return shapes_of(steps_checked(solved, name))
    analysis = solved.analysis
    found = [shape for shape in shapes_of([solved]) if not wind_of(shape.pattern)]
    if name != LIVE:
        totals = (Shape(on, True, parts) for on, *_ in found for parts in analysis.totals(on))
        found = [*totals, *found]
    if name not in (LIVE, AFTER_FINISHES):
        return found
    less = -1.0, analysis.solution(NO_LIVE_LOAD, analysis.steps.first)
    return [s._replace(parts=[*s.parts, less]) for s in found if s.pattern or s.is_aged]


def _drifts(solution: Solution) -> Array:
    if solution.members.size:
        return drifts(solution.members)
    rows, count = solution.model.rows, solution.model.spans.shape[1]
    ends = solution.kept("ends", lambda: solution.values(DEFLECTION, np.arange(rows * count), ENDS))
    return np.diff(ends).reshape(rows, count)


def largest_drifts(shapes: list[Shape], heights: Array) -> Peaks:
    sums = [sum(factor * _drifts(part) for factor, part in shape.parts) for shape in shapes]
    found = np.stack(sums, axis=-1)
    size, spans = np.abs(found).round(9), np.broadcast_to(np.arange(found.shape[1]), heights.shape)
    return Peaks(greatest_along(found, size), spans, heights, size.argmax(axis=-1))
