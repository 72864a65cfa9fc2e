"""The extremes of a beam's results over its live load patterns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, Protocol, TypeVar

from analysis.beams.span_result import SpanResult
from analysis.sections.stresses import Stress, severity


class Case(Protocol):
    """What an envelope reads from the result of one pattern."""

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
class Envelope(Generic[AnyCase]):
    """The extremes over `cases`, each of which names its loaded spans in `live_on`."""

    cases: tuple[AnyCase, ...] = field(repr=False)
    spans: tuple[SpanEnvelope, ...]
    supports: tuple[SupportEnvelope, ...]


def envelope(cases: Sequence[AnyCase]) -> Envelope[AnyCase]:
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
