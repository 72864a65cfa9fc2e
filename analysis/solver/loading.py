"""Cuts each member into pieces, and gives each piece its cubic of the free moment M0.

M0 is the moment of the member as a simple span. A piece ends at each load, at each change of
section, and where an earlier crack starts or ends, so each face has one earlier crack or none.
"""

from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.inputs import SAME_PLACE, Loading, Model, line
from analysis.solver.jit import kernel
from analysis.solver.laws import Law
from analysis.solver.records import NO_CRACK, RUNS_PER_PIECE, Record, System

# Of a member. At a free end, where M has a double root, rounding moves a crack front this far.
SLIVER = 1e-7


class Segments(NamedTuple):
    ends: Array
    sections: Array


@kernel
def along_member(span: Record, share: float) -> float:
    """The member's t at a share of one of its spans."""
    return (1.0 - share) * span.start + share * span.end


@kernel
def load_row(
    system: System, model: Model, case: Loading, law: Law, row: int, first: int, crack: int
) -> tuple[int, int]:
    """Fill the system with one row. Its pieces start at `first`, and its cracks after `crack`.

    Return the values of both for the next row.
    """
    dofs, spans = model.dofs[line(model.dofs, row)], model.spans[line(model.spans, row)]
    loads = model.loads[line(model.loads, row)]
    ends, numbers = model.segment_ends, model.segment_sections
    segments = Segments(ends[line(ends, row)], numbers[line(numbers, row)])
    live, count, segment, load = case.live[line(case.live, row)], first, 0, 0
    for index in range(len(dofs)):
        given, dof = dofs[index], system.dofs[index]
        dof.value, dof.step, dof.load, dof.spring = given.value, 0.0, given.load, given.spring
    for index in range(len(model.members)):
        member, element = model.members[index], system.elements[index]
        element.number, element.direction = row * len(model.members) + index, member.direction
        element.first_span, element.end_span = member.first_span, member.end_span
        element.bends_alone = law.gross and member.direction > 0.0
        for end in range(6):
            element.dofs[end] = member.dofs[end]
        element.first_piece, element.first_cut = count, RUNS_PER_PIECE * (count - first)
        if model.is_uniform:
            size = spans[member.first_span]
            count = load_uniformly(system, index, size, segments, count - first, count)
        else:
            uncut, segment, load = cut_member(
                system, index, spans, segments, segment, loads, load, live
            )
            integrate(system.uncut, uncut, element)
            count, crack = split_at_cracks(system, int(element.number), uncut, count, crack)
        element.end_piece, element.growth = count, 0.0
        for each in range(element.first_piece, count if law.by_member else 0):
            system.pieces[each].section = case.member_sections + 2 * element.number
    return count, crack


@kernel
def cut_member(
    system: System,
    index: int,
    spans: Array,
    segments: Segments,
    segment: int,
    loads: Array,
    load: int,
    live: Array,
) -> tuple[int, int, int]:
    """Fill `system.uncut` with a member's pieces. Return their count, the next segment and load."""
    element, count, length, reached = system.elements[index], 0, 0.0, 0.0
    for number in range(element.first_span, element.end_span):
        length += spans[number].length
    element.length, system.uncut[0].c0, system.uncut[0].c1 = length, 0.0, 0.0
    for number in range(element.first_span, element.end_span):
        span, size, first_load, since = system.spans[number], spans[number], load, count
        span.element, span.length, span.start = index, size.length, reached / length
        reached += size.length
        span.end = reached / length
        while load < len(loads) and loads[load].span == number:
            load += 1
        own = loads[first_load:load]
        udl = (size.udl + live[number] * size.live_udl + size.weight) * length**2
        count, segment = cut_span(system, number, segments, segment, own, live[number], udl, count)
        for each in range(len(own)):
            if factor := live[number] if own[each].is_live else 1.0:
                add_load(system.uncut[since : count + 1], span, length, own[each], factor)
    return count, segment, load


@kernel
def insert(places: Array, count: int, t: float) -> int:
    """Add t to the first `count` places, which are in order. Return the new count."""
    index = count
    while index > 0 and places[index - 1] > t:
        places[index], index = places[index - 1], index - 1
    places[index] = t
    return count + 1


@kernel
def cut_span(
    system: System,
    number: int,
    segments: Segments,
    segment: int,
    loads: Array,
    live: float,
    udl: float,
    count: int,
) -> tuple[int, int]:
    """Add a span's pieces after the first `count`. Return the new count, and the next segment.

    Until `integrate`, a piece's c0 to c3 hold its loads as moments: the couple and the force
    times L at its start, and the intensity times L² and its slope by t.
    """
    span, places, found, last = system.spans[number], system.cuts, 0, segment
    while segments.ends[last] < 1.0:
        found, last = insert(places, found, segments.ends[last]), last + 1
    for index in range(len(loads)):
        if live != 0.0 or not loads[index].is_live:
            found = insert(places, found, loads[index].from_ / span.length)
            if loads[index].to != loads[index].from_:
                found = insert(places, found, loads[index].to / span.length)
    start = 0.0
    for index in range(found + 1):
        end = places[index] if index < found else 1.0
        if index == found or start + SAME_PLACE < end < 1.0 - SAME_PLACE:
            while segments.ends[segment] <= 0.5 * (start + end):
                segment += 1
            piece, count = system.uncut[count], count + 1
            piece.start, piece.end = along_member(span, start), along_member(span, end)
            piece.span = number
            piece.section = segments.sections[segment]
            piece.c2 = udl
            piece.c3 = 0.0
            system.uncut[count].c0 = system.uncut[count].c1 = 0.0
            start = end
    return count, last + 1


