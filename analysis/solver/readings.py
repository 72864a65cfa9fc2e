"""Reads the values of a solved model into arrays, with their rounding noise cleared."""

from typing import NamedTuple

from analysis.arrays import Array, Values
from analysis.solver.cubic import moment_curve, slope
from analysis.solver.deflection import largest_deflection, shape
from analysis.solver.jit import kernel
from analysis.solver.laws import Law
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    AXIAL,
    LEFT,
    RIGHT,
    STRETCHES_PER_PIECE,
    Model,
    Record,
    record,
)
from analysis.solver.zones import split_into_runs

ROUNDING = 1e-12  # a force below this share of the largest of its kind is rounding noise
READING = record(moment="f8", shear="f8", deflection="f8", rotation="f8")  # at one place
MOMENT_RANGE = record(low="f8", low_at="f8", high="f8", high_at="f8")  # of a piece
ZONE = record(element="i8", sign="f8", start="f8", end="f8", length="f8", xi="f8")


class Summary(NamedTuple):
    """Of an element. Each `_at` is a t. `peak` is the largest deflection from the base line."""

    base_left: float
    base_right: float
    drop_left: float
    drop_right: float
    moment_left: float
    moment_right: float
    shear_left: float
    shear_right: float
    force_left: float
    force_right: float
    rotation_left: float
    rotation_right: float
    midspan: float
    peak: float
    peak_at: float
    low: float
    high: float
    high_at: float


SUMMARY = record(**dict.fromkeys(Summary._fields, "f8"))


class Scales(NamedTuple):
    moment: float  # the order of the largest, or of what would hold shrinkage straight
    rotation: float  # so that what the iteration leaves at a fixed end counts as noise


@kernel
def scales(model: Model) -> Scales:
    moment, flexibility = 0.0, model.elements[0].uncracked[LEFT, LEFT]
    for index in range(len(model.elements)):
        element = model.elements[index]
        moment = max(moment, abs(element.force[LEFT]), abs(element.force[RIGHT]))
        flexibility = min(flexibility, element.uncracked[LEFT, LEFT])
    for index in range(len(model.pieces)):
        whole = model.sections[model.pieces[index].section].uncracked
        moment = max(moment, abs(model.pieces[index].c1), abs(whole.free / whole.bending))
    return Scales(moment, 1e4 * moment * flexibility)


@kernel
def cleared(number: float, scale: float) -> float:
    return 0.0 if abs(number) <= ROUNDING * scale else number


@kernel
def end_forces(length: Values, left: Values, right: Values, rise: Values) -> tuple[Values, Values]:
    """Upward, from the simply supported reactions and MB − MA. It takes arrays too."""
    return left + rise / length, right - rise / length


@kernel
def moment_and_shear(model: Model, element: Record, t: float, scale: float) -> tuple[float, float]:
    """At a jump, the values just right of it; at t = 1, those just inside the element."""
    index = element.end_piece - 1
    while index > element.first_piece and model.pieces[index].start > t + ROUNDING:
        index -= 1
    piece, left, right = model.pieces[index], element.force[LEFT], element.force[RIGHT]
    s = t - piece.start  # the end moments enter by themselves, so that they come back exactly
    moment = (
        left * (1.0 - t) + right * t + piece.c0 + s * (piece.c1 + s * (piece.c2 + s * piece.c3))
    )
    rise = slope(moment_curve(piece, element.force, 0.0), t)
    return cleared(moment, scale), cleared(rise, scale) / element.length


@kernel
def fill_readings(
    model: Model, law: Law, moment: float, rotation: float, elements: Array, t: Array, out: Array
) -> None:
    """`moment` and `rotation` are the model's scales. With a negative `rotation`, forces alone."""
    for index in range(len(out)):
        element, reading = model.elements[elements[index]], out[index]
        reading.moment, reading.shear = moment_and_shear(model, element, t[index], moment)
        if rotation >= 0.0:
            found = shape(model, element, law, t[index])
            reading.deflection = found.absolute
            reading.rotation = cleared(found.turn / element.length, rotation)


@kernel
def fill_ranges(model: Model, element: Record, scale: float, ranges: Array) -> None:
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
    for index in range(element.first_piece, element.end_piece):
        bounds = ranges[index]
        bounds.low, bounds.high = cleared(bounds.low, scale), cleared(bounds.high, scale)


@kernel
def add_zones(model: Model, number: int, zones: Array, count: int) -> int:
    """Join an element's stretches into zones, after the first `count`. Return the new count."""
    element, since, last = model.elements[number], count, -1
    first = STRETCHES_PER_PIECE * element.first_piece
    for index in range(first, first + element.stretch_count):
        stretch = model.stretches[index]
        length = element.length * (stretch.end - stretch.start)
        if stretch.xi > 0.0 and length > 0.0:
            if stretch.zone != last:
                zone, count, last = zones[count], count + 1, stretch.zone
                zone.element, zone.sign = number, stretch.sign
                zone.start, zone.length, zone.xi = element.length * stretch.start, 0.0, 0.0
            zone = zones[count - 1]
            zone.end = element.length * stretch.end
            zone.length += length
            zone.xi += length * stretch.xi
    for index in range(since, count):
        zones[index].xi /= zones[index].length
    return count


@kernel
def fill_summaries(
    model: Model, law: Law, moment: float, rotation: float, out: Array, ranges: Array, zones: Array
) -> int:
    """Each element's summary, each piece's range of moment, and the zones. Return their count."""
    count = 0
    for number in range(len(model.elements)):
        element, summary = model.elements[number], out[number]
        summary.drop_left = model.dofs[element.dofs[ACROSS_A]].value
        summary.drop_right = model.dofs[element.dofs[ACROSS_B]].value
        summary.moment_left, summary.shear_left = moment_and_shear(model, element, 0.0, moment)
        summary.moment_right, summary.shear_right = moment_and_shear(model, element, 1.0, moment)
        summary.force_left, summary.force_right = end_forces(
            element.length,
            element.reaction_left,
            element.reaction_right,
            element.force[RIGHT] - element.force[LEFT],
        )
        for t in (0.0, 1.0, 0.5):
            found = shape(model, element, law, t)
            if t == 0.0:
                summary.rotation_left = cleared(found.turn / element.length, rotation)
            elif t == 1.0:
                summary.rotation_right = cleared(found.turn / element.length, rotation)
        summary.midspan = found.absolute
        base, tilt = summary.base_left, summary.base_right - summary.base_left
        summary.peak, summary.peak_at = largest_deflection(model, element, law, base, tilt, found)
        fill_ranges(model, element, moment, ranges)
        for index in range(element.first_piece, element.end_piece):
            bounds, is_first = ranges[index], index == element.first_piece
            if is_first or bounds.low < summary.low:
                summary.low = bounds.low
            if is_first or bounds.high >= summary.high:
                summary.high, summary.high_at = bounds.high, bounds.high_at
        count = add_zones(model, number, zones, count)
    return count
