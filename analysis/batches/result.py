"""The results of many beams of one build, as arrays. N and mm."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.batches.arguments import Rows
from analysis.batches.blocks import Batch
from analysis.batches.warnings import add_marks, solver_marks, timed
from analysis.errors import warn_of
from analysis.lazy import cached_property
from analysis.model.shapes import largest_deflections
from analysis.plausibility import SERVICE_LOADS
from analysis.results.cases import Cases
from analysis.results.check_warnings import check_warnings
from analysis.results.checks import Checker
from analysis.results.envelope import (
    GoverningDeflection,
    GoverningStress,
    SpanEnvelope,
    SupportEnvelope,
    beam_envelope,
    governing_deflection,
    governing_stress,
)
from analysis.results.members import reactions
from analysis.results.stress_limits import stresses_past
from analysis.results.stresses import Stress, beam_stresses, stress_values
from analysis.results.verdicts import CheckRows
from analysis.results.warnings import only_stresses_count
from analysis.solver.postprocessing.outputs import DEFLECTION
from analysis.structures.beam import Beam
from analysis.structures.check_plan import Unchecked

OF_SPANS = "moment_left moment_right midspan_deflection max_deflection max_deflection_at"


class BatchEnvelope(NamedTuple):
    """As a beam's envelope, where each value is an array of beams × spans, or × supports."""

    spans: SpanEnvelope
    supports: SupportEnvelope


def _states_used(cases: Cases) -> Iterator[Cases]:
    """These cases, and those of the other times that some value has needed."""
    yield cases
    for name in ("at_loading", "long_term", "late"):
        if other := vars(cases).get(name):
            yield from _states_used(other)


