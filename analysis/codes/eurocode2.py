"""Eurocode 2, EN 1992-1-1:2004, with its recommended values. Shortening is positive."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis.arrays import Values, greatest, least, math_for, where
from analysis.codes import checks
from analysis.codes.design_code import (
    MATURE,
    AgeingRules,
    CrackBasis,
    CrackRules,
    DesignCode,
    YoungRules,
)
from analysis.lines import Line
from analysis.units import in_use

NAME, STANDARD = "Eurocode 2", "EN 1992-1-1"
MEAN_OVER_CHARACTERISTIC = 8.0  # fcm − fck, Table 3.1
YOUNGEST = 0.5  # the least age that (B.9) counts with
LIGHTWEIGHT = 2200.0  # the greatest oven-dry density that section 11 covers
SAG_LIMIT = 250.0  # 7.4.1: the number that divides the span
LIMITS = {checks.AFTER_FINISHES: 500.0, checks.CRACK_WIDTH: 0.3}  # 7.4.1, and Table 7.1N
# 7.2: k3 of fy, and k1 and k2 of fc.
SHARES = {checks.STEEL_STRESS: 0.8, checks.CONCRETE_STRESS: 0.6, checks.SUSTAINED_STRESS: 0.45}
CLAUSES = {
    checks.TOTAL: "7.4.1(4)",
    checks.LONG_TERM: "7.4.1(4)",
    checks.AFTER_FINISHES: "7.4.1(5)",
    checks.CRACK_WIDTH: "Table 7.1N",
    checks.STEEL_STRESS: "7.2(5)",
    checks.CONCRETE_STRESS: "7.2(2)",
    checks.SUSTAINED_STRESS: "7.2(3)",
}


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


def _lightness(density: Values) -> Values:
    """ρ/2200 of section 11, which is 1 for normal weight."""
    return 1.0 if density is None else least(density / LIGHTWEIGHT, 1.0)


def concrete(fc: Values, units: str, density: Values) -> dict[str, Values]:
    """Ecm and fctm of Table 3.1, times ηE of (11.2) and η1 of (11.1)."""
    mean, lightness = fc + MEAN_OVER_CHARACTERISTIC, _lightness(density)
    ft = where(fc <= 50, 0.30 * fc ** (2 / 3), 2.12 * math_for(fc).log(1 + mean / 10))
    return {"Ec": 22000 * (mean / 10) ** 0.3 * lightness**2, "ft": ft * (0.4 + 0.6 * lightness)}


def compression_curve(fc: Values) -> tuple[Values, Values, Values]:
    """εc2, εcu2 and n of the parabola and rectangle, by Table 3.1. Past C90 they are its own."""
    is_usual, own = fc <= 50, least(greatest(fc, 50.0), 90.0)
    shortfall = ((90 - own) / 100) ** 4
    last = where(is_usual, 3.5e-3, 2.6e-3 + 35e-3 * shortfall)
    peak = least(2e-3 + 0.085e-3 * (own - 50) ** 0.53, last)
    return peak, last, where(is_usual, 2.0, 1.4 + 23.4 * shortfall)


def strengths(fc: Values, units: str = "SI") -> str:
    return "" if 12 <= fc <= 90 else "covers C12 to C90"


def lightweight_ageing(fc: Values, density: Values) -> tuple[Values, Values]:
    """What 11.3.3 multiplies φ by, with η2, and the drying shrinkage by, which is η3.

    The code has no class between LC16 and LC20. Such a strength takes the larger factors.
    """
    if density is None:
        return 1.0, 1.0
    is_light, is_weak = density <= LIGHTWEIGHT, fc < 20
    creep, drying = _lightness(density) ** 2 * where(is_weak, 1.3, 1.0), where(is_weak, 1.5, 1.2)
    return where(is_light, creep, 1.0), where(is_light, drying, 1.0)


def strength_ratio(age: Values, cement: str) -> Values:
    """βcc of (3.2): the mean strength at `age`, over that at 28 days."""
    maths = math_for(age)
    return maths.exp(CEMENTS[cement].slowness * (1 - maths.sqrt(MATURE / greatest(age, YOUNGEST))))


def young_factors(age: Values, cement: str) -> dict[str, Values]:
    """What Ec is multiplied by under 28 days, by (3.5), and ft, by (3.4)."""
    ratio = strength_ratio(least(age, MATURE), cement)
    return {"Ec": ratio**0.3, "ft": ratio}


def young_strength(fc: Values, age: Values, cement: str) -> Values:
    """fck(t) of 3.1.2(5)."""
    mean = strength_ratio(least(age, MATURE), cement) * (fc + MEAN_OVER_CHARACTERISTIC)
    return mean - MEAN_OVER_CHARACTERISTIC


def creep_coefficient(
    fcm: Values, humidity: Values, size: Values, loading_age: Values, age: Values, cement: str
) -> Values:
    """φ(t, t0) of Annex B, (B.1) to (B.9), at 20 °C. `size` is h0 = 2·Ac/u."""
    weaker = least(35 / fcm, 1.0)
    of_air = (1 + (1 - humidity / 100) / (0.1 * size ** (1 / 3)) * weaker**0.7) * weaker**0.2
    maturity = loading_age * (9 / (2 + loading_age**1.2) + 1) ** CEMENTS[cement].hardening
    final = of_air * 16.8 / math_for(fcm).sqrt(fcm) / (0.1 + greatest(maturity, YOUNGEST) ** 0.2)
    delay = least(
        1.5 * (1 + (0.012 * humidity) ** 18) * size + 250 * weaker**0.5, 1500 * weaker**0.5
    )
    return final * ((age - loading_age) / (delay + age - loading_age)) ** 0.3


def shrinkage_strain(
    fcm: Values,
    humidity: Values,
    size: Values,
    curing: Values,
    age: Values,
    cement: str,
    drying_factor: Values = 1.0,
) -> Values:
    """εcs of (3.8) to (3.13) and (B.11): drying since the end of curing, and all the autogenous."""
    kind, days = CEMENTS[cement], greatest(age - curing, 0.0)
    of_air = 1.55 * (1 - (humidity / 100) ** 3)
    of_strength = math_for(fcm).exp(-kind.strength * fcm / 10)
    basic = 0.85e-6 * (220 + 110 * kind.drying) * of_strength * of_air
    of_size = np.interp(size, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.7))  # Table 3.3
    drying = days / (days + 0.04 * size**1.5) * of_size * basic * drying_factor
    sealed = 2.5e-6 * greatest(fcm - MEAN_OVER_CHARACTERISTIC - 10, 0.0)
    return drying + sealed * (1 - math_for(age).exp(-0.2 * age**0.5))


def creep_and_shrinkage(
    fc: Values, density: Values, humidity: Values, size: Values, ages: Values, cement: str
) -> tuple[Values, Values]:
    """`ages` are those at loading, at the end of curing, and of the result."""
    (loaded, cured, age), climate = ages, (fc + MEAN_OVER_CHARACTERISTIC, humidity, size)
    of_creep, of_drying = lightweight_ageing(fc, density)
    creep = of_creep * creep_coefficient(*climate, loaded, age, cement)
    return creep, shrinkage_strain(*climate, cured, age, cement, of_drying)


def outside_climate(humidity: Values, fc: Values) -> Iterator[str]:
    if humidity < 40:
        yield f"humidity is {humidity:g}%, and {NAME} covers 40 to 100%"
    if strengths(fc):
        strength = in_use().stress.text(fc)
        yield f"fc is {strength}, and the creep and shrinkage of {NAME} cover C12 to C90"


def overhangs(span: Values, l0: Values, overhang: Values, depth: Values) -> tuple[Values, Values]:
    """The limit of (5.7a), and beff,i. l0 runs between the points of zero moment."""
    return 0.2 * l0, least(0.2 * overhang + 0.1 * l0, 0.2 * l0, overhang)


def effective_height(depth: Values, cover: Values, axis: Values) -> Values:
    """hc,ef of 7.3.2(3). `cover` runs to the bars' centroid; `axis` is the compressed depth."""
    return least(2.5 * cover, (depth - axis) / 3, depth / 2)


