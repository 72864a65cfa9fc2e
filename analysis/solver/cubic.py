"""Values, roots and exact integrals of a moment diagram that is a cubic in t."""

import math
from typing import NamedTuple

from analysis.arrays import Array
from analysis.solver.jit import kernel
from analysis.solver.records import AXIAL, LEFT, RIGHT, Record


class Cubic(NamedTuple):
    """c0 + c1·s + c2·s² + c3·s³, with s = t − origin."""

    origin: float
    c0: float
    c1: float
    c2: float
    c3: float


class Integrals(NamedTuple):
    """∫1, ∫t, ∫t², ∫M and ∫M·t over an interval of t."""

    one: float
    t: float
    tt: float
    m: float
    mt: float


@kernel
def moment_curve(piece: Record, force: Array, kern: float) -> Cubic:
    """MA·(1 − t) + MB·t + M0(t) − kern·N on one piece."""
    rise = force[RIGHT] - force[LEFT]
    offset = force[LEFT] + rise * piece.start - kern * force[AXIAL]
    return Cubic(piece.start, piece.c0 + offset, piece.c1 + rise, piece.c2, piece.c3)


@kernel
def value(curve: Cubic, t: float) -> float:
    s = t - curve.origin
    return curve.c0 + s * (curve.c1 + s * (curve.c2 + s * curve.c3))


@kernel
def slope(curve: Cubic, t: float) -> float:
    s = t - curve.origin
    return curve.c1 + s * (2.0 * curve.c2 + 3.0 * s * curve.c3)


@kernel
def turning_points(curve: Cubic) -> tuple[float, float]:
    """Where the slope is zero, in order; infinity stands for none."""
    if curve.c3 == 0.0:
        if curve.c2 == 0.0:
            return math.inf, math.inf
        return curve.origin - 0.5 * curve.c1 / curve.c2, math.inf
    discriminant = curve.c2 * curve.c2 - 3.0 * curve.c3 * curve.c1
    if discriminant <= 0.0:
        return math.inf, math.inf
    q = -(curve.c2 + math.copysign(math.sqrt(discriminant), curve.c2))
    one, other = curve.origin + q / (3.0 * curve.c3), curve.origin + curve.c1 / q
    return (one, other) if one < other else (other, one)


@kernel
def crossing(curve: Cubic, level: float, start: float, end: float) -> float:
    """Where a curve that is monotonic from `start` to `end` passes `level`.

    The quadratic formula gives it at once under uniform and point loads. Under a varying load
    the formula is applied again about each estimate, inside a shrinking bracket.
    """
    t = 0.5 * (start + end)
    direction = math.copysign(1.0, slope(curve, t))
    for _ in range(100):
        miss, rate = value(curve, t) - level, slope(curve, t)
        if miss == 0.0:
            break
        if miss * direction > 0.0:
            end = t
        else:
            start = t
        discriminant = rate * rate - 4.0 * miss * (curve.c2 + 3.0 * curve.c3 * (t - curve.origin))
        root = math.sqrt(discriminant) if discriminant > 0.0 else 0.0
        move = -2.0 * miss / (rate + direction * root)
        if curve.c3 == 0.0 or abs(move) < 1e-14:
            return min(max(t + move, start), end)
        t = t + move if start < t + move < end else 0.5 * (start + end)
    return t


@kernel
def integrals(curve: Cubic, start: float, end: float) -> Integrals:
    """Exact, from the expansion about the middle of the interval."""
    width, middle = end - start, 0.5 * (start + end)
    spread = width * width * (1.0 / 12.0)
    bend = curve.c2 + 3.0 * curve.c3 * (middle - curve.origin)
    area = width * (value(curve, middle) + bend * spread)
    skew = width * spread * (slope(curve, middle) + 1.8 * curve.c3 * spread)
    return Integrals(
        width, width * middle, width * (middle * middle + spread), area, area * middle + skew
    )


@kernel
def point_integrals(curve: Cubic, t: float, weight: float) -> Integrals:
    """The share of one point with a quadrature weight."""
    moment = weight * value(curve, t)
    return Integrals(weight, weight * t, weight * t * t, moment, moment * t)
