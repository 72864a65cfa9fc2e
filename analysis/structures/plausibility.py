"""Warnings about a structure that is like no real one, or whose keys do not go together."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from analysis.arrays import greatest, least
from analysis.codes import checks
from analysis.codes.checks import MULTIPLIER, NEED_LONG_TERM
from analysis.codes.common import MONTHS, SPAN_OVER_PRECAMBER
from analysis.codes.design_code import MATURE
from analysis.codes.registry import code_of, usual_code
from analysis.errors import first_few, folded
from analysis.lazy import remembered
from analysis.lockstep import apart
from analysis.plausibility import COUPLE, FORCE, LINE_LOAD, SPAN, Usual, warning_unit
from analysis.sections.composite import CompositeSection
from analysis.sections.kinds import AnySection
from analysis.sections.materials import is_like_steel
from analysis.sections.plausibility import ES, material_warnings, modulus_warnings, section_warnings
from analysis.sections.reinforced import Section
from analysis.solver.laws import LAWS
from analysis.structures.beam import Beam
from analysis.structures.check_plan import given_limits, planned_checks
from analysis.structures.frame import Frame
from analysis.structures.history import CASTING
from analysis.structures.limits import Length, a_length, divided_by
from analysis.structures.loads import Couple, DistributedLoad, Load, PointLoad, places
from analysis.structures.long_term import MONTH, LongTerm
from analysis.structures.proportions import bay_warnings, member_warnings
from analysis.structures.structure import ImpliedLaw, Structure, sections_of
from analysis.structures.supports import PIN
from analysis.units import KNM, SI, in_use, using

STOREY = Usual(500, 50_000, "length")
OVERHANG, SETTLEMENT = SPAN._replace(low=30), Usual(0.1, 500, "size")
DEFLECTION_LIMIT = Usual(1, 200, "size")
PLAUSIBLE_LIMITS = {
    checks.CRACK_WIDTH: Usual(0.04, 1, "crack_width"),
    checks.BAR_SPACING: Usual(25, 1000, "size"),
    checks.STEEL_STRESS: Usual(50, 2500, "stress"),
    checks.CONCRETE_STRESS: Usual(2, 200, "stress"),
    checks.SUSTAINED_STRESS: Usual(2, 200, "stress"),
    checks.STRUCTURAL_STRESS: Usual(50, 2500, "stress"),
    checks.FRP_STRESS: Usual(20, 7000, "stress"),
}


def structure_warnings(structure: Beam | Frame) -> list[str]:
    """For many rows in lockstep, a warning may be a `Partial`."""
    concrete, is_beam = structure.concrete, isinstance(structure, Beam)
    key = concrete.fc, concrete.code, concrete.units, concrete.density, structure.units
    with using(structure._units):
        found = apart(_of_materials, concrete, structure.steel, structure.unit_weight, key)
        found += apart(_of_usual_bars, structure)
        for kind in (_beam_warnings if is_beam else _frame_warnings)(structure):  # type: ignore[arg-type]
            found += first_few(kind) if kind else []
        if term := structure.long_term:
            found += apart(_of_long_term, structure, term)
            found += first_few((_spring_warnings if is_beam else _thrust_warnings)(structure))  # type: ignore[arg-type]
        found += first_few(_case_warnings(structure))
        if any(structure._precambers):
            found += first_few(apart(_precamber_warnings, structure))
        if not isinstance(law := structure.law, str):
            found += apart(type(law)._warnings, law)
        if structure.limits:
            found += [f"limits: {warning}" for warning in _limit_warnings(structure)]
        return found + apart(_edition_warnings, structure)


@remembered(256)
def _of_materials(concrete: Any, steel: Any, weight: float, key: Any) -> tuple[str, ...]:
    """Equal concretes can differ in `fc`, code and density. `key` holds those, and the units."""
    return tuple(material_warnings(concrete, steel, weight))


def _of_usual_bars(structure: Structure) -> Iterable[str]:
    """Warn of an Es that stands for FRP, if any bars take it."""
    if is_like_steel(Es := structure.steel.Es) or not ES.low <= Es <= ES.high:
        return ()  # past `ES` it has a warning already
    layers = (bars for each in structure._sections for bars in each.all_bars)
    return modulus_warnings("Es", Es) if any(bars.E is None for bars in layers) else ()


def _of_sections(sections: Sequence[AnySection]) -> list[str]:
    return [note for each in sections for note in apart(_of_section, each, in_use().name)]


@remembered(1024)
def _of_section(section: Any, units: str) -> tuple[str, ...]:
    """The `units` are those in use. They only keep one system's messages apart from the other's."""
    return tuple(section_warnings(section))


def _beam_warnings(beam: Beam) -> list[list[str]]:
    """Those of the sections, of the sizes and of the loads."""
    loads: list[str] = []
    for number, span in enumerate(beam.spans, 1):
        if abs(udl := span.udl + span.live_udl) > LINE_LOAD.high:
            loads += LINE_LOAD.warnings(f"span {number}: the uniform load", udl)
        if span.loads:
            loads += apart(_load_warnings, f"span {number}", span.loads, span.length)
    if beam._slipping_span is not None:
        loads += apart(_slip_warnings, beam)
    return [_of_sections(beam._sections), [*_size_warnings(beam)], loads]


def _slip_warnings(beam: Beam) -> Iterator[str]:
    """docs/girders.md has the errors."""
    first, is_cast = beam.spans[0], not beam.propped
    is_even = all((s.udl, s.live_udl) == (first.udl, first.live_udl) for s in beam.spans)
    for load in (f for f in beam._loads if not (is_cast and folded(f.case or "") == CASTING)):
        is_spread = isinstance(load, DistributedLoad) and not (load.from_ or beam.spans[1:])
        is_even = is_even and is_spread and load._to(first.length) >= first.length  # type: ignore[union-attr]
    if not is_even:
        yield (
            "the γ method of slip suits loads that cover the span; under a point load the girder's "
            "stress can be 7% too low, and over 20% near a support or under a couple"
        )


def _frame_warnings(frame: Frame) -> list[list[str]]:
    """Those of the sections of beams and columns, of the sizes and loads, and of proportions."""
    found = list[str]()
    for number, length in enumerate(frame.bays, 1):
        found += SPAN.warnings(f"bay {number}: the length", length)
    for (bay, floor), loads in frame.loads_by_beam.items():
        udl = sum(frame.uniform_loads(bay, floor))
        found += LINE_LOAD.warnings(f"floor {floor}: a uniform load", udl)
        found += _load_warnings(f"bay {bay}, floor {floor}", loads, frame.bays[bay - 1])
    for number, (height, force) in enumerate(zip(frame.storeys, frame.horizontal, strict=True), 1):
        found += STOREY.warnings(f"storey {number}: the height", height)
        found += FORCE.warnings(f"floor {number}: the horizontal load", force)
    for number, force in enumerate(frame.wind, 1):
        found += FORCE.warnings(f"floor {number}: the wind", force)
    beams, columns = frame.members[: frame.beam_count], frame.members[frame.beam_count :]
    return [
        *(_of_sections(sections_of(own)) for own in (beams, columns)),
        found,
        [*member_warnings(frame)],
    ]


def _load_warnings(place: str, loads: Iterable[Load], length: float) -> Iterator[str]:
    for load in loads:
        if isinstance(load, PointLoad):
            yield from FORCE.warnings(f"{place}: a point load", load.force)
        elif isinstance(load, Couple):
            yield from COUPLE.warnings(f"{place}: a couple", load.moment)
        else:
            if greatest(abs(load.start), abs(load.end)) > LINE_LOAD.high:
                largest = max(load.start, load.end, key=abs)
                yield from LINE_LOAD.warnings(f"{place}: a distributed load", largest)
        if 0.01 < (reach := max(places(load).values())) < least(20, length / 100):
            yield (
                f"{place}: a load lies {warning_unit('length').text(reach)} from the span's left "
                "end; check the unit of its place"
            )


def ageing_warnings(creep: float | None, shrinkage: float | None) -> Iterator[str]:
    if creep and not 0.1 <= creep <= 7:
        yield f"creep is {creep:g}, and real concrete has about 1 to 5"
    if shrinkage and abs(shrinkage) > 0.002:
        yield (
            f"shrinkage is {shrinkage:g}, and real concrete has under 0.002; give a strain, as in "
            "0.0005, and not microstrain or ‰"
        )
    if shrinkage and shrinkage < 0:
        yield "a negative shrinkage is swelling; shortening is positive, as in 0.0005"


def _of_long_term(structure: Structure, term: LongTerm) -> list[str]:
    return [f"long_term: {warning}" for warning in _term_warnings(structure, term)]


def _term_warnings(structure: Structure, term: LongTerm) -> Iterator[str]:
    is_multiplier, concrete = structure.long_term_method == MULTIPLIER, structure.concrete
    early = concrete.derived if term.loading_age < MATURE else ()
    own, rules = code_of(concrete.code), structure._code.ageing
    if early and not own.young:
        yield (
            f"loading_age is {term.loading_age:g} days, but {own.family} gives "
            f"{' and '.join(early)} at 28 days, so the deflections are too small; give them at "
            "the age of loading"
        )
    first = rules.earliest
    if term.loading_age < first and (term.humidity is not None or structure.is_loaded_young):
        yield f"loading_age is {term.loading_age:g} days, and {rules.source} starts at {first}"
    is_young, has_history = structure.is_loaded_young, structure._has_history
    if unused := term.unused(structure.long_term_method, is_young, has_history):
        taken = "ACI's multiplier takes" if is_multiplier else "given creep and shrinkage take"
        yield f"{taken} no account of {', '.join(unused)}"
    if is_multiplier:
        if (months := (term.age - term.loading_age) / MONTH) < MONTHS[1] - 0.1:
            yield f"the load stays for {months:.2g} months, and ACI's table starts at {MONTHS[1]}"
        return
    yield from ageing_warnings(term.creep, term.shrinkage)
    if term.humidity is None:
        if None in (term.creep, term.shrinkage):
            yield f"{'creep' if term.creep is None else 'shrinkage'} is not given, and counts as 0"
    else:
        yield from rules.outside(term.humidity, concrete.fc or 0)
        if term.age - term.loading_age < 75:
            yield f"the load stays for only {term.age - term.loading_age:g} days; ages are in days"
        yield from Usual(30, 3000, "size").warnings("notional_size", term.notional_size)


def _case_warnings(structure: Structure) -> Iterator[str]:
    used = {folded(load.case) for load in structure._loads if load.case is not None}
    for name in structure.cases:
        if folded(name) not in used:
            yield f'cases: no load has case = "{name}"'
    if not (structure.propped or CASTING in used or structure.unit_weight):
        yield (
            "propped = false has no effect, since udl acts on the composite section; add "
            f'self_weight = true, or give the weight of the slab as a load with case = "{CASTING}"'
        )
    elif structure.propped and CASTING in used.difference(map(folded, structure.cases)):
        yield (
            f'the loads with case = "{CASTING}" act on the composite section, since the girder is '
            "taken as propped; if it is not, give propped = false"
        )


def _precamber_warnings(structure: Beam | Frame) -> Iterator[str]:
    limits = planned_checks(structure)[0]
    if limits.keys().isdisjoint((checks.TOTAL, checks.LONG_TERM)):
        yield "precamber has no effect, because neither the check total nor long_term is made"
    lengths = [s.length for s in structure.spans] if isinstance(structure, Beam) else structure.bays
    for index, size in enumerate(structure._precambers):
        if size * SPAN_OVER_PRECAMBER > lengths[index % len(lengths)] * (1 + 1e-9):
            yield (
                f"{structure.member_name(index)}: the precamber is {in_use().size.text(size)}, and "
                f"EN 1992-1-1, 7.4.1, advises at most span/{SPAN_OVER_PRECAMBER:g}"
            )


def _spring_warnings(beam: Beam) -> Iterator[str]:
    """ACI's multiplier changes no moment, as if each rotational spring crept with the beam."""
    for number, support in enumerate(beam.supports, 1):
        if not support.has_spring or support.creeps is False:
            continue
        if beam.long_term_method == MULTIPLIER:
            if support.stiffness is not None:
                yield (
                    f"support {number}: ACI's multiplier does not make the spring settle further; "
                    'if it stands for concrete, use method = "effective-modulus" with creeps = '
                    "true, and if not, give creeps = false"
                )
        elif support.creeps is None:
            yield (
                f"support {number}: its spring keeps its stiffness in the long term; give creeps = "
                "true if it stands for concrete, such as columns, or else creeps = false"
            )


