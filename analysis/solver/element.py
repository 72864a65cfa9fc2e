"""The cracked span length element: one force-based element for a whole member.

Virtual work gives the basic deformations as ∫ bᵀ f s dx. The section forces are s = (N, M), and
f is the uncracked flexibility plus, in each cracked zone, ξ times what cracking adds to it.
Where an earlier load left a crack, and M has the same sign, ξ is at least that crack's.
Shrinkage adds a strain and a curvature to each state, which ξ blends in the same way.
Shear adds ∫ (db/dx)ᵀ V/(G·As) dx.
Concrete, composite and steel members differ only in their section records.
"""

from analysis.arrays import Array
from analysis.solver.cubic import Cubic, Integrals, integrals, moment_curve, point_integrals, value
from analysis.solver.formula_law import XI, Points, formula_xis
from analysis.solver.gauss import NUDGE
from analysis.solver.jit import kernel
from analysis.solver.laws import (
    LOCAL,
    MEAN,
    NEVER,
    OWN,
    PEAK,
    Law,
    built_in_coefficient,
    coefficient,
)
from analysis.solver.records import AXIAL, LEFT, NO_CRACK, RIGHT, Basic, Record, System
from analysis.solver.sampling import (
    add_summed_tangent,
    earlier_ratio,
    governs,
    has_moving_axis,
    sample,
    summed_deformation,
)
from analysis.solver.zones import (
    core_of,
    cracking,
    cracking_level,
    driving_moment,
    find_zones,
    is_in_zone,
    kern_of,
    zone_range,
)


@kernel
def deformation(flexibility: Record, axial_force: float, sums: Integrals) -> Basic:
    """∫ bᵀ f s dt: elongation and end rotations, for a unit length of span."""
    uniform = flexibility.coupling * axial_force + flexibility.free
    curvature = uniform * sums.one + flexibility.bending * sums.m
    right = uniform * sums.t + flexibility.bending * sums.mt
    strain = flexibility.axial * axial_force * sums.one + flexibility.coupling * sums.m
    return Basic(strain + flexibility.free_strain * sums.one, curvature - right, right)


@kernel
def add_flexibility(matrix: Array, flexibility: Record, sums: Integrals, factor: float) -> None:
    """Add factor · ∫ bᵀ f b dt."""
    bending, coupling = factor * flexibility.bending, factor * flexibility.coupling
    if flexibility.axial != 0.0 or coupling != 0.0:
        matrix[AXIAL, AXIAL] += factor * flexibility.axial * sums.one
        matrix[AXIAL, LEFT] += coupling * (sums.one - sums.t)
        matrix[LEFT, AXIAL] += coupling * (sums.one - sums.t)
        matrix[AXIAL, RIGHT] += coupling * sums.t
        matrix[RIGHT, AXIAL] += coupling * sums.t
    matrix[LEFT, LEFT] += bending * (sums.one - 2.0 * sums.t + sums.tt)
    matrix[LEFT, RIGHT] += bending * (sums.t - sums.tt)
    matrix[RIGHT, LEFT] += bending * (sums.t - sums.tt)
    matrix[RIGHT, RIGHT] += bending * sums.tt


@kernel
def add_outer(matrix: Array, column: Basic, row: Basic, factor: float) -> None:
    left, right = factor * column.left, factor * column.right
    matrix[LEFT, LEFT] += left * row.left
    matrix[LEFT, RIGHT] += left * row.right
    matrix[RIGHT, LEFT] += right * row.left
    matrix[RIGHT, RIGHT] += right * row.right
    if column.axial != 0.0 or row.axial != 0.0:  # never in a concrete beam
        axial = factor * column.axial
        matrix[AXIAL, AXIAL] += axial * row.axial
        matrix[AXIAL, LEFT] += axial * row.left
        matrix[AXIAL, RIGHT] += axial * row.right
        matrix[LEFT, AXIAL] += left * row.axial
        matrix[RIGHT, AXIAL] += right * row.axial


@kernel
def moment_rate(system: System, stretch: Record, core: float, t: float, factor: float) -> Basic:
    """factor times the rise of |M − kern·N| + core·N at t for a unit rise of each basic force."""
    kern = kern_of(system, stretch.piece) - stretch.sign * core
    factor *= stretch.sign
    return Basic(-factor * kern, factor * (1.0 - t), factor * t)


@kernel
def combine(one: Basic, other: Basic, factor: float) -> Basic:
    return Basic(
        one.axial + factor * other.axial,
        one.left + factor * other.left,
        one.right + factor * other.right,
    )


