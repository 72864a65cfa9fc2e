"""Which checks a structure gets, against which limits, and which its input does not allow."""

import math
from dataclasses import dataclass
from typing import Any

from analysis.arrays import Values, least
from analysis.codes.checks import (
    CHECKS,
    CONCRETE_STRESS,
    CRACK_WIDTH,
    DRIFT,
    FRP_STRESS,
    LIVE,
    MADE_FOR_STEEL,
    MOVEMENTS,
    NEED_LONG_TERM,
    STEEL_STRESS,
    STRUCTURAL_STRESS,
)
from analysis.sections.kinds import KINDS, WITH_CONCRETE, WITH_STRUCTURAL_STEEL
from analysis.structures.frame import Frame
from analysis.structures.structure import Structure


@dataclass(frozen=True)
class Unchecked:
    """A check that could not be made, or not everywhere, and the `reason`."""

    name: str
    reason: str


def given_limits(structure: Structure) -> dict[str, Any]:
    return structure.limits.given if structure.limits else {}


def kinds_checked(name: str) -> tuple[type, ...]:
    """The kinds of section that a check has a meaning for."""
    if name in MOVEMENTS:
        return KINDS
    return WITH_STRUCTURAL_STEEL if name == STRUCTURAL_STRESS else WITH_CONCRETE


def _yield_strengths(structure: Structure, name: str) -> list[Values]:
    """Of each steel that a check covers, with NaN for one that is not given."""
    if name == STEEL_STRESS:
        return [own.strength for own in structure._materials if not own.is_frp]
    sections = (s for s in structure._sections if isinstance(s, WITH_STRUCTURAL_STEEL))
    return [each._shape._material(structure.steel).strength for each in sections]


def _least_fy(structure: Structure, name: str) -> Values:
    """None unless each steel has one. Each place is then checked against its own."""
    if not (strengths := _yield_strengths(structure, name)):
        return structure.steel.fy
    distinct = [*{id(fy): fy for fy in strengths}.values()]
    return None if any(fy is math.nan for fy in distinct) else least(distinct[0], *distinct)


def limits_of(structure: Structure) -> dict[str, Any]:
    """Each check's limit, as `Limits` holds it. None where it has no one value, or none at all.

    Those of the concrete's stress are for the age of the short-term results.
    """
    limits: dict[str, Any] = {LIVE: None, CRACK_WIDTH: None}  # shown even with no limit
    code = structure._code
    if structure.code:
        limits = dict(code.limits)
        age = structure._timeline.changes[-1].age
        fc = None if structure.concrete.fc is None else structure.strength(age)
        for name, share in code.stress_shares.items():
            strength = _least_fy(structure, name) if name == STEEL_STRESS else fc
            limits[name] = None if strength is None else share * strength
    else:
        limits |= code.usual_limits
    if isinstance(structure, Frame):
        limits = dict.fromkeys((DRIFT, STEEL_STRESS, CONCRETE_STRESS)) | limits
    if structure.has_any(WITH_STRUCTURAL_STEEL):
        fy = _least_fy(structure, STRUCTURAL_STRESS)
        limits = {STEEL_STRESS: None} | limits | {STRUCTURAL_STRESS: fy}
        limits = {n: limit for n, limit in limits.items() if structure.has_any(kinds_checked(n))}
    if structure._has_frp:
        limits[FRP_STRESS] = None
    limits |= given_limits(structure)
    return {name: limits[name] for name in CHECKS if name in limits}


def share_of_strength(structure: Structure, name: str) -> float | None:
    """The limit of a stress, where it follows from each steel's own fy, or from fc at each age."""
    if name in given_limits(structure):
        return None
    if name == STRUCTURAL_STRESS:
        return 1.0
    return structure._code.stress_shares.get(name) if structure.code else None


def is_asked_for(structure: Structure, name: str) -> bool:
    """Whether the user named the check, or a code that has it."""
    has_it = structure.code is not None and name in structure._code.limits
    return given_limits(structure).get(name, has_it) is not False


def _why_not(structure: Structure, name: str, limit: Any) -> str:
    if name == STEEL_STRESS and structure._has_frp and not _yield_strengths(structure, name):
        return f"all the reinforcement is FRP, and {MADE_FOR_STEEL}"
    if name == FRP_STRESS and not structure._has_frp:
        return "no section has FRP"
    is_open = name == STRUCTURAL_STRESS and limit is None
    if is_open and any(fy is not math.nan for fy in _yield_strengths(structure, name)):
        return "only some of the structural steel has its fy"
    needs = ["[long_term]"] * (name in NEED_LONG_TERM and not structure.long_term)
    if name in structure._code.stress_shares and limit is None and is_asked_for(structure, name):
        needs.append("the steel's fy" if name == STEEL_STRESS else "the concrete's fc")
    if needs:
        return f"{' and '.join(needs)} {'are' if needs[1:] else 'is'} not given"
    is_frame = isinstance(structure, Frame)
    if name == LIVE and not structure.has_live_load:
        return f"the {'frame' if is_frame else 'beam'} has no live load"
    if name == DRIFT and not is_frame:
        return "a beam has no storeys"
    if name in given_limits(structure) and not structure.has_any(kinds_checked(name)):
        return f"no section has {'structural steel' if name == STRUCTURAL_STRESS else 'concrete'}"
    return ""


def _is_missed(structure: Structure, name: str, limit: Any) -> bool:
    """Whether a check that cannot be made is more than a value that would be shown."""
    if name == STEEL_STRESS:
        return is_asked_for(structure, name)
    return name != LIVE or limit is not None


def planned_checks(structure: Structure) -> tuple[dict[str, Any], list[Unchecked]]:
    """The checks to make, with their limits, and those that lack some input."""
    planned, unchecked = {}, []
    for name, limit in limits_of(structure).items():
        if limit is False:
            continue
        if not (reason := _why_not(structure, name, limit)):
            planned[name] = limit
        elif _is_missed(structure, name, limit):
            unchecked.append(Unchecked(name, reason))
    if structure.code and planned.get(FRP_STRESS, False) is None:  # whose value is still shown
        reason = f"the limits of {structure.code} are for steel, and no frp_stress limit is given"
        unchecked.append(Unchecked(FRP_STRESS, reason))
    return planned, unchecked
