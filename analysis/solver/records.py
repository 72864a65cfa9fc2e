"""The records that the iteration works on. Units are N and mm; t = x/L runs along an element."""

from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, Values

Record = Any  # one row of an array with one of the types below

# An element's basic forces are its axial force and its two end moments. The deformations that
# do work on them are its elongation and its two end rotations from the chord.
AXIAL, LEFT, RIGHT = range(3)
# Its degrees of freedom: along it, across it (down, for a beam) and clockwise, at ends A and B.
ALONG_A, ACROSS_A, TURN_A, ALONG_B, ACROSS_B, TURN_B = range(6)

RUNS_PER_PIECE = 3  # a cubic turns at most twice; there is at most one cut for each run
STRETCHES_PER_RUN = 5  # itself, and one more each for a cut, a change of sign and two crack fronts
NO_CRACK = -1
MAX_CYCLES = 200


def record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


class Flexibility(NamedTuple):
    """strain = axial·N + coupling·M + free_strain, and curvature = coupling·N + bending·M + free.

    The free parts need no force. They are those of shrinkage.
    """

    axial: Values = 0.0
    coupling: Values = 0.0
    bending: Values = 0.0
    free: Values = 0.0
    free_strain: Values = 0.0


FLEXIBILITY = record(**dict.fromkeys(Flexibility._fields, "f8"))
# The stress at a face over ft, which the laws take as r, is (|M − kern·N| + core·N)/Mcr.
CRACKING = record(
    moment="f8",  # Mcr
    inertia_ratio="f8",  # Icr/Iun; 0 where no steel would carry the tension
    extra=FLEXIBILITY,  # fully cracked less uncracked
    core="f8",
    outline="f8",  # counted from 1; with one, `extra` follows from it at each point's N and M
)
SECTION = record(
    uncracked=FLEXIBILITY,
    kern="f8",  # the sign of M − kern·N tells sagging from hogging
    sagging=CRACKING,
    hogging=CRACKING,
    shear="f8",  # 1/(G·As), which cracks do not change; 0 for no shear deformation
)
# A concrete section under an axial force. A depth runs from the top, and an offset from the axis.
OUTLINE = record(
    top_width="f8",
    web_start="f8",
    web_width="f8",
    web_end="f8",
    bottom_width="f8",
    depth="f8",
    axis="f8",  # the depth of the member's axis
    modulus="f8",
    shrinkage="f8",
    whole_offset="f8",  # of the uncracked centroid
    steel_area="f8",  # times n
    steel_offset="f8",
    sagging_axis="f8",  # the depth of the compression zone under a moment alone
    hogging_axis="f8",
    most_inertia="f8",  # that the law allows to the cracked section
)
LAYER = record(area="f8", depth="f8", n="f8")  # of bars; n is their modulus over `modulus`
MOST_POINTS = 28  # those of the finest Gauss rule and a crack front, with room to spare
_OF_POINTS = (
    "t weight xi xi_rate earlier_xi axial moment "
    "sign about_face x unsettled settled_by low high "  # to find x, the neutral axis
    "area first second width "  # of the active part; `width` is the rise of its area with x
    "strain curvature free_strain free "  # under the forces, and from shrinkage
    "by_axial coupling bending"  # the tangent flexibility
)
# Points of one cracked section. A `sign` is positive where the top is compressed.
POINTS = record(
    count="i8",
    most_inertia="f8",
    has_start="i8",  # whether x is given as a first guess
    **dict.fromkeys(_OF_POINTS.split(), ("f8", MOST_POINTS)),
)
NO_SLOT = -1
_CUBIC = dict.fromkeys(("c0", "c1", "c2", "c3"), "f8")
# One section, one cubic of the free moment in powers of t − start, and at each face one earlier
# crack or none.
PIECE = record(
    start="f8",
    end="f8",
    **_CUBIC,
    section="u4",  # that the law takes
    own_section="u4",
    sagging_crack="i4",
    hogging_crack="i4",
    span="u4",
    first_stretch="u4",
    before_left="f8",  # what the pieces before it give to the element's two end rotations
    before_right="f8",
)
# A length that an earlier load softened. The cubic, in powers of t − origin, is the r that it had.
CRACK = record(
    element="i8", start="f8", end="f8", sign="f8", inertia_ratio="f8", origin="f8", **_CUBIC
)
# A part of a piece on which the moment only rises or only falls.
RUN = record(start="f8", end="f8", at_start="f8", at_end="f8", slope="f8", piece="u4")
# A part of a run that cracking softens.
STRETCH = record(
    start="f8",
    end="f8",
    piece="u4",
    section="u4",  # the one that cracks
    crack="i8",  # the earlier crack that its moment opens, if any
    is_own="i8",  # 0 where only that earlier crack softens it
    zone="i8",
    sign="f8",
    front="f8",  # the end that is a crack front, if one is
    front_speed="f8",  # its advance for a unit rise of |M|; 0 without a front
    peak="f8",  # the largest |M|/Mcr, for a law that takes it
    peak_at="f8",
    ratio="f8",  # the zone's |M|/Mcr, as the law measures it
    xi="f8",
    left="f8",  # what its cracking adds to the element's two end rotations
    right="f8",
)
ELEMENT = record(
    number="u4",  # which counts through all the rows
    length="f8",
    first_span="u4",
    end_span="u4",
    first_piece="u4",
    end_piece="u4",
    first_stretch="u4",
    end_stretch="u4",
    first_cut="u4",
    reaction_left="f8",  # of the simply supported span
    reaction_right="f8",
    direction="f8",  # −1 where a positive ALONG movement points from end B to end A
    # A beam under ACI's laws. Its cracks do not lengthen it, and compression does not delay them.
    bends_alone="i8",
    dofs=("u4", 6),
    compatibility=("f8", (6, 3)),  # basic deformations for a unit movement of each dof
    load_deformation=("f8", 3),  # uncracked, under the span's loads alone
    uncracked=("f8", (3, 3)),
    force=("f8", 3),
    step=("f8", 3),
    deformation=("f8", 3),  # by virtual work
    residual=("f8", 3),  # that, less what the displacements give
    tangent=("f8", (3, 3)),
    stiffness=("f8", (3, 3)),
    # For a trial of a search: whether the next two hold its state at its last update.
    is_known="i8",
    known_force=("f8", 3),
    known_deformation=("f8", 3),
    summit="f8",  # where M is greatest, for a law that works by member
    growth="f8",  # a share that is added to the deflection from the chord: ACI's λ
    tilt="f8",  # of a column, when all the columns' loads act at a unit tilt
    cut_count="u4",
    bare_piece="i8",  # a piece past Mcr with no steel in tension, or −1
    bare_section="u4",
    bare_sign="f8",
)
# A span of a solved element. `start` and `end` are the element's t.
SPAN_STATE = record(
    element="u4",
    length="f8",
    start="f8",
    end="f8",
    first_piece="u4",
    end_piece="u4",
    first_stretch="u4",
    end_stretch="u4",
    has_sums="i8",  # whether each of its pieces has its `before` values, or only the first
    bay_length="f8",
    is_overhang="i8",
    chord_left="f8",  # the drop of its bay's chord at its two ends
    chord_right="f8",
    chord_scale="f8",  # the largest drop of any chord, against which a deflection can be noise
)
DOF = record(value="f8", step="f8", load="f8", spring="f8")
# One operation of a law's formula, with the places of the terms that it takes. It has room
# for a value and a nudged one at each point of the finest Gauss rule.
TERM = record(operation="u4", first="u4", second="u4", third="u4", value=("f8", 48))
NO_CRACKS, NO_TERMS = np.empty(0, CRACK), np.empty(0, TERM)
NO_OUTLINES, NO_LAYERS = np.empty(0, OUTLINE), np.empty((0, 0), LAYER)


class Basic(NamedTuple):
    """One value for each basic force."""

    axial: float
    left: float
    right: float


class System(NamedTuple):
    """One row of a model, with its state and its working memory."""

    elements: Array
    spans: Array
    dofs: Array  # the free ones first; a held one keeps its `value`
    pieces: Array
    stretches: Array
    sections: Array
    outlines: Array
    layers: Array
    cracks: Array  # of an earlier load
    band: Array  # the stiffness matrix: row i, column j is at [i, j − i + half-width]
    uncut: Array  # the pieces of one member, before earlier cracks split them
    runs: Array
    cuts: Array
    points: Array  # one record of POINTS
    # For each place in the row's list of stretches: the neutral axes that it had in the last cycle,
    # and whose they were.
    axes: Array
    owners: Array
    history: Array
    terms: Array  # of a law that is a formula
    is_trial: bool
