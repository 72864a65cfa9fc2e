"""The prediction interval of a deflection: where nine in ten measured values lie.

`measured_ratios.json` holds measured over calculated deflections of simply supported laboratory
beams. `benchmarks/measured.py` writes it, and docs/validation.md gives its sources.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

from analysis.model.load_cases import Stage
from analysis.results.cases import Cases
from analysis.solver.laws import NEVER
from analysis.structures.beam import Beam, middle_section

RATIOS = Path(__file__).with_name("measured_ratios.json")
FIRST_KEY = "first"
NEAR_CRACKING = 2.5  # M/Mcr, below which deflections scatter more widely
LEAST_SHARE = 0.15  # of the beam's largest deflection; a smaller one is a difference of large parts
STIFFEST = 10_000  # span/deflection


@cache
def _measured() -> dict[str, Any]:
    return json.loads(RATIOS.read_text("utf-8"))


def band(demand: float) -> str:
    return "near cracking" if demand < NEAR_CRACKING else "well cracked"


def prediction_intervals(beam: Beam, cases: Cases) -> list[tuple[float, float] | None]:
    """Of each span's mid-span deflection, if it has one. The supports' movement counts as certain.

    A span whose greatest M/Mcr is below that of every measured beam has no interval.
    """
    found: list[tuple[float, float] | None] = [None] * len(beam.spans)
    load_cases, measured, members = cases.load_cases, _measured(), cases.solutions[-1].members[0]
    bays, law = [bay for bay in beam.bays if not bay.is_overhang], load_cases.law
    if law.measure == NEVER or not (bays and (bands := measured["laws"].get(beam.law))):
        return found
    ratios = bands[beam.long_term_method if cases.is_long_term else FIRST_KEY]
    states = dict(zip(map(id, load_cases.sections), load_cases.states(Stage.FULL), strict=True))
    bent, whole = members["midspan_from_chord"].tolist(), members["midspan_deflection"].tolist()
    moments = members["max_moment"].tolist()
    hardly = LEAST_SHARE * max([abs(bent[index]) for bay in bays for index in bay.spans])
    for spans, length, _ in bays:
        for index in spans:
            middle = states[id(middle_section(beam, beam.spans[index]))]
            demand = moments[index] * law.cracking_share / middle.flexibility.sagging.moment
            own = bent[index]
            if own >= hardly and own >= length / STIFFEST and demand >= measured["least_demand"]:
                (low, high), chord = ratios[band(demand)], whole[index] - own
                found[index] = chord + low * own, chord + high * own
    return found
