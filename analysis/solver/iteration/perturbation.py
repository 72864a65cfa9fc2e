"""The one state that has no solution with sharp crack fronts: a flat stretch of M at Mcr.

Such a stretch is either all cracked or not at all, where compatibility may need a part of it
cracked. A very slight curve in its moment, as from a trace of self weight, lets that part grow
from the middle. The same holds where a flat stretch under an axial force just opens an earlier
crack, since the strain then jumps.
"""

import math

from analysis.solver.cubic import value
from analysis.solver.jit import kernel
from analysis.solver.records import AXIAL, NO_CRACK, System
from analysis.solver.zones import cracking, cracking_level, driving_moment

SIZES = (1e-4, 1e-3)  # of Mcr; the second is for the rare beam that the first does not settle
NEAR = 0.2  # how far from Mcr an unsettled iteration can leave such a stretch


@kernel
def perturb_flat_stretches(system: System, size: float) -> bool:
    """Curve M on each straight piece that the iteration left at Mcr. Return whether any was.

    An iteration that jumps to and fro can end far from Mcr. Then every flat piece is curved.
    """
    return perturb(system, size, True) or perturb(system, size, False)


@kernel
def perturb(system: System, size: float, at_cracking: bool) -> bool:
    is_perturbed = False
    for number in range(len(system.elements)):
        element = system.elements[number]
        for index in range(element.first_piece, element.end_piece):
            piece, curve = system.pieces[index], driving_moment(system, element, index)
            left, right = value(curve, piece.start), value(curve, piece.end)
            side = cracking(system, piece.section, left)
            level = math.copysign(side.moment, left)
            about, reach = 0.5 * (left + right), NEAR * abs(0.5 * (left + right))
            if at_cracking:
                about = math.copysign(1.0, left) * cracking_level(side, element)
                reach = NEAR * side.moment
            is_near = max(abs(left - about), abs(right - about)) < reach
            has_crack = piece.sagging_crack != NO_CRACK or piece.hogging_crack != NO_CRACK
            if at_cracking and has_crack and element.force[AXIAL] != 0.0:
                is_near = is_near or max(abs(left), abs(right)) < reach
            width = piece.end - piece.start
            is_flat = piece.c3 == 0.0 and abs(piece.c2) * width * width <= 0.5 * size * abs(level)
            if is_flat and is_near and math.isfinite(level):
                piece.c1 += 4.0 * size * level / width
                piece.c2 -= 4.0 * size * level / (width * width)
                is_perturbed = True
    return is_perturbed
