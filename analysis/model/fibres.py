"""The stresses that the forces at some places give to their sections. N and mm."""

import numpy as np

from analysis.arrays import Array
from analysis.model.analysis import Analysis
from analysis.model.solution import Places
from analysis.model.steps import Step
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
    analysis: Analysis, step: Step, places: Places, cracked: Array, hogs: Array
) -> tuple[Array, ...]:
    own, planes = places.records, places.planes
    axial, moment = own["axial"], own["moment"]
    if len(planes):
        has_plane = (cracked > 0) & ~np.isnan(planes["strain"])
        axial = np.where(has_plane, planes["strain"], axial)
        moment = np.where(has_plane, planes["curvature"], moment)
    table = analysis.table("fibres", step).reshape(-1, len(Fibres._fields))
    if not analysis.has_girders:
        table = np.ascontiguousarray(table[:, :WITH_GIRDER])
    fibres = Fibres(*table.take(4 * own["section"] + 2 * hogs + cracked, axis=0).T)
    return fibres.each_stress(axial, moment)


def fibre_stresses(
    analysis: Analysis, step: Step, places: Places, at_crack: bool = False
) -> tuple[Array, ...]:
    """Those of `largest_stresses`. With `at_crack`, as if every place had cracked."""
    cracked = places.records["cracked"] | at_crack
    each = _each_stress(analysis, step, places, cracked, _hogs(places, cracked))
    if places.ageing.size:
        return largest_stresses(each + places.ageing * (cracked == places.records["cracked"]))
    return largest_stresses(each)


def with_ageing(analysis: Analysis, total: Superposition, places: Places) -> Places:
    """Add what creep and shrinkage do to the stresses of the forces that stay.

    Each section is taken as the total forces leave it: whole, or cracked at their tension face.
    """
    cracked, sustained = places.records["cracked"], total.under_sustained_load(places.records)
    hogs, found = _hogs(places, cracked), []
    for step, solution in ((analysis.steps.final, total.later), (analysis.steps.first, total.full)):
        own = np.array(_each_stress(analysis, step, solution.with_planes(sustained), cracked, hogs))
        # Forces that close this crack leave nothing in it to creep.
        own[:IN_SLAB] = np.where(cracked, np.maximum(own[:IN_SLAB], 0.0), own[:IN_SLAB])
        found.append(own)
    return places._replace(ageing=np.nan_to_num(found[0] - found[1]))


def crack_controls(analysis: Analysis, step: Step) -> CrackControl:
    """Each value is an array, by 2 × section + hogs."""
    table = analysis.table("crack_control", step)
    return CrackControl(*table.reshape(-1, len(CrackControl._fields)).T)


def at_cracks(analysis: Analysis, step: Step, records: Array, bars: Array) -> Array:
    """The bars' stress, with what tension stiffening adds at a crack in a composite slab."""
    if not analysis.has_girders:
        return bars
    added = crack_controls(analysis, step).added_stress[2 * records["section"] + records["hogs"]]
    return np.where((records["cracked"] > 0) & (bars > 0), bars + added, bars)


def yield_strengths(analysis: Analysis, records: Array, part: str) -> Array:
    """Each place's fy, or NaN: that of its "girder", or of its bars at the face in tension."""
    table = analysis.table("yield_strengths", analysis.steps.first)
    return table.take(3 * records["section"] + (2 if part == "girder" else records["hogs"]))
