"""What the analysis of a frame gives. N and mm; bays, floors, lines and storeys count from 1."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.errors import InputError
from analysis.lazy import cached_property
from analysis.results.cases import Cases
from analysis.results.envelope import (
    BeamEnvelope,
    ColumnEnvelope,
    FrameEnvelope,
    ReactionEnvelope,
    extent,
    extremes,
)
from analysis.results.members import (
    BaseReaction,
    ColumnResult,
    FrameBeamResult,
    frame_beams,
    frame_columns,
    frame_reactions,
    frame_sway,
    picked,
    zones_of,
)
from analysis.results.result import Result, counted
from analysis.results.warnings import frame_warnings
from analysis.solver.postprocessing.outputs import DEFLECTION, MOMENT, ROTATION, SHEAR
from analysis.structures.frame import Frame, Place
from analysis.structures.plausibility import structure_warnings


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
        return cls(frame, frozenset(frame.places[index] for index in cases.patterns[-1]), cases)

    def __repr__(self) -> str:
        sizes = [counted(len(self.frame.bays), "bay"), counted(len(self.frame.storeys), "storey")]
        return self._summary(sizes, "beam", self.beams)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return (*structure_warnings(self.frame), *frame_warnings(self.frame, self._cases))

    @cached_property
    def envelope(self) -> "FrameEnvelope[FrameResult] | None":
        """The extremes over the live load patterns, or None without live load."""
        frame, members = self.frame, [solution.members for solution in self._cases.solutions]
        if len(members) == 1:
            return None
        beams = [frame_beams(frame, self._cases, index) for index in range(len(members))]
        bar_stress = np.max([each["bar_stress"] for each in beams], axis=0)
        parts = (
            extremes(BeamEnvelope, beams, bar_stress=bar_stress),
            extremes(ColumnEnvelope, [frame_columns(frame, each) for each in members]),
            extremes(ReactionEnvelope, [frame_reactions(frame, each) for each in members]),
            extent(frame_sway(frame, each) for each in members),
        )
        return FrameEnvelope(self._each_pattern, *(tuple(self._listed(part)) for part in parts))

    @cached_property
    def beams(self) -> tuple[FrameBeamResult, ...]:
        """Floor by floor, from left to right."""
        columns = frame_beams(self.frame, self._cases) | {"zones": self._zones}
        return tuple(self._listed(picked(FrameBeamResult, columns)))

    @property
    def _zones(self) -> Array:
        return np.fromiter(zones_of(self._solution), object, len(self.frame.places))

    @cached_property
    def columns(self) -> tuple[ColumnResult, ...]:
        """Storey by storey, from left to right."""
        return tuple(
            self._listed(picked(ColumnResult, frame_columns(self.frame, self._solution.members)))
        )

    @cached_property
    def reactions(self) -> tuple[BaseReaction, ...]:
        columns = frame_reactions(self.frame, self._solution.members)
        return tuple(self._listed(picked(BaseReaction, columns)))

    @cached_property
    def sway(self) -> tuple[float, ...]:
        """The movement of each floor's left joint, to the right."""
        return tuple(self._listed(frame_sway(self.frame, self._solution.members)))

    def beam(self, bay: int, floor: int) -> FrameBeamResult:
        return self.beams[self._number(bay, floor)]

    def moment(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """About the uncracked centroid, at distances x from a beam's left end."""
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
