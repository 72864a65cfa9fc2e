"""Warnings about results that are past what the method holds for."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis.arrays import Array, Values, greatest, in_any_row
from analysis.codes import eurocode2
from analysis.codes.checks import EFFECTIVE_MODULUS
from analysis.errors import first_few
from analysis.plausibility import (
    LEAST_SPAN_OVER_DEFLECTION,
    SERVICE_LOADS,
    SERVICE_ONLY,
    STEEL_STRESS,
)
from analysis.results.cases import Cases
from analysis.results.envelope import largest
from analysis.results.members import frame_sway
from analysis.results.stresses import every_pattern, fibre_stresses, worst_in_spans
from analysis.solver.postprocessing.outputs import LEFT_END
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame

LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over
MOST_SAG = 1 / LEAST_SPAN_OVER_DEFLECTION
PAST_SERVICE = f"which is past any service state; {SERVICE_ONLY}"


def iteration_warnings(cases: Cases) -> list[str]:
    """Of a single row."""
    found = [note for each in cases.solutions for note, rows in each.warnings().items() if rows[0]]
    return found and list(dict.fromkeys(found))


def past_service(cases: Cases) -> Array:
    """Rows × spans: whether the deflection from the chord is past any service state."""
    return cases.stacked("sag").max(axis=0) > MOST_SAG


def _strength(beam: Beam) -> Values:
    """The concrete's, at the age of loading."""
    strength, term = beam.concrete.likely_strength, beam.long_term
    if term and beam.loaded_concrete is not beam.concrete:
        return greatest(eurocode2.young_strength(strength, term.loading_age, term.cement), 1.0)
    return strength


def creeps(beam: Beam, cases: Cases) -> bool:
    term = beam.long_term
    if not (cases.is_long_term and term and beam.long_term_method == EFFECTIVE_MODULUS):
        return False
    return in_any_row(term.creep) or term.humidity is not None


def stress_limits(beam: Beam, cases: Cases) -> tuple[Values, Values]:
    """Of the steel and of the concrete, past which either, or the creep, is not linear."""
    share = eurocode2.SUSTAINED_SHARE if creeps(beam, cases) else LINEAR_UP_TO
    return steel_stress_limit(beam), share * _strength(beam)


def steel_stress_limit(structure: Beam | Frame) -> Values:
    return STEEL_STRESS if structure.steel.fy is None else structure.steel.fy


def may_pass(bounds: Any, limits: tuple[Values, Values]) -> bool:
    """Return False if a status's bounds are too small for any stress to pass its limit."""
    return in_any_row((bounds[0] > 0.999 * limits[0]) | (bounds[1] > 0.999 * limits[1]))


def stresses_past(cases: Cases, limits: tuple[Values, ...]) -> Array:
    """Limits × rows: whether any pattern passes that of the bars, the concrete or the girder."""
    found, count = np.zeros((len(limits), cases.model.rows), bool), cases.model.spans.shape[1]
    for index in range(len(cases.patterns)):
        places = cases.places(index)
        bars, concrete, girder = fibre_stresses(cases, places, places["cracked"])
        rows = places["span"] // count
        for past, stress, limit in zip(found, (bars, concrete, abs(girder)), limits, strict=False):
            past[rows[stress > (limit[rows] if isinstance(limit, np.ndarray) else limit)]] = True
    return found


def swaying(frame: Frame, cases: Cases) -> tuple[Array, Array]:
    """Rows × storeys: the largest drift, and whether it is past any service state."""
    members = [solution.members for solution in cases.solutions]
    drifts = largest(np.diff(frame_sway(frame, each), prepend=0.0) for each in members)
    heights = members[0]["length"][:, len(frame.places) :: len(frame.bases)]
    return drifts, np.abs(drifts) * LEAST_SPAN_OVER_DEFLECTION > heights


def _past(cases: Cases, part: str, limit: float) -> Iterator[tuple[int, float, float, str]]:
    """Each span whose stress passes `limit`: its number, that stress, its place, and the advice."""
    worst = worst_in_spans(cases, lambda stresses: (stresses[part],))[0]
    sections, beside = cases.load_cases.sections, dict[int, list[tuple[int, float]]]()
    for stresses in every_pattern(cases):
        own = worst[stresses["span"]]
        is_beside = (own[part] > limit) & (stresses["kind"] < LEFT_END)
        is_beside &= (np.abs(stresses["at"] - own["at"]) < 1e-3) & (
            stresses["section"] != own["section"]
        )
        is_beside &= np.abs(stresses["moment"] - own["moment"]) < 1e-6 * np.abs(own["moment"])
        for span, section, size in stresses[is_beside][["span", "section", part]].tolist():
            if sections[section] != sections[worst["section"][span]]:
                beside.setdefault(span, []).append((section, size))
    for span in np.flatnonzero(worst[part] > limit).tolist():
        advice = SERVICE_ONLY
        if span in beside and not any(size > limit for _, size in beside[span]):
            face = "bottom" if worst["moment"][span] > 0 else "top"
            name = sections[beside[span][0][0]].name or "beside it"
            advice = (
                f"{SERVICE_LOADS}, and this is the cut-off of the {face} bars of the section "
                f"{name}, so move that break to make the bars longer"
            )
        yield span + 1, worst[part][span], worst["at"][span], advice


