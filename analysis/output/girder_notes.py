"""The sentences that say how a composite girder was analysed and checked."""

from collections.abc import Iterator, Mapping
from typing import Any

from analysis.codes import checks
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.sections.composite import CompositeSection
from analysis.structures.check_plan import given_limits


def girder_notes(result: BeamResult | FrameResult, made: Mapping[str, Any]) -> Iterator[str]:
    """`made` holds the result's checks, by name."""
    structure = result._structure
    if (slab := made.get(checks.STEEL_STRESS)) and slab.value:
        yield (
            "The check of a slab's bars holds the stress that tension stiffening adds at a crack "
            "(EN 1994-1-1, 7.4.3). The tables of stresses do not."
        )
    limited = {name for name, check in made.items() if check.limit is not None}
    if limited - {checks.STRUCTURAL_STRESS, *given_limits(structure)}:
        own = ", where you gave none," * bool(given_limits(structure))
        yield (
            f"A girder's limits{own} are those that {structure.code or structure._code.family} "
            "sets for concrete members. They are not those of a code for composite structures."
        )
    if structure.long_term:
        yield (
            "The slab has one modulus, Ec/(1 + φ), for both creep and shrinkage. The creep "
            "multipliers ψL of EN 1994-1-1, 5.4.2.2, are not used."
        )
    if structure.propped:
        yield (
            "A girder is taken as propped, so the composite section carries all the load. If it is "
            "not, give propped = false."
        )
    else:
        yield (
            "The girder alone carries the self weight and the casting loads. They count in its "
            "stress and in the total deflection, but not after finishes. Its buckling and the "
            "ponding of wet concrete are not checked."
        )
    sections = (s for s in structure._sections if isinstance(s, CompositeSection))
    if structure.unit_weight and any(section.slab.gap for section in sections):
        case = "" if structure.propped else ' with case = "casting"'
        yield (
            "The self weight holds the girder and the slab's width × depth. It leaves out the deck "
            f"and the concrete in its ribs, so give those as a load{case}."
        )
    if isinstance(result, BeamResult) and result.gamma is not None:
        later = result.long_term
        more = f" at first, and {later.gamma:.3f} in the long term" if later else ""
        yield f"The slab slips, so only the share γ of its area acts: γ = {result.gamma:.3f}{more}."