@kernel
def shear_deformation(system: System, element: Record, piece: Record, end: float) -> Basic:
    """What a piece's shear strain, as far as `end`, gives to the basic deformations."""
    curve = moment_curve(piece, element.force, 0.0)
    slip = system.sections[piece.section].shear * (value(curve, end) - value(curve, piece.start))
    return Basic(0.0, -slip / element.length, slip / element.length)


@kernel
def prepare(system: System, element: Record) -> None:
    """Clear the forces, and integrate the uncracked element, which no cycle changes."""
    for i in range(3):
        element.force[i] = element.load_deformation[i] = 0.0
        for j in range(3):
            element.uncracked[i, j] = 0.0
    for index in range(element.first_piece, element.end_piece):
        piece = system.pieces[index]
        flexibility = system.sections[piece.section].uncracked
        sums = integrals(moment_curve(piece, element.force, 0.0), piece.start, piece.end)
        add_flexibility(element.uncracked, flexibility, sums, element.length)
        under_load = deformation(flexibility, 0.0, sums)
        for i in range(3):
            element.load_deformation[i] += element.length * under_load[i]
        shear = system.sections[piece.section].shear
        if shear > 0.0:
            under_load = shear_deformation(system, element, piece, piece.end)
            for i in range(3):
                element.load_deformation[i] += under_load[i]
            factor = shear * (piece.end - piece.start) / element.length
            add_outer(element.uncracked, Basic(0.0, -1.0, 1.0), Basic(0.0, -1.0, 1.0), factor)
    element.cut_count, element.bare_piece = 0, -1


@kernel
def zone_ratio(
    system: System, element: Record, law: Law, first: int, end: int
) -> tuple[float, Basic]:
    """A zone's r = |M|/Mcr, as the law measures it, and its derivative by the basic forces."""
    ratio, length = 0.0, 0.0
    rate = growth = Basic(0.0, 0.0, 0.0)
    own, (first, end) = system.stretches[first], zone_range(system, element, first, end)
    for index in range(first, end):
        stretch = system.stretches[index]
        if not stretch.is_own or not is_in_zone(stretch, own.zone, own.sign):
            continue
        side = cracking(system, stretch.section, stretch.sign)
        per_moment, core = 1.0 / side.moment, core_of(side, element)
        if law.measure == MEAN:
            curve = driving_moment(system, element, stretch.piece)
            sums = integrals(curve, stretch.start, stretch.end)
            length += sums.one
            of_axial = core * element.force[AXIAL]
            ratio += (stretch.sign * sums.m + of_axial * sums.one) * per_moment
            middle = 0.5 * (stretch.start + stretch.end)
            rate = combine(rate, moment_rate(system, stretch, core, middle, per_moment), sums.one)
            is_through = of_axial >= side.moment  # then the zone ends where the sign changes
            front_rate = moment_rate(system, stretch, core * (not is_through), stretch.front, 1.0)
            if is_through:
                rate = combine(rate, front_rate, stretch.front_speed * (of_axial * per_moment - 1))
            growth = combine(growth, front_rate, stretch.front_speed)
        elif stretch.peak > ratio:
            ratio = stretch.peak
            rate = moment_rate(system, stretch, core, stretch.peak_at, per_moment)
    if length > 0.0:
        ratio = max(ratio / length, 1.0)
        # A moving front adds length at which r = 1, and so pulls the mean down.
        rate = combine(Basic(0.0, 0.0, 0.0), combine(rate, growth, 1.0 - ratio), 1.0 / length)
    return ratio, rate


@kernel
def is_softened(law: Law, stretch: Record) -> bool:
    """A law that takes the peak has a stretch for each part of one sign, even under Mcr."""
    return law.measure != PEAK or not stretch.ratio <= 1.0 or stretch.crack != NO_CRACK


@kernel
def varies(law: Law, side: Record, element: Record) -> bool:
    """Whether ξ or the cracked flexibility changes along a stretch."""
    return law.measure == LOCAL or has_moving_axis(side, element)


@kernel
def earlier_xi(system: System, law: Law, stretch: Record, t: float) -> float:
    """That of the earlier crack which a stretch opens."""
    crack = system.cracks[stretch.crack]
    ratio = value(earlier_ratio(crack), t)
    return coefficient(law, system.terms, max(ratio, 1.0), crack.inertia_ratio)


