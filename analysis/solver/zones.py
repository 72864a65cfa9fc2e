"""Finds an element's cracked zones from its forces.

The member is cut where M changes sign and at the interior minima of |M|. What is cracked between
two cuts is one zone. Under downward loads these are the papers' xA, xS and xB.
"""

from analysis.solver.cubic import Cubic, crossing, moment_curve, slope, turning_points, value
from analysis.solver.jit import kernel
from analysis.solver.laws import PEAK, Law
from analysis.solver.records import AXIAL, NO_CRACK, Record, System

FLAT = 1e-9  # a slope or a jump below this share of the member's largest moment is rounding noise
OPENING = 1e-6  # of Mcr; an earlier crack is open from here, so that noise about M = 0 opens none


@kernel
def kern_of(system: System, piece: int) -> float:
    """That of the section which the law takes on a piece."""
    return system.sections[system.pieces[piece].section].kern


@kernel
def driving_moment(system: System, element: Record, index: int) -> Cubic:
    """M − kern·N on a piece, whose sign tells which face is in more tension."""
    return moment_curve(system.pieces[index], element.force, kern_of(system, index))


@kernel
def cracking(system: System, number: int, sign: float) -> Record:
    section = system.sections[number]
    return section.sagging if sign > 0.0 else section.hogging


@kernel
def earlier_crack(piece: Record, sign: float) -> int:
    return piece.sagging_crack if sign > 0.0 else piece.hogging_crack


@kernel
def core_of(side: Record, element: Record) -> float:
    """By how much a unit of the element's tension lowers the moment that cracks a side."""
    return 0.0 if element.bends_alone and element.force[AXIAL] < 0.0 else side.core


@kernel
def cracking_level(side: Record, element: Record) -> float:
    """The size of the driving moment that cracks a side. Tension can bring it below 0."""
    return side.moment - core_of(side, element) * element.force[AXIAL]


@kernel
def split_into_runs(system: System, element: Record, first_piece: int, end_piece: int) -> int:
    """Fill `system.runs` with the monotonic runs of these pieces, and return their number."""
    count = 0
    for index in range(first_piece, end_piece):
        curve = driving_moment(system, element, index)
        start, last = system.pieces[index].start, system.pieces[index].end
        first_turn, second_turn = turning_points(curve)
        while start < last:
            turn = first_turn if first_turn > start else second_turn
            end = turn if start < turn < last else last
            run = system.runs[count]
            run.start, run.end, run.piece = start, end, index
            run.at_start, run.at_end = value(curve, start), value(curve, end)
            run.slope = slope(curve, 0.5 * (start + end))
            count += 1
            start = end
    return count


@kernel
def find_cuts(system: System, element: Record, runs: int) -> None:
    """Store the interior minima of |M|. A flat minimum is cut at its middle."""
    noise = 0.0
    for index in range(runs):
        run = system.runs[index]
        noise = max(noise, max(abs(run.at_start), abs(run.at_end)))
    noise *= FLAT
    count, cut_run = 0, -1
    trend, trend_end, moment = 0.0, 0.0, system.runs[0].at_start
    kern = kern_of(system, system.runs[0].piece)
    for index in range(runs):
        run = system.runs[index]
        # A change of section shifts the driving moment, which is no jump of M.
        before, kern = kern, kern_of(system, run.piece)
        moment -= (kern - before) * element.force[AXIAL]
        for step in range(2):  # the jump into the run (under a couple), and then the run itself
            change = run.slope if step else run.at_start - moment
            if abs(change) > noise:
                # One cut a run at most, which keeps within the room that `cuts` has.
                if change * trend < 0.0 and change * moment > 0.0 and cut_run != index:
                    system.cuts[element.first_cut + count] = 0.5 * (trend_end + run.start)
                    count, cut_run = count + 1, index
                trend, trend_end = change, run.end if step else run.start
            moment = run.at_end if step else run.at_start
    element.cut_count = count


@kernel
def find_summit(system: System, element: Record, runs: int) -> None:
    highest, element.summit = system.runs[0].at_start, 0.0
    for index in range(runs):
        run = system.runs[index]
        if run.at_start > highest:
            highest, element.summit = run.at_start, run.start
        if run.at_end > highest:
            highest, element.summit = run.at_end, run.end


