"""Warnings about a beam that is like no real one, and about results past any service state."""

import math
from collections.abc import Iterator, Sequence

from analysis.beams.beam import Beam
from analysis.beams.span_result import SpanResult
from analysis.doubts import LINE_LOAD, SERVICE_ONLY, SLENDERNESS, SPAN, STEEL_STRESS, Usual
from analysis.errors import first_few
from analysis.loads import load_doubts
from analysis.sections.plausibility import material_doubts, section_doubts
from analysis.sections.stresses import Stress, severity

OVERHANG, SETTLEMENT = SPAN._replace(low=30), Usual(0.1, 500, "mm")
SPAN_OVER_DEPTH = 80  # flat slabs reach 45, and the most slender test beams 70
LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over


def beam_doubts(beam: Beam) -> list[str]:
    sections = {id(section): section for span in beam.spans for section in span.sections}
    return [
        *material_doubts(beam.concrete, beam.steel),
        *Usual(5, 60, "kN/m³").doubt("unit_weight (25e-6 N/mm³ in Python)", beam.unit_weight * 1e6),
        *first_few(doubt for section in sections.values() for doubt in section_doubts(section)),
        *first_few(_size_doubts(beam)),
        *first_few(_load_doubts(beam)),
    ]


def _size_doubts(beam: Beam) -> Iterator[str]:
    for bay in beam.bays:
        place = f"span {bay.spans[0] + 1}"
        depth = max(section.depth for i in bay.spans for section in beam.spans[i].sections)
        yield from (OVERHANG if bay.is_overhang else SPAN).doubt(f"{place}: the length", bay.length)
        if bay.length > SPAN_OVER_DEPTH * depth:
            yield f"{place} is {bay.length / depth:.0f} times its depth; check the units"
        elif SPAN.low <= bay.length < depth and not bay.is_overhang:
            yield f"{place} is shorter than it is deep, so its sections do not stay plane"
    for number, support in enumerate(beam.supports, 1):
        yield from SETTLEMENT.doubt(f"support {number}: the settlement", support.settlement)
        yield from Usual(100, math.inf, "N/mm").doubt(
            f"support {number}: the stiffness", support.stiffness
        )


def _load_doubts(beam: Beam) -> Iterator[str]:
    for number, span in enumerate(beam.spans, 1):
        yield from LINE_LOAD.doubt(f"span {number}: the uniform load", span.udl + span.live_udl)
        for load in span.loads:
            yield from (f"span {number}: {doubt}" for doubt in load_doubts(load, span.length))


def stress_limits(beam: Beam) -> tuple[float, float]:
    """Of the steel and of the concrete, past which neither is linear."""
    return beam.steel.fy or STEEL_STRESS, LINEAR_UP_TO * beam.concrete.likely_strength


def result_doubts(
    beam: Beam, stresses: Sequence[list[list[Stress]]], spans: Sequence[Sequence[SpanResult]]
) -> list[str]:
    """`stresses` and `spans` each hold, for every pattern, the values of every span."""
    steel_limit, concrete_limit = stress_limits(beam)
    past = f"fy = {steel_limit:g} MPa" if beam.steel.fy else "the yield of ordinary bars"
    strength = f"fc = {beam.concrete.likely_strength:.3g} MPa" + " (estimated)" * (
        not beam.concrete.fc
    )
    steel, concrete, deflections = [], [], []
    for by_pattern in zip(*stresses, strict=True):
        found = [stress for span in by_pattern for stress in span]
        if (s := max(found, key=severity)).steel and s.steel > steel_limit:
            steel.append(
                f"span {s.span}: the steel stress reaches {s.steel:.0f} MPa at "
                f"{s.at / 1000:.2f} m, past {past}; {SERVICE_ONLY}"
            )
        if (s := max(found, key=lambda stress: stress.concrete)).concrete > concrete_limit:
            concrete.append(
                f"span {s.span}: the concrete stress reaches {s.concrete:.1f} MPa at "
                f"{s.at / 1000:.2f} m, which is far from linear with {strength}; {SERVICE_ONLY}"
            )
    for bay in beam.bays:
        # An overhang also turns with its root, and its limits are twice a span's.
        limit = (1 + bay.is_overhang) * bay.length / SLENDERNESS
        size, index = max(
            (abs(case[i].relative_deflection), i) for case in spans for i in bay.spans
        )
        if size > limit:
            deflections.append(
                f"span {index + 1}: the deflection reaches {size:.4g} mm, which is past any "
                f"service state; {SERVICE_ONLY}"
            )
    return [*first_few(steel), *first_few(concrete), *first_few(deflections)]
