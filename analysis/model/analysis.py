"""The analyses of a structure: each pattern of live load, in each step of its life.

Cracking is not linear, so results cannot be added: each is an analysis of its own.
"""

from collections.abc import Sequence
from copy import copy
from functools import lru_cache, partial
from typing import Any

import numpy as np

from analysis.arrays import Array, Values, has_arrays, in_any_row
from analysis.codes.checks import EFFECTIVE_MODULUS, MULTIPLIER
from analysis.lazy import cached_property
from analysis.model.blocks import BUDGETS, Row, Seat, seats
from analysis.model.builder import (
    part_count,
    structure_model,
    with_cases,
    with_creeping_springs,
    with_wind,
)
from analysis.model.casting import Unpropped, split_at_casting, with_shed_load
from analysis.model.creep import Creep
from analysis.model.failures import error_of
from analysis.model.intervals import Intervals
from analysis.model.member_sections import multipliers, with_outlines
from analysis.model.patterns import NO_LIVE_LOAD, Pattern, loaded_spans, wind_of, without_wind
from analysis.model.shapes import Difference, Sum
from analysis.model.solution import Solution, merged, repeated
from analysis.model.steps import AS_LOADED, History, Step, casting_step, steps_of
from analysis.model.store import Store
from analysis.model.work import change_weights
from analysis.sections.interface import Ageing, Conditions, SectionState, as_columns
from analysis.sections.kinds import WITH_CONCRETE, WITH_STRUCTURAL_STEEL, section_state
from analysis.sections.steel import Column, SteelState
from analysis.solver.inputs import Loading, Model
from analysis.solver.laws import NEVER, UNCRACKED, Law
from analysis.solver.records import NO_CRACKS, SECTION
from analysis.solver.rows import NO_XI, NOT_CONVERGED
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.long_term import LongTerm

KEPT_STATES = 1024  # past this, only their tables are kept, which take much less memory
_remembered_state = lru_cache(KEPT_STATES)(section_state)


def _load_changes(pattern: Pattern, earlier: Step, step: Step) -> bool:
    """Whether the live load of a pattern without wind differs between two steps."""
    return bool(pattern) and in_any_row(step.live_share != earlier.live_share)


def _joined(tables: list[Array]) -> Array:
    """One under another. NaN fills the lines of a section that has fewer layers."""
    if len(widths := {table.shape[1] for table in tables}) > 1:
        gaps = (np.full((len(table), max(widths) - table.shape[1]), np.nan) for table in tables)
        tables = [np.hstack(parts) for parts in zip(tables, gaps, strict=True)]
    return np.concatenate(tables)


