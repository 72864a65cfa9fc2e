"""ACI 318, in MPa, mm and kg/m³. Both editions, -14 and -19, number alike."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Values, greatest, least, math_for
from analysis.units import INCH, POUND_PER_CUBIC_FOOT, PSI


class Constants(NamedTuple):
    """The code is printed in two systems of units, and each rounds its constants in its own way."""

    modulus: float  # times √fc
    by_density: float  # times √fc and the density to the power 1.5
    rupture: float  # times √fc
    least_strength: float  # Table 19.2.1.1
    usual_stress: float  # this and the next two are those of Table 24.3.2
    spacing: float
    most_spacing: float


CONSTANTS = {
    "SI": Constants(4700, 0.043, 0.62, 17, 280, 380, 300),
    "US": Constants(
        57_000 * PSI**0.5,
        33 * PSI**0.5 / POUND_PER_CUBIC_FOOT**1.5,
        7.5 * PSI**0.5,
        2500 * PSI,
        40_000 * PSI,
        15 * INCH,
        12 * INCH,
    ),
}
DENSITIES = 1440, 2565  # that 19.2.2.1(a) covers: 90 to 160 lb/ft³
DEEP_BEAM = 4  # the clear span over the depth, in 9.9.1.1
CRACKING_SHARE_2019 = 2 / 3  # of Mcr, in Table 24.2.3.5 of ACI 318-19
# Table 24.2.4.1.3, whose first entry is for three months. Between entries it is linear.
MONTHS, TIME_FACTORS = (0, 3, 6, 12, 60), (0.0, 1.0, 1.2, 1.4, 2.0)
# Table 24.2.2: the numbers that divide the span.
LIVE_LIMIT, AFTER_FINISHES_LIMIT, LOOSEST_LIMIT = 360.0, 480.0, 240.0


def elastic_modulus(fc: Values, units: str = "SI", density: Values = None) -> Values:
    """Ec of 19.2.2.1(a), or without a density that of 19.2.2.1(b) for normal weight."""
    own = CONSTANTS[units]
    factor = own.modulus if density is None else own.by_density * density**1.5
    return factor * math_for(fc).sqrt(fc)


def tensile_strength(fc: Values, units: str = "SI", density: Values = None) -> Values:
    """The modulus of rupture, fr of 19.2.3.1, with λ of Table 19.2.4.1(a) of ACI 318-19."""
    share = 1.0 if density is None else 0.0075 * density / POUND_PER_CUBIC_FOOT
    return least(greatest(share, 0.75), 1.0) * CONSTANTS[units].rupture * math_for(fc).sqrt(fc)


def effective_inertia_share(moment_ratio: Values, inertia_ratio: Values) -> Values:
    """Branson's Ie of ACI 318-14, (24.2.3.5a), as the share ξ of the cracked flexibility.

    It gives Ie = (Mcr/M)³·Ig + (1 − (Mcr/M)³)·Icr, from M/Mcr and Icr/Ig.
    """
    cracked = (moment_ratio * moment_ratio * moment_ratio - 1.0) * inertia_ratio
    return cracked / (1.0 + cracked)


def long_term_multiplier(months: Values, compression_ratio: Values) -> Values:
    """λ = T/(1 + 50·ρ′) of 24.2.4.1.1, for a load that stays for so many months."""
    return np.interp(months, MONTHS, TIME_FACTORS) / (1 + 50 * compression_ratio)


def effective_overhang(span: Values, flange_depth: Values) -> Values:
    """Of a flange on each side of its web, by Table 6.3.2.1. The code takes the clear span."""
    return least(8 * flange_depth, span / 8)


def bar_spacing(steel_stress: Values, clear_cover: Values, units: str = "SI") -> Values:
    """The largest spacing that controls cracking, by Table 24.3.2."""
    own = CONSTANTS[units]
    factor = own.usual_stress / steel_stress
    return greatest(least(own.spacing * factor - 2.5 * clear_cover, own.most_spacing * factor), 0.0)
