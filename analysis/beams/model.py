"""Turns a beam into the solver's arrays."""

from bisect import bisect_right
from collections.abc import Container, Sequence
from itertools import pairwise

import numpy as np

from analysis.arrays import Array, Values
from analysis.beams.beam import Beam, Span, Support
from analysis.errors import InputError
from analysis.loads import DistributedLoad, FreeMoment, Load, free_moment
from analysis.sections.properties import Bending, Properties
from analysis.sections.reinforced import Section
from analysis.solver.records import DOF, ELEMENT, PIECE, SECTION, Model, new_model
from analysis.solver.section_records import Cracking, Flexibility, SectionFields


def section_at(span: Span, t: float) -> Section:
    return span.sections[bisect_right(span.breaks, t)]


def section_fields(section: Properties, modulus: Values) -> SectionFields:
    """A concrete section's flexibilities. It carries no axial force."""

    def cracking(side: Bending) -> Cracking:
        inertia = side.has_steel * side.Icr + (1 - side.has_steel) * section.Iun
        extra = Flexibility(bending=(1 / inertia - 1 / section.Iun) / modulus)
        return Cracking(side.Mcr, side.has_steel * side.Icr / section.Iun, extra)

    uncracked = Flexibility(1 / (modulus * section.area), 0.0, 1 / (modulus * section.Iun))
    return SectionFields(uncracked, 0.0, cracking(section.sagging), cracking(section.hogging))


def span_loads(span: Span, unit_weight: float, with_live: bool) -> tuple[float, list[Load]]:
    """The uniform load and the other loads on a span, self weight included."""
    udl = span.udl + (span.live_udl if with_live else 0.0)
    loads = [load for load in span.loads if with_live or not load.live]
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
    for support in supports:  # held dofs are counted from the end until `free` is complete
        across = turn = -1
        if support.type in ("spring", "free"):
            across, stiffness = len(free), support.stiffness or 0.0
            free.append((0.0, 0.0, stiffness * support.settlement, stiffness))
        elif support.settlement:
            held.append((support.settlement, 0.0, 0.0, 0.0))
            across = -len(held)
        if support.type != "fixed":
            turn = len(free)
            free.append((0.0, 0.0, 0.0, 0.0))
        nodes.append((-1, across, turn))
    total = len(free) + len(held)
    spans = [[dof % total for dof in a + b] for a, b in pairwise(nodes)]
    half_width = 3 if any(across >= 0 for _, across, _ in nodes) else 1
    return np.array(free + held[::-1], DOF), spans, len(free), half_width


def assemble_beam(
    lengths: Sequence[float],
    diagrams: Sequence[FreeMoment],
    section_of: Sequence[int],
    sections: Array,
    supports: Sequence[Support],
) -> Model:
    dofs, span_dofs, free, half_width = number_dofs(supports)
    elements = np.zeros(len(lengths), ELEMENT)
    rows, bounds = [], [0]
    for diagram in diagrams:
        rows += diagram.pieces
        bounds.append(len(rows))
    elements["length"], elements["direction"], elements["dofs"] = lengths, 1.0, span_dofs
    elements["first_piece"], elements["end_piece"] = bounds[:-1], bounds[1:]
    elements["reaction_left"] = [diagram.reaction_left for diagram in diagrams]
    elements["reaction_right"] = [diagram.reaction_right for diagram in diagrams]
    pieces = np.array([(*row, index) for row, index in zip(rows, section_of, strict=True)], PIECE)
    return new_model(elements, pieces, sections, dofs, free, half_width)


def beam_model(beam: Beam, live_on: Container[int] | None = None) -> tuple[Model, list[Section]]:
    """The model and the sections that its pieces point to.

    Live load acts on the spans in `live_on` (counted from 0), or on all of them.
    """
    sections: list[Section] = []
    numbers: dict[int, int] = {}
    diagrams, section_of = [], []
    for index, span in enumerate(beam.spans):
        udl, loads = span_loads(span, beam.unit_weight, live_on is None or index in live_on)
        diagrams.append(free_moment(span.length, udl, loads, span.breaks))
        for start, end, *_ in diagrams[-1].pieces:
            section = section_at(span, 0.5 * (start + end))
            if id(section) not in numbers:
                numbers[id(section)] = len(sections)
                sections.append(section)
            section_of.append(numbers[id(section)])
    fields = [
        section_fields(section.properties(beam.concrete, beam.steel), beam.concrete.Ec)
        for section in sections
    ]
    lengths = [span.length for span in beam.spans]
    model = assemble_beam(lengths, diagrams, section_of, np.array(fields, SECTION), beam.supports)
    return model, sections


def pinned_layout(spans: int, breaks: Sequence[float] = ()) -> Model:
    """Spans on pins, split at `breaks`, for `solve_batch` to fill in."""
    diagrams = [free_moment(1.0, 0.0, (), breaks)] * spans
    section_of = [0] * (spans * (len(breaks) + 1))
    supports = [Support()] * (spans + 1)
    return assemble_beam([1.0] * spans, diagrams, section_of, np.zeros(1, SECTION), supports)


def require_tension_steel(model: Model, sections: Sequence[Section]) -> None:
    """Refuse a state in which a section has cracked with no steel on its tension side."""
    for number, piece in enumerate(model.elements["bare_piece"].tolist()):
        if piece >= 0:
            section = sections[model.pieces[piece].section]
            sagging = model.elements[number].bare_sign > 0
            name = f"section {section.name!r}" if section.name else "a section"
            raise InputError(
                f"span {number + 1}: {name} cracks under {'sagging' if sagging else 'hogging'} "
                f"and has no steel on its tension side; give it {'bottom' if sagging else 'top'} "
                "bars"
            )
