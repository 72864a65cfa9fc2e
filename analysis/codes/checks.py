"""The checks that a design code can ask for, and the long-term methods."""

from typing import NamedTuple

from analysis.units import Unit, Units

EFFECTIVE_MODULUS, MULTIPLIER = "effective-modulus", "aci"  # the long-term methods

TOTAL, LONG_TERM, AFTER_FINISHES, LIVE = DEFLECTIONS = (
    "total",
    "long_term",
    "after_finishes",
    "live",
)
DRIFT, CRACK_WIDTH, BAR_SPACING = "drift", "crack_width", "bar_spacing"
MOVEMENTS = (*DEFLECTIONS, DRIFT)  # whose limit may be the number that divides a length
STEEL_STRESS, CONCRETE_STRESS, SUSTAINED_STRESS, STRUCTURAL_STRESS, FRP_STRESS = STRESSES = (
    "steel_stress",
    "concrete_stress",
    "sustained_concrete_stress",
    "structural_steel_stress",
    "frp_stress",
)
OF_STEEL = STEEL_STRESS, STRUCTURAL_STRESS  # whose limits follow from fy
MADE_FOR_STEEL = "the rules were made for steel bars"  # why FRP does not get a check
NEED_LONG_TERM = (TOTAL, LONG_TERM, AFTER_FINISHES, SUSTAINED_STRESS)
UNDER_SUSTAINED_LOAD = (LONG_TERM, CRACK_WIDTH, SUSTAINED_STRESS)  # with [long_term]


class CheckKind(NamedTuple):
    words: str
    quantity: str  # the field of `Units` that gives its unit
    heading: str = ""  # of a column, where its words are too long for one

    def unit(self, units: Units) -> Unit:
        return getattr(units, self.quantity)


CHECKS = {  # in the order that they are shown
    TOTAL: CheckKind("total deflection", "size"),
    LONG_TERM: CheckKind("long-term deflection", "size"),
    AFTER_FINISHES: CheckKind("deflection after finishes", "size", "after finishes"),
    LIVE: CheckKind("live load deflection", "size"),
    DRIFT: CheckKind("drift", "size"),
    CRACK_WIDTH: CheckKind("crack width", "crack_width"),
    BAR_SPACING: CheckKind("bar spacing", "size"),
    STEEL_STRESS: CheckKind("steel stress", "stress"),
    FRP_STRESS: CheckKind("FRP stress", "stress"),
    CONCRETE_STRESS: CheckKind("concrete stress", "stress"),
    SUSTAINED_STRESS: CheckKind("sustained concrete stress", "stress", "sustained stress"),
    STRUCTURAL_STRESS: CheckKind("structural steel stress", "stress", "structural steel"),
}
