"""Measures the second-order effects that the analysis leaves out, so that a result can warn."""

import math

from analysis.solver.iteration.banded import solve_banded
from analysis.solver.iteration.cycle import assemble, has_columns
from analysis.solver.jit import kernel
from analysis.solver.records import ACROSS_A, ACROSS_B, AXIAL, LEFT, RIGHT, Record, System


@kernel
def tilt_columns(system: System) -> None:
    """Lean every column by a unit angle, and store the further tilt that the axial forces give.

    That is the stability coefficient θ = P·Δ/(V·h), with the tangent stiffness of this state.
    """
    elements, dofs, free = system.elements, system.dofs, len(system.band)
    if not has_columns(system):
        return
    assemble(system, True)
    for index in range(len(dofs)):
        dofs[index].step = 0.0
    for index in range(len(elements)):
        column = elements[index]
        if column.direction < 0.0:
            dofs[column.dofs[ACROSS_B]].step -= column.force[AXIAL]
            if column.dofs[ACROSS_A] < free:
                dofs[column.dofs[ACROSS_A]].step += column.force[AXIAL]
    solve_banded(system.band, dofs)
    for index in range(len(elements)):
        member = elements[index]
        moved = dofs[member.dofs[ACROSS_B]].step - dofs[member.dofs[ACROSS_A]].step
        member.tilt = moved / member.length


@kernel
def buckling_share(element: Record) -> float:
    """The compression over π²·EI/L², with the mean EI of the member as it has cracked."""
    tangent = element.tangent
    per_stiffness = tangent[LEFT, LEFT] + tangent[RIGHT, RIGHT] + 2.0 * tangent[LEFT, RIGHT]  # L/EI
    return -element.force[AXIAL] * per_stiffness * element.length / math.pi**2
