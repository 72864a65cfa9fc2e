"""Reads the result of each span, and the value at any point, with rounding noise cleared."""

from typing import NamedTuple

from analysis.solver.cubic import moment_curve, slope
from analysis.solver.equilibrium import ROUNDING, cleared
from analysis.solver.jit import kernel
from analysis.solver.laws import Law
from analysis.solver.loading import along_member
from analysis.solver.postprocessing.deflection import largest_deflection, shape
from analysis.solver.postprocessing.outputs import DEFLECTION, MOMENT, ROTATION, SHEAR
from analysis.solver.records import ACROSS_A, ACROSS_B, ALONG_A, AXIAL, LEFT, RIGHT, Record, System
from analysis.solver.zones import split_into_runs


class Extremes(NamedTuple):
    """The least and the greatest moment, each with its t."""

    low: float
    low_at: float
    high: float
    high_at: float


@kernel
def along_span(span: Record, t: float) -> float:
    """The distance from the span's left end to its member's t."""
    return span.length * ((t - span.start) / (span.end - span.start))


@kernel
def moment_and_shear(system: System, span: Record, t: float, scale: float) -> tuple[float, float]:
    """At a jump, the values just right of it; at the span's end, those just inside it."""
    element, index = system.elements[span.element], span.end_piece - 1
    while index > span.first_piece and system.pieces[index].start > t + ROUNDING * (
        span.end - span.start
    ):
        index -= 1
    piece = system.pieces[index]
    s = t - piece.start  # the end moments enter by themselves, so that they come back exactly
    of_ends = element.force[LEFT] * (1.0 - t) + element.force[RIGHT] * t
    moment = of_ends + piece.c0 + s * (piece.c1 + s * (piece.c2 + s * piece.c3))
    rise = slope(moment_curve(piece, element.force, 0.0), t)
    return cleared(moment, scale), cleared(rise, scale) / element.length


@kernel
def value_at(
    system: System, span: Record, law: Law, status: Record, quantity: int, share: float
) -> float:
    t = along_member(span, share)
    if quantity in (MOMENT, SHEAR):
        moment, shear = moment_and_shear(system, span, t, status.moment_scale)
        return moment if quantity == MOMENT else shear
    found = shape(system, span, law, t)
    if quantity == ROTATION:
        return cleared(found.turn / system.elements[span.element].length, status.rotation_scale)
    if quantity == DEFLECTION:
        return found.absolute
    return found.absolute - ((1.0 - share) * span.chord_left + share * span.chord_right)


@kernel
def piece_extremes(system: System, element: Record, index: int, scale: float) -> Extremes:
    runs, piece = split_into_runs(system, element, index, index + 1), system.pieces[index]
    low = high = system.runs[0].at_start
    low_at = high_at = piece.start
    for number in range(runs):
        run = system.runs[number]
        if run.at_end < low:
            low, low_at = run.at_end, run.end
        if run.at_end > high:
            high, high_at = run.at_end, run.end
    offset = system.sections[piece.section].kern * element.force[AXIAL]
    return Extremes(cleared(low + offset, scale), low_at, cleared(high + offset, scale), high_at)


@kernel
def fill_member_result(
    system: System, span: Record, law: Law, status: Record, out: Record, in_full: bool
) -> None:
    """If not `in_full`, only the end forces, end drops and mid-span deflection of its member."""
    element, scale = system.elements[span.element], status.moment_scale
    out.axial = cleared(element.force[AXIAL], scale / 1e3)
    out.moment_left, out.moment_right = element.force[LEFT], element.force[RIGHT]
    out.drop_left = system.dofs[element.dofs[ACROSS_A]].value
    out.drop_right = system.dofs[element.dofs[ACROSS_B]].value
    for step in range(0 if in_full else 2, 3):  # as a loop, so that `shape` is compiled here once
        t = along_member(span, (0.0, 1.0, 0.5)[step])
        found = shape(system, span, law, t)
        if step < 2:
            moment, shear = moment_and_shear(system, span, t, scale)
            rotation = cleared(found.turn / element.length, status.rotation_scale)
            if step == 0:
                out.moment_left, out.shear_left = moment, shear
                out.drop_left, out.rotation_left = found.absolute, rotation
            else:
                out.moment_right, out.shear_right = moment, shear
                out.drop_right, out.rotation_right = found.absolute, rotation
    out.midspan_deflection, out.midspan_from_chord = found.absolute, found.from_chord
    if not in_full:
        return
    out.midspan_from_chord = found.absolute - (span.chord_left + span.chord_right) / 2
    out.length, out.bay_length = span.length, span.bay_length
    out.sway_left = system.dofs[element.dofs[ALONG_A]].value
    shear = (element.force[RIGHT] - element.force[LEFT]) / element.length
    out.force_left = element.reaction_left + shear if span.start == 0.0 else 0.0
    out.force_right = element.reaction_right - shear if span.end == 1.0 else 0.0
    for is_relative in range(2 if span.chord_left or span.chord_right else 1):
        left, right = is_relative * span.chord_left, is_relative * span.chord_right
        peak, t = largest_deflection(system, span, law, left, right, found)
        out.relative_deflection = cleared(peak, 1e3 * span.chord_scale)
        out.relative_deflection_at = along_span(span, t)
        if not is_relative:
            out.max_deflection, out.max_deflection_at = peak, out.relative_deflection_at
    for index in range(span.first_piece, span.end_piece):
        low, _, high, high_at = piece_extremes(system, element, index, scale)
        if index == span.first_piece or low < out.min_moment:
            out.min_moment = low
        if index == span.first_piece or high >= out.max_moment:
            out.max_moment, out.max_moment_at = high, along_span(span, high_at)
