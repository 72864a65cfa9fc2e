"""Analyses the rows of a structure file in which some numbers are `Varied`."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.batches.blocks import block_size
from analysis.batches.paths import Path, number_at, path_text
from analysis.batches.views import BeamRows, FrameRows
from analysis.batches.warnings import Marks, result_marks
from analysis.errors import ConvergenceError, InputError
from analysis.files.structure_file import structure_of
from analysis.lockstep import Varied, in_lockstep, with_each_varied
from analysis.model.builder import part_count, require_limits
from analysis.model.load_cases import LoadCases
from analysis.model.patterns import live_patterns
from analysis.model.store import Store
from analysis.output.records import Record, numbers_record
from analysis.results.cases import Cases
from analysis.results.pattern_search import needs_trials, worst_patterns
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.plausibility import structure_warnings
from analysis.structures.structure import sections_of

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
    term = structure.long_term
    # These are cached, so the analysis takes the answers from here.
    answers: list[Any] = [structure.loaded_concrete]
    answers += [term.creep, term.sustained_live < 1] if term else []
    if isinstance(structure, Beam):
        answers += [structure.bays, structure.middle_sections]
        answers += [support.settlement for support in structure.supports]
    [*map(bool, answers)]


def structures(document: Document, count: int) -> Iterator[tuple[Array, Beam | Frame | InputError]]:
    """Groups of rows of one form, each with its structure or with the reason why it is none."""

    def built(rows: Array) -> Beam | Frame | InputError:
        try:
            structure = structure_of(at_rows(document, rows))
            sections = sections_of(structure.members)
            require_limits(structure, at_row(sections, 0))
        except InputError as error:
            return error
        _settle_form(structure)
        return structure

    return in_lockstep(built, count)


def _result(
    structure: Beam | Frame, rows: slice, count: int, seeks: bool = False
) -> BeamRows | FrameRows:
    """If it `seeks` its worst patterns, it has one row."""
    plain = with_each_varied(structure, lambda values: values[rows])
    patterns = live_patterns(plain)
    if seeks:
        alone = with_each_varied(structure, lambda values: values[rows].item())
        patterns = worst_patterns(LoadCases(alone, Store()))
    cases = Cases(LoadCases(plain, Store(), rows=count), patterns)
    return (BeamRows if isinstance(plain, Beam) else FrameRows)._of(cases)


def first_record(structure: Beam | Frame) -> Record:
    """That of a group's first row, which shows the keys that all its rows have."""
    return numbers_record(_result(structure, slice(1), 1), partial)


def _needs_every_pattern(path: Path) -> bool:
    """The search for a frame's worst patterns is slow, so only such a path brings it on.

    A long-term stress is that at a crack wherever any pattern cracks the concrete.
    """
    text = path_text(path).casefold()
    is_at_crack = text.startswith("long_term") and ("stress" in text or "crack_width" in text)
    return is_at_crack or "envelope" in text or "checks" in text


def seconds_per_row(structure: Beam | Frame, paths: Collection[Path]) -> float:
    """A rough estimate. Its factors were measured with the examples, on one core."""
    solves = len(live_patterns(structure)) * (4 if structure.long_term else 1)
    if isinstance(structure, Beam):
        return 3e-6 * solves * part_count(structure)
    if needs_trials(structure) and any(map(_needs_every_pattern, paths)):
        solves *= len(structure.live_beams) ** 2
    return 10e-6 * solves * part_count(structure)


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
        seeks = needs_trials(structure) and any(map(_needs_every_pattern, paths))
        blocks = -(-len(rows) // block_size(structure, len(live_patterns(structure))))
        size = 1 if seeks else -(-len(rows) // blocks)
        for start in range(0, len(rows), size):
            block = rows[start : start + size]
            with np.errstate(all="ignore"):  # of the rows that fail
                try:
                    result = _result(structure, slice(start, start + size), len(block), seeks)
                except (InputError, ConvergenceError) as failure:  # in a trial of the search
                    mark(found.errors, failure, block)
                    continue
                for note, marked in result_marks(result._cases, result._checker).items():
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
