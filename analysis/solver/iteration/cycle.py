"""The out-of-balance iteration, for beams and frames alike.

Each cycle updates the zones and ξ from the element forces. The residual is the deformation by
virtual work, less that which the displacements give. The cycle turns it into forces, and solves for
the correction. The papers' cycle oscillates where C is small or a moment lies near Mcr, so this
one uses the true tangent, with a line search. Every state that it visits is in equilibrium.
"""

import math

import numpy as np

from analysis.arrays import Array
from analysis.solver.element import prepare, update
from analysis.solver.iteration.banded import invert, solve_banded
from analysis.solver.iteration.equilibrium import force_scale
from analysis.solver.iteration.trials import follows_tangent, remember
from analysis.solver.jit import kernel
from analysis.solver.laws import NEVER, Law
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    ALONG_A,
    ALONG_B,
    AXIAL,
    LEFT,
    MAX_CYCLES,
    RIGHT,
    TURN_A,
    TURN_B,
    Basic,
    Record,
    System,
)
from analysis.solver.zones import find_cuts, split_into_runs

TOLERANCE = 1e-9  # of the largest out-of-balance moment, against the load's
HOLD_CUTS_FROM = 30  # a cycle by which only a cut that jumps to and fro is still unsettled
MAX_TRIALS = 30  # of one line search


@kernel
def times(matrix: Array, vector: Basic) -> Basic:
    return Basic(
        matrix[0, 0] * vector[0] + matrix[0, 1] * vector[1] + matrix[0, 2] * vector[2],
        matrix[1, 0] * vector[0] + matrix[1, 1] * vector[1] + matrix[1, 2] * vector[2],
        matrix[2, 0] * vector[0] + matrix[2, 1] * vector[1] + matrix[2, 2] * vector[2],
    )


@kernel
def end_forces(element: Record, forces: Basic) -> tuple[float, float, float, float, float, float]:
    """What these basic forces give at each of the element's dofs."""
    chord, along = element.compatibility[ACROSS_A, LEFT], element.direction * forces.axial
    shear = chord * forces.left - chord * forces.right
    return -along, shear, forces.left, along, -shear, -forces.right


@kernel
def add_movements(system: System, element: Record, start: Basic, sign: float, steps: bool) -> Basic:
    """Add the basic deformations that the values of the element's dofs give, or their steps."""

    def moved(end: int) -> float:
        dof = system.dofs[element.dofs[end]]
        return sign * (dof.step if steps else dof.value)

    chord = element.compatibility[ACROSS_A, LEFT]
    a, b = chord * moved(ACROSS_A), chord * moved(ACROSS_B)
    return Basic(
        start.axial - element.direction * moved(ALONG_A) + element.direction * moved(ALONG_B),
        start.left + a + moved(TURN_A) - b,
        start.right - a + b - moved(TURN_B),
    )


@kernel
def has_columns(system: System) -> bool:
    return system.elements[len(system.elements) - 1].direction < 0.0  # they come last


@kernel
def reset(system: System) -> None:
    """Start from no forces and no movement but the supports' own."""
    for index in range(len(system.elements)):
        element = system.elements[index]
        prepare(system, element)
        element.is_known = 0
        matrix, chord = element.compatibility, 1.0 / element.length
        matrix[ALONG_A, AXIAL], matrix[ALONG_B, AXIAL] = -element.direction, element.direction
        matrix[TURN_A, LEFT], matrix[TURN_B, RIGHT] = 1.0, -1.0
        matrix[ACROSS_A, LEFT], matrix[ACROSS_A, RIGHT] = chord, -chord
        matrix[ACROSS_B, LEFT], matrix[ACROSS_B, RIGHT] = -chord, chord
    for index in range(len(system.band)):
        system.dofs[index].value = 0.0
    for index in range(len(system.owners)):
        system.owners[index] = 0.0


@kernel
def update_residuals(system: System, law: Law, hold_cuts: bool) -> tuple[float, float]:
    """Update every element. Return the largest out-of-balance moment and the work step·residual."""
    largest = work = 0.0
    for index in range(len(system.elements)):
        element = system.elements[index]
        first = system.elements[index - 1].end_stretch if index else element.first_stretch
        # Its stretches are lost if those before them have changed in number.
        if not (element.is_known and element.first_stretch == first and follows_tangent(element)):
            element.first_stretch = first
            update(system, element, law, hold_cuts)
            if system.is_trial and law.measure != NEVER:
                remember(element)
        found = Basic(
            element.deformation[AXIAL], element.deformation[LEFT], element.deformation[RIGHT]
        )
        found = add_movements(system, element, found, -1.0, False)
        for i in range(3):
            residual = element.residual[i] = found[i]
            if residual == 0.0:  # as the axial one always is in a beam
                continue
            work += element.step[i] * residual
            # An axial residual counts as the chord rotation that it would give across the element.
            moment = abs(residual) / (
                element.uncracked[LEFT, LEFT] * element.length
                if i == AXIAL
                else element.uncracked[i, i]
            )
            if moment > largest or moment != moment:  # a NaN must stay
                largest = moment
    return largest, work


