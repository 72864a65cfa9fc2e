"""What the analysis of a frame gives. N and mm; bays, floors, lines and storeys count from 1."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.errors import InputError
from analysis.frames.envelope import FrameEnvelope, frame_envelope
from analysis.frames.frame import Frame, Place
from analysis.frames.members import BaseReaction, ColumnResult, FrameBeamResult, beam_results
from analysis.frames.model import frame_model
from analysis.frames.plausibility import frame_doubts, result_doubts
from analysis.headline import counted, headline
from analysis.solver.laws import NEVER, UNCRACKED, Law
from analysis.solver.records import ALONG_A
from analysis.solver.solution import Iterated, Solution, without_noise


@dataclass(frozen=True, eq=False, repr=False)
class FrameResult(Iterated):
    """A frame under its dead load, and its live load on each (bay, floor) in `live_on`.

    Each quantity is worked out when it is first read.
    """

    frame: Frame
    _solution: Solution
    live_on: Collection[Place] = ()
    _other_patterns: tuple["FrameResult", ...] = ()

    def __repr__(self) -> str:
        moments = [m for beam in self.beams for m in (beam.min_moment, beam.max_moment)]
        values = headline(moments, [beam.max_deflection for beam in self.beams], self.warnings)
        return f"<FrameResult: {self._description}; {values}>"

    def _repr_html_(self) -> str:
        from analysis.output.notebook import result_html

        return result_html(self)

    @property
    def _description(self) -> str:
        sizes = counted(len(self.frame.bays), "bay"), counted(len(self.frame.storeys), "storey")
        law = "uncracked" if self._solution.law.measure == NEVER else f"law {self.frame.law}"
        live = [f"live load on {counted(len(self.live_on), 'beam')}"] * bool(self.live_on)
        return ", ".join([*sizes, law, *live])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        notes = dict.fromkeys(note for case in self._cases for note in case._solution.warnings)
        return (*frame_doubts(self.frame), *notes, *result_doubts(self.frame, self._cases))

    @cached_property
    def uncracked(self) -> "FrameResult":
        """The same frame and loads, with slabs that never crack."""
        return solve_frame(self.frame, UNCRACKED, [self.live_on])

    @cached_property
    def envelope(self) -> "FrameEnvelope[FrameResult] | None":
        """The extremes over the live load patterns, or None without live load."""
        return frame_envelope(self._cases) if self._other_patterns else None

    @cached_property
    def beams(self) -> tuple[FrameBeamResult, ...]:
        """Floor by floor, from left to right."""
        return beam_results(self.frame, self._solution, self._forces)

    @cached_property
    def columns(self) -> tuple[ColumnResult, ...]:
        """Storey by storey, from left to right."""
        bays, heights = len(self.frame.bays), self.frame.storeys
        columns = []
        for index, (axial, bottom, top) in enumerate(self._forces[bays * len(heights) :]):
            storey, line = divmod(index, bays + 1)
            shear = (top - bottom) / heights[storey]
            columns.append(ColumnResult(line + 1, storey + 1, bottom, top, axial, shear))
        return tuple(columns)

    @cached_property
    def reactions(self) -> tuple[BaseReaction, ...]:
        return tuple(
            BaseReaction(column.line, -column.shear, -column.axial, column.moment_bottom)
            for column in self.columns[: len(self.frame.bays) + 1]
        )

    @cached_property
    def sway(self) -> tuple[float, ...]:
        """The movement of each floor's left joint, to the right."""
        bays, floors = len(self.frame.bays), len(self.frame.storeys)
        return tuple(self._solution.movement(ALONG_A)[: bays * floors : bays].tolist())

    def beam(self, bay: int, floor: int) -> FrameBeamResult:
        return self.beams[self._number(bay, floor)]

    def moment(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """About the uncracked centroid, at distances x from a beam's left end."""
        return self._solution.moment_and_shear(*self._locate(bay, floor, x))[0]

    def shear(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """dM/dx at distances x from a beam's left end; at a jump, just right of it."""
        return self._solution.moment_and_shear(*self._locate(bay, floor, x))[1]

    def rotation(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """In radians, clockwise, at distances x from a beam's left end."""
        return self._solution.rotation(*self._locate(bay, floor, x))

    def deflection(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """At distances x from a beam's left end, the drop of its ends included."""
        return self._solution.deflection(*self._locate(bay, floor, x))

    @property
    def _cases(self) -> tuple["FrameResult", ...]:
        return (*self._other_patterns, self)

    @cached_property
    def _forces(self) -> list[list[float]]:
        return without_noise(self._solution.forces, self._solution.moment_scale / 1e3).tolist()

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


def solve_frame(
    frame: Frame, law: Law, patterns: Sequence[Collection[Place]] = ((),)
) -> FrameResult:
    """Under the last of `patterns`. Each other one is an analysis of its own."""
    *others, last = (
        FrameResult(frame, Solution(frame_model(frame, on), law), on) for on in patterns
    )
    return replace(last, _other_patterns=tuple(others))
