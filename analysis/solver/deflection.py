"""Deflections and extremes along the elements of a solved model."""

from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.cubic import crossing, integrals, moment_curve, slope
from analysis.solver.element import combine, deformation, sample, sample_count, shear_deformation
from analysis.solver.jit import kernel
from analysis.solver.laws import Law, coefficient
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    AXIAL,
    LEFT,
    STRETCHES_PER_PIECE,
    Basic,
    Model,
    Record,
    record,
)
from analysis.solver.zones import cracking, driving_moment, split_into_runs

# For each element. It is measured from the straight line between `base_left` and `base_right`.
PEAK_DEFLECTION = record(value="f8", at="f8", base_left="f8", base_right="f8")
MOMENT_RANGE = record(low="f8", low_at="f8", high="f8", high_at="f8")  # for each piece
SEARCH_PARTS = 6  # of a length whose curvature need not have the sign of its moment


class Shape(NamedTuple):
    from_chord: float
    absolute: float
    turn: float  # the section's rotation times L: without shear strain, the slope by t


@kernel
def shape(model: Model, element: Record, law: Law, t: float) -> Shape:
    """The deflected shape at t, by virtual work."""
    axial_force = element.force[AXIAL]
    before = Basic(0.0, 0.0, 0.0)  # what the length up to t gives to the basic deformations
    for index in range(element.first_piece, element.end_piece):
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
    for index in range(first, first + element.stretch_count):
        stretch = model.stretches[index]
        if stretch.start < t:
            crack = cracking(model, stretch.section, stretch.sign)
            for point in range(sample_count(law, stretch)):
                sums, ratio = sample(model, element, law, stretch, min(stretch.end, t), point)
                xi = coefficient(law, ratio, crack.inertia_ratio)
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
def fill_deflections(model: Model, law: Law, elements: Array, places: Array, out: Array) -> None:
    for index in range(len(out)):
        out[index] = shape(model, model.elements[elements[index]], law, places[index]).absolute


@kernel
def fill_rotations(model: Model, law: Law, elements: Array, places: Array, out: Array) -> None:
    for index in range(len(out)):
        element = model.elements[elements[index]]
        out[index] = shape(model, element, law, places[index]).turn / element.length


@kernel
def flattest_point(
    model: Model, element: Record, law: Law, piece: Record, tilt: float, start: float, end: float
) -> float:
    """Where a monotonic slope is `tilt` (by the Illinois method), or `end` if it nowhere is."""
    at_start = at_end = 0.0
    t, curve = start, moment_curve(piece, element.force, 0.0)
    shear = (1.0 + element.growth) * model.sections[piece.section].shear
    for trial in range(100):
        here = shape(model, element, law, t).turn + shear * slope(curve, t) - tilt
        if trial == 0:
            at_start, t = here, end
            continue
        if trial == 1 and here * at_start >= 0.0:
            break
        if trial > 1:
            if here == 0.0 or abs(t - end) < 1e-12:
                break
            start, at_start = (end, at_end) if here * at_end < 0.0 else (start, 0.5 * at_start)
        end, at_end = t, here
        t = end - at_end * (end - start) / (at_end - at_start)
    return t


@kernel
def search_peak(
    model: Model, element: Record, law: Law, peak: Record, piece: Record, start: float, end: float
) -> None:
    """Along a length where M keeps its sign. Under M alone the slope is monotonic there."""
    section, tilt = model.sections[piece.section], peak.base_right - peak.base_left
    is_plain = section.uncracked.free == 0.0 and section.sagging.extra.free == 0.0
    parts = 1 if is_plain and section.shear == 0.0 and element.force[AXIAL] == 0.0 else SEARCH_PARTS
    for part in range(parts):
        left = start + (end - start) * part / parts
        right = end - (end - start) * (parts - 1 - part) / parts
        t = flattest_point(model, element, law, piece, tilt, left, right)
        for _ in range(1 + (section.shear > 0.0 and t != right)):  # shear kinks under a point load
            deflection = shape(model, element, law, t).absolute - peak.base_left - tilt * t
            if abs(deflection) > abs(peak.value):
                peak.value, peak.at = deflection, t
            t = right


@kernel
def fill_extremes(model: Model, law: Law, peaks: Array, ranges: Array) -> None:
    """Each element's largest deflection, and each piece's least and greatest moment."""
    for number in range(len(model.elements)):
        element, peak = model.elements[number], peaks[number]
        peak.value, peak.at = model.dofs[element.dofs[ACROSS_A]].value - peak.base_left, 0.0
        for index in range(split_into_runs(model, element)):
            run = model.runs[index]
            bounds = ranges[run.piece]
            offset = model.sections[model.pieces[run.piece].section].kern * element.force[AXIAL]
            if run.start == model.pieces[run.piece].start:
                bounds.low = bounds.high = run.at_start + offset
                bounds.low_at = bounds.high_at = run.start
            if run.at_end + offset < bounds.low:
                bounds.low, bounds.low_at = run.at_end + offset, run.end
            if run.at_end + offset > bounds.high:
                bounds.high, bounds.high_at = run.at_end + offset, run.end
            start, end = run.start, run.end
            if run.at_start * run.at_end < 0.0:
                end = crossing(driving_moment(model, element, run.piece), 0.0, start, end)
            while start < run.end:
                search_peak(model, element, law, peak, model.pieces[run.piece], start, end)
                start, end = end, run.end
        last = model.dofs[element.dofs[ACROSS_B]].value - peak.base_right
        if abs(last) > abs(peak.value):
            peak.value, peak.at = last, 1.0
