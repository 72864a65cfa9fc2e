"""Joins the blocks of a batch into whole arrays, and puts its errors and warnings into words."""

import re
from collections.abc import Callable, Collection, Iterable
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
KEEPS_OTHERS = 'errors="report" would keep the other rows'
Read = Callable[[SolvedStep], tuple[Any, Iterable[Finding]]]


def _as_analyse_says(cause: str, beam: Beam) -> str:
    """With the places and the numbers of one row."""
    form = ".*".join(map(re.escape, cause.split(SOME_VALUE)))
    for note in structure_warnings(beam):
        if re.fullmatch(form, note):
            return note
    with suppress(InputError, ConvergenceError):  # under a pattern that the batch did not take
        for finding in findings(Checker(SolvedStep(Analysis(beam), live_patterns(beam)))):
            if finding.cause == cause:
                return next((finding.when + note for note in finding.messages()), cause)
    return cause


class Batch(Engine):
    """With `is_strict`, a row that fails raises its error."""

    def __init__(self, rows: Rows, is_strict: bool) -> None:
        super().__init__(rows.beam_of, rows.count)
        self.rows, self.is_strict, self.errors = rows, is_strict, dict[int, str]()
        self.notes, self.told, self._has_all = list[str](), set[str](), False
        self._fail(self.refused)
        self.patterns = rows.patterns([*self.errors])
        for _, beam in self.groups:  # so that every block gets the same checks
            vars(beam)["has_live_load"] = bool(self.patterns[-1])

    def _fail(self, failures: list[Failure]) -> None:
        by_row = {row: error for rows, error in failures for row in rows.tolist()}
        for row, error in sorted(by_row.items()):
            message = str(error)
            try:
                if SOME_VALUE in message:
                    self.rows.beam_at(row)
            except InputError as with_numbers:
                message = str(with_numbers)
            if self.is_strict:
                raise type(error)(f"row {row + 1}, {message}; {KEEPS_OTHERS}")
            self.errors.setdefault(row, message)
        self.errors.update({row: self.errors.pop(row) for row in sorted(self.errors)})

    def gather(self, read: Read, all_patterns: bool, keeps_state: bool = True) -> Any:
        """A row that has no answer gets NaN, or 0 or False where a value cannot be NaN."""
        patterns, whole = self.patterns if all_patterns else self.patterns[-1:], list[Any]()

        def keep(solved: SolvedStep, rows: Array) -> Iterable[Finding]:
            part, found = read(solved)
            if not whole:
                whole.append(mapped(lambda a: np.zeros((self.count, *a.shape[1:]), a.dtype), part))
            is_unbroken = len(rows) and rows[-1] - rows[0] < len(rows)
            at = slice(rows[0], rows[-1] + 1) if is_unbroken else rows  # a slice is faster
            mapped(lambda table, values: table.__setitem__(at, values), whole[0], part)
            return found

        self._fail(self.solve(keep, patterns, with_bounds=False, keeps_state=keeps_state))
        if not whole:  # the beam itself gives the form
            keep(solved_block(self.rows.beam, 0, 1, patterns), np.arange(0))
        failed = [*self.errors]
        mapped(lambda a: a.__setitem__(failed, np.nan if a.dtype == float else 0), whole[0])
        return whole[0]

    def find_every_warning(self) -> None:
        """A row that fails only now keeps its result, so its error becomes a warning."""
        if not self._has_all:
            for rows, error in self.solve(lambda step, _: findings(Checker(step)), self.patterns):
                self.mark(self.warnings, f"under another pattern of live load, {error}", rows)
        self._has_all = True

    def messages(self, skipped: Collection[str] = ()) -> dict[str, str]:
        """By cause: the number of rows that have it so far, and the warning of the first one."""
        found, failed = {}, np.zeros(self.count, bool)
        failed[[*self.errors]] = True
        for cause, marked in (self.warnings | {NO_ANSWER: failed}).items():
            rows = np.flatnonzero(marked & (failed == (cause == NO_ANSWER)))
            if len(rows) and cause not in skipped:
                row = int(rows[0])
                words = cause if failed[row] else _as_analyse_says(cause, self.rows.beam_at(row))
                is_plain = words == cause and len(rows) == self.count and not self.errors
                place = f"in {len(rows):,} row(s), first in row {row + 1}, "
                found[cause] = words if is_plain else place + words
        return found | {note: note for note in self.notes if note not in skipped}

    def new_messages(self) -> list[str]:
        """Those whose cause has not been told yet."""
        self.told.update(new := self.messages(self.told))
        return [*new.values()]
