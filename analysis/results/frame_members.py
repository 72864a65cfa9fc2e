"""The results of a frame's beams, columns and bases, as arrays of rows × members. N and mm."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.model.member_sections import segment_edges
from analysis.quantities import CrackWidth, Distance, Force, Moment, Plain, Size, UnitStress
from analysis.results.members import Columns, Zone, member_columns
from analysis.results.solved_step import SolvedStep
from analysis.results.stresses import pattern_stresses, worst_places
from analysis.structures.frame import Frame

STRESSES = {  # of a member, with the field of a `STRESS` that each is the worst of
    "bar_stress": "steel",
    "girder_stress": "girder",
    "concrete_stress": "concrete",
    "frp_stress": "frp",
    "crack_width": "crack_width",
}


@dataclass(frozen=True)
class FrameBeamResult:
    """The results of one beam of a frame. Sagging and tension are positive.

    Where the concrete has cracked, the stresses are those at a crack. A stress is None if the beam
    has no such part, or the value is not known.

    Attributes
    ----------
    bay, floor : int
    moment_left, moment_right, max_moment, min_moment : float
        About the member's axis, in N·mm.
    top_moment_left, top_moment_right : float or None
        About the top of its section, in N·mm.
    axial, shear_left, shear_right : float
        In N.
    midspan_deflection, max_deflection : float
        From the chord, in mm.
    drop_left, drop_right : float
        The downward movement of each end, in mm.
    rotation_left, rotation_right : float
        In rad, clockwise.
    bar_stress, girder_stress : float or None
        The largest in the steel bars, and at a face of a girder or a steel section, in MPa.
    frp_stress : float or None
        The greatest tension in any FRP, in MPa.
    concrete_stress : float or None
        The greatest compression, in MPa.
    crack_width : float or None
        In mm. It is also None if nothing cracks.
    max_moment_at, max_deflection_at, crack_width_at : float or None
        The distances from the beam's left end, in mm. Each stress has such an `_at` too.
    zones : tuple of Zone
    """

    bay: int
    floor: int
    moment_left: Moment
    moment_right: Moment
    top_moment_left: Moment | None
    top_moment_right: Moment | None
    axial: Force
    midspan_deflection: Size
    drop_left: Size
    drop_right: Size
    zones: tuple[Zone, ...]
    shear_left: Force
    shear_right: Force
    rotation_left: Plain
    rotation_right: Plain
    max_moment: Moment
    max_moment_at: Distance
    min_moment: Moment
    max_deflection: Size
    max_deflection_at: Distance
    bar_stress: UnitStress | None
    bar_stress_at: Distance | None
    girder_stress: UnitStress | None
    girder_stress_at: Distance | None
    concrete_stress: UnitStress | None
    concrete_stress_at: Distance | None
    crack_width: CrackWidth | None
    crack_width_at: Distance | None
    frp_stress: UnitStress | None = None
    frp_stress_at: Distance | None = None


@dataclass(frozen=True)
class ColumnResult:
    """The results of one column of a frame.

    Attributes
    ----------
    line, storey : int
    moment_bottom, moment_top : float
        In N·mm. A positive moment puts the right face in tension.
    axial, shear : float
        In N. Tension is positive, and the shear is the rise of the moment with height.
    drift : float
        The movement of the top to the right, less that of the foot, in mm.
    bar_stress, structural_steel_stress, concrete_stress, frp_stress : float or None
        In MPa, as the four stresses of a `FrameBeamResult`.
    crack_width : float or None
        In mm.
    zones : tuple of Zone
    """

    line: int
    storey: int
    moment_bottom: Moment
    moment_top: Moment
    axial: Force
    shear: Force
    drift: Size
    zones: tuple[Zone, ...]
    bar_stress: UnitStress | None
    structural_steel_stress: UnitStress | None
    concrete_stress: UnitStress | None
    crack_width: CrackWidth | None
    frp_stress: UnitStress | None = None


@dataclass(frozen=True)
class BaseReaction:
    """The forces that the ground gives to one column.

    Attributes
    ----------
    line : int
    horizontal, vertical : float
        To the right and upward, in N.
    moment : float
        Clockwise, in N·mm.
    """

    line: int
    horizontal: Force
    vertical: Force
    moment: Moment


class FrameValues(NamedTuple):
    """The fields of the three classes above, but for the zones; and each floor's `sway`."""

    beams: Columns
    columns: Columns
    reactions: Columns
    sway: Columns


