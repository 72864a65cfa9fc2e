"""Analyses the rows of a structure file in which some numbers are `Varied`."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.batches.blocks import block_size
from analysis.batches.paths import Path, number_at
from analysis.batches.views import BeamRows, FrameRows
from analysis.batches.warnings import Marks, beam_marks, frame_marks
from analysis.errors import InputError
from analysis.files.structure_file import structure_of
from analysis.lockstep import Varied, in_lockstep, with_each_varied
from analysis.model.builder import require_limits, sections_of
from analysis.model.load_cases import LoadCases
from analysis.model.patterns import live_patterns
from analysis.model.store import Store
from analysis.output.records import Record, numbers_record
from analysis.results.cases import Cases
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.plausibility import structure_warnings

Document = dict[str, Any]


class Analysed(NamedTuple):
    """A row with an error has no other meaning. Each row has one error at most."""

    values: dict[Path, Array]  # in the units of the JSON result, and NaN where it has no such value
    cycles: Array
    errors: Marks
    warnings: Marks


def at_rows(whole: Any, rows: Array) -> Any:
    return with_each_varied(whole, lambda values: Varied(values[rows]))


def at_row(whole: Any, row: int) -> Any:
    """With plain numbers. A whole one is an int, as a floor's number must be."""
    return with_each_varied(whole, lambda v: int(x) if (x := v[row].item()).is_integer() else x)


def _settle_form(structure: Beam | Frame) -> None:
    """Ask all that an analysis decides once for all its rows, so that rows which differ part."""
    live_patterns(structure)
    if isinstance(structure, Beam):
        term = structure.long_term
        # These are cached, so the analysis takes the answers from here.
        answers = [structure.bays, structure.loaded_concrete, structure.middle_sections]
        answers += [support.settlement for support in structure.supports]
        answers += [term.creep, term.sustained_live < 1] if term else []
        [*map(bool, answers)]


def structures(document: Document, count: int) -> Iterator[tuple[Array, Beam | Frame | InputError]]:
    """Groups of rows of one form, each with its structure or with the reason why it is none."""

    def built(rows: Array) -> Beam | Frame | InputError:
        try:
            structure = structure_of(at_rows(document, rows))
            sections = sections_of(structure)
            require_limits(structure, at_row(sections, 0))
        except InputError as error:
            return error
        _settle_form(structure)
        return structure

    return in_lockstep(built, count)


def _result(structure: Beam | Frame, rows: slice, count: int) -> BeamRows | FrameRows:
    plain = with_each_varied(structure, lambda values: values[rows])
    is_beam = isinstance(plain, Beam)
    cases = Cases(LoadCases(plain, Store(), rows=count, with_bounds=is_beam), live_patterns(plain))
    return (BeamRows if is_beam else FrameRows)._of(cases)


def first_record(structure: Beam | Frame) -> Record:
    """That of a group's first row, which shows the keys that all its rows have."""
    return numbers_record(_result(structure, slice(1), 1), partial)


def analyse_rows(document: Document, count: int, paths: Collection[Path]) -> Analysed:
    """What `analyse` gives for each row, at these paths of its JSON result."""
    found = Analysed({path: np.full(count, np.nan) for path in paths}, np.zeros(count, int), {}, {})

    def mark(marks: Marks, note: object, rows: Any) -> None:
        if np.size(rows):
            if str(note) not in marks:
                marks[str(note)] = np.zeros(count, bool)
            marks[str(note)][rows] = True

    for rows, structure in structures(document, count):
        if isinstance(structure, InputError):
            mark(found.errors, structure, rows)
            continue
        for part, notes in in_lockstep(partial(_input_warnings, structure), len(rows)):
            for note in notes:
                mark(found.warnings, note, rows[part])
        blocks = -(-len(rows) // block_size(structure, len(live_patterns(structure))))
        size = -(-len(rows) // blocks)
        for start in range(0, len(rows), size):
            block = rows[start : start + size]
            with np.errstate(all="ignore"):  # of the rows that fail
                result = _result(structure, slice(start, start + size), len(block))
                for note, marked in _result_warnings(result).items():
                    mark(found.warnings, note, block[marked])
                record = numbers_record(result, partial)
                for path, values in found.values.items():
                    with suppress(InputError):  # rows of another form have it
                        values[block] = number_at(record, path)
            found.cycles[block] = result.iterations
            for row, error in result._cases.load_cases.errors.items():
                mark(found.errors, error, block[row])
    return found


def _input_warnings(structure: Beam | Frame, rows: Array) -> list[str]:
    return structure_warnings(at_rows(structure, rows))


def _result_warnings(result: BeamRows | FrameRows) -> Marks:
    if isinstance(result, FrameRows):
        return frame_marks(result.frame, result._cases)
    return beam_marks(result.beam, result._cases, result._checker)