@kernel
def piece_from(pieces: Array, span: Record, x: float) -> int:
    """The piece that starts at x. The last of `pieces` is the one after the span."""
    low, high = 0, len(pieces) - 1
    if x / span.length >= 1.0 - SAME_PLACE:
        return high
    while high - low > 1:
        middle = (low + high) // 2
        if pieces[middle].start <= along_member(span, x / span.length):
            low = middle
        else:
            high = middle
    return low


@kernel
def add_load(pieces: Array, span: Record, length: float, load: Record, factor: float) -> None:
    first, last = piece_from(pieces, span, load.from_), piece_from(pieces, span, load.to)
    start, end, force = factor * load.start, factor * load.end, factor * load.force
    if first == last:  # a distributed load that is too short for a piece of its own is a force too
        pieces[first].c0 += factor * load.moment
        pieces[first].c1 += (force + 0.5 * (start + end) * (load.to - load.from_)) * length
    for index in range(first, last):
        rate = (end - start) * length**2 / (pieces[last - 1].end - pieces[first].start)
        pieces[index].c2 += start * length**2 + rate * (pieces[index].start - pieces[first].start)
        pieces[index].c3 += rate


@kernel
def integrate(pieces: Array, count: int, element: Record) -> None:
    """March from the left as if that end were free. Then add the reaction that closes M0."""
    moment = shear = 0.0
    for index in range(count):
        piece = pieces[index]
        moment, shear, s = moment + piece.c0, shear - piece.c1, piece.end - piece.start
        piece.c0, piece.c1, piece.c2, piece.c3 = moment, shear, -piece.c2 / 2, -piece.c3 / 6
        moment += s * (shear + s * (piece.c2 + s * piece.c3))
        shear += s * (2 * piece.c2 + 3 * s * piece.c3)
    left = -(moment + pieces[count].c0)
    element.reaction_left = left / element.length
    element.reaction_right = (pieces[count].c1 - shear - left) / element.length
    for index in range(count):
        pieces[index].c0 += left * pieces[index].start
        pieces[index].c1 += left


@kernel
def load_uniformly(
    system: System, index: int, size: Record, segments: Segments, segment: int, count: int
) -> int:
    """Store a member of one span under a uniform load, as one piece a segment. Return the count."""
    element, span, start = system.elements[index], system.spans[index], 0.0
    element.length, span.length, span.element = size.length, size.length, index
    span.start, span.end, span.first_piece = 0.0, 1.0, count
    element.reaction_left = element.reaction_right = 0.5 * size.udl * size.length
    scale = 0.5 * size.udl * size.length * size.length  # M0 = scale·t·(1 − t)
    while start < 1.0:
        piece = system.pieces[count]
        piece.start = start
        piece.end = segments.ends[segment]
        piece.span = index
        piece.sagging_crack = piece.hogging_crack = NO_CRACK
        piece.section = piece.own_section = segments.sections[segment]
        piece.c0, piece.c1 = scale * start * (1.0 - start), scale * (1.0 - 2.0 * start)
        piece.c2, piece.c3 = -scale, 0.0
        start, segment, count = segments.ends[segment], segment + 1, count + 1
    span.end_piece = count
    return count


@kernel
def end_of_face(cracks: Array, first: int, element: int, sign: float) -> int:
    """The first crack from `first` on that comes after those of this element and sign."""
    while (
        first < len(cracks) and 4 * (cracks[first].element - element) + cracks[first].sign <= sign
    ):
        first += 1
    return first


@kernel
def crack_at(cracks: Array, crack: int, last: int, t: float) -> tuple[int, int, float]:
    """Among one face's cracks: the next one from t on, the one at t, and where that changes."""
    while crack < last and cracks[crack].end <= t + SLIVER:
        crack += 1
    if crack == last:
        return crack, NO_CRACK, 1.0
    if cracks[crack].start <= t + SLIVER:
        return crack, crack, cracks[crack].end
    return crack, NO_CRACK, cracks[crack].start


@kernel
def split_at_cracks(
    system: System, element: int, uncut: int, count: int, crack: int
) -> tuple[int, int]:
    """Store the uncut pieces after the first `count`, split at the cracks from `crack` onward.

    Return the new values of both.
    """
    cracks = system.cracks
    hogging = end_of_face(cracks, crack, element, -2.0)
    sagging = middle = end_of_face(cracks, hogging, element, -1.0)
    last = end_of_face(cracks, middle, element, 1.0)
    for index in range(uncut):
        whole = system.uncut[index]
        start, span = whole.start, system.spans[whole.span]
        if index == 0 or system.uncut[index - 1].span != whole.span:
            span.first_piece = count
        while start < whole.end:
            piece, s = system.pieces[count], start - whole.start
            hogging, piece.hogging_crack, end = crack_at(cracks, hogging, middle, start)
            sagging, piece.sagging_crack, other = crack_at(cracks, sagging, last, start)
            end = min(end, other)
            piece.start, piece.end = start, end if end < whole.end - SLIVER else whole.end
            piece.span, piece.section, piece.own_section = whole.span, whole.section, whole.section
            piece.c0 = whole.c0 + s * (whole.c1 + s * (whole.c2 + s * whole.c3))
            piece.c1 = whole.c1 + s * (2.0 * whole.c2 + 3.0 * s * whole.c3)
            piece.c2, piece.c3 = whole.c2 + 3.0 * s * whole.c3, whole.c3
            start, count = piece.end, count + 1
        span.end_piece = count
    return count, last
