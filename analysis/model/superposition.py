"""The forces of a structure that takes its passing loads after creep and shrinkage. N and mm."""

from typing import Any

import numpy as np

from analysis.arrays import Array, end_to_end
from analysis.lazy import cached_property
from analysis.model.intervals import JUST_LEFT
from analysis.model.solution import Solution
from analysis.solver.postprocessing.outputs import MOMENT, Outputs
from analysis.solver.records import AXIAL
from analysis.solver.rows import Counts, SolvedSystems, solve_and_read


class Superposition(Solution):
    """The forces of `later`, plus those of `full`, less those of `sustained`.

    The first and the last carry the same loads. So the sum is `full` with other end forces, and its
    moments and its places are exact. Its deflections are not those of the sum.
    """

    def __init__(self, later: Solution, full: Solution, sustained: Solution) -> None:
        self.later, self.full, self._sustained, self._key = later, full, sustained, object()

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "full"), name)

    @cached_property
    def _change(self) -> Array:
        return self.later.state().elements["force"] - self._sustained.state().elements["force"]

    def _read(self, out: Outputs) -> tuple[SolvedSystems, Counts]:
        state = self.full.state()
        elements = end_to_end([state.elements])  # which copies records much faster
        state = state._replace(elements=elements, status=state.status.copy())
        state.elements["force"] += self._change
        return solve_and_read(self.model, self.case, self.law, out, state)

    def stress_bounds(self, rates: Array) -> Array:
        """Those of a status, for these stresses of a unit moment. They hold the full load's too."""
        out = Outputs(np.zeros_like(self.members), not self.model.is_uniform, rates)
        return self._read(out)[0].status["stress_bounds"]

    def _has_axial_force(self) -> bool:
        return super()._has_axial_force() or bool(self._change[..., AXIAL].any())

    def under_sustained_load(self, places: Array) -> Array:
        """The same `PLACE` records, with the forces of `later`."""
        spans, found = places["span"], places.copy()
        t = places["at"] / self.members["length"].ravel()[spans]
        sides = np.column_stack([t, np.maximum(t - JUST_LEFT, 0.0)])  # which differ at a couple
        side = np.abs(self.values(MOMENT, spans, sides) - places["moment"][:, None]).argmin(axis=1)
        found["moment"] = self.later.at(MOMENT, spans, np.choose(side, sides.T))
        if self._has_axial_force():  # in a frame, where each member is one span
            found["axial"] = self.later.state().elements["force"][..., AXIAL].ravel()[spans]
        return found
