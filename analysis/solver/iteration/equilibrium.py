"""The size of a solved system's rounding errors, and the check that its nodes balance."""

from analysis.solver.jit import kernel
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    AXIAL,
    LEFT,
    RIGHT,
    TURN_A,
    TURN_B,
    Record,
    System,
)

ROUNDING = 1e-12  # a value below this share of its scale is rounding noise


@kernel
def force_scale(element: Record) -> float:
    """Its larger end moment. A trace of the axial force counts, for a frame that nothing bends."""
    of_axial = 1e-3 * abs(element.force[AXIAL]) * element.length
    return max(abs(element.force[LEFT]), abs(element.force[RIGHT]), of_axial)


@kernel
def scales(system: System) -> tuple[float, float]:
    """The order of the largest moment, and a rotation against which the residuals are noise.

    The moment that would hold a shrunk section straight counts too.
    """
    moment, flexibility = 0.0, system.elements[0].uncracked[LEFT, LEFT]
    for index in range(len(system.elements)):
        element = system.elements[index]
        moment = max(moment, force_scale(element))
        flexibility = min(flexibility, element.uncracked[LEFT, LEFT])
        for number in range(element.first_piece, element.end_piece):
            piece = system.pieces[number]
            whole = system.sections[piece.section].uncracked
            moment = max(
                moment, abs(piece.c1), abs(whole.free / whole.bending) if whole.free else 0.0
            )
    return moment, 1e4 * moment * flexibility


@kernel
def cleared(number: float, scale: float) -> float:
    return 0.0 if abs(number) <= ROUNDING * scale else number


@kernel
def is_in_equilibrium(system: System, moment_scale: float) -> bool:
    """Rounding can upset the solve of a near-mechanism, which the iteration would not notice."""
    dofs, free, settlement = system.dofs, len(system.band), 0.0
    for index in range(len(dofs)):
        dof = dofs[index]
        dof.step = dof.load - dof.spring * dof.value
        moved = dof.value if index >= free else dof.load / dof.spring if dof.spring else 0.0
        settlement = max(settlement, abs(moved))
    shortest, softest, carried = system.elements[0].length, 0.0, 0.0
    for index in range(len(system.elements)):
        element = system.elements[index]
        shortest = min(shortest, element.length)
        softest = max(softest, 3.0 * element.uncracked[LEFT, LEFT] * element.length)  # L²/EI
        for end in (ACROSS_A, ACROSS_B):  # a load that stands on a spring bends nothing
            carried = max(carried, abs(dofs[element.dofs[end]].step))
    for index in range(len(system.elements)):
        element = system.elements[index]
        dofs[element.dofs[ACROSS_A]].step += element.reaction_left
        dofs[element.dofs[ACROSS_B]].step += element.reaction_right
        for end in range(6):
            for i in range(3):
                dofs[element.dofs[end]].step -= element.compatibility[end, i] * element.force[i]
    allowed = 1e-6 * (moment_scale + settlement / softest + carried * shortest)
    for index in range(len(system.elements)):
        element = system.elements[index]
        for end in range(6):
            arm = 1.0 if end in (TURN_A, TURN_B) else shortest
            dof = dofs[element.dofs[end]]
            lost = 1e-15 * abs(dof.value) / softest  # the moment that rounding of a movement hides
            if element.dofs[end] < free and max(abs(dof.step) * arm, lost) > allowed:
                return False
    return True
