"""The one state that has no solution with sharp crack fronts: a flat stretch of M at Mcr.

Such a stretch is either all cracked or not at all, where compatibility may need a part of it
cracked. A very slight bow in its moment, as from a trace of self weight, lets that part grow
from the middle.
"""

import numpy as np

from analysis.solver.cubic import value
from analysis.solver.records import Model
from analysis.solver.zones import cracking, driving_moment

BOW = 1e-4  # of Mcr
NEAR = 0.2  # how far from Mcr an unsettled iteration can leave such a stretch


def bow_flat_stretches(model: Model) -> bool:
    """Bow each straight piece that an unsettled model holds at Mcr. Return whether any was."""
    bowed = False
    for element in model.elements:
        for index in range(element.first_piece, element.end_piece):
            piece, curve = model.pieces[index], driving_moment(model, element, index)
            ends = np.array([value(curve, piece.start), value(curve, piece.end)])
            level = np.copysign(cracking(model, index, ends[0]).moment, ends[0])
            if piece.c2 == piece.c3 == 0 and (np.abs(ends / level - 1) < NEAR).all():
                width = piece.end - piece.start
                piece.c1 += 4 * BOW * level / width
                piece.c2 -= 4 * BOW * level / width**2
                bowed = True
    return bowed
