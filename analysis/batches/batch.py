"""Joins the blocks of a batch into whole arrays, and puts its errors and warnings into words."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from analysis.arrays import Array, mapped
from analysis.batches.arguments import Rows
from analysis.batches.engine import Engine, Failure, solved_block
from analysis.errors import ConvergenceError, InputError
from analysis.lockstep import SOME_VALUE
from analysis.model.analysis import Analysis
from analysis.model.patterns import live_patterns
from analysis.results.checks.checker import Checker
from analysis.results.solved_step import SolvedStep
from analysis.results.warnings.finding import Finding
from analysis.results.warnings.rules import findings
from analysis.structures.beam import Beam
from analysis.structures.plausibility import structure_warnings

NO_ANSWER = "there is no answer; `errors` says why"
Read = Callable[[SolvedStep], tuple[Any, Iterable[Finding]]]


def _every_finding(solved: SolvedStep) -> Iterator[tuple[str, Finding]]:
    checker = Checker(solved)
    return findings(solved, lambda: checker)


def _as_analyse_says(cause: str, beam: Beam) -> str:
    """With the places and the numbers of one row."""
    form = ".*".join(map(re.escape, cause.split(SOME_VALUE)))
    for note in structure_warnings(beam):
        if re.fullmatch(form, note):
            return note
    with suppress(InputError, ConvergenceError):  # under a pattern that the batch did not take
        for when, finding in _every_finding(SolvedStep(Analysis(beam), live_patterns(beam))):
            if finding.cause == cause:
                return next((when + note for note in finding.messages()), cause)
    return cause


class Batch(Engine):
    """With `is_strict`, a row that fails raises its error."""

    def __init__(self, rows: Rows, is_strict: bool) -> None:
        super().__init__(rows.beam_of, rows.count)
        self.rows, self.is_strict, self.errors = rows, is_strict, dict[int, str]()
        self.notes, self._words = list[str](), dict[tuple[str, int], str]()
        self._told, self._has_all = set[str](), False
        self._fail(self.refused)
        self.patterns = rows.patterns([*self.errors])
        for _, beam in self.groups:  # so that every block gets the same checks
            vars(beam)["has_live_load"] = bool(self.patterns[-1])

    def _fail(self, failures: list[Failure]) -> None:
        by_row = {row: error for rows, error in failures for row in rows.tolist()}
        for row, error in sorted(by_row.items()):
            try:
                if SOME_VALUE in str(error):
                    self.rows.beam_at(row)
            except InputError as with_numbers:
                error = InputError(str(with_numbers))
            if self.is_strict:
                raise type(error)(
                    f'row {row + 1}, {error}; errors="report" would keep the other rows'
                )
            self.errors.setdefault(row, str(error))
        self.errors.update({row: self.errors.pop(row) for row in sorted(self.errors)})

    def gather(self, read: Read, all_patterns: bool, keeps_state: bool = True) -> Any:
        """A row that has no answer gets NaN, or 0 or False where a value cannot be NaN."""
        patterns, whole = self.patterns if all_patterns else self.patterns[-1:], list[Any]()

        def keep(solved: SolvedStep, rows: Array) -> None:
            part, found = read(solved)
            if not whole:
                whole.append(mapped(lambda a: np.zeros((self.count, *a.shape[1:]), a.dtype), part))
            if len(rows):
                is_whole = rows[-1] - rows[0] < len(rows)
                at = slice(rows[0], rows[-1] + 1) if is_whole else rows
                mapped(lambda table, values: table.__setitem__(at, values), whole[0], part)
                for finding in found:
                    self.mark(self.warnings, finding.cause, rows[finding.rows])

        self._fail(self.solve(keep, patterns, with_bounds=False, keeps_state=keeps_state))
        if not whole:  # the beam itself gives the form
            keep(solved_block(self.rows.beam, range(1), patterns), np.arange(0))
        failed = [*self.errors]
        mapped(lambda a: a.__setitem__(failed, np.nan if a.dtype == float else 0), whole[0])
        return whole[0]

    def find_every_warning(self) -> None:
        """A row that fails only now keeps its result, so its error becomes a warning."""

        def read(solved: SolvedStep, rows: Array) -> None:
            for _, finding in _every_finding(solved):
                self.mark(self.warnings, finding.cause, rows[finding.rows])

        for rows, error in () if self._has_all else self.solve(read, self.patterns):
            self.mark(self.warnings, f"under another pattern of live load, {error}", rows)
        self._has_all = True

    def messages(self) -> dict[str, str]:
        """By cause: the number of rows that have it so far, and the warning of the first one."""
        found, failed = {}, np.zeros(self.count, bool)
        failed[[*self.errors]] = True
        marks = {cause: rows & ~failed for cause, rows in self.warnings.items()}
        for cause, rows in (marks | {NO_ANSWER: failed}).items():
            if not (count := np.count_nonzero(rows)):
                continue
            if (key := (cause, first := int(rows.argmax()))) not in self._words:
                has_words = cause != NO_ANSWER
                words = _as_analyse_says(cause, self.rows.beam_at(first)) if has_words else cause
                self._words[key] = words
            found[cause] = words = self._words[key]
            if words != cause or count < self.count or cause == NO_ANSWER:
                found[cause] = f"in {count:,} row(s), first in row {first + 1}, {words}"
        return found | {note: note for note in self.notes}

    def new_messages(self) -> list[str]:
        """Those whose cause has not been told yet."""
        new = {cause: words for cause, words in self.messages().items() if cause not in self._told}
        self._told.update(new)
        return [*new.values()]
