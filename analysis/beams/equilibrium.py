"""The forces at a solved beam's supports, and the check that they balance."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array
from analysis.beams.beam import Beam
from analysis.errors import ConvergenceError
from analysis.solver.readings import Summary
from analysis.solver.records import ACROSS_A, ACROSS_B, LEFT, RIGHT, TURN_A, TURN_B
from analysis.solver.solution import Solution


def nodal_shears(summaries: Sequence[Summary]) -> list[float]:
    forces = [0.0]
    for summary in summaries:
        forces[-1] += summary.force_left
        forces.append(summary.force_right)
    return forces


def node_drops(solution: Solution) -> Array:
    return np.append(solution.movement(ACROSS_A), solution.movement(ACROSS_B)[-1])


def chords(beam: Beam, drops: Array) -> Array:
    """The line that relative deflections are measured from, at each node that moves by `drops`."""
    holds = np.array([support.holds for support in beam.supports])
    places = np.cumsum([0.0, *(span.length for span in beam.spans)])
    return np.interp(places, places[holds], drops[holds])


def require_equilibrium(beam: Beam, solution: Solution) -> None:
    """Rounding can upset the solve of a near-mechanism, which the iteration would not notice."""
    if all(s.type in ("pin", "fixed") and not s.rotational_stiffness for s in beam.supports):
        return
    loose = np.array([support.type not in ("pin", "fixed") for support in beam.supports])
    clamping = np.array([support.rotational_stiffness or 0.0 for support in beam.supports])
    drops = node_drops(solution)
    springs = [
        (s.stiffness or 0.0) * (d - s.settlement) for s, d in zip(beam.supports, drops, strict=True)
    ]
    forces = np.subtract(nodal_shears(solution.overview.elements), springs) * loose
    moments = np.append(solution.forces[:, LEFT], 0) - np.append(0, solution.forces[:, RIGHT])
    moments += clamping * np.append(solution.movement(TURN_A), solution.movement(TURN_B)[-1])
    turning = [support.type != "fixed" for support in beam.supports]
    imbalance = max(np.abs(forces).max() * solution.lengths.min(), np.abs(moments * turning).max())
    sections = solution.model.sections["uncracked"]["bending"]
    settling = (
        max(abs(s.settlement) for s in beam.supports) / sections.min() / solution.lengths.max() ** 2
    )
    carried = np.abs(springs).max() * solution.lengths.min()  # a load on a spring bends nothing
    if imbalance > 1e-6 * (solution.moment_scale + settling + carried):
        raise ConvergenceError(
            "the beam is so near a mechanism that its forces do not balance, so there is no "
            "result; stiffen its springs, or use fewer free supports"
        )
