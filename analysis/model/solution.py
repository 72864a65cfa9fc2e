"""One load case of a model, solved for all its rows, and what can be read from it. N and mm."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from analysis.arrays import Array
from analysis.model.member_sections import LawSections
from analysis.model.store import Store
from analysis.solver.inputs import LoadCase, Model
from analysis.solver.laws import NEVER, PEAK, Law
from analysis.solver.loading import SLIVER
from analysis.solver.perturbation import PERTURBED
from analysis.solver.postprocessing.outputs import (
    FRONTS_PER_PIECE,
    MEMBER_RESULT,
    PLACE,
    PLACES_PER_PIECE,
    PLANE,
    ZONE,
    Outputs,
)
from analysis.solver.records import CRACK, NO_CRACKS
from analysis.solver.rows import (
    Counts,
    State,
    most_records,
    new_state,
    solve_and_read,
)

Kept = TypeVar("Kept")
NO_GROWTH, NO_RATES, NO_ZONES = np.empty((0, 0)), Outputs().stress_rates, Outputs().zones
HELD_CUT = (
    "a minimum of |M| that divides two cracked zones kept moving, "
    "so its place was held fixed for the last cycles"
)


class Places(NamedTuple):
    """Where a stress can be greatest."""

    records: Array  # PLACE
    planes: Array  # a PLANE for each, or none if no concrete section has an axial force
    ageing: Array = np.empty(0)  # fibres × places: what creep and shrinkage add to the stresses


def _shortened(records: Array, count: int) -> Array:
    records.resize(count, refcheck=False)  # which is much faster than a copy
    return records


class Solution:
    """The solved state lies in the `store`. Without one, each reading solves the rows again.

    A place is a span's number, which counts through all the rows, and a share t of that span.
    `live`, `growth` and `initial_share` are those of a `LoadCase`. The rows that `keeps` marks, or
    else all, keep the cracks of an `earlier` solution.
    """

    def __init__(
        self,
        model: Model,
        law: Law,
        sections: LawSections,
        live: Array,
        store: Store | None = None,
        *,
        with_members: bool = True,
        stress_rates: Array = NO_RATES,
        earlier: "Solution | None" = None,
        keeps: Array | None = None,
        growth: Array = NO_GROWTH,
        initial_share: float = 1.0,
    ) -> None:
        self.model, self.law, self.sections, self.growth = model, law, sections, growth
        self._store, self._key, self._earlier, self._keeps = store, object(), earlier, keeps
        records, own, _, outlines, layers = sections
        self._case = LoadCase(
            records, outlines, layers, live, NO_CRACKS, own, growth, initial_share
        )
        shape = (model.rows, model.spans.shape[1]) if with_members else (0, 0)
        self.members = (np.empty if model.is_uniform else np.zeros)(shape, MEMBER_RESULT)
        cracks, zones = self._earlier_cracks(), NO_ZONES
        with_zones = with_members and model.rows == 1 and store is not None  # which saves a call
        if with_zones:
            zones = np.empty(most_records(model, 1, len(cracks))[1], ZONE)
        out = Outputs(self.members, not model.is_uniform, stress_rates, zones)
        state, counts = self._run(out, cracks)
        self.status, self.history = state.status, state.history
        if store and with_zones:
            store.put((self._key, "zones"), _shortened(zones, counts.zones))

    def kept(self, name: object, compute: Callable[[], Kept]) -> Kept:
        """Something that follows from this solution, from the store if it is there."""
        return self._store.get((self._key, name), compute) if self._store else compute()

    def _earlier_cracks(self) -> Array:
        if self._earlier is None:
            return NO_CRACKS
        cracks, keeps, count = self._earlier.cracks, self._keeps, len(self.model.members)
        return cracks if keeps is None else cracks[keeps[cracks["element"] // count]]

    def _run(self, out: Outputs, cracks: Array) -> tuple[State, Counts]:
        case = self._case._replace(cracks=cracks) if len(cracks) else self._case
        if self._store and (state := self._store.find(self._key)):
            return state, solve_and_read(self.model, case, self.law, state, out, True)
        state = new_state(self.model, case, self._store is not None)
        counts = solve_and_read(self.model, case, self.law, state, out, False)
        if self._store:
            _shortened(state.pieces, counts.pieces), _shortened(state.stretches, counts.stretches)
            self._store.put(self._key, state)
        return state, counts

    def _list(self, name: str, kind: np.dtype, **options: object) -> Array:
        """The zones or the cracks of `Outputs`."""
        cracks = self._earlier_cracks()
        records = np.empty(most_records(self.model, self.model.rows, len(cracks))[1], kind)
        counts = self._run(Outputs(**{name: records}, **options), cracks)[1]  # type: ignore[arg-type]
        return _shortened(records, getattr(counts, name))

    @property
    def zones(self) -> Array:
        return self.kept("zones", lambda: self._list("zones", ZONE))

    @property
    def cracks(self) -> Array:
        """What the law softens, as `CRACK` records for a later load to keep."""
        return self.kept("cracks", lambda: self._list("cracks", CRACK))

    def cracked_lengths(self) -> Array:
        """Where M passes a section's own Mcr, or the Mcr that the law gives to its member."""
        if self.law.measure == NEVER:
            return NO_CRACKS
        lists = [] if self.law.measure == PEAK else [self.cracks]
        if self.law.measure == PEAK or self.law.by_member:
            lists.append(self._list("cracks", CRACK, by_own_mcr=True))
        return merged(lists)

    def _has_axial_force(self) -> bool:
        return bool(self.members["axial"].any())

    def state(self) -> State:
        return self._run(Outputs(), self._earlier_cracks())[0]

    def places(self, open_cracks: Array = NO_CRACKS) -> Places:
        """In `open_cracks`, a section is cracked however small its moment."""
        cracks, with_fronts = self._earlier_cracks(), self._has_axial_force()
        pieces = most_records(self.model, self.model.rows, len(cracks))[0]
        room = pieces * (PLACES_PER_PIECE + FRONTS_PER_PIECE * with_fronts)
        places, planes = (
            np.empty(room, PLACE),
            np.empty(room * bool(len(self._case.outlines)), PLANE),
        )
        out = Outputs(
            places=places, planes=planes, open_cracks=open_cracks, with_fronts=with_fronts
        )
        count = self._run(out, cracks)[1].places
        return Places(_shortened(places, count), _shortened(planes, min(count, len(planes))))

    def with_planes(self, places: Array) -> Places:
        """The strains that these places' own forces give to the sections of this solution."""
        planes = np.empty(len(places) * bool(len(self._case.outlines)), PLANE)
        if len(planes):
            out = Outputs(places=places, planes=planes, given_places=len(places))
            model = self.model._replace(rows=0)
            solve_and_read(
                model, self._case, self.law, new_state(model, self._case, True), out, True
            )
        return Places(places, planes)

    def values(self, quantity: int, spans: Array, t: Array) -> Array:
        """`t` has a line of shares for each of `spans`, or one for all. The rows must be in order.

        At a jump, the value is that just right of it; at t = 1, that just inside the span.
        """
        found = np.zeros((len(spans), t.shape[1]))
        places = {"spans": np.array(spans, np.int64), "t": np.array(t, float, order="C")}
        out = Outputs(quantity=quantity, values=found)._replace(**places)  # type: ignore[arg-type]
        self._run(out, self._earlier_cracks())
        return found

    def at(self, quantity: int, spans: Array, t: Array) -> Array:
        """The same, with one share for each of `spans`."""
        return self.values(quantity, spans, t[:, None])[:, 0]

    def piece_starts(self) -> tuple[Array, Array]:
        """Of a single row: each piece's span, and the share of that span at which it starts."""
        state = self.state()
        spans = state.spans[0][state.pieces["span"]]
        shares = (state.pieces["start"] - spans["start"]) / (spans["end"] - spans["start"])
        return state.pieces["span"].astype(int), shares

    def warnings(self) -> dict[str, Array]:
        """What the iteration can warn of, with the rows that it holds for."""
        return {PERTURBED: self.status["is_perturbed"], HELD_CUT: self.status["held_a_cut"]}


def merged(cracks: list[Array]) -> Array:
    """The lengths that any of these lists holds, for each sign. Only their places count."""
    found = np.concatenate(cracks, dtype=CRACK) if len(cracks) > 1 else cracks[0]
    if not len(found):
        return NO_CRACKS
    found = found[np.lexsort([found["start"], found["sign"], found["element"]])]
    # Each element and sign gets a range of its own on one line.
    offset = 4 * found["element"] + found["sign"]
    reach = np.maximum.accumulate(found["end"] + offset)
    firsts = np.flatnonzero(np.append(True, (found["start"] + offset)[1:] > reach[:-1] + SLIVER))
    joined = found[firsts]
    joined["end"] = np.maximum.reduceat(found["end"], firsts)
    return joined
