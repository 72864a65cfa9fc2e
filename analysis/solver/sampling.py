"""A stretch along which ξ or the cracked flexibility changes, at its Gauss points.

`sample` fills `system.points` with what cracking adds at each point. The last two functions sum it.
"""

from analysis.arrays import Array
from analysis.solver.cracked_section import crack_points
from analysis.solver.cubic import Cubic, moment_curve, value
from analysis.solver.formula_law import EARLIER_XI, XI, Points, formula_xis
from analysis.solver.gauss import COARSE, FINE, NODES, NUDGE, WEIGHTS
from analysis.solver.jit import kernel
from analysis.solver.laws import LOCAL, OWN, PEAK, Law, built_in_coefficients
from analysis.solver.records import (
    AXIAL,
    LEFT,
    MOST_POINTS,
    NO_CRACK,
    NO_SLOT,
    RIGHT,
    Basic,
    Record,
    System,
)
from analysis.solver.zones import core_of, cracking, driving_moment


@kernel
def has_moving_axis(side: Record, element: Record) -> bool:
    """Whether the cracked flexibility changes along a stretch, with N/M."""
    return side.outline > 0.0 and not element.bends_alone


@kernel
def earlier_ratio(crack: Record) -> Cubic:
    return Cubic(crack.origin, crack.c0, crack.c1, crack.c2, crack.c3)


@kernel
def local_ratio(system: System, element: Record, stretch: Record) -> Cubic:
    """The r of each point of a stretch."""
    side = cracking(system, stretch.section, stretch.sign)
    curve, scale = driving_moment(system, element, stretch.piece), stretch.sign / side.moment
    start = scale * curve.c0 + core_of(side, element) * element.force[AXIAL] / side.moment
    return Cubic(curve.origin, start, scale * curve.c1, scale * curve.c2, scale * curve.c3)


@kernel
def governs(is_own: int, ratio: float, xi: float, earlier: float) -> bool:
    """Whether a stretch's own ξ holds, and not that of its earlier crack. A NaN must show."""
    return (is_own != 0) & (ratio >= 1.0) & ((xi > earlier) | (xi != xi))


@kernel
def sample(
    system: System,
    element: Record,
    law: Law,
    stretch: Record,
    end: float,
    with_front: bool,
    slot: int,
) -> int:
    """Take a stretch as far as `end`. Return the number of Gauss points, which the front follows.

    ξ is 1 at each point, unless the law is local. In a cycle, `slot` is the stretch's place in its
    row.
    """
    points, side = system.points[0], cracking(system, stretch.section, stretch.sign)
    is_coarse = side.outline > 0.0 and stretch.is_own and law.measure != PEAK  # M is far from 0
    first, count = (FINE, COARSE) if is_coarse else (0, FINE)
    start, half = stretch.start, 0.5 * (end - stretch.start)
    for i in range(count):
        points.t[i] = start + half * (1.0 + NODES[first + i])
        points.weight[i], points.xi[i], points.xi_rate[i] = half * WEIGHTS[first + i], 1.0, 0.0
    points.t[count], points.weight[count], points.xi[count] = stretch.front, 1.0, 1.0
    points.count = count + with_front
    find_extra_strains(system, element, stretch, slot)
    if law.measure == LOCAL:
        find_xis(system, element, law, stretch, Points(start, end, first, first + count))
    return count


@kernel
def crack_from_last_cycle(system: System, stretch: Record, outline: int, slot: int) -> None:
    """The neutral axes start from those of the last cycle, if the stretch has kept its place."""
    points = system.points[0]
    owner = stretch.sign * (MOST_POINTS * float(stretch.piece) + points.count)
    points.has_start = slot != NO_SLOT and system.owners[slot] == owner
    points.most_inertia = system.outlines[outline].most_inertia
    for i in range(points.count if points.has_start else 0):
        points.x[i] = system.axes[slot, i]
    crack_points(system.points, system.outlines[outline : outline + 1], system.layers[outline])
    if slot != NO_SLOT:
        system.owners[slot] = owner
        for i in range(points.count):
            system.axes[slot, i] = points.x[i]


@kernel
def find_extra_strains(system: System, element: Record, stretch: Record, slot: int) -> None:
    """At each point, the strains and the tangent of the cracked section less those of the whole."""
    points, side = system.points[0], cracking(system, stretch.section, stretch.sign)
    curve = moment_curve(system.pieces[stretch.piece], element.force, 0.0)
    axial, own, factor = element.force[AXIAL], side.extra, 1.0
    for i in range(points.count):
        points.axial[i], points.moment[i] = axial, value(curve, points.t[i])
    is_moving = has_moving_axis(side, element)
    if is_moving:
        crack_from_last_cycle(system, stretch, int(side.outline) - 1, slot)
        own, factor = system.sections[stretch.section].uncracked, -1.0
    by_axial, coupling, bending = factor * own.axial, factor * own.coupling, factor * own.bending
    strain = by_axial * axial + factor * own.free_strain
    curvature = coupling * axial + factor * own.free
    for i in range(points.count):
        if not is_moving:
            points.strain[i] = points.curvature[i] = points.free_strain[i] = points.free[i] = 0.0
            points.by_axial[i] = points.coupling[i] = points.bending[i] = 0.0
        points.strain[i] += points.free_strain[i] + strain + coupling * points.moment[i]
        points.curvature[i] += points.free[i] + curvature + bending * points.moment[i]
        points.by_axial[i] += by_axial
        points.coupling[i] += coupling
        points.bending[i] += bending


