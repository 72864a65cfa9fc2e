"""The result of one member, as a beam's span, a frame's beam or a column shows it. N and mm.

The solver gives them all as one record, `MEMBER_RESULT`. The functions here pick from it, and give
arrays of rows × members.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, TypeVar

import numpy as np

from analysis.arrays import Array, Values
from analysis.lazy import filled
from analysis.model.solution import Solution
from analysis.results.cases import Cases
from analysis.results.stresses import pattern_stresses, worst_inside
from analysis.structures.frame import Frame

Shown = TypeVar("Shown")
Columns = dict[str, Array]


@dataclass(frozen=True)
class Zone:
    """A "sagging" or "hogging" cracked zone, placed from the left end of its span.

    `length` is the cracked length. It is less than `end - start` where a stronger section
    stays uncracked inside the zone. `xi` is ξ, or its mean where the law lets it vary.
    """

    kind: str
    start: float
    end: float
    length: float
    xi: float


@dataclass(frozen=True)
class SpanResult:
    """Places are distances from the span's left end. End values are those just inside it.

    `max_deflection` is the largest in size, with its sign. Deflections include the supports'
    movement. `max_moment` and `min_moment` are the most sagging and the most hogging.
    Rotations are in radians, clockwise.

    `relative_deflection` is the largest from the chord between the supports that carry the span,
    or from the root of an overhang. `bay_length` is the length of that chord or overhang.

    `likely_deflection` holds nine in ten mid-span deflections, to judge by simply supported
    laboratory beams. It is None for an overhang, and for a span that lifts, hardly moves or
    stays well under Mcr.
    """

    length: float
    moment_left: float
    moment_right: float
    shear_left: float
    shear_right: float
    max_moment: float
    max_moment_at: float
    min_moment: float
    midspan_deflection: float
    max_deflection: float
    max_deflection_at: float
    zones: tuple[Zone, ...]
    relative_deflection: float
    relative_deflection_at: float
    bay_length: float
    likely_deflection: tuple[float, float] | None
    rotation_left: float
    rotation_right: float

    @property
    def span_over_deflection(self) -> float | None:
        """None where the span does not deflect."""
        return length_over(self.length, self.max_deflection)

    @property
    def span_over_relative_deflection(self) -> float | None:
        """The ratio to check against a limit, since it leaves out the supports' movement."""
        return length_over(self.bay_length, self.relative_deflection)


def length_over(length: Values, deflection: Values) -> Values:
    if isinstance(deflection, np.ndarray):
        return length / np.where(deflection != 0, np.abs(deflection), np.nan)
    return length / abs(deflection) if deflection else None


@dataclass(frozen=True)
class FrameBeamResult:
    """Moments sag when positive. They are about the uncracked centroid, and the `top_` pair
    about the top of the slab. Deflections are from the chord; each `drop_` is an end's own.

    `bar_stress` is the greatest in the slab's bars, or None without bars, and `girder_stress` the
    largest in size at either face of the girder. Tension is positive, and where the slab has
    cracked they are those at a crack. Each `_at` is a distance from the beam's left end.
    """

    bay: int
    floor: int
    moment_left: float
    moment_right: float
    top_moment_left: float
    top_moment_right: float
    axial: float
    midspan_deflection: float
    drop_left: float
    drop_right: float
    zones: tuple[Zone, ...]
    shear_left: float
    shear_right: float
    rotation_left: float
    rotation_right: float
    max_moment: float
    max_moment_at: float
    min_moment: float
    max_deflection: float
    max_deflection_at: float
    bar_stress: float | None
    bar_stress_at: float | None
    girder_stress: float
    girder_stress_at: float


@dataclass(frozen=True)
class ColumnResult:
    """A positive moment puts the right face in tension. `shear` is its rise with height."""

    line: int
    storey: int
    moment_bottom: float
    moment_top: float
    axial: float
    shear: float


@dataclass(frozen=True)
class BaseReaction:
    """What the ground gives to a column: to the right, upward and clockwise."""

    line: int
    horizontal: float
    vertical: float
    moment: float


