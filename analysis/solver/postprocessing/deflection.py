"""The deflected shape, and its largest value, along the spans of a solved system."""

from typing import NamedTuple

from analysis.solver.cubic import Cubic, crossing, integrals, moment_curve, slope
from analysis.solver.element import combine, deformation, is_softened, shear_deformation, varies
from analysis.solver.jit import kernel
from analysis.solver.laws import LOCAL, Law
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    AXIAL,
    LEFT,
    NO_SLOT,
    RIGHT,
    Basic,
    Record,
    System,
)
from analysis.solver.sampling import sample, summed_deformation
from analysis.solver.zones import cracking, cracking_level, driving_moment

SEARCH_STEP = 1 / 12  # of the span, where the curvature need not have the sign of the moment


class Bracket(NamedTuple):
    start: float
    at_start: float
    end: float
    at_end: float
    mean: float  # of the slope between the two


class Shape(NamedTuple):
    from_chord: float  # that of the member
    absolute: float
    turn: float  # the section's rotation times L: without shear strain, the slope by t


@kernel
def deformation_up_to(system: System, span: Record, law: Law, first_piece: int, t: float) -> Basic:
    """What the length up to t gives to the element's end rotations, summed from a piece's start."""
    element = system.elements[span.element]
    if t == 1.0:
        return Basic(0.0, element.deformation[LEFT], element.deformation[RIGHT])
    first = system.pieces[first_piece]
    axial_force, before = element.force[AXIAL], Basic(0.0, first.before_left, first.before_right)
    for index in range(first_piece, span.end_piece):
        piece = system.pieces[index]
        if piece.start >= t:
            break
        curve = moment_curve(piece, element.force, 0.0)
        sums = integrals(curve, piece.start, min(piece.end, t))
        flexibility = system.sections[piece.section].uncracked
        before = combine(before, deformation(flexibility, axial_force, sums), element.length)
        if system.sections[piece.section].shear > 0.0:
            sheared = shear_deformation(system, element, piece, min(piece.end, t))
            before = combine(before, sheared, 1.0)
    for index in range(first.first_stretch, span.end_stretch):
        stretch = system.stretches[index]
        if stretch.start >= t:
            break
        side, end = cracking(system, stretch.section, stretch.sign), min(stretch.end, t)
        is_sampled = varies(law, side, element)
        if is_sampled and stretch.end <= t:  # the iteration has already summed its Gauss points
            before = combine(before, Basic(0.0, stretch.left, stretch.right), 1.0)
        elif is_softened(law, stretch):
            if is_sampled:
                count = sample(system, element, law, stretch, end, False, NO_SLOT)
                extra = summed_deformation(system.points[0], 0, count)[0]
            else:
                curve = moment_curve(system.pieces[stretch.piece], element.force, 0.0)
                extra = deformation(side.extra, axial_force, integrals(curve, stretch.start, end))
            xi = 1.0 if law.measure == LOCAL else stretch.xi
            before = combine(before, extra, element.length * xi)
    return before


@kernel
def prepare_spans(system: System, law: Law, with_sums: bool) -> None:
    """Give each span its stretches. Running sums by piece then make every later shape cheap."""
    for number in range(len(system.elements)):
        element, before = system.elements[number], Basic(0.0, 0.0, 0.0)
        stretch = int(element.first_stretch)
        for index in range(element.first_span, element.end_span):
            span = system.spans[index]
            span.first_stretch = stretch
            span.end_stretch = element.end_stretch
            span.has_sums = with_sums
            for each in range(span.first_piece, span.end_piece):
                piece = system.pieces[each]
                piece.first_stretch = stretch
                piece.before_left = before.left
                piece.before_right = before.right
                if not with_sums:  # for a member of one span
                    stretch = int(element.end_stretch)
                    break
                before = deformation_up_to(system, span, law, each, piece.end)
                while stretch < element.end_stretch and system.stretches[stretch].piece == each:
                    stretch += 1
            span.end_stretch = stretch


@kernel
def piece_at(system: System, span: Record, t: float) -> int:
    """The span's last piece that starts at t or before it, or else its first."""
    low, high = int(span.first_piece), int(span.end_piece)
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if system.pieces[middle].start <= t else (low, middle)
    return low


@kernel
def shape(system: System, span: Record, law: Law, t: float) -> Shape:
    """The deflected shape at the member's t, which lies in `span`, by virtual work."""
    element = system.elements[span.element]
    first = piece_at(system, span, t) if span.has_sums else int(span.first_piece)
    before = deformation_up_to(system, span, law, first, t)
    after_left = element.deformation[LEFT] - before.left
    reach = (1.0 + element.growth) * element.length
    from_chord = reach * ((1.0 - t) * before.right + t * after_left)
    left = system.dofs[element.dofs[ACROSS_A]].value
    right = system.dofs[element.dofs[ACROSS_B]].value
    return Shape(
        from_chord,
        from_chord + (1.0 - t) * left + t * right,
        reach * (after_left - before.right) + right - left,
    )


