"""What the analysis of a frame gives. N and mm; bays, floors, lines and storeys count from 1."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, numbers
from analysis.errors import InputError
from analysis.frames.frame import Frame
from analysis.frames.members import BaseReaction, ColumnResult, FrameBeamResult
from analysis.frames.model import beam_properties, frame_model
from analysis.frames.plausibility import frame_doubts, result_doubts
from analysis.solver.laws import UNCRACKED, Law
from analysis.solver.records import ACROSS_A, ACROSS_B, ALONG_A
from analysis.solver.solution import Iterated, Solution, without_noise


@dataclass(frozen=True, eq=False)
class FrameResult(Iterated):
    """Each quantity is worked out when it is first read."""

    frame: Frame
    _solution: Solution = field(repr=False)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = result_doubts(self.frame, self.beams, self.columns, self.sway)
        return (*frame_doubts(self.frame), *self._solution.warnings, *found)

    @cached_property
    def uncracked(self) -> "FrameResult":
        """The same frame with slabs that never crack."""
        return solve_frame(self.frame, UNCRACKED)

    @cached_property
    def beams(self) -> tuple[FrameBeamResult, ...]:
        """Floor by floor, from left to right."""
        solution, sections = self._solution, beam_properties(self.frame)
        middles = solution.deflection(np.arange(len(sections)), np.full(len(sections), 0.5))
        drops = zip(*(solution.movement(dof).tolist() for dof in (ACROSS_A, ACROSS_B)), strict=True)
        beams = []
        for index, (section, (axial, left, right), middle, (drop_left, drop_right)) in enumerate(
            zip(sections, self._forces, middles.tolist(), drops, strict=False)
        ):
            floor, bay = divmod(index, len(self.frame.bays))
            beams.append(
                FrameBeamResult(
                    bay + 1,
                    floor + 1,
                    left,
                    right,
                    section.top_moment(axial, left),
                    section.top_moment(axial, right),
                    axial,
                    middle - (drop_left + drop_right) / 2,
                    drop_left,
                    drop_right,
                    solution.zones(index),
                )
            )
        return tuple(beams)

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

    def deflection(self, bay: int, floor: int, x: ArrayLike) -> Array:
        """At distances x from a beam's left end, the drop of its ends included."""
        return self._solution.deflection(*self._locate(bay, floor, x))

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


def solve_frame(frame: Frame, law: Law) -> FrameResult:
    return FrameResult(frame, Solution(frame_model(frame), law))
