"""What each design code asks of a beam in service: its law, its long-term method, its limits."""

from collections.abc import Mapping
from typing import NamedTuple

from analysis.beams.limits import (
    AFTER_FINISHES,
    BAR_SPACING,
    CONCRETE_STRESS,
    CRACK_WIDTH,
    LIVE,
    LONG_TERM,
    STEEL_STRESS,
    SUSTAINED_STRESS,
    TOTAL,
)
from analysis.beams.long_term import EFFECTIVE_MODULUS, MULTIPLIER
from analysis.errors import InputError
from analysis.sections.materials import ACI, EUROCODE, code_name


class DesignCode(NamedTuple):
    law: str
    method: str
    limits: Mapping[str, float | None]  # None where a limit follows from the beam


# EN 1992-1-1:2004, 7.4.1 and Table 7.1N, with the recommended values; ACI 318, Table 24.2.2.
_EUROCODE = {AFTER_FINISHES: 500.0, CRACK_WIDTH: 0.3}
_ACI = {AFTER_FINISHES: 480.0, LIVE: 360.0}
# EN 1992-1-1:2004, 7.2: k3 of fy, and k1 and k2 of fc.
STRESS_SHARES = {STEEL_STRESS: 0.8, CONCRETE_STRESS: 0.6, SUSTAINED_STRESS: 0.45}

DESIGN_CODES = {
    EUROCODE: DesignCode(
        "pointwise",
        EFFECTIVE_MODULUS,
        {LONG_TERM: 250.0, **_EUROCODE, **dict.fromkeys(STRESS_SHARES)},
    ),
    f"{ACI}-14": DesignCode("aci-318-14", MULTIPLIER, {**_ACI, BAR_SPACING: None}),
    f"{ACI}-19": DesignCode("aci-318-19", MULTIPLIER, {**_ACI, BAR_SPACING: None}),
}
# For a beam that names no code of its own. Neither code limits the total deflection.
USUAL_LIMITS = {EUROCODE: {TOTAL: 250.0, **_EUROCODE}, ACI: {TOTAL: 240.0, **_ACI}}


def design_code_name(code: str) -> str:
    if (name := code_name(code)) == ACI:
        raise InputError(
            f'the editions of {ACI} give different deflections; name one, as in "{ACI}-19" or '
            f'"{ACI}-14"'
        )
    return name