def _numbered(rows: int, floors: int, across: int) -> tuple[Array, Array]:
    """The place across, and the floor or the storey, each from 1."""
    up, along = np.divmod(np.tile(np.arange(floors * across), (rows, 1)), across)
    return along + 1, up + 1


def worst_stresses(solved: SolvedStep, index: int) -> Columns:
    """Each of `STRESSES` and its place, for every member."""
    stresses, spans = pattern_stresses(solved, index), np.arange(solved.model.spans.shape[1])
    has_depth = ~np.isnan(solved.analysis.table("centroid_depth", solved.step)[:, 0])
    starts, found = segment_edges(solved.model)[:-1], Columns()
    for name, part in STRESSES.items():
        if np.isnan(values := stresses[part]).all() and part != "crack_width":  # no section has it
            found[name] = found[f"{name}_at"] = np.full((solved.model.rows, len(spans)), np.nan)
            continue
        key = (np.abs(values) if part == "girder" else values).round(6)
        worst = worst_places(solved, stresses, spans, key)
        is_known = worst >= 0
        if part == "girder":
            is_known &= np.logical_and.reduceat(has_depth[solved.model.segment_sections], starts, 1)
        elif part == "crack_width":  # one crack of unknown width could be the widest
            found["has_unknown_crack"] = unknown = np.zeros(worst.shape, bool)
            unknown.flat[stresses["span"][stresses["cracked"] & np.isnan(key)]] = True
            is_known &= ~unknown
        both = values[worst], stresses["at"][worst]
        found[name], found[f"{name}_at"] = np.where(is_known, both, np.nan)
    return found


def drifts(members: Array) -> Array:
    """Of members that are columns."""
    return members["drop_right"] - members["drop_left"]


def frame_sway(frame: Frame, members: Array) -> Array:
    """Of each floor's left joint, to the right."""
    return members["sway_left"][:, : frame.beam_count : len(frame.bays)]


def frame_values(
    frame: Frame, solved: SolvedStep, index: int = -1, stresses: Columns | None = None
) -> FrameValues:
    """`stresses` takes the place of the `worst_stresses`."""
    members, count, floors = solved.solutions[index].members, frame.beam_count, len(frame.storeys)
    every = member_columns(members) | (stresses or worst_stresses(solved, index))
    beams, columns = (
        {name: values[:, part] for name, values in every.items()}
        for part in (slice(count), slice(count, None))
    )
    depths = solved.analysis.table("centroid_depth", solved.step)[:, 0]
    edges, sections = segment_edges(solved.model), solved.model.segment_sections
    for end, segments in (("left", edges[:count]), ("right", edges[1 : count + 1] - 1)):
        lever = depths[sections[:, segments]]
        beams[f"top_moment_{end}"] = beams[f"moment_{end}"] + beams["axial"] * lever
        if casting := solved.casting:  # whose axial force acts at the girder's own centroid
            own = solved.analysis.table("centroid_depth", casting.step)[sections[:, segments], 0]
            beams[f"top_moment_{end}"] += casting.solutions[0].members["axial"][:, :count] * (
                own - lever
            )
    beams["bay"], beams["floor"] = _numbered(len(members), floors, len(frame.bays))
    beams |= {
        "midspan_deflection": beams["midspan_from_chord"],
        "max_deflection": beams["relative_deflection"],
        "max_deflection_at": beams["relative_deflection_at"],
    }
    columns["line"], columns["storey"] = _numbered(len(members), floors, len(frame.bases))
    columns |= {
        "moment_bottom": columns["moment_left"],
        "moment_top": columns["moment_right"],
        "shear": columns["shear_left"],
        "drift": drifts(members[:, count:]),
        "structural_steel_stress": columns["girder_stress"],
    }
    feet = slice(len(frame.bases))
    reactions = {
        "line": columns["line"][:, feet],
        "horizontal": -columns["shear"][:, feet],
        "vertical": -columns["axial"][:, feet],
        "moment": columns["moment_bottom"][:, feet],
    }
    return FrameValues(beams, columns, reactions, {"sway": frame_sway(frame, members)})