class Analysis:
    """Solves each loading when it is first asked for.

    With `rows`, the structure's numbers may be arrays, and `errors` holds why each row that fails
    does so. Without, a failure is raised. Unless it `keeps_state`, each reading solves again.
    For a concrete beam with one steel, `with_bounds` puts bounds of the stresses into each status.
    """

    def __init__(
        self,
        structure: Beam | Frame,
        law: Law | None = None,
        rows: int | None = None,
        with_bounds: bool = True,
        keeps_state: bool = True,
    ) -> None:
        self.structure, self.law = structure, law or structure._law
        self.steps = steps_of(structure)
        self.casting = None if structure.propped else casting_step(structure)
        self.store = Store() if keeps_state or self.casting else None
        self.concrete, self.term = structure.loaded_concrete, structure.long_term
        self.method = structure.long_term_method if self.term else ""
        self.is_frame, self.is_batch = isinstance(structure, Frame), rows is not None
        span = structure._slipping_span
        parts = self.concrete, structure.steel, self.term, self.law.cracking_share, span
        self.is_staged = structure._is_staged  # then each row has a mean creep of its own
        differ = rows and (self.is_staged or has_arrays((*structure._sections, *parts)))
        self.section_rows = rows if rows and differ else 1
        self.model, self.sections = structure_model(structure, rows, self.section_rows)
        if self.casting:
            self._stages = split_at_casting(self.model)
            self.model = self._stages.composite
        self.has_girders = any(isinstance(s, WITH_STRUCTURAL_STEEL) for s in self.sections)
        self.has_own_materials = any(s._has_own_materials for s in self.sections)
        is_plain = not (self.is_frame or self.has_girders or self.has_own_materials)
        self.with_bounds = with_bounds and is_plain
        self.errors: dict[int, Exception] = {}
        self._known: dict[Any, Any] = {}
        self._masks: Array | None = None
        self._single: Analysis | None = None  # whose patterns its rows are
        self.is_search = False
        self._seats: dict[Pattern, Seat] = {}
        if self.term:
            self._set_creep(self.term)

    def _set_creep(self, term: LongTerm) -> None:
        """A history whose mean creep has no meaning is refused at once."""
        structure, weights = self.structure, None
        if self.is_staged and structure.has_any(WITH_CONCRETE):
            case = self._with_sections(self.steps.first)
            weights = change_weights(structure, self.model, self.law, case, self.is_frame)
        self.creep = Creep(structure, term, weights, self.errors if self.is_batch else None)
        for step in filter(self.creep.has_opposed_changes, self.history.after) if weights else ():
            if self.method == MULTIPLIER:
                self.creep.time_factor(step)
            for section in self.sections:
                self.ageing(section, step)

    @cached_property
    def history(self) -> History:
        return History(self.structure, self.steps)

    def but_with(self, **changes: Any) -> "Analysis":
        """A copy with another `law`, or with other `sections` of the same sizes."""
        other = copy(self)
        vars(other).update(changes, _known={})
        return other

    def _with_masks(self, masks: Array) -> "Analysis":
        """A single structure as many rows. In each, only the spans of its mask take live load."""
        other = self.but_with(model=self.model._replace(rows=len(masks)), _seats={})
        other._masks, other._single = masks, self
        return other

    def trials(self, masks: Array) -> "Analysis":
        """Such rows for a search. They have their own store, and only an envelope's values."""
        other = self._with_masks(masks)
        other.store, other.is_search = Store(), True
        return other

    def solve_together(self, patterns: Sequence[Pattern]) -> None:
        """From now on, solve these patterns in blocks, if it is a frame of one row."""
        if self.is_frame and self.store:
            self.store.budgets = BUDGETS
            self._seats = {} if self.casting else seats(patterns, part_count(self.structure))

    def _row(self, seat: Seat, wind: Pattern, *when: Any) -> Row:
        """It refers to a copy of this analysis. A loop of references would hold the store."""
        if not (single := self._known.get(Row)):
            single = self._known[Row] = self.but_with(_seats={})
        if (key := (Seat, seat.group[0])) not in self._known:
            rows = single._with_masks(np.vstack([self._live(on, 1.0) for on in seat.group]))
            self._known[key] = rows, frozenset().union(*seat.group)
        rows, every = self._known[key]
        alone = partial(single.solution, seat.group[seat.row] | wind, *when)
        return Row(rows.solution(every | wind, *when), seat.row, self.model, alone)

    def ageing(self, section: Any, step: Step) -> Ageing | None:
        """None for steel, and unless the effective modulus method is used."""
        if not self.term or self.method != EFFECTIVE_MODULUS or isinstance(section, Column):
            return None
        return self.creep.ageing(section, step)

    def _acting(self, step: Step) -> Step:
        """The first step with the same sections, under which they are kept."""
        first = self.steps.first
        return first if step.section == AS_LOADED and step.change is first.change else step

    def section_states(self, step: Step) -> list[SectionState]:
        """Of each of `sections`."""
        if (states := self._known.get(step := self._acting(step))) is None:
            concrete, structure = step.change.concrete, self.structure
            state: Any = section_state if self.is_batch else _remembered_state
            state = SteelState if step.is_casting else state
            rules = self.law, structure._code.cracks, step.is_aged, None
            options = structure.shear_deformation, self.is_frame, None, structure._slipping_span
            given = Conditions(concrete.Ec, concrete.ft, structure.steel, *rules, *options)
            if step.change.number:
                given = given._replace(first_ft=structure._timeline.changes[0].concrete.ft)
            states = [
                state(s, given._replace(ageing=self.ageing(s, step)) if step.is_aged else given)
                for s in self.sections
            ]
            if len(states) <= KEPT_STATES:
                self._known[step] = states
        return states

    def table(self, name: str, step: Step) -> Array:
        """One of the values of a `SectionState`, with a line for each section of the model."""
        if (key := (name, self._acting(step))) not in self._known:
            tables = [state.table(name, self.section_rows) for state in self.section_states(step)]
            self._known[key] = _joined(tables) if len(tables) > 1 else tables[0]
        return self._known[key]

    def _with_sections(self, step: Step) -> Loading:
        model, records = self.model, self.table("flexibility", step).view(SECTION).ravel()
        states = self.section_states(step) if self.is_frame else []
        outlines = [state.table("outline", self.section_rows) for state in states]
        case = with_outlines(model, records, self.law, outlines)
        if isinstance(law := self.structure.law, str):
            return case
        values = tuple(law.constants.values())
        constants = as_columns(values, model.rows if has_arrays(values) else 1)
        return case._replace(terms=law._terms, constants=constants)

    def _without_live_load(self, step: Step) -> tuple[Model, Loading]:
        """The model with a step's cases and springs, and a loading with its sections and cracks."""
        if (key := (Loading, self._acting(step))) not in self._known:
            model, case, structure = self.model, self._with_sections(step), self.structure
            if self.is_staged:
                model = with_cases(model, structure.cases, step.change.cases)
                case = case._replace(cracks=self.earlier_cracks(step))
            if isinstance(structure, Beam) and step.is_aged and self.method != MULTIPLIER:
                model = with_creeping_springs(model, structure, partial(self.ageing, step=step))
                if self.casting:
                    model = with_shed_load(model, self.model, self._cast(self.casting))
            self._known[key] = model, case
        return self._known[key]

    def _cast(self, step: Step) -> Solution:
        """The elastic analysis of the girders alone."""
        if (key := (Unpropped, step)) not in self._known:
            model = self._stages.casting._replace(rows=self.model.rows)
            records = self.table("flexibility", step).view(SECTION).ravel()
            case = Loading(records, len(records), live=np.zeros((1, model.spans.shape[1])))
            self._known[key] = Solution(model, UNCRACKED, case, self.store)
            self._check(self._known[key], step)
        return self._known[key]

    @property
    def intervals(self) -> Intervals:
        """Of a structure that is not propped."""
        if Intervals not in self._known:
            self._known[Intervals] = Intervals.of(self._stages.whole._replace(rows=self.model.rows))
        return self._known[Intervals]

    def earlier_cracks(self, step: Step, past_mcr: bool = False) -> Array:
        """Those of the states just before each change so far.

        They are what the law has softened, or with `past_mcr` the lengths that have cracked.
        """
        if not (number := step.change.number) or self.law.measure == NEVER:
            return NO_CRACKS
        if (key := (History, number, past_mcr)) not in self._known:
            before = self.history.before[number - 1]
            if self._single:
                found = repeated(self._single.earlier_cracks(step, past_mcr), self.model)
            elif past_mcr:
                own = self.solution(NO_LIVE_LOAD, before).cracked_lengths()
                found = merged([self.earlier_cracks(before, True), own])
            else:
                found = self.solution(NO_LIVE_LOAD, before).cracks
            self._known[key] = found
        return self._known[key]

    def _live(self, pattern: Pattern, share: Values) -> Array:
        rows = len(share) if isinstance(share, np.ndarray) else 1
        live = np.zeros((rows, self.model.spans.shape[1]))
        if pattern:
            live[:, loaded_spans(pattern)] = np.reshape(share, (-1, 1))
        return live if self._masks is None else live * self._masks

    def _has_passing_load(self, pattern: Pattern, earlier: Step, step: Step) -> Array:
        """For each row, whether some of the pattern's live load has left since `earlier`."""
        passing = self._live(pattern, earlier.live_share) > self._live(pattern, step.live_share)
        spans, loads, found = self.model.spans, self.model.loads, np.zeros(self.model.rows, bool)
        found |= (passing & (spans["live_udl"] != 0)).any(axis=1)
        found |= (passing[:, loads["span"][0].astype(int)] & (loads["is_live"] != 0)).any(axis=1)
        return found

    def solution(
        self, pattern: Pattern, step: Step, with_cracks: bool = True, with_members: bool = True
    ) -> Solution:
        """`with_cracks` keeps those of the step's `cracks_of`. A total reads no members."""
        if step.is_casting:
            return self._cast(step)
        earlier = step.cracks_of
        if earlier and not _load_changes(pattern, earlier, step):
            step, earlier = earlier if self._acting(earlier) is self._acting(step) else step, None
        if not with_cracks or self.method != EFFECTIVE_MODULUS:
            earlier = None
        key = pattern, step, earlier, with_members
        if found := self._known.get(key) or self._known.get((*key[:-1], True)):
            return found
        if self._seats and (seat := self._seats.get(calm := without_wind(pattern))):
            found = self._row(seat, pattern - calm, step, with_cracks, with_members)
        else:
            found = self._solve(*key)
        self._known[key] = found
        return found

    def origin(self, solution: Solution) -> tuple[Pattern, Step, bool]:
        """What `solution` gave it for: a pattern, a step, and whether it keeps earlier cracks."""
        key = next(key for key, known in self._known.items() if known is solution)
        if key[0] is Unpropped:
            return NO_LIVE_LOAD, key[1], False
        return key[0], key[1], key[2] is not None

    def _solve(
        self, pattern: Pattern, step: Step, earlier: Step | None, with_members: bool
    ) -> Solution:
        model, case = self._without_live_load(step)
        options: dict[str, Any] = {}
        if self.is_frame:  # only its diagrams need the peak, and only its warnings the tilt
            options["with_tilt"] = with_members and not self.is_search
            options["with_peak"] = not (self.is_search or self.is_batch)
        case = case._replace(live=self._live(pattern, step.live_share), are_trials=self.is_search)
        if isinstance(self.structure, Frame) and (direction := wind_of(pattern)):
            model = with_wind(model, self.structure, direction)
        if earlier:
            options["earlier"] = self.solution(pattern, earlier, with_members=not self.is_search)
            if not (keeps := self._has_passing_load(pattern, earlier, step)).all():
                options["keeps"] = keeps
        if self.term and step.is_aged and self.method == MULTIPLIER:
            ratios = self.table("compression_ratios", step)
            case = case._replace(growth=multipliers(model, ratios, self.creep.time_factor(step)))
        if with_members and self.with_bounds:
            options["stress_rates"] = self.table("stress_rates", step).reshape(-1, 2, 2)
        found = Solution(model, self.law, case, self.store, with_members=with_members, **options)
        self._check(found, step)
        dofs = model.dofs
        if case.growth.size and not self.is_frame and (dofs["value"].any() or dofs["load"].any()):
            found = Difference(found, self._settlement_growth(case, step))
        if self.casting:
            found = Unpropped(found, self._cast(self.casting), self.intervals)
        return found

    def _settlement_growth(self, case: Loading, step: Step) -> Solution:
        """λ times what its settlements bend the unloaded beam by, which ACI does not multiply."""
        if (key := (Difference, step)) not in self._known:
            model, spans = self.model, self.model.spans.copy()
            spans["udl"] = spans["weight"] = 0.0
            model = model._replace(spans=spans, loads=model.loads[:1, :0].copy())
            case = case._replace(live=0 * case.live, initial_share=0.0)
            self._known[key] = Solution(model, self.law, case, self.store)
            self._check(self._known[key], step, (NOT_CONVERGED, NO_XI))
        return self._known[key]

    def totals(self, pattern: Pattern, step: Step | None = None) -> list[Sum]:
        """The long-term state, or that of `step`, and what the loads that pass add to it.

        A late live load finds the structure with only the cracks of the sustained load. An early
        one leaves its own. Where the two differ, the late one comes first.
        """
        (first, at_loading, final), calm = self.steps, without_wind(pattern)
        final = step or final
        full, later = self.solution(pattern, first), self.solution(calm, final)
        passes = _load_changes(calm, first, final)
        if not (wind_of(pattern) or passes):
            return [[(1.0, later)]]

        def total(aged: Solution, is_early: bool) -> Sum:
            sustained = self.solution(calm, at_loading, is_early, with_members=False)
            return [(1.0, aged), (1.0, full), (-1.0, sustained)]

        early = self.solution(calm, first) if passes and self.method != MULTIPLIER else None
        if not (early and len((early.block or early).cracks)):
            return [total(later, False)]
        return [total(self.solution(calm, final, False, False), False), total(later, True)]

    def _check(self, solution: Solution, step: Step, only: tuple[int, ...] = ()) -> None:
        failures = solution.status["failure"]
        for row in failures.nonzero()[0].tolist():
            if (own := 0 if self._single else row) in self.errors:
                continue
            if not only or failures[row] in only:
                when = step.when * (step.is_aged or step.change is not self.steps.first.change)
                given = self.structure, self.sections, self.section_rows
                error = error_of(solution, solution.status[row], when, *given)
                if not self.is_batch:
                    raise error
                self.errors[own] = error
