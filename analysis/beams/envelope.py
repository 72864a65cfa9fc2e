"""The extremes of a beam's results over its live load patterns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from analysis.beams.span_result import SpanResult
from analysis.ranges import Range, extent
from analysis.sections.stresses import Stress, worst


class Case(Protocol):
    """What an envelope reads from the result of one pattern."""

    @property
    def live_on(self) -> Collection[int]: ...
    @property
    def hogging_stresses(self) -> Sequence[Stress | None]: ...
    @property
    def spans(self) -> Sequence[SpanResult]: ...
    @property
    def support_moments(self) -> Sequence[float]: ...
    @property
    def reactions(self) -> Sequence[float]: ...
    @property
    def span_stresses(self) -> Sequence[Stress | None]: ...
    @property
    def support_stresses(self) -> Sequence[Stress | None]: ...


AnyCase = TypeVar("AnyCase", bound=Case)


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
    hogging_stress: Stress | None
    span_over_deflection: float | None
    relative_deflection: float
    span_over_relative_deflection: float | None


@dataclass(frozen=True)
class SupportEnvelope:
    moment: Range
    reaction: Range
    stress: Stress | None


@dataclass(frozen=True)
class Envelope(Generic[AnyCase]):
    """The extremes over `cases`, each of which names its loaded spans in `live_on`."""

    cases: tuple[AnyCase, ...] = field(repr=False)
    spans: tuple[SpanEnvelope, ...]
    supports: tuple[SupportEnvelope, ...]


def envelope(cases: Sequence[AnyCase]) -> Envelope[AnyCase]:
    spans = []
    for index, results in enumerate(zip(*(case.spans for case in cases), strict=True)):
        largest = max(results, key=lambda span: abs(span.max_deflection))
        relative = max(results, key=lambda span: abs(span.relative_deflection))
        spans.append(
            SpanEnvelope(
                extent(span.moment_left for span in results),
                extent(span.moment_right for span in results),
                extent(m for span in results for m in (span.min_moment, span.max_moment)),
                extent(span.shear_left for span in results),
                extent(span.shear_right for span in results),
                extent(span.midspan_deflection for span in results),
                largest.max_deflection,
                worst(case.span_stresses[index] for case in cases),
                worst(case.hogging_stresses[index] for case in cases),
                largest.span_over_deflection,
                relative.relative_deflection,
                relative.span_over_relative_deflection,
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