@kernel
def flattest_point(
    system: System, span: Record, law: Law, curve: Cubic, shear: float, tilt: float, ends: Bracket
) -> tuple[float, float]:
    """Where a monotonic slope is `tilt` (by Anderson and Björck), and the deflection there."""
    start, at_start, end, at_end, mean = ends
    deflection, flat = 0.0, 1e-6 * abs(at_end - at_start)
    bulge = 6.0 * mean - 3.0 * (at_start + at_end)  # of the parabola that has the slope's mean
    parabola = Cubic(0.0, at_start, at_end - at_start + bulge, -bulge, 0.0)
    t = start + (end - start) * crossing(parabola, 0.0, 0.0, 1.0)
    for trial in range(100):
        if trial > 0 or not start < t < end:
            t = end - at_end * (end - start) / (at_end - at_start)
        found = shape(system, span, law, t)
        here, deflection = found.turn + shear * slope(curve, t) - tilt, found.absolute
        if t == end or here == at_end:
            break
        if abs(here) <= flat:  # the deflection is now exact to rounding; one more step places it
            step = here * (t - end) / (here - at_end)
            return t - step, deflection - tilt * step
        if here * at_end < 0.0:
            start, at_start = end, at_end
        else:
            at_start *= 1.0 - here / at_end if abs(here) < abs(at_end) else 0.5
        end, at_end = t, here
    return t, deflection


@kernel
def bends_by_moment(system: System, element: Record, run: Record) -> bool:
    """Whether the curvature along a run has the sign of its driving moment."""
    section = system.sections[system.pieces[run.piece].section]
    is_shrunk = section.uncracked.free != 0.0 or section.sagging.extra.free != 0.0
    is_plain = element.force[AXIAL] == 0.0 or (
        section.sagging.outline > 0.0 and cracking_level(section.sagging, element) > 0.0
    )
    return is_plain and not (is_shrunk or section.shear > 0.0)


@kernel
def largest_deflection(
    system: System,
    span: Record,
    law: Law,
    runs: int,
    line_left: float,
    line_right: float,
    middle: Shape,
) -> tuple[float, float]:
    """From a line between the span's two ends, with its t. `middle` is the shape at mid-span.

    `system.runs` holds the span's `runs`. Under M alone, the slope is monotonic wherever M keeps
    its sign.
    """
    element, start, half = system.elements[span.element], span.start, 0.5 * (span.start + span.end)
    tilt = (line_right - line_left) / (span.end - start)
    base, here = line_left - tilt * start, shape(system, span, law, start)
    peak, peak_at = here.absolute - line_left, start
    reached = abs(middle.absolute - base - half * tilt)
    for index in range(runs):
        run = system.runs[index]
        section = system.sections[system.pieces[run.piece].section]
        curve, zero = moment_curve(system.pieces[run.piece], element.force, 0.0), run.end
        if run.at_start * run.at_end < 0.0:
            zero = crossing(driving_moment(system, element, run.piece), 0.0, run.start, run.end)
        shear = (1.0 + element.growth) * section.shear
        is_plain = bends_by_moment(system, element, run)
        following = system.runs[min(index + 1, runs - 1)]
        keeps_sign = index + 1 < runs and run.at_end * following.at_start > 0.0
        goes_on = keeps_sign and bends_by_moment(system, element, following)
        while start < run.end:
            end = zero if start < zero else run.end
            if start < half < end:
                end = half
            if not is_plain:
                end = min(end, start + SEARCH_STEP * (span.end - span.start))
            elif end == run.end and goes_on and end != half:
                break
            there = middle if end == half else shape(system, span, law, end)
            left, right = here.absolute - base - tilt * start, there.absolute - base - tilt * end
            rise = here.turn + shear * slope(curve, start) - tilt
            fall = there.turn + shear * slope(curve, end) - tilt
            most = min(
                abs(left) + abs(rise) * (end - start), abs(right) + abs(fall) * (end - start)
            )
            if rise * fall < 0.0 and most >= max(reached, abs(peak)):
                ends = Bracket(start, rise, end, fall, (right - left) / (end - start))
                t, deflection = flattest_point(system, span, law, curve, shear, tilt, ends)
                if abs(deflection - base - tilt * t) > abs(peak):
                    peak, peak_at = deflection - base - tilt * t, t
            if abs(right) > abs(peak):
                peak, peak_at = right, end
            start, here = end, there
    return peak, peak_at
