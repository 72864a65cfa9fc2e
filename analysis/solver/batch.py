"""Many structures of one layout, under uniform loads, through the one solver."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError
from analysis.solver.deflection import largest_deflection, shape
from analysis.solver.iteration import converge
from analysis.solver.jit import kernel, run
from analysis.solver.laws import Law
from analysis.solver.records import ACROSS_A, ACROSS_B, AXIAL, LEFT, RIGHT, Model, Record, record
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


class Answers(NamedTuple):
    elements: Array  # ANSWER, rows × elements
    cycles: Array  # 0 without convergence
    bowed: Array  # whether a flat stretch at Mcr was
    peaks: Array  # PEAK, rows × elements; with no rows unless they were asked for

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
    with_peaks: bool = False,
) -> Answers:
    """Solve `layout` once for each row of `lengths` and `udls` (rows × elements).

    `section_of` (rows × pieces) points into `sections`.
    """
    if law.by_span:
        sections, section_of = span_sections(layout, sections, section_of)
    answers = Answers(
        np.empty(lengths.shape, ANSWER),
        np.empty(len(lengths), np.int64),
        np.empty(len(lengths), bool),
        np.zeros(lengths.shape if with_peaks else (0, 0), PEAK),
    )
    run(
        fill_answers,
        layout._replace(sections=sections),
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
    model: Model, law: Law, lengths: Array, udls: Array, section_of: Array, answers: Answers
) -> None:
    for row in range(len(lengths)):
        for index in range(len(model.pieces)):
            model.pieces[index].section = section_of[row, index]
        for index in range(len(model.elements)):
            load_uniformly(model, model.elements[index], lengths[row, index], udls[row, index])
        answers.cycles[row], answers.bowed[row] = converge(model, law)
        for index in range(len(model.elements)):
            element, answer = model.elements[index], answers.elements[row, index]
            answer.axial = element.force[AXIAL]
            answer.left, answer.right = element.force[LEFT], element.force[RIGHT]
            middle = shape(model, element, law, 0.5)
            answer.midspan = middle.from_chord
            answer.drop_left = model.dofs[element.dofs[ACROSS_A]].value
            answer.drop_right = model.dofs[element.dofs[ACROSS_B]].value
            answer.bare_piece = element.bare_piece
            if len(answers.peaks) and answers.cycles[row]:
                peak = answers.peaks[row, index]
                peak.value, peak.at = largest_deflection(model, element, law, 0.0, 0.0, middle)