def _is_wide(clear_cover: Values, diameter: Values, spacing: Values) -> Values:
    return spacing > 5 * (clear_cover + diameter / 2)


def _kt(is_sustained: bool) -> float:
    return 0.4 if is_sustained else 0.6


def crack_spacing(
    clear_cover: Values,
    diameter: Values,
    ratio: Values,
    spacing: Values,
    cracked_depth: Values,
    strain_ratio: Values = 0.0,
) -> Values:
    """sr,max of (7.11) for ribbed bars, or of (7.14) where the bars lie far apart.

    `strain_ratio` is ε2/ε1 of (7.13), where both faces are in tension. It is 0 in bending.
    """
    is_wide = _is_wide(clear_cover, diameter, spacing)
    of_bond = 0.17 * (1 + strain_ratio) * diameter / ratio
    return where(is_wide, 1.3 * cracked_depth, 3.4 * clear_cover + of_bond)


def stiffening_stress(ratio: Values, n: Values, ft: Values, is_sustained: bool) -> Values:
    """The term of (7.9) by which the concrete between the cracks relieves the steel, with kt."""
    return _kt(is_sustained) * ft * (1 + n * ratio) / ratio


def crack_width(spacing: Values, steel_stress: Values, stiffening: Values, Es: Values) -> Values:
    """wk of (7.8) and (7.9), from sr,max and the steel's stress at the crack."""
    return spacing * greatest(steel_stress - stiffening, 0.6 * steel_stress) / Es


