"""Warnings about a beam that is like no real one, and about results past any service state."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from analysis.beams.beam import Beam
from analysis.beams.long_term import MULTIPLIER, LongTerm
from analysis.beams.multiplier import MONTHS, months_loaded
from analysis.beams.span_result import SpanResult
from analysis.beams.supports import PIN
from analysis.doubts import LINE_LOAD, SERVICE_ONLY, SLENDERNESS, SPAN, STEEL_STRESS, Usual
from analysis.errors import first_few
from analysis.loads import load_doubts
from analysis.sections.plausibility import material_doubts, section_doubts
from analysis.sections.reinforced import Section
from analysis.sections.stresses import Stress, severity
from analysis.units import KNM

OVERHANG, SETTLEMENT = SPAN._replace(low=30), Usual(0.1, 500, "mm")
SPAN_OVER_DEPTH = 80  # flat slabs reach 45, and the most slender test beams 70
LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over


def beam_doubts(beam: Beam) -> list[str]:
    sections = {id(section): section for span in beam.spans for section in span.sections}
    doubts = [*material_doubts(beam.concrete, beam.steel, beam.unit_weight)]
    of_sections = [doubt for section in sections.values() for doubt in _section_doubts(section)]
    for found in (of_sections, [*_size_doubts(beam)], [*_load_doubts(beam)]):
        if found:
            doubts += first_few(found)
    if beam.long_term:
        doubts += [f"long_term: {doubt}" for doubt in _term_doubts(beam, beam.long_term)]
    if beam.limits:
        doubts += [f"limits: {doubt}" for doubt in _limit_doubts(beam)]
    return doubts


@lru_cache(maxsize=1024)
def _section_doubts(section: Section) -> tuple[str, ...]:
    return tuple(section_doubts(section))


def ageing_doubts(creep: float | None, shrinkage: float | None) -> Iterator[str]:
    if creep and not 0.1 <= creep <= 7:
        yield f"creep is {creep:g}, and real concrete has about 1 to 5"
    if shrinkage and abs(shrinkage) > 0.002:
        yield (
            f"shrinkage is {shrinkage:g}, and real concrete has under 0.002; give a strain, as in "
            "0.0005, and not microstrain or ‰"
        )
    if shrinkage and shrinkage < 0:
        yield "a negative shrinkage is swelling; shortening is positive, as in 0.0005"


def _term_doubts(beam: Beam, term: LongTerm) -> Iterator[str]:
    is_multiplier = term.method_for(beam.law) == MULTIPLIER
    if unused := term.unused(beam.law):
        taken = "ACI's multiplier takes" if is_multiplier else "given creep and shrinkage take"
        yield f"{taken} no account of {', '.join(unused)}"
    if is_multiplier:
        if (months := months_loaded(term)) < MONTHS[1] - 0.1:
            yield f"the load stays for {months:.2g} months, and ACI's table starts at {MONTHS[1]}"
    elif term.humidity is None:
        yield from ageing_doubts(term.creep, term.shrinkage)
        if None in (term.creep, term.shrinkage):
            yield f"{'creep' if term.creep is None else 'shrinkage'} is not given, and counts as 0"
    else:
        if term.humidity < 40:
            yield f"humidity is {term.humidity:g}%, and Eurocode 2 covers 40 to 100%"
        if not 12 <= (fc := beam.concrete.fc or 0) <= 90:
            yield f"fc is {fc:g} MPa, and the creep and shrinkage of Eurocode 2 cover C12 to C90"
        if term.loading_age < 1:
            yield f"loading_age is {term.loading_age:g} days, and Eurocode 2 starts at 1"
        if term.age - term.loading_age < 75:
            yield f"the load stays for only {term.age - term.loading_age:g} days; ages are in days"
        yield from Usual(30, 3000, "mm").doubt("notional_size", term.notional_size)


def _limit_doubts(beam: Beam) -> Iterator[str]:
    for name, value in beam.limits.given.items() if beam.limits else ():
        if name == "crack_width":
            yield from Usual(0.04, 1, "mm").doubt(name, value)
        elif not 75 <= value <= 5000:
            yield f"{name} is span/{value:g}; give the number that divides the span, such as 250"
        if name in ("total", "after_finishes") and not beam.long_term:
            yield f"{name} is not checked without long_term"


def _size_doubts(beam: Beam) -> Iterator[str]:
    for bay in beam.bays:
        depth = max([section.depth for i in bay.spans for section in beam.spans[i].sections])
        if depth <= bay.length <= SPAN_OVER_DEPTH * depth and SPAN.low <= bay.length <= SPAN.high:
            continue
        place = f"span {bay.spans[0] + 1}"
        yield from (OVERHANG if bay.is_overhang else SPAN).doubt(f"{place}: the length", bay.length)
        if bay.length > SPAN_OVER_DEPTH * depth:
            yield f"{place} is {bay.length / depth:.0f} times its depth; check the units"
        elif SPAN.low <= bay.length < depth and not bay.is_overhang:
            yield f"{place} is shorter than it is deep, so its sections do not stay plane"
    for number, support in enumerate(beam.supports, 1):
        if support is PIN:
            continue
        yield from SETTLEMENT.doubt(f"support {number}: the settlement", support.settlement)
        yield from Usual(100, math.inf, "N/mm").doubt(
            f"support {number}: the stiffness", support.stiffness
        )
        yield from Usual(10, math.inf, "kNm/rad").doubt(
            f"support {number}: rotational_stiffness (Nmm/rad in Python)",
            (support.rotational_stiffness or 0.0) / KNM,
        )


def _load_doubts(beam: Beam) -> Iterator[str]:
    for number, span in enumerate(beam.spans, 1):
        if abs(span.udl + span.live_udl) > LINE_LOAD.high:
            yield from LINE_LOAD.doubt(f"span {number}: the uniform load", span.udl + span.live_udl)
        for load in span.loads:
            yield from (f"span {number}: {doubt}" for doubt in load_doubts(load, span.length))


def stress_limits(beam: Beam) -> tuple[float, float]:
    """Of the steel and of the concrete, past which neither is linear."""
    return beam.steel.fy or STEEL_STRESS, LINEAR_UP_TO * beam.concrete.likely_strength


def stress_doubts(beam: Beam, stresses: Sequence[list[list[Stress]]]) -> list[str]:
    """`stresses` holds those of every span, for each of some patterns."""
    steel_limit, concrete_limit = stress_limits(beam)
    past = f"fy = {steel_limit:g} MPa" if beam.steel.fy else "the yield of ordinary bars"
    strength = f"fc = {beam.concrete.likely_strength:.3g} MPa" + " (estimated)" * (
        not beam.concrete.fc
    )
    steel, concrete = [], []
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
    return [*first_few(steel), *first_few(concrete)]


def deflection_doubts(beam: Beam, spans: Sequence[Sequence[SpanResult]]) -> list[str]:
    """`spans` holds the results of every pattern."""
    deflections = []
    for bay in beam.bays:
        # An overhang also turns with its root, and its limits are twice a span's.
        limit = (1 + bay.is_overhang) * bay.length / SLENDERNESS
        sizes = [(abs(case[i].relative_deflection), i) for case in spans for i in bay.spans]
        size, index = max(sizes)
        if size > limit:
            deflections.append(
                f"span {index + 1}: the deflection reaches {size:.4g} mm, which is past any "
                f"service state; {SERVICE_ONLY}"
            )
    return deflections and first_few(deflections)
