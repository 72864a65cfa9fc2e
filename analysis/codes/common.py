"""Rules that an analysis takes under every design code. Each names the code that it is from."""

import numpy as np

from analysis.arrays import Values, greatest, least
from analysis.codes import aci318, checks, eurocode2
from analysis.units import Units

CRACKING_SHARE_2019 = 2 / 3  # of Mcr, in Table 24.2.3.5 of ACI 318-19
# ACI 318, Table 24.2.4.1.3, whose first entry is for three months. Between entries it is linear.
MONTHS, TIME_FACTORS = (0, 3, 6, 12, 60), (0.0, 1.0, 1.2, 1.4, 2.0)
SUSTAINED_CRACKING = 0.5**0.5  # of Mcr: the β = 0.5 of EN 1992-1-1, (7.19), without its jump
LINEAR_CREEP = 0.45  # of fc, up to which creep is linear: EN 1992-1-1, 3.1.4
LIGHTWEIGHT = eurocode2.LIGHTWEIGHT
SPAN_OVER_PRECAMBER = eurocode2.SAG_LIMIT  # the least that EN 1992-1-1, 7.4.1(4), advises
# EN 1992-1-1, Figure 5.2: l0 over the span, by the number of the span's ends that are continuous.
ZERO_MOMENT_SHARES = 1.0, 0.85, 0.7
PLATE_RUPTURE = 0.9  # of its strength, which is the most that ACI 440.2R lets a bonded plate reach
compression_curve = eurocode2.compression_curve  # EN 1992-1-1, 3.1.7
# What a report cites for the rules of this file.
SPACING_CLAUSE = aci318.EDITIONS[-1].clauses[checks.BAR_SPACING]
MULTIPLIER_CLAUSE, TIME_FACTOR_CLAUSE = "ACI 318, 24.2.4.1.1", "ACI 318, Table 24.2.4.1.3"
MODULUS_CLAUSE, ADDED_STRESS_CLAUSE = "EN 1992-1-1, (7.20)", "EN 1994-1-1, (7.5)"


def distribution_coefficient(moment_ratio: Values) -> Values:
    """ζ = 1 − (Mcr/M)² of EN 1992-1-1, (7.19), from M/Mcr."""
    return 1.0 - 1.0 / (moment_ratio * moment_ratio)


def effective_inertia_share(moment_ratio: Values, inertia_ratio: Values) -> Values:
    """Branson's Ie of ACI 318-14, (24.2.3.5a), as the share ξ of the cracked flexibility.

    It gives Ie = (Mcr/M)³·Ig + (1 − (Mcr/M)³)·Icr, from M/Mcr and Icr/Ig.
    """
    cracked = (moment_ratio * moment_ratio * moment_ratio - 1.0) * inertia_ratio
    return cracked / (1.0 + cracked)


def shrinkage_curvature(strain: Values, n: Values, first_moment: Values, inertia: Values) -> Values:
    """κ = ε·n·S/I of EN 1992-1-1, (7.21). S is the bars' first moment about the section's axis."""
    return strain * n * first_moment / inertia


def time_factor(months: Values) -> Values:
    """T of ACI 318, Table 24.2.4.1.3, for a load that stays for so many months."""
    return np.interp(months, MONTHS, TIME_FACTORS)


def long_term_multiplier(factor: Values, compression_ratio: Values) -> Values:
    """λ = T/(1 + 50·ρ′) of ACI 318, 24.2.4.1.1."""
    return factor / (1 + 50 * compression_ratio)


def bar_spacing(steel_stress: Values, clear_cover: Values, units: str = "SI") -> Values:
    """The largest spacing that controls cracking, by ACI 318, Table 24.3.2."""
    own = aci318.CONSTANTS[units]
    factor = own.usual_stress / steel_stress
    return greatest(least(own.spacing * factor - 2.5 * clear_cover, own.most_spacing * factor), 0.0)


def bar_spacing_formula(units: Units) -> str:
    """The same for a report, with the stress fs and the clear cover cc."""
    own = aci318.CONSTANTS[units.name]
    factor = f"{units.stress.number(own.usual_stress)}/{{fs}}"
    usual, most = map(units.size.number, (own.spacing, own.most_spacing))
    return f"max(min({usual}·{factor} − 2.5·{{cc}}, {most}·{factor}), 0)"


def debonding_strain(fc: Values, E: Values, thickness: Values) -> Values:
    """εfd of ACI 440.2R, 10.1.1, at which a plate debonds from a crack. In MPa and mm."""
    return 0.41 * (fc / (E * thickness)) ** 0.5


def likely_strength(Ec: Values, ft: Values) -> Values:
    """The greater of the strengths that ACI 318 would pair with Ec and with ft."""
    own = aci318.CONSTANTS["SI"]
    return greatest(Ec / own.modulus, ft / own.rupture) ** 2


def added_bar_stress(ft: Values, ratio: Values, stiffness_ratio: Values) -> Values:
    """Δσs of EN 1994-1-1, (7.5): concrete between the cracks draws force to the bars at a crack.

    `ratio` is ρs, the bars' share of the slab. `stiffness_ratio` is αst = A·I/(Aa·Ia) of (7.6).
    """
    return 0.4 * ft / (stiffness_ratio * ratio)


def effective_slab_width(equivalent_span: Values) -> Values:
    """The most that EN 1994-1-1, (5.3), allows for one row of studs: Le/8 on each side."""
    return equivalent_span / 4
