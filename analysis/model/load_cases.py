"""The analyses of a structure: each pattern of live load, at first and in the long term.

Cracking is not linear, so results cannot be added: each is an analysis of its own.
"""

from copy import copy
from enum import IntEnum
from functools import lru_cache
from typing import Any

import numpy as np

from analysis.arrays import Array, has_arrays, in_any_row
from analysis.codes.checks import EFFECTIVE_MODULUS, MULTIPLIER
from analysis.errors import ConvergenceError, InputError
from analysis.model.builder import structure_model, with_creeping_springs, with_wind
from analysis.model.member_sections import (
    LawSections,
    law_sections,
    multipliers,
    segment_spans,
    with_outlines,
)
from analysis.model.patterns import Pattern, loaded_spans, wind_of, without_wind
from analysis.model.shapes import Difference, Sum
from analysis.model.solution import Solution
from analysis.model.store import Store
from analysis.sections.interface import Ageing, Conditions, SectionState
from analysis.sections.kinds import WITH_STRUCTURAL_STEEL, section_state
from analysis.sections.steel import Column
from analysis.solver.inputs import Model
from analysis.solver.laws import LAWS, Law
from analysis.solver.records import MAX_CYCLES, SECTION
from analysis.solver.rows import NO_TENSION_STEEL, NOT_CONVERGED
from analysis.structures.beam import Beam
from analysis.structures.frame import Frame
from analysis.structures.long_term import months_loaded
from analysis.structures.structure import sections_of


class Stage(IntEnum):
    FULL = 0  # at first, under the full load
    SUSTAINED = 1  # at first, under the load that stays
    LONG_TERM = 2  # after creep and shrinkage, under the load that stays


KEPT_STATES = 1024  # past this, only their tables are kept, which take much less memory
_remembered_state = lru_cache(KEPT_STATES)(section_state)


