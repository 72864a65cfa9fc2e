"""The sections that stand for a whole member, or for a whole bay."""

import numpy as np

from analysis.arrays import Array, Values
from analysis.codes.common import long_term_multiplier
from analysis.solver.inputs import SAME_PLACE, Loading, Model
from analysis.solver.laws import Law
from analysis.solver.records import LAYER, NO_LAYERS, OUTLINE, SECTION, Flexibility

_HOGGING = slice(SECTION.fields["hogging"][1] // 8, SECTION.fields["shear"][1] // 8)  # type: ignore[index]


def bay_starts(model: Model) -> Array:
    """The first span of each bay."""
    return model.members["first_span"][model.bays["first"]]


def segment_spans(model: Model) -> Array:
    """The span that each segment lies in."""
    is_last = model.segment_ends[0] == 1.0
    return is_last.cumsum() - is_last


def segment_edges(model: Model) -> Array:
    """The first segment of each span, and then the number of segments."""
    return np.append(0, np.flatnonzero(model.segment_ends[0] == 1.0) + 1)


def sections_beside(model: Model, starts: Array, share: Values) -> tuple[Array, Array]:
    """The sections just left and just right of a share of each group of spans: rows × groups.

    `starts` holds the first span of each group.
    """
    lengths, span_of = model.spans["length"], segment_spans(model)
    if len(starts) == lengths.shape[1]:  # each group is one span, so its length does not matter
        lengths = np.ones((1, len(starts)))
    left_ends, totals = lengths.cumsum(axis=1) - lengths, np.add.reduceat(lengths, starts, axis=1)
    ends = left_ends[:, span_of] + model.segment_ends * lengths[:, span_of]
    firsts = np.searchsorted(span_of, starts)
    counts = np.diff(firsts, append=len(span_of))

    def section_at(share: Values) -> Array:
        is_before = ends < (left_ends[:, starts] + share * totals).repeat(counts, axis=1)
        passed = np.minimum(np.add.reduceat(is_before, firsts, axis=1, dtype=int), counts - 1)
        found = np.take_along_axis(model.segment_sections, firsts + passed, axis=1)
        return np.broadcast_to(found, (model.rows, len(starts)))

    return section_at(share - SAME_PLACE), section_at(share + SAME_PLACE)


def law_sections(model: Model, sections: Array, law: Law) -> Loading:
    """With the sections' own records, and then any that the law adds."""
    return one_inertia(model, sections) if law.by_member else Loading(sections, len(sections))


def with_outlines(model: Model, sections: Array, law: Law, tables: list[Array]) -> Loading:
    """The same, where `tables` holds each section's `outline`, as rows × numbers."""
    size, most = len(OUTLINE.names or ()), max([0, *(table.shape[1] for table in tables)])
    if not most:
        return law_sections(model, sections, law)
    padded, rows = np.zeros((len(sections), most)), len(tables[0])
    for index, table in enumerate(tables):
        padded[index * rows : (index + 1) * rows, : table.shape[1]] = table
    sections = sections.copy()
    for side in ("sagging", "hogging"):
        sections[side]["outline"] *= np.arange(1, len(sections) + 1)
    outlines, layers = padded[:, :size].copy().view(OUTLINE), padded[:, size:].copy()
    return law_sections(model, sections, law)._replace(
        outlines=outlines.ravel(), layers=layers.view(LAYER) if layers.size else NO_LAYERS
    )


def one_inertia(model: Model, sections: Array) -> Loading:
    """For a law that gives a member one inertia.

    A member takes all from its middle section, but hogging from the section at the support on that
    side of its greatest moment. So each member gets two records in a row, the left one first.
    Of two sections that meet at its middle, it takes the more flexible.
    """
    left, right = sections_beside(model, model.members["first_span"], 0.5)
    whole = sections["uncracked"]["bending"]
    cracked = sections["sagging"]["extra"]["bending"] + (1 + 1e-6) * whole  # Iun settles a tie
    middle = np.where(cracked[left] > cracked[right], left, right).repeat(2)
    span_edges = segment_edges(model)
    first, end = (span_edges[model.members[name]] for name in ("first_span", "end_span"))
    outer = np.column_stack([first, end - 1])
    ends = np.broadcast_to(model.segment_sections[:, outer], (model.rows, *outer.shape)).ravel()
    # As plain columns, which NumPy moves much faster than records.
    columns = sections.view(float).reshape(len(sections), -1)
    table = columns.take(np.concatenate([np.arange(len(sections)), middle]), axis=0)
    records, added = table.view(SECTION).ravel(), table[len(sections) :]
    added[:, _HOGGING] = columns[:, _HOGGING].take(ends, axis=0)
    for name in Flexibility._fields:
        if (own := sections["uncracked"][name]).any():
            records["hogging"]["extra"][name][len(sections) :] += own[ends] - own[middle]
    if (kern := sections["kern"]).any():
        records["hogging"]["core"][len(sections) :] += kern[ends] - kern[middle]
    return Loading(records, len(sections), np.column_stack([middle, ends]).astype(np.int64))


def bay_ratios(model: Model, compression_ratios: Array) -> Array:
    """ACI's ρ′, as rows × bays, from that of each section under sagging and under hogging.

    It is that at the middle of a bay, or at the root of an overhang. Where the section changes just
    there, the lesser counts.
    """
    left, right = model.bays["holds_left"], model.bays["holds_right"]
    beside = sections_beside(model, bay_starts(model), 0.5 * (1 - left + right))
    return np.minimum(*(compression_ratios[sections, 1 - left * right] for sections in beside))


def multipliers(model: Model, compression_ratios: Array, time_factor: Values) -> Array:
    """ACI's λ, as rows × bays. A column has none."""
    ratio = bay_ratios(model, compression_ratios)
    is_beam = model.members["direction"][model.bays["first"]] > 0
    return np.ascontiguousarray(
        long_term_multiplier(np.reshape(time_factor, (-1, 1)), ratio) * is_beam
    )
