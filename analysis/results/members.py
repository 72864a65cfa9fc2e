"""The result of a beam's span, and what it shares with a frame's members. N and mm.

The solver gives every member as one record, `MEMBER_RESULT`. The functions here pick from it, and
give arrays of rows × members.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, TypeVar

import numpy as np

from analysis.arrays import Array, Values
from analysis.model.solution import Solution
from analysis.quantities import Distance, Force, Moment, Plain, Size

Shown = TypeVar("Shown")
Columns = dict[str, Array]


@dataclass(frozen=True)
class Zone:
    """A cracked zone of a span or of a column.

    Attributes
    ----------
    kind : {"sagging", "hogging"}
        In a column, "sagging" cracks the right face.
    start, end : float
        The distances from the span's left end or from the column's foot, in mm.
    length : float
        The cracked length, in mm. It is less than ``end - start`` where a stronger section stays
        uncracked inside the zone.
    xi : float
        The distribution coefficient ξ, from 0 to 1. Where the law lets it vary, this is its mean.
    """

    kind: str
    start: Distance
    end: Distance
    length: Distance
    xi: Plain


@dataclass(frozen=True)
class SpanResult:
    """The results of one span of a beam. A value at an end is that just inside the span.

    Attributes
    ----------
    length : float
        In mm.
    moment_left, moment_right, max_moment, min_moment : float
        In N·mm. The last two are the most sagging and the most hogging moment.
    shear_left, shear_right : float
        In N.
    midspan_deflection, max_deflection : float
        In mm, with the movement of the supports. The second is the largest in size, with its sign.
    relative_deflection : float
        In mm. It is the largest from the chord between the supports, or from the root of an
        overhang.
    bay_length : float
        The length of that chord or overhang, in mm.
    max_moment_at, max_deflection_at, relative_deflection_at : float
        The distances from the span's left end, in mm.
    span_over_deflection, span_over_relative_deflection : float or None
        Check the second one against a limit, since it leaves out the movement of the supports.
        Each is None if the span does not deflect.
    likely_deflection : tuple of float or None
        The range of the mid-span deflection, in mm, that holds nine in ten measured values of
        simply supported laboratory beams. It is None for an overhang, for a beam that is not all of
        concrete, and for a span that lifts, hardly moves or stays well under Mcr.
    rotation_left, rotation_right : float
        In rad, clockwise.
    zones : tuple of Zone
    """

    length: Distance
    moment_left: Moment
    moment_right: Moment
    shear_left: Force
    shear_right: Force
    max_moment: Moment
    max_moment_at: Distance
    min_moment: Moment
    midspan_deflection: Size
    max_deflection: Size
    max_deflection_at: Distance
    zones: tuple[Zone, ...]
    relative_deflection: Size
    relative_deflection_at: Distance
    bay_length: Distance
    likely_deflection: tuple[Size, Size] | None
    rotation_left: Plain
    rotation_right: Plain

    @property
    def span_over_deflection(self) -> float | None:
        """None where the span does not deflect."""
        return length_over(self.length, self.max_deflection)

    @property
    def span_over_relative_deflection(self) -> float | None:
        """The ratio to check against a limit, since it leaves out the supports' movement."""
        return length_over(self.bay_length, self.relative_deflection)


def length_over(length: Values, deflection: Values) -> Values:
    if isinstance(deflection, np.ndarray):
        return length / np.where(deflection != 0, np.abs(deflection), np.nan)
    return length / abs(deflection) if deflection else None


def listed(values: Any) -> list[Any]:
    """A single row's arrays, or a dataclass or a tuple of them, as a list of plain items.

    NaN becomes None, and so does an item whose place is NaN.
    """
    if isinstance(values, np.ndarray):
        return [None if value != value else value for value in values.ravel().tolist()]
    parts = vars(values).values() if is_dataclass(values) else values
    items = (type(values)(*each) for each in zip(*map(listed, parts), strict=True))
    return [None if getattr(item, "at", 0) is None else item for item in items]


def picked(kind: type[Shown], columns: Mapping[str, Any]) -> Shown:
    return kind(*(columns[field.name] for field in fields(kind)))  # type: ignore[arg-type]


def zones_of(solution: Solution) -> Array:
    """Of each span of a single row."""
    zones: list[tuple[Zone, ...]] = [()] * solution.members.size
    for span, sign, start, end, length, xi in solution.zones.tolist():
        zones[span] += (Zone("sagging" if sign > 0 else "hogging", start, end, length, xi),)
    return np.fromiter(zones, object)


def member_columns(members: Array) -> Columns:
    return {name: members[name] for name in members.dtype.names or ()}


def reactions(members: Array) -> Array:
    """Upward, as rows × supports."""
    return np.concatenate([members["reaction_left"], members["reaction_right"][:, -1:]], axis=1)


def support_moments(members: Array) -> Array:
    """Rows × supports, the ends included. Where the two sides differ, the larger in size."""
    before, after = np.zeros((2, len(members), members.shape[1] + 1))
    before[:, 1:], after[:, :-1] = members["moment_right"], members["moment_left"]
    return np.where(np.abs(after) > np.abs(before), after, before)
