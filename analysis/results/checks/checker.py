"""The checks of deflections, cracks and stresses, each against its limit. N and mm."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, end_to_end, greatest_along, mapped
from analysis.codes.checks import (
    BAR_SPACING,
    CRACK_WIDTH,
    DRIFT,
    FRP_STRESS,
    MOVEMENTS,
    NEED_LONG_TERM,
    STEEL_STRESS,
    STRUCTURAL_STRESS,
    UNDER_SUSTAINED_LOAD,
)
from analysis.errors import first_few
from analysis.lazy import cached_property
from analysis.model.blocks import own_spans
from analysis.model.fibres import girder_strengths
from analysis.model.member_sections import bay_starts
from analysis.model.patterns import Pattern
from analysis.model.shapes import largest_deflections
from analysis.results.checks.movements import Shape, deflected_shapes, largest_drifts, shapes_of
from analysis.results.checks.verdicts import CheckRows
from analysis.results.solved_step import SolvedStep, Time, steps_checked
from analysis.results.stresses import FINDING, pattern_stresses, worst_inside, worst_of
from analysis.sections.interface import Lack, as_columns
from analysis.solver.postprocessing.outputs import FROM_CHORD, LEFT_END
from analysis.structures.check_plan import (
    Unchecked,
    kinds_checked,
    planned_checks,
    share_of_strength,
)
from analysis.structures.limits import Length


class _Found(NamedTuple):
    check: CheckRows  # rows × bays
    # Each with the rows that have it. `is_outermost` holds for each if it does for any.
    unknown: list[tuple[Lack, Array]]
    worst: Array  # the `STRESS` of each check. Its pattern counts through those of all the `steps`.
    steps: list[SolvedStep]


def _severity(value: Array, limit: Array) -> Array:
    """The use, or the size where there is no limit. ACI's limit of the bar spacing can be 0."""
    use = (np.abs(value) / np.where(limit > 0, limit, 1.0)).round(9)
    return np.where(limit == 0, use + np.inf, use)


def _in_worst_bay(check: CheckRows, of_bays: Any) -> Any:
    """Of each array of rows × bays, the values in the bay that governs each row."""
    key = _severity(check.value, check.limit)
    return mapped(lambda values: greatest_along(values, key), of_bays)


def _measured(name: str, stresses: Array, limit: Array, is_of_fy: bool) -> tuple[Array, Array]:
    """Each place's value, which is NaN if it cannot be found, and its limit."""
    if name == CRACK_WIDTH:
        return np.where(stresses["cracked"], stresses["crack_width"], 0.0), limit
    if name == STRUCTURAL_STRESS:
        return np.abs(stresses["girder"]), limit
    if name == STEEL_STRESS:
        steel = np.fmax(stresses["bars"], 0.0)  # one limit for all is met first by the greatest
        steel = steel if is_of_fy else np.fmax(steel, stresses["steel"])
        return np.where(stresses["only_frp"], np.nan, steel), limit
    if name != BAR_SPACING:
        return np.fmax(stresses["frp" if name == FRP_STRESS else "concrete"], 0.0), limit
    # The table holds for all bars in tension, at the stress that a crack would give them.
    allowed = stresses["allowed_spacing"]
    spacing = np.where(np.isnan(allowed), 0.0, stresses["actual_spacing"])
    spacing[stresses["frp_cracks"]] = np.nan
    return spacing, np.where(np.isnan(limit), allowed, limit)


