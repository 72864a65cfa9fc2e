"""The chords that relative deflections are measured from, and ACI's growth of a bay from its own.

A bay's chord joins its two supports. That of an overhang is level with its root.
"""

from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.inputs import Loading, line
from analysis.solver.jit import kernel
from analysis.solver.records import ACROSS_A, ACROSS_B, LEFT, RIGHT, Record, System


class Chord(NamedTuple):
    left: float
    right: float
    length: float


@kernel
def chord_of(system: System, bay: Record) -> Chord:
    first, last, length = system.elements[bay.first], system.elements[bay.end - 1], 0.0
    for index in range(first.first_span, last.end_span):
        length += system.spans[index].length
    left, right = system.dofs[first.dofs[ACROSS_A]].value, system.dofs[last.dofs[ACROSS_B]].value
    return Chord(left if bay.holds_left else right, right if bay.holds_right else left, length)


@kernel
def chord_at(chord: Chord, x: float) -> float:
    return (1.0 - x / chord.length) * chord.left + x / chord.length * chord.right


@kernel
def set_chords(system: System, bays: Array, case: Loading, row: int) -> None:
    """Apply any growth, and then give each span the ends of its chord."""
    if len(case.growth):
        grow(system, bays, case.growth[line(case.growth, row)], case.initial_share)
    largest = 0.0
    for number in range(len(bays)):
        bay, x = bays[number], 0.0
        chord = chord_of(system, bay)
        largest = max(largest, abs(chord.left), abs(chord.right))
        first, last = system.elements[bay.first], system.elements[bay.end - 1]
        for index in range(first.first_span, last.end_span):
            span = system.spans[index]
            span.bay_length, span.chord_left = chord.length, chord_at(chord, x)
            span.is_overhang = not (bay.holds_left and bay.holds_right)
            x += span.length
            span.chord_right = chord_at(chord, x)
    for index in range(len(system.spans)):
        system.spans[index].chord_scale = largest


@kernel
def grow(system: System, bays: Array, growth: Array, initial_share: float) -> None:
    """Make the deflections `initial_share` of what they are, plus λ times each bay's bending.

    An overhang bends by its own λ, and turns with the bay behind its root. The forces stay.
    """
    dofs = system.dofs
    for index in range(len(dofs)):
        dofs[index].step = initial_share * dofs[index].value
    for number in range(len(bays)):
        bay, x, more_turn = bays[number], 0.0, 0.0
        chord = chord_of(system, bay)
        if not (bay.holds_left and bay.holds_right):  # an overhang, which is one member
            element = system.elements[bay.first]
            drop = dofs[element.dofs[ACROSS_B]].value - dofs[element.dofs[ACROSS_A]].value
            bent = element.deformation[LEFT] if bay.holds_left else -element.deformation[RIGHT]
            turn = bent + drop / element.length  # at the root
            more_turn = -growth[number] * turn
            if bay.behind >= 0:
                back = chord_of(system, bays[bay.behind])
                more_turn += growth[bay.behind] * (turn - (back.right - back.left) / back.length)
        root = 0.0 if bay.holds_left else chord.length
        for index in range(bay.first, bay.end):
            element = system.elements[index]
            element.growth = growth[number] + (initial_share - 1.0)
            for end, at in ((ACROSS_A, x), (ACROSS_B, x + element.length)):
                dof = dofs[element.dofs[end]]
                more = growth[number] * (dof.value - chord_at(chord, at)) + more_turn * (at - root)
                is_held = (index == bay.first and end == ACROSS_A and bay.holds_left != 0) or (
                    index == bay.end - 1 and end == ACROSS_B and bay.holds_right != 0
                )
                if not is_held:
                    dof.step = initial_share * dof.value + more
            x += element.length
    for index in range(len(dofs)):
        dofs[index].value = dofs[index].step
