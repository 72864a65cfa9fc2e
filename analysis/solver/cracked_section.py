"""A concrete section that carries no tension, under an axial force and a moment together.

Its neutral axis moves with N/M, so each point of a member has its own flexibility. Many points are
worked out together, in short loops that the processor runs for several points at a time.
"""

from analysis.arrays import Array, Values
from analysis.solver.jit import kernel, separate_kernel
from analysis.solver.records import LAYER, OUTLINE, POINTS, Flexibility, Record

# The concrete that a bar displaces enters over this share of the depth. At a single depth, the
# curvature of shrinkage would jump as the axis passes the bar, and there could be no solution.
BAR_BAND = 0.01
# A step of Halley's method cubes the error. So one under this share of x leaves about 1e-10.
CUBED = 3e-4
SETTLED = 1e-7  # of the depth; the same for any other step, and for one within a bar's band


@kernel
def part_flexibility(
    modulus: Values,
    area: Values,
    inertia: Values,
    offset: Values,
    shrinkage: Values,
    steel_area: Values,
    steel_offset: Values,
) -> Flexibility:
    """Of a transformed part whose centroid lies `offset` below the member's axis.

    If the steel shrank with the concrete, nothing would bend. It does not, so the section also
    takes the force that stretches the steel back.
    """
    bending = 1 / (modulus * inertia)
    axial, coupling = 1 / (modulus * area) + offset * offset * bending, -offset * bending
    pull = shrinkage * modulus * steel_area
    curvature = pull * (coupling + bending * steel_offset)
    strain = pull * (axial + coupling * steel_offset) - shrinkage
    return Flexibility(axial, coupling, bending, curvature, strain)


@separate_kernel(POINTS, OUTLINE, LAYER)
def crack_points(room: Array, outlines: Array, layers: Array) -> None:
    """From the forces at the points of `room[0]`, find their strains and their tangents.

    Halley's method finds each neutral axis inside a bracket. It starts from a guess, or else from
    the axis of the moment alone. Compression deepens the compression zone, up to the whole section.
    Tension makes it shallower, until the bars carry everything.
    """
    points, outline = room[0], outlines[0]
    start_axes(points, outline)
    is_settled = False
    for _ in range(100):
        find_active_parts(points, outline, layers)
        if is_settled:
            break
        is_settled = move_axes(points, outline.depth)
    find_strains(points, outline)


@kernel
def start_axes(points: Record, outline: Record) -> None:
    depth, axis, in_tension = outline.depth, outline.axis, outline.steel_offset
    compressed, sagging, hogging = outline.whole_offset, outline.sagging_axis, outline.hogging_axis
    has_start = points.has_start != 0
    for i in range(points.count):
        axial, moment = points.axial[i], points.moment[i]
        sags = moment >= axial * (in_tension if axial > 0.0 else compressed)
        points.sign[i] = sign = 1.0 if sags else -1.0
        points.about_face[i] = sign * moment + axial * (axis if sags else depth - axis)
        # A guess on the wrong side of the moment's own axis could lead to a false root.
        x = sagging if sags else hogging
        guess = points.x[i] if has_start & (axial != 0.0) else x
        points.x[i] = min(guess, x) if axial > 0.0 else max(guess, x)
        points.unsettled[i] = abs(axial)
        points.low[i], points.high[i] = -depth, 2.0 * depth  # outside, until a trial moves them


@kernel
def add_strip(points: Record, i: int, start: float, width: float) -> None:
    """Add the concrete of this width that lies between `start` and the neutral axis."""
    x = points.x[i]
    width = width if x > start else 0.0
    strip = width * (x - start)
    points.area[i] += strip
    points.first[i] += 0.5 * strip * (x + start)
    points.second[i] += strip * (x * x + x * start + start * start) * (1.0 / 3.0)
    points.width[i] += width


