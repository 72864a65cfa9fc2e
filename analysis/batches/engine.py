"""Checks and solves many rows of one structure, for `analyse_batch` and for studies alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError
from analysis.lockstep import apart, in_lockstep, with_each_varied, with_rows
from analysis.model.analysis import Analysis
from analysis.model.builder import part_count
from analysis.model.patterns import Pattern, live_patterns
from analysis.results.pattern_search import needs_trials, worst_patterns
from analysis.results.solved_step import SolvedStep
from analysis.results.warnings.finding import Finding
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.plausibility import structure_warnings

BLOCK = 40_000  # rows × patterns × parts that are solved at once, which bounds the memory
LONG_TERM_STEPS = 5  # that each pattern of live load then has; the store must hold them all
MOST_ROWS = 4096  # whose arrays stay in the processor's cache
Marks = dict[str, Array]  # whether each cause holds, for each row
Failure = tuple[Array, Exception]  # some rows, and why they have no result
Build = Callable[[Array], Beam | Frame]  # gives some rows' structure, with `Varied` numbers


def at_row(whole: Any, row: int) -> Any:
    """With plain numbers. A whole one is an int, as a floor's number must be."""
    return with_each_varied(whole, lambda v: int(x) if (x := v[row].item()).is_integer() else x)


def structures(build: Build, count: int) -> Iterator[tuple[Array, Beam | Frame | InputError]]:
    """Groups of rows that go one way through the checks, with their structure or their fault."""

    def built(rows: Array) -> Beam | Frame | InputError:
        try:
            return build(rows)
        except InputError as error:
            return error.with_traceback(None)

    return in_lockstep(built, count)


def solved_block(
    structure: Beam | Frame, start: int, count: int, patterns: Sequence[Pattern], **options: bool
) -> SolvedStep:
    plain = with_each_varied(structure, lambda values: values[start : start + count])
    analysis = Analysis(plain, None, count, **options)
    if count == 1:
        analysis.solve_together(patterns)
    return SolvedStep(analysis, patterns)


class Engine:
    """Each row goes through the checks and the warnings of a single structure, in lockstep."""

    def __init__(self, build: Build, count: int) -> None:
        self.count, self.warnings, self.refused = count, Marks(), list[Failure]()
        self.groups: list[tuple[Array, Beam | Frame]] = []
        for rows, structure in structures(build, count):
            if isinstance(structure, InputError):
                self.refused.append((rows, structure))
                continue
            self.groups.append((rows, structure))
            for note, own in map(with_rows, apart(structure_warnings, structure)):
                self.mark(self.warnings, note, rows[own])

    def mark(self, marks: Marks, cause: str, rows: Array) -> None:
        if cause not in marks:
            marks[cause] = np.zeros(self.count, bool)
        marks[cause][rows] = True

    def solve(
        self,
        read: Callable[[SolvedStep, Array], Iterable[Finding]],
        patterns: Sequence[Pattern] = (),
        seeks: bool = False,
        **options: bool,
    ) -> list[Failure]:
        """Hand each block and its rows to `read`, and mark the warnings that it finds.

        Without `patterns` each group takes its own. A frame that `seeks` its worst ones does so for
        one row at a time. The `options` are those of an `Analysis`.
        """
        failures: list[Failure] = []
        for rows, structure in self.groups:
            own, is_alone = patterns or live_patterns(structure), seeks and needs_trials(structure)
            steps = LONG_TERM_STEPS if structure.long_term and len(own) > 1 else 1
            loadings = steps * len(own) + len(structure._timeline.changes) - 1
            most = min(BLOCK // (loadings * part_count(structure)), MOST_ROWS)
            blocks = len(rows) if is_alone or not most else -(-len(rows) // most)
            for start in range(0, len(rows), size := -(-len(rows) // blocks)):
                block = rows[start : start + size]
                with np.errstate(all="ignore"):  # of the rows that fail
                    try:
                        if is_alone:
                            own = worst_patterns(Analysis(at_row(structure, start)))
                    except (InputError, ConvergenceError) as error:
                        failures.append((block, error.with_traceback(None)))
                        continue
                    solved = solved_block(structure, start, len(block), own, **options)
                    for finding in read(solved, block):
                        self.mark(self.warnings, finding.cause, block[finding.rows])
                failures += [(block[[i]], error) for i, error in solved.analysis.errors.items()]
        return failures
