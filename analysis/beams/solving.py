"""Solves a beam under one pattern of live load."""

from collections.abc import Collection
from typing import NamedTuple

from analysis.beams.beam import Beam
from analysis.beams.equilibrium import require_equilibrium
from analysis.beams.model import beam_model, require_tension_steel
from analysis.beams.section_state import SectionState
from analysis.solver.laws import Law
from analysis.solver.solution import Solution


class Solved(NamedTuple):
    solution: Solution
    states: list[SectionState]  # of the sections that the model's pieces point to


def solve_beam(beam: Beam, law: Law, live_on: Collection[int]) -> Solved:
    model, states = beam_model(beam, law, live_on)
    solution = Solution(model, law)
    require_tension_steel(model, states)
    require_equilibrium(beam, solution)
    return Solved(solution, states)