@kernel
def find_xis(system: System, element: Record, law: Law, stretch: Record, rule: Points) -> None:
    """A local law's ξ at each point, and its derivative by r. An earlier crack's has none."""
    points, terms, count = system.points[0], system.terms, rule.last - rule.first
    ratio = local_ratio(system, element, stretch)
    inertia_ratio = cracking(system, stretch.section, stretch.sign).inertia_ratio
    if stretch.is_own and law.number == OWN:
        formula_xis(terms, ratio, inertia_ratio, rule, 2, XI)
        for i in range(count):
            points.xi[i], points.xi_rate[i] = terms[XI].value[2 * i], terms[XI].value[2 * i + 1]
    elif stretch.is_own:
        for i in range(count):
            points.xi[i] = r = value(ratio, points.t[i])
            points.xi_rate[i] = r + NUDGE
        built_in_coefficients(law, points.xi, count, inertia_ratio)
        built_in_coefficients(law, points.xi_rate, count, inertia_ratio)
    for i in range(count):
        points.xi_rate[i] = (points.xi_rate[i] - points.xi[i]) * (1 / NUDGE)
    if stretch.crack == NO_CRACK:
        return
    crack = system.cracks[stretch.crack]
    before, inertia_ratio = earlier_ratio(crack), crack.inertia_ratio
    if law.number == OWN:
        formula_xis(terms, before, inertia_ratio, rule, 1, EARLIER_XI)
        for i in range(count):
            points.earlier_xi[i] = terms[EARLIER_XI].value[i]
    else:
        for i in range(count):
            points.earlier_xi[i] = max(value(before, points.t[i]), 1.0)
        built_in_coefficients(law, points.earlier_xi, count, inertia_ratio)
    is_own = stretch.is_own
    for i in range(count):
        xi, earlier = points.xi[i], points.earlier_xi[i]
        holds = governs(is_own, value(ratio, points.t[i]), xi, earlier)
        points.xi[i] = xi if holds else earlier
        points.xi_rate[i] = points.xi_rate[i] if holds else 0.0


@kernel
def summed_deformation(points: Record, first: int, end: int) -> tuple[Basic, float]:
    """∫ ξ bᵀ f s dt over a range of the points, and ∫ ξ dt."""
    elongation = curvature = right = total = 0.0
    for i in range(first, end):
        weight = points.weight[i] * points.xi[i]
        elongation, bend = elongation + weight * points.strain[i], weight * points.curvature[i]
        curvature, right, total = curvature + bend, right + bend * points.t[i], total + weight
    return Basic(elongation, curvature - right, right), total


@kernel
def add_summed_tangent(
    matrix: Array, points: Record, count: int, by_axial: float, by_moment: float, factor: float
) -> None:
    """Add factor times the derivative of that sum. r rises by `by_axial`·N + `by_moment`·M."""
    stretching = lengthening = lengthening_t = turning = turning_t = 0.0
    bending = bending_t = bending_tt = 0.0
    for i in range(count):
        t, weight = points.t[i], factor * points.weight[i]
        xi, rate = weight * points.xi[i], weight * points.xi_rate[i]
        strain, curvature = rate * points.strain[i], rate * points.curvature[i]
        stretching += xi * points.by_axial[i] + strain * by_axial
        own = xi * points.coupling[i] + strain * by_moment
        lengthening, lengthening_t = lengthening + own, lengthening_t + own * t
        own = xi * points.coupling[i] + curvature * by_axial
        turning, turning_t = turning + own, turning_t + own * t
        own = xi * points.bending[i] + curvature * by_moment
        bending, bending_t = bending + own, bending_t + own * t
        bending_tt += own * t * t
    matrix[AXIAL, AXIAL] += stretching
    matrix[AXIAL, LEFT] += lengthening - lengthening_t
    matrix[AXIAL, RIGHT] += lengthening_t
    matrix[LEFT, AXIAL] += turning - turning_t
    matrix[RIGHT, AXIAL] += turning_t
    matrix[LEFT, LEFT] += bending - 2.0 * bending_t + bending_tt
    matrix[LEFT, RIGHT] += bending_t - bending_tt
    matrix[RIGHT, LEFT] += bending_t - bending_tt
    matrix[RIGHT, RIGHT] += bending_tt
