"""Warnings about members that are too deep, too slender or too wide for beam theory. In mm."""

from collections.abc import Iterable, Iterator

from analysis.arrays import greatest
from analysis.codes.common import ZERO_MOMENT_SHARES, effective_slab_width
from analysis.codes.design_code import DesignCode
from analysis.codes.registry import code_of
from analysis.lockstep import apart
from analysis.plausibility import SPAN, warning_unit
from analysis.sections.composite import CompositeSection
from analysis.sections.kinds import AnySection, likely_depth
from analysis.sections.reinforced import Section
from analysis.structures.beam import Bay, Beam
from analysis.structures.frame import Frame

MOST_SLENDER = 80  # span over depth; flat slabs reach 45, and the most slender test beams 70
ROUNDED = 1.005  # a width that someone rounded up from the code's is still the code's


def _of_depth(
    code: str | None, place: str, length: float, sections: Iterable[AnySection], reach: int
) -> Iterator[str]:
    """`reach` times the length is that of a like span on two supports. With 0 it cannot be deep."""
    depth = greatest(0.0, *map(likely_depth, sections))
    least = code_of(code).deep_beam
    if length > MOST_SLENDER * depth:
        yield f"{place} is {length / depth:.0f} times its depth; check the units"
    elif reach and SPAN.low <= length < least / reach * depth:
        yield (
            f"{place} is only {length / depth:.1f} times its depth; under {least / reach:g} times, "
            "plane sections do not stay plane, so the results do not hold"
        )


def _wide_parts(
    code: DesignCode, section: AnySection, span: float, zero_moments: float
) -> Iterator[tuple[str, float, float, str]]:
    """Each slab or flange that cannot act in full: its width, the effective one, and the clause."""
    if isinstance(section, CompositeSection):
        effective = effective_slab_width(zero_moments)
        if section.slab.width > ROUNDED * effective:
            yield "slab", section.slab.width, effective, "EN 1994-1-1, 5.4.1.2"
    if not isinstance(section, Section):
        return
    for name, width, depth in (
        ("flange", section.flange_width, section.flange_depth),
        ("bottom flange", section.bottom_flange_width, section.bottom_flange_depth),
    ):
        if width is None:
            continue
        # A flange up to `most` can be the effective part of a wider one.
        most, effective = code.overhangs(span, zero_moments, (width - section.width) / 2, depth)
        if width > ROUNDED * (section.width + 2 * most):
            yield name, width, section.width + 2 * effective, code.flange_clause


def _of_widths(
    code: DesignCode, place: str, sections: Iterable[AnySection], *lengths: float
) -> Iterator[str]:
    for section in sections:
        for name, width, effective, clause in _wide_parts(code, section, *lengths):
            size = warning_unit("size").text
            yield (
                f"{place}: the whole {name} of {size(width, '.4g')} is taken to act, so the member "
                f"is too stiff; give its effective width, which is {size(effective, '.4g')} by "
                f"{clause}"
            )
            return


def _zero_moments(beam: Beam, bay: Bay) -> float:
    """The codes' distance between the points of zero moment."""
    if bay.is_overhang:
        return 2 * bay.length
    continuous = 0
    for index in (bay.spans.start, bay.spans.stop):
        support, is_end = beam.supports[index], index in (0, len(beam.spans))
        continuous += support.type == "fixed" if is_end else not support.hinge
    return ZERO_MOMENT_SHARES[continuous] * bay.length


def bay_warnings(beam: Beam, bay: Bay) -> Iterator[str]:
    """A short overhang only carries on the span behind it, so it is neither deep nor wide."""
    place, reach = f"span {bay.spans[0] + 1}", 2 * (len(beam.bays) == 1) if bay.is_overhang else 1
    sections = [section for index in bay.spans for section in beam.spans[index].sections]
    yield from apart(_of_depth, beam.code, place, bay.length, sections, reach)
    if reach and any(
        type(s) is not Section or s.flange_width or s.bottom_flange_width for s in sections
    ):
        lengths = reach * bay.length, _zero_moments(beam, bay)
        yield from apart(_of_widths, beam._code, place, sections, *lengths)


def member_warnings(frame: Frame) -> Iterator[str]:
    """How far its joints hold a beam is not known here, so its whole length sets its width."""
    lengths = [frame.bays[bay - 1] for bay, _ in frame.places]
    lengths += [frame.storeys[storey - 1] for _, storey in frame.column_places]
    for index, (member, length) in enumerate(zip(frame.members, lengths, strict=True)):
        place = frame.member_name(index)
        yield from apart(_of_depth, frame.code, place, length, member.sections, 1)
        if index < frame.beam_count:
            yield from apart(_of_widths, frame._code, place, member.sections, length, length)
