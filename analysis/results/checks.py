"""The checks of deflections, cracks and stresses, each against its limit. N and mm."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, greatest_along, mapped
from analysis.codes.checks import (
    AFTER_FINISHES,
    BAR_SPACING,
    CRACK_WIDTH,
    DEFLECTIONS,
    LIVE,
    LONG_TERM,
    STEEL_STRESS,
    STRESSES,
    SUSTAINED_STRESS,
)
from analysis.errors import first_few
from analysis.lazy import cached_property
from analysis.model.load_cases import Stage
from analysis.model.member_sections import bay_starts
from analysis.model.patterns import NO_LIVE_LOAD
from analysis.model.shapes import Sum, largest_deflections
from analysis.results.cases import Cases
from analysis.results.stresses import every_pattern, worst_inside, worst_of
from analysis.sections.bar_layout import TensionFace
from analysis.solver.postprocessing.outputs import FROM_CHORD, LEFT_END
from analysis.structures.beam import Beam
from analysis.structures.check_plan import Unchecked, is_asked_for, planned_checks
from analysis.structures.limits import Length


def _unit(name: str) -> str:
    return "MPa" if name in STRESSES else "mm"


@dataclass(frozen=True)
class Check:
    """A `value` against its `limit`, both in `unit`. `name` is that of one of the `Limits`.

    `use` is the size of `value` over `limit`. Both, and `passes`, are None without a limit.
    A check that is not `complete` lacks some places, so it can fail but `passes` is never True.
    `pattern` holds the spans, counted from 1, that carry their live load.
    """

    name: str
    value: float
    limit: float | None
    span: int
    at: float
    pattern: tuple[int, ...]
    complete: bool = True
    unit: str = field(init=False)
    use: float | None = field(init=False)
    passes: bool | None = field(init=False)

    def __post_init__(self) -> None:
        passes = None if self.limit is None else bool(abs(self.value) <= self.limit)
        vars(self).update(
            unit=_unit(self.name),
            use=abs(self.value) / self.limit if self.limit else None,
            passes=None if passes and not self.complete else passes,
        )


@dataclass(frozen=True, eq=False)
class CheckRows:
    """One check of many rows, with the values of a `Check` as arrays, and NaN for None.

    `pattern` is an index into the result's `patterns`. Where a row has no value, no limit, or is
    not `complete`, `passes` is False. `fails` is True only where a value is past its limit.
    """

    name: str
    value: Array
    limit: Array
    span: Array
    at: Array
    pattern: Array
    complete: Array

    @property
    def unit(self) -> str:
        return _unit(self.name)

    @property
    def use(self) -> Array:
        return np.abs(self.value) / np.where(self.limit > 0, self.limit, np.nan)

    @property
    def passes(self) -> Array:
        return (np.abs(self.value) <= self.limit) & self.complete

    @property
    def fails(self) -> Array:
        return np.abs(self.value) > self.limit


class _Found(NamedTuple):
    check: CheckRows  # rows × bays
    unknown: dict[Unchecked, bool]  # bars with no diameter, and whether any are the outermost


def _severity(value: Array, limit: Array) -> Array:
    """The use, or the size where there is no limit. ACI's limit of the bar spacing can be 0."""
    use = (np.abs(value) / np.where(limit > 0, limit, 1.0)).round(9)
    return np.where(limit == 0, use + np.inf, use)


def _measured(name: str, stresses: Array, limit: Array) -> tuple[Array, Array]:
    """Each place's value, which is NaN if it cannot be found, and its limit."""
    if name == CRACK_WIDTH:
        return np.where(stresses["cracked"], stresses["crack_width"], 0.0), limit
    if name != BAR_SPACING:
        return np.fmax(stresses["steel" if name == STEEL_STRESS else "concrete"], 0.0), limit
    # The table holds for all bars in tension, at the stress that a crack would give them.
    allowed = stresses["allowed_spacing"]
    spacing = np.where(np.isnan(allowed), 0.0, stresses["actual_spacing"])
    return spacing, np.where(np.isnan(limit), allowed, limit)


