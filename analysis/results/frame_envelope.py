"""The extremes of a frame's results over its patterns of live load and wind."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any, Generic, get_origin

import numpy as np

from analysis.arrays import Array
from analysis.quantities import CrackWidth, Force, Moment, Size, UnitStress
from analysis.results.envelope import AnyResult, Range, extent, extremes
from analysis.results.frame_members import FrameValues, frame_values
from analysis.results.members import Columns
from analysis.results.solved_step import SolvedStep
from analysis.results.stresses import FINDING
from analysis.structures.frame import Frame


@dataclass(frozen=True)
class BeamEnvelope:
    """`moment` is the range anywhere in the beam. A single number is the worst."""

    bay: int
    floor: int
    moment_left: Range[Moment]
    moment_right: Range[Moment]
    moment: Range[Moment]
    top_moment_left: Range[Moment]
    top_moment_right: Range[Moment]
    shear_left: Range[Force]
    shear_right: Range[Force]
    axial: Range[Force]
    midspan_deflection: Range[Size]
    max_deflection: Size
    bar_stress: UnitStress | None
    girder_stress: UnitStress | None
    concrete_stress: UnitStress | None
    crack_width: CrackWidth | None
    frp_stress: UnitStress | None = None


@dataclass(frozen=True)
class ColumnEnvelope:
    line: int
    storey: int
    moment_bottom: Range[Moment]
    moment_top: Range[Moment]
    axial: Range[Force]
    shear: Range[Force]
    drift: Range[Size]
    bar_stress: UnitStress | None
    structural_steel_stress: UnitStress | None
    concrete_stress: UnitStress | None
    crack_width: CrackWidth | None
    frp_stress: UnitStress | None = None


@dataclass(frozen=True)
class ReactionEnvelope:
    line: int
    horizontal: Range[Force]
    vertical: Range[Force]
    moment: Range[Moment]


@dataclass(frozen=True)
class FrameEnvelope(Generic[AnyResult]):
    """The extremes of a frame over its patterns of live load and wind.

    A range has a `min` and a `max`. The units are those of the members' own results.

    Attributes
    ----------
    cases : tuple of FrameResult
        One result for each pattern, with its `live_on` and its `wind`.
    beams, columns, reactions : tuple
        Each has the ranges of its moments, forces, mid-span deflection or drift. A beam's `moment`
        is the range anywhere in it. Stresses, `crack_width` and `max_deflection` are the worst.
    sway : tuple
        The range for each floor, in mm.
    method : {"every combination", "search", "usual patterns"}
        How the patterns were chosen.
    """

    cases: tuple[AnyResult, ...] = field(repr=False)
    beams: tuple[BeamEnvelope, ...]
    columns: tuple[ColumnEnvelope, ...]
    reactions: tuple[ReactionEnvelope, ...]
    sway: tuple[Range[Size], ...]
    method: str


KINDS = BeamEnvelope, ColumnEnvelope, ReactionEnvelope
# The worst of any other value is the largest in size.
GREATEST = "bar_stress", "concrete_stress", "crack_width", "frp_stress"
_READ = {part.name for kind in KINDS for part in fields(kind)}
_READ |= {"min_moment", "max_moment", "has_unknown_crack", "sway"}


def _greatest(values: Columns) -> Columns:
    found = {name: np.fmax.reduce(values[name]) for name in GREATEST if name in values}
    if "crack_width" in found:
        found["crack_width"][values["has_unknown_crack"].any(axis=0)] = np.nan
    return found


def frame_envelope(frame: Frame, solved: SolvedStep) -> tuple[object, ...]:
    """Those of the beams, the columns, the reactions and the sway, as arrays of rows × members."""

    def of_block(block: SolvedStep, index: int) -> list[Columns]:
        found = frame_values(frame, block, index)
        return [{name: own[name] for name in own.keys() & _READ} for own in found]

    *members, sway = solved.each(FINDING, of_block)
    kinds = zip(KINDS, members, strict=True)
    parts: Any = (extremes(kind, own, **_greatest(own)) for kind, own in kinds)
    return (*parts, extent(sway["sway"]))


def severities(values: FrameValues) -> Iterator[Array]:
    """Each value that an envelope seeks, as rows × members, signed so that greater is worse."""
    for kind, own in zip(KINDS[:2], values, strict=False):  # a reaction is a force of its column
        for part in fields(kind):
            if part.name == "moment":
                yield from (own["max_moment"], -own["min_moment"])
            elif get_origin(part.type) is Range:
                yield from (own[part.name], -own[part.name])
            elif part.type is not int:
                yield own[part.name] if part.name in GREATEST else np.abs(own[part.name])
    yield from (values.sway["sway"], -values.sway["sway"])
