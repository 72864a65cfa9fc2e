"""The range in which nine in ten measured deflections lie, about a calculated one.

`measured_ratios.json` holds measured over calculated deflections of simply supported laboratory
beams. `benchmarks/measured.py` writes it, and docs/validation.md gives its sources.
"""

import json
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from analysis.beams.beam import Beam
from analysis.beams.model import Stage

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


def likely_ranges(
    beam: Beam, stage: Stage, spans: Mapping[int, tuple[float, float, float]]
) -> Iterator[tuple[int, float, float]]:
    """Each span's number, and its range if it has one.

    `spans` gives the mid-span's deflection from its chord, the chord's length, and the span's
    greatest M over the first Mcr of its section. Below that of any measured beam there is no range.
    """
    key = beam.long_term_method if stage.is_final else FIRST_KEY
    if not (spans and (bands := _measured()["laws"].get(beam.law))):
        return
    hardly = LEAST_SHARE * max([abs(bent) for bent, _, _ in spans.values()])
    least_demand, ratios = _measured()["least_demand"], bands[key]
    for index, (bent, length, demand) in spans.items():
        if bent >= hardly and bent >= length / STIFFEST and demand >= least_demand:
            low, high = ratios[band(demand)]
            yield index, low * bent, high * bent
