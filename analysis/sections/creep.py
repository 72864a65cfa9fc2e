"""Hardening, creep and shrinkage by EN 1992-1-1:2004, and the curvature that shrinkage gives.

Strengths are in MPa, sizes in mm, ages in days and humidity in %. Shortening is positive.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Values
from analysis.sections.materials import EUROCODE, Concrete
from analysis.sections.properties import Makeup, Properties

MEAN_OVER_CHARACTERISTIC = 8.0  # fcm − fck, Table 3.1
MATURE = 28.0  # the age that the codes' strengths are for
YOUNGEST = 0.5  # the least age that Annex B counts with


class Cement(NamedTuple):
    hardening: int  # α of (B.9)
    drying: float  # αds1 of (B.11)
    strength: float  # αds2
    slowness: float  # s of (3.2)


CEMENTS = {
    "S": Cement(-1, 3, 0.13, 0.38),
    "N": Cement(0, 4, 0.12, 0.25),
    "R": Cement(1, 6, 0.11, 0.2),
}


def strength_ratio(age: float, cement: str) -> float:
    """βcc of (3.2): the mean strength at `age`, over that at 28 days."""
    return math.exp(CEMENTS[cement].slowness * (1 - math.sqrt(MATURE / max(age, YOUNGEST))))


def young_concrete(concrete: Concrete, age: float, cement: str) -> Concrete:
    """Under 28 days, ft by (3.4) and Ec by (3.5), where they are this code's. `fc` stays."""
    if age >= MATURE or concrete.code != EUROCODE or not (derived := concrete.derived):
        return concrete
    ratio = strength_ratio(age, cement)
    return replace(
        concrete,
        Ec=concrete.Ec * (ratio**0.3 if "Ec" in derived else 1),
        ft=concrete.ft * (ratio if "ft" in derived else 1),
    )


def creep_coefficient(
    fcm: float, humidity: float, size: Values, loading_age: float, age: float, cement: str
) -> Values:
    """φ(t, t0) of Annex B, (B.1) to (B.9), at 20 °C. `size` is h0 = 2·Ac/u."""
    weaker = min(35 / fcm, 1.0)
    of_air = (1 + (1 - humidity / 100) / (0.1 * size ** (1 / 3)) * weaker**0.7) * weaker**0.2
    maturity = loading_age * (9 / (2 + loading_age**1.2) + 1) ** CEMENTS[cement].hardening
    final = of_air * 16.8 / math.sqrt(fcm) / (0.1 + max(maturity, YOUNGEST) ** 0.2)
    delay = np.minimum(
        1.5 * (1 + (0.012 * humidity) ** 18) * size + 250 * weaker**0.5, 1500 * weaker**0.5
    )
    return final * ((age - loading_age) / (delay + age - loading_age)) ** 0.3


def shrinkage_strain(
    fcm: float, humidity: float, size: Values, curing: float, age: float, cement: str
) -> Values:
    """εcs of (3.8) to (3.13) and (B.11): drying since the end of curing, and all the autogenous."""
    kind, days = CEMENTS[cement], age - curing
    of_air = 1.55 * (1 - (humidity / 100) ** 3)
    basic = 0.85e-6 * (220 + 110 * kind.drying) * math.exp(-kind.strength * fcm / 10) * of_air
    of_size = np.interp(size, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.7))  # Table 3.3
    drying = days / (days + 0.04 * size**1.5) * of_size * basic
    sealed = 2.5e-6 * max(fcm - MEAN_OVER_CHARACTERISTIC - 10, 0.0)
    return drying + sealed * (1 - math.exp(-0.2 * age**0.5))


class Curvatures(NamedTuple):
    """Of a section's three states. Sagging is positive."""

    uncracked: Values = 0.0
    sagging: Values = 0.0
    hogging: Values = 0.0


def shrinkage_curvatures(makeup: Makeup, found: Properties, strain: Values) -> Curvatures:
    """κ = ε·n·S/I (7.21), where S is the first moment of the bars about each state's axis."""

    def curvature(axis: Values, inertia: Values) -> Values:
        first_moment = sum(bar.area * (bar.depth - axis) for bar in makeup.bars)
        return strain * makeup.n * first_moment / inertia if makeup.bars else 0.0

    sagging, hogging = found.sagging, found.hogging
    return Curvatures(
        curvature(sagging.uncracked_axis, found.Iun),
        curvature(sagging.cracked_axis, sagging.Icr),
        curvature(makeup.outline.depth - hogging.cracked_axis, hogging.Icr),
    )