@kernel
def zone_xi(system: System, law: Law, stretch: Record) -> tuple[float, float]:
    """For a law that is not local: a stretch's ξ, and its derivative by the zone's r."""
    inertia_ratio = cracking(system, stretch.section, stretch.sign).inertia_ratio
    ratio, xi, nudged = stretch.ratio, 0.0, 0.0
    if stretch.is_own and law.number == OWN:
        constant, anywhere = Cubic(0.0, ratio, 0.0, 0.0, 0.0), Points(0.0, 0.0, 0, 1)
        formula_xis(system.terms, constant, inertia_ratio, anywhere, 2, XI)
        xi, nudged = system.terms[XI].value[0], system.terms[XI].value[1]
    elif stretch.is_own:
        xi = built_in_coefficient(law, ratio, inertia_ratio)
        nudged = built_in_coefficient(law, ratio + NUDGE, inertia_ratio)
    if stretch.crack != NO_CRACK:
        earlier = earlier_xi(system, law, stretch, stretch.start)
        if not governs(stretch.is_own, ratio, xi, earlier):
            return earlier, 0.0
    return xi, (nudged - xi) * (1 / NUDGE)


@kernel
def soften(system: System, element: Record, law: Law, index: int, rate: Basic) -> None:
    """Add one stretch's cracking to the element's deformation and to its tangent."""
    stretch, slot = system.stretches[index], index - int(system.elements[0].first_stretch)
    stretch.xi = stretch.left = stretch.right = 0.0
    if not is_softened(law, stretch):
        return
    side, points = cracking(system, stretch.section, stretch.sign), system.points[0]
    curve = moment_curve(system.pieces[stretch.piece], element.force, 0.0)
    axial_force, length, core = element.force[AXIAL], element.length, core_of(side, element)
    xi, xi_rate = (1.0, 0.0) if law.measure == LOCAL else zone_xi(system, law, stretch)
    is_local = law.measure == LOCAL and stretch.is_own != 0  # then a built-in ξ starts from 0
    has_front = stretch.front_speed > 0.0 and (law.number == OWN or not is_local)
    if varies(law, side, element):
        count = sample(system, element, law, stretch, stretch.end, has_front, slot)
        extra, total = summed_deformation(points, 0, count)
        at_front = summed_deformation(points, count, count + has_front)[0]
        rises = moment_rate(system, stretch, core, 0.0, 1.0 / side.moment)
        add_summed_tangent(element.tangent, points, count, rises.axial, rises.left, length * xi)
        stretch.xi = total / (stretch.end - stretch.start) if law.measure == LOCAL else xi
    else:
        sums = integrals(curve, stretch.start, stretch.end)
        extra, stretch.xi = deformation(side.extra, axial_force, sums), xi
        at_front = deformation(side.extra, axial_force, point_integrals(curve, stretch.front, 1.0))
        add_flexibility(element.tangent, side.extra, sums, length * xi)
    for i in range(3):
        element.deformation[i] += length * xi * extra[i]
    stretch.left, stretch.right = length * xi * extra.left, length * xi * extra.right
    add_outer(element.tangent, extra, rate, length * xi_rate)
    if has_front:
        # A front that lies where the sign changes does not move with the cracking level.
        jump, is_at_zero = xi, law.measure == PEAK or cracking_level(side, element) <= 0.0
        if is_local:
            jump = 0.0 if is_at_zero else coefficient(law, system.terms, 1.0, side.inertia_ratio)
        if stretch.crack != NO_CRACK and not is_at_zero:
            earlier = earlier_xi(system, law, stretch, stretch.front)
            jump = max(jump - earlier, 0.0) if stretch.is_own else earlier
        core = core if stretch.is_own and not is_at_zero else 0.0
        advance = moment_rate(system, stretch, core, stretch.front, stretch.front_speed)
        add_outer(element.tangent, at_front, advance, length * jump)


@kernel
def update(system: System, element: Record, law: Law, hold_cuts: bool) -> None:
    """From the element's forces: its zones, ξ, deformation and tangent flexibility."""
    for i in range(3):
        total = element.load_deformation[i]
        for j in range(3):
            total += element.uncracked[i, j] * element.force[j]
            element.tangent[i, j] = element.uncracked[i, j]
        element.deformation[i] = total
    element.end_stretch = element.first_stretch
    if law.measure == NEVER:
        return
    find_zones(system, element, law, hold_cuts)
    first, last = int(element.first_stretch), int(element.end_stretch)
    while first < last:
        end, own = first + 1, system.stretches[first]
        while end < last and is_in_zone(system.stretches[end], own.zone, own.sign):
            end += 1
        ratio, rate = zone_ratio(system, element, law, first, end)
        for index in range(first, end):
            system.stretches[index].ratio = ratio
            soften(system, element, law, index, rate)
        first = end