class LoadCases:
    """Solves each load case when it is first asked for.

    With `rows`, the structure's numbers may be arrays, and `errors` holds why each row that fails
    does so. Without, a failure is raised. With no `store`, only the members' results are kept.
    For a concrete beam, `with_bounds` puts upper bounds of the stresses into each status.
    """

    def __init__(
        self,
        structure: Beam | Frame,
        store: Store | None,
        law: Law | None = None,
        rows: int | None = None,
        with_bounds: bool = True,
    ) -> None:
        self.structure, self.store, self.law = structure, store, law or LAWS[structure.law]
        self.concrete, self.term = structure.loaded_concrete, structure.long_term
        self.method = structure.long_term_method if self.term else ""
        self.is_frame, self.is_batch = isinstance(structure, Frame), rows is not None
        self.with_shear = isinstance(structure, Beam) and structure.shear_deformation
        self.section_rows = 1
        if rows is not None and has_arrays(
            (*sections_of(structure.members), self.concrete, structure.steel, self.term)
        ):
            self.section_rows = rows
        self.model, self.sections = structure_model(structure, rows, self.section_rows)
        self.has_girders = any(isinstance(s, WITH_STRUCTURAL_STEEL) for s in self.sections)
        self.with_bounds = with_bounds and not (self.is_frame or self.has_girders)
        self.errors: dict[int, Exception] = {}
        self._known: dict[Any, Any] = {}
        self._masks: Array | None = None

    def with_law(self, law: Law) -> "LoadCases":
        other = copy(self)
        other.law, other._known = law, {}
        return other

    def with_sections(self, sections: list[Any]) -> "LoadCases":
        """One for each of its own, with the same sizes."""
        other = self.with_law(self.law)
        other.sections = sections
        return other

    def trials(self, masks: Array) -> "LoadCases":
        """A single structure as many rows. In each, only the spans of its mask take live load."""
        other = copy(self)
        other.model, other._masks = self.model._replace(rows=len(masks)), masks
        other.store, other.errors, other._known = Store(), {}, {}
        return other

    def ageing(self, section: Any) -> Ageing | None:
        """None for steel, and unless the effective modulus method is used."""
        if not self.term or self.method != EFFECTIVE_MODULUS or isinstance(section, Column):
            return None
        return self.term.ageing(section, self.concrete, self.structure._code)

    def states(self, stage: Stage) -> list[SectionState]:
        """Of each of `sections`."""
        is_final = stage is Stage.LONG_TERM
        if (states := self._known.get(is_final)) is None:
            concrete, state = self.concrete, section_state if self.is_batch else _remembered_state
            materials = concrete.Ec, concrete.ft, self.structure.steel.Es
            given = Conditions(
                *materials,
                self.law,
                self.structure._code.cracks,
                is_final,
                None,
                self.with_shear,
                self.is_frame,
            )
            if is_final:
                states = [state(s, given._replace(ageing=self.ageing(s))) for s in self.sections]
            else:
                states = [state(section, given) for section in self.sections]
            if len(states) <= KEPT_STATES:
                self._known[is_final] = states
        return states

    def table(self, name: str, stage: Stage) -> Array:
        """One of the values of a `SectionState`, with a line for each section of the model."""
        key = name, stage is Stage.LONG_TERM
        if key not in self._known:
            tables = [state.table(name, self.section_rows) for state in self.states(stage)]
            self._known[key] = np.concatenate(tables) if len(tables) > 1 else tables[0]
        return self._known[key]

    def _law_sections(self, stage: Stage) -> LawSections:
        key = LawSections, stage is Stage.LONG_TERM
        if key not in self._known:
            records = self.table("flexibility", stage).view(SECTION).ravel()
            if self.is_frame:
                tables = [state.table("outline", self.section_rows) for state in self.states(stage)]
                self._known[key] = with_outlines(self.model, records, self.law, tables)
            else:
                self._known[key] = law_sections(self.model, records, self.law)
        return self._known[key]

    def _aged_model(self) -> Model:
        if not (isinstance(self.structure, Beam) and self.method == EFFECTIVE_MODULUS):
            return self.model
        if Model not in self._known:
            self._known[Model] = with_creeping_springs(self.model, self.structure)
        return self._known[Model]

    def _live(self, pattern: Pattern, stage: Stage) -> Array:
        share = self.term.sustained_live if self.term and stage is not Stage.FULL else 1.0
        rows = len(share) if isinstance(share, np.ndarray) else 1
        live = np.zeros((rows, self.model.spans.shape[1]))
        if pattern:
            live[:, loaded_spans(pattern)] = np.reshape(share, (-1, 1))
        return live if self._masks is None else live * self._masks

    def _has_passing_load(self, pattern: Pattern) -> Array:
        """For each row, whether some of the pattern's live load does not stay."""
        passing = self._live(pattern, Stage.FULL) > self._live(pattern, Stage.SUSTAINED)
        spans, loads, found = self.model.spans, self.model.loads, np.zeros(self.model.rows, bool)
        found |= (passing & (spans["live_udl"] != 0)).any(axis=1)
        found |= (passing[:, loads["span"][0].astype(int)] & (loads["is_live"] != 0)).any(axis=1)
        return found

    def _passes(self, pattern: Pattern) -> bool:
        """Whether a pattern without wind has live load of which a share does not stay."""
        return bool(pattern and self.term and in_any_row(self.term.sustained_live < 1))

    def keeps_cracks(self, pattern: Pattern) -> bool:
        """Whether a pattern's long-term state takes the cracks that its full live load makes."""
        return self._passes(pattern) and self.method == EFFECTIVE_MODULUS

    def solution(
        self, pattern: Pattern, stage: Stage, with_cracks: bool = False, with_members: bool = True
    ) -> Solution:
        """`with_cracks` keeps those of the full load. A total reads no results of members."""
        if stage is Stage.SUSTAINED and not self._passes(pattern):
            stage = Stage.FULL
        key = pattern, stage, with_cracks, with_members
        if found := self._known.get(key) or self._known.get((*key[:-1], True)):
            return found
        model, sections, options = self.model, self._law_sections(stage), dict[str, Any]()
        if stage is Stage.LONG_TERM:
            model = self._aged_model()
        if isinstance(self.structure, Frame) and (direction := wind_of(pattern)):
            model = with_wind(model, self.structure, direction)
        if with_cracks:
            options["earlier"] = self.solution(pattern, Stage.FULL)
            if not (keeps := self._has_passing_load(pattern)).all():
                options["keeps"] = keeps
        if is_multiplied := self.term and stage is Stage.LONG_TERM and self.method == MULTIPLIER:
            ratios = self.table("compression_ratios", stage)
            options["growth"] = multipliers(model, ratios, months_loaded(self.term, self.term.age))  # type: ignore[arg-type]
        if with_members and self.with_bounds:
            options["stress_rates"] = self.table("stress_rates", stage).reshape(-1, 2, 2)
        case = sections, self._live(pattern, stage), self.store
        found = Solution(model, self.law, *case, with_members=with_members, **options)
        self._check(found, stage)
        dofs = model.dofs
        if is_multiplied and not self.is_frame and (dofs["value"].any() or dofs["load"].any()):
            found = Difference(found, self._settlement_growth(options["growth"]))
        self._known[key] = found
        return found

    def _settlement_growth(self, growth: Array) -> Solution:
        """λ times what its settlements bend the unloaded beam by, which ACI does not multiply."""
        if Difference not in self._known:
            model, stage = self.model, Stage.LONG_TERM
            spans = model.spans.copy()
            spans["udl"] = spans["weight"] = 0.0
            model = model._replace(spans=spans, loads=model.loads[:1, :0].copy())
            case = self._law_sections(stage), self._live(frozenset(), stage), self.store
            found = Solution(model, self.law, *case, growth=growth, initial_share=0.0)
            self._known[Difference] = found
            self._check(found, stage, (NOT_CONVERGED,))
        return self._known[Difference]

    def reported(self, pattern: Pattern, stage: Stage) -> Solution:
        """The solution that a result shows. In the long term it keeps its earlier cracks."""
        return self.solution(pattern, stage, stage is not Stage.FULL and self.keeps_cracks(pattern))

    def totals(self, pattern: Pattern) -> list[Sum]:
        """The long-term state, and what the wind and the live load that passes add to it.

        A late live load finds the structure with only the cracks of the sustained load. An early
        one leaves its own. Where the two differ, the late one comes first.
        """
        first, calm = self.solution(pattern, Stage.FULL), without_wind(pattern)
        final = self.reported(calm, Stage.LONG_TERM)
        if not (wind_of(pattern) or self._passes(calm)):
            return [[(1.0, final)]]

        def total(later: Solution, is_early: bool) -> Sum:
            sustained = self.solution(calm, Stage.SUSTAINED, is_early, with_members=False)
            return [(1.0, later), (1.0, first), (-1.0, sustained)]

        if not (self.keeps_cracks(calm) and len(self.solution(calm, Stage.FULL).cracks)):
            return [total(final, False)]
        late = self.solution(calm, Stage.LONG_TERM, with_members=False)
        return [total(late, False), total(final, True)]

    def _check(self, solution: Solution, stage: Stage, only: tuple[int, ...] = ()) -> None:
        failures = solution.status["failure"]
        for row in failures.nonzero()[0].tolist():
            if row not in self.errors and (not only or failures[row] in only):
                error = self._error(solution, solution.status[row], stage)
                if not self.is_batch:
                    raise error
                self.errors[row] = error

    def _error(self, solution: Solution, status: Any, stage: Stage) -> Exception:
        if status["failure"] == NOT_CONVERGED:
            return ConvergenceError(
                f"the analysis did not converge in {MAX_CYCLES} cycles, so there is no result; "
                "look for a near-mechanism or sizes far out of scale, or try another law"
            )
        if status["failure"] != NO_TENSION_STEEL:
            return ConvergenceError(
                "the beam is so near a mechanism that its forces do not balance, so there is no "
                "result; stiffen its springs, or use fewer free supports"
            )
        hogs, number, span = status["bare_sign"] < 0, status["bare_section"], status["bare_span"]
        own, sources = solution.sections.own, solution.sections.sources
        kind, face = ("hogging", "top") if hogs else ("sagging", "bottom")
        number = number if sources is None else sources[number - own, int(hogs)]
        beside = self.model.segment_sections[0, segment_spans(self.model) == span]
        others = (self.sections[n // self.section_rows] for n in beside)
        is_cut_off = any(getattr(other, face, ()) for other in others)
        bars = f"{face} bars"
        if span >= self.structure.beam_count:
            side = "left" if hogs else "right"
            kind, bars = f"tension at the column's {side} face", f"{bars}, which lie at that face"
        section, when = self.sections[number // self.section_rows], stage is Stage.LONG_TERM
        return InputError(
            f"{self.structure.member_name(span)}: {section.label} cracks under {kind}"
            f"{' in the long term' * when} and has no steel on its tension side; give it "
            f"{bars}{', or move the break where they are cut off' * is_cut_off}"
        )
