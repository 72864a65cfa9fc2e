"""The checks of deflections, cracks and stresses, each against its limit. N and mm."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, greatest_along, mapped
from analysis.codes.checks import (
    AFTER_FINISHES,
    BAR_SPACING,
    CRACK_WIDTH,
    DRIFT,
    LIVE,
    LONG_TERM,
    MOVEMENTS,
    NEED_LONG_TERM,
    STEEL_STRESS,
    STRUCTURAL_STRESS,
    SUSTAINED_STRESS,
)
from analysis.errors import first_few
from analysis.lazy import cached_property
from analysis.model.load_cases import Stage
from analysis.model.member_sections import bay_starts
from analysis.model.patterns import NO_LIVE_LOAD, wind_of
from analysis.model.shapes import Sum, largest_deflections
from analysis.results.cases import Cases
from analysis.results.frame_members import drifts
from analysis.results.stresses import every_pattern, worst_inside, worst_of
from analysis.results.verdicts import CheckRows
from analysis.sections.interface import Lack
from analysis.solver.postprocessing.outputs import FROM_CHORD, LEFT_END
from analysis.structures.check_plan import Unchecked, is_asked_for, kinds_checked, planned_checks
from analysis.structures.limits import Length


class _Found(NamedTuple):
    check: CheckRows  # rows × bays
    unknown: list[Lack]  # `is_outermost` holds for each if it does for any


def _severity(value: Array, limit: Array) -> Array:
    """The use, or the size where there is no limit. ACI's limit of the bar spacing can be 0."""
    use = (np.abs(value) / np.where(limit > 0, limit, 1.0)).round(9)
    return np.where(limit == 0, use + np.inf, use)


def _measured(name: str, stresses: Array, limit: Array) -> tuple[Array, Array]:
    """Each place's value, which is NaN if it cannot be found, and its limit."""
    if name == CRACK_WIDTH:
        return np.where(stresses["cracked"], stresses["crack_width"], 0.0), limit
    if name == STRUCTURAL_STRESS:
        return np.abs(stresses["girder"]), limit
    if name != BAR_SPACING:
        return np.fmax(stresses["steel" if name == STEEL_STRESS else "concrete"], 0.0), limit
    # The table holds for all bars in tension, at the stress that a crack would give them.
    allowed = stresses["allowed_spacing"]
    spacing = np.where(np.isnan(allowed), 0.0, stresses["actual_spacing"])
    return spacing, np.where(np.isnan(limit), allowed, limit)


