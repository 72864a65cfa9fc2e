"""The names of the checks, and the law, the long-term method and the limits of each code."""

from collections.abc import Mapping
from typing import NamedTuple

from analysis.codes import aci318, eurocode2
from analysis.codes.names import ACI, EUROCODE

EFFECTIVE_MODULUS, MULTIPLIER = "effective-modulus", "aci"  # the long-term methods

TOTAL, LONG_TERM, AFTER_FINISHES, LIVE = DEFLECTIONS = (
    "total",
    "long_term",
    "after_finishes",
    "live",
)
DRIFT, CRACK_WIDTH, BAR_SPACING = "drift", "crack_width", "bar_spacing"
MOVEMENTS = (*DEFLECTIONS, DRIFT)  # whose limit may be the number that divides a length
STEEL_STRESS, CONCRETE_STRESS, SUSTAINED_STRESS, STRUCTURAL_STRESS = STRESSES = (
    "steel_stress",
    "concrete_stress",
    "sustained_concrete_stress",
    "structural_steel_stress",
)
CHECKS = (*MOVEMENTS, CRACK_WIDTH, BAR_SPACING, *STRESSES)  # in the order that they are shown
NEED_LONG_TERM = (TOTAL, LONG_TERM, AFTER_FINISHES, SUSTAINED_STRESS)
UNDER_SUSTAINED_LOAD = (LONG_TERM, CRACK_WIDTH, SUSTAINED_STRESS)  # with [long_term]


class DesignCode(NamedTuple):
    law: str
    method: str
    limits: Mapping[str, float | None]  # None where a limit follows from the structure


_EUROCODE = {
    AFTER_FINISHES: eurocode2.AFTER_FINISHES_LIMIT,
    CRACK_WIDTH: eurocode2.CRACK_WIDTH_LIMIT,
}
_ACI = {AFTER_FINISHES: aci318.AFTER_FINISHES_LIMIT, LIVE: aci318.LIVE_LIMIT}
STRESS_SHARES = {
    STEEL_STRESS: eurocode2.STEEL_SHARE,
    CONCRETE_STRESS: eurocode2.CONCRETE_SHARE,
    SUSTAINED_STRESS: eurocode2.SUSTAINED_SHARE,
}
DESIGN_CODES = {
    EUROCODE: DesignCode(
        "pointwise",
        EFFECTIVE_MODULUS,
        {LONG_TERM: eurocode2.SAG_LIMIT, **_EUROCODE, **dict.fromkeys(STRESS_SHARES)},
    ),
    f"{ACI}-14": DesignCode("aci-318-14", MULTIPLIER, {**_ACI, BAR_SPACING: None}),
    f"{ACI}-19": DesignCode("aci-318-19", MULTIPLIER, {**_ACI, BAR_SPACING: None}),
}
# For a structure that names no code of its own. Neither code limits the total deflection.
USUAL_LIMITS = {
    EUROCODE: {TOTAL: eurocode2.SAG_LIMIT, **_EUROCODE},
    ACI: {TOTAL: aci318.LOOSEST_LIMIT, **_ACI},
}
