"""Turns a frame into the solver's arrays.

The elements are the beams, floor by floor, and then the columns, storey by storey. Each has one
section. A column runs upward, so its sagging side is its right face.
"""

from collections.abc import Container, Sequence
from itertools import product

import numpy as np

from analysis.frames.frame import Frame, Place
from analysis.loads import acting, free_moment
from analysis.sections.composite import STEEL_WEIGHT, CompositeProperties
from analysis.solver.records import (
    ALONG_B,
    DOF,
    ELEMENT,
    PIECE,
    SECTION,
    Model,
    laid_out,
    new_model,
)
from analysis.solver.section_records import Cracking, Flexibility, SectionFields, elastic_fields

SWAY, DROP, TURN = range(3)  # a joint's movements: to the right, down and clockwise


def composite_fields(section: CompositeProperties, modulus: float) -> SectionFields:
    """A composite section's flexibilities, about its uncracked centroid.

    The cracked centroid lies e lower, so κ = (M − N·e)/EIcr and ε = N/EAcr − κ·e.
    """
    whole, cracked = section.uncracked, section.cracked
    axial, bending = 1 / (modulus * whole.area), 1 / (modulus * whole.inertia)
    e, soft = cracked.depth - whole.depth, 1 / (modulus * cracked.inertia)
    extra = Flexibility(
        1 / (modulus * cracked.area) + e * e * soft - axial, -e * soft, soft - bending
    )
    hogging = Cracking(section.Mcr, cracked.inertia / whole.inertia, extra)
    return SectionFields(Flexibility(axial, 0.0, bending), section.kern, hogging=hogging)


def frame_layout(floors: int, bases: Sequence[str]) -> Model:
    """The joints and members, of one piece each, with no sizes or loads yet."""
    lines = len(bases)
    is_free = np.ones((floors + 1, lines, 3), bool)
    is_free[0] = [(False, False, base == "pin") for base in bases]
    free = int(is_free.sum())
    # Numbering along the shorter direction keeps the band narrow.
    axes = (0, 1, 2) if lines <= floors + 1 else (1, 0, 2)
    ordered = is_free.transpose(axes)
    joints = np.where(ordered, ordered.cumsum().reshape(ordered.shape) - 1, free).transpose(axes)

    beams = np.concatenate([joints[1:, :-1], joints[1:, 1:]], axis=2).reshape(-1, 6)
    upright = joints[:, :, [DROP, SWAY, TURN]]
    columns = np.concatenate([upright[:-1], upright[1:]], axis=2).reshape(-1, 6)
    dofs = np.concatenate([beams, columns])
    half_width = (np.where(dofs < free, dofs, 0).max(axis=1) - dofs.min(axis=1)).max()

    elements, pieces = np.zeros(len(dofs), ELEMENT), np.zeros(len(dofs), PIECE)
    elements["dofs"] = dofs
    elements["direction"] = [1.0] * len(beams) + [-1.0] * len(columns)
    elements["first_piece"] = pieces["section"] = np.arange(len(dofs))
    elements["end_piece"], pieces["end"] = elements["first_piece"] + 1, 1.0
    sections = np.zeros(len(dofs), SECTION)
    return new_model(elements, pieces, sections, np.zeros(free + 1, DOF), free, int(half_width))


def beam_properties(frame: Frame) -> list[CompositeProperties]:
    """For each beam, floor by floor."""
    sections = [section for floor in frame.beam for section in floor]
    known = {s: s.properties(frame.concrete, frame.steel) for s in set(sections)}
    return [known[section] for section in sections]


def frame_model(frame: Frame, live_on: Container[Place] = ()) -> Model:
    """Live load acts on the beams in `live_on`."""
    floors, bays, modulus = len(frame.storeys), len(frame.bays), frame.steel.Es
    elements, _, sections, dofs, band, *_ = frame_layout(floors, frame.bases)
    fields = [composite_fields(section, frame.concrete.Ec) for section in beam_properties(frame)]
    lengths, diagrams = list(frame.bays * floors), []
    for (place, loads), length in zip(frame.loads_by_beam.items(), lengths, strict=True):
        (dead, live), share = frame.uniform_loads(*place), float(place in live_on)
        diagrams.append(free_moment(length, dead + share * live, acting(loads, share), ()))
    unloaded = free_moment(1.0, 0.0, (), ())
    for (storey, height), line in product(enumerate(frame.storeys, 1), range(1, bays + 2)):
        column = frame.column_at(line, storey)
        if frame.unit_weight:  # at its top, so that its axial force is that at its foot
            top = elements[len(diagrams)].dofs[ALONG_B]
            dofs["load"][top] = STEEL_WEIGHT * column.area * height
        fields.append(elastic_fields(modulus * column.area, modulus * column.inertia))
        lengths.append(height)
        diagrams.append(unloaded)
    sections[:], elements["length"] = np.array(fields, SECTION), lengths
    dofs["load"][elements["dofs"][: floors * bays : bays, SWAY]] = frame.horizontal
    section_of = (number for number, diagram in enumerate(diagrams) for _ in diagram.pieces)
    elements, pieces = laid_out(
        elements.tobytes(), elements["length"].tolist(), diagrams, section_of
    )
    return new_model(elements, pieces, sections, dofs, len(band), band.shape[1] // 2)
