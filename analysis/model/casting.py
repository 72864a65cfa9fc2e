"""Unpropped construction: what the girders carry alone, and its sum with the rest. N and mm."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, first_greatest
from analysis.model.builder import ON_GIRDER
from analysis.model.intervals import Intervals
from analysis.model.member_sections import bay_starts
from analysis.model.shapes import set_largest_deflections
from analysis.model.solution import Solution
from analysis.solver.inputs import Model
from analysis.solver.iteration.equilibrium import ROUNDING
from analysis.solver.postprocessing.outputs import MOMENT
from analysis.solver.records import ALONG_B

# The two measures of second-order effects are linear in the axial forces. The girders' own take
# the stiffness of the steel alone, so their sum is on the safe side.
ADDED = """
    axial moment_left moment_right midspan_deflection midspan_from_chord drop_left drop_right
    shear_left shear_right rotation_left rotation_right reaction_left reaction_right sway_left tilt
    buckling_share
"""


class Stages(NamedTuple):
    whole: Model
    casting: Model  # with the self weight and the casting loads
    composite: Model  # with all other loads, and the settlements


def split_at_casting(model: Model) -> Stages:
    tops = model.members["dofs"][model.members["direction"] < 0, ALONG_B]  # of the columns
    has_weight = np.isin(np.arange(model.dofs.shape[1]), tops)
    is_cast = model.loads["case"][0] == ON_GIRDER

    def part(is_early: bool) -> Model:
        spans, dofs = model.spans.copy(), model.dofs.copy()
        for name in ("udl", "live_udl") if is_early else ("weight",):
            spans[name] = 0.0
        dofs["load"] *= has_weight == is_early
        dofs["value"] *= not is_early
        loads = np.ascontiguousarray(model.loads[:, is_cast == is_early])
        return model._replace(spans=spans, dofs=dofs, loads=loads)

    return Stages(model, part(True), part(False))


def with_shed_load(model: Model, first: Model, casting: Solution) -> Model:
    """A spring that has crept since the `first` model hands some of its casting load back."""
    if not (lost := first.dofs["spring"] - model.dofs["spring"]).any():
        return model
    shed = lost * casting.state().dofs["value"]
    dofs = np.broadcast_to(model.dofs, shed.shape).copy()
    dofs["load"] += shed
    return model._replace(dofs=dofs)


class Unpropped(Solution):
    """The forces and the movements of the `composite` structure, plus those of the `casting`.

    Its zones, its cracks and its places are those of the composite structure alone.
    """

    def __init__(self, composite: Solution, casting: Solution, intervals: Intervals) -> None:
        vars(self).update(vars(composite))
        self._composite, self.casting = composite, casting
        if not self.members.size:
            return
        self.members, self.status = self.members.copy(), self.status.copy()
        for name in ADDED.split():
            self.members[name] += casting.members[name]
        self._set_extreme_moments(intervals)
        set_largest_deflections(self)
        self._set_sags()

    @property
    def composite(self) -> Solution:
        return self._composite

    def values(self, quantity: int, spans: Array, t: Array) -> Array:
        return super().values(quantity, spans, t) + self.casting.values(quantity, spans, t)

    def in_spans(self, quantity: int, t: Array) -> Array:
        """Each part keeps its own, since the store cannot tell the sum from the composite part."""
        return self._composite.in_spans(quantity, t) + self.casting.in_spans(quantity, t)

    def piece_starts(self) -> tuple[Array, Array]:
        both = zip(super().piece_starts(), self.casting.piece_starts(), strict=True)
        spans, shares = map(np.concatenate, both)
        first = np.unique(spans + 1j * shares.round(9), return_index=True)[1]
        return spans[first], shares[first]

    def _set_extreme_moments(self, intervals: Intervals) -> None:
        members, cubics = (
            self.members.reshape(-1),
            self.values(MOMENT, intervals.spans, intervals.samples),
        )
        spans, t = intervals.peaks(cubics[:, None])
        moments = np.nan_to_num(self.at(MOMENT, spans, t))
        scale = (self.status["moment_scale"] + self.casting.status["moment_scale"]).clip(1e-300)
        rounded = (moments / scale[spans // self.members.shape[1]] / ROUNDING).round()
        high, low = (first_greatest(spans, len(members), sign * rounded) for sign in (1, -1))
        members["max_moment"], members["min_moment"] = moments[high], moments[low]
        members["max_moment_at"] = t[high] * members["length"]

    def _set_sags(self) -> None:
        model, members = self.model, self.members
        reach = 2 - (model.bays["holds_left"] & model.bays["holds_right"])
        is_beam = model.members["direction"][model.bays["first"]] > 0
        counts = np.diff(bay_starts(model), append=members.shape[1])
        share = (is_beam / reach).repeat(counts) / members["bay_length"]
        members["sag"] = np.abs(members["relative_deflection"]) * share
        self.status["sag"] = members["sag"].max(axis=1)
