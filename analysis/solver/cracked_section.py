"""A concrete section that carries no tension, under an axial force and a moment together.

Its neutral axis moves with N/M, so each point of a member has its own flexibility.
"""

from typing import NamedTuple

from analysis.arrays import Array, Values
from analysis.solver.jit import kernel
from analysis.solver.records import Flexibility, Record

# The concrete that a bar displaces enters over this share of the depth. At a single depth, the
# curvature of shrinkage would jump as the axis passes the bar, and there could be no solution.
BAR_BAND = 0.01
SETTLED = 1e-7  # of the depth; a Newton step so small leaves an error at the level of rounding


class Active(NamedTuple):
    """The bars and the compressed concrete. Depths run from the compressed face."""

    area: float
    first_moment: float
    second_moment: float
    width: float  # the rise of the area with the depth of the compression zone


class Cracked(NamedTuple):
    flexibility: Flexibility
    zero_strain: float  # the offset of the neutral axis from the member's axis
    width: float  # with the sign of the curvature; 0 if the axis lies outside the section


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


@kernel
def less(one: Flexibility, other: Record) -> Flexibility:
    return Flexibility(
        one.axial - other.axial,
        one.coupling - other.coupling,
        one.bending - other.bending,
        one.free - other.free,
        one.free_strain - other.free_strain,
    )


@kernel
def active_part(outline: Record, layers: Array, sign: float, x: float) -> Active:
    """With a compression zone x deep: at the top for a positive sign, or else at the bottom."""
    depth, web = outline.depth, outline.web_width
    near, start, end, far = (
        (outline.top_width, outline.web_start, outline.web_end, outline.bottom_width)
        if sign > 0.0
        else (
            outline.bottom_width,
            depth - outline.web_end,
            depth - outline.web_start,
            outline.top_width,
        )
    )
    area = first = second = width = 0.0
    for step, more in ((0.0, near), (start, web - near), (end, far - web)):
        if x > step and more != 0.0:
            strip = more * (x - step)
            area, first, width = area + strip, first + 0.5 * strip * (x + step), width + more
            second += strip * (x * x + x * step + step * step) * (1.0 / 3.0)
    per_band = 1.0 / (BAR_BAND * depth)
    for index in range(len(layers)):
        layer = layers[index]
        y = layer.depth if sign > 0.0 else depth - layer.depth
        is_inside = 0.0 < y < depth  # or else it is a bonded plate
        displaced = min(max(0.5 + (x - y) * per_band, 0.0), 1.0) if is_inside else 0.0
        if 0.0 < displaced < 1.0:
            width -= layer.area * per_band
        bars = (layer.n - displaced) * layer.area
        area, first, second = area + bars, first + bars * y, second + bars * y * y
    return Active(area, first, second, width)


@kernel
def cracked_state(
    outline: Record, layers: Array, axial: float, moment: float, most_inertia: float
) -> Cracked:
    """Newton's method finds the neutral axis inside a bracket, from that of the moment alone.

    Compression deepens the compression zone, up to the whole section. Tension makes it shallower,
    until the bars carry everything.
    """
    straight = outline.steel_offset if axial > 0.0 else outline.whole_offset
    sign, depth = 1.0 if moment >= axial * straight else -1.0, outline.depth
    to_axis = outline.axis if sign > 0.0 else depth - outline.axis
    about_face = sign * moment + axial * to_axis
    x = outline.sagging_axis if sign > 0.0 else outline.hogging_axis
    low, high = -depth, 2.0 * depth  # each stays outside the section until a trial moves it
    part, is_settled = Active(0.0, 0.0, 0.0, 0.0), axial == 0.0
    for _ in range(100):
        part = active_part(outline, layers, sign, x)
        if is_settled:
            break
        # The curvature of this part, and its strain at x, both times a positive factor.
        turn = about_face * part.area - axial * part.first_moment
        strain = axial * part.second_moment - about_face * part.first_moment + x * turn
        low, high = (low, x) if strain > 0.0 else (x, high)
        following = x - strain / turn if turn > 0.0 else 0.5 * (low + high)
        if not low <= following <= high:
            following = 0.5 * (low + high)
        following = min(max(following, 0.0), depth)
        x, is_settled = following, abs(following - x) <= SETTLED * depth
    centroid = part.first_moment / part.area
    # One layer of bars with no concrete has no inertia at all.
    inertia = max(part.second_moment - centroid * part.first_moment, 1e-12 * part.second_moment)
    flexibility = part_flexibility(
        outline.modulus,
        part.area,
        min(inertia, most_inertia),
        sign * (centroid - to_axis),
        outline.shrinkage,
        outline.steel_area,
        outline.steel_offset,
    )
    return Cracked(flexibility, sign * (x - to_axis), sign * part.width if 0.0 < x < depth else 0.0)


@kernel
def cracked_tangent(outline: Record, state: Cracked, axial: float, moment: float) -> Flexibility:
    """The concrete at the axis has no stress, so moving the axis changes only the free parts."""
    own, y = state.flexibility, state.zero_strain
    curvature = own.coupling * axial + own.bending * moment
    if outline.shrinkage == 0.0 or state.width == 0.0 or curvature == 0.0:
        return own
    by_axial, by_moment = own.axial + own.coupling * y, own.coupling + own.bending * y
    restrained = own.free_strain + own.free * y + outline.shrinkage
    rate = outline.modulus * state.width * restrained / curvature
    return Flexibility(
        own.axial + rate * by_axial * by_axial,
        own.coupling + rate * by_axial * by_moment,
        own.bending + rate * by_moment * by_moment,
        own.free,
        own.free_strain,
    )
