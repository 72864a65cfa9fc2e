"""Which checks a beam gets, against which limits, and which of them its input does not allow."""

from dataclasses import dataclass
from typing import Any

from analysis.codes.checks import (
    CHECKS,
    CRACK_WIDTH,
    DESIGN_CODES,
    LIVE,
    MULTIPLIER,
    NEED_LONG_TERM,
    STEEL_STRESS,
    STRESS_SHARES,
    USUAL_LIMITS,
)
from analysis.codes.names import ACI, EUROCODE
from analysis.structures.beam import Beam


@dataclass(frozen=True)
class Unchecked:
    """A check that could not be made, or not everywhere, and the `reason`."""

    name: str
    reason: str


def limits_code(beam: Beam) -> str:
    """The beam's code, or else its concrete's. With neither, an ACI law or method chooses ACI."""
    if beam.code:
        return beam.code
    if beam.concrete.code:
        return EUROCODE if beam.concrete.code == EUROCODE else ACI
    return ACI if beam.long_term_method == MULTIPLIER else EUROCODE


def given_limits(beam: Beam) -> dict[str, Any]:
    return beam.limits.given if beam.limits else {}


def limits_of(beam: Beam) -> dict[str, Any]:
    """Each check's limit, as `Limits` holds it. None where it has no one value, or none at all."""
    limits: dict[str, Any] = {LIVE: None, CRACK_WIDTH: None}  # shown even with no limit
    if beam.code:
        limits = dict(DESIGN_CODES[beam.code].limits)
        for name in limits.keys() & STRESS_SHARES.keys():
            strength = beam.steel.fy if name == STEEL_STRESS else beam.concrete.fc
            limits[name] = None if strength is None else STRESS_SHARES[name] * strength
    else:
        limits |= USUAL_LIMITS[limits_code(beam)]
    limits |= given_limits(beam)
    return {name: limits[name] for name in CHECKS if name in limits}


def is_asked_for(beam: Beam, name: str) -> bool:
    """Whether the user named the check, or a code that has it."""
    has_it = beam.code is not None and name in DESIGN_CODES[beam.code].limits
    return given_limits(beam).get(name, has_it) is not False


def planned_checks(beam: Beam) -> tuple[dict[str, Any], list[Unchecked]]:
    """The checks to make, with their limits, and those that lack some input."""
    planned, unchecked = {}, []
    for name, limit in limits_of(beam).items():
        if limit is False:
            continue
        needs = ["[long_term]"] * (name in NEED_LONG_TERM and not beam.long_term)
        if name in STRESS_SHARES and limit is None:
            needs.append("the steel's fy" if name == STEEL_STRESS else "the concrete's fc")
        if needs:
            unchecked.append(
                Unchecked(name, f"{' and '.join(needs)} {'are' if needs[1:] else 'is'} not given")
            )
        elif name != LIVE or beam.has_live_load:
            planned[name] = limit
        elif limit is not None:
            unchecked.append(Unchecked(name, "the beam has no live load"))
    return planned, unchecked
