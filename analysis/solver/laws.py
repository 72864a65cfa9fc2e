"""Tension stiffening: the share ξ of the fully cracked flexibility that a section takes.

A law is one function of r = |M|/Mcr (at least 1) and of the section's Icr/Iun. To add one,
write it here under `@law`. The solver, the files and the command line find it by its name.
The compiled solver holds the formulas of this file, so no other file can add one. A user's own law
is data, which `formula_law.py` works out.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from analysis.arrays import Array, Values, in_any_row
from analysis.codes.common import (
    CRACKING_SHARE_2019,
    distribution_coefficient,
    effective_inertia_share,
)
from analysis.errors import choose
from analysis.solver.cubic import Cubic
from analysis.solver.formula_law import XI, Points, formula_xis
from analysis.solver.jit import kernel

# Which r a law is given:
MEAN = 0  # the mean over the zone's cracked length, which alone is softened
PEAK = 1  # the largest in a part of one sign, all of which is softened
LOCAL = 2  # each cracked point's own
NEVER = 3  # none, for nothing cracks

OWN = -1  # the number of a user's formula

Formula = Callable[[float, float], float]
Selector = Callable[[int, float, float], float]
Filler = Callable[[int, Array, int, float], None]


class Law(NamedTuple):
    number: int  # of its formula
    measure: int
    factor: float = 1.0  # the formula is given r over this
    by_member: bool = False  # whether a member has one inertia; see `one_inertia`
    gross: bool = False  # where uncracked, in place of the transformed section
    cracking_share: Values = 1.0  # of the section's Mcr, at which it cracks

    @property
    def takes_transformed(self) -> bool:
        return not (self.gross or in_any_row(self.cracking_share != 1))

    @property
    def is_bransons(self) -> bool:
        is_built_in = self.number != OWN and self.measure != NEVER
        return is_built_in and _formulas[self.number] in (branson, branson_section)


LAWS: dict[str, Law] = {}
FORMULAS: dict[str, str] = {}  # of each law, as a report states it
DEFAULT_LAW = "zone-average"
UNCRACKED = Law(0, NEVER)
_formulas: list[Formula] = []
kernel(distribution_coefficient)
kernel(effective_inertia_share)


def law(name: str, measure: int, words: str = "", **options: Any) -> Callable[[Formula], Formula]:
    def register(formula: Formula) -> Formula:
        if formula not in _formulas:
            if "_select" in globals():
                raise RuntimeError(
                    f"the solver is built already, so it cannot take the formula of the law "
                    f"{name!r}; write that law in {__name__}"
                )
            _formulas.append(kernel(formula))
        LAWS[name] = Law(_formulas.index(formula), measure, **options)
        FORMULAS[name] = words or name
        return formula

    return register


def law_name(name: str) -> str:
    if type(name) is str and name in LAWS:
        return name
    return str(choose("tension stiffening law", name, LAWS))


_SQUARE, _CUBE = "ξ = 1 − 1/r²", "Ie = Iun/r³ + (1 − 1/r³)·Icr"


@law(
    "patel", MEAN, "ξ = 1 − (0.8/r)²", factor=0.8, by_member=True
)  # inferred: docs/reproduction.md
@law(
    "aci-318-19",
    PEAK,
    f"{_SQUARE}, which gives the Ie of ACI 318-19, Table 24.2.3.5",
    gross=True,
    cracking_share=CRACKING_SHARE_2019,
)
@law("bischoff", PEAK, _SQUARE)
@law("pointwise", LOCAL, f"{_SQUARE}, by EN 1992-1-1, (7.19)")
@law("zone-average", MEAN, _SQUARE)
def inverse_square(r: float, inertia_ratio: float) -> float:
    """ξ = 1 − (Mcr/M)². These laws differ only in which M and which section they take."""
    return distribution_coefficient(r)


@law("aci-318-14", PEAK, f"{_CUBE}, by ACI 318-14, (24.2.3.5a)", gross=True)
@law("branson", PEAK, _CUBE)
def branson(r: float, inertia_ratio: float) -> float:
    """The ξ that gives Ie = (Mcr/M)³·Iun + (1 − (Mcr/M)³)·Icr."""
    return effective_inertia_share(r, inertia_ratio)


@law("branson-section", LOCAL, "Ie = Iun/r⁴ + (1 − 1/r⁴)·Icr")
def branson_section(r: float, inertia_ratio: float) -> float:
    """The same with the fourth power, which Branson gave for a single section."""
    cracked = (r * r * r * r - 1.0) * inertia_ratio
    return cracked / (1.0 + cracked)


@law("none", MEAN, "ξ = 1")
def fully_cracked(r: float, inertia_ratio: float) -> float:
    return 1.0


@kernel
def _no_law(number: int, r: float, inertia_ratio: float) -> float:
    """An unknown number gives no result, since the iteration cannot converge."""
    return math.nan


@kernel
def _no_laws(number: int, values: Array, count: int, inertia_ratio: float) -> None:
    for i in range(count):
        values[i] = math.nan


def _selectors(first: int) -> tuple[Selector, Filler]:
    """Chains of branches over the laws, so that one compiled solver serves them all.

    The second replaces many values of r by their ξ. With its branch outside the loop, the processor
    takes several values at a time.
    """
    if first == len(_formulas):
        return _no_law, _no_laws
    formula, (others, fill_others) = _formulas[first], _selectors(first + 1)

    def select(number: int, r: float, inertia_ratio: float) -> float:
        return formula(r, inertia_ratio) if number == first else others(number, r, inertia_ratio)

    def fill(number: int, values: Array, count: int, inertia_ratio: float) -> None:
        if number == first:
            for i in range(count):
                values[i] = formula(values[i], inertia_ratio)
        else:
            fill_others(number, values, count, inertia_ratio)

    select.__qualname__ += str(first)  # compiled functions need names of their own
    fill.__qualname__ += str(first)
    return kernel(select), kernel(fill)


_select, _fill = _selectors(0)


@kernel
def built_in_coefficients(law: Law, values: Array, count: int, inertia_ratio: float) -> None:
    """Replace the first `count` values of r by their ξ."""
    for i in range(0 if law.factor == 1.0 else count):
        values[i] /= law.factor
    _fill(law.number, values, count, inertia_ratio)


@kernel
def built_in_coefficient(law: Law, r: float, inertia_ratio: float) -> float:
    return _select(law.number, r if law.factor == 1.0 else r / law.factor, inertia_ratio)


@kernel
def coefficient(law: Law, terms: Array, r: float, inertia_ratio: float) -> float:
    if law.number == OWN:
        constant, anywhere = Cubic(0.0, r, 0.0, 0.0, 0.0), Points(0.0, 0.0, 0, 1)
        formula_xis(terms, constant, inertia_ratio, anywhere, 1, XI)
        return terms[XI].value[0]
    return built_in_coefficient(law, r, inertia_ratio)