@kernel
def assemble(system: System, use_tangent: bool) -> None:
    """Fill the stiffness matrix, and the dofs' `step` with the out-of-balance forces."""
    band, dofs = system.band, system.dofs
    free, half = band.shape[0], band.shape[1] // 2
    for row in range(free):
        for column in range(band.shape[1]):
            band[row, column] = 0.0
        band[row, half] = dofs[row].spring
        dofs[row].step = dofs[row].load - dofs[row].spring * dofs[row].value
    for index in range(len(system.elements)):
        element = system.elements[index]
        invert(element.tangent if use_tangent else element.uncracked, element.stiffness)
        residual, force = element.residual, element.force
        closing = times(element.stiffness, Basic(residual[AXIAL], residual[LEFT], residual[RIGHT]))
        unbalanced = Basic(
            closing.axial - force[AXIAL], closing.left - force[LEFT], closing.right - force[RIGHT]
        )
        for i in range(3):
            element.step[i] = -closing[i]
        at_ends, matrix = end_forces(element, unbalanced), element.compatibility
        for moved in range(6):
            column = element.dofs[moved]
            if column >= free:
                continue
            dofs[column].step += at_ends[moved]
            if moved == ACROSS_A:
                dofs[column].step += element.reaction_left
            elif moved == ACROSS_B:
                dofs[column].step += element.reaction_right
            unit = Basic(matrix[moved, AXIAL], matrix[moved, LEFT], matrix[moved, RIGHT])
            forces = end_forces(element, times(element.stiffness, unit))
            for loaded in range(6):
                row = element.dofs[loaded]
                if row < free:
                    band[row, np.uintp(column - row + half)] += forces[loaded]


@kernel
def find_correction(system: System, use_tangent: bool) -> float:
    """Solve for the steps of displacements and forces. Return the work step·residual."""
    assemble(system, use_tangent)
    solve_banded(system.band, system.dofs)
    work = 0.0
    for index in range(len(system.elements)):
        element = system.elements[index]
        forces = times(
            element.stiffness, add_movements(system, element, Basic(0.0, 0.0, 0.0), 1.0, True)
        )
        for i in range(3):
            element.step[i] += forces[i]
            work += element.step[i] * element.residual[i]
    return work


@kernel
def reverse_correction(system: System) -> None:
    for index in range(len(system.band)):
        system.dofs[index].step *= -1.0
    for index in range(len(system.elements)):
        for i in range(3):
            system.elements[index].step[i] *= -1.0


@kernel
def advance(system: System, share: float) -> float:
    """Move by a share of the correction. Return the largest `force_scale`."""
    largest = 0.0
    for index in range(len(system.band)):
        system.dofs[index].value += share * system.dofs[index].step
    for index in range(len(system.elements)):
        element = system.elements[index]
        for i in range(3):
            element.force[i] += share * element.step[i]
        largest = max(largest, force_scale(element))
    return largest


@kernel
def search_line(system: System, law: Law, hold_cuts: bool, descent: float, goal: float) -> float:
    """After the whole correction, keep as much of it as helps. Return the out-of-balance moment.

    The work step·residual is the slope of the complementary energy along the correction, and
    `descent` its value at the start. The whole step stands unless it overshoots the minimum.
    In a frame's late cycles, which `hold_cuts`, a step that falls far short of it is doubled too.
    """
    low, high, share = 0.0, math.inf, 1.0
    error = 0.0
    for trial in range(MAX_TRIALS + 1):
        error, work = update_residuals(system, law, hold_cuts)
        short = work < 0.0 and trial == 0 and not (hold_cuts and has_columns(system))
        if error <= goal or short or abs(work) <= -0.5 * descent or trial == MAX_TRIALS:
            break
        if work < 0.0:
            low = share
        else:
            high = share
        following = 2.0 * share if high == math.inf else 0.5 * (low + high)
        advance(system, following - share)
        share = following
    return error


@kernel
def iterate(system: System, law: Law) -> int:
    """Solve the system. Return the number of cycles, or 0 if it did not converge."""
    reset(system)
    load, _ = update_residuals(system, Law(law.number, NEVER, 1.0, False, False, 1.0), False)
    find_correction(system, False)
    load = max(load, advance(system, 1.0))  # the uncracked solution
    best, descent = math.inf, 0.0  # so the first search keeps that, and only finds its residuals
    for cycle in range(1, MAX_CYCLES + 2):
        error = search_line(system, law, cycle > HOLD_CUTS_FROM, descent, 0.5 * best)
        if cycle > MAX_CYCLES:
            break
        best = min(best, error)
        system.history[cycle - 1] = error / load if load > 0.0 else 0.0
        if error <= TOLERANCE * load and load < 1e300:
            return cycle
        descent = find_correction(system, True)
        if descent > 0.0 and cycle >= HOLD_CUTS_FROM and cycle % 2 and has_columns(system):
            # Under tension, a crack can feed itself. The tangent then points back to where it
            # began to run, and the solution lies the other way.
            reverse_correction(system)
            descent = -descent
        if not descent < 0.0:  # a growing zone can lower its ξ, and so spoil the tangent
            descent = find_correction(system, False)
        advance(system, 1.0)
    return 0


@kernel
def held_a_cut(system: System, law: Law, cycles: int) -> bool:
    """Whether the last cycles held a cut in its place, or left out one that M now has."""
    if cycles <= HOLD_CUTS_FROM:
        return False
    for index in range(len(system.elements)):
        element = system.elements[index]
        if not element.cut_count:
            runs = split_into_runs(system, element, element.first_piece, element.end_piece)
            find_cuts(system, element, runs)
        if element.cut_count:
            return True
    return law.by_member
