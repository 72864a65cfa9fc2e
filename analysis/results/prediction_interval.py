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


def prediction_intervals(
    beam: Beam, cases: Cases, spans: list[dict[str, float]]
) -> list[tuple[float, float] | None]:
    """Of the mid-span deflection of each of `spans`, which are members' results, if it has one.

    The supports' movement is taken as certain. A span whose greatest M/Mcr is below that of every
    measured beam has no interval.
    """
    found: list[tuple[float, float] | None] = [None] * len(spans)
    load_cases, bands = cases.load_cases, _measured()["laws"].get(beam.law)
    carried = [index for bay in beam.bays if not bay.is_overhang for index in bay.spans]
    if load_cases.law.measure == NEVER or not (carried and bands):
        return found
    ratios = bands[beam.long_term_method if cases.is_long_term else FIRST_KEY]
    states = dict(zip(map(id, load_cases.sections), load_cases.states(Stage.FULL), strict=True))
    hardly = LEAST_SHARE * max([abs(spans[index]["midspan_from_chord"]) for index in carried])
    for index in carried:
        span, state = spans[index], states[id(middle_section(beam, beam.spans[index]))]
        demand = (
            span["max_moment"] * load_cases.law.cracking_share / state.flexibility.sagging.moment
        )
        bent = span["midspan_from_chord"]
        if (
            bent >= max(hardly, span["bay_length"] / STIFFEST)
            and demand >= _measured()["least_demand"]
        ):
            (low, high), chord = ratios[band(demand)], span["midspan_deflection"] - bent
            found[index] = chord + low * bent, chord + high * bent
    return found
