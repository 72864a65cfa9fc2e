"""Warnings about a frame that is like no real one, and about results past any service state."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from analysis.doubts import FORCE, LINE_LOAD, SERVICE_ONLY, SLENDERNESS, SPAN, STEEL_STRESS, Usual
from analysis.errors import first_few
from analysis.frames.envelope import Case
from analysis.frames.frame import Frame
from analysis.loads import load_doubts
from analysis.sections.plausibility import column_doubts, composite_doubts, material_doubts

STOREY = Usual(500, 50_000, "mm")


def frame_doubts(frame: Frame) -> list[str]:
    beams = dict.fromkeys(beam for floor in frame.beam for beam in floor)
    storeys = (entry if isinstance(entry, tuple) else (entry,) for entry in frame.column)
    columns = dict.fromkeys(column for storey in storeys for column in storey)
    return [
        *material_doubts(frame.concrete, frame.steel, frame.unit_weight),
        *first_few(doubt for beam in beams for doubt in composite_doubts(beam)),
        *first_few(doubt for column in columns for doubt in column_doubts(column)),
        *first_few(_size_and_load_doubts(frame)),
    ]


def _size_and_load_doubts(frame: Frame) -> Iterator[str]:
    for number, length in enumerate(frame.bays, 1):
        yield from SPAN.doubt(f"bay {number}: the length", length)
    for (bay, floor), loads in frame.loads_by_beam.items():
        udl = sum(frame.uniform_loads(bay, floor))
        yield from LINE_LOAD.doubt(f"floor {floor}: a uniform load", udl)
        for load in loads:
            doubts = load_doubts(load, frame.bays[bay - 1])
            yield from (f"bay {bay}, floor {floor}: {doubt}" for doubt in doubts)
    for number, (height, force) in enumerate(zip(frame.storeys, frame.horizontal, strict=True), 1):
        yield from STOREY.doubt(f"storey {number}: the height", height)
        yield from FORCE.doubt(f"floor {number}: the horizontal load", force)


def result_doubts(frame: Frame, cases: Sequence[Case]) -> list[str]:
    """Of the worst pattern for each member."""
    past, limit = f"which is past any service state; {SERVICE_ONLY}", frame.steel.fy or STEEL_STRESS
    yielding = f"past fy = {limit:g} MPa; {SERVICE_ONLY}" if frame.steel.fy else past
    bent, stressed, swaying, crushed = [], [], [], []
    for beams in zip(*(case.beams for case in cases), strict=True):
        place = f"bay {beams[0].bay}, floor {beams[0].floor}"
        deflection = max((beam.max_deflection for beam in beams), key=abs)
        if abs(deflection) > frame.bays[beams[0].bay - 1] / SLENDERNESS:
            bent.append(f"{place}: the deflection reaches {deflection:.4g} mm, {past}")
        for part in ("bar", "girder"):
            if (stress := max(abs(getattr(b, f"{part}_stress") or 0) for b in beams)) > limit:
                stressed.append(f"{place}: the {part} stress reaches {stress:.0f} MPa, {yielding}")
    drifts = ([above - below for below, above in pairwise((0.0, *case.sway))] for case in cases)
    for number, found in enumerate(zip(*drifts, strict=True), 1):
        if abs(drift := max(found, key=abs)) > frame.storeys[number - 1] / SLENDERNESS:
            swaying.append(f"storey {number}: it sways by {drift:.4g} mm, {past}")
    for columns in zip(*(case.columns for case in cases), strict=True):
        c = max(columns, key=lambda column: abs(column.axial))
        if (stress := abs(c.axial) / frame.column_at(c.line, c.storey).area) > limit:
            crushed.append(
                f"line {c.line}, storey {c.storey}: the column's axial stress reaches "
                f"{stress:.0f} MPa, {yielding}"
            )
    return [doubt for kind in (bent, swaying, crushed, stressed) for doubt in first_few(kind)]
