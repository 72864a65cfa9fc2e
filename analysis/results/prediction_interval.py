"""The prediction interval of a deflection: where nine in ten measured values lie.

`measured_ratios.json` holds measured over calculated deflections of simply supported laboratory
beams. `benchmarks/measured.py` writes it, and docs/validation.md gives its sources.
"""

import json
import math
from collections.abc import Callable
from functools import cache, reduce
from operator import and_
from pathlib import Path
from typing import Any

from analysis.arrays import Array, Values, greatest, in_any_row, where
from analysis.results.solved_step import SolvedStep
from analysis.sections.materials import is_like_steel
from analysis.solver.laws import NEVER
from analysis.structures.beam import Beam

RATIOS = Path(__file__).with_name("measured_ratios.json")
FIRST_KEY, NEAR, WELL = "first", "near cracking", "well cracked"
NEAR_CRACKING = 2.5  # M/Mcr, below which deflections scatter more widely
LEAST_SHARE = 0.15  # of the beam's largest deflection; a smaller one is a difference of large parts
STIFFEST = 10_000  # span/deflection


@cache
def _measured() -> dict[str, Any]:
    return json.loads(RATIOS.read_text("utf-8"))


def band(demand: float) -> str:
    return NEAR if demand < NEAR_CRACKING else WELL


def prediction_intervals(
    beam: Beam, solved: SolvedStep, listed: Callable[[Array], list[Values]]
) -> list[tuple[Values, Values] | None]:
    """Of each span's mid-span deflection, if it has one. The supports' movement counts as certain.

    A span whose greatest M/Mcr is below that of every measured beam has no interval. Nor has a beam
    with other reinforcement than steel bars, or any state of a load history. `listed` gives each
    span's value from an array of rows × spans.
    """
    found: list[tuple[Values, Values] | None] = [None] * len(beam.spans)
    analysis, measured, members = solved.analysis, _measured(), solved.solutions[-1].members
    bays, law = [bay for bay in beam.bays if not bay.is_overhang], analysis.law
    if law.measure == NEVER or analysis.has_girders or beam._has_frp:
        return found
    if analysis.is_staged or solved.step.is_aged != solved.is_final:
        return found
    if not (bays and (bands := measured["laws"].get(str(beam.law)))):
        return found
    moduli = [own.E for own in beam._materials] if analysis.has_own_materials else [beam.steel.Es]
    is_tested = reduce(and_, map(is_like_steel, moduli))
    ratios = bands[beam.long_term_method if solved.step.is_aged else FIRST_KEY]
    first = analysis.section_states(analysis.steps.first)
    states = dict(zip(map(id, analysis.sections), first, strict=True))
    bent, whole = listed(members["midspan_from_chord"]), listed(members["midspan_deflection"])
    moments, (near, well) = listed(members["max_moment"]), (ratios[NEAR], ratios[WELL])
    hardly = LEAST_SHARE * greatest(0.0, *[abs(bent[i]) for bay in bays for i in bay.spans])
    for spans, length, _ in bays:
        for index in spans:
            middle = states[id(beam.middle_sections[index])]
            demand = moments[index] * law.cracking_share / middle.flexibility.sagging.moment
            own, chord = bent[index], whole[index] - bent[index]
            has_one = is_tested & (own >= hardly) & (own >= length / STIFFEST)
            if in_any_row(has_one := has_one & (demand >= measured["least_demand"])):
                own, is_near = where(has_one, own, math.nan), demand < NEAR_CRACKING
                low, high = where(is_near, near[0], well[0]), where(is_near, near[1], well[1])
                found[index] = chord + low * own, chord + high * own
    return found
