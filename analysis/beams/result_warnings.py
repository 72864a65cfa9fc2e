"""Warnings about a beam's results that are past what the method holds for."""

from collections.abc import Callable, Iterator, Sequence

from analysis.beams.beam import Beam
from analysis.beams.codes import STRESS_SHARES
from analysis.beams.limits import SUSTAINED_STRESS
from analysis.beams.long_term import EFFECTIVE_MODULUS
from analysis.beams.model import Stage
from analysis.beams.span_result import SpanResult
from analysis.beams.stresses import Place, Places
from analysis.doubts import SERVICE_LOADS, SERVICE_ONLY, SLENDERNESS, STEEL_STRESS
from analysis.errors import first_few
from analysis.sections.creep import MEAN_OVER_CHARACTERISTIC, strength_ratio
from analysis.sections.stresses import Stress

LINEAR_UP_TO = 0.8  # of fc; ordinary beams reach 0.6, and by here the curve has plainly bent over
LINEAR_CREEP_UP_TO = STRESS_SHARES[SUSTAINED_STRESS]


def _strength(beam: Beam) -> tuple[float, str]:
    """The concrete's at loading, by 3.1.2(5) of EN 1992-1-1:2004, and its words in a warning."""
    concrete, term = beam.concrete, beam.long_term
    strength, how = concrete.likely_strength, "" if concrete.fc else " (estimated)"
    if term and beam.loaded_concrete is not concrete:
        mean = strength_ratio(term.loading_age, term.cement) * (strength + MEAN_OVER_CHARACTERISTIC)
        strength, how = max(mean - MEAN_OVER_CHARACTERISTIC, 1.0), f" at {term.loading_age:g} days"
    return strength, f"fc = {strength:.3g} MPa{how}"


def stress_limits(beam: Beam, stage: Stage) -> tuple[float, float]:
    """Of the steel and of the concrete, past which either, or the creep, is not linear."""
    term, creeps = beam.long_term, False
    if stage.is_final and term and beam.long_term_method == EFFECTIVE_MODULUS:
        creeps = bool(term.creep) or term.humidity is not None
    share = LINEAR_CREEP_UP_TO if creeps else LINEAR_UP_TO
    return beam.steel.fy or STEEL_STRESS, share * _strength(beam)[0]


def _past(
    cases: Sequence[Places], size: Callable[[Stress], float], limit: float
) -> Iterator[tuple[Stress, str]]:
    """Each span's greatest stress if it passes `limit`, and any cut-off that is to blame."""
    for by_pattern in zip(*cases, strict=True):
        places = [place for span in by_pattern for place in span]
        worst = max(places, key=lambda place: size(place.stress))
        if size(worst.stress) > limit:
            beside = [place for place in places if _is_across_a_break(worst, place)]
            cut_off = ""
            if beside and max(size(place.stress) for place in beside) <= limit:
                face = "bottom" if worst.stress.moment > 0 else "top"
                name = beside[0].state.section.name or "beside it"
                cut_off = (
                    f"{SERVICE_LOADS}, and this is the cut-off of the {face} bars of the section "
                    f"{name}, so move that break to make the bars longer"
                )
            yield worst.stress, cut_off


def _is_across_a_break(one: Place, other: Place) -> bool:
    (a, state), (b, beside) = one, other
    is_one_place = abs(a.at - b.at) < 1e-3 and abs(a.moment - b.moment) < 1e-6 * abs(a.moment)
    return is_one_place and state.section != beside.section


def stress_doubts(beam: Beam, stage: Stage, cases: Sequence[Places]) -> list[str]:
    """`cases` holds the places of every span, for each of some patterns."""
    (steel_limit, concrete_limit), (strength, named) = stress_limits(beam, stage), _strength(beam)
    past = f"fy = {steel_limit:g} MPa" if beam.steel.fy else "the yield of ordinary bars"
    steel = [
        f"span {s.span}: the steel stress reaches {s.steel:.0f} MPa at {s.at / 1000:.2f} m, past "
        f"{past}; {cut_off or SERVICE_ONLY}"
        for s, cut_off in _past(cases, lambda stress: stress.steel or 0.0, steel_limit)
    ]
    concrete = []
    for s, cut_off in _past(cases, lambda stress: stress.concrete, concrete_limit):
        why = f"which is far from linear with {named}; {cut_off or SERVICE_ONLY}"
        if s.concrete <= LINEAR_UP_TO * strength:
            why = (
                f"past {LINEAR_CREEP_UP_TO}·fc with {named}; under such a sustained load creep is "
                "not linear, so the true deflection is larger"
            )
        concrete.append(
            f"span {s.span}: the concrete stress reaches {s.concrete:.1f} MPa at "
            f"{s.at / 1000:.2f} m, {why}"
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
