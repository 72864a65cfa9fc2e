"""The weight of each change of a load history: its work on the deflections of the present load.

The deflections are those of the uncracked structure, so the works of the cases can be added.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from analysis.arrays import Array, Values
from analysis.model.solution import Solution
from analysis.model.store import Store
from analysis.solver.inputs import LOAD, Loading, Model
from analysis.solver.laws import NEVER, Law
from analysis.solver.postprocessing.outputs import DEFLECTION, ROTATION
from analysis.structures.structure import Structure

_NODES, _WEIGHTS = leggauss(8)
POINTS, SHARES = (1 + _NODES) / 2, _WEIGHTS / 2  # along each distributed load
LEAST_LOAD = 0.1  # of `Weights.left`, under which a mean has no meaning


class Weights(NamedTuple):
    shares: Array  # intervals × changes × rows. Those of an interval add up to 1.
    left: Array  # intervals × rows: the present load, as a share of the largest change so far


def _every_load(model: Model, live_case: int, live_share: Values) -> Array:
    """Rows × `LOAD`, with the uniform loads. The live ones get a case, and have their share."""
    spans, (rows, count) = model.spans, (model.rows, model.spans.shape[1])
    loads = np.zeros((rows, 2 * count + model.loads.shape[1]), LOAD)
    dead, live = loads[:, :count], loads[:, count : 2 * count]
    for own, size in ((dead, spans["udl"] + spans["weight"]), (live, spans["live_udl"])):
        own["span"], own["to"], own["start"], own["end"] = range(count), spans["length"], size, size
    live["is_live"], loads[:, 2 * count :] = 1.0, model.loads
    is_live = loads["is_live"][0] > 0
    loads["case"][:, is_live] = live_case
    for name in ("force", "moment", "start", "end"):
        loads[name][:, is_live] *= np.reshape(live_share, (-1, 1))
    loads["is_live"] = 0.0
    loads = loads[:, loads["span"][0].argsort(kind="stable")]
    return loads[:, np.any([loads[name] for name in ("force", "moment", "start", "end")], (0, 1))]


def _works(
    model: Model, law: Law, case: Loading, loads: Array, count: int, on_nodes: bool
) -> Array:
    """Rows × cases × cases: the work of the loads of one on the deflections of the other."""
    numbers, spans = loads["case"][0].astype(int), loads["span"].astype(int)
    lengths = np.broadcast_to(model.spans["length"], (model.rows, model.spans.shape[1]))
    lengths, start, end = np.take_along_axis(lengths, spans, 1), loads["from_"], loads["to"]
    t = (start[..., None] + (end - start)[..., None] * POINTS) / lengths[..., None]
    sizes = loads["start"][..., None] + (loads["end"] - loads["start"])[..., None] * POINTS
    forces = SHARES * (sizes * (end - start)[..., None] + loads["force"][..., None])
    at = (spans + model.spans.shape[1] * np.arange(model.rows)[:, None]).ravel()
    t = t.reshape(-1, len(POINTS)).clip(0, 1)
    bare, still = model.spans.copy(), model.dofs.copy()
    bare["udl"] = bare["weight"] = still["value"] = still["load"] = 0.0
    works, is_in = np.zeros((model.rows, count, count)), numbers[:, None] == np.arange(count)
    for number in range(count):
        has_nodes = on_nodes and number == 0
        if not (has_nodes or is_in[:, number].any()):
            continue
        own = np.ascontiguousarray(loads[:, is_in[:, number]])
        alone = model._replace(spans=bare, loads=own, dofs=model.dofs if has_nodes else still)
        solution = Solution(alone, law, case, Store(), with_members=False)
        each = (forces * solution.values(DEFLECTION, at, t).reshape(forces.shape)).sum(axis=2)
        if loads["moment"].any():
            each += loads["moment"] * solution.values(ROTATION, at, t[:, :1]).reshape(each.shape)
        works[:, :, number] = np.einsum("rl,lc->rc", each, is_in)
        if on_nodes:
            works[:, 0, number] += (model.dofs["load"] * solution.state().dofs["value"]).sum(axis=1)
    return works


def change_weights(
    structure: Structure, model: Model, law: Law, case: Loading, on_nodes: bool
) -> Weights:
    """`model` has the loads of all the cases. Only a frame has loads `on_nodes`.

    A settlement does no work here. Until any load arrives, the first change has all the weight.
    """
    changes, names, term = structure._timeline.changes, [*structure.cases], structure.long_term
    last = len(changes) - 1
    present = np.array(
        [[1, *(n in c.cases for n in names), c.number == last] for c in changes], float
    )
    loads = _every_load(model, len(names) + 1, term.sustained_live if term else 0.0)
    case = case._replace(live=np.zeros((1, model.spans.shape[1])))
    works = _works(model, law._replace(measure=NEVER), case, loads, len(names) + 2, on_nodes)
    added = np.diff(present, axis=0, prepend=0)
    of_changes = np.einsum("ia,rab->ibr", added, works)
    weights = np.einsum("ibr,kb->kir", of_changes, present) * np.tri(len(changes))[..., None]
    largest = np.maximum.accumulate(np.einsum("ibr,ib->ir", of_changes, added))
    total = weights.sum(axis=1, keepdims=True)
    has_load = largest > 0
    left = np.sqrt(np.where(has_load, abs(total[:, 0]), 1.0) / np.where(has_load, largest, 1.0))
    is_sound = (has_load & (left >= LEAST_LOAD))[:, None]
    shares = np.where(is_sound, weights / np.where(is_sound, total, 1.0), np.eye(len(changes), 1))
    return Weights(shares, left)
