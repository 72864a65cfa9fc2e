"""Transformed properties of rectangles and tees, in mm, in units of concrete.

The formulas are plain arithmetic, so each argument may be a number or an array of them.
A bar counts as (n − 1)·As in active concrete and as n·As in cracked concrete.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from analysis.arrays import Values


class Part(NamedTuple):
    area: Values
    depth: Values  # of its centroid, below the face that depths are measured from
    inertia: Values = 0.0  # about its own centroid


class Outline(NamedTuple):
    """Two stacked rectangles, the first at the face that depths are measured from."""

    near_width: Values
    near_depth: Values
    far_width: Values
    depth: Values


class Bending(NamedTuple):
    """A section under moments of one sign. Depths start at the compressed face."""

    Mcr: Values
    Icr: Values
    cracked_axis: Values
    uncracked_axis: Values
    has_steel: Values  # on the tension side of the uncracked axis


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


def _cracked(outline: Outline, bars: Sequence[Part], n: Values) -> tuple[Values, Values]:
    """The neutral axis and Icr, without the concrete below the axis."""
    width, step = outline.near_width, outline.near_depth
    widening = outline.far_width - width

    def axis_is_below(x: Values) -> Values:
        first_moment = 0.5 * (width * x**2 + (x > step) * widening * (x - step) ** 2)
        for bar in bars:
            first_moment = first_moment + (n - (x > bar.depth)) * bar.area * (x - bar.depth)
        return first_moment < 0

    # With the axis placed among the bars and the step, its equation is a·x² + b·x − c = 0.
    extra = widening * axis_is_below(step)
    steel = [Part((n - axis_is_below(bar.depth)) * bar.area, bar.depth) for bar in bars]
    a = 0.5 * (width + extra)
    b = sum(bar.area for bar in steel) - extra * step
    c = sum(bar.area * bar.depth for bar in steel) - 0.5 * extra * step**2
    x = ((b * b + 4 * a * c) ** 0.5 - b) / (2 * a)
    concrete = (width * x**3 + extra * (x - step) ** 3) / 3
    return x, concrete + sum(bar.area * (bar.depth - x) ** 2 for bar in steel)


def properties(outline: Outline, bars: Sequence[Part], n: Values, ft: Values) -> Properties:
    """`outline` and `bars` are measured from the top. Mcr = ft·Iun/yt."""
    depth = outline.depth
    gross = combined(
        [
            rectangle(outline.near_width, 0.0, outline.near_depth),
            rectangle(outline.far_width, outline.near_depth, depth),
        ]
    )
    whole = combined([gross, *(Part((n - 1) * bar.area, bar.depth) for bar in bars)])

    def bending(shape: Outline, steel: Sequence[Part], axis: Values) -> Bending:
        cracked_axis, inertia = _cracked(shape, steel, n)
        has_steel = sum(bar.area * (bar.depth > axis) for bar in steel) > 0
        return Bending(ft * whole.inertia / (depth - axis), inertia, cracked_axis, axis, has_steel)

    inverted = Outline(outline.far_width, depth - outline.near_depth, outline.near_width, depth)
    inverted_bars = [Part(bar.area, depth - bar.depth) for bar in bars]
    return Properties(
        gross.inertia,
        whole.inertia,
        whole.area,
        bending(outline, bars, whole.depth),
        bending(inverted, inverted_bars, depth - whole.depth),
    )
