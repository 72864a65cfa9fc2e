"""What the results of a beam and of a frame share."""

from collections.abc import Callable, Collection
from typing import Any, ClassVar, Self

from analysis.lazy import cached_property
from analysis.model.solution import Solution
from analysis.results.cases import Cases
from analysis.results.members import listed
from analysis.solver.laws import NEVER
from analysis.units import KNM


def counted(count: int, name: str) -> str:
    return f"{count:,} {name}" + "s" * (count != 1)


class Result:
    """A view of the single row of some cases, under the last of their patterns."""

    _repr_html_: ClassVar[Callable[[Any], str]]  # `analysis.procedure` gives the notebook's view
    _listed = staticmethod(listed)  # a view of many rows gives arrays in place of its numbers
    _cases: Cases
    live_on: Collection[Any]
    warnings: Any

    @classmethod
    def _of(cls, cases: Cases) -> Self:
        raise NotImplementedError

    def _summary(self, sizes: list[str], member: str, members: Collection[Any]) -> str:
        moments = [m / KNM for each in members for m in (each.min_moment, each.max_moment)]
        deflection = max((each.max_deflection for each in members), key=abs)
        law = f"law {self._cases.load_cases.structure.law}"
        loads = [f"live load on {counted(len(self.live_on), member)}"] * bool(self.live_on)
        parts = [*sizes, "uncracked" if self._solution.law.measure == NEVER else law, *loads]
        warned = f"; {counted(len(self.warnings), 'warning')}" * bool(self.warnings)
        return (
            f"<{type(self).__name__}: {', '.join(parts)}; moments {min(moments):.4g} to "
            f"{max(moments):.4g} kNm, largest deflection {deflection:.4g} mm{warned}>"
        )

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
        """The same structure and loads, with the law's uncracked sections throughout."""
        return self._of(self._cases.uncracked())

    @property
    def history(self) -> tuple[float, ...]:
        """The out-of-balance moment of each cycle, as a share of the load's."""
        return tuple(self._solution.history[: self.iterations].tolist())

    @property
    def iterations(self) -> int:
        return self._listed(self._solution.status["cycles"])[0]
