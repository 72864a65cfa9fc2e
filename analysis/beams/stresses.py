"""The places along a solved beam at which a stress or a crack can be greatest. N and mm."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.section_state import SectionState
from analysis.lazy import cached_property
from analysis.loads import SAME_PLACE
from analysis.sections.stresses import Stress, worst
from analysis.solver.cracks import merged
from analysis.solver.solution import Solution


class Place(NamedTuple):
    stress: Stress
    state: SectionState


Places = list[list[Place]]  # by span


class EarlierCracks:
    """The lengths that any of some solutions cracked, which are found when they are first read."""

    def __init__(self, solutions: Sequence[Solution]) -> None:
        self.solutions = solutions

    @cached_property
    def lengths(self) -> Array:
        return merged([cracks for each in self.solutions for cracks in each.cracked_lengths])


def stress_places(
    beam: Beam, solution: Solution, states: Sequence[SectionState], cracks: Array
) -> Places:
    """Under each piece's least and greatest moment, and the same within the lengths of `cracks`.

    A section in one of `cracks` counts as cracked, though its moment may now be under Mcr.
    """
    spans: Places = [[] for _ in beam.spans]
    readings = [(solution.overview.ranges, False)]
    if len(cracks):
        readings.append((solution.cracked_ranges(cracks), True))
    elements, sections = solution.piece_elements.tolist(), solution.piece_sections
    for ranges, has_crack in readings:
        for index, number, (low, low_at, high, high_at) in zip(
            elements, sections, ranges, strict=True
        ):
            for moment, t in ((low, low_at), (high, high_at)):
                if moment or not has_crack:
                    state, at = states[number], t * beam.spans[index].length
                    spans[index].append(
                        Place(state.stress(moment, index + 1, at, has_crack), state)
                    )
    return spans


def support_stresses(
    beam: Beam, solution: Solution, states: Sequence[SectionState], cracks: Array
) -> tuple[Stress | None, ...]:
    """At every support, on the side whose steel works harder. None where M = 0."""
    cracked_ends = {
        (element, t, sign > 0)
        for element, start, end, sign in cracks[["element", "start", "end", "sign"]].tolist()
        for t in (0, 1)
        if start - SAME_PLACE <= t <= end + SAME_PLACE
    }
    sides: list[list[Stress]] = [[] for _ in beam.supports]
    for index, summary in enumerate(solution.overview.elements):
        element = solution.model.elements[index]
        pieces = element.first_piece, element.end_piece - 1
        for t, moment in enumerate((summary.moment_left, summary.moment_right)):
            if moment:
                state, at = states[solution.piece_sections[pieces[t]]], t * beam.spans[index].length
                has_crack = (index, t, moment > 0) in cracked_ends
                sides[index + t].append(state.stress(moment, index + 1, at, has_crack))
    return tuple(map(worst, sides))
