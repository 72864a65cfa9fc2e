"""Analyses the rows of a structure file in which some numbers are `Varied`, and some `Word`."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.batches.engine import Engine, Marks, at_row, solved_block
from analysis.batches.paths import number_at, path_text
from analysis.batches.views import rows_view
from analysis.errors import InputError
from analysis.files.structure_file import structure_of
from analysis.formula import Path
from analysis.lockstep import Varied, at_rows
from analysis.model.builder import part_count, require_limits
from analysis.model.patterns import live_patterns
from analysis.output.records import Record, numbers_record
from analysis.results.pattern_search import needs_trials
from analysis.results.solved_step import SolvedStep
from analysis.results.warnings.finding import Finding
from analysis.results.warnings.rules import findings
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame

Document = dict[str, Any]


class Analysed(NamedTuple):
    """A row with an error has no other meaning. Each row has one error at most."""

    values: dict[Path, Array]  # in the units of the JSON result, and NaN where it has no such value
    cycles: Array
    errors: Marks
    warnings: Marks


@dataclass(frozen=True)
class Word:
    """A word that differs by row."""

    code: Varied | int
    words: Array


def with_plain_words(part: Any) -> Any:
    """In lockstep, rows with different words part here."""
    if isinstance(part, dict):
        return {key: with_plain_words(value) for key, value in part.items()}
    if isinstance(part, Word):
        return str(part.words[part.code if isinstance(part.code, int) else int(part.code.common())])
    return [*map(with_plain_words, part)] if isinstance(part, list) else part


def structure_at(document: Document, row: int) -> Beam | Frame:
    return structure_of(with_plain_words(at_row(document, row)))


def _settle_form(structure: Beam | Frame) -> None:
    """Ask all that an analysis decides once for all its rows, so that rows which differ part."""
    live_patterns(structure)
    term = structure.long_term
    # These are cached, so the analysis takes the answers from here.
    answers: list[Any] = [structure._timeline]
    answers += [term.creep, term.sustained_live < 1] if term else []
    if isinstance(structure, Beam):
        answers += [structure.bays, structure.middle_sections]
        answers += [support.settlement for support in structure.supports]
    [*map(bool, answers)]


def build_rows(document: Document, rows: Array) -> Beam | Frame:
    """The structure of some rows. In lockstep, rows of different forms part here."""
    structure = structure_of(with_plain_words(at_rows(document, rows)))
    require_limits(structure, at_row(structure._sections, 0))
    _settle_form(structure)
    return structure


def first_record(structure: Beam | Frame) -> Record:
    """That of a group's first row, which shows the keys that all its rows have."""
    solved = solved_block(structure, 0, 1, live_patterns(structure))
    return numbers_record(rows_view(solved), partial)


def _needs_every_pattern(path: Path) -> bool:
    """The search for a frame's worst patterns is slow, so only such a path brings it on.

    A long-term stress is that at a crack wherever any pattern cracks the concrete.
    """
    text = path_text(path).casefold()
    is_later = text.startswith(("long_term", "history"))
    is_at_crack = is_later and ("stress" in text or "crack_width" in text)
    return is_at_crack or "envelope" in text or "checks" in text or text == "passes"


def seconds_per_row(structure: Beam | Frame, paths: Collection[Path]) -> float:
    """A rough estimate. Its factors were measured with the examples, on one core."""
    solves = len(live_patterns(structure)) * (4 if structure.long_term else 1)
    solves += 4 * (len(structure._timeline.changes) - 1)
    if isinstance(structure, Beam):
        return 3e-6 * solves * part_count(structure)
    if needs_trials(structure) and any(map(_needs_every_pattern, paths)):
        solves *= len(structure.live_beams) ** 2
    return 10e-6 * solves * part_count(structure)


def analyse_rows(document: Document, count: int, paths: Collection[Path]) -> Analysed:
    """What `analyse` gives for each row, at these paths of its JSON result."""
    engine = Engine(partial(build_rows, document), count)
    values, cycles = {path: np.full(count, np.nan) for path in paths}, np.zeros(count, int)

    def read(solved: SolvedStep, rows: Array) -> Iterator[Finding]:
        yield from findings((result := rows_view(solved))._checker)
        record, cycles[rows] = numbers_record(result, partial), result.iterations
        for path, column in values.items():
            with suppress(InputError):  # rows of another form have it
                column[rows] = number_at(record, path)

    errors, seeks = Marks(), any(map(_needs_every_pattern, paths))
    for rows, error in engine.refused + engine.solve(read, seeks=seeks):
        engine.mark(errors, str(error), rows)
    return Analysed(values, cycles, errors, engine.warnings)