def _stress_warnings(beam: Beam, cases: Cases) -> list[str]:
    (steel_limit, concrete_limit), strength = stress_limits(beam, cases), _strength(beam)
    named = f"fc = {strength:.3g} MPa" + " (estimated)" * (not beam.concrete.fc)
    if beam.long_term and beam.loaded_concrete is not beam.concrete:
        named += f" at {beam.long_term.loading_age:g} days"
    past = f"fy = {steel_limit:g} MPa" if beam.steel.fy else "the yield of ordinary bars"
    steel = [
        f"span {span}: the steel stress reaches {size:.0f} MPa at {at / 1000:.2f} m, "
        f"past {past}; {advice}"
        for span, size, at, advice in _past(cases, "steel", steel_limit)
    ]
    concrete = []
    for span, size, at, advice in _past(cases, "concrete", concrete_limit):
        why = f"which is far from linear with {named}; {advice}"
        if size <= LINEAR_UP_TO * strength:
            why = (
                f"past {eurocode2.SUSTAINED_SHARE}·fc with {named}; under such a sustained load "
                "creep is not linear, so the true deflection is larger"
            )
        concrete.append(
            f"span {span}: the concrete stress reaches {size:.1f} MPa at {at / 1000:.2f} m, {why}"
        )
    return [*first_few(steel), *first_few(concrete)]


def beam_warnings(beam: Beam, cases: Cases) -> list[str]:
    """Each solution's status spares most beams their stresses."""
    found, limits = iteration_warnings(cases), stress_limits(beam, cases)
    statuses = [solution.status[0] for solution in cases.solutions]
    if any(may_pass(status["stress_bounds"].tolist(), limits) for status in statuses):
        found += _stress_warnings(beam, cases)
    if any(status["sag"] > MOST_SAG for status in statuses):
        is_past = past_service(cases)[0]
        sizes = np.abs(cases.stacked("relative_deflection")).max(axis=0)[0].tolist()
        worst = (max((sizes[i], i) for i in bay.spans) for bay in beam.bays)
        found += first_few(
            f"span {index + 1}: the deflection reaches {size:.4g} mm, {PAST_SERVICE}"
            for size, index in worst
            if is_past[index]
        )
    return found


def frame_warnings(frame: Frame, cases: Cases) -> list[str]:
    """Of the worst pattern for each member."""
    limit, count = steel_stress_limit(frame), len(frame.places)
    yielding = f"past fy = {limit:g} MPa; {SERVICE_ONLY}" if frame.steel.fy else PAST_SERVICE
    beams = [f"bay {bay}, floor {floor}" for bay, floor in frame.places]
    deflections = largest(cases.stacked("relative_deflection"))[0]
    bent = [
        f"{beams[index]}: the deflection reaches {deflections[index]:.4g} mm, {PAST_SERVICE}"
        for index in np.flatnonzero(past_service(cases)[0, :count])
    ]
    drifts, is_past = swaying(frame, cases)
    swayed = [
        f"storey {index + 1}: it sways by {drifts[0, index]:.4g} mm, {PAST_SERVICE}"
        for index in np.flatnonzero(is_past[0])
    ]
    bars = worst_in_spans(cases, lambda stresses: (stresses["steel"],))["steel"][0]
    girders = worst_in_spans(cases, lambda stresses: (np.abs(stresses["girder"]),))["girder"][0]
    sizes, crushed, stressed = np.abs([bars, girders]).T, [], []
    for index, part in zip(*np.nonzero(sizes > limit), strict=True):
        reaches = f"stress reaches {sizes[index, part]:.0f} MPa, {yielding}"
        if index < count:
            stressed.append(f"{beams[index]}: the {('bar', 'girder')[part]} {reaches}")
        else:
            storey, line = divmod(index - count, len(frame.bases))
            crushed.append(f"line {line + 1}, storey {storey + 1}: the column's axial {reaches}")
    kinds = bent, swayed, crushed, stressed
    return [*iteration_warnings(cases), *(warning for kind in kinds for warning in first_few(kind))]
