"""The long-term deflection by ACI 318, 24.2.4: the first one, and λ times it again."""

import numpy as np

from analysis.beams.beam import Bay, Beam
from analysis.beams.equilibrium import chords, node_drops
from analysis.beams.long_term import LongTerm
from analysis.beams.model import section_at
from analysis.solver.records import ACROSS_A, ACROSS_B
from analysis.solver.solution import Solution

MONTH = 365 / 12
# Table 24.2.4.1.3, whose first entry is for three months. Between entries it is linear.
MONTHS, TIME_FACTORS = (0, 3, 6, 12, 60), (0.0, 1.0, 1.2, 1.4, 2.0)


def months_loaded(term: LongTerm) -> float:
    return (term.age - term.loading_age) / MONTH


def multiplier(beam: Beam, term: LongTerm, bay: Bay) -> float:
    """λ = T/(1 + 50·ρ′), with ρ′ at the middle of a bay, or at the root of an overhang."""
    x = bay.length / 2
    if bay.is_overhang:
        x = 0.0 if beam.supports[bay.spans[0]].holds else bay.length
    for span in (beam.spans[index] for index in bay.spans):
        section, x = section_at(span, min(x / span.length, 1.0)), x - span.length
        if x < 0:
            break
    face, ratio = section.depth * bay.is_overhang, 0.0  # the compressed one
    layers = [(abs(part.depth - face), part.area) for part, _ in section.layers]
    if tension := [(depth, area) for depth, area in layers if depth >= section.depth / 2]:
        steel = sum(area for _, area in tension)
        effective_depth = sum(depth * area for depth, area in tension) / steel
        compression = sum(area for depth, area in layers if depth < section.depth / 2)
        ratio = compression / (section.width_at(face) * effective_depth)
    return float(np.interp(months_loaded(term), MONTHS, TIME_FACTORS)) / (1 + 50 * ratio)


def multiply(beam: Beam, term: LongTerm, solution: Solution) -> None:
    """Make each bay's deflection from its chord 1 + λ times as large. The forces stay."""
    drops, (elements, _, _, dofs, *_) = node_drops(solution), solution.model
    line = chords(beam, drops)
    for bay in beam.bays:
        growth = multiplier(beam, term, bay)
        for index in bay.spans:
            elements["growth"][index] = growth
            for node, end in ((index, ACROSS_A), (index + 1, ACROSS_B)):
                more = growth * (drops[node] - line[node])
                dofs["value"][elements["dofs"][index, end]] = drops[node] + more
    vars(solution).pop("overview", None)
