"""The results of many rows in the shape of one result, so that they give the same record.

Each number is an array with one value for each row, and NaN stands for None. A view keeps nothing
that refers to itself: it would then hold its large arrays until garbage is next collected.
"""

from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import cache, partial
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
from analysis.results.frame_members import STRESSES, FrameValues, frame_values, worst_stresses
from analysis.results.members import Zone
from analysis.results.result import Result
from analysis.results.solved_step import SolvedStep

# Lists whose length differs by row. Each ends with an item of NaN, which stands for all beyond it.
UNEVEN = "zones", "pattern"


def by_member(values: Any) -> list[Any]:
    """As `listed`, from arrays of rows × members. An item whose place is NaN is NaN throughout."""
    if isinstance(values, np.ndarray):
        if values.dtype == object:  # of which None is a pair that no row has
            return [(np.nan, np.nan) if each is None else each for each in values.flat]
        if values.dtype.names:
            return [*zip(*(values[name].T for name in values.dtype.names), strict=True)]
        return [values] if values.ndim == 1 else list(values.T)
    names = vars(values) if is_dataclass(values) else values._asdict()
    items = []
    for parts in zip(*map(by_member, names.values()), strict=True):
        if "at" in names:
            parts = _only_where(~np.isnan(parts[list(names).index("at")]), *parts)
        items.append(type(values)(*parts))
    return items


def _only_where(exists: Array, *values: Any) -> tuple[Array, ...]:
    return tuple(np.where(exists, each, np.nan) for each in values)


def _when_read(compute: Callable[[], Any], count: int) -> Array:
    """For each of the items that `compute` gives, a function that gives it."""
    every = cache(compute)
    return np.array([partial(lambda index: every()[index], index) for index in range(count)])


def _zones_of(solution: Solution) -> list[tuple[Zone, ...]]:
    (rows, count), zones = solution.members.shape, solution.zones
    order = np.arange(len(zones)) - np.searchsorted(zones["span"], zones["span"])
    names = "start", "end", "length", "xi"
    table = np.full((count, order.max(initial=-1) + 2, len(names), rows), np.nan)
    row, span = np.divmod(zones["span"], count)
    table[span, order, :, row] = np.column_stack([zones[name] for name in names])
    return [tuple(Zone("", *zone) for zone in own) for own in table]


class _Rows(Result):
    """Its checks are found by name. Each check, and each member's zones, is a function to call."""

    _listed = staticmethod(by_member)

    @property
    def _sections(self) -> list[Any]:
        return self._solved.analysis.sections

    @property
    def _each_pattern(self) -> tuple[Any, ...]:
        return tuple(self._of(self._solved.only(i)) for i in range(len(self._solved.patterns)))

    def _view(self, solved: SolvedStep) -> Any:
        return rows_view(solved)

    @cached_property
    def _zones(self) -> Array:
        return _when_read(partial(_zones_of, self._solution), self._solution.members.shape[1])

    @property
    def passes(self) -> Any:
        return self._checker.passes

    @property
    def checks(self) -> Any:
        return {n: partial(self._records, n, False) for n in self._checker.limits}

    @property
    def _bay_checks(self) -> Any:
        return {n: partial(self._records, n, True) for n in self._checker.limits}

    def _records(self, name: str, by_bay: bool) -> Any:
        check: Any = self._checker.span_check(name) if by_bay else self._checker.check(name)
        is_known = ~np.isnan(check.limit) & (check.complete | check.fails)
        numbers = check.columns | {"use": check.use}
        numbers["passes"] = np.where(is_known, check.passes, np.nan)
        columns = _only_where(~np.isnan(check.value), *numbers.values())
        bays = zip(*map(by_member, columns), strict=True)
        each = (self._check(name=name, **dict(zip(numbers, own, strict=True))) for own in bays)
        found = [converted(one, self._structure._units) for one in each]
        return found if by_bay else found[0]


def _looked_up(lines: Sequence[Sequence[Any]], index: Array) -> list[Array]:
    """The items of each row's line, and then NaN. A row whose `index` is NaN has no line."""
    table = np.full((len(lines) + 1, max(map(len, lines)) + 1), np.nan)
    for own, line in zip(table, lines, strict=False):
        own[: len(line)] = line
    return by_member(table[np.nan_to_num(index, nan=-1).astype(int)])


class FrameRows(_Rows, FrameResult):
    member_checks = _Rows._bay_checks

    @cached_property
    def _values(self) -> FrameValues:
        """Each stress is a function, so that a study which reads none works none out."""
        worst = cache(partial(worst_stresses, self._solved, -1))
        count = self._solved.model.spans.shape[1]

        def of_members(name: str) -> Array:
            return _when_read(lambda: worst()[name].T, count)[None]

        later = {own: of_members(own) for name in STRESSES for own in (name, f"{name}_at")}
        return frame_values(self.frame, self._solved, stresses=later)

    def _check(self, span: Any, pattern: Any, **values: Any) -> FrameCheck:
        frame, nowhere, loaded = self.frame, (np.nan, np.nan), self._pattern_places
        places = [(*p, *nowhere) for p in frame.places] + [nowhere + p for p in frame.column_places]
        keys = "bay", "floor", "line", "storey"
        values |= zip(keys, _looked_up(places, span - 1), strict=False)
        bays, floors = (_looked_up([[p[i] for p in on] for on in loaded], pattern) for i in (0, 1))
        wind = _looked_up([[wind_of(each)] for each in self._solved.patterns], pattern)[0]
        beams = [list(place) for place in zip(bays, floors, strict=True)]
        return filled(FrameCheck, pattern=beams, wind=wind, case=pattern + 1, **values)


class BeamRows(_Rows, BeamResult):
    span_checks = _Rows._bay_checks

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
    kinds = (FrameRows, LongTermFrameRows) if solved.analysis.is_frame else (BeamRows, LongTermRows)
    return kinds[solved.step.is_aged]._of(solved)


class BatchView(BeamResult):
    """As a batch gives it: each list has one item, whose arrays are rows × members."""

    _listed = staticmethod(lambda values: [values])

    def _with_pattern(self, governing: Any) -> Any:
        return governing
