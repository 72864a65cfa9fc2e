"""The stresses that the forces at some places give to their sections. N and mm."""

import numpy as np

from analysis.arrays import Array
from analysis.model.load_cases import LoadCases, Stage
from analysis.model.solution import Places
from analysis.model.superposition import Superposition
from analysis.sections.interface import CrackControl, Fibres, largest_stresses

WITH_GIRDER = Fibres._fields.index("girder_top")  # the first value that only a girder needs
IN_SLAB = 3  # the first of `Fibres.each_stress` are those of the bars and the concrete


def _hogs(places: Places, cracked: Array) -> Array:
    """Under an axial force, the strains at a crack say which face is in tension."""
    own, planes = places.records, places.planes
    if not len(planes):
        return own["hogs"]
    has_plane = (cracked > 0) & ~np.isnan(planes["strain"])
    return np.where(has_plane, planes["curvature"] < 0, own["hogs"])


def _each_stress(
    load_cases: LoadCases, stage: Stage, places: Places, cracked: Array, hogs: Array
) -> tuple[Array, ...]:
    own, planes = places.records, places.planes
    axial, moment = own["axial"], own["moment"]
    if len(planes):
        has_plane = (cracked > 0) & ~np.isnan(planes["strain"])
        axial = np.where(has_plane, planes["strain"], axial)
        moment = np.where(has_plane, planes["curvature"], moment)
    table = load_cases.table("fibres", stage).reshape(-1, len(Fibres._fields))
    if not load_cases.has_girders:
        table = np.ascontiguousarray(table[:, :WITH_GIRDER])
    fibres = Fibres(*table.take(4 * own["section"] + 2 * hogs + cracked, axis=0).T)
    return fibres.each_stress(axial, moment)


def fibre_stresses(
    load_cases: LoadCases, stage: Stage, places: Places, at_crack: bool = False
) -> tuple[Array, ...]:
    """Those of `Fibres.stresses`. With `at_crack`, as if every place had cracked."""
    cracked = places.records["cracked"] | at_crack
    each = _each_stress(load_cases, stage, places, cracked, _hogs(places, cracked))
    if places.ageing.size:
        return largest_stresses(each + places.ageing * (cracked == places.records["cracked"]))
    return largest_stresses(each)


def with_ageing(load_cases: LoadCases, total: Superposition, places: Places) -> Places:
    """Add what creep and shrinkage do to the stresses of the forces that stay.

    Each section is taken as the total forces leave it: whole, or cracked at their tension face.
    """
    cracked, sustained = places.records["cracked"], total.under_sustained_load(places.records)
    hogs, found = _hogs(places, cracked), []
    for stage, solution in ((Stage.LONG_TERM, total.later), (Stage.FULL, total.full)):
        own = np.array(
            _each_stress(load_cases, stage, solution.with_planes(sustained), cracked, hogs)
        )
        # Forces that close this crack leave nothing in it to creep.
        own[:IN_SLAB] = np.where(cracked, np.maximum(own[:IN_SLAB], 0.0), own[:IN_SLAB])
        found.append(own)
    return places._replace(ageing=np.nan_to_num(found[0] - found[1]))


def crack_controls(load_cases: LoadCases, stage: Stage) -> CrackControl:
    """Each value is an array, by 2 × section + hogs."""
    table = load_cases.table("crack_control", stage)
    return CrackControl(*table.reshape(-1, len(CrackControl._fields)).T)


def at_cracks(load_cases: LoadCases, stage: Stage, records: Array, bars: Array) -> Array:
    """The bars' stress, with what tension stiffening adds at a crack in a composite slab."""
    if not load_cases.has_girders:
        return bars
    added = crack_controls(load_cases, stage).added_stress[2 * records["section"] + records["hogs"]]
    return np.where((records["cracked"] > 0) & (bars > 0), bars + added, bars)
