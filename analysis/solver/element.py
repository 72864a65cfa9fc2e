"""The cracked span length element: one force-based element for a whole member.

Virtual work gives the basic deformations as ∫ bᵀ f s dx. The section forces are s = (N, M), and
f is the uncracked flexibility plus, in each cracked zone, ξ times what cracking adds to it.
Where an earlier load left a crack, and M has the same sign, ξ is at least that crack's.
Shrinkage adds a strain and a curvature to each state, which ξ blends in the same way.
Shear adds ∫ (db/dx)ᵀ V/(G·As) dx.
Concrete, composite and steel members differ only in their section records.
"""

from analysis.arrays import Array
from analysis.solver.cracked_section import cracked_state, cracked_tangent, less
from analysis.solver.cubic import Cubic, Integrals, integrals, moment_curve, point_integrals, value
from analysis.solver.formula_law import EARLIER_XI, XI, Points, formula_xis
from analysis.solver.gauss import COARSE, FINE, NODES, NUDGE, WEIGHTS
from analysis.solver.jit import kernel
from analysis.solver.laws import LOCAL, MEAN, NEVER, OWN, PEAK, Law, coefficient
from analysis.solver.records import (
    AXIAL,
    LEFT,
    NO_CRACK,
    RIGHT,
    Basic,
    Flexibility,
    Record,
    System,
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
def varies(law: Law, side: Record) -> bool:
    """Whether ξ or the cracked flexibility changes along a stretch."""
    return law.measure == LOCAL or side.outline > 0.0


@kernel
def samples(law: Law, side: Record, stretch: Record) -> tuple[int, int]:
    """The range of the samples that make up a stretch. The flexibility is constant within each."""
    if law.measure == PEAK and stretch.ratio <= 1.0 and stretch.crack == NO_CRACK:
        return 0, 0
    if side.outline > 0.0 and stretch.is_own and law.measure != PEAK:  # so M is far from 0
        return FINE, FINE + COARSE
    return 0, FINE if varies(law, side) else 1


@kernel
def sample(
    system: System, element: Record, law: Law, stretch: Record, end: float, index: int
) -> tuple[Integrals, float]:
    """The integrals and r of one sample of a stretch, taken as far as `end`."""
    curve = moment_curve(system.pieces[stretch.piece], element.force, 0.0)
    side, ratio = cracking(system, stretch.section, stretch.sign), stretch.ratio
    if not varies(law, side):
        return integrals(curve, stretch.start, end), ratio
    half = 0.5 * (end - stretch.start)
    t = stretch.start + half * (1.0 + NODES[index])
    if law.measure == LOCAL:
        moment = stretch.sign * value(driving_moment(system, element, stretch.piece), t)
        ratio = (moment + core_of(side, element) * element.force[AXIAL]) / side.moment
    return point_integrals(curve, t, half * WEIGHTS[index]), ratio


@kernel
def extra_flexibility(
    system: System, element: Record, stretch: Record, sums: Integrals
) -> tuple[Flexibility, Flexibility]:
    """What cracking adds at one sample: to the deformation, and to the tangent."""
    side = cracking(system, stretch.section, stretch.sign)
    if side.outline == 0.0 or element.bends_alone:
        own = side.extra
        extra = Flexibility(own.axial, own.coupling, own.bending, own.free, own.free_strain)
        return extra, extra
    number, whole = int(side.outline) - 1, system.sections[stretch.section].uncracked
    outline, axial_force, moment = system.outlines[number], element.force[AXIAL], sums.m / sums.one
    state = cracked_state(outline, system.layers[number], axial_force, moment, outline.most_inertia)
    tangent = cracked_tangent(outline, state, axial_force, moment)
    return less(state.flexibility, whole), less(tangent, whole)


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
def earlier_xi(system: System, law: Law, stretch: Record, t: float) -> float:
    """That of the earlier crack which a stretch opens."""
    crack = system.cracks[stretch.crack]
    ratio = value(earlier_ratio(crack), t)
    return coefficient(law, system.terms, max(ratio, 1.0), crack.inertia_ratio)


@kernel
def prepare_formula(
    system: System, element: Record, law: Law, stretch: Record, end: float, each: int
) -> None:
    """Work out a user's law at all the samples of a stretch, which is much faster than singly."""
    side, terms = cracking(system, stretch.section, stretch.sign), system.terms
    ratio, (first, last) = Cubic(0.0, stretch.ratio, 0.0, 0.0, 0.0), (0, 1)
    if law.measure == LOCAL:
        ratio, (first, last) = local_ratio(system, element, stretch), samples(law, side, stretch)
    points = Points(stretch.start, end, first, last)
    if stretch.is_own:
        formula_xis(terms, ratio, side.inertia_ratio, points, each, XI)
    if stretch.crack != NO_CRACK:
        crack = system.cracks[stretch.crack]
        formula_xis(terms, earlier_ratio(crack), crack.inertia_ratio, points, 1, EARLIER_XI)


@kernel
def sample_xi(
    system: System, law: Law, stretch: Record, sums: Integrals, ratio: float, number: int, each: int
) -> tuple[float, bool]:
    """A sample's ξ, and whether that is its own and not an earlier crack's.

    `number` is its place among those that `prepare_formula` has worked out with this `each`.
    """
    if law.number == OWN:
        xi = system.terms[XI].value[each * number]
    else:
        side = cracking(system, stretch.section, stretch.sign)
        xi = coefficient(law, system.terms, ratio, side.inertia_ratio)
    if stretch.crack == NO_CRACK:
        return xi, True
    if law.number == OWN:
        earlier = system.terms[EARLIER_XI].value[number]
    else:
        earlier = earlier_xi(system, law, stretch, sums.t / sums.one)
    is_own = stretch.is_own != 0 and ratio >= 1.0 and (xi > earlier or xi != xi)  # a NaN must show
    return xi if is_own else earlier, is_own


@kernel
def soften(system: System, element: Record, law: Law, stretch: Record, rate: Basic) -> None:
    """Add one stretch's cracking to the element's deformation and to its tangent."""
    crack = cracking(system, stretch.section, stretch.sign)
    axial_force, length, core = element.force[AXIAL], element.length, core_of(crack, element)
    xi = mean_xi = left = right = 0.0
    first, end = samples(law, crack, stretch)
    if law.number == OWN and first < end:
        prepare_formula(system, element, law, stretch, stretch.end, 2)
    for index in range(first, end):
        sums, ratio = sample(system, element, law, stretch, stretch.end, index)
        number = index - first if law.measure == LOCAL else 0
        xi, is_own = sample_xi(system, law, stretch, sums, ratio, number, 2)
        nudged = xi
        if is_own and law.number == OWN:
            nudged = system.terms[XI].value[2 * number + 1]
        elif is_own:
            nudged = coefficient(law, system.terms, ratio + NUDGE, crack.inertia_ratio)
        xi_rate = (nudged - xi) * (1 / NUDGE)
        if law.measure == LOCAL:
            rate = moment_rate(system, stretch, core, sums.t / sums.one, 1.0 / crack.moment)
            mean_xi += 0.5 * WEIGHTS[index] * xi
        secant, tangent = extra_flexibility(system, element, stretch, sums)
        extra = deformation(secant, axial_force, sums)
        for i in range(3):
            element.deformation[i] += length * xi * extra[i]
        left, right = left + length * xi * extra.left, right + length * xi * extra.right
        add_flexibility(element.tangent, tangent, sums, length * xi)
        add_outer(element.tangent, extra, rate, length * xi_rate)
    stretch.xi = mean_xi if law.measure == LOCAL else xi
    stretch.left, stretch.right = left, right
    is_local = law.measure == LOCAL and stretch.is_own != 0  # then a built-in ξ starts from 0
    if stretch.front_speed > 0.0 and (law.number == OWN or not is_local):
        # A front that lies where the sign changes does not move with the cracking level.
        jump, is_at_zero = xi, law.measure == PEAK or cracking_level(crack, element) <= 0.0
        if is_local:
            jump = 0.0 if is_at_zero else coefficient(law, system.terms, 1.0, crack.inertia_ratio)
        if stretch.crack != NO_CRACK and not is_at_zero:
            earlier = earlier_xi(system, law, stretch, stretch.front)
            jump = max(jump - earlier, 0.0) if stretch.is_own else earlier
        curve = moment_curve(system.pieces[stretch.piece], element.force, 0.0)
        sums = point_integrals(curve, stretch.front, 1.0)
        secant = extra_flexibility(system, element, stretch, sums)[0]
        extra = deformation(secant, axial_force, sums)
        core = core if stretch.is_own and not is_at_zero else 0.0
        advance = moment_rate(system, stretch, core, stretch.front, stretch.front_speed)
        add_outer(element.tangent, extra, advance, length * jump)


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
            soften(system, element, law, system.stretches[index], rate)
        first = end
