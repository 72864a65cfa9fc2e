"""The out-of-balance iteration, for beams and frames alike.

Each cycle updates zones and ξ from the element forces, finds the gap between the deformations by
virtual work and those that the displacements give, turns the gap into forces, and solves for
the correction. The papers' cycle oscillates where C is small or a moment lies near Mcr, so this
one uses the true tangent, with a line search. Every state that it visits is in equilibrium.
"""

from typing import NamedTuple

from analysis.arrays import Array
from analysis.errors import ConvergenceError
from analysis.solver.banded import invert, solve_banded
from analysis.solver.element import prepare, update
from analysis.solver.flat_stretches import BOWED, BOWS, bow_flat_stretches
from analysis.solver.jit import interpreted, kernel, run
from analysis.solver.laws import NEVER, Law
from analysis.solver.readings import scales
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
    Model,
    Record,
)
from analysis.solver.zones import find_cuts, split_into_runs

TOLERANCE = 1e-9  # of the largest out-of-balance moment, against the load's
HOLD_CUTS_FROM = 30  # a cycle by which only a cut that jumps to and fro is still unsettled
MAX_TRIALS = 30  # of one line search


class Convergence(NamedTuple):
    """How a converged solve went."""

    cycles: int
    warnings: tuple[str, ...]
    moment_scale: float
    rotation_scale: float


def solve(model: Model, law: Law) -> Convergence:
    """Bring `model` to its converged state, or raise `ConvergenceError`."""
    cycles, bowed, moment, rotation = run(converge_and_measure, model, law)
    warnings: tuple[str, ...] = (BOWED,) if bowed else ()
    if cycles == 0:
        raise ConvergenceError(
            f"the analysis did not converge in {MAX_CYCLES} cycles, so there is no result; "
            "look for a near-mechanism or sizes far out of scale, or try another law"
        )
    if cycles > HOLD_CUTS_FROM and (law.by_span or _has_cuts(model)):
        warnings += (
            "a minimum of |M| that divides two cracked zones kept moving, "
            "so its place was held fixed for the last cycles",
        )
    return Convergence(cycles, warnings, float(moment), float(rotation))


def _has_cuts(model: Model) -> bool:
    """Whether any cut was held, or the final moments have one that was held out."""
    with interpreted():  # this is too rare to be worth compiling
        for element in model.elements.copy():
            if not element.cut_count:
                run(find_cuts, model, element, run(split_into_runs, model, element))
            if element.cut_count:
                return True
    return False


@kernel
def times(matrix: Array, vector: Basic) -> Basic:
    return Basic(
        matrix[0, 0] * vector[0] + matrix[0, 1] * vector[1] + matrix[0, 2] * vector[2],
        matrix[1, 0] * vector[0] + matrix[1, 1] * vector[1] + matrix[1, 2] * vector[2],
        matrix[2, 0] * vector[0] + matrix[2, 1] * vector[1] + matrix[2, 2] * vector[2],
    )


@kernel
def influence(element: Record, dof: int) -> Basic:
    """The basic deformations for a unit movement of one of the element's dofs."""
    matrix = element.compatibility
    return Basic(matrix[dof, AXIAL], matrix[dof, LEFT], matrix[dof, RIGHT])


@kernel
def dot(one: Basic, other: Basic) -> float:
    return one.axial * other.axial + one.left * other.left + one.right * other.right


@kernel
def reset(model: Model) -> None:
    """Start from no forces and no movement but the supports' own."""
    for index in range(len(model.elements)):
        element = model.elements[index]
        prepare(model, element)
        matrix, chord = element.compatibility, 1.0 / element.length
        matrix[ALONG_A, AXIAL], matrix[ALONG_B, AXIAL] = -element.direction, element.direction
        matrix[TURN_A, LEFT], matrix[TURN_B, RIGHT] = 1.0, -1.0
        matrix[ACROSS_A, LEFT], matrix[ACROSS_A, RIGHT] = chord, -chord
        matrix[ACROSS_B, LEFT], matrix[ACROSS_B, RIGHT] = -chord, chord
    for index in range(len(model.band)):
        model.dofs[index].value = 0.0


@kernel
def update_gaps(model: Model, law: Law, hold_cuts: bool) -> tuple[float, float]:
    """Update every element. Return the largest out-of-balance moment and the work step·gap."""
    largest = work = 0.0
    for index in range(len(model.elements)):
        element = model.elements[index]
        update(model, element, law, hold_cuts)
        for i in range(3):
            gap = element.deformation[i]
            for dof in range(6):
                gap -= element.compatibility[dof, i] * model.dofs[element.dofs[dof]].value
            element.gap[i] = gap
            work += element.step[i] * gap
            # An axial gap counts as the chord rotation that it would give across the element.
            moment = abs(gap) / (
                element.uncracked[LEFT, LEFT] * element.length
                if i == AXIAL
                else element.uncracked[i, i]
            )
            if moment > largest or moment != moment:  # a NaN must stay
                largest = moment
    return largest, work


