"""One loading of a model, solved for all its rows, and what can be read from it. N and mm."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from analysis.arrays import Array, end_to_end
from analysis.model.store import Store
from analysis.solver.inputs import Loading, Model
from analysis.solver.laws import NEVER, PEAK, Law
from analysis.solver.loading import SLIVER
from analysis.solver.postprocessing.kept_cracks import CRACKS_PER_STRETCH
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
from analysis.solver.rows import Counts, SolvedSystems, most_records, solve_and_read

Kept = TypeVar("Kept")
NO_RATES, NO_POINTS = Outputs().stress_rates, (np.empty(0, np.int64), np.empty(0))


class Places(NamedTuple):
    """Where a stress can be greatest."""

    records: Array  # PLACE
    planes: Array  # a PLANE for each, or none if no concrete section has an axial force
    ageing: Array = np.empty(0)  # fibres × places: what creep and shrinkage add to the stresses
    # The moment of an unpropped girder's casting load, and its stresses at the girder's two faces.
    casting: Array = np.empty(0)


def _shortened(records: Array, count: int) -> Array:
    records.resize(count, refcheck=False)  # which is much faster than a copy
    return records


class Solution:
    """The solved state lies in the `store`. Without one, each reading solves the rows again.

    A place is a span's number, which counts through all the rows, and a share t of that span.
    The rows that `keeps` marks, or else all, keep the cracks of an `earlier` solution. Those hold
    the cracks of the `case` too, which the other rows keep alone.
    """

    block: "Solution | None" = None  # that holds it as a row; see `Row`
    row = 0

    def __init__(
        self,
        model: Model,
        law: Law,
        case: Loading,
        store: Store | None = None,
        *,
        with_members: bool = True,
        stress_rates: Array = NO_RATES,
        earlier: "Solution | None" = None,
        keeps: Array | None = None,
        with_tilt: bool = True,
        with_peak: bool = True,
    ) -> None:
        self.model, self.law, self.case = model, law, case
        self._store, self._key, self._earlier, self._keeps = store, object(), earlier, keeps
        shape = (model.rows, model.spans.shape[1]) if with_members else (0, 0)
        self.members = (np.empty if model.is_uniform else np.zeros)(shape, MEMBER_RESULT)
        with_zones = with_members and model.rows == 1 and store is not None  # which saves a call
        zones = np.empty(self._room()[1] if with_zones else 0, ZONE)
        out = Outputs(self.members, not model.is_uniform, stress_rates, zones, with_tilt, with_peak)
        state, counts = solve_and_read(model, self._with_cracks(), law, out, None, bool(store))
        self.status, self.history = state.status, state.history
        self._keep(state, counts)
        if store and with_zones:
            store.put((self._key, "zones"), _shortened(zones, counts.zones))

    @property
    def composite(self) -> "Solution":
        """Without what an unpropped girder carries alone."""
        return self

    def kept(self, name: object, compute: Callable[[], Kept]) -> Kept:
        """Something that follows from this solution, from the store if it is there."""
        return self._store.get((self._key, name), compute) if self._store else compute()

    def _with_cracks(self) -> Loading:
        if self._earlier is None:
            return self.case
        cracks, keeps, count = self._earlier.cracks, self._keeps, len(self.model.members)
        if keeps is not None:
            own = self.case.cracks
            parts = cracks[keeps[cracks["element"] // count]], own[~keeps[own["element"] // count]]
            cracks = np.concatenate(parts, dtype=CRACK)
            cracks = cracks[cracks["element"].argsort(kind="stable")]
        return self.case._replace(cracks=cracks)

    def _keep(self, state: SolvedSystems, counts: Counts) -> None:
        if self._store:
            _shortened(state.pieces, counts.pieces), _shortened(state.stretches, counts.stretches)
            self._store.put(self._key, state)

    def _read(self, out: Outputs) -> tuple[SolvedSystems, Counts]:
        case, known = self._with_cracks(), self._store.find(self._key) if self._store else None
        found = solve_and_read(self.model, case, self.law, out, known, self._store is not None)
        if known is None:
            self._keep(*found)
        return found

    def _room(self) -> tuple[int, int]:
        return most_records(self.model, self.model.rows, len(self._with_cracks().cracks))

    def _list(self, name: str, kind: np.dtype, **options: Any) -> Array:
        """The zones or the cracks of `Outputs`."""
        is_cut = name == "cracks" and (self._earlier or len(self.case.cracks))
        options[name] = np.empty(self._room()[1] * (CRACKS_PER_STRETCH if is_cut else 1), kind)
        return _shortened(options[name], getattr(self._read(Outputs(**options))[1], name))

    @property
    def zones(self) -> Array:
        return self.kept("zones", lambda: self._list("zones", ZONE))

    @property
    def cracks(self) -> Array:
        """What the law softens, now or earlier, as `CRACK` records for a later load to keep."""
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

    def state(self) -> SolvedSystems:
        return self._read(Outputs())[0]

    def places(
        self, open_cracks: Array = NO_CRACKS, points: tuple[Array, Array] = NO_POINTS
    ) -> Places:
        """In `open_cracks`, a section is cracked however small its moment.

        `points` are the spans and the t of further places, in order. The crack fronts join them.
        """
        spans, t = points
        fronts = self._has_axial_force() or len(spans) > 0
        room = self._room()[0] * (PLACES_PER_PIECE + FRONTS_PER_PIECE * fronts) + len(spans)
        places = np.empty(room, PLACE)
        planes = np.empty(room * bool(len(self.case.outlines)), PLANE)
        out = Outputs(places=places, planes=planes, open_cracks=open_cracks, with_fronts=fronts)
        if len(spans):
            out = out._replace(spans=spans, t=t[:, None].copy())
        count = self._read(out)[1].places
        return Places(_shortened(places, count), _shortened(planes, min(count, len(planes))))

    def with_planes(self, places: Array) -> Places:
        """The strains that these places' own forces give to the sections of this solution."""
        planes = np.empty(len(places) * bool(len(self.case.outlines)), PLANE)
        if len(planes):
            out = Outputs(places=places, planes=planes, given_places=len(places))
            solve_and_read(self.model._replace(rows=0), self.case, self.law, out)
        return Places(places, planes)

    def values(self, quantity: int, spans: Array, t: Array) -> Array:
        """`t` has a line of shares for each of `spans`, or one for all. The rows must be in order.

        At a jump, the value is that just right of it; at t = 1, that just inside the span.
        """
        found = np.zeros((len(spans), t.shape[1]))
        places = {"spans": np.array(spans, np.int64), "t": np.array(t, float, order="C")}
        out = Outputs(quantity=quantity, values=found)._replace(**places)  # type: ignore[arg-type]
        self._read(out)
        return found

    def in_spans(self, quantity: int, t: Array) -> Array:
        """The same at one line of shares, in each span of each row."""
        spans = np.arange(self.model.rows * self.model.spans.shape[1])
        return self.kept((quantity, t.tobytes()), lambda: self.values(quantity, spans, t[None]))

    def at(self, quantity: int, spans: Array, t: Array) -> Array:
        """The same, with one share for each of `spans`."""
        return self.values(quantity, spans, t[:, None])[:, 0]

    def piece_starts(self) -> tuple[Array, Array]:
        """Of a single row: each piece's span, and the share of that span at which it starts."""
        state = self.state()
        spans = state.spans[0][state.pieces["span"]]
        shares = (state.pieces["start"] - spans["start"]) / (spans["end"] - spans["start"])
        return state.pieces["span"].astype(int), shares


def merged(cracks: list[Array]) -> Array:
    """The lengths that any of these lists holds, for each sign. Only their places count."""
    found = end_to_end(cracks) if len(cracks) > 1 else cracks[0]
    if not len(found):
        return NO_CRACKS
    # Each element and sign gets a range of its own on one line.
    offset = 4 * found["element"] + found["sign"]
    starts, ends = found["start"] + offset, found["end"] + offset
    order = starts.argsort(kind="stable")
    is_first = starts[order[1:]] > np.maximum.accumulate(ends[order])[:-1] + SLIVER
    joined = found.take(order[firsts := np.flatnonzero(np.append(True, is_first))])
    joined["end"] = np.maximum.reduceat(found["end"][order], firsts)
    return joined


def repeated(cracks: Array, model: Model) -> Array:
    """Those of a single row, for each row of a model."""
    found = end_to_end([cracks] * model.rows)
    found["element"] += len(model.members) * np.arange(model.rows).repeat(len(cracks))
    return found