@dataclass(frozen=True, eq=False)
class BatchResult:
    """The results of `analyse_batch`. They have arrays in place of numbers, and NaN for None.

    The values from `total_deflection` down take more analyses, so they are worked out when they are
    first read. A warning of high stresses comes then. A row that fails only under another pattern
    joins `errors` then.

    Attributes
    ----------
    moment_left, moment_right : ndarray
        Rows × spans, in N·mm, with all the live load on.
    midspan_deflection, max_deflection, max_deflection_at : ndarray
        Rows × spans, in mm.
    reactions : ndarray
        Rows × supports, in N.
    iterations : ndarray
        The cycles that each row took.
    long_term : BatchResult or None
        The same values under the sustained load.
    errors : dict
        The reason why a row has no result, by the index of the row.
    warnings : tuple of str
    patterns : tuple
        The loaded spans of each pattern, from 1. A `pattern` in the values below is an index into
        this.
    total_deflection : ndarray or None
        The largest total deflection of each span, in mm, with all the live load on.
    span_stresses, hogging_stresses, support_stresses : Stress
        Each field is an array, as in ``result.span_stresses.crack_width``.
    envelope : tuple or None
        It has `spans` and `supports`, as in ``result.envelope.spans.moment.max``.
    governing_stress, governing_deflection : Stress, GoverningDeflection
        The worst of each row.
    checks, span_checks : dict
        By the name of the check, with one value for each row, or for each of its bays. `passes` is
        True only where a check was made in full and is within its limit. `fails` is True only where
        it is past its limit.
    unchecked : tuple
        The checks that could not be made in some rows, each with its `name` and its `reason`.
    """

    moment_left: Array
    moment_right: Array
    midspan_deflection: Array
    iterations: Array
    warnings: tuple[str, ...]
    max_deflection: Array
    max_deflection_at: Array
    reactions: Array
    errors: Mapping[int, str]
    long_term: "BatchResult | None" = None
    _batch: Any = field(default=None, repr=False)
    _is_long_term: bool = field(default=False, repr=False)

    def _gather(self, read: Callable[[Beam, Cases], Any], all_patterns: bool = True) -> Any:
        def with_marks(beam: Beam, first: Cases) -> tuple[Any, dict[str, Array]]:
            cases = (self._is_long_term and first.long_term) or first
            values, marks = read(beam, cases), dict[str, Array]()
            for each in _states_used(cases) if all_patterns else ():
                past = (
                    f"{timed('a stress', each)} is past the linear range; {SERVICE_LOADS}, so "
                    "analyse that row"
                )
                marks |= {} if only_stresses_count(each) else solver_marks(each)
                rows: Any = stresses_past(each)
                marks[past] = np.zeros(cases.model.rows, bool) if rows is None else rows.any(axis=0)
            return values, marks

        known = len(self._batch.warnings)
        values = self._batch.gather(with_marks, all_patterns)
        vars(self)["warnings"] = tuple(self._batch.warnings)
        warn_of(self.warnings[known:])
        return values

    @property
    def patterns(self) -> tuple[tuple[int, ...], ...]:
        """The spans, counted from 1, that carry their live load in each pattern."""
        return tuple(tuple(sorted(span + 1 for span in on)) for on in self._batch.patterns)

    @cached_property
    def total_deflection(self) -> Array | None:
        """The largest in each span of the long-term deflection plus what the live load adds."""

        def read(beam: Beam, cases: Cases) -> Array:
            shapes = cases.load_cases.totals(cases.patterns[-1])
            return largest_deflections(shapes, DEFLECTION, np.arange(len(beam.spans))).value

        return self._gather(read, all_patterns=False) if self.long_term else None

    @cached_property
    def envelope(self) -> BatchEnvelope | None:
        """The extremes over the live load patterns, or None without live load."""
        if len(self._batch.patterns) == 1:
            return None
        return BatchEnvelope(*self._gather(lambda _, cases: beam_envelope(cases)))

    @cached_property
    def _stresses(self) -> tuple[Stress, ...]:
        def read(beam: Beam, cases: Cases) -> tuple[Stress, ...]:
            return tuple(Stress(**stress_values(cases, each)) for each in beam_stresses(cases))

        return self._gather(read)

    @property
    def span_stresses(self) -> Stress:
        return self._stresses[0]

    @property
    def hogging_stresses(self) -> Stress:
        return self._stresses[1]

    @property
    def support_stresses(self) -> Stress:
        return self._stresses[2]

    @cached_property
    def governing_stress(self) -> GoverningStress:
        """For each beam. Its `pattern` is an index into `patterns`."""
        return self._gather(lambda _, cases: governing_stress(cases))

    @cached_property
    def governing_deflection(self) -> GoverningDeflection:
        """For each beam. Its `pattern` is an index into `patterns`."""
        return self._gather(lambda _, cases: governing_deflection(cases))

    @cached_property
    def _checks(self) -> tuple[dict[str, CheckRows], dict[str, CheckRows], tuple[Unchecked, ...]]:
        unchecked: dict[Unchecked, None] = {}

        def read(beam: Beam, cases: Cases) -> Any:
            checker = Checker(cases)
            unchecked.update(dict.fromkeys(checker.unchecked))
            self._batch.warn(check_warnings(cases, lambda: checker))
            return checker.checks, checker.span_checks

        checks, span_checks = self._gather(read)
        return checks, span_checks, tuple(unchecked)

    @property
    def checks(self) -> dict[str, CheckRows]:
        """By name, with one value for each beam: the worst over its bays and patterns."""
        return self._checks[0]

    @property
    def span_checks(self) -> dict[str, CheckRows]:
        """By name, as beams × bays."""
        return self._checks[1]

    @property
    def unchecked(self) -> tuple[Unchecked, ...]:
        """The checks that could not be made in some rows, or not everywhere, and why."""
        return self._checks[2]


def batch_result(rows: Rows, is_strict: bool) -> BatchResult:
    def read(beam: Beam, first: Cases) -> tuple[Any, dict[str, Array]]:
        states, marks = [], dict[str, Array]()
        for cases in filter(None, (first, first.long_term)):
            (solution,) = cases.solutions
            values = {name: solution.members[name] for name in OF_SPANS.split()}
            values |= {"reactions": reactions(solution.members)}
            states.append(values | {"iterations": solution.status["cycles"]})
            add_marks(marks, solver_marks(cases))
        return tuple(states), marks

    batch = Batch(rows, is_strict)
    term = rows.beam.long_term
    keeps_cracks = bool(term and term.sustained_live < 1 and batch.patterns[-1])
    first, *later = batch.gather(read, all_patterns=False, keeps_state=keeps_cracks)
    notes, batch.warnings = batch.warnings, []
    batch.warn([*batch.input_warnings(), *notes])
    if ("live_udls", None) not in rows.values and len(batch.patterns) > 2:
        batch.warn(["all live load acts at once; `envelope` and `checks` hold its patterns"])
    shared: dict[str, Any] = {
        "warnings": tuple(batch.warnings),
        "errors": batch.errors,
        "_batch": batch,
    }
    result = BatchResult(**first, **shared)
    if not later:
        return result
    return replace(result, long_term=BatchResult(**later[0], **shared, _is_long_term=True))
