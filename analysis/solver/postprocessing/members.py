"""Reads the result of each span, and the value at any point, with rounding noise cleared."""

import math
from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.cubic import moment_curve, slope
from analysis.solver.iteration.equilibrium import ROUNDING, cleared
from analysis.solver.jit import kernel
from analysis.solver.laws import Law
from analysis.solver.loading import along_member
from analysis.solver.postprocessing.deflection import largest_deflection, piece_at, shape
from analysis.solver.postprocessing.outputs import DEFLECTION, MOMENT, ROTATION, SHEAR, Outputs
from analysis.solver.postprocessing.stability import buckling_share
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
    element = system.elements[span.element]
    piece = system.pieces[piece_at(system, span, t + ROUNDING * (span.end - span.start))]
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
def piece_extremes(
    system: System, element: Record, first: int, runs: int, scale: float
) -> tuple[Extremes, int]:
    """Of the piece that the run `first` starts, among so many `runs`. Also return the next run."""
    index, number = system.runs[first].piece, first
    piece = system.pieces[index]
    low = high = system.runs[first].at_start
    low_at = high_at = piece.start
    while number < runs and system.runs[number].piece == index:
        run, number = system.runs[number], number + 1
        if run.at_end < low:
            low, low_at = run.at_end, run.end
        if run.at_end > high:
            high, high_at = run.at_end, run.end
    offset = system.sections[piece.section].kern * element.force[AXIAL]
    low, high = cleared(low + offset, scale), cleared(high + offset, scale)
    return Extremes(low, low_at, high, high_at), number


@kernel
def fill_member_result(
    system: System, span: Record, law: Law, status: Record, out: Record, asked: Outputs
) -> None:
    """If not `in_full`, only the end forces, end drops and mid-span deflection of its member."""
    element, scale = system.elements[span.element], status.moment_scale
    in_full, rates = asked.in_full, asked.stress_rates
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
    runs = split_into_runs(system, element, span.first_piece, span.end_piece)
    is_beam = element.direction > 0.0  # no result has a column's largest deflection
    if not is_beam:
        out.tilt, out.buckling_share = element.tilt, buckling_share(element)
    has_moved = span.chord_left != 0.0 or span.chord_right != 0.0
    for is_relative in range(int(has_moved and not asked.with_peak), is_beam * (1 + has_moved)):
        left, right = is_relative * span.chord_left, is_relative * span.chord_right
        peak, t = largest_deflection(system, span, law, runs, left, right, found)
        out.relative_deflection = cleared(peak, 1e3 * span.chord_scale)
        out.relative_deflection_at = along_span(span, t)
        if not is_relative:
            out.max_deflection, out.max_deflection_at = peak, out.relative_deflection_at
    out.sag = abs(out.relative_deflection) / ((1 + span.is_overhang) * span.bay_length)
    status.sag = max(status.sag, out.sag)
    run, highest_at = 0, span.start
    out.min_moment, out.max_moment = math.inf, -math.inf
    while run < runs:
        section = system.pieces[system.runs[run].piece].own_section
        (low, _, high, high_at), run = piece_extremes(system, element, run, runs, scale)
        out.min_moment = min(out.min_moment, low)
        for part in range(2 if len(rates) else 0):
            most = max(high * rates[section, 0, part], -low * rates[section, 1, part])
            status.stress_bounds[part] = max(status.stress_bounds[part], most)
        if high >= out.max_moment:
            out.max_moment, highest_at = high, high_at
    out.max_moment_at = along_span(span, highest_at)


@kernel
def fill_reactions(system: System, bays: Array, scale: float, members: Array) -> None:
    """For a beam, whose bays follow one another. `members` is zero where there is no support."""
    before = 0.0  # what the bay before gives to the support
    for number in range(len(bays)):
        bay = bays[number]
        first, last = system.elements[bay.first], system.elements[bay.end - 1]
        left = first.reaction_left + (first.force[RIGHT] - first.force[LEFT]) / first.length
        if bay.holds_left:
            members[first.first_span].reaction_left = cleared(before + left, scale / first.length)
        before = last.reaction_right - (last.force[RIGHT] - last.force[LEFT]) / last.length
    if bay.holds_right:
        members[len(members) - 1].reaction_right = cleared(before, scale / last.length)
