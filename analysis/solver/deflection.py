"""The deflected shape, and its largest value, along the elements of a solved model."""

from typing import NamedTuple

from analysis.solver.cubic import Cubic, crossing, integrals, moment_curve, slope
from analysis.solver.element import (
    combine,
    deformation,
    sample,
    sample_count,
    sample_xi,
    shear_deformation,
)
from analysis.solver.jit import kernel
from analysis.solver.laws import Law
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    AXIAL,
    LEFT,
    RIGHT,
    STRETCHES_PER_PIECE,
    Basic,
    Model,
    Record,
)
from analysis.solver.zones import cracking, driving_moment, split_into_runs

SEARCH_STEP = 1 / 12  # of the span, where the curvature need not have the sign of the moment


class Bracket(NamedTuple):
    start: float
    at_start: float
    end: float
    at_end: float


class Shape(NamedTuple):
    from_chord: float
    absolute: float
    turn: float  # the section's rotation times L: without shear strain, the slope by t


@kernel
def shape(model: Model, element: Record, law: Law, t: float) -> Shape:
    """The deflected shape at t, by virtual work."""
    axial_force = element.force[AXIAL]
    before = Basic(0.0, 0.0, 0.0)  # what the length up to t gives to the basic deformations
    pieces, stretches = element.end_piece - element.first_piece, element.stretch_count
    if t == 1.0:  # which the element already holds
        whole, pieces, stretches = element.deformation, 0, 0
        before = Basic(whole[AXIAL], whole[LEFT], whole[RIGHT])
    for index in range(element.first_piece, element.first_piece + pieces):
        piece = model.pieces[index]
        if piece.start < t:
            curve = moment_curve(piece, element.force, 0.0)
            sums = integrals(curve, piece.start, min(piece.end, t))
            flexibility = model.sections[piece.section].uncracked
            before = combine(before, deformation(flexibility, axial_force, sums), element.length)
            if model.sections[piece.section].shear > 0.0:
                sheared = shear_deformation(model, element, piece, min(piece.end, t))
                before = combine(before, sheared, 1.0)
    first = STRETCHES_PER_PIECE * element.first_piece
    for index in range(first, first + stretches):
        stretch = model.stretches[index]
        if stretch.start < t:
            crack = cracking(model, stretch.section, stretch.sign)
            for point in range(sample_count(law, stretch)):
                sums, ratio = sample(model, element, law, stretch, min(stretch.end, t), point)
                xi, _ = sample_xi(model, law, stretch, sums, ratio)
                extra = deformation(crack.extra, axial_force, sums)
                before = combine(before, extra, element.length * xi)
    after_left = element.deformation[LEFT] - before.left
    reach = (1.0 + element.growth) * element.length
    from_chord = reach * ((1.0 - t) * before.right + t * after_left)
    left = model.dofs[element.dofs[ACROSS_A]].value
    right = model.dofs[element.dofs[ACROSS_B]].value
    return Shape(
        from_chord,
        from_chord + (1.0 - t) * left + t * right,
        reach * (after_left - before.right) + right - left,
    )


@kernel
def flattest_point(
    model: Model, element: Record, law: Law, curve: Cubic, shear: float, tilt: float, ends: Bracket
) -> tuple[float, float]:
    """Where a monotonic slope is `tilt` (by Anderson and Björck), and the deflection there."""
    start, at_start, end, at_end = ends
    t, deflection, flat = 0.0, 0.0, 1e-6 * abs(at_end - at_start)
    for _ in range(100):
        t = end - at_end * (end - start) / (at_end - at_start)
        found = shape(model, element, law, t)
        here, deflection = found.turn + shear * slope(curve, t) - tilt, found.absolute
        if t == end or here == at_end:
            break
        if abs(here) <= flat:  # the deflection is now exact to rounding; one more step places it
            return t - here * (t - end) / (here - at_end), deflection
        if here * at_end < 0.0:
            start, at_start = end, at_end
        else:
            at_start *= 1.0 - here / at_end if abs(here) < abs(at_end) else 0.5
        end, at_end = t, here
    return t, deflection


@kernel
def bends_by_moment(model: Model, element: Record, run: Record) -> bool:
    """Whether the curvature along a run has the sign of its moment."""
    section = model.sections[model.pieces[run.piece].section]
    is_shrunk = section.uncracked.free != 0.0 or section.sagging.extra.free != 0.0
    return not (is_shrunk or section.shear > 0.0 or element.force[AXIAL] != 0.0)


@kernel
def largest_deflection(
    model: Model, element: Record, law: Law, base: float, tilt: float, middle: Shape
) -> tuple[float, float]:
    """From the line base + tilt·t, with its t. `middle` is the shape at mid-span.

    Under M alone, the slope is monotonic wherever M keeps its sign.
    """
    here, start, runs = shape(model, element, law, 0.0), 0.0, split_into_runs(model, element)
    peak, peak_at, reached = here.absolute - base, 0.0, abs(middle.absolute - base - 0.5 * tilt)
    for index in range(runs):
        run = model.runs[index]
        section = model.sections[model.pieces[run.piece].section]
        curve, zero = moment_curve(model.pieces[run.piece], element.force, 0.0), run.end
        if run.at_start * run.at_end < 0.0:
            zero = crossing(driving_moment(model, element, run.piece), 0.0, run.start, run.end)
        shear = (1.0 + element.growth) * section.shear
        is_plain, following = (
            bends_by_moment(model, element, run),
            model.runs[min(index + 1, runs - 1)],
        )
        keeps_sign = index + 1 < runs and run.at_end * following.at_start > 0.0
        goes_on = keeps_sign and bends_by_moment(model, element, following)
        while start < run.end:
            end = zero if start < zero else run.end
            if start < 0.5 < end:
                end = 0.5
            if not is_plain:
                end = min(end, start + SEARCH_STEP)
            elif end == run.end and goes_on and end != 0.5:
                break
            there = middle if end == 0.5 else shape(model, element, law, end)
            left, right = here.absolute - base - tilt * start, there.absolute - base - tilt * end
            rise = here.turn + shear * slope(curve, start) - tilt
            fall = there.turn + shear * slope(curve, end) - tilt
            most = min(
                abs(left) + abs(rise) * (end - start), abs(right) + abs(fall) * (end - start)
            )
            if rise * fall < 0.0 and most >= max(reached, abs(peak)):
                ends = Bracket(start, rise, end, fall)
                t, deflection = flattest_point(model, element, law, curve, shear, tilt, ends)
                if abs(deflection - base - tilt * t) > abs(peak):
                    peak, peak_at = deflection - base - tilt * t, t
            if end == 1.0:  # exactly the support's own
                right = model.dofs[element.dofs[ACROSS_B]].value - base - tilt
            if abs(right) > abs(peak):
                peak, peak_at = right, end
            start, here = end, there
    return peak, peak_at