class Checker:
    """Makes the checks of some cases. Long-term ones alone get those that need no other state."""

    def __init__(self, beam: Beam, cases: Cases) -> None:
        self.beam, self.cases, self.model = beam, cases, cases.model
        self.limits, self._lacking = planned_checks(beam)
        self.first, self.later = ([], [cases]) if cases.is_long_term else ([cases], [])
        self.later += [cases.long_term] if cases.long_term else []
        if cases.is_long_term:
            kept = LONG_TERM, CRACK_WIDTH, SUSTAINED_STRESS
            self.limits = {name: limit for name, limit in self.limits.items() if name in kept}
        self.starts = bay_starts(self.model)
        self._known: dict[str, Any] = {}

    @staticmethod
    def may_warn(beam: Beam, cases: Cases) -> bool:
        """Return False if `warnings` is sure to be empty, so that no stress is needed."""
        sections = cases.load_cases.sections
        unknown = {bars.diameter is None for section in sections for _, bars in section.layers}
        return True in unknown and (False in unknown or bool(beam.code or beam.limits))

    def span_check(self, name: str) -> CheckRows | None:
        """Rows × bays. A bay that has no check has NaN."""
        if name not in DEFLECTIONS:
            return self._of_section(name).check
        if name not in self._known:
            self._known[name] = self._of_deflections(name)
        return self._known[name]

    def check(self, name: str) -> CheckRows | None:
        """For each row, the bay that uses most of its limit, or else has the largest value."""
        if (check := self.span_check(name)) is None:
            return None
        key = _severity(check.value, check.limit)
        worst = mapped(lambda values: greatest_along(values, key), check)
        return replace(worst, complete=check.complete.all(axis=1))

    @property
    def span_checks(self) -> dict[str, CheckRows]:
        return {name: check for name in self.limits if (check := self.span_check(name))}

    @property
    def checks(self) -> dict[str, CheckRows]:
        return {name: check for name in self.limits if (check := self.check(name))}

    @cached_property
    def unchecked(self) -> tuple[Unchecked, ...]:
        return (
            *self._lacking,
            *(bars for each in self._of_sections.values() for bars in each.unknown),
        )

    @property
    def warnings(self) -> dict[str, Array]:
        """Of bars that cannot be checked, if the check was asked for or other faces get it.

        Each comes with the rows that it holds for.
        """
        found: dict[str, Any] = {}
        for name, (check, unknown) in self._of_sections.items():
            is_made = ~np.isnan(check.value).all(axis=1) & (self.limits[name] is not None)
            what = name.removeprefix("bar_").replace("_", " ")
            for each, is_outermost in unknown.items():
                matters = is_asked_for(self.beam, name) | (is_made & is_outermost)
                if (rows := matters & ~check.complete.all(axis=1)).any():
                    note = f"{each.reason}, so their {what} is not checked; give their diameter"
                    found[note] = rows
        return found

    def _limit(self, limit: Any) -> Array:
        """For each row."""
        return np.broadcast_to(np.nan if limit is None else limit, self.model.rows).astype(float)

    def _sums(self, name: str) -> list[tuple[int, Sum]]:
        """The shapes that a check of deflections takes, each with its pattern's index."""
        load_cases, patterns = self.cases.load_cases, list(enumerate(self.cases.patterns))
        if name == LONG_TERM:
            return [(i, [(1.0, solution)]) for i, solution in enumerate(self.later[0].solutions)]
        less: Sum = []
        if name in (LIVE, AFTER_FINISHES):
            less = [(-1.0, load_cases.solution(NO_LIVE_LOAD, Stage.FULL))]
        if name == LIVE:
            return [(i, [(1.0, self.cases.solutions[i]), *less]) for i, on in patterns if on]
        return [(i, [*shape, *less]) for i, on in patterns for shape in load_cases.totals(on)]

    def _of_deflections(self, name: str) -> CheckRows | None:
        if not (sums := self._sums(name)):
            return None
        patterns, shapes = zip(*sums, strict=True)
        value, span, at, shape = largest_deflections(shapes, FROM_CHORD, self.starts)
        lengths = self.cases.solutions[0].members["bay_length"][:, self.starts]
        limit = self.limits[name]
        if isinstance(limit, Length):
            most = np.ones_like(lengths) * self._limit(limit.mm)[:, None]
        else:
            most = lengths / self._limit(limit)[:, None]
        complete = np.full(value.shape, True)
        return CheckRows(name, value, most, span + 1, at, np.array(patterns)[shape], complete)

    @property
    def _of_sections(self) -> dict[str, _Found]:
        return {name: self._of_section(name) for name in self.limits if name not in DEFLECTIONS}

    def _of_section(self, name: str) -> _Found:
        """A stress is the worse of the two states, since creep raises that of the steel."""
        if name not in self._known:
            states = {
                CRACK_WIDTH: self.later or self.first,
                BAR_SPACING: self.first,
                SUSTAINED_STRESS: self.later,
            }
            self._known[name] = self._worst_in_bays(name, states.get(name, self.first + self.later))
        return self._known[name]

    def _worst_in_bays(self, name: str, states: list[Cases]) -> _Found:
        """A bay has no check if all its places that matter have no value."""
        count, limit = self.model.spans.shape[1], self._limit(self.limits[name])
        bay_of = np.searchsorted(self.starts, np.arange(count), "right") - 1

        def measured(stresses: Array) -> tuple[Array, Array]:
            return _measured(name, stresses, limit[stresses["span"] // count])

        def keys(stresses: Array) -> tuple[Array, Array]:
            moment = np.abs(stresses["moment"].round())
            severity = _severity(*measured(stresses))
            return np.where(np.isnan(moment), np.nan, severity), moment  # NaN is no place

        complete, candidates = np.full((self.model.rows, len(self.starts)), True), []
        first_bay: dict[int, int] = {}  # in which each face has no value, by 2 × section + sagging
        for stresses in (each for cases in states for each in every_pattern(cases)):
            candidates.append(worst_inside(self.cases, stresses, bay_of, keys))
            unknown = stresses[np.isnan(measured(stresses)[0]) & (stresses["kind"] < LEFT_END)]
            if not len(unknown):
                continue
            row, span = np.divmod(unknown["span"], count)
            complete[row, bay_of[span]] = False
            sections = unknown["section"] // self.cases.load_cases.section_rows
            faces = 2 * sections + (unknown["moment"] > 0)
            for at in np.sort(np.unique(faces, return_index=True)[1]).tolist():
                if bay_of[span[at]] < first_bay.get(faces[at], count):
                    first_bay.pop(faces[at], None)
                    first_bay[faces[at]] = bay_of[span[at]]
        worst = worst_of(candidates, keys)
        value, most = measured(worst)
        has_value = np.abs(value) > 0
        row_is_made = has_value.any(axis=1) | complete.all(axis=1)
        is_made = (has_value | complete) & np.reshape(row_is_made, (-1, 1))
        value = np.where(is_made & ~np.isnan(worst["at"]), value, np.nan)
        place = worst["span"] % count + 1, worst["at"], worst["pattern"] % len(self.cases.patterns)
        bars = self._unknown_bars(name, sorted(first_bay, key=first_bay.__getitem__))
        return _Found(CheckRows(name, value, most, *place, complete), bars)

    def _unknown_bars(self, name: str, faces: list[int]) -> dict[Unchecked, bool]:
        sections = self.cases.load_cases.sections
        found = dict(
            TensionFace(sections[f // 2], bool(f % 2)).bars_without_diameter() for f in faces
        )
        reasons = first_few([f"{bars} have no diameter" for bars in found])
        return {Unchecked(name, reason): any(found.values()) for reason in reasons}
