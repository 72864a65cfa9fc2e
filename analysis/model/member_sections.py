"""The sections that stand for a whole member, or for a whole bay."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Values
from analysis.codes.aci318 import long_term_multiplier
from analysis.sections.interface import Flexibility
from analysis.solver.inputs import SAME_PLACE, Model
from analysis.solver.laws import Law


class LawSections(NamedTuple):
    """The `SECTION` records of one analysis: the sections' own, and then any that its law adds."""

    records: Array
    own: int  # how many are the sections' own
    sources: Array | None = None  # for each added one: whose sagging and whose hogging it has


def bay_starts(model: Model) -> Array:
    """The first span of each bay."""
    return model.members["first_span"][model.bays["first"]]


def sections_beside(model: Model, starts: Array, share: Values) -> tuple[Array, Array]:
    """The sections just left and just right of a share of each group of spans: rows × groups.

    `starts` holds the first span of each group.
    """
    lengths, segments = model.spans["length"], model.segments
    is_last = segments["end"][0] == 1.0
    span_of, left_ends = is_last.cumsum() - is_last, lengths.cumsum(axis=1) - lengths
    ends = left_ends[:, span_of] + segments["end"] * lengths[:, span_of]
    firsts, totals = np.searchsorted(span_of, starts), np.add.reduceat(lengths, starts, axis=1)
    counts, shape = np.diff(firsts, append=len(span_of)), (model.rows, len(span_of))

    def section_at(share: Values) -> Array:
        is_before = ends < (left_ends[:, starts] + share * totals).repeat(counts, axis=1)
        passed = np.minimum(np.add.reduceat(is_before, firsts, axis=1, dtype=int), counts - 1)
        return np.take_along_axis(np.broadcast_to(segments["section"], shape), firsts + passed, 1)

    return section_at(share - SAME_PLACE), section_at(share + SAME_PLACE)


def law_sections(model: Model, sections: Array, law: Law) -> LawSections:
    return one_inertia(model, sections) if law.by_member else LawSections(sections, len(sections))


def one_inertia(model: Model, sections: Array) -> LawSections:
    """For a law that gives a member one inertia.

    A member takes all from its middle section, but hogging from the section at the support on that
    side of its greatest moment. So each member gets two records in a row, the left one first.
    Of two sections that meet at its middle, it takes the more flexible.
    """
    left, right = sections_beside(model, model.members["first_span"], 0.5)
    whole = sections["uncracked"]["bending"]
    cracked = sections["sagging"]["extra"]["bending"] + (1 + 1e-6) * whole  # Iun settles a tie
    middle = np.where(cracked[left] > cracked[right], left, right).repeat(2)
    edges = np.append(0, np.flatnonzero(model.segments["end"][0] == 1.0) + 1)  # of the spans
    outer = np.column_stack(
        [edges[model.members["first_span"]], edges[model.members["end_span"]] - 1]
    )
    ends = np.broadcast_to(model.segments["section"][:, outer], (model.rows, *outer.shape)).ravel()
    records = sections.take(np.concatenate([np.arange(len(sections)), middle]))
    table, at_ends = records[len(sections) :], sections.take(ends)
    table["hogging"] = at_ends["hogging"]
    for name in Flexibility._fields:
        table["hogging"]["extra"][name] += at_ends["uncracked"][name] - table["uncracked"][name]
    return LawSections(records, len(sections), np.column_stack([middle, ends]))


def multipliers(model: Model, compression_ratios: Array, months: Values) -> Array:
    """ACI's λ, as rows × bays, from each section's ρ′ under sagging and under hogging.

    ρ′ is that at the middle of a bay, or at the root of an overhang. Where the section changes just
    there, the lesser counts.
    """
    left, right = model.bays["holds_left"], model.bays["holds_right"]
    beside = sections_beside(model, bay_starts(model), 0.5 * (1 - left + right))
    ratio = np.minimum(*(compression_ratios[sections, 1 - left * right] for sections in beside))
    return np.ascontiguousarray(long_term_multiplier(np.reshape(months, (-1, 1)), ratio))