@kernel
def find_active_parts(points: Record, outline: Record, layers: Array) -> None:
    """The bars and the compressed concrete. Depths run from the compressed face."""
    count, depth, web = points.count, outline.depth, outline.web_width
    top, start, end = outline.top_width, outline.web_start, outline.web_end
    bottom, per_band = outline.bottom_width, 1.0 / (BAR_BAND * depth)
    for i in range(count):
        points.area[i] = points.first[i] = points.second[i] = points.width[i] = 0.0
        points.settled_by[i] = CUBED
        add_strip(points, i, 0.0, top if points.sign[i] > 0.0 else bottom)
    for i in range(count if top != web or bottom != web else 0):
        sags = points.sign[i] > 0.0
        add_strip(points, i, start if sags else depth - end, web - (top if sags else bottom))
        add_strip(points, i, end if sags else depth - start, (bottom if sags else top) - web)
    for index in range(len(layers)):
        area, below_top, n = layers[index].area, layers[index].depth, layers[index].n
        most = 1.0 if 0.0 < below_top < depth else 0.0  # a bonded plate displaces nothing
        for i in range(count):
            y = below_top if points.sign[i] > 0.0 else depth - below_top
            displaced = min(max(0.5 + (points.x[i] - y) * per_band, 0.0), most)
            bars = (n - displaced) * area
            points.area[i] += bars
            points.first[i] += bars * y
            points.second[i] += bars * y * y
            in_band = 1.0 if (displaced > 0.0) & (displaced < 1.0) else 0.0
            points.width[i] -= in_band * (area * per_band)
            points.settled_by[i] *= 1.0 - in_band


@kernel
def move_axes(points: Record, depth: float) -> bool:
    """Take one step at each point that has not settled. Return whether all have now."""
    unsettled = 0
    for i in range(points.count):
        x, axial, about_face = points.x[i], points.axial[i], points.about_face[i]
        # The curvature of the active part, and its strain at x, both times a positive factor.
        turn = about_face * points.area[i] - axial * points.first[i]
        strain = axial * points.second[i] - about_face * points.first[i] + x * turn
        low, high = points.low[i], points.high[i]
        low, high = low if strain > 0.0 else x, x if strain > 0.0 else high
        # Halley's step stays within a factor of 2 of Newton's, or it would stall where turn is 0.
        square, bend = turn * turn, 0.5 * strain * points.width[i] * (about_face - axial * x)
        halley = x - strain * turn / min(max(square - bend, 0.5 * square), 2.0 * square)
        is_inside = (turn > 0.0) & (low <= halley) & (halley <= high)
        following = min(max(halley if is_inside else 0.5 * (low + high), 0.0), depth)
        following = following if points.unsettled[i] > 0.0 else x
        least = max(points.settled_by[i] * x if is_inside else 0.0, SETTLED * depth)
        points.x[i], points.unsettled[i] = following, abs(following - x) - least
        points.low[i], points.high[i] = low, high
        unsettled += points.unsettled[i] > 0.0
    return unsettled == 0


@kernel
def find_strains(points: Record, outline: Record) -> None:
    """The concrete at the axis has no stress, so moving the axis changes only the free parts."""
    depth, axis, modulus = outline.depth, outline.axis, outline.modulus
    shrinkage, steel, offset = outline.shrinkage, outline.steel_area, outline.steel_offset
    most_inertia = points.most_inertia
    for i in range(points.count):
        sign, x, area, second = points.sign[i], points.x[i], points.area[i], points.second[i]
        centroid, to_axis = points.first[i] / area, axis if sign > 0.0 else depth - axis
        # One layer of bars with no concrete has no inertia at all.
        inertia = min(max(second - centroid * points.first[i], 1e-12 * second), most_inertia)
        below = sign * (centroid - to_axis)
        own = part_flexibility(modulus, area, inertia, below, shrinkage, steel, offset)
        curvature = own.coupling * points.axial[i] + own.bending * points.moment[i]
        points.strain[i] = own.axial * points.axial[i] + own.coupling * points.moment[i]
        points.curvature[i] = curvature
        points.free_strain[i], points.free[i] = own.free_strain, own.free
        y = sign * (x - to_axis)  # of the neutral axis, below the member's
        by_axial, by_moment = own.axial + own.coupling * y, own.coupling + own.bending * y
        restrained = own.free_strain + own.free * y + shrinkage
        rate = modulus * sign * points.width[i] * restrained / curvature
        rate = rate if (x > 0.0) & (x < depth) & (curvature != 0.0) else 0.0
        points.by_axial[i] = own.axial + rate * by_axial * by_axial
        points.coupling[i] = own.coupling + rate * by_axial * by_moment
        points.bending[i] = own.bending + rate * by_moment * by_moment
