"""Sentences that a reader needs, to take a result's numbers for what they are."""

from collections.abc import Iterator

from analysis.codes import checks
from analysis.codes.checks import DESIGN_CODES
from analysis.codes.names import ACI
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.structures.check_plan import given_limits, limits_code

CHECK_NAMES = {
    checks.TOTAL: "total deflection",
    checks.LONG_TERM: "long-term deflection",
    checks.AFTER_FINISHES: "deflection after finishes",
    checks.LIVE: "live load deflection",
    checks.CRACK_WIDTH: "crack width",
    checks.BAR_SPACING: "bar spacing",
    checks.STEEL_STRESS: "steel stress",
    checks.CONCRETE_STRESS: "concrete stress",
    checks.SUSTAINED_STRESS: "sustained concrete stress",
}
PATTERN_MISS = 22  # %; docs/theory.md has the frame


def beam_notes(result: BeamResult) -> Iterator[str]:
    beam, made = result.beam, {check.name: check for check in result.checks}
    by_reason: dict[tuple[bool, str], list[str]] = {}
    for each in result.unchecked:
        by_reason.setdefault((each.name in made, each.reason), []).append(CHECK_NAMES[each.name])
    for (is_partial, reason), names in by_reason.items():
        yield f"Not checked{' everywhere' * is_partial}, because {reason}: {', '.join(names)}."
    if off := [CHECK_NAMES[name] for name, limit in given_limits(beam).items() if limit is False]:
        yield f"Switched off: {', '.join(off)}."
    if (crack := made.get(checks.CRACK_WIDTH)) and not crack.value and _has_cracked(result):
        yield "The live load cracks the beam, but the sustained load does not open those cracks."
    yield from _code_notes(result, [name for name in made if name in checks.DEFLECTIONS])
    if beam.long_term and (young := beam.loaded_concrete) is not beam.concrete:
        yield (
            f"The concrete is taken at its loading age of {beam.long_term.loading_age:g} days: "
            f"Ec = {young.Ec:.0f} MPa and ft = {young.ft:.3f} MPa."
        )


def _has_cracked(result: BeamResult) -> bool:
    return any(len(solution.zones) for solution in result._cases.solutions)


def _code_notes(result: BeamResult, deflections: list[str]) -> Iterator[str]:
    beam, code = result.beam, limits_code(result.beam)
    if checks.TOTAL in deflections:
        yield (
            f"The total deflection holds all the live load, so its check is stricter than {code}, "
            "which limits only a part of it."
        )
    own = [each for name, each in DESIGN_CODES.items() if name.startswith(code)]
    if beam.code:
        if beam.law != own[0].law:
            yield f"The deflections are not those of {code}, whose law is {own[0].law}."
        if beam.long_term and beam.long_term_method != own[0].method:
            yield f"The long-term method is not that of {code}, which is {own[0].method}."
    elif deflections:
        named = beam.concrete.code or code
        named, is_own = f"{ACI}-19" if named == ACI else named, beam.law in (c.law for c in own)
        what = "checks" if is_own else "law and checks"
        yield f'For the {what} of the code itself, put code = "{named}" at the top of the file.'


def frame_notes(result: FrameResult) -> Iterator[str]:
    if result.envelope and (tried := len(result.envelope.cases)) < 2 ** len(result.live_on):
        yield (
            f"The envelope holds {tried} live load patterns, and not every combination. Such "
            f"patterns can miss a beam's worst end moment by {PATTERN_MISS}%, or by more under a "
            "heavy live load."
        )
