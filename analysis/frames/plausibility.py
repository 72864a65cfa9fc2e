"""Warnings about a frame that is like no real one, and about results past any service state."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from analysis.doubts import FORCE, LINE_LOAD, SERVICE_ONLY, SLENDERNESS, SPAN, STEEL_STRESS, Usual
from analysis.errors import first_few
from analysis.frames.frame import Frame
from analysis.frames.members import ColumnResult, FrameBeamResult
from analysis.sections.plausibility import column_doubts, composite_doubts, material_doubts

STOREY = Usual(500, 50_000, "mm")


def frame_doubts(frame: Frame) -> list[str]:
    beams = dict.fromkeys(beam for floor in frame.beam for beam in floor)
    return [
        *material_doubts(frame.concrete, frame.steel),
        *first_few(doubt for beam in beams for doubt in composite_doubts(beam)),
        *first_few(
            doubt for column in dict.fromkeys(frame.column) for doubt in column_doubts(column)
        ),
        *first_few(_size_and_load_doubts(frame)),
    ]


def _size_and_load_doubts(frame: Frame) -> Iterator[str]:
    for number, length in enumerate(frame.bays, 1):
        yield from SPAN.doubt(f"bay {number}: the length", length)
    floors = zip(frame.storeys, frame.udl, frame.horizontal, strict=True)
    for number, (height, udls, force) in enumerate(floors, 1):
        yield from STOREY.doubt(f"storey {number}: the height", height)
        yield from LINE_LOAD.doubt(f"floor {number}: a uniform load", max(udls, key=abs))
        yield from FORCE.doubt(f"floor {number}: the horizontal load", force)


def result_doubts(
    frame: Frame,
    beams: Sequence[FrameBeamResult],
    columns: Sequence[ColumnResult],
    sway: Sequence[float],
) -> list[str]:
    past = f"which is past any service state; {SERVICE_ONLY}"
    return [
        *first_few(
            f"bay {b.bay}, floor {b.floor}: the deflection reaches "
            f"{b.midspan_deflection:.4g} mm, {past}"
            for b in beams
            if abs(b.midspan_deflection) > frame.bays[b.bay - 1] / SLENDERNESS
        ),
        *first_few(
            f"storey {number}: it sways by {above - below:.4g} mm, {past}"
            for number, (below, above) in enumerate(pairwise((0.0, *sway)), 1)
            if abs(above - below) > frame.storeys[number - 1] / SLENDERNESS
        ),
        *first_few(
            f"line {c.line}, storey {c.storey}: the column's axial stress reaches "
            f"{stress:.0f} MPa, {past}"
            for c in columns
            if (stress := abs(c.axial) / frame.column[c.storey - 1].area) > STEEL_STRESS
        ),
    ]