def _thrust_warnings(frame: Frame) -> Iterator[str]:
    if frame.long_term_method != MULTIPLIER or frame._law.gross:
        return
    if any(isinstance(each, Section) for each in sections_of(frame.members[: frame.beam_count])):
        yield (
            f"under the law {frame.law} a cracked beam lengthens, and the columns' thrust "
            "stiffens it; ACI's multiplier has no shrinkage to take that thrust away, so the "
            f'long-term deflections can be too small; use code = "{usual_code(MULTIPLIER).name}", '
            'or method = "effective-modulus"'
        )


def _limit_warnings(structure: Structure) -> Iterator[str]:
    for name, value in given_limits(structure).items():
        if value is False:
            continue
        if isinstance(value, Length):
            yield from DEFLECTION_LIMIT.warnings(name, value.mm)
        elif name in PLAUSIBLE_LIMITS:
            yield from PLAUSIBLE_LIMITS[name].warnings(name, value)
        elif not 75 <= value <= 5000:
            yield (
                f"{name} is {divided_by(name)}/{value:g}; give the number that divides the "
                f"{divided_by(name)}, such as 250, or a length, as in {a_length()}"
            )
        if name in NEED_LONG_TERM and not structure.long_term:
            yield f"{name} is not checked without long_term"


def _edition_warnings(structure: Structure) -> Iterator[str]:
    """A concrete's code brings its limits, but not its own law for the gross section."""
    named, term = structure.concrete.code, structure.long_term
    if structure.code or not named or not LAWS[(code := code_of(named)).law].gross:
        return
    if not (term or structure.has_live_load) or structure.has_any(CompositeSection):
        return  # such a law has no meaning for a composite section
    is_implied, is_gross = isinstance(structure.law, ImpliedLaw), structure._law.gross
    if named == code.name:
        is_mixed = structure.law != code.law and (is_implied or is_gross)
    else:
        is_mixed = is_implied and structure.long_term_method == code.method
    if is_mixed:
        yield (
            f"the concrete and the limits are those of {named}, but the "
            f"deflections come from the law {structure.law}, and can be far from that code's; set "
            f'code = "{code.name}" at the top of the file, or tension_stiffening = "{code.law}"'
        )


def _size_warnings(beam: Beam) -> Iterator[str]:
    for bay in beam.bays:
        if not SPAN.low <= bay.length <= SPAN.high:
            usual = OVERHANG if bay.is_overhang else SPAN
            yield from usual.warnings(f"span {bay.spans[0] + 1}: the length", bay.length)
        yield from bay_warnings(beam, bay)
    for number, support in enumerate(beam.supports, 1):
        if support is PIN:
            continue
        yield from SETTLEMENT.warnings(f"support {number}: the settlement", support.settlement)
        yield from Usual(100, math.inf, "spring").warnings(
            f"support {number}: the stiffness", support.stiffness
        )
        yield from Usual(10 * KNM, math.inf, "rotational_spring").warnings(
            f"support {number}: rotational_stiffness" + " (Nmm/rad in Python)" * (in_use() is SI),
            support.rotational_stiffness,
        )
