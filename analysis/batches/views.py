"""The results of many rows in the shape of one result, so that they give the same record.

Each number is an array with one value for each row, and NaN stands for None. A view keeps nothing
that refers to itself: it would then hold its large arrays until garbage is next collected.
"""

from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import partial
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.lazy import cached_property, changed, filled
from analysis.model.patterns import wind_of
from analysis.model.solution import Solution
from analysis.output.records import converted
from analysis.results.beam import BeamResult, LongTermResult
from analysis.results.checks.verdicts import Check, FrameCheck
from analysis.results.frame import FrameResult, LongTermFrameResult
from analysis.results.members import SpanResult, Zone, member_columns, picked
from analysis.results.prediction_interval import prediction_intervals
from analysis.results.result import Result
from analysis.results.solved_step import SolvedStep

# Lists whose length differs by row. Each ends with an item of NaN, which stands for all beyond it.
UNEVEN = "zones", "pattern"


def by_member(values: Any) -> list[Any]:
    """As `listed`, from arrays of rows × members. An item whose place is NaN is NaN throughout."""
    if isinstance(values, np.ndarray):
        return [values] if values.ndim == 1 and values.dtype != object else list(values.T)
    names = vars(values) if is_dataclass(values) else values._asdict()
    items = []
    for parts in zip(*map(by_member, names.values()), strict=True):
        if "at" in names:
            parts = _only_where(~np.isnan(parts[list(names).index("at")]), *parts)
        items.append(type(values)(*parts))
    return items


def _only_where(exists: Array, *values: Any) -> tuple[Array, ...]:
    return tuple(np.where(exists, each, np.nan) for each in values)


def _zones(solution: Solution) -> Array:
    """An array of objects: each span's zones."""
    (rows, count), zones = solution.members.shape, solution.zones
    order = np.arange(len(zones)) - np.searchsorted(zones["span"], zones["span"])
    names = "start", "end", "length", "xi"
    table = np.full((count, order.max(initial=-1) + 2, len(names), rows), np.nan)
    row, span = np.divmod(zones["span"], count)
    table[span, order, :, row] = np.column_stack([zones[name] for name in names])
    return np.fromiter((tuple(Zone("", *zone) for zone in own) for own in table), object, count)


class _Rows(Result):
    """Its checks are found by name, and each is made only when its function is called."""

    _listed = staticmethod(by_member)

    @property
    def _sections(self) -> list[Any]:
        return self._solved.analysis.sections

    @property
    def _each_pattern(self) -> tuple[Any, ...]:
        return tuple(
            self._of(self._solved.only(each)) for each in range(len(self._solved.patterns))
        )

    @property
    def checks(self) -> Any:
        return self._by_name(lambda name: self._records(self._checker.check(name))[0])

    @property
    def _bay_checks(self) -> Any:
        return self._by_name(lambda name: self._records(self._checker.span_check(name)))

    def _by_name(self, record: Callable[[str], Any]) -> dict[str, Any]:
        return {name: partial(record, name) for name in self._checker.limits}

    def _records(self, check: Any) -> list[Any]:
        is_known = ~np.isnan(check.limit) & (check.complete | check.fails)
        names = "value", "limit", "span", "at", "pattern", "use", "complete", "long_term"
        numbers = {name: getattr(check, name) for name in names}
        numbers["passes"] = np.where(is_known, check.passes, np.nan)
        columns = _only_where(~np.isnan(check.value), *numbers.values())
        return [
            converted(
                self._check(**dict(zip(numbers, values, strict=True)), name=check.name),
                self._structure._units,
            )
            for values in zip(*map(by_member, columns), strict=True)
        ]


def _looked_up(lines: Sequence[Sequence[Any]], index: Array) -> list[Array]:
    """The items of each row's line, and then NaN. A row whose `index` is NaN has no line."""
    table = np.full((len(lines) + 1, max(map(len, lines)) + 1), np.nan)
    for own, line in zip(table, lines, strict=False):
        own[: len(line)] = line
    return by_member(table[np.nan_to_num(index, nan=-1).astype(int)])


class FrameRows(_Rows, FrameResult):
    member_checks = _Rows._bay_checks

    @cached_property
    def long_term(self) -> "LongTermFrameRows | None":
        return LongTermFrameRows._of(solved) if (solved := self._solved.long_term) else None

    @cached_property
    def _zones(self) -> Array:
        return _zones(self._solution)

    def _check(self, span: Any, pattern: Any, **values: Any) -> FrameCheck:
        frame, nowhere, loaded = self.frame, (np.nan, np.nan), self._pattern_places
        places = [(*p, *nowhere) for p in frame.places] + [nowhere + p for p in frame.column_places]
        values |= zip(
            ("bay", "floor", "line", "storey"), _looked_up(places, span - 1), strict=False
        )
        bays, floors = (_looked_up([[p[i] for p in on] for on in loaded], pattern) for i in (0, 1))
        wind = _looked_up([[wind_of(each)] for each in self._solved.patterns], pattern)[0]
        beams = [list(place) for place in zip(bays, floors, strict=True)]
        return filled(FrameCheck, pattern=beams, wind=wind, case=pattern + 1, **values)


class BeamRows(_Rows, BeamResult):
    span_checks = _Rows._bay_checks

    @cached_property
    def long_term(self) -> "LongTermRows | None":
        return LongTermRows._of(solved) if (solved := self._solved.long_term) else None

    @cached_property
    def spans(self) -> tuple[SpanResult, ...]:
        intervals = prediction_intervals(self.beam, self._solved, by_member)
        pairs = np.fromiter((each or (np.nan, np.nan) for each in intervals), object)
        lists = {"zones": _zones(self._solution), "likely_deflection": pairs}
        return tuple(by_member(picked(SpanResult, member_columns(self._solution.members) | lists)))

    def _check(self, span: Any, pattern: Any, **values: Any) -> Check:
        return filled(Check, span=span, pattern=_looked_up(self._pattern_spans, pattern), **values)

    def _with_pattern(self, governing: Any) -> Any:
        (found,) = by_member(governing)
        return changed(found, pattern=_looked_up(self._pattern_spans, found.pattern))


class LongTermRows(BeamRows, LongTermResult):
    pass


class LongTermFrameRows(FrameRows, LongTermFrameResult):
    pass


def rows_view(solved: SolvedStep) -> BeamRows | FrameRows:
    return (FrameRows if solved.analysis.is_frame else BeamRows)._of(solved)


class BeamArrays(BeamResult):
    """As a batch gives it: each list has one item, whose arrays are rows × members."""

    _listed = staticmethod(lambda values: [values])

    def _with_pattern(self, governing: Any) -> Any:
        return governing
