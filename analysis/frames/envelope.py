"""The extremes of a frame's results over its live load patterns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Generic, Protocol, TypeVar

from analysis.frames.frame import Place
from analysis.frames.members import BaseReaction, ColumnResult, FrameBeamResult
from analysis.ranges import Range, extent


class Case(Protocol):
    """What an envelope reads from the result of one pattern."""

    @property
    def live_on(self) -> Collection[Place]: ...
    @property
    def beams(self) -> Sequence[FrameBeamResult]: ...
    @property
    def columns(self) -> Sequence[ColumnResult]: ...
    @property
    def reactions(self) -> Sequence[BaseReaction]: ...
    @property
    def sway(self) -> Sequence[float]: ...


AnyCase = TypeVar("AnyCase", bound=Case)
Member = TypeVar("Member")


@dataclass(frozen=True)
class BeamEnvelope:
    """`moment` is the range anywhere in the beam. A single number is the worst."""

    bay: int
    floor: int
    moment_left: Range
    moment_right: Range
    moment: Range
    top_moment_left: Range
    top_moment_right: Range
    shear_left: Range
    shear_right: Range
    axial: Range
    midspan_deflection: Range
    max_deflection: float
    bar_stress: float | None
    girder_stress: float


@dataclass(frozen=True)
class ColumnEnvelope:
    line: int
    storey: int
    moment_bottom: Range
    moment_top: Range
    axial: Range
    shear: Range


@dataclass(frozen=True)
class ReactionEnvelope:
    line: int
    horizontal: Range
    vertical: Range
    moment: Range


@dataclass(frozen=True)
class FrameEnvelope(Generic[AnyCase]):
    """The extremes over `cases`, each of which names its loaded beams in `live_on`."""

    cases: tuple[AnyCase, ...] = field(repr=False)
    beams: tuple[BeamEnvelope, ...]
    columns: tuple[ColumnEnvelope, ...]
    reactions: tuple[ReactionEnvelope, ...]
    sway: tuple[Range, ...]


def _ranges(kind: type[Member], results: Sequence[Any], **known: Any) -> Member:
    """A member's place, and the range of each other value that is not `known`."""
    for each in fields(kind):  # type: ignore[arg-type]
        if each.name not in known:
            values = [getattr(result, each.name) for result in results]
            known[each.name] = extent(values) if each.type is Range else values[0]
    return kind(**known)


def _beam(results: Sequence[FrameBeamResult]) -> BeamEnvelope:
    return _ranges(
        BeamEnvelope,
        results,
        moment=extent(m for beam in results for m in (beam.min_moment, beam.max_moment)),
        max_deflection=max((beam.max_deflection for beam in results), key=abs),
        bar_stress=max((b.bar_stress for b in results if b.bar_stress is not None), default=None),
        girder_stress=max((beam.girder_stress for beam in results), key=abs),
    )


def frame_envelope(cases: Sequence[AnyCase]) -> FrameEnvelope[AnyCase]:
    def by_member(name: str) -> list[tuple[Any, ...]]:
        return list(zip(*(getattr(case, name) for case in cases), strict=True))

    return FrameEnvelope(
        tuple(cases),
        tuple(map(_beam, by_member("beams"))),
        tuple(_ranges(ColumnEnvelope, results) for results in by_member("columns")),
        tuple(_ranges(ReactionEnvelope, results) for results in by_member("reactions")),
        tuple(map(extent, by_member("sway"))),
    )
