"""The arrays that the post-processing fills. N and mm.

A span's number counts through all the rows: it is row × spans + the span's index.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.solver.records import NO_CRACKS, record

# The result of a beam's span, of a frame's beam or of a column. End values are those just inside
# it, and each `_at` is a distance from its left end.
_BRIEF = "axial moment_left moment_right midspan_deflection midspan_from_chord drop_left drop_right"
_REST = """
    length shear_left shear_right max_moment max_moment_at min_moment max_deflection
    max_deflection_at relative_deflection relative_deflection_at bay_length rotation_left
    rotation_right reaction_left reaction_right sway_left sag tilt buckling_share
"""
# In a beam, each span has the reaction of the support at its left, and the last has both.
# `sag` is the relative deflection over the bay's length, or over twice that of an overhang.
# The last two measure a column's second-order effects; see `stability`.
RESULT_NAMES = _BRIEF.split() + _REST.split()
MEMBER_RESULT = record(**dict.fromkeys(RESULT_NAMES, "f8"))
BRIEF_RESULT = record(**dict.fromkeys(_BRIEF.split(), "f8"))  # its start, which a sweep reads
ZONE = record(span="i8", sign="f8", start="f8", end="f8", length="f8", xi="f8")
# A place at which a stress can be greatest, and the state of its section there.
PLACE = record(
    span="i8", at="f8", axial="f8", moment="f8", section="i4", hogs="i1", cracked="i1", kind="i1"
)
PLANE = record(strain="f8", curvature="f8")  # of cracked concrete under an axial force
# A place is an extreme of a piece's moment, a crack front, a point that is asked for, or an end of
# its span. A span's ends repeat other places, and serve only the stresses at a beam's supports.
EXTREME, FRONT, ASKED_FOR, LEFT_END, RIGHT_END = range(5)
PLACES_PER_PIECE = 6  # 2 extremes, 2 more within cracks, and at most the span's 2 ends
FRONTS_PER_PIECE = 12  # under an axial force: 2 states, for each sign, on each of 3 runs

MOMENT, SHEAR, ROTATION, DEFLECTION, FROM_CHORD = range(5)  # what can be read at any point


class Outputs(NamedTuple):
    """Whatever has no room is not worked out."""

    members: Array = np.empty((0, 0), MEMBER_RESULT)  # rows × spans
    in_full: bool = True  # or else `members` gets only the values of a `BRIEF_RESULT`
    # Sections × signs × the most stress of the bars and of the concrete for a unit moment. With it,
    # each row's status gets a bound on those two stresses.
    stress_rates: Array = np.empty((0, 2, 2))
    zones: Array = np.empty(0, ZONE)
    with_tilt: bool = True
    with_peak: bool = True  # whether `max_deflection` is sought too where the ends have dropped
    cracks: Array = NO_CRACKS
    by_own_mcr: bool = False  # whether `cracks` lie where M passes Mcr, whatever the law softens
    places: Array = np.empty(0, PLACE)
    given_places: int = 0  # so many of `places` are filled already
    with_fronts: bool = False  # whether `places` gets the crack fronts, as an axial force needs
    planes: Array = np.empty(0, PLANE)  # one for each of `places`
    open_cracks: Array = NO_CRACKS  # in which a place is cracked, however small its moment
    # The points to read, in the order of their rows. As `places`, they are in that of their spans.
    spans: Array = np.empty(0, np.int64)
    t: Array = np.empty((0, 0))  # shares of each of those spans, or one line for them all
    quantity: int = MOMENT
    values: Array = np.empty((0, 0))
