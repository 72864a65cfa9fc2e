"""Transformed properties of rectangles, tees and I sections, in mm, in units of concrete.

The formulas are plain arithmetic, so each argument may be a number or an array of them.
Each layer of bars has its own n, and counts as (n − 1)·As in active concrete and as n·As in
cracked concrete. A bonded plate is a layer outside the outline, and always counts as n·A.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np

from analysis.arrays import Array, Values, in_any_row

# Any bar lies below the cracked axis if there is no other. One this near to the compressed face,
# as a share of the depth, was meant for the other sign of moment.
COMPRESSION_ZONE = 1 / 3


class Part(NamedTuple):
    area: Values
    depth: Values  # of its centroid, below the face that depths are measured from
    inertia: Values = 0.0  # about its own centroid


class Layer(NamedTuple):
    area: Values
    depth: Values
    n: Values  # its modulus over the concrete's
    displaces: Values = True  # whether it takes the place of concrete, as a plate does not


class Outline(NamedTuple):
    """Three stacked rectangles, the first at the face that depths are measured from."""

    near_width: Values
    web_start: Values
    web_width: Values
    web_end: Values
    far_width: Values
    depth: Values

    @classmethod
    def tee(cls, flange_width: Values, flange_depth: Values, web: Values, depth: Values) -> Self:
        return cls(flange_width, flange_depth, web, depth, web, depth)

    @property
    def inverted(self) -> "Outline":
        near, start, web, end, far, depth = self
        return Outline(far, depth - end, web, depth - start, near, depth)

    @property
    def area(self) -> Values:
        near, start, web, end, far, depth = self
        return web * depth + (near - web) * start + (far - web) * (depth - end)

    @property
    def notional_size(self) -> Values:
        """h0 = 2·Ac/u, where all the faces dry."""
        return self.area / (self.near_width + self.far_width - self.web_width + self.depth)

    @property
    def steps(self) -> list[tuple[Values, Values]]:
        """Each depth at which the width changes, and by how much it widens."""
        near, start, web, end, far, _ = self
        return [step for step in ((start, web - near), (end, far - web)) if in_any_row(step[1])]


class SectionDefinition(NamedTuple):
    """All that a section's properties follow from. Depths are measured from the top."""

    outline: Outline
    bars: Sequence[Layer]
    ft: Values

    @property
    def as_first_layer(self) -> list[Part]:
        """Each layer, with the area that it would have if it were of the first one's material."""
        return [Part(bar.n / self.bars[0].n * bar.area, bar.depth) for bar in self.bars]


class Bending(NamedTuple):
    """A section under moments of one sign. Depths start at the compressed face."""

    Mcr: Values
    Icr: Values
    cracked_axis: Values
    uncracked_axis: Values
    has_steel: Values  # that can carry the tension once it cracks


class Properties(NamedTuple):
    Ig: Values
    Iun: Values
    area: Values  # transformed
    sagging: Bending
    hogging: Bending


def rectangle(width: Values, top: Values, bottom: Values) -> Part:
    height = bottom - top
    return Part(width * height, 0.5 * (top + bottom), width * height**3 / 12)


def combined(parts: Iterable[Part]) -> Part:
    area = first = second = 0.0
    for part in parts:
        area = area + part.area
        first = first + part.area * part.depth
        second = second + part.inertia + part.area * part.depth**2
    return Part(area, first / area, second - first**2 / area)


