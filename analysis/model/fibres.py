"""The stresses that the forces at some places give to their sections. N and mm."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Values
from analysis.model.analysis import Analysis
from analysis.model.solution import Places
from analysis.model.steps import Step
from analysis.model.superposition import Superposition
from analysis.sections.interface import (
    CrackControl,
    Fibres,
    FrpAtFace,
    LayerFibre,
    largest_stresses,
    likely_yield,
)

WITH_GIRDER = Fibres._fields.index("girder_top")  # the first value that only a girder needs
IN_SLAB = 3  # the first of `Fibres.each_stress` are those of the bars and the concrete
LAYER_SIZE = 7  # the numbers of a `LayerFibre`, with its four distances


class FibreStresses(NamedTuple):
    """Those of `largest_stresses`, at each place."""

    outermost: Array  # the tension in the bars that are nearest to the tension face
    concrete: Array
    girder: Values
    layers: Array = np.empty(0)  # places × layers, if any has a material of its own


class Tensions(NamedTuple):
    """Those of the reinforcement at each place. NaN is one that does not exist."""

    steel: Array  # the greatest in any steel bars
    bars: Array  # that of the steel which is nearest to yield, with what a slab's cracks add to it
    fy: Array  # of that steel
    frp: Values = np.nan  # the greatest in any FRP
    frp_use: Values = np.nan  # the greatest share of its own strength


def layer_fibres(analysis: Analysis, step: Step) -> LayerFibre:
    """Each value is an array of sections × layers. The distances have one more axis."""
    table = analysis.table("layer_fibres", step)
    n, strength, is_frp, *distances = np.moveaxis(table.reshape(len(table), -1, LAYER_SIZE), 2, 0)
    return LayerFibre(n, strength, is_frp, np.stack(distances, axis=2))


def hogs_at(places: Places, cracked: Array) -> Array:
    """Under an axial force, the strains at a crack say which face is in tension."""
    own, planes = places.records, places.planes
    if not len(planes):
        return own["hogs"]
    has_plane = (cracked > 0) & ~np.isnan(planes["strain"])
    return np.where(has_plane, planes["curvature"] < 0, own["hogs"])


def section_fibres(analysis: Analysis, step: Step, numbers: Array) -> Fibres:
    """Each of the `numbers` is 4 × section + 2 × hogs + cracked."""
    table = analysis.table("fibres", step).reshape(-1, len(Fibres._fields))
    return Fibres(*table.T[: None if analysis.has_girders else WITH_GIRDER].take(numbers, axis=1))


def acting_fibres(
    analysis: Analysis, step: Step, places: Places, cracked: Array, hogs: Array
) -> tuple[Fibres, Array, Array]:
    """With their N and M. At a crack under an axial force, its two strains stand for those."""
    own, planes = places.records, places.planes
    axial, moment = own["axial"], own["moment"]
    if len(planes):
        has_plane = (cracked > 0) & ~np.isnan(planes["strain"])
        axial = np.where(has_plane, planes["strain"], axial)
        moment = np.where(has_plane, planes["curvature"], moment)
    return section_fibres(analysis, step, 4 * own["section"] + 2 * hogs + cracked), axial, moment


def _each_stress(
    analysis: Analysis, step: Step, places: Places, cracked: Array, hogs: Array
) -> tuple[Array, ...]:
    """That of each layer, if any has a material of its own, and then `Fibres.each_stress`."""
    fibres, axial, moment = acting_fibres(analysis, step, places, cracked, hogs)
    mean, gradient = fibres.plane(axial, moment)
    if not analysis.has_own_materials:
        return fibres.each_stress(mean, gradient)
    layers, sections = layer_fibres(analysis, step), places.records["section"]
    distances = layers.distances[sections, :, 2 * hogs + cracked].T
    in_layers = layers.n[sections].T * (mean + fibres.slip_stress + gradient * distances)
    return *in_layers, *fibres.each_stress(mean, gradient)


def _layer_count(analysis: Analysis, step: Step) -> int:
    return layer_fibres(analysis, step).n.shape[1] if analysis.has_own_materials else 0


def every_stress(
    analysis: Analysis, step: Step, places: Places, at_crack: bool = False
) -> tuple[Array, ...]:
    """Those of `_each_stress`, with what ageing and casting add to them.

    With `at_crack`, they are as if every place had cracked.
    """
    cracked = places.records["cracked"] | at_crack
    each = _each_stress(analysis, step, places, cracked, hogs_at(places, cracked))
    if places.ageing.size:
        each = each + places.ageing * (cracked == places.records["cracked"])
    if places.casting.size:
        each = *each[:-2], *(each[-2:] + places.casting[1:])
    return each


def fibre_stresses(
    analysis: Analysis, step: Step, places: Places, at_crack: bool = False
) -> FibreStresses:
    each = every_stress(analysis, step, places, at_crack)
    if not (count := _layer_count(analysis, step)):
        return FibreStresses(*largest_stresses(each))
    return FibreStresses(*largest_stresses(each[count:]), np.transpose(each[:count]))


def tensions(analysis: Analysis, step: Step, records: Array, found: FibreStresses) -> Tensions:
    if not analysis.has_own_materials:
        steel, fy = (
            found.outermost,
            analysis.table("fy", analysis.steps.first).take(records["section"]),
        )
        return Tensions(steel, _at_cracks(analysis, step, records, steel), fy)
    layers, sections = layer_fibres(analysis, step), records["section"]
    strengths, is_frp = layers.strength[sections], layers.is_frp[sections] > 0
    steel, frp = np.where(is_frp, np.nan, found.layers), np.where(is_frp, found.layers, np.nan)
    uses = np.nan_to_num(steel / likely_yield(strengths), nan=-np.inf)
    weakest = np.arange(len(records)), uses.argmax(axis=1)
    return Tensions(
        np.fmax.reduce(steel, axis=1),
        _at_cracks(analysis, step, records, steel[weakest]),
        np.where(np.isnan(steel[weakest]), np.nan, strengths[weakest]),
        np.fmax.reduce(frp, axis=1),
        np.fmax.reduce(frp / strengths, axis=1),
    )


def frp_at_faces(analysis: Analysis, places: Places) -> FrpAtFace:
    """For the face of each place that a crack would open."""
    table = analysis.table("frp_at_faces", analysis.steps.first).reshape(-1, len(FrpAtFace._fields))
    hogs = hogs_at(places, np.ones(len(places.records)))
    return FrpAtFace(*table[2 * places.records["section"] + hogs].T > 0)


def sustained_stresses(analysis: Analysis, total: Superposition, places: Places) -> list[Array]:
    """Fibres × places: those of the forces that stay, in the aged section and in the first one.

    Each section is taken as the total forces leave it: whole, or cracked at their tension face.
    """
    cracked, sustained = places.records["cracked"], total.under_sustained_load(places.records)
    hogs, found = hogs_at(places, cracked), []
    in_slab = IN_SLAB + _layer_count(analysis, analysis.steps.first)
    for step, solution in ((analysis.steps.final, total.later), (analysis.steps.first, total.full)):
        own = np.array(_each_stress(analysis, step, solution.with_planes(sustained), cracked, hogs))
        # Forces that close this crack leave nothing in it to creep.
        own[:in_slab] = np.where(cracked, np.maximum(own[:in_slab], 0.0), own[:in_slab])
        found.append(own)
    return found


def with_ageing(analysis: Analysis, total: Superposition, places: Places) -> Places:
    """Add what creep and shrinkage do to the stresses of the forces that stay."""
    aged, first = sustained_stresses(analysis, total, places)
    return places._replace(ageing=np.nan_to_num(aged - first))


def crack_controls(analysis: Analysis, step: Step) -> CrackControl:
    """Each value is an array, by 2 × section + hogs."""
    table = analysis.table("crack_control", step)
    return CrackControl(*table.reshape(-1, len(CrackControl._fields)).T)


def _at_cracks(analysis: Analysis, step: Step, records: Array, bars: Array) -> Array:
    """The bars' stress, with what tension stiffening adds at a crack in a composite slab."""
    if not analysis.has_girders:
        return bars
    added = crack_controls(analysis, step).added_stress[2 * records["section"] + records["hogs"]]
    return np.where((records["cracked"] > 0) & (bars > 0), bars + added, bars)


def girder_strengths(analysis: Analysis, records: Array) -> Array:
    """The fy of each place's structural steel, or NaN."""
    return analysis.table("girder_fy", analysis.steps.first).take(records["section"])