class Checker:
    """Makes the checks of a solved step. The long term alone gets those that need no other step.

    In a frame, each beam and each column counts as a bay.
    """

    def __init__(self, solved: SolvedStep) -> None:
        self.structure, self.solved, self.model = solved.analysis.structure, solved, solved.model
        self._known: dict[str, Any] = {}
        self._shapes: dict[str, tuple[list[Shape], Array]] = {}  # and which one each check takes

    @cached_property
    def _plan(self) -> tuple[dict[str, Any], list[Unchecked]]:
        return planned_checks(self.structure)

    @cached_property
    def limits(self) -> dict[str, Any]:
        limits, solved = self._plan[0], self.solved
        if solved.step.is_aged:
            return {name: limit for name, limit in limits.items() if name in UNDER_SUSTAINED_LOAD}
        if solved.step.is_casting:
            return {name: limit for name, limit in limits.items() if name == STRUCTURAL_STRESS}
        # One pattern with wind has no long term.
        return {
            n: each for n, each in limits.items() if solved.long_term or n not in NEED_LONG_TERM
        }

    def span_check(self, name: str) -> CheckRows | None:
        """Rows × bays. A bay that has no check has NaN."""
        if name not in MOVEMENTS:
            return self._of_section(name).check
        if name not in self._known:
            self._known[name] = self._of_movement(name)
        return self._known[name]

    def check(self, name: str) -> CheckRows | None:
        """For each row, the bay that uses most of its limit, or else has the largest value."""
        if (check := self.span_check(name)) is None:
            return None
        return replace(_in_worst_bay(check, check), complete=check.complete.all(axis=1))

    def _governing(self, name: str, of_bays: Array) -> Any:
        """Of a single row: the value in the bay whose check governs."""
        check: Any = self.span_check(name)
        return _in_worst_bay(check, of_bays)[0]

    def governing_shape(self, name: str) -> Shape:
        """That gives a single row its check of a movement."""
        self.span_check(name)
        shapes, which = self._shapes[name]
        return shapes[self._governing(name, which)]

    def governing_stress(self, name: str) -> tuple[SolvedStep, int, Any]:
        """That gives a single row any other check: its step, its pattern there, and its record."""
        found = self._of_section(name)
        worst = self._governing(name, found.worst)
        each = [(step, index) for step in found.steps for index in range(len(step.patterns))]
        return *each[worst["pattern"]], worst

    @property
    def span_checks(self) -> dict[str, CheckRows]:
        return {name: check for name in self.limits if (check := self.span_check(name))}

    @property
    def checks(self) -> dict[str, CheckRows]:
        return {name: check for name in self.limits if (check := self.check(name))}

    @cached_property
    def passes(self) -> Array:
        """For each row: 0 if a check fails, 1 if each that has a limit passes, and else NaN."""
        fails, is_made = np.zeros((2, self.model.rows), bool)
        is_whole = np.full(self.model.rows, not self._plan[1])
        for name, limit in self.limits.items():
            if check := self.span_check(name):
                fails |= check.fails.any(axis=1)
                is_made |= check.passes.any(axis=1)
            if limit is not None or name == BAR_SPACING:  # whose limit follows from the stress
                is_whole &= check.complete.all(axis=1) if check else False
        return np.where(fails, 0.0, np.where(is_whole & is_made, 1.0, np.nan))

    @cached_property
    def unchecked(self) -> tuple[Unchecked, ...]:
        gaps = ((n, lack) for n, found in self.of_sections.items() for lack, _ in found.unknown)
        return *self._plan[1], *(Unchecked(n, lack.reason) for n, lack in gaps)

    def _limit(self, limit: Any) -> Array:
        """For each row."""
        return np.broadcast_to(np.nan if limit is None else limit, self.model.rows).astype(float)

    def _numbers(self, patterns: Iterable[Pattern]) -> Array:
        """The place of each among the result's patterns. A step with no live load may have none."""
        numbers = {pattern: index for index, pattern in enumerate(self.solved.patterns)}
        return np.array([numbers.get(pattern, 0) for pattern in patterns])

    def _dated(self, times: list[Time], which: Array) -> tuple[Array, ...]:
        """The age of each one of the `times`, and whether it is just before a change.

        Without a load history, only the casting has an age.
        """
        if not self.structure._has_history:
            if self.structure.propped:
                return ()
            is_casting = np.array([time.is_casting for time in times])[which]
            return np.where(is_casting, 0.0, np.nan), np.full(which.shape, np.nan)
        ages = as_columns(tuple(time.age for time in times), self.model.rows)
        just_before = np.array([time.just_before for time in times])
        return np.take_along_axis(ages, which, axis=1), just_before[which]

    def _of_movement(self, name: str) -> CheckRows | None:
        members, starts = self.solved.solutions[0].members, bay_starts(self.model)
        lengths, is_beam = members["bay_length"][:, starts], starts < self.structure.beam_count
        if name == DRIFT:
            shapes = shapes_of(steps_checked(self.solved, name))
            value, span, at, which = largest_drifts(shapes, members["length"])
        elif shapes := deflected_shapes(self.solved, name):
            sums = [shape.parts for shape in shapes]
            value, span, at, which = largest_deflections(sums, FROM_CHORD, starts)
        else:
            return None
        self._shapes[name] = shapes, which
        if isinstance(limit := self.limits[name], Length):
            most = np.ones_like(lengths) * self._limit(limit.mm)[:, None]
        else:
            most = lengths / self._limit(limit)[:, None]
        value = np.where(is_beam == (name == DRIFT), np.nan, value)
        pattern = self._numbers(shape.pattern for shape in shapes)[which]
        is_aged = np.array([shape.time.is_aged for shape in shapes])[which]
        complete = np.full(value.shape, True)
        dates = self._dated([shape.time for shape in shapes], which)
        return CheckRows(name, value, most, span + 1, at, pattern, complete, is_aged, *dates)

    @property
    def of_sections(self) -> dict[str, _Found]:
        return {name: self._of_section(name) for name in self.limits if name not in MOVEMENTS}

    def _of_section(self, name: str) -> _Found:
        if name not in self._known:
            self._known[name] = self._worst_in_bays(name, steps_checked(self.solved, name))
        return self._known[name]

    def _applies(self, name: str) -> tuple[Array, Array]:
        """For each section: whether the check has a meaning there, and whether it has a depth.

        Of a steel section without a depth, only the stress of its axial force is known.
        """
        analysis, kinds = self.solved.analysis, kinds_checked(name)
        sections, rows = analysis.sections, analysis.section_rows
        is_whole = [each.depth is not None for each in sections]
        applies = [isinstance(each, kinds) for each in sections]
        return np.repeat(applies, rows), np.repeat(is_whole, rows)

    def _worst_in_bays(self, name: str, steps: list[SolvedStep]) -> _Found:
        """A bay has no check if all its places that matter have no value."""
        count, limits = self.model.spans.shape[1], self._limit(self.limits[name])
        starts = bay_starts(self.model)
        bay_of = np.searchsorted(starts, np.arange(count), "right") - 1
        (applies, is_whole), share = self._applies(name), share_of_strength(self.structure, name)
        # ACI's table of bar spacings is for beams and slabs.
        last = self.structure.beam_count if name == BAR_SPACING else count

        def counts(stresses: Array) -> Array:
            found = ~np.isnan(stresses["moment"])  # NaN is no place
            if self.solved.analysis.has_girders:
                found &= applies[stresses["section"]]
            return found if last == count else found & (stresses["span"] % count < last)

        def measured(stresses: Array) -> tuple[Array, Array]:
            limit = limits[own_spans(self.model, stresses["span"]) // count]
            if share and name == STRUCTURAL_STRESS:
                limit = share * girder_strengths(self.solved.analysis, stresses)
            elif share:
                strength = stresses["fy" if name == STEEL_STRESS else "fc"]
                limit = np.where(np.isnan(strength), limit, share * strength)
            return _measured(name, stresses, limit, bool(share))

        def keys(stresses: Array) -> tuple[Array, Array]:
            severity = np.where(counts(stresses), _severity(*measured(stresses)), np.nan)
            return severity, np.abs(stresses["moment"].round())

        complete = np.full((self.model.rows, len(starts)), True)
        # Where each face has no value, by 4 × section + 2 × sagging + whether FRP is the cause.
        first_bay, rows_of = dict[int, int](), dict[int, Array]()

        def mark(unknown: Array) -> None:
            row, span = np.divmod(own_spans(self.model, unknown["span"]), count)
            complete[row, bay_of[span]] = False
            sections = unknown["section"] // self.solved.analysis.section_rows
            is_frp = unknown["only_frp" if name == STEEL_STRESS else "frp_cracks"]
            faces = 4 * sections + 2 * ~unknown["hogs"] + is_frp
            for at in np.sort(np.unique(faces, return_index=True)[1]).tolist():
                own = faces == faces[at]
                rows_of.setdefault(faces[at], np.zeros(self.model.rows, bool))[row[own]] = True
                if (bay := bay_of[span[own]].min()) < first_bay.get(faces[at], count):
                    first_bay.pop(faces[at], None)
                    first_bay[faces[at]] = bay

        def of_block(block: SolvedStep, index: int) -> Array:
            stresses: Any = pattern_stresses(block, index)
            is_unknown = np.isnan(measured(stresses)[0])
            if name == STRUCTURAL_STRESS:
                is_unknown |= ~is_whole[stresses["section"]]
            if (is_unknown := is_unknown & counts(stresses) & (stresses["kind"] < LEFT_END)).any():
                mark(stresses.take(np.flatnonzero(is_unknown)))
            return worst_inside(block, stresses, bay_of, keys)

        candidates = end_to_end([solved.each(FINDING, of_block) for solved in steps])
        worst = worst_of(candidates, keys)
        value, most = measured(worst)
        has_value = np.abs(value) > 0
        row_is_made = has_value.any(axis=1) | complete.all(axis=1)
        is_made = (has_value | complete) & np.reshape(row_is_made, (-1, 1))
        value = np.where(is_made & ~np.isnan(worst["at"]), value, np.nan)
        pattern = self._numbers(on for c in steps for on in c.patterns)[worst["pattern"]]
        place = worst["span"] % count + 1, worst["at"], pattern
        reasons = self._reasons(
            {f: rows_of[f] for f in sorted(first_bay, key=first_bay.__getitem__)}
        )
        dates = self._dated([c.time for c in steps for _ in c.patterns], worst["pattern"])
        check = CheckRows(name, value, most, *place, complete, worst["aged"], *dates)
        return _Found(check, reasons, worst, steps)

    def _reasons(self, faces: dict[int, Array]) -> list[tuple[Lack, Array]]:
        states = self.solved.analysis.section_states(self.solved.step) if faces else []
        found, is_outermost = dict[tuple[str, str], Array](), False  # by reason and consequence
        for face, rows in faces.items():
            state, sagging, is_frp = states[face // 4], bool(face & 2), face & 1
            lack = Lack.of_rule(state.section.label) if is_frp else state.lacking(sagging)
            key, is_outermost = (lack.reason, lack.consequence), is_outermost or lack.is_outermost
            found[key] = rows | found.get(key, False)
        reasons = first_few(reason for reason, _ in found)
        return [
            (Lack(reason, is_outermost, consequence), rows)
            for reason, ((_, consequence), rows) in zip(reasons, found.items(), strict=False)
        ]
