"""What the analysis of a frame gives. N and mm; bays, floors, lines and storeys count from 1."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.codes.checks import MULTIPLIER
from analysis.errors import InputError
from analysis.lazy import cached_property
from analysis.model.patterns import Pattern, envelope_method, loaded_spans, wind_of
from analysis.results.cases import Cases
from analysis.results.frame_envelope import FrameEnvelope, frame_envelope
from analysis.results.frame_members import (
    BaseReaction,
    ColumnResult,
    FrameBeamResult,
    FrameValues,
    frame_sway,
    frame_values,
)
from analysis.results.members import picked, zones_of
from analysis.results.result import Aged, Result, counted
from analysis.results.verdicts import FrameCheck
from analysis.solver.postprocessing.outputs import DEFLECTION, MOMENT, ROTATION, SHEAR
from analysis.structures.frame import Frame, Place


def loaded_places(frame: Frame, pattern: Pattern) -> tuple[Place, ...]:
    return tuple(sorted(frame.places[index] for index in loaded_spans(pattern)))


@dataclass(frozen=True, eq=False, repr=False)
class FrameResult(Result):
    """A frame under its dead load, and its live load on each (bay, floor) in `live_on`.

    Each quantity is worked out when it is first read.
    """

    frame: Frame
    live_on: Collection[Place]
    _cases: Cases

    @classmethod
    def _of(cls, cases: Cases) -> Self:
        frame: Frame = cases.load_cases.structure  # type: ignore[assignment]
        return cls(frame, frozenset(loaded_places(frame, cases.patterns[-1])), cases)

    def __repr__(self) -> str:
        sizes = [counted(len(self.frame.bays), "bay"), counted(len(self.frame.storeys), "storey")]
        return self._summary(sizes, "beam", self.beams)

    @property
    def wind(self) -> int:
        """1 where the wind acts as it is given, and −1 where it is reversed.

        It is 0 but in some of `envelope.cases`.
        """
        return wind_of(self._cases.patterns[-1])

    @cached_property
    def long_term(self) -> "LongTermFrameResult | None":
        """After creep and shrinkage, under the sustained load. None unless the frame asks for it.

        Each pattern keeps the cracks that its full live load makes.
        """
        return LongTermFrameResult._of(cases) if (cases := self._cases.long_term) else None

    @cached_property
    def checks(self) -> tuple[FrameCheck, ...]:
        """The worst of each kind of `member_checks`."""
        return self._listed_checks(self._checker.checks)

    @cached_property
    def member_checks(self) -> tuple[FrameCheck, ...]:
        """Each of the frame's checks for each beam and column that it has a meaning for."""
        return self._listed_checks(self._checker.span_checks)

    @cached_property
    def envelope(self) -> "FrameEnvelope[FrameResult] | None":
        """The extremes over the patterns of live load and wind, or None without either."""
        if len(self._cases.patterns) == 1:
            return None
        parts: Any = (tuple(self._listed(part)) for part in frame_envelope(self.frame, self._cases))
        return FrameEnvelope(self._each_pattern, *parts, method=envelope_method(self.frame))  # type: ignore[misc]

    @property
    def _sections(self) -> list[Any]:
        """They need have no names, so two that are equal each keep their place."""
        return self._cases.load_cases.sections

    @cached_property
    def _values(self) -> FrameValues:
        return frame_values(self.frame, self._cases)

    @cached_property
    def _zones(self) -> Array:
        return np.fromiter(zones_of(self._solution), object)

    @cached_property
    def beams(self) -> tuple[FrameBeamResult, ...]:
        """Floor by floor, from left to right."""
        values = self._values.beams | {"zones": self._zones[: self.frame.beam_count]}
        return tuple(self._listed(picked(FrameBeamResult, values)))

    @cached_property
    def columns(self) -> tuple[ColumnResult, ...]:
        """Storey by storey, from left to right."""
        values = self._values.columns | {"zones": self._zones[self.frame.beam_count :]}
        return tuple(self._listed(picked(ColumnResult, values)))

    @cached_property
    def reactions(self) -> tuple[BaseReaction, ...]:
        return tuple(self._listed(picked(BaseReaction, self._values.reactions)))

    @cached_property
    def sway(self) -> tuple[float, ...]:
        """The movement of each floor's left joint, to the right."""
        return tuple(self._listed(frame_sway(self.frame, self._solution.members)))

    def beam(self, bay: int, floor: int) -> FrameBeamResult:
        return self.beams[self._number(bay, floor)]

    def column(self, line: int, storey: int) -> ColumnResult:
        if (line, storey) not in self.frame.column_places:
            lines, storeys = self.frame.column_places[-1]
            raise InputError(f"the frame has lines 1 to {lines} and storeys 1 to {storeys}")
        return self.columns[(storey - 1) * len(self.frame.bases) + line - 1]

    def moment(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """About the member's axis, at distances x from a beam's left end."""
        return self._solution.at(MOMENT, *self._locate(bay, floor, x))

    def shear(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """dM/dx at distances x from a beam's left end; at a jump, just right of it."""
        return self._solution.at(SHEAR, *self._locate(bay, floor, x))

    def rotation(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """In radians, clockwise, at distances x from a beam's left end."""
        return self._solution.at(ROTATION, *self._locate(bay, floor, x))

    def deflection(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """At distances x from a beam's left end, the drop of its ends included."""
        return self._solution.at(DEFLECTION, *self._locate(bay, floor, x))

    def total_deflection(self, bay: int, floor: int, x: ArrayLike, pattern: int = -1) -> Array:
        """The long-term `deflection`, and what the rest of the live load adds to it at once.

        `pattern` is a place in `envelope.cases`. The last has all the live load on.
        """
        spans, t = self._locate(bay, floor, x)
        return self._total(pattern, spans, t[:, None])[:, 0]

    @cached_property
    def _pattern_places(self) -> list[tuple[Place, ...]]:
        return [loaded_places(self.frame, pattern) for pattern in self._cases.patterns]

    def _check(self, span: int, pattern: int, **values: Any) -> FrameCheck:
        frame, count, nowhere = self.frame, self.frame.beam_count, (None, None)
        bay, floor = frame.places[span - 1] if span <= count else nowhere
        line, storey = frame.column_places[span - 1 - count] if span > count else nowhere
        values |= {"bay": bay, "floor": floor, "line": line, "storey": storey}
        wind = wind_of(self._cases.patterns[pattern])
        return FrameCheck(
            pattern=self._pattern_places[pattern], wind=wind, case=pattern + 1, **values
        )

    def _number(self, bay: int, floor: int) -> int:
        bays, floors = len(self.frame.bays), len(self.frame.storeys)
        if not (1 <= bay <= bays and 1 <= floor <= floors):
            raise InputError(f"the frame has bays 1 to {bays} and floors 1 to {floors}")
        return (floor - 1) * bays + bay - 1

    def _locate(self, bay: int, floor: int, x: ArrayLike) -> tuple[Array, Array]:
        number = self._number(bay, floor)
        t = numbers("x", x).ravel() / self.frame.bays[bay - 1]
        if not ((t >= 0) & (t <= 1)).all():
            raise InputError(f"x must lie on the beam, from 0 to {self.frame.bays[bay - 1]:g} mm")
        return np.full(len(t), number), t


class LongTermFrameResult(Aged, FrameResult):
    """A frame after creep and shrinkage, under its dead load and the live load that stays.

    `creep` and `shrinkage` are the greatest of any section's. With ACI's method they are None,
    and `multipliers` holds each beam's λ.
    """

    @property
    def multipliers(self) -> tuple[float, ...] | None:
        if self.method != MULTIPLIER:
            return None
        return tuple(self._listed(self._solution.growth)[: self.frame.beam_count])
