"""Turns a beam into the solver's arrays."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.beams.beam import Beam, Span
from analysis.beams.long_term import EFFECTIVE_MODULUS
from analysis.beams.section_state import SectionState, section_state
from analysis.beams.supports import Support
from analysis.loads import SAME_PLACE, DistributedLoad, FreeMoment, Load, acting, free_moment
from analysis.sections.reinforced import Section
from analysis.solver.laws import Law
from analysis.solver.records import DOF, ELEMENT, SECTION, Model, laid_out, new_model


class Stage(NamedTuple):
    """When a beam is analysed, and under how much of its live load."""

    live_share: float = 1.0
    is_final: bool = False


FIRST = Stage()


def sections_at(span: Span, t: float) -> tuple[Section, ...]:
    """The one at t, or both that meet there."""
    first, last = (
        bisect_left(span.breaks, t - SAME_PLACE),
        bisect_right(span.breaks, t + SAME_PLACE),
    )
    return span.sections[first : last + 1]


def middle_section(beam: Beam, span: Span) -> Section:
    """Of two that meet at mid-span, the one that is more flexible once it cracks."""
    if len(found := sections_at(span, 0.5)) == 1:
        return found[0]
    return min(found, key=lambda s: s.properties(beam.loaded_concrete, beam.steel).sagging.Icr)


def span_loads(span: Span, unit_weight: float, live_share: float) -> tuple[float, list[Load]]:
    """The uniform load and the other loads on a span, self weight included."""
    udl = span.udl + live_share * span.live_udl
    loads = acting(span.loads, live_share) if span.loads else []
    if unit_weight:
        weights = [unit_weight * section.gross_area for section in span.sections]
        udl += min(weights)
        edges = [span.length * t for t in (0.0, *span.breaks, 1.0)]
        for start, end, weight in zip(edges, edges[1:], weights, strict=False):
            if extra := weight - min(weights):
                loads.append(DistributedLoad(start, end, extra, extra))
    return udl, loads


def number_dofs(supports: Sequence[Support]) -> tuple[Array, list[list[int]], int, int]:
    """The dofs, each span's six, the number of free ones and the half bandwidth."""
    free: list[tuple[float, float, float, float]] = []  # DOF records
    held = [(0.0, 0.0, 0.0, 0.0)]  # the first never moves, and serves every such dof
    nodes = []

    def add(stiffness: float | None, settlement: float = 0.0) -> int:
        free.append((0.0, 0.0, (stiffness or 0.0) * settlement, stiffness or 0.0))
        return len(free) - 1

    for index, support in enumerate(supports):  # held dofs are counted from the end, at first
        across = turn = -1
        turn_before = add(None) if support.hinge and 0 < index < len(supports) - 1 else None
        if support.stiffness or not support.holds:
            across = add(support.stiffness, support.settlement)
        elif support.settlement:
            held.append((support.settlement, 0.0, 0.0, 0.0))
            across = -len(held)
        if support.type != "fixed":
            turn = add(support.rotational_stiffness)
        nodes.append((across, turn if turn_before is None else turn_before, turn))
    ends = [(-1, a[0], a[2], -1, b[0], b[1]) for a, b in pairwise(nodes)]
    moving = ([dof for dof in span if dof >= 0] or [0] for span in ends)
    half_width = max(1, *(max(dofs) - min(dofs) for dofs in moving))
    spans = [[dof % (len(free) + len(held)) for dof in span] for span in ends]
    return np.array(free + held[::-1], DOF), spans, len(free), half_width


@lru_cache(maxsize=16)
def _empty_beam(supports: tuple[Support, ...]) -> tuple[bytes, bytes, int, int]:
    """Its elements and its dofs, as bytes, which copy faster than records do."""
    dofs, span_dofs, free, half_width = number_dofs(supports)
    elements = np.zeros(len(span_dofs), ELEMENT)
    elements["direction"], elements["dofs"] = 1.0, span_dofs
    return elements.tobytes(), dofs.tobytes(), free, half_width


def assemble_beam(
    lengths: Sequence[float],
    diagrams: Sequence[FreeMoment],
    section_of: Sequence[int],
    sections: Array,
    supports: Sequence[Support],
) -> Model:
    spans, nodes, free, half_width = _empty_beam(tuple(supports))
    elements, pieces = laid_out(spans, lengths, diagrams, section_of)
    return new_model(
        elements, pieces, sections, np.frombuffer(bytearray(nodes), DOF), free, half_width
    )


def state_of(beam: Beam, section: Section, law: Law, stage: Stage) -> SectionState:
    concrete, term, ageing = beam.loaded_concrete, beam.long_term, None
    if stage.is_final and term and beam.long_term_method == EFFECTIVE_MODULUS:
        ageing = term.ageing(section, concrete)
    materials = concrete.Ec, concrete.ft, beam.steel.Es
    return section_state(section, *materials, law, stage.is_final, ageing, beam.shear_deformation)


def beam_model(
    beam: Beam, law: Law, live_on: Container[int] = (), stage: Stage = FIRST
) -> tuple[Model, list[SectionState]]:
    """The model and the sections that its pieces point to.

    Live load acts on the spans in `live_on` (counted from 0).
    """
    sections: list[Section] = []
    numbers: dict[int, int] = {}
    diagrams, section_of = [], []
    for index, span in enumerate(beam.spans):
        udl, loads = span_loads(span, beam.unit_weight, stage.live_share * (index in live_on))
        diagrams.append(free_moment(span.length, udl, loads, span.breaks))
        pieces, own = diagrams[-1].pieces, span.sections
        if loads or len(pieces) != len(own):
            own = tuple([own[bisect_right(span.breaks, (p[0] + p[1]) / 2)] for p in pieces])
        for section in own:
            if id(section) not in numbers:
                numbers[id(section)] = len(sections)
                sections.append(section)
            section_of.append(numbers[id(section)])
    states = [state_of(beam, section, law, stage) for section in sections]
    table = np.frombuffer(bytearray().join([state.record for state in states]), SECTION)
    lengths = [span.length for span in beam.spans]
    model = assemble_beam(lengths, diagrams, section_of, table, beam.supports)
    return model, states


def pinned_layout(spans: int, breaks: Sequence[float] = ()) -> Model:
    """Spans on pins, split at `breaks`, for `solve_batch` to fill in."""
    diagrams = [free_moment(1.0, 0.0, (), breaks)] * spans
    section_of = [0] * (spans * (len(breaks) + 1))
    supports = [Support()] * (spans + 1)
    return assemble_beam([1.0] * spans, diagrams, section_of, np.zeros(1, SECTION), supports)