@kernel
def add_stretches(
    system: System, element: Record, law: Law, run: Record, sign: float, zone: int
) -> None:
    """Store what is softened of a run under moments of one sign: by the law, or by a crack."""
    at_start, at_end = sign * run.at_start, sign * run.at_end
    rising = at_end > at_start
    section = system.pieces[run.piece].section
    if law.by_member and run.start + run.end > 2.0 * element.summit:
        section += 1  # that of the right support; see `one_inertia`
    crack = cracking(system, section, sign)
    low, high = (at_start, at_end) if rising else (at_end, at_start)
    cracks_at = cracking_level(crack, element)
    is_through = cracks_at <= 0.0  # the tension alone cracks it, even where nothing bends it
    level = opening = 0.0 if law.measure == PEAK or is_through else cracks_at
    earlier = earlier_crack(system.pieces[run.piece], sign)
    if earlier != NO_CRACK and not is_through:
        opening = OPENING * crack.moment
        level = max(level, opening)
    if high <= opening and not is_through:
        return
    if crack.inertia_ratio == 0.0:  # left uncracked, which is an error only once it has converged
        if high > cracks_at:
            element.bare_piece, element.bare_section, element.bare_sign = run.piece, section, sign
        return
    curve = driving_moment(system, element, run.piece)
    for part in range(2 if opening < level else 1):  # from left to right
        is_own = opening == level or (part == 0) != rising
        least = level if is_own else opening
        if (high <= least and not is_through) or (low >= level and not is_own):
            continue
        inner, outer = (run.end, run.start) if rising else (run.start, run.end)
        speed = 0.0
        if low < least:
            outer = crossing(curve, sign * least, run.start, run.end)
            steepness = abs(slope(curve, outer))
            speed = 1.0 / steepness if steepness > is_through * FLAT * crack.moment else 0.0
        if high > level and not is_own:
            inner = crossing(curve, sign * level, run.start, run.end)
        start, end = (outer, inner) if rising else (inner, outer)
        if start < end:
            stretch = system.stretches[element.end_stretch]
            element.end_stretch += 1
            stretch.start, stretch.end, stretch.piece = start, end, run.piece
            stretch.zone, stretch.sign, stretch.section = zone, sign, section
            stretch.crack, stretch.is_own = earlier, is_own
            peak = high + core_of(crack, element) * element.force[AXIAL]
            stretch.peak = peak / crack.moment if law.measure == PEAK else 0.0
            stretch.peak_at = inner
            stretch.front, stretch.front_speed = outer, speed


@kernel
def turns_back(system: System, element: Record, index: int, sign: float) -> bool:
    """Whether a change of section alone undoes the change of sign that M has just made.

    That must not split a zone, or the zone's ξ would jump when such a sliver appears.
    """
    run, before = system.runs[index], system.runs[index - 1]
    shift = kern_of(system, run.piece) - kern_of(system, before.piece)
    unshifted = run.at_start + shift * element.force[AXIAL]
    return sign * run.at_start < 0.0 <= sign * unshifted and sign * run.slope > 0.0


@kernel
def is_in_zone(stretch: Record, zone: int, sign: float) -> bool:
    """Where a change of section turns M back, a sliver of the other sign can share the number."""
    return stretch.zone == zone and stretch.sign == sign


@kernel
def zone_range(system: System, element: Record, first: int, end: int) -> tuple[int, int]:
    """Widens a zone's range of stretches to those beyond a sliver of the other sign."""
    zone = system.stretches[first].zone
    if element.force[AXIAL] != 0.0:
        while first > element.first_stretch and abs(system.stretches[first - 1].zone - zone) <= 1:
            first -= 1
        while end < element.end_stretch and abs(system.stretches[end].zone - zone) <= 1:
            end += 1
    return first, end


@kernel
def find_zones(system: System, element: Record, law: Law, hold_cuts: bool) -> None:
    """Store the element's softened stretches, from left to right, each with its zone's number."""
    runs = split_into_runs(system, element, element.first_piece, element.end_piece)
    if not hold_cuts:
        find_cuts(system, element, runs)
        if law.by_member:
            find_summit(system, element, runs)
    cut, element.bare_piece = element.first_cut, -1
    end_cut = cut + element.cut_count
    zone, sign = 0, 0.0
    for index in range(runs):
        run = system.runs[index]
        if element.force[AXIAL] != 0.0 and index > 0 and turns_back(system, element, index, sign):
            zone -= 2  # so that the change of sign, which follows, leads to the zone before
        last, at_last = run.end, run.at_end
        while run.start < last:  # the run shrinks to each of its parts between cuts in turn
            while cut < end_cut and system.cuts[cut] <= run.start:
                cut, zone = cut + 1, zone + 1
            run.end, run.at_end = last, at_last
            if cut < end_cut and system.cuts[cut] < last:
                run.end = system.cuts[cut]
                run.at_end = value(driving_moment(system, element, run.piece), run.end)
            side = 1.0 if run.at_start >= 0.0 else -1.0
            for _ in range(2 if side * run.at_end < 0.0 else 1):
                if side != sign:
                    zone, sign = zone + 1, side
                add_stretches(system, element, law, run, side, zone)
                side = -side
            run.start, run.at_start = run.end, run.at_end
