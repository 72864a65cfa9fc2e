"""Lists the places along a solved span at which a stress or a crack width can be greatest."""

import math
from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.cracked_section import crack_points
from analysis.solver.cubic import moment_curve, value
from analysis.solver.inputs import SAME_PLACE, Loading
from analysis.solver.iteration.cycle import has_columns
from analysis.solver.iteration.equilibrium import ROUNDING, cleared
from analysis.solver.jit import kernel
from analysis.solver.loading import SLIVER, along_member
from analysis.solver.postprocessing.cracks import past_cracking
from analysis.solver.postprocessing.deflection import piece_at
from analysis.solver.postprocessing.members import (
    Extremes,
    along_span,
    moment_and_shear,
    piece_extremes,
)
from analysis.solver.postprocessing.outputs import (
    ASKED_FOR,
    EXTREME,
    FRONT,
    LEFT_END,
    RIGHT_END,
    Outputs,
)
from analysis.solver.records import AXIAL, MOST_POINTS, Record, System
from analysis.solver.zones import cracking, cracking_level, driving_moment, kern_of, split_into_runs


class Listed(NamedTuple):
    """How far the spans so far have come in three lists of `Outputs`."""

    places: int
    open_cracks: int
    points: int


@kernel
def set_place(
    system: System, span: Record, piece: int, t: float, moment: float, is_open: bool, place: Record
) -> None:
    """A place that `is_open` lies in an earlier crack, so it is cracked under any such moment."""
    section, element = system.pieces[piece].own_section, system.elements[span.element]
    axial = element.force[AXIAL]
    driving = moment - system.sections[section].kern * axial
    side = cracking(system, section, 1.0 if driving >= 0.0 else -1.0)
    place.at, place.axial, place.moment = along_span(span, t), axial, moment
    place.section, place.hogs, place.kind = section, driving < 0.0, EXTREME
    is_past = abs(driving) > cracking_level(side, element)
    place.cracked = (is_open or is_past) and side.inertia_ratio > 0.0


@kernel
def set_planes(case: Loading, room: Array, places: Array, planes: Array, count: int) -> None:
    """The strains at a crack, from the forces alone. They are NaN for a section with no outline."""
    points, first = room[0], 0
    while first < count:  # the places that follow one another in one section go together
        section, size = places[first].section, 0
        while size < min(MOST_POINTS, count - first) and places[first + size].section == section:
            place = places[first + size]
            points.axial[size], points.moment[size], size = place.axial, place.moment, size + 1
        points.count, points.most_inertia, points.has_start = size, math.inf, 0
        has_outline = case.sections[section].sagging.outline > 0.0
        if has_outline:
            crack_points(room, case.outlines[section : section + 1], case.layers[section])
        for index in range(size):
            plane = planes[first + index]
            plane.strain = points.strain[index] if has_outline else math.nan
            plane.curvature = points.curvature[index] if has_outline else math.nan
        first += size


@kernel
def extremes_in_cracks(
    system: System, element: Record, first: int, end_run: int, cracks: Array, scale: float
) -> Extremes:
    """Of the driving moments on one piece's runs that open one of `cracks`, or else 0."""
    low = low_at = high = high_at = 0.0
    curve = driving_moment(system, element, system.runs[first].piece)
    for number in range(first, end_run):
        for each in range(len(cracks)):
            run, crack = system.runs[number], cracks[each]
            start, end = max(run.start, crack.start), min(run.end, crack.end)
            if end - start > SLIVER:
                for t in (start, end):
                    moment = value(curve, t)
                    if crack.sign > 0.0 and moment > high:
                        high, high_at = moment, t
                    elif crack.sign < 0.0 and moment < low:
                        low, low_at = moment, t
    return Extremes(cleared(low, scale), low_at, cleared(high, scale), high_at)


@kernel
def add_fronts(system: System, span: Record, runs: int, places: Array, count: int) -> int:
    """With an axial force, a stress can be greatest just inside or just outside a crack front."""
    element = system.elements[span.element]
    for index in range(runs):
        run = system.runs[index]
        for sign in (1.0, -1.0):
            start, end = past_cracking(system, element, run, sign)
            t = end if start == run.start else start
            if run.start < t < run.end:
                moment = value(moment_curve(system.pieces[run.piece], element.force, 0.0), t)
                for is_cracked in (1, 0):
                    set_place(system, span, run.piece, t, moment, False, places[count])
                    places[count].cracked, places[count].kind = is_cracked, FRONT
                    count += 1
    return count


@kernel
def add_places(
    system: System, span: Record, number: int, scale: float, out: Outputs, done: Listed
) -> Listed:
    """Store the span's places after those that are `done`."""
    element, places, since = system.elements[span.element], out.places, done.places
    count, crack, point = done
    while crack < len(out.open_cracks) and out.open_cracks[crack].element < element.number:
        crack += 1
    last = crack
    while last < len(out.open_cracks) and out.open_cracks[last].element == element.number:
        last += 1
    cracks = out.open_cracks[crack:last]
    runs = split_into_runs(system, element, span.first_piece, span.end_piece)
    for in_cracks in range(2 if len(cracks) else 1):
        run = 0
        while run < runs:
            first, index = run, system.runs[run].piece
            found, run = piece_extremes(system, element, first, runs, scale)
            shift = 0.0
            if in_cracks:
                found = extremes_in_cracks(system, element, first, run, cracks, scale)
                shift = kern_of(system, index) * element.force[AXIAL]
            for moment, t in ((found.low, found.low_at), (found.high, found.high_at)):
                if moment != 0.0 or not in_cracks:
                    set_place(system, span, index, t, moment + shift, in_cracks > 0, places[count])
                    count += 1
    if out.with_fronts:
        count = add_fronts(system, span, runs, places, count)
    while point < len(out.spans) and out.spans[point] < number:
        point += 1
    end = LEFT_END if len(out.spans) or not has_columns(system) else RIGHT_END + 1
    while end <= RIGHT_END:  # the points that are asked for, and then the two ends
        kind, share = end, float(end - LEFT_END)
        if point < len(out.spans) and out.spans[point] == number:
            kind, share, point = ASKED_FOR, out.t[point, 0], point + 1
        else:
            end += 1
        t = along_member(span, share)
        index = piece_at(system, span, t + ROUNDING * (span.end - span.start))
        moment, is_open = moment_and_shear(system, span, t, scale)[0], False
        shift = kern_of(system, index) * element.force[AXIAL]
        for each in range(len(cracks)):
            is_within = cracks[each].start - SAME_PLACE <= t <= cracks[each].end + SAME_PLACE
            is_open = is_open or (is_within and cracks[each].sign * (moment - shift) > 0.0)
        set_place(system, span, index, t, moment, is_open, places[count])
        places[count].kind, count = kind, count + 1
    for index in range(since, count):
        places[index].span = number
    return Listed(count, crack, point)
