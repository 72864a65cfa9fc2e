"""Many structures of one layout, under uniform loads, through the one solver."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError
from analysis.solver.cracks import add_cracks, split_at_cracks, with_room
from analysis.solver.deflection import largest_deflection, shape
from analysis.solver.iteration import converge
from analysis.solver.jit import kernel, run
from analysis.solver.laws import Law
from analysis.solver.records import (
    ACROSS_A,
    ACROSS_B,
    AXIAL,
    CRACK,
    LEFT,
    NO_CRACKS,
    RIGHT,
    STRETCHES_PER_PIECE,
    Model,
    Record,
    record,
)
from analysis.solver.section_records import span_sections

ANSWER = record(
    axial="f8",
    left="f8",
    right="f8",
    midspan="f8",  # the deflection from the chord
    drop_left="f8",  # the movement of each end across the element
    drop_right="f8",
    bare_piece="i8",
)


PEAK = record(value="f8", at="f8")  # an element's largest deflection, and its t
UNSETTLED = "did not converge"


class Cracks(NamedTuple):
    """The `CRACK` records of many rows. Those of row i run from bounds[i] to bounds[i + 1]."""

    records: Array = NO_CRACKS
    bounds: Array = np.empty(0, np.int64)


UNCRACKED_BEFORE = Cracks()


class Answers(NamedTuple):
    elements: Array  # ANSWER, rows × elements
    cycles: Array  # 0 without convergence
    bowed: Array  # whether a flat stretch at Mcr was
    peaks: Array  # PEAK, rows × elements; with no rows unless they were asked for
    cracks: Cracks  # likewise
    shapes: Array  # rows × elements × the deflections at even places, the ends included

    def failures(self) -> Iterator[tuple[int, str]]:
        """The rows that have no answer, and why."""
        bare = self.elements["bare_piece"] >= 0
        for row in np.union1d(np.flatnonzero(self.cycles == 0), bare.nonzero()[0]).tolist():
            cracks = f"span {bare[row].argmax() + 1} cracks with no steel on its tension side"
            yield row, cracks if self.cycles[row] else UNSETTLED


def solve_rows(
    layout: Model,
    law: Law,
    lengths: Array,
    udls: Array,
    sections: Array,
    section_of: Array,
    *,
    with_peaks: bool = False,
    with_cracks: bool = False,
    shape_points: int = 0,
    earlier: Cracks = UNCRACKED_BEFORE,
) -> Answers:
    """Solve `layout` once for each row of `lengths` and `udls` (rows × elements).

    `section_of` (rows × pieces) points into `sections`. Each row keeps its `earlier` cracks.
    """
    if law.by_span:
        sections, section_of = span_sections(layout, sections, section_of)
    layout, cracks = layout._replace(sections=sections), Cracks()
    if with_cracks:
        room = len(lengths) * STRETCHES_PER_PIECE * len(layout.pieces)
        cracks = Cracks(np.empty(room, CRACK), np.zeros(len(lengths) + 1, np.int64))
    answers = Answers(
        np.empty(lengths.shape, ANSWER),
        np.empty(len(lengths), np.int64),
        np.empty(len(lengths), bool),
        np.zeros(lengths.shape if with_peaks else (0, 0), PEAK),
        cracks,
        np.zeros((*lengths.shape, shape_points)),
    )
    model = layout
    if len(earlier.bounds):
        model = with_room(layout, earlier.records, np.diff(earlier.bounds).max(initial=0))
    run(
        fill_answers,
        layout,
        model,
        earlier.bounds,
        law,
        np.require(lengths, float, ("C", "W")),  # one array type, so one compilation
        np.require(udls, float, ("C", "W")),
        np.require(section_of, np.int64, ("C", "W")),
        answers,
    )
    return answers


def solve_batch(
    layout: Model, law: Law, lengths: Array, udls: Array, sections: Array, section_of: Array
) -> Answers:
    """As `solve_rows`, but a row that fails fails the batch."""
    answers = solve_rows(layout, law, lengths, udls, sections, section_of)
    for row, why in answers.failures():
        if why == UNSETTLED:
            raise ConvergenceError(
                f"the structure with lengths {lengths[row].tolist()} mm and loads "
                f"{udls[row].tolist()} N/mm {why}"
            )
        raise InputError(f"row {row + 1}, {why}")
    return answers


@kernel
def load_uniformly(model: Model, element: Record, length: float, udl: float) -> None:
    element.length = length
    element.reaction_left = element.reaction_right = 0.5 * udl * length
    size = 0.5 * udl * length * length  # M0 = size·t·(1 − t)
    for index in range(element.first_piece, element.end_piece):
        piece = model.pieces[index]
        piece.c0 = size * piece.start * (1.0 - piece.start)
        piece.c1, piece.c2, piece.c3 = size * (1.0 - 2.0 * piece.start), -size, 0.0


@kernel
def fill_answers(
    layout: Model,
    model: Model,
    earlier: Array,
    law: Law,
    lengths: Array,
    udls: Array,
    section_of: Array,
    answers: Answers,
) -> None:
    """`model` is solved. It is `layout`, or has room to split that at the `earlier` cracks."""
    points = answers.shapes.shape[2]
    for row in range(len(lengths)):
        for index in range(len(layout.pieces)):
            layout.pieces[index].section = section_of[row, index]
        for index in range(len(layout.elements)):
            load_uniformly(layout, layout.elements[index], lengths[row, index], udls[row, index])
        if len(earlier):
            split_at_cracks(layout, model, earlier[row], earlier[row + 1])
        answers.cycles[row], answers.bowed[row] = converge(model, law)
        records, bounds = answers.cracks
        if len(bounds):
            bounds[row + 1] = bounds[row]
            if answers.cycles[row]:
                bounds[row + 1] = add_cracks(model, law, records, bounds[row])
        for index in range(len(model.elements)):
            element, answer = model.elements[index], answers.elements[row, index]
            answer.axial = element.force[AXIAL]
            answer.left, answer.right = element.force[LEFT], element.force[RIGHT]
            for point in range(points + 1):  # the last one is the middle
                middle = shape(model, element, law, point / (points - 1) if point < points else 0.5)
                if point < points:
                    answers.shapes[row, index, point] = middle.absolute
            answer.midspan = middle.from_chord
            answer.drop_left = model.dofs[element.dofs[ACROSS_A]].value
            answer.drop_right = model.dofs[element.dofs[ACROSS_B]].value
            answer.bare_piece = element.bare_piece
            if len(answers.peaks) and answers.cycles[row]:
                peak = answers.peaks[row, index]
                peak.value, peak.at = largest_deflection(model, element, law, 0.0, 0.0, middle)
