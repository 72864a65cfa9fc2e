"""Puts the solver's failures into words."""

from typing import Any

from analysis.errors import ConvergenceError, InputError
from analysis.model.member_sections import segment_spans
from analysis.model.solution import Solution
from analysis.solver.laws import OWN
from analysis.solver.records import MAX_CYCLES
from analysis.solver.rows import NO_TENSION_STEEL, NO_XI, NOT_CONVERGED
from analysis.structures.structure import Structure


def error_of(
    solution: Solution, status: Any, when: str, structure: Structure, sections: list[Any], rows: int
) -> Exception:
    """Each of the `sections` has so many `rows` of records. `when` names the step, if needed."""
    if status["failure"] == NO_XI:
        return InputError(
            "tension_stiffening: the law gives no number, or a negative ξ, at an r or an "
            "Icr/Iun of this structure; correct it, or limit it with min or max"
        )
    if status["failure"] == NOT_CONVERGED:
        jump = "a jump in the law's ξ, or for " * (solution.law.number == OWN)
        return ConvergenceError(
            f"the analysis did not converge in {MAX_CYCLES} cycles, so there is no result; "
            f"look for {jump}a near-mechanism or sizes far out of scale, or try another law"
        )
    if status["failure"] != NO_TENSION_STEEL:
        return ConvergenceError(
            "the beam is so near a mechanism that its forces do not balance, so there is no "
            "result; stiffen its springs, or use fewer free supports"
        )
    hogs, number, span = status["bare_sign"] < 0, status["bare_section"], status["bare_span"]
    own, sources = solution.case.member_sections, solution.case.sources
    kind, face = ("hogging", "top") if hogs else ("sagging", "bottom")
    number = sources[number - own, int(hogs)] if len(sources) else number
    beside = solution.model.segment_sections[0, segment_spans(solution.model) == span]
    others = (sections[n // rows] for n in beside)
    is_cut_off = any(getattr(other, face, ()) for other in others)
    bars = f"{face} bars"
    if span >= structure.beam_count:
        side = "left" if hogs else "right"
        kind, bars = f"tension at the column's {side} face", f"{bars}, which lie at that face"
    section = sections[number // rows]
    return InputError(
        f"{structure.member_name(span)}: {section.label} cracks under {kind}"
        f"{f' {when}'.rstrip()} and has no steel on its tension side; give it "
        f"{bars}{', or move the break where they are cut off' * is_cut_off}"
    )