def _cracked(outline: Outline, bars: Sequence[Layer]) -> tuple[Values, Values]:
    """The neutral axis and Icr, without the concrete below the axis."""
    width, steps = outline.near_width, outline.steps

    def axis_is_below(x: Values) -> Values:
        first_moment = 0.5 * (
            width * x**2 + sum((x > s) * more * (x - s) ** 2 for s, more in steps)
        )
        for bar in bars:
            n = bar.n - bar.displaces * (x > bar.depth)
            first_moment = first_moment + n * bar.area * (x - bar.depth)
        return first_moment < 0

    # With the axis placed among the bars and the steps, its equation is a·x² + b·x − c = 0.
    above = [(step, more * axis_is_below(step)) for step, more in steps]
    steel = [Part((b.n - b.displaces * axis_is_below(b.depth)) * b.area, b.depth) for b in bars]
    a = 0.5 * (width + sum(more for _, more in above))
    b = sum(bar.area for bar in steel) - sum(more * step for step, more in above)
    c = sum(bar.area * bar.depth for bar in steel) - sum(0.5 * more * s**2 for s, more in above)
    x = ((b * b + 4 * a * c) ** 0.5 - b) / (2 * a)
    concrete = (width * x**3 + sum(more * (x - step) ** 3 for step, more in above)) / 3
    return x, concrete + sum(bar.area * (bar.depth - x) ** 2 for bar in steel)


def gross_part(outline: Outline) -> Part:
    near, start, web, end, far, depth = outline
    foot = [rectangle(far, end, depth)] if in_any_row(depth - end) else []
    return combined([rectangle(near, 0.0, start), rectangle(web, start, end), *foot])


def properties(definition: SectionDefinition, with_cracked: bool = True) -> Properties:
    """Mcr = ft·Iun/yt. Leaving out the cracked axis and Icr, as NaN, saves most of the time."""
    outline, bars, ft = definition
    depth, gross = outline.depth, gross_part(outline)
    whole = combined([gross, *(Part((b.n - b.displaces) * b.area, b.depth) for b in bars)])

    def bending(shape: Outline, steel: Sequence[Layer], axis: Values) -> Bending:
        cracked_axis, inertia = _cracked(shape, steel) if with_cracked else (np.nan, np.nan)
        deep = (b.area * ((b.depth > axis) | (b.depth > COMPRESSION_ZONE * depth)) for b in steel)
        return Bending(
            ft * whole.inertia / (depth - axis), inertia, cracked_axis, axis, sum(deep) > 0
        )

    inverted_bars = [Layer(bar.area, depth - bar.depth, bar.n, bar.displaces) for bar in bars]
    return Properties(
        gross.inertia,
        whole.inertia,
        whole.area,
        bending(outline, bars, whole.depth),
        bending(outline.inverted, inverted_bars, depth - whole.depth),
    )


def gross_properties(definition: SectionDefinition) -> Properties:
    """As ACI 318 takes them: the gross section until it cracks, and never stiffer after."""
    found = properties(definition)
    gross = gross_part(definition.outline)
    depth = definition.outline.depth

    def side(bending: Bending, to_tension_face: Values) -> Bending:
        moment = definition.ft * gross.inertia / to_tension_face
        return bending._replace(Mcr=moment, Icr=np.minimum(bending.Icr, gross.inertia))

    sagging, hogging = side(found.sagging, depth - gross.depth), side(found.hogging, gross.depth)
    return found._replace(Iun=gross.inertia, sagging=sagging, hogging=hogging)


def stacked(definitions: Sequence[SectionDefinition]) -> SectionDefinition:
    """Several sections, or tables of them, as one table. Empty layers make up for missing ones."""
    layers = max(len(definition.bars) for definition in definitions)

    def flat(definition: SectionDefinition) -> Array:
        bars = [*definition.bars, *[Layer(0.0, 0.0, 1.0)] * (layers - len(definition.bars))]
        values = [definition.ft, *definition.outline, *(value for bar in bars for value in bar)]
        return np.array(np.broadcast_arrays(*map(np.atleast_1d, values)), float)

    ft, *rest = np.hstack([flat(definition) for definition in definitions])
    sizes, bars = rest[: len(Outline._fields)], rest[len(Outline._fields) :]
    count = len(Layer._fields)
    each = [Layer(*bars[first : first + count]) for first in range(0, len(bars), count)]
    return SectionDefinition(Outline(*sizes), each, ft)
