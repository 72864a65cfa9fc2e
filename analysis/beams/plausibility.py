"""Warnings about a beam that is like no real one, or whose keys do not go together."""

import math
from collections.abc import Iterator
from functools import lru_cache

from analysis.beams import limits
from analysis.beams.beam import Beam, ImpliedLaw
from analysis.beams.check_plan import given_limits
from analysis.beams.codes import DESIGN_CODES
from analysis.beams.limits import NEED_LONG_TERM, Length
from analysis.beams.long_term import MULTIPLIER, LongTerm
from analysis.beams.multiplier import MONTHS, months_loaded
from analysis.beams.supports import PIN
from analysis.doubts import LINE_LOAD, SPAN, Usual
from analysis.errors import first_few
from analysis.loads import load_doubts
from analysis.sections.creep import MATURE
from analysis.sections.materials import ACI, EUROCODE
from analysis.sections.plausibility import material_doubts, section_doubts
from analysis.sections.reinforced import Section
from analysis.solver.laws import LAWS
from analysis.units import KNM

OVERHANG, SETTLEMENT = SPAN._replace(low=30), Usual(0.1, 500, "mm")
SPAN_OVER_DEPTH = 80  # flat slabs reach 45, and the most slender test beams 70
DEFLECTION_LIMIT = Usual(1, 200, "mm")
PLAUSIBLE_LIMITS = {
    limits.CRACK_WIDTH: Usual(0.04, 1, "mm"),
    limits.BAR_SPACING: Usual(25, 1000, "mm"),
    limits.STEEL_STRESS: Usual(50, 2500, "MPa"),
    limits.CONCRETE_STRESS: Usual(2, 200, "MPa"),
    limits.SUSTAINED_STRESS: Usual(2, 200, "MPa"),
}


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
    return [*doubts, *_edition_doubts(beam)]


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
    is_multiplier, concrete = beam.long_term_method == MULTIPLIER, beam.concrete
    early = concrete.derived if term.loading_age < MATURE else ()
    if early and concrete.code != EUROCODE:
        yield (
            f"loading_age is {term.loading_age:g} days, but {ACI} gives {' and '.join(early)} at "
            "28 days, so the deflections are too small; give them at the age of loading"
        )
    if term.loading_age < 1 and (term.humidity is not None or beam.loaded_concrete is not concrete):
        yield f"loading_age is {term.loading_age:g} days, and Eurocode 2 starts at 1"
    if unused := term.unused(beam.long_term_method, beam.loaded_concrete is not concrete):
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
        if term.age - term.loading_age < 75:
            yield f"the load stays for only {term.age - term.loading_age:g} days; ages are in days"
        yield from Usual(30, 3000, "mm").doubt("notional_size", term.notional_size)


def _limit_doubts(beam: Beam) -> Iterator[str]:
    for name, value in given_limits(beam).items():
        if value is False:
            continue
        if isinstance(value, Length):
            yield from DEFLECTION_LIMIT.doubt(name, value.mm)
        elif name in PLAUSIBLE_LIMITS:
            yield from PLAUSIBLE_LIMITS[name].doubt(name, value)
        elif not 75 <= value <= 5000:
            yield (
                f"{name} is span/{value:g}; give the number that divides the span, such as 250, "
                "or a length, as in { mm = 20 }"
            )
        if name in NEED_LONG_TERM and not beam.long_term:
            yield f"{name} is not checked without long_term"


def _edition_doubts(beam: Beam) -> Iterator[str]:
    """A concrete that names ACI 318 brings its limits, but not its way to find deflections."""
    named, term = beam.concrete.code, beam.long_term
    if beam.code or named in (None, EUROCODE) or not (term or beam.has_live_load):
        return
    is_implied, is_aci_law = isinstance(beam.law, ImpliedLaw), LAWS[beam.law].gross
    if named in DESIGN_CODES:
        is_mixed = beam.law != DESIGN_CODES[named].law and (is_implied or is_aci_law)
    else:
        named, is_mixed = f"{ACI}-19", is_implied and beam.long_term_method == MULTIPLIER
    if is_mixed:
        yield (
            f"the concrete and the limits are those of {beam.concrete.code}, but the deflections "
            f'come from the law {beam.law}, and can be far from that code\'s; set code = "{named}" '
            f'at the top of the file, or tension_stiffening = "{DESIGN_CODES[named].law}"'
        )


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