def listed(values: Any) -> list[Any]:
    """A single row's arrays, or a dataclass or a tuple of them, as a list of plain items.

    NaN becomes None, and so does an item whose place is NaN.
    """
    if isinstance(values, np.ndarray):
        return [None if value != value else value for value in values.ravel().tolist()]
    parts = vars(values).values() if is_dataclass(values) else values
    items = (type(values)(*each) for each in zip(*map(listed, parts), strict=True))
    return [None if getattr(item, "at", 0) is None else item for item in items]


def picked(kind: type[Shown], columns: Mapping[str, Any]) -> Shown:
    return filled(kind, **{field.name: columns[field.name] for field in fields(kind)})  # type: ignore[arg-type]


def zones_of(solution: Solution) -> list[tuple[Zone, ...]]:
    """Of each span of a single row."""
    zones: list[tuple[Zone, ...]] = [()] * solution.members.size
    for span, sign, start, end, length, xi in solution.zones.tolist():
        kind = "sagging" if sign > 0 else "hogging"
        zones[span] += (filled(Zone, kind=kind, start=start, end=end, length=length, xi=xi),)
    return zones


def member_columns(members: Array) -> Columns:
    return {name: members[name] for name in members.dtype.names or ()}


def reactions(members: Array) -> Array:
    """Upward, as rows × supports."""
    return np.concatenate([members["reaction_left"], members["reaction_right"][:, -1:]], axis=1)


def support_moments(members: Array) -> Array:
    """Rows × supports, the ends included. Where the two sides differ, the larger in size."""
    before, after = np.zeros((2, len(members), members.shape[1] + 1))
    before[:, 1:], after[:, :-1] = members["moment_right"], members["moment_left"]
    return np.where(np.abs(after) > np.abs(before), after, before)


def _numbered(rows: int, floors: int, across: int) -> tuple[Array, Array]:
    """The place across, and the floor or the storey, each from 1."""
    up, along = np.divmod(np.tile(np.arange(floors * across), (rows, 1)), across)
    return along + 1, up + 1


def frame_beams(frame: Frame, cases: Cases, index: int = -1) -> Columns:
    """The fields of `FrameBeamResult`, but for the zones."""
    members, count = cases.solutions[index].members, len(frame.places)
    found, spans = member_columns(members[:, :count]), np.arange(members.shape[1])
    found["bay"], found["floor"] = _numbered(len(members), len(frame.storeys), len(frame.bays))
    depths = cases.load_cases.table("centroid_depth", cases.stage)[:, 0]
    lever = depths[cases.model.segment_sections[:, :count]]
    for end in ("left", "right"):
        found[f"top_moment_{end}"] = found[f"moment_{end}"] + found["axial"] * lever
    for name, part, keys in (
        ("bar_stress", "steel", lambda s: (s["steel"].round(6),)),
        ("girder_stress", "girder", lambda s: (np.abs(s["girder"]).round(6),)),
    ):
        worst = worst_inside(cases, pattern_stresses(cases, index), spans, keys)[:, :count]
        found[name], found[f"{name}_at"] = worst[part], worst["at"]
    return found | {
        "midspan_deflection": found["midspan_from_chord"],
        "max_deflection": found["relative_deflection"],
        "max_deflection_at": found["relative_deflection_at"],
    }


def frame_columns(frame: Frame, members: Array) -> Columns:
    """The fields of `ColumnResult`."""
    own = members[:, len(frame.places) :]
    line, storey = _numbered(len(members), len(frame.storeys), len(frame.bases))
    moments = {"moment_bottom": own["moment_left"], "moment_top": own["moment_right"]}
    return {
        "line": line,
        "storey": storey,
        "axial": own["axial"],
        "shear": own["shear_left"],
    } | moments


def frame_reactions(frame: Frame, members: Array) -> Columns:
    """The fields of `BaseReaction`."""
    feet = {name: v[:, : len(frame.bases)] for name, v in frame_columns(frame, members).items()}
    forces = {"horizontal": -feet["shear"], "vertical": -feet["axial"]}
    return {"line": feet["line"], "moment": feet["moment_bottom"]} | forces


def frame_sway(frame: Frame, members: Array) -> Array:
    """Of each floor's left joint, to the right."""
    return members["sway_left"][:, : len(frame.places) : len(frame.bays)]
