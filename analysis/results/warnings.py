"""Warnings about results that are past what the method holds for."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.codes.common import LINEAR_CREEP
from analysis.errors import first_few
from analysis.model.load_cases import Stage
from analysis.plausibility import (
    LEAST_SPAN_OVER_DEFLECTION,
    PAST_SERVICE,
    SERVICE_LOADS,
    SERVICE_ONLY,
)
from analysis.results.cases import Cases, LateCases
from analysis.results.stress_limits import LINEAR_UP_TO, other_states, stress_limits, stresses_past
from analysis.results.stresses import every_pattern, worst_in_spans
from analysis.results.sway_warnings import sway_warnings
from analysis.sections.reinforced import Section
from analysis.solver.postprocessing.outputs import LEFT_END
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame

NOT_LINEAR = "creep is not linear"
MOST_SAG = 1 / LEAST_SPAN_OVER_DEFLECTION


def iteration_warnings(cases: Cases) -> list[str]:
    """Of a single row."""
    found = [note for each in cases.solutions for note, rows in each.warnings().items() if rows[0]]
    return found and list(dict.fromkeys(found))


def past_service(cases: Cases) -> Array:
    """Rows × spans: whether the deflection from the chord is past any service state."""
    return cases.stacked("sag").max(axis=0) > MOST_SAG


def when(cases: Cases) -> str:
    """The words for their time. The first state, under the full load, needs none."""
    if isinstance(cases, LateCases):
        return "under the full load in the long term"
    return {Stage.SUSTAINED: "at loading", Stage.LONG_TERM: "in the long term"}.get(cases.stage, "")


def only_stresses_count(cases: Cases) -> bool:
    """The other warnings are those of the first state and of the long-term one."""
    return isinstance(cases, LateCases) or cases.stage is Stage.SUSTAINED


def _past(cases: Cases, part: str, limit: float) -> Iterator[tuple[str, float, str, str]]:
    """Each member whose stress passes `limit`: its name, that stress, its place, and the advice."""
    size_of: Any = np.abs if part == "girder" else np.positive
    worst = worst_in_spans(cases, lambda stresses: (size_of(stresses[part]),))[0]
    sections, beside = cases.load_cases.sections, dict[int, list[tuple[int, float]]]()
    for stresses in every_pattern(cases) if part != "girder" else ():
        own = worst[stresses["span"]]
        is_beside = (own[part] > limit) & (stresses["kind"] < LEFT_END)
        is_beside &= (np.abs(stresses["at"] - own["at"]) < 1e-3) & (
            stresses["section"] != own["section"]
        )
        is_beside &= np.abs(stresses["moment"] - own["moment"]) < 1e-6 * np.abs(own["moment"])
        for span, section, size in stresses[is_beside][["span", "section", part]].tolist():
            other = sections[section]
            has_bars = isinstance(other, Section) or (part != "concrete" and other.all_bars)
            if has_bars and other != sections[worst["section"][span]]:
                beside.setdefault(span, []).append((section, size))
    for span in np.flatnonzero(size_of(worst[part]) > limit).tolist():
        advice, found = SERVICE_ONLY, worst[span]
        if span in beside and not any(size > limit for _, size in beside[span]):
            face = "top" if found["hogs"] else "bottom"
            name = sections[beside[span][0][0]].name or "beside it"
            advice = (
                f"{SERVICE_LOADS}, and this is the cut-off of the {face} bars of the section "
                f"{name}, so move that break to make the bars longer"
            )
        structure = cases.load_cases.structure
        at = structure._units.length.text(found["at"], ".2f")
        yield structure.member_name(span), abs(found[part]), f"at {at}", advice


def _stress_warnings(cases: Cases) -> list[str]:
    structure = cases.load_cases.structure
    if stresses_past(cases) is None:
        return []
    steel_limit, concrete_limit, _ = stress_limits(cases)
    strength = structure.strength(cases.is_aged)
    shown = structure._units.stress.text
    named = f"fc = {shown(strength, '.3g')}" + " (estimated)" * (not structure.concrete.fc)
    if structure.long_term and structure.is_loaded_young and not cases.is_aged:
        named += f" at {structure.long_term.loading_age:g} days"
    steel = []
    for part, what, usual in (
        (
            "bars" if structure.steel.fy else "steel",
            "bar" if cases.load_cases.is_frame else "steel",
            "ordinary bars",
        ),
        ("girder", "structural steel", "any grade"),
    ):
        past = f"fy = {shown(steel_limit)}" if structure.steel.fy else f"the yield of {usual}"
        steel += first_few(
            f"{member}: the {what} stress reaches {shown(size, '.0f')} {at}, past {past}; {advice}"
            for member, size, at, advice in _past(cases, part, steel_limit)
        )
    concrete = []
    for member, size, at, advice in _past(cases, "concrete", concrete_limit):
        why = f"which is far from linear with {named}; {advice}"
        if size <= LINEAR_UP_TO * strength:
            why = (
                f"past {LINEAR_CREEP}·fc with {named}; under such a sustained load "
                f"{NOT_LINEAR}, so the true deflection is larger"
            )
        concrete.append(f"{member}: the concrete stress reaches {shown(size, '.1f')} {at}, {why}")
    return [*steel, *first_few(concrete)]


def _deflection_warnings(cases: Cases) -> list[str]:
    structure, is_past = cases.load_cases.structure, past_service(cases)[0]
    sizes = np.abs(cases.stacked("relative_deflection")).max(axis=0)[0].tolist()
    bays: Any = ([index] for index in range(len(is_past)))
    if isinstance(structure, Beam):
        bays = (bay.spans for bay in structure.bays)
    return first_few(
        f"{structure.member_name(index)}: the deflection reaches "
        f"{structure._units.size.text(size, '.4g')}, {PAST_SERVICE}"
        for size, index in (max((sizes[i], i) for i in spans) for spans in bays)
        if is_past[index]
    )


def result_warnings(cases: Cases) -> list[str]:
    """Of the worst pattern for each member."""
    if only_stresses_count(cases):
        return _stress_warnings(cases)
    found = iteration_warnings(cases) + _stress_warnings(cases)
    if any(solution.status["sag"][0] > MOST_SAG for solution in cases.solutions):
        found += _deflection_warnings(cases)
    if isinstance(frame := cases.load_cases.structure, Frame):
        found += sway_warnings(frame, cases)
    return found


def _any_says(words: str, notes: list[str]) -> bool:
    return any(words in note for note in notes)


def later_warnings(cases: Cases, known: list[str]) -> list[str]:
    """Of the other times of the structure's life. None repeats a warning of overload or creep."""
    if _any_says(SERVICE_LOADS, known):
        return []
    found: list[str] = []
    for state in other_states(cases):
        has_creep = _any_says(NOT_LINEAR, known + found)
        notes = (note for note in result_warnings(state) if note not in known)
        found += [f"{when(state)}, {n}" for n in notes if not (has_creep and NOT_LINEAR in n)]
        if _any_says(SERVICE_LOADS, found):
            break
    return found