class Checker:
    """Makes the checks of some cases. Long-term ones alone get those that need no other state.

    In a frame, each beam and each column counts as a bay.
    """

    def __init__(self, cases: Cases) -> None:
        self.structure, self.cases, self.model = cases.load_cases.structure, cases, cases.model
        self.limits, self._lacking = planned_checks(self.structure)
        self.first, self.later = ([], [cases]) if cases.is_long_term else ([cases], [])
        self.later += [cases.long_term] if cases.long_term else []
        if cases.is_long_term:
            kept = LONG_TERM, CRACK_WIDTH, SUSTAINED_STRESS
            self.limits = {name: limit for name, limit in self.limits.items() if name in kept}
        elif not self.later:  # as in one pattern with wind
            self.limits = {n: limit for n, limit in self.limits.items() if n not in NEED_LONG_TERM}
        self.starts = bay_starts(self.model)
        self.is_beam = self.starts < self.structure.beam_count
        self._known: dict[str, Any] = {}

    @staticmethod
    def may_warn(cases: Cases) -> bool:
        """Return False if `warnings` is sure to be empty, so that no stress is needed."""
        sections, structure = cases.load_cases.sections, cases.load_cases.structure
        is_asked = bool(structure.code or structure.limits)
        unknown = {bars.diameter is None for section in sections for bars in section.all_bars}
        if cases.load_cases.has_girders and is_asked:
            return True
        return True in unknown and (False in unknown or is_asked)

    def span_check(self, name: str) -> CheckRows | None:
        """Rows × bays. A bay that has no check has NaN."""
        if name not in MOVEMENTS:
            return self._of_section(name).check
        if name not in self._known:
            self._known[name] = self._of_drift() if name == DRIFT else self._of_deflections(name)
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
            *(
                Unchecked(name, lack.reason)
                for name, found in self._of_sections.items()
                for lack in found.unknown
            ),
        )

    @property
    def warnings(self) -> dict[str, Array]:
        """Of places that cannot be checked, if the check was asked for or other faces get it.

        Each comes with the rows that it holds for.
        """
        found: dict[str, Any] = {}
        for name, (check, unknown) in self._of_sections.items():
            is_made = ~np.isnan(check.value).all(axis=1) & (self.limits[name] is not None)
            what = name.removeprefix("bar_").replace("_", " ")
            for reason, is_outermost, consequence in unknown:
                matters = is_asked_for(self.structure, name) | (is_made & is_outermost)
                if (rows := matters & ~check.complete.all(axis=1)).any():
                    found[f"{reason}, so {consequence.format(what)}"] = rows
        return found

    def _limit(self, limit: Any) -> Array:
        """For each row."""
        return np.broadcast_to(np.nan if limit is None else limit, self.model.rows).astype(float)

    def _numbers(self, states: list[Cases]) -> Array:
        """For each pattern of these states in turn, its place among the result's patterns."""
        numbers = {pattern: index for index, pattern in enumerate(self.cases.patterns)}
        return np.array([numbers[pattern] for cases in states for pattern in cases.patterns])

    def _sums(self, name: str) -> list[tuple[int, Sum]]:
        """The shapes that a check of deflections takes, each with its pattern's index."""
        load_cases = self.cases.load_cases
        patterns = [(i, on) for i, on in enumerate(self.cases.patterns) if not wind_of(on)]
        if name == LONG_TERM:
            return [(i, [(1.0, load_cases.reported(on, Stage.LONG_TERM))]) for i, on in patterns]
        less: Sum = []
        if name in (LIVE, AFTER_FINISHES):
            less = [(-1.0, load_cases.solution(NO_LIVE_LOAD, Stage.FULL))]
        if name == LIVE:
            return [(i, [(1.0, self.cases.solutions[i]), *less]) for i, on in patterns if on]
        return [(i, [*shape, *less]) for i, on in patterns for shape in load_cases.totals(on)]

    def _of_movement(self, name: str, value: Array, *place: Array) -> CheckRows:
        """`place` holds the span from 0, the distance along it, and the pattern."""
        lengths = self.cases.solutions[0].members["bay_length"][:, self.starts]
        if isinstance(limit := self.limits[name], Length):
            most = np.ones_like(lengths) * self._limit(limit.mm)[:, None]
        else:
            most = lengths / self._limit(limit)[:, None]
        (span, at, pattern), complete = place, np.full(value.shape, True)
        value = np.where(self.is_beam == (name == DRIFT), np.nan, value)
        return CheckRows(name, value, most, span + 1, at, pattern, complete)

    def _of_deflections(self, name: str) -> CheckRows | None:
        if not (sums := self._sums(name)):
            return None
        patterns, shapes = zip(*sums, strict=True)
        value, span, at, shape = largest_deflections(shapes, FROM_CHORD, self.starts)
        return self._of_movement(name, value, span, at, np.array(patterns)[shape])

    def _of_drift(self) -> CheckRows:
        """The worse of the short term, with any wind, and of the long term."""
        states = self.first + self.later
        found = np.stack([drifts(each.members) for cases in states for each in cases.solutions], -1)
        size, heights = np.abs(found).round(9), self.cases.solutions[0].members["length"]
        pattern = greatest_along(self._numbers(states)[None, None], size)
        spans = np.broadcast_to(self.starts, heights.shape)
        return self._of_movement(DRIFT, greatest_along(found, size), spans, heights, pattern)

    @property
    def _of_sections(self) -> dict[str, _Found]:
        return {name: self._of_section(name) for name in self.limits if name not in MOVEMENTS}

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

    def _applies(self, name: str) -> tuple[Array, Array]:
        """For each section: whether the check has a meaning there, and whether it has a depth.

        Of a steel section without a depth, only the stress of its axial force is known.
        """
        load_cases, kinds = self.cases.load_cases, kinds_checked(name)
        sections, rows = load_cases.sections, load_cases.section_rows
        is_whole = [each.depth is not None for each in sections]
        applies = [isinstance(each, kinds) for each in sections]
        return np.repeat(applies, rows), np.repeat(is_whole, rows)

    def _worst_in_bays(self, name: str, states: list[Cases]) -> _Found:
        """A bay has no check if all its places that matter have no value."""
        count, limit = self.model.spans.shape[1], self._limit(self.limits[name])
        bay_of = np.searchsorted(self.starts, np.arange(count), "right") - 1
        applies, is_whole = self._applies(name)
        # ACI's table of bar spacings is for beams and slabs.
        last = self.structure.beam_count if name == BAR_SPACING else count

        def counts(stresses: Array) -> Array:
            found = ~np.isnan(stresses["moment"])  # NaN is no place
            if self.cases.load_cases.has_girders:
                found &= applies[stresses["section"]]
            return found if last == count else found & (stresses["span"] % count < last)

        def measured(stresses: Array) -> tuple[Array, Array]:
            return _measured(name, stresses, limit[stresses["span"] // count])

        def keys(stresses: Array) -> tuple[Array, Array]:
            severity = np.where(counts(stresses), _severity(*measured(stresses)), np.nan)
            return severity, np.abs(stresses["moment"].round())

        complete, candidates = np.full((self.model.rows, len(self.starts)), True), []
        first_bay: dict[int, int] = {}  # in which each face has no value, by 2 × section + sagging
        for stresses in (each for cases in states for each in every_pattern(cases)):
            candidates.append(worst_inside(self.cases, stresses, bay_of, keys))
            is_unknown = np.isnan(measured(stresses)[0])
            if name == STRUCTURAL_STRESS:
                is_unknown |= ~is_whole[stresses["section"]]
            unknown = stresses[is_unknown & counts(stresses) & (stresses["kind"] < LEFT_END)]
            if not len(unknown):
                continue
            row, span = np.divmod(unknown["span"], count)
            complete[row, bay_of[span]] = False
            sections = unknown["section"] // self.cases.load_cases.section_rows
            faces = 2 * sections + ~unknown["hogs"]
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
        place = worst["span"] % count + 1, worst["at"], self._numbers(states)[worst["pattern"]]
        reasons = self._reasons(sorted(first_bay, key=first_bay.__getitem__))
        return _Found(CheckRows(name, value, most, *place, complete), reasons)

    def _reasons(self, faces: list[int]) -> list[Lack]:
        states = self.cases.load_cases.states(self.cases.stage) if faces else []
        lacks = (states[face // 2].lacking(bool(face % 2)) for face in faces)
        found = {lack.reason: lack for lack in lacks}
        is_outermost = any(lack.is_outermost for lack in found.values())
        return [
            Lack(reason, is_outermost, lack.consequence)
            for reason, lack in zip(first_few(found), found.values(), strict=False)
        ]
