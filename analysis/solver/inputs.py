"""What the solver is given: a model of one structure or of many rows, and its loading.

Units are N and mm. A table of "rows ×" has one line for each row, or one line for them all.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.solver.jit import kernel
from analysis.solver.records import NO_CRACKS, NO_LAYERS, NO_OUTLINES, NO_TERMS, record

SAME_PLACE = 1e-9  # places closer than this share of the span differ only by rounding

# A member is one element. It has one span, or several that meet with no support and no hinge.
MEMBER = record(first_span="u4", end_span="u4", direction="f8", dofs=("u4", 6))
# The members from one node that carries load to the next, or to a free end.
BAY = record(
    first="u4",
    end="u4",
    holds_left="i8",
    holds_right="i8",
    behind="i8",  # the bay that an overhang turns with, or −1
)
SPAN = record(length="f8", udl="f8", live_udl="f8", weight="f8")
# A point load or a couple has one place. A distributed load runs from `start` to `end`. `case` is
# the number of its named load case, from 1, or 0 if it has none. One that an unpropped girder
# carries alone has −1.
LOAD = record(
    **dict.fromkeys(
        ("span", "is_live", "case", "from_", "to", "force", "moment", "start", "end"), "f8"
    )
)


class Model(NamedTuple):
    """The members, their sizes and their loads. Segments and loads are listed span by span."""

    members: Array
    bays: Array
    dofs: Array  # rows × DOF, with the free ones first
    spans: Array  # rows × SPAN
    # A segment is a length of one section. Its end is a share of its span, so a span's last is 1.
    segment_ends: Array  # rows × segments
    segment_sections: Array  # rows × segments: numbers in the table of sections
    loads: Array  # rows × LOAD
    rows: int
    free: int  # the number of free dofs
    half_width: int  # of the stiffness matrix
    has_loose_nodes: bool  # a spring or a free node, with which it can be near a mechanism
    # For the papers' sweeps: each member is one span under its `udl` alone, and M0 is taken in
    # closed form. That rounds otherwise, and the rows that a seed picks depend on the last bits.
    is_uniform: bool = False


class Loading(NamedTuple):
    """The sections of one step, one pattern of live load, and what earlier loads have left."""

    sections: Array  # SECTION
    # For a law that works by member: where the members' own two records start in `sections`, and
    # whose sagging and whose hogging each of those has.
    member_sections: int
    sources: Array = np.empty((0, 2), np.int64)
    outlines: Array = NO_OUTLINES  # OUTLINE
    layers: Array = NO_LAYERS  # outlines × LAYER
    live: Array = np.empty((0, 0))  # rows × spans: the share of each span's live load that acts
    cracks: Array = NO_CRACKS  # CRACK, of earlier loads, in order of element, sign and place
    growth: Array = np.empty((0, 0))  # rows × bays: ACI's λ. It is empty for any other method.
    initial_share: float = 1.0  # of the deflection, to which λ times the bending is added
    terms: Array = NO_TERMS  # TERM, of a law that is a formula
    constants: Array = np.empty((0, 0))  # rows × those of that law
    are_trials: bool = False  # whether the rows only rank patterns; see `iteration/trials.py`


@kernel
def line(table: Array, row: int) -> int:
    """The line of a table that serves a row."""
    return row if len(table) > 1 else 0
