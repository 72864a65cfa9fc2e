"""ACI 318, in MPa, mm and kg/m³. Both editions, -14 and -19, number alike."""

from typing import NamedTuple

from analysis.arrays import Values, greatest, least, math_for
from analysis.codes import checks, eurocode2
from analysis.codes.design_code import DesignCode
from analysis.units import INCH, POUND_PER_CUBIC_FOOT, PSI, in_use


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
NAME = "ACI 318"
DEFLECTION_LIMITS = {checks.AFTER_FINISHES: 480.0, checks.LIVE: 360.0}  # Table 24.2.2
TABLES = dict.fromkeys(checks.DEFLECTIONS, "Table 24.2.2") | {checks.BAR_SPACING: "Table 24.3.2"}


def concrete(fc: Values, units: str, density: Values) -> dict[str, Values]:
    """Ec of 19.2.2.1(a), or without a density that of 19.2.2.1(b) for normal weight.

    ft is the modulus of rupture, fr of 19.2.3.1, with λ of Table 19.2.4.1(a) of ACI 318-19.
    """
    own, root = CONSTANTS[units], math_for(fc).sqrt(fc)
    factor = own.modulus if density is None else own.by_density * density**1.5
    share = 1.0 if density is None else 0.0075 * density / POUND_PER_CUBIC_FOOT
    return {"Ec": factor * root, "ft": least(greatest(share, 0.75), 1.0) * own.rupture * root}


def strengths(fc: Values, units: str) -> str:
    lowest = CONSTANTS[units].least_strength
    return f"starts at {in_use().stress.text(lowest)}" if fc < lowest else ""


def overhangs(span: Values, l0: Values, overhang: Values, depth: Values) -> tuple[Values, Values]:
    """By Table 6.3.2.1, which takes the clear span and the flange's depth."""
    return (least(8 * depth, span / 8),) * 2


EDITIONS = [
    DesignCode(
        name=f"{NAME}-{year}",
        family=NAME,
        spellings=dict.fromkeys(("aci", "aci318", "aci318m"), NAME)
        | dict.fromkeys((f"aci318{year}", f"aci318m{year}"), f"{NAME}-{year}"),
        concrete=concrete,
        strengths=strengths,
        densities=(1440, 2565),  # 19.2.2.1(a): 90 to 160 lb/ft³
        has_us_form=True,
        young=None,
        ageing=eurocode2.CODE.ageing,  # ACI 318 has no creep model and no crack width of its own
        cracks=eurocode2.CODE.cracks,
        law=f"aci-318-{year}",
        method=checks.MULTIPLIER,
        limits={**DEFLECTION_LIMITS, checks.BAR_SPACING: None},
        clauses={name: f"{NAME}, {table}" for name, table in TABLES.items()},
        usual_limits={**DEFLECTION_LIMITS, checks.TOTAL: 240.0},  # the table's loosest limit
        stress_shares={},
        deep_beam=4,  # 9.9.1.1
        overhangs=overhangs,
        flange_clause=f"{NAME}, Table 6.3.2.1",
    )
    for year in (14, 19)
]
