"""The long-term deflection by ACI 318, 24.2.4: the first one, and λ times that of the load."""

from dataclasses import replace

import numpy as np

from analysis.beams.beam import Bay, Beam, Span
from analysis.beams.equilibrium import chords, node_drops
from analysis.beams.long_term import LongTerm
from analysis.beams.model import beam_model, sections_at
from analysis.loads import SAME_PLACE
from analysis.sections.reinforced import Section
from analysis.solver.difference import Difference
from analysis.solver.records import ACROSS_A, ACROSS_B
from analysis.solver.solution import Solution

MONTH = 365 / 12
# Table 24.2.4.1.3, whose first entry is for three months. Between entries it is linear.
MONTHS, TIME_FACTORS = (0, 3, 6, 12, 60), (0.0, 1.0, 1.2, 1.4, 2.0)


def months_loaded(term: LongTerm) -> float:
    return (term.age - term.loading_age) / MONTH


def _compression_ratio(section: Section, is_hogging: bool) -> float:
    face = section.depth * is_hogging  # the compressed one
    layers = [(abs(part.depth - face), part.area) for part, _ in section.layers]
    if not (tension := [(depth, area) for depth, area in layers if depth >= section.depth / 2]):
        return 0.0
    effective_depth = sum(depth * area for depth, area in tension) / sum(a for _, a in tension)
    compression = sum(area for depth, area in layers if depth < section.depth / 2)
    return compression / (section.width_at(face) * effective_depth)


def multiplier(beam: Beam, term: LongTerm, bay: Bay) -> float:
    """λ = T/(1 + 50·ρ′), with ρ′ at the middle of a bay, or at the root of an overhang.

    Where the section changes just there, the lesser ρ′ counts.
    """
    x, sections = bay.length / 2, list[Section]()
    if bay.is_overhang:
        x = 0.0 if beam.supports[bay.spans[0]].holds else bay.length
    for span in (beam.spans[index] for index in bay.spans):
        if -SAME_PLACE <= x / span.length <= 1 + SAME_PLACE:
            sections += sections_at(span, x / span.length)
        x -= span.length
    ratio = min(_compression_ratio(section, bay.is_overhang) for section in sections)
    return float(np.interp(months_loaded(term), MONTHS, TIME_FACTORS)) / (1 + 50 * ratio)


def multiplied(beam: Beam, term: LongTerm, solution: Solution) -> Solution:
    """`solution`, whose deflections this changes. The forces stay.

    What a settlement bends the unloaded beam by is not multiplied, since no load holds it there.
    """
    growths = [multiplier(beam, term, bay) for bay in beam.bays]
    _grow(beam, growths, solution, 1.0)
    if not any(support.settlement for support in beam.supports):
        return solution
    spans = [Span(span.length, span.sections, breaks=span.breaks) for span in beam.spans]
    unloaded = replace(beam, spans=tuple(spans), unit_weight=0.0)
    settled = Solution(beam_model(unloaded, solution.law)[0], solution.law)
    _grow(beam, growths, settled, 0.0)
    return Difference(solution, settled)


def _grow(beam: Beam, growths: list[float], solution: Solution, kept: float) -> None:
    """Make the deflections `kept` times what they are, plus λ times each bay's own bending.

    An overhang bends by its own λ, and turns with the bay behind its root.
    """
    drops, (elements, _, _, dofs, *_) = node_drops(solution), solution.model
    places = np.cumsum([0.0, *solution.lengths])
    line, more, bays = chords(beam, drops), np.zeros(len(drops)), beam.bays
    for number, (bay, growth) in enumerate(zip(bays, growths, strict=True)):
        nodes = slice(bay.spans.start, bay.spans.stop + 1)
        more[nodes] += growth * (drops - line)[nodes]
        if not bay.is_overhang:
            continue
        points_right = beam.supports[bay.spans.start].holds
        root, behind = (
            (bay.spans.start, number - 1) if points_right else (bay.spans.stop, number + 1)
        )
        span = np.array([bay.spans[0] if points_right else bay.spans[-1]])
        turn = float(solution.rotation(span, np.array([1.0 - points_right]))[0])
        more_turn = 0.0
        if 0 <= behind < len(bays) and beam.supports[root].type != "fixed":
            back = bays[behind]
            tilt = (line[back.spans.stop] - line[back.spans.start]) / back.length
            more_turn = 0.0 if back.is_overhang else growths[behind] * (turn - tilt)
        more[nodes] += (more_turn - growth * turn) * (places[nodes] - places[root])
    moved = kept * drops + more
    elements["growth"] = np.repeat(growths, [len(bay.spans) for bay in bays]) + (kept - 1)
    dofs["value"][elements["dofs"][:, ACROSS_A]] = moved[:-1]
    dofs["value"][elements["dofs"][:, ACROSS_B]] = moved[1:]
    vars(solution).pop("overview", None)
