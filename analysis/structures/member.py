"""The sections along a beam's span, a frame's beam or a column, and their weight. N and mm."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import Any, Protocol

from analysis.arrays import Values, in_any_row, least, where
from analysis.errors import InputError, as_tuple, require_finite
from analysis.lazy import filled
from analysis.sections.kinds import KIND_NAMES, KINDS, AnySection
from analysis.structures.loads import MAX_PER_SPAN, DistributedLoad, Load
from analysis.units import in_use


class HasSections(Protocol):
    @property
    def sections(self) -> tuple[AnySection, ...]: ...
    @property
    def breaks(self) -> tuple[float, ...]: ...


class _Fractions(tuple[Any, ...]):
    """Breaks that follow from `breaks_at`, so that a copy with another length finds them again."""


def checked_fractions(breaks_at: Sequence[float], length: float, whole: str) -> tuple[float, ...]:
    found = _Fractions(where(at < 0, length + at, at) / length for at in breaks_at)
    if not all(before < after for before, after in pairwise((0, *found, 1))):
        unit = in_use().length
        raise InputError(
            f"breaks_at gives places at {', '.join(unit.number(t * length) for t in found[:12])} "
            f"{unit}, and they must rise between 0 and the {whole}'s length, {unit.text(length)}"
        )
    return found


def given_breaks(breaks: Any, breaks_at: tuple[float, ...]) -> tuple[float, ...]:
    return () if breaks_at and isinstance(breaks, _Fractions) else as_tuple(breaks)


def require_precamber(size: float) -> None:
    require_finite(precamber=size)
    if size < 0:
        raise InputError("precamber must not be negative; it is the rise at the middle of the span")


def require_sections(
    sections: tuple[Any, ...], breaks: tuple[Any, ...], breaks_at: tuple[Any, ...], whole: str
) -> None:
    for section in sections or (None,):
        if not isinstance(section, KINDS):
            raise InputError(f"sections must be {KIND_NAMES}, or a list of them")
    if len(sections) > MAX_PER_SPAN:
        raise InputError(f"a {whole} takes at most {MAX_PER_SPAN:,} sections")
    if breaks and breaks_at:
        raise InputError("give either breaks, as fractions, or breaks_at, as distances")
    if (count := len(breaks or breaks_at)) != len(sections) - 1:
        raise InputError(
            f"{'breaks_at' if breaks_at else 'breaks'} needs {len(sections) - 1} value(s) for "
            f"{len(sections)} section(s), not {count}"
        )
    for distance in breaks_at:
        require_finite(breaks_at=distance)
    before = 0.0
    for share in breaks:
        if type(share) is not float or not before < share < 1:
            require_finite(breaks=share)
        if not before < share < 1:
            raise InputError(
                f"breaks are fractions of the {whole}, so they must rise between 0 and 1; for "
                "distances, write breaks_at"
            )
        before = share


@dataclass(frozen=True, init=False)
class Member:
    """A beam or a column of a frame, whose section changes along it.

    Parameters
    ----------
    sections : list of Section, CompositeSection or Column
        In order, from a beam's left end or from a column's foot.
    breaks : list of float, optional
        The places where one section follows another, as fractions of the length.
    breaks_at : list of float, optional
        The same places as distances, in mm. A negative one counts back from the far end, so one
        member can serve bays of different lengths. Give this or `breaks`.

    Examples
    --------
    >>> import crackspan as cs
    >>> light, heavy = cs.Bars.of(3, 20, 45), cs.Bars.of(5, 20, 45)
    >>> field, support = (cs.Section(300, 550, top=top, bottom=light) for top in (light, heavy))
    >>> cs.Member([support, field, support], breaks_at=[1500, -1500]).breaks_at
    (1500, -1500)
    """

    sections: tuple[AnySection, ...]
    _: KW_ONLY
    breaks: tuple[float, ...]
    breaks_at: tuple[float, ...] = ()

    def __init__(
        self,
        sections: AnySection | Sequence[AnySection],
        *,
        breaks: float | Sequence[float] = (),
        breaks_at: float | Sequence[float] = (),
    ) -> None:
        vars(self).update(
            sections=as_tuple(sections), breaks=as_tuple(breaks), breaks_at=as_tuple(breaks_at)
        )
        require_sections(self.sections, self.breaks, self.breaks_at, "member")


def as_member(given: AnySection | Member, length: float) -> Member:
    """With its breaks as fractions."""
    if not isinstance(given, Member):
        return Member(given)
    if not given.breaks_at:
        return given
    return Member(given.sections, breaks=checked_fractions(given.breaks_at, length, "member"))


def segments(member: HasSections) -> list[tuple[AnySection, float, float]]:
    """Each section, with the fractions of the length between which it lies."""
    ends = pairwise((0.0, *member.breaks, 1.0))
    return [(section, *each) for section, each in zip(member.sections, ends, strict=True)]


def self_weight(
    member: HasSections, length: Values, unit_weight: Values
) -> tuple[Values, tuple[Load, ...]]:
    """That of the lightest section, and a load for what each other section adds to it."""
    if not in_any_row(unit_weight):
        return 0.0, ()
    weights = [section.weight(unit_weight) for section in member.sections]
    lightest, edges = least(*weights), [length * t for t in (0.0, *member.breaks, 1.0)]
    heavier = [
        filled(DistributedLoad, from_=start, to=end, start=extra, end=extra, live=False)
        for start, end, weight in zip(edges, edges[1:], weights, strict=False)
        if in_any_row(extra := weight - lightest)
    ]
    return lightest, tuple(heavier)