@kernel
def assemble(model: Model, use_tangent: bool) -> None:
    """Fill the stiffness matrix, and the dofs' `step` with the out-of-balance forces."""
    band, dofs = model.band, model.dofs
    free, half = band.shape[0], band.shape[1] // 2
    for row in range(free):
        for column in range(band.shape[1]):
            band[row, column] = 0.0
        band[row, half] = dofs[row].spring
        dofs[row].step = dofs[row].load - dofs[row].spring * dofs[row].value
    for index in range(len(model.elements)):
        element = model.elements[index]
        invert(element.tangent if use_tangent else element.uncracked, element.stiffness)
        gap, force = element.gap, element.force
        closing = times(element.stiffness, Basic(gap[AXIAL], gap[LEFT], gap[RIGHT]))
        unbalanced = Basic(
            closing.axial - force[AXIAL], closing.left - force[LEFT], closing.right - force[RIGHT]
        )
        for i in range(3):
            element.step[i] = -closing[i]
        for moved in range(6):
            column = element.dofs[moved]
            if column >= free:
                continue
            unit = influence(element, moved)
            dofs[column].step += dot(unit, unbalanced)
            if moved == ACROSS_A:
                dofs[column].step += element.reaction_left
            elif moved == ACROSS_B:
                dofs[column].step += element.reaction_right
            forces = times(element.stiffness, unit)
            for loaded in range(6):
                row = element.dofs[loaded]
                if row < free:
                    band[row, column - row + half] += dot(influence(element, loaded), forces)


@kernel
def find_correction(model: Model, use_tangent: bool) -> float:
    """Solve for the steps of displacements and forces. Return the work step·gap."""
    assemble(model, use_tangent)
    solve_banded(model.band, model.dofs)
    work = 0.0
    for index in range(len(model.elements)):
        element = model.elements[index]
        axial = left = right = 0.0
        for dof in range(6):
            unit, step = influence(element, dof), model.dofs[element.dofs[dof]].step
            axial += step * unit.axial
            left += step * unit.left
            right += step * unit.right
        forces = times(element.stiffness, Basic(axial, left, right))
        for i in range(3):
            element.step[i] += forces[i]
            work += element.step[i] * element.gap[i]
    return work


@kernel
def advance(model: Model, share: float) -> float:
    """Move by a share of the correction. Return the largest end moment."""
    largest = 0.0
    for index in range(len(model.band)):
        model.dofs[index].value += share * model.dofs[index].step
    for index in range(len(model.elements)):
        element = model.elements[index]
        for i in range(3):
            element.force[i] += share * element.step[i]
        largest = max(largest, abs(element.force[LEFT]), abs(element.force[RIGHT]))
    return largest


@kernel
def search_line(model: Model, law: Law, hold_cuts: bool, descent: float, goal: float) -> float:
    """Take as much of the correction as helps. Return the out-of-balance moment there.

    The work step·gap is the slope of the complementary energy along the correction, and
    `descent` its value at the start. The whole step stands unless it overshoots the minimum.
    """
    low, high, share = 0.0, 1.0, 1.0
    advance(model, 1.0)
    error = 0.0
    for trial in range(MAX_TRIALS + 1):
        error, work = update_gaps(model, law, hold_cuts)
        short = work < 0.0 and trial == 0
        if error <= goal or short or abs(work) <= -0.5 * descent or trial == MAX_TRIALS:
            break
        if work < 0.0:
            low = share
        else:
            high = share
        following = 0.5 * (low + high)
        advance(model, following - share)
        share = following
    return error


@kernel
def iterate(model: Model, law: Law) -> int:
    """Solve the model. Return the number of cycles, or 0 if it did not converge."""
    reset(model)
    load, _ = update_gaps(model, Law(law.number, NEVER, 1.0, False, False, 1.0), False)
    find_correction(model, False)
    load = max(load, advance(model, 1.0))  # the uncracked solution
    error, _ = update_gaps(model, law, False)
    best = error
    for cycle in range(1, MAX_CYCLES + 1):
        model.history[cycle - 1] = error / load if load > 0.0 else 0.0
        if error <= TOLERANCE * load and load < 1e300:
            return cycle
        descent = find_correction(model, True)
        if not descent < 0.0:  # a growing zone can lower its ξ, and so spoil the tangent
            descent = find_correction(model, False)
        error = search_line(model, law, cycle >= HOLD_CUTS_FROM, descent, 0.5 * best)
        best = min(best, error)
    return 0


@kernel
def converge(model: Model, law: Law) -> tuple[int, bool]:
    """Return the cycles, or 0 without convergence, and whether a flat stretch had to be bowed."""
    bows = 0
    while True:
        cycles = iterate(model, law)
        if cycles > 0 or bows == len(BOWS) or not bow_flat_stretches(model, BOWS[bows]):
            return cycles, bows > 0
        bows += 1


@kernel
def converge_and_measure(model: Model, law: Law) -> tuple[int, bool, float, float]:
    cycles, bowed = converge(model, law)
    moment, rotation = scales(model)
    return cycles, bowed, moment, rotation
