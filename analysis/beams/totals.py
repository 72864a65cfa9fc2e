"""The total deflection: the long-term one, and what the live load that passes adds to it."""

from collections.abc import Collection

from analysis.beams.beam import Beam
from analysis.beams.long_term import EFFECTIVE_MODULUS
from analysis.beams.model import Stage
from analysis.beams.shapes import Sum
from analysis.beams.solving import solve_beam
from analysis.solver.records import NO_CRACKS
from analysis.solver.solution import Solution


def keeps_cracks(beam: Beam, live_on: Collection[int], stage: Stage) -> bool:
    """Whether a pattern's long-term state takes the cracks that its full live load makes."""
    return bool(live_on) and stage.live_share < 1 and beam.long_term_method == EFFECTIVE_MODULUS


def total_shapes(
    beam: Beam, live_on: Collection[int], stage: Stage, first: Solution, final: Solution
) -> list[Sum]:
    """Of one pattern, with the live load coming late and, if that differs, early.

    `first` is its short-term solution, and `final` its long-term one at `stage`. A late live load
    finds the beam with only the cracks of the sustained load. An early one leaves its own.
    """
    if not live_on or stage.live_share == 1:
        return [[(1.0, final)]]

    def solved(is_final: bool, is_early: bool = False) -> Solution:
        when, cracks = stage._replace(is_final=is_final), first.cracks if is_early else NO_CRACKS
        return solve_beam(beam, first.law, live_on, when, cracks).solution

    if not (keeps_cracks(beam, live_on, stage) and len(first.cracks)):
        return [[(1.0, final), (1.0, first), (-1.0, solved(False))]]
    return [
        [(1.0, solved(True)), (1.0, first), (-1.0, solved(False))],
        [(1.0, final), (1.0, first), (-1.0, solved(False, is_early=True))],
    ]
