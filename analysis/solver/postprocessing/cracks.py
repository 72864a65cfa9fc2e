"""Lists the cracks of a solved span: as zones to report, and as the lengths that pass Mcr."""

from analysis.arrays import Array
from analysis.solver.cubic import crossing
from analysis.solver.jit import kernel
from analysis.solver.postprocessing.members import along_span
from analysis.solver.records import AXIAL, Record, System
from analysis.solver.zones import (
    cracking,
    cracking_level,
    driving_moment,
    is_in_zone,
    split_into_runs,
)


@kernel
def add_zones(system: System, span: Record, number: int, zones: Array, count: int) -> int:
    """Join the span's stretches into zones, after the first `count`. Return the new count."""
    since, last = count, 0
    for index in range(span.first_stretch, span.end_stretch):
        stretch = system.stretches[index]
        length = system.elements[span.element].length * (stretch.end - stretch.start)
        if stretch.xi > 0.0 and length > 0.0:
            if count == since or not is_in_zone(stretch, last, zones[count - 1].sign):
                zone, count, last = zones[count], count + 1, stretch.zone
                zone.span, zone.sign = number, stretch.sign
                zone.start, zone.length, zone.xi = along_span(span, stretch.start), 0.0, 0.0
            zone = zones[count - 1]
            zone.end = along_span(span, stretch.end)
            zone.length += length
            zone.xi += length * stretch.xi
    for index in range(since, count):
        zones[index].xi /= zones[index].length
    return count


@kernel
def past_cracking(system: System, element: Record, run: Record, sign: float) -> tuple[float, float]:
    """The part of a run on which M passes the Mcr of its own section. It may have no length."""
    piece = system.pieces[run.piece]
    side = cracking(system, piece.own_section, sign)
    shift = system.sections[piece.own_section].kern - system.sections[piece.section].kern
    level = cracking_level(side, element) + sign * shift * element.force[AXIAL]
    is_left, is_right = sign * run.at_start > level, sign * run.at_end > level
    if side.inertia_ratio == 0.0 or not (is_left or is_right):
        return run.start, run.start
    if is_left and is_right:
        return run.start, run.end
    curve = driving_moment(system, element, run.piece)
    front = crossing(curve, sign * level, run.start, run.end)
    return (run.start, front) if is_left else (front, run.end)


@kernel
def add_cracked_lengths(system: System, span: Record, cracks: Array, count: int) -> int:
    """Store where M passes Mcr, after the first `count`. Return the new count."""
    element = system.elements[span.element]
    for index in range(split_into_runs(system, element, span.first_piece, span.end_piece)):
        for sign in (1.0, -1.0):
            start, end = past_cracking(system, element, system.runs[index], sign)
            if start < end:
                crack, count = cracks[count], count + 1
                crack.element, crack.start, crack.end = element.number, start, end
                crack.sign = sign
    return count
