"""The extremes of the results over the live load patterns, and the worst of the whole beam.

The functions give each value as an array of rows × members.
"""

from dataclasses import dataclass, field, fields
from typing import Any, Generic, NamedTuple, TypeVar, get_origin

import numpy as np

from analysis.arrays import Array, greatest_along
from analysis.quantities import Distance, Force, Moment, Plain, Size
from analysis.results.members import length_over, member_columns, reactions, support_moments
from analysis.results.solved_step import SolvedStep
from analysis.results.stresses import (
    FINDING,
    Stress,
    beam_stresses,
    severity,
    stress_values,
    worst_of,
)

AnyResult = TypeVar("AnyResult")
Extremes = TypeVar("Extremes")
Quantity = TypeVar("Quantity")


class Range(NamedTuple, Generic[Quantity]):
    min: Quantity
    max: Quantity


@dataclass(frozen=True)
class SpanEnvelope:
    """`moment` is the range anywhere in the span. `max_deflection` is the largest in size."""

    moment_left: Range[Moment]
    moment_right: Range[Moment]
    moment: Range[Moment]
    shear_left: Range[Force]
    shear_right: Range[Force]
    midspan_deflection: Range[Size]
    max_deflection: Size
    stress: Stress | None
    hogging_stress: Stress | None
    span_over_deflection: Plain | None
    relative_deflection: Size
    span_over_relative_deflection: Plain | None


@dataclass(frozen=True)
class SupportEnvelope:
    moment: Range[Moment]
    reaction: Range[Force]
    stress: Stress | None


@dataclass(frozen=True)
class Envelope(Generic[AnyResult]):
    """The extremes of a beam over its live load patterns.

    A range has a `min` and a `max`. The units are those of a `SpanResult`.

    Attributes
    ----------
    cases : tuple of BeamResult
        One result for each pattern. Its `live_on` names the loaded spans.
    spans : tuple
        Each has the ranges `moment_left`, `moment_right`, `moment` (anywhere in the span),
        `shear_left`, `shear_right` and `midspan_deflection`. It also has the worst
        `max_deflection`, `relative_deflection`, `span_over_deflection`,
        `span_over_relative_deflection`, `stress` and `hogging_stress`.
    supports : tuple
        Each has the ranges `moment` in N·mm and `reaction` in N, and the worst `stress`.
    """

    cases: tuple[AnyResult, ...] = field(repr=False)
    spans: tuple[SpanEnvelope, ...]
    supports: tuple[SupportEnvelope, ...]


@dataclass(frozen=True)
class GoverningStress(Stress):
    """`pattern` holds the spans, counted from 1, that carry their live load."""

    pattern: tuple[int, ...] = ()


@dataclass(frozen=True)
class GoverningDeflection:
    """The relative deflection that gives the least span/deflection ratio.

    Attributes
    ----------
    span : int
        Counted from 1.
    at, deflection : float
        The distance from the span's left end, and the deflection from the chord, in mm.
    span_over_deflection : float
    pattern : tuple of int
        The spans, from 1, that carry their live load.
    """

    span: int
    at: Distance
    deflection: Size
    span_over_deflection: Plain
    pattern: tuple[int, ...]


def extent(values: Array) -> Range:
    """Of values whose first axis runs through the patterns."""
    return Range(values.min(axis=0), values.max(axis=0))


def largest(values: Array) -> Array:
    """The same for the largest in size, with its sign."""
    values = np.moveaxis(values, 0, -1)
    return greatest_along(values, np.abs(values))


def extremes(kind: type[Extremes], values: dict[str, Array], **known: Any) -> Extremes:
    """Each field that is not `known` follows its type: a range, a place, or the largest value."""
    if "max_moment" in values and "moment" in kind.__dataclass_fields__:  # type: ignore[attr-defined]
        known["moment"] = extent(np.concatenate([values["min_moment"], values["max_moment"]]))
    for part in fields(kind):  # type: ignore[arg-type]
        if part.name not in known:
            pick: Any = extent if get_origin(part.type) is Range else largest
            known[part.name] = values[part.name][0] if part.type is int else pick(values[part.name])
    return kind(**known)


def beam_envelope(solved: SolvedStep) -> tuple[SpanEnvelope, SupportEnvelope]:
    members = np.array([solution.members for solution in solved.solutions])
    sagging, hogging, at_supports = (
        Stress(**stress_values(solved, worst_of(each, severity)))
        for each in solved.each(FINDING, beam_stresses)
    )
    most, relative = (largest(members[n]) for n in ("max_deflection", "relative_deflection"))
    spans = extremes(
        SpanEnvelope,
        member_columns(members),
        stress=sagging,
        hogging_stress=hogging,
        span_over_deflection=length_over(members[0]["length"], most),
        span_over_relative_deflection=length_over(members[0]["bay_length"], relative),
    )
    reads = {"moment": support_moments, "reaction": reactions}
    supports = {name: np.array([*map(read, members)]) for name, read in reads.items()}
    return spans, extremes(SupportEnvelope, supports, stress=at_supports)


def governing_stress(solved: SolvedStep) -> GoverningStress:
    """Of each row, with its pattern's index. Of places that differ only by rounding, the first."""

    def keys(stresses: Array) -> tuple[Array, ...]:
        return tuple(key.round(6) for key in severity(stresses))

    def of_pattern(block: SolvedStep, index: int) -> Array:
        table = np.concatenate(beam_stresses(block, index)[:2], axis=1)
        return greatest_along(table, *keys(table))

    worst = worst_of(solved.each(FINDING, of_pattern), keys)
    return GoverningStress(**stress_values(solved, worst), pattern=worst["pattern"])  # type: ignore[arg-type]


def governing_deflection(solved: SolvedStep) -> GoverningDeflection:
    """Of each row, with its pattern's index. Of spans that differ only by rounding, the first."""
    lengths, deflections, places = (
        solved.stacked(name).transpose(1, 2, 0).reshape(solved.model.rows, -1)
        for name in ("bay_length", "relative_deflection", "relative_deflection_at")
    )
    ratios = length_over(lengths, deflections)
    best = greatest_along(np.arange(ratios.shape[1])[None], -ratios.round(6))
    at, (span, pattern) = (np.arange(len(best)), best), np.divmod(best, len(solved.patterns))
    place = np.where(np.isnan(ratios[at]), np.nan, places[at])
    return GoverningDeflection(span + 1, place, deflections[at], ratios[at], pattern)  # type: ignore[arg-type]