def crack_working(
    basis: CrackBasis, spacing: float, width: float, is_sustained: bool, in_slab: bool
) -> Iterator[Line]:
    """After lines that give σs, Es, αe, fct,eff, h and x. In a composite slab, h is the slab's."""

    def line(words: str, symbol: str, value: float, unit: str, formula: str, clause: str) -> Line:
        return Line(words, symbol, value, unit, formula, f"{STANDARD}, {clause}")

    height = "min(2.5·{a}, {h})" if in_slab else "min(2.5·{a}, ({h} − {x})/3, {h}/2)"
    yield Line("cover to the centroid of the bars", "a", basis.centre, "size")
    yield line("effective depth in tension", "hc,ef", basis.height, "size", height, "7.3.2(3)")
    yield Line("concrete within that depth", "Ac,eff", basis.concrete_area, "area")
    yield Line("bars within that depth", "As", basis.area, "area")
    yield line("reinforcement ratio", "ρ", basis.ratio, "plain", "{As}/{Ac,eff}", "(7.10)")
    yield line("equivalent diameter of the bars", "Ø", basis.diameter, "size", "", "(7.12)")
    yield Line("clear cover of the bars", "c", basis.clear_cover, "size")
    is_wide = _is_wide(basis.clear_cover, basis.diameter, basis.bar_spacing)
    apart = f"spacing of the bars, {'over' if is_wide else 'within'} 5·(c + Ø/2)"
    yield Line(apart, "s", basis.bar_spacing, "size")
    close, wide = "3.4·{c} + 0.425·0.8·{k2}·{Ø}/{ρ}", "1.3·{ht}"
    if in_slab or not is_wide:
        k2 = (1 + basis.strain_ratio) / 2
        yield line("factor for the distribution of strain", "k2", k2, "plain", "", "(7.13)")
    formula, clause = close, "(7.11)"
    if is_wide:
        yield Line("depth in tension", "ht", basis.cracked_depth, "size")
        formula, clause = (
            (f"max({close}, {wide})", "(7.11), (7.14)") if in_slab else (wide, "(7.14)")
        )
    yield line("crack spacing", "sr", spacing, "size", formula, clause)
    yield line("factor for the duration", "kt", _kt(is_sustained), "plain", "", "7.3.4(2)")
    strain = "max({σs} − {kt}·{fct,eff}·(1 + {αe}·{ρ})/{ρ}, 0.6·{σs})/{Es}"
    yield line("mean strain, εsm − εcm", "Δε", width / spacing, "plain", strain, "(7.9)")
    yield line("crack width", "wk", width, "crack_width", "{sr}·{Δε}", "(7.8)")


CODE = DesignCode(
    name=NAME,
    family=NAME,
    spellings=dict.fromkeys(("ec2", "eurocode2", "en1992", "en199211", "en1992112004"), NAME),
    concrete=concrete,
    strengths=strengths,
    densities=(800.0, 2600.0),  # from the lightest of section 11 to normal weight in EN 206
    has_us_form=False,
    young=YoungRules(young_factors, young_strength),
    ageing=AgeingRules(NAME, creep_and_shrinkage, outside_climate, earliest=1),
    cracks=CrackRules(
        effective_height, crack_spacing, stiffening_stress, crack_width, crack_working
    ),
    law="pointwise",
    method=checks.EFFECTIVE_MODULUS,
    limits={checks.LONG_TERM: SAG_LIMIT, **LIMITS, **dict.fromkeys(SHARES)},
    clauses={name: f"{STANDARD}, {clause}" for name, clause in CLAUSES.items()},
    usual_limits={checks.TOTAL: SAG_LIMIT, **LIMITS},  # the code limits no total deflection
    stress_shares=SHARES,
    deep_beam=3,  # 5.3.1(3)
    overhangs=overhangs,
    flange_clause="EN 1992-1-1, 5.3.2.1",
)
