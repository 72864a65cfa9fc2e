"""What the results of a beam and of a frame share."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, ClassVar, Self

import numpy as np

from analysis.arrays import Array, bounds, greatest
from analysis.errors import InputError
from analysis.lazy import cached_property
from analysis.model.patterns import wind_of
from analysis.model.shapes import values_of
from analysis.model.solution import Solution
from analysis.results.cases import Cases
from analysis.results.check_warnings import check_warnings
from analysis.results.checks import Checker
from analysis.results.members import listed
from analysis.results.verdicts import CheckRows
from analysis.results.warnings import later_warnings, result_warnings
from analysis.sections.interface import Ageing
from analysis.solver.laws import NEVER
from analysis.solver.postprocessing.outputs import DEFLECTION, FROM_CHORD
from analysis.structures.beam import Beam
from analysis.structures.check_plan import Unchecked
from analysis.structures.frame import Frame
from analysis.structures.plausibility import structure_warnings


def counted(count: int, name: str) -> str:
    return f"{count:,} {name}" + "s" * (count != 1)


class Result:
    """A view of the single row of some cases, under the last of their patterns."""

    _repr_html_: ClassVar[Callable[[Any], str]]  # `analysis.procedure` gives the notebook's view
    _listed = staticmethod(listed)  # a view of many rows gives arrays in place of its numbers
    _cases: Cases
    live_on: Collection[Any]

    @classmethod
    def _of(cls, cases: Cases) -> Self:
        raise NotImplementedError

    def _summary(self, sizes: list[str], member: str, members: Collection[Any]) -> str:
        moments = [m for each in members for m in (each.min_moment, each.max_moment)]
        deflection = max((each.max_deflection for each in members), key=abs)
        units, law = self._structure._units, f"law {self._structure.law}"
        loads = [f"live load on {counted(len(self.live_on), member)}"] * bool(self.live_on)
        parts = [*sizes, "uncracked" if self._solution.law.measure == NEVER else law, *loads]
        warned = f"; {counted(len(self.warnings), 'warning')}" * bool(self.warnings)
        low, high = units.moment.number(min(moments), ".4g"), units.moment.text(max(moments), ".4g")
        return (
            f"<{type(self).__name__}: {', '.join(parts)}; moments {low} to {high}, largest "
            f"deflection {units.size.text(deflection, '.4g')}{warned}>"
        )

    @property
    def _structure(self) -> Beam | Frame:
        return self._cases.load_cases.structure

    @property
    def _solution(self) -> Solution:
        return self._cases.solutions[-1]

    @property
    def _sections(self) -> list[Any]:
        """Those that differ, in the order of their first use."""
        return [*dict.fromkeys(self._cases.load_cases.sections)]

    @property
    def _each_pattern(self) -> tuple[Self, ...]:
        others = range(len(self._cases.patterns) - 1)
        return (*(self._of(self._cases.only(index)) for index in others), self)

    @cached_property
    def uncracked(self) -> Self:
        """The result of the same structure and loads, as if nothing cracked."""
        return self._of(self._cases.uncracked())

    @property
    def history(self) -> tuple[float, ...]:
        """The out-of-balance moment of each cycle, as a share of the load's."""
        return tuple(self._solution.history[: self.iterations].tolist())

    @property
    def iterations(self) -> int:
        """The number of cycles that the solver took."""
        return self._listed(self._solution.status["cycles"])[0]

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """The messages about unlikely input, and about results that the method does not cover."""
        cases = self._cases
        found = [*structure_warnings(cases.load_cases.structure), *result_warnings(cases)]
        found += check_warnings(cases, lambda: self._checker)
        if cases.load_cases.term:
            found += later_warnings(cases, found)
        return tuple(found)

    @property
    def live_share(self) -> float:
        """The share of the live load that acts: 1, or in the long term the share that stays."""
        term = self._cases.load_cases.term
        return term.sustained_live if term and self._cases.is_long_term else 1.0

    @cached_property
    def unchecked(self) -> tuple[Unchecked, ...]:
        """The `name` of each check that could not be made, or not everywhere, and the `reason`."""
        return self._checker.unchecked

    @cached_property
    def _checker(self) -> Checker:
        return Checker(self._cases)

    def _check(self, span: int, pattern: int, **values: Any) -> Any:
        raise NotImplementedError

    def _listed_checks(self, checks: Mapping[str, CheckRows]) -> tuple[Any, ...]:
        has_ages = bool(self._cases.load_cases.term)
        return tuple(
            self._check(
                span,
                pattern,
                name=name,
                value=value,
                limit=limit,
                at=at,
                complete=complete,
                long_term=is_aged if has_ages else None,
            )
            for name, *columns in (vars(check).values() for check in checks.values())
            for value, limit, span, at, pattern, complete, is_aged in zip(
                *map(listed, columns), strict=True
            )
            if value is not None
        )

    def _total(self, pattern: int, spans: Array, t: Array) -> Array:
        """Of an early and a late live load, the total with the larger deflection from the chord."""
        if not self._cases.long_term:
            raise InputError(
                "the total deflection needs the first result of a structure with long_term"
            )
        if wind_of(on := self._cases.patterns[pattern]):
            raise InputError("the total deflection is for a pattern without wind; choose another")
        sums = self._cases.load_cases.totals(on)
        found, bent = ([values_of(s, q, spans, t) for s in sums] for q in (DEFLECTION, FROM_CHORD))
        return np.choose(np.abs(bent).argmax(axis=0), found)

    def _total_range(self, spans: Array, t: Array) -> tuple[Array, ...]:
        """The least and the greatest total deflection, of any pattern at any time."""
        calm = (pattern for pattern in self._cases.patterns if not wind_of(pattern))
        shapes = (shape for pattern in calm for shape in self._cases.load_cases.totals(pattern))
        return bounds(values_of(shape, DEFLECTION, spans, t)[:, 0] for shape in shapes)


class Aged(Result):
    """What a long-term result adds."""

    @property
    def method(self) -> str:
        return self._structure.long_term_method

    @cached_property
    def ageing(self) -> dict[Any, Ageing]:
        """Of each section that has concrete."""
        return dict(self._ageing)

    @cached_property
    def _ageing(self) -> list[tuple[Any, Ageing]]:
        ageing = self._cases.load_cases.ageing
        return [(section, own) for section in self._sections if (own := ageing(section))]

    @property
    def creep(self) -> float | None:
        return self._greatest("creep")

    @property
    def shrinkage(self) -> float | None:
        return self._greatest("shrinkage")

    def _greatest(self, name: str) -> Any:
        values = [getattr(each, name) for _, each in self._ageing]
        return greatest(values[0], *values) if values else None
