"""The worst values of a beam over every place and every live load pattern. N and mm."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Protocol

from analysis.beams.envelope import Case
from analysis.sections.stresses import Stress, severity


@dataclass(frozen=True)
class GoverningStress(Stress):
    """`pattern` holds the spans, counted from 1, that carry their live load."""

    pattern: tuple[int, ...]


@dataclass(frozen=True)
class GoverningDeflection:
    """The relative deflection that gives the least span/deflection, with its place and pattern."""

    span: int
    at: float
    deflection: float
    span_over_deflection: float
    pattern: tuple[int, ...]


class Loaded(Protocol):
    @property
    def live_on(self) -> Collection[int]: ...


def pattern_of(case: Loaded) -> tuple[int, ...]:
    return tuple(sorted(index + 1 for index in case.live_on))


def governing_stress(cases: Sequence[Case]) -> GoverningStress | None:
    found = [
        (s, case) for case in cases for s in (*case.span_stresses, *case.hogging_stresses) if s
    ]
    if not found:
        return None
    # Of places that differ only by rounding, as mirrored ones do, the first is named.
    stress, case = max(found, key=lambda pair: [round(s, 6) for s in severity(pair[0])])
    return GoverningStress(**vars(stress), pattern=pattern_of(case))


def governing_deflection(cases: Sequence[Case]) -> GoverningDeflection | None:
    found = [
        (ratio, number, span, case)
        for case in cases
        for number, span in enumerate(case.spans, 1)
        if (ratio := span.span_over_relative_deflection)
    ]
    if not found:
        return None
    ratio, number, span, case = min(found, key=lambda item: (round(item[0], 6), item[1]))
    at, deflection = span.relative_deflection_at, span.relative_deflection
    return GoverningDeflection(number, at, deflection, ratio, pattern_of(case))
