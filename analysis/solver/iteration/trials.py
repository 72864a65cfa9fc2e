"""A short cut for the trials of a search, which serve only to rank patterns of live load.

In the last cycle most members hardly move. Such a member keeps its zones, and its deformation
follows its tangent. Forces and deflections then stay within a millionth.

The earlier cycles are those of any analysis. A frame can have two solutions, and a trial must find
the one that the analysis of its pattern will find. So it does not start from a solved neighbour,
and takes no fewer Gauss points at first.
"""

from analysis.solver.jit import kernel
from analysis.solver.records import AXIAL, LEFT, RIGHT, Record

# A change of a member's forces, over its larger end moment. No envelope has a column's deflection.
SLIGHT, SLIGHT_IN_COLUMN = 2e-7, 2e-6
LEVER = 0.05  # of the length: the arm with which a change of the axial force counts as a moment


@kernel
def remember(element: Record) -> None:
    """The state that an update has just found."""
    element.is_known = 1
    for i in range(3):
        element.known_force[i] = element.force[i]
        element.known_deformation[i] = element.deformation[i]


@kernel
def follows_tangent(element: Record) -> bool:
    """Whether its forces are so close to those of its last update. If so, set its deformation."""
    force, known, tangent = element.force, element.known_force, element.tangent
    axial = force[AXIAL] - known[AXIAL]
    left, right = force[LEFT] - known[LEFT], force[RIGHT] - known[RIGHT]
    moved = abs(left) + abs(right) + LEVER * element.length * abs(axial)
    share = SLIGHT if element.direction > 0.0 else SLIGHT_IN_COLUMN
    if not moved <= share * max(abs(force[LEFT]), abs(force[RIGHT])):
        return False
    for i in range(3):
        change = tangent[i, AXIAL] * axial + tangent[i, LEFT] * left + tangent[i, RIGHT] * right
        element.deformation[i] = element.known_deformation[i] + change
    return True
