"""The sections along a beam's span, a frame's beam or a column, and their weight. N and mm."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import Any, Protocol

from analysis.arrays import Values, in_any_row, least
from analysis.errors import InputError, as_tuple, require_finite
from analysis.lazy import filled
from analysis.sections.kinds import KIND_NAMES, KINDS, AnySection
from analysis.structures.loads import MAX_PER_SPAN, DistributedLoad, Load


class HasSections(Protocol):
    @property
    def sections(self) -> tuple[AnySection, ...]: ...
    @property
    def breaks(self) -> tuple[float, ...]: ...


def require_sections(sections: tuple[Any, ...], breaks: tuple[Any, ...], whole: str) -> None:
    for section in sections or (None,):
        if not isinstance(section, KINDS):
            raise InputError(f"sections must be {KIND_NAMES}, or a list of them")
    if len(sections) > MAX_PER_SPAN:
        raise InputError(f"a {whole} takes at most {MAX_PER_SPAN:,} sections")
    if len(breaks) != len(sections) - 1:
        raise InputError(
            f"breaks needs {len(sections) - 1} value(s) for {len(sections)} section(s), "
            f"not {len(breaks)}"
        )
    before = 0.0
    for share in breaks:
        if type(share) is not float or not before < share < 1:
            require_finite(breaks=share)
        if not before < share < 1:
            raise InputError(
                f"breaks are fractions of the {whole}, so they must rise between 0 and 1"
            )
        before = share


@dataclass(frozen=True, init=False)
class Member:
    """A frame's beam or column whose section changes along it.

    Parameters
    ----------
    sections : sequence of Section, CompositeSection or Column
        From a beam's left end, or from a column's foot.
    breaks : sequence of float
        The fractions of its length at which one section follows another.
    """

    sections: tuple[AnySection, ...]
    _: KW_ONLY
    breaks: tuple[float, ...]

    def __init__(
        self, sections: AnySection | Sequence[AnySection], *, breaks: float | Sequence[float] = ()
    ) -> None:
        vars(self).update(sections=as_tuple(sections), breaks=as_tuple(breaks))
        require_sections(self.sections, self.breaks, "member")


def as_member(given: AnySection | Member) -> Member:
    return given if isinstance(given, Member) else filled(Member, sections=(given,), breaks=())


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
