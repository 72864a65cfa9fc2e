"""Solves the rows of a batch: at first, in the long term, and for their total deflection."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.beams.batch_rows import Rows, sections_of
from analysis.beams.long_term import LongTerm
from analysis.beams.model import beam_model
from analysis.beams.section_state import as_analysed
from analysis.beams.shapes import summits
from analysis.errors import InputError
from analysis.solver.batch import Answers, solve_rows
from analysis.solver.laws import LAWS
from analysis.solver.readings import end_forces
from analysis.solver.records import Model
from analysis.solver.section_records import section_table

OF_SPANS = (
    "moment_left",
    "moment_right",
    "midspan_deflection",
    "max_deflection",
    "max_deflection_at",
)
SHAPE_POINTS = 33  # a span; a parabola through three of them finds a peak to about 0.01%


@dataclass(eq=False)
class State:
    """The values of all the rows at one age, and the rows that have none."""

    values: dict[str, Any]
    bowed: Array
    failures: list[tuple[int, str]]

    @classmethod
    def empty(cls, rows: int, spans: int) -> "State":
        values: dict[str, Any] = {name: np.zeros((rows, spans)) for name in OF_SPANS}
        values |= {"reactions": np.zeros((rows, spans + 1)), "iterations": np.zeros(rows, int)}
        return cls(values, np.zeros(rows, bool), [])

    def note(self, block: Array, answers: Answers) -> None:
        self.bowed[block] |= answers.bowed
        self.failures += [(int(block[row]), why) for row, why in answers.failures()]

    def clear(self, rows: Array) -> None:
        for name, values in self.values.items():
            values[rows] = 0 if name == "iterations" else np.nan


def _loads(rows: Rows, live_share: float) -> Array:
    loads, beam = rows["udls"] + live_share * rows["live_udls"], rows.beam
    for index, span in enumerate(beam.spans if beam.unit_weight else ()):
        area, *others = (rows.outline(section).area for section in span.sections)
        if any(np.any(area != other) for other in others):
            raise InputError(
                f"span {index + 1}: its self weight is not uniform, as its sections differ in "
                "size; for a batch, put the weight in udls"
            )
        loads[:, index] += beam.unit_weight * area
    return loads


class _Block:
    """Some rows of a batch. `numbers` holds each piece's place among the beam's sections."""

    def __init__(self, rows: Rows, layout: Model, numbers: Array) -> None:
        self.rows, self.layout, self.law = rows, layout, LAWS[rows.beam.law]
        self.section_of = len(rows) * numbers + np.arange(len(rows))[:, None]

    def sections(self, term: LongTerm | None) -> Array:
        rows, tables = self.rows, []
        for section in sections_of(rows.beam):
            ageing = rows.ageing(section, term) if term else None
            taken = rows.makeup(section), rows.materials[0], self.law, ageing
            tables.append(
                section_table(as_analysed(*taken, rows.beam.shear_deformation)[1], len(rows))
            )
        return np.concatenate(tables)

    def solve(self, loads: Array, sections: Array, **options: Any) -> Answers:
        lengths = self.rows["lengths"]
        return solve_rows(
            self.layout, self.law, lengths, loads, sections, self.section_of, **options
        )

    def store(self, state: State, at: Any, loads: Array, answers: Answers) -> None:
        lengths, holds = self.rows["lengths"], [s.holds for s in self.rows.beam.supports]
        spans, peaks, half = answers.elements, answers.peaks, 0.5 * loads * lengths
        middle = spans["midspan"] + (spans["drop_left"] + spans["drop_right"]) / 2
        columns = spans["left"], spans["right"], middle, peaks["value"], peaks["at"] * lengths
        for name, values in zip(OF_SPANS, columns, strict=True):
            state.values[name][at] = values
        left, right = end_forces(lengths, half, half, spans["right"] - spans["left"])
        state.values["reactions"][at, :-1] = left * holds[:-1]
        state.values["reactions"][at, 1:] += right * holds[1:]
        state.values["iterations"][at] = answers.cycles


def solved_states(rows: Rows, chosen: Array, block_size: int) -> list[State]:
    """The first state of the `chosen` rows, and any long-term one. As `totals.py` does for one."""
    beam, term = rows.beam, rows.beam.long_term
    layout, used = beam_model(replace(beam, unit_weight=0.0), LAWS[beam.law])
    sections = sections_of(beam)
    numbers = np.array([sections.index(used[n].section) for n in layout.pieces["section"]])
    first, *later = states = [State.empty(*rows["lengths"].shape) for _ in range(1 + bool(term))]
    passes = bool(term and term.sustained_live < 1 and rows["live_udls"].any())
    points = SHAPE_POINTS * passes
    if term:
        first.values["total_deflection"] = np.zeros(rows["lengths"].shape)
    if passes:  # each piece then needs room for its cracks
        block_size = max(1, min(block_size, 8 * block_size // len(layout.pieces)))
    for start in range(0, len(chosen), block_size):
        taken = chosen[start : start + block_size]
        at = slice(start, start + block_size) if len(chosen) == len(rows) else taken
        block = _Block(rows.part(at), layout, numbers)
        full, new = _loads(block.rows, 1.0), block.sections(None)
        at_first = block.solve(full, new, with_peaks=True, with_cracks=passes, shape_points=points)
        block.store(first, at, full, at_first)
        first.note(taken, at_first)
        if not term:
            continue
        sustained, aged = _loads(block.rows, term.sustained_live), block.sections(term)
        kept = {"earlier": at_first.cracks, "shape_points": points}
        final = block.solve(sustained, aged, with_peaks=True, **kept)
        block.store(later[0], at, sustained, final)
        later[0].note(taken, final)
        total = final.peaks["value"]
        if passes:
            cracked = block.solve(sustained, new, **kept)
            late, before = (block.solve(sustained, s, shape_points=points) for s in (aged, new))
            for answers in (cracked, late, before):
                later[0].note(taken, answers)
            shapes = np.array([final.shapes - cracked.shapes, late.shapes - before.shapes])
            down, up = (summits(sign * (shapes + at_first.shapes)).max(axis=0) for sign in (1, -1))
            total = np.where(up > down, -up, down)
        first.values["total_deflection"][at] = total
    return states
