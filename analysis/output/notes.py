"""Sentences that a reader needs, to take a result's numbers for what they are."""

from collections.abc import Collection, Iterator

from analysis.codes import checks
from analysis.codes.checks import CHECKS, MULTIPLIER
from analysis.codes.common import MONTHS
from analysis.codes.registry import editions
from analysis.model.patterns import SEARCH, SEARCH_UP_TO, USUAL, envelope_method
from analysis.output.girder_notes import girder_notes
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.sections.composite import CompositeSection
from analysis.sections.materials import FRP
from analysis.sections.reinforced import Section
from analysis.sections.reinforcement import Bars, Plate
from analysis.solver.laws import LAWS
from analysis.structures.check_plan import given_limits
from analysis.structures.structure import Structure

PATTERN_MISS = 22  # %; docs/theory.md has the frame
SWAY_MISS = "22 to 27", "18 to 23"  # %, without and with shear; docs/validation.md has the frame


def result_notes(result: BeamResult | FrameResult) -> Iterator[str]:
    structure, made = result._structure, {check.name: check for check in result.checks}
    by_reason: dict[tuple[bool, str], list[str]] = {}
    for each in result.unchecked:
        is_partial = each.name in made and each.name != checks.FRP_STRESS  # which lacks a limit
        by_reason.setdefault((is_partial, each.reason), []).append(CHECKS[each.name].words)
    for (is_partial, reason), names in by_reason.items():
        yield f"Not checked{' everywhere' * is_partial}, because {reason}: {', '.join(names)}."
    given = given_limits(structure)
    if off := [CHECKS[name].words for name, limit in given.items() if limit is False]:
        yield f"Switched off: {', '.join(off)}."
    crack = made.get(checks.CRACK_WIDTH)
    if isinstance(result, BeamResult) and crack and not crack.value and _has_cracked(result):
        yield "The live load cracks the beam, but the sustained load does not open those cracks."
    yield from _code_notes(structure, [name for name in made if name in checks.DEFLECTIONS])
    if (girder := made.get(checks.STRUCTURAL_STRESS)) and girder.limit and girder.name not in given:
        yield "The limit of the structural steel stress is fy, and is no concrete code's."
    yield from _history_notes(structure, made)
    if structure.long_term and structure.is_loaded_young and not structure._is_staged:
        shown, young = structure._units.stress.text, structure.loaded_concrete
        age = structure.long_term.loading_age
        yield (
            f"The concrete is taken at its loading age of {age:g} days: Ec = "
            f"{shown(young.Ec, '.0f')}, ft = {shown(young.ft, '.3f')}, and fc = "
            f"{shown(structure.strength(age), '.1f')} for the limits of the stresses at loading."
        )
    if structure.has_any(CompositeSection):
        yield from girder_notes(result, made)
    if structure._has_frp:
        yield from _frp_notes(structure)
    if isinstance(result, FrameResult):
        yield from _frame_notes(result)


def _history_notes(structure: Structure, made: Collection[str]) -> Iterator[str]:
    term, net = structure.long_term, [n for n in (checks.TOTAL, checks.LONG_TERM) if n in made]
    if net and any(structure._precambers):
        names = " and the ".join(CHECKS[name].words for name in net)
        yield f"The precamber is taken off the {names} in the checks, and off no other value."
    if not (term and structure._has_history):
        return
    if checks.AFTER_FINISHES in made and term.finishes_age is not None:
        yield f"The deflection after finishes counts from just before {term.finishes_age:g} days."
        line = structure._timeline
        if structure.has_live_load and line.finishes_come_last:
            yield (
                f"The sustained live load arrives before that, at {line.changes[-1].age:g} days. "
                "If it comes after the finishes, give a later live_age."
            )
    elif checks.AFTER_FINISHES in made:
        yield (
            "No finishes_age is given, so the deflection after finishes counts from just after "
            f"the first loading, at {term.loading_age:g} days."
        )
    if structure.long_term_method == MULTIPLIER:
        yield (
            f"ACI's table of multipliers starts at {MONTHS[1]} months. For a shorter time, the "
            "multiplier is taken to rise in a straight line from 0."
        )


def _frp_notes(structure: Structure) -> Iterator[str]:
    parts = [own for each in structure._sections for _, own in each._reinforcement]
    if any(isinstance(own, Plate) for own in parts):
        yield (
            "A plate is taken as bonded before any load. On a beam that was loaded first, the "
            "plate has less stress, and the bars and the deflection have more."
        )
    if any(isinstance(own, Bars) and own.material == FRP for own in parts):
        yield (
            "The laws of tension stiffening were made for steel bars. With few bars of FRP, the "
            "true deflection can be over twice as large."
        )


def _has_cracked(result: BeamResult) -> bool:
    return any(len(solution.zones) for solution in result._solved.solutions)


def _code_notes(structure: Structure, deflections: list[str]) -> Iterator[str]:
    code, law = structure._code, structure.law
    if checks.TOTAL in deflections:
        yield (
            "The total deflection holds all the live load, so its check is stricter than "
            f"{structure.code or code.family}, which limits only a part of it."
        )
    if structure.code:
        if law != code.law:
            yield f"The deflections are not those of {code.name}, whose law is {code.law}."
        if structure.long_term and structure.long_term_method != code.method:
            yield f"The long-term method is not that of {code.name}, which is {code.method}."
    elif deflections and not (LAWS[code.law].gross and structure.has_any(CompositeSection)):
        is_own = any(law == each.law for each in editions(code.family))
        what = "checks" if is_own else "law and checks"
        yield f'For the {what} of the code itself, put code = "{code.name}" at the top of the file.'


def _frame_notes(result: FrameResult) -> Iterator[str]:
    frame = result.frame
    if any(check.name == checks.DRIFT and check.limit is None for check in result.checks):
        yield "The concrete codes give no limit of drift. Set one as in limits = { drift = 400 }."
    if any(check.name == checks.DRIFT for check in result.checks) and frame.has_any(Section):
        shear = "" if frame.shear_deformation else "shear deformation, "
        miss = SWAY_MISS[frame.shear_deformation]
        yield (
            f"The drift leaves out {shear}shear cracks and the slip of bars in the joints. In one "
            f"of two tested concrete frames, our sway was {miss}% too low."
        )
    if frame.wind:
        yield "The wind counts in the envelope and in every check but the beams' deflections."
    if frame._law.gross:
        yield (
            "ACI 318 gives its effective inertia for bending alone. So a beam neither lengthens as "
            "it cracks nor gains from compression. A column's axial force counts in full."
        )
    if frame.long_term and frame.long_term_method == MULTIPLIER:
        yield (
            "ACI's multiplier adds only to the beams' deflections from their chords, so the "
            "long-term sway has no creep or shrinkage in it."
        )
    if (method := envelope_method(frame)) == SEARCH:
        yield (
            "Each value of the envelope has a pattern of its own, which a search found by "
            "switching one beam's live load at a time. Not every combination was tried."
        )
    elif method == USUAL:
        size = f", since more than {SEARCH_UP_TO} beams carry live load" * (not frame.patterns)
        yield (
            f"The envelope and the checks take only the usual live load patterns{size}: none, all, "
            "chequerboards, alternate bays and two bays in three. These can miss a beam's worst "
            f'end moment by {PATTERN_MISS}% or more. patterns = "search" seeks the worst, and is '
            "slower."
        )
