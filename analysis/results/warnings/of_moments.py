"""Warnings about moments that pass a section's strength, or crack one that a law misjudges."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis.arrays import Array, first_greatest, mapped
from analysis.errors import first_few
from analysis.model.analysis import Analysis
from analysis.model.blocks import own_spans
from analysis.model.member_sections import segment_spans
from analysis.plausibility import SERVICE_LOADS, SERVICE_ONLY
from analysis.results.solved_step import LateLoad, SolvedStep
from analysis.results.stresses import FINDING
from analysis.results.warnings.finding import Finding, timed
from analysis.results.warnings.of_stresses import LINEAR_UP_TO, may_overstress
from analysis.sections.interface import as_columns
from analysis.sections.reinforced import Section
from analysis.sections.strength import flexural_strengths
from analysis.solver.laws import DEFAULT_LAW
from analysis.solver.postprocessing.outputs import PLACE
from analysis.solver.records import SECTION

LEAST_INERTIA_RATIO = 0.1  # Icr/Iun, for Branson's laws; docs/validation.md has the tests


def _places_past(solved: SolvedStep, levels: Array) -> Array:
    """The places of any pattern where a beam's moment passes its level, of sections × signs."""
    model, found = solved.model, [np.empty(0, PLACE)]
    spans, own = segment_spans(model), levels[model.segment_sections]
    for block, index, _ in solved.blocks(FINDING):
        solution = block.solutions[index]
        most, least = (solution.members[name][:, spans] for name in ("max_moment", "min_moment"))
        may_pass = (most > own[..., 0]) | (-least > own[..., 1])
        # The members of a sum do not hold the moments of its places.
        if may_pass.any() or isinstance(solved, LateLoad) or solved.casting:
            places = block.places(index).records
            is_beam = places["span"] % model.spans.shape[1] < solved.analysis.structure.beam_count
            found.append(places[is_beam & (abs(places["moment"]) > levels[_faces(places)])])
    places = np.concatenate(found, dtype=PLACE)
    places["span"] = own_spans(model, places["span"])
    return places


def _faces(places: Array) -> tuple[Array, Array]:
    return places["section"], (places["moment"] < 0).astype(int)


def _rows_of(solved: SolvedStep, places: Array) -> Array:
    rows = np.zeros(solved.model.rows, bool)
    rows[places["span"] // solved.model.spans.shape[1]] = True
    return rows


def _safe_moments(analysis: Analysis) -> Array:
    """Sections × signs, each under its Mu: at a crack, they leave steel and concrete linear."""
    if analysis.has_own_materials:  # for which `stress_rates` do not hold
        return np.zeros((len(analysis.sections) * analysis.section_rows, 2))
    rates = analysis.table("stress_rates", analysis.steps.first).reshape(-1, 2, 2)
    fc = np.resize(analysis.concrete.fc, (len(rates), 1))  # type: ignore[arg-type]
    return 1 / np.fmax(rates[..., 0], rates[..., 1] / (LINEAR_UP_TO * fc)).clip(1e-300)


def _strengths_at(analysis: Analysis, places: Array) -> Array:
    """Each place's Mu. Only the rows that have a place are worked out."""
    table = np.full((len(analysis.sections), analysis.section_rows, 2), math.nan)
    numbers, rows = np.divmod(places["section"], analysis.section_rows)
    for number in np.unique(numbers).tolist():
        given = analysis.sections[number], analysis.concrete, analysis.structure.steel
        if isinstance(given[0], Section):
            at = np.unique(rows[numbers == number])
            given = mapped(lambda values, at=at: values[at], given) if analysis.is_batch else given
            sagging, hogging = flexural_strengths(*given)
            table[number, at] = as_columns((sagging.Mu, hogging.Mu), len(at))
    return table.reshape(-1, 2)[_faces(places)]


def of_strength(solved: SolvedStep) -> Iterator[Finding]:
    """A column is left out, since its axial force changes its strength."""
    analysis = solved.analysis
    has_fy = analysis.structure.steel.fy is not None or analysis.has_own_materials
    if analysis.concrete.fc is None or not (has_fy and analysis.structure.has_any(Section)):
        return
    if not may_overstress(solved):
        return
    if not len(places := _places_past(solved, _safe_moments(analysis))):
        return
    if (is_past := abs(places["moment"]) > _strengths_at(analysis, places)).any():
        cause = f"{timed('a moment', solved.step)} is past the flexural strength; {SERVICE_ONLY}"
        past = places[is_past]
        yield Finding(cause, _rows_of(solved, past), partial(_strength_messages, analysis, past))


def _strength_messages(analysis: Analysis, places: Array) -> list[str]:
    """Of the worst place in each member."""
    structure, strengths, found = analysis.structure, _strengths_at(analysis, places), []
    moment, length = structure._units.moment.text, structure._units.length.text
    uses = (abs(places["moment"]) / strengths).round(9)
    worst = first_greatest(places["span"], len(structure.members), uses)
    for place, Mu in zip(places[worst[worst >= 0]], strengths[worst[worst >= 0]], strict=True):
        advice = SERVICE_ONLY
        if not place["cracked"]:
            advice = (
                f"{SERVICE_LOADS}, and this section would fail as soon as it cracks, so give it "
                f"more {'top' if place['moment'] < 0 else 'bottom'} bars"
            )
        found.append(
            f"{structure.member_name(place['span'])}: the moment reaches "
            f"{moment(abs(place['moment']), '.1f')} at {length(place['at'], '.2f')}, past the "
            f"flexural strength Mu = {moment(Mu, '.1f')}; {advice}"
        )
    return first_few(found)


def of_branson(solved: SolvedStep) -> Iterator[Finding]:
    """His Ie is a mean of inertias, in which even a small share of Iun outweighs a small Icr."""
    analysis = solved.analysis
    if not analysis.law.is_bransons or solved.step.is_aged or solved.step.is_casting:
        return
    records = analysis.table("flexibility", solved.step).view(SECTION).ravel()
    ratios, Mcr = (
        np.column_stack([records[side][name] for side in ("sagging", "hogging")])
        for name in ("inertia_ratio", "moment")
    )
    if not (is_small := (ratios > 0) & (ratios < LEAST_INERTIA_RATIO)).any():
        return
    if not len(places := _places_past(solved, np.where(is_small, Mcr, math.inf))):
        return
    why = (
        f"under {LEAST_INERTIA_RATIO}, Branson's law can give a small part of the true deflection, "
        f"so compare it with that of the law {DEFAULT_LAW}"
    )

    def words() -> list[str]:
        faces = sorted(set(zip(*(each.tolist() for each in _faces(places)), strict=True)))
        return first_few(
            f"{analysis.sections[number].label} cracks under {'hogging' if hogs else 'sagging'} "
            f"with Icr/Iun = {ratios[number, hogs]:.3f}; {why}"
            for number, hogs in faces
        )

    yield Finding(f"a section cracks with a small Icr/Iun; {why}", _rows_of(solved, places), words)
