"""Live load patterns, and the envelope of their results.

Cracking is not linear, so results cannot be added: each pattern is an analysis of its own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress, product
from typing import TYPE_CHECKING, NamedTuple

from analysis.beam import Beam
from analysis.stresses import Stress, severity

if TYPE_CHECKING:
    from analysis.beam_result import BeamResult

ALL_PATTERNS_UP_TO = 6  # bays that carry live load
# Two adjacent bays and then every other one: the worst for the support between the two. A bay
# eight further on has no effect to speak of, so one analysis serves every ninth support.
_ADJACENT_THEN_ALTERNATE = (True, True, False, True, False, True, False, True, False)


def live_patterns(beam: Beam) -> list[frozenset[int]]:
    """The sets of spans (from 0) that carry their live load. The last holds them all."""
    bays: list[list[int]] = []  # the spans from one real support to the next, with live load
    for index, span in enumerate(beam.spans):
        if index == 0 or beam.nodes[index].type != "free":
            bays.append([])
        if span.has_live_load:
            bays[-1].append(index)
    loaded = [bay for bay in bays if bay]
    if len(loaded) <= ALL_PATTERNS_UP_TO:
        choices = [compress(loaded, on) for on in product((False, True), repeat=len(loaded))]
    else:
        cycles = [(False, True), _ADJACENT_THEN_ALTERNATE]
        masks = [
            [cycle[(bay + shift) % len(cycle)] != inverted for bay in range(len(bays))]
            for cycle, inverted in product(cycles, (False, True))
            for shift in range(len(cycle))
        ]
        choices = [compress(bays, mask) for mask in [[False] * len(bays), *masks]]
    everywhere = frozenset(index for bay in loaded for index in bay)
    patterns = dict.fromkeys(frozenset(i for bay in choice for i in bay) for choice in choices)
    return [*(pattern for pattern in patterns if pattern != everywhere), everywhere]


class Range(NamedTuple):
    min: float
    max: float


@dataclass(frozen=True)
class SpanEnvelope:
    """`moment` is the range anywhere in the span. `max_deflection` is the largest in size."""

    moment_left: Range
    moment_right: Range
    moment: Range
    shear_left: Range
    shear_right: Range
    midspan_deflection: Range
    max_deflection: float
    stress: Stress | None


@dataclass(frozen=True)
class SupportEnvelope:
    moment: Range
    reaction: Range
    stress: Stress | None


@dataclass(frozen=True)
class Envelope:
    """The extremes over `cases`, each of which names its loaded spans in `live_on`."""

    cases: tuple["BeamResult", ...] = field(repr=False)
    spans: tuple[SpanEnvelope, ...]
    supports: tuple[SupportEnvelope, ...]


def envelope(cases: Sequence["BeamResult"]) -> Envelope:
    def extent(values: Iterable[float]) -> Range:
        values = list(values)
        return Range(min(values), max(values))

    def worst(stresses: Iterable[Stress | None]) -> Stress | None:
        return max(filter(None, stresses), key=severity, default=None)

    spans = []
    for index, results in enumerate(zip(*(case.spans for case in cases), strict=True)):
        spans.append(
            SpanEnvelope(
                extent(span.moment_left for span in results),
                extent(span.moment_right for span in results),
                extent(m for span in results for m in (span.min_moment, span.max_moment)),
                extent(span.shear_left for span in results),
                extent(span.shear_right for span in results),
                extent(span.midspan_deflection for span in results),
                max((span.max_deflection for span in results), key=abs),
                worst(case.span_stresses[index] for case in cases),
            )
        )
    supports = [
        SupportEnvelope(
            extent(case.support_moments[index] for case in cases),
            extent(case.reactions[index] for case in cases),
            worst(case.support_stresses[index] for case in cases),
        )
        for index in range(len(spans) + 1)
    ]
    return Envelope(tuple(cases), tuple(spans), tuple(supports))
