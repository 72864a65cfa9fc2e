"""Solves a beam under one pattern of live load."""

from collections.abc import Collection
from typing import NamedTuple

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.beams.equilibrium import require_equilibrium
from analysis.beams.long_term import MULTIPLIER
from analysis.beams.model import FIRST, Stage, beam_model, middle_section
from analysis.beams.multiplier import multiplied
from analysis.beams.section_state import SectionState
from analysis.errors import InputError
from analysis.solver.cracks import with_cracks
from analysis.solver.laws import Law
from analysis.solver.records import NO_CRACKS
from analysis.solver.solution import Solution


class Solved(NamedTuple):
    solution: Solution
    states: list[SectionState]  # of the sections that the model's pieces point to
    stage: Stage


def solve_beam(
    beam: Beam, law: Law, live_on: Collection[int], stage: Stage = FIRST, cracks: Array = NO_CRACKS
) -> Solved:
    """The beam keeps the `cracks` of an earlier load."""
    model, states = beam_model(beam, law, live_on, stage)
    solution = Solution(with_cracks(model, cracks), law)
    _require_tension_steel(beam, solution, states, stage)
    require_equilibrium(beam, solution)
    if stage.is_final and beam.long_term and beam.long_term_method == MULTIPLIER:
        solution = multiplied(beam, beam.long_term, solution)
    return Solved(solution, states, stage)


def _require_tension_steel(
    beam: Beam, solution: Solution, states: list[SectionState], stage: Stage
) -> None:
    """Refuse a state in which a section has cracked with no steel on its tension side."""
    elements = solution.model.elements
    for number, piece in enumerate(elements["bare_piece"].tolist()):
        if piece >= 0:
            sagging = elements[number].bare_sign > 0
            kind, face = ("sagging", "bottom") if sagging else ("hogging", "top")
            section, span = states[solution.piece_sections[piece]].section, beam.spans[number]
            if solution.law.by_span:
                ends = span.sections[0], span.sections[-1]
                taken = [middle_section(beam, span)] if sagging else ends
                section = min(taken, key=lambda each: len(getattr(each, face)))
            when = " in the long term" * stage.is_final
            is_cut_off = any(getattr(other, face) for other in span.sections)
            cut_off = ", or move the break where they are cut off" * is_cut_off
            raise InputError(
                f"span {number + 1}: {section.label} cracks under {kind}{when} and has no steel "
                f"on its tension side; give it {face} bars{cut_off}"
            )
