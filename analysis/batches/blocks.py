"""Works through the rows of a batch in blocks, and keeps their errors and warnings."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from analysis.arrays import Array, mapped
from analysis.batches.arguments import Rows
from analysis.errors import InputError
from analysis.model.builder import part_count
from analysis.model.load_cases import LoadCases
from analysis.model.patterns import live_patterns
from analysis.model.store import Store
from analysis.results.cases import Cases
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.plausibility import structure_warnings

BLOCK = 40_000  # rows × patterns × parts that are solved at once, which bounds the memory
MOST_ROWS = 4096  # whose arrays stay in the processor's cache
NO_ANSWER = "there is no answer; `errors` says why"


def block_size(structure: Beam | Frame, patterns: int) -> int:
    return min(max(1, BLOCK // (patterns * part_count(structure))), MOST_ROWS)


class Batch:
    """With `is_strict`, a row that fails raises its error."""

    def __init__(self, rows: Rows, is_strict: bool) -> None:
        self.rows, self.is_strict = rows, is_strict
        self.errors: dict[int, str] = {}
        self.warnings: list[str] = []
        for row in rows.suspects():
            try:
                rows.beam_at(row)
            except InputError as error:
                self._fail(row, error)
        self.patterns = live_patterns(rows.beam_of(self._sound() if self.errors else slice(None)))

    def _sound(self) -> Array:
        return np.delete(np.arange(self.rows.count), list(self.errors))

    def _fail(self, row: int, error: Exception) -> None:
        if self.is_strict:
            raise type(error)(f'row {row + 1}, {error}; errors="report" would keep the other rows')
        self.errors.setdefault(row, str(error))

    def gather(
        self,
        read: Callable[[Beam, Cases], tuple[Any, dict[str, Array]]],
        all_patterns: bool,
        keeps_state: bool = True,
    ) -> Any:
        """Join what `read` gives for each block: its values, and its rows for each warning.

        A row that has no answer gets NaN, or 0 or False where a value cannot be NaN.
        """
        patterns, count = self.patterns if all_patterns else self.patterns[-1:], self.rows.count
        size = block_size(self.rows.beam, len(patterns))
        sound, known, found = self._sound(), len(self.errors), None
        for start in range(0, max(len(sound), 1), size):
            block = sound[start : start + size]
            at = block if len(sound) < count else slice(start, start + size)
            beam = self.rows.beam_of(at) if len(block) else self.rows.beam  # which gives the form
            store = Store() if keeps_state else None
            load_cases = LoadCases(beam, store, rows=len(block) or 1, with_bounds=False)
            with np.errstate(all="ignore"):  # of the rows that fail
                part = read(beam, Cases(load_cases, patterns))
            found = found or mapped(lambda a: np.zeros((count, *a.shape[1:]), a.dtype), part)
            if len(block):
                mapped(lambda whole, values, at=at: whole.__setitem__(at, values), found, part)
                for row, error in sorted(load_cases.errors.items()):
                    self._fail(int(block[row]), error)
        failed = sorted(self.errors)
        self.errors.update({row: self.errors.pop(row) for row in failed})
        mapped(lambda a: a.__setitem__(failed, np.nan if a.dtype == float else 0), found)
        values, marks = found  # type: ignore[misc]
        if len(failed) > known or not self.warnings:
            marks = marks | {NO_ANSWER: np.isin(np.arange(count), failed)}
        self.warn(
            f"in {rows.sum():,} row(s), first in row {rows.argmax() + 1}, {what}"
            for what, rows in marks.items()
            if rows.any()
        )
        return values

    def warn(self, messages: Any) -> None:
        self.warnings += [each for each in dict.fromkeys(messages) if each not in self.warnings]

    def input_warnings(self) -> Iterator[str]:
        """The rows with the least and the greatest of each value stand for all."""
        sound = self._sound()
        extremes = {
            int(sound[pick(values[sound] if self.errors else values) // values[0].size])
            for values in self.rows.values.values()
            for pick in (np.argmin, np.argmax)
            if len(sound)
        }
        for row in sorted(extremes) or sound[:1].tolist():
            yield from structure_warnings(self.rows.beam_at(row))
        if ("fc", None) in self.rows.values and not self.rows.beam.concrete.derived:
            given = [name for name in ("Ec", "ft") if (name, None) not in self.rows.values]
            if given:
                yield (
                    f"{' and '.join(given)} will not follow fc, because no code gave the beam's; "
                    "use Concrete.from_code, or give them for each row"
                )
