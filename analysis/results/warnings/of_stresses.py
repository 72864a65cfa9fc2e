"""Warnings about stresses that are past what the method holds for."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis.arrays import Array
from analysis.codes.common import LINEAR_CREEP
from analysis.errors import first_few
from analysis.model.fibres import yield_strengths
from analysis.plausibility import SERVICE_LOADS, SERVICE_ONLY
from analysis.results.solved_step import SolvedStep
from analysis.results.stresses import every_pattern, worst_in_spans
from analysis.results.warnings.finding import Finding, timed
from analysis.results.warnings.stress_limits import (
    LINEAR_UP_TO,
    creeps,
    stress_limits,
    stresses_past,
)
from analysis.sections.interface import likely_yield
from analysis.sections.reinforced import Section
from analysis.solver.postprocessing.outputs import LEFT_END

NOT_LINEAR = "creep is not linear"


def of_stresses(solved: SolvedStep) -> Iterator[Finding]:
    if (past := stresses_past(solved)) is None:
        return
    (bars, concrete, girder), yields = past, f"is past yield; {SERVICE_ONLY}"
    bends = f"is past {LINEAR_UP_TO}·fc, which is far from linear; {SERVICE_ONLY}"
    if creeps(solved):
        bends = f"is past {LINEAR_CREEP}·fc, so {NOT_LINEAR} and the true deflection is larger"
    for name, part, rows, why in (
        ("steel", "bars", bars, yields),
        ("structural steel", "girder", girder, yields),
        ("concrete", "concrete", concrete, bends),
    ):
        if rows.any():
            cause = f"{timed(f'the {name} stress', solved.step)} {why}"
            yield Finding(cause, rows, partial(_messages, solved, part))


def _sizes(solved: SolvedStep, part: str, stresses: Array) -> tuple[Array, Array]:
    """Each place's stress, and the share of its limit that it uses."""
    if part == "concrete":
        return stresses[part], stresses[part] / stress_limits(solved)[1]
    fy = yield_strengths(solved.analysis, stresses, part)
    size = np.abs(stresses[part])
    if part == "bars":  # without fy, only a slip is looked for
        size = np.where(np.isnan(fy), stresses["steel"], stresses["bars"])
    return size, size / likely_yield(fy)


def _cut_offs(solved: SolvedStep, part: str, worst: Array) -> dict[int, str]:
    """By span, the name of a section that starts at the worst place, and is within its limit."""
    sections, beside = solved.analysis.sections, dict[int, list[tuple[str, float]]]()
    for stresses in every_pattern(solved) if part != "girder" else ():
        own = worst[stresses["span"]]
        is_beside = (stresses["section"] != own["section"]) & (stresses["kind"] < LEFT_END)
        is_beside &= np.abs(stresses["at"] - own["at"]) < 1e-3
        is_beside &= np.abs(stresses["moment"] - own["moment"]) < 1e-6 * np.abs(own["moment"])
        near = stresses[is_beside]
        for place, use in zip(near, _sizes(solved, part, near)[1], strict=True):
            other, span = sections[place["section"]], place["span"]
            has_bars = isinstance(other, Section) or (part != "concrete" and other.all_bars)
            if has_bars and other != sections[worst["section"][span]]:
                beside.setdefault(span, []).append((other.name or "beside it", use))
    return {span: own[0][0] for span, own in beside.items() if not any(u > 1 for _, u in own)}


def _concrete_words(solved: SolvedStep, size: float, advice: str) -> str:
    structure, strength = (
        solved.analysis.structure,
        solved.analysis.structure.strength(solved.is_aged),
    )
    named = f"fc = {structure._units.stress.text(strength, '.3g')}"
    named += " (estimated)" * (not structure.concrete.fc)
    if structure.is_loaded_young and not solved.is_aged:
        named += f" at {solved.step.age:g} days"
    if size > LINEAR_UP_TO * strength:
        return f"which is far from linear with {named}; {advice}"
    return (
        f"past {LINEAR_CREEP}·fc with {named}; under such a sustained load {NOT_LINEAR}, so the "
        "true deflection is larger"
    )


def _messages(solved: SolvedStep, part: str) -> list[str]:
    """Of the worst pattern for each member."""
    structure, found = solved.analysis.structure, []
    worst = worst_in_spans(solved, lambda stresses: _sizes(solved, part, stresses)[::-1])[0]
    (sizes, uses), cut_offs = _sizes(solved, part, worst), _cut_offs(solved, part, worst)
    shown, strengths = structure._units.stress.text, yield_strengths(solved.analysis, worst, part)
    what, usual = "bar" if solved.analysis.is_frame else "steel", "ordinary bars"
    if part == "girder":
        what, usual = "structural steel", "any grade"
    for span in np.flatnonzero(uses > 1).tolist():
        advice, size, fy = SERVICE_ONLY, sizes[span], strengths[span]
        if span in cut_offs:
            face = "top" if worst["hogs"][span] else "bottom"
            advice = (
                f"{SERVICE_LOADS}, and this is the cut-off of the {face} bars of the section "
                f"{cut_offs[span]}, so move that break to make the bars longer"
            )
        past = f"the yield of {usual}" if np.isnan(fy) else f"fy = {shown(fy)}"
        stress, why = f"{what} stress reaches {shown(size, '.0f')}", f"past {past}; {advice}"
        if part == "concrete":
            stress = f"concrete stress reaches {shown(size, '.1f')}"
            why = _concrete_words(solved, size, advice)
        at = structure._units.length.text(worst["at"][span], ".2f")
        found.append(f"{structure.member_name(span)}: the {stress} at {at}, {why}")
    return first_few(found)
