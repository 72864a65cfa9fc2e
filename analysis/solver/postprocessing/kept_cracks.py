"""Lists the cracks that a solved element leaves to later loads.

At each point and face, the crack with the greater ξ stays: the element's own, or an earlier one.
So the list does not grow with the number of loads that have acted.
"""

from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.cubic import Cubic, value
from analysis.solver.jit import kernel
from analysis.solver.laws import LOCAL, PEAK, Law, coefficient
from analysis.solver.loading import SLIVER
from analysis.solver.records import NO_CRACK, Record, System
from analysis.solver.sampling import earlier_ratio, local_ratio
from analysis.solver.zones import cracking, earlier_crack

PARTS = 6  # of a stretch, in each of which the greater ξ may pass to the other crack once
HALVINGS = 24  # that find such a place
CRACKS_PER_STRETCH = 2 * PARTS + 3  # with the earlier cracks beside it, if none could be joined
NOISE = 1e-9  # of r or of ξ


class Softening(NamedTuple):
    """What gives a crack its ξ."""

    ratio: Cubic  # r
    inertia_ratio: float


class Face(NamedTuple):
    element: int
    sign: float
    joins: bool  # whether earlier cracks have cut its pieces, so that parts must be joined again


@kernel
def softening_of(crack: Record) -> Softening:
    return Softening(earlier_ratio(crack), crack.inertia_ratio)


@kernel
def continues(crack: Record, face: Face, own: Softening, start: float, end: float) -> bool:
    """Whether a crack goes on, with the same ξ, from `start` to `end`."""
    is_same = crack.element == face.element and crack.sign == face.sign
    is_same = is_same and crack.inertia_ratio == own.inertia_ratio and start - crack.end <= SLIVER
    for point in range(4 * is_same):  # which fix a cubic
        t = start + (end - start) * point / 3
        is_same = is_same and abs(value(earlier_ratio(crack), t) - value(own.ratio, t)) <= NOISE
    return is_same


@kernel
def add_crack(
    cracks: Array, count: int, face: Face, own: Softening, start: float, end: float
) -> int:
    if end <= start:
        return count
    if face.joins and count > 0 and continues(cracks[count - 1], face, own, start, end):
        cracks[count - 1].end = end
        return count
    crack = cracks[count]
    crack.element, crack.start, crack.end = face.element, start, end
    crack.sign, crack.inertia_ratio = face.sign, own.inertia_ratio
    crack.origin, crack.c0, crack.c1, crack.c2, crack.c3 = own.ratio
    return count + 1


@kernel
def is_softer(system: System, law: Law, one: Softening, other: Softening, t: float) -> bool:
    excess = 0.0
    for sign in (1.0, -1.0):  # as a loop, so that the laws are compiled here once
        own = one if sign > 0.0 else other
        ratio = max(value(own.ratio, t), 1.0)
        excess += sign * coefficient(law, system.terms, ratio, own.inertia_ratio)
    return excess > NOISE


@kernel
def next_turn(
    system: System, law: Law, own: Softening, earlier: Softening, start: float, end: float
) -> tuple[bool, float]:
    """Whether `own` has the greater ξ at `start`, and how far toward `end` that holds."""
    low, high, t, is_own = start, end, start, False
    for trial in range(HALVINGS + 2):  # at the start, at the end, and then between them
        found = is_softer(system, law, own, earlier, t)
        if trial == 0:
            is_own, t = found, end
            continue
        low, high = (t, high) if found == is_own else (low, t)
        if low == end:
            break
        t = 0.5 * (low + high)
    return is_own, high


@kernel
def add_stretch(
    system: System,
    element: Record,
    law: Law,
    stretch: Record,
    face: Face,
    cracks: Array,
    count: int,
) -> int:
    ratio = Cubic(0.0, stretch.ratio, 0.0, 0.0, 0.0)
    if law.measure == LOCAL:
        ratio = local_ratio(system, element, stretch)
    own = Softening(ratio, cracking(system, stretch.section, stretch.sign).inertia_ratio)
    if stretch.crack == NO_CRACK:
        return add_crack(cracks, count, face, own, stretch.start, stretch.end)
    earlier = softening_of(system.cracks[stretch.crack])
    parts = PARTS if law.measure == LOCAL else 1
    for part in range(parts):
        start = stretch.start + (stretch.end - stretch.start) * part / parts
        end = stretch.end - (stretch.end - stretch.start) * (parts - 1 - part) / parts
        is_own, turn = next_turn(system, law, own, earlier, start, end)
        for first, last in ((start, turn), (turn, end)):
            count = add_crack(cracks, count, face, own if is_own else earlier, first, last)
            is_own = not is_own
    return count


@kernel
def add_kept_cracks(system: System, element: Record, law: Law, cracks: Array, count: int) -> int:
    """Store them after the first `count`, in order of sign and place. Return the new count."""
    joins = False
    for number in range(element.first_piece, element.end_piece):
        piece = system.pieces[number]
        joins = joins or piece.sagging_crack != NO_CRACK or piece.hogging_crack != NO_CRACK
    for sign in (-1.0, 1.0):
        face, index = Face(int(element.number), sign, joins), int(element.first_stretch)
        for number in range(element.first_piece, element.end_piece):
            piece = system.pieces[number]
            reached, earlier = piece.start, earlier_crack(piece, sign)
            while True:
                is_last = index == element.end_stretch or system.stretches[index].piece != number
                end = piece.end if is_last else system.stretches[index].start
                if earlier != NO_CRACK:
                    kept = softening_of(system.cracks[earlier])
                    count = add_crack(cracks, count, face, kept, reached, end)
                if is_last:
                    break
                stretch, reached, index = system.stretches[index], max(reached, end), index + 1
                softens = stretch.is_own != 0 and (law.measure != PEAK or stretch.ratio > 1.0)
                if softens and stretch.sign == sign:
                    count = add_stretch(system, element, law, stretch, face, cracks, count)
                    reached = stretch.end
    return count
