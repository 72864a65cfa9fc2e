"""The places along the elements at which a diagram is drawn or listed."""

import numpy as np

from analysis.arrays import Array
from analysis.solver.solution import Solution


def stations(solution: Solution, parts: int, gap: float) -> tuple[Array, Array]:
    """Elements and t, in order: even parts, the loads' places, and the peaks.

    Where the moment or the shear jumps, there is one more place, `gap` to the left.
    """
    count, pieces = len(solution.lengths), solution.model.pieces
    owners, (summaries, ranges, _) = solution.piece_elements, solution.overview
    inner = pieces["start"] > 0
    at, knots = owners[inner], pieces["start"][inner]
    sides = (np.array(solution.moment_and_shear(at, t)) for t in (knots, knots - 1e-11))
    units = np.array([np.ones(len(at)), solution.lengths[at]])
    jumps = (np.abs(np.subtract(*sides) * units) > 1e-7 * solution.moment_scale).any(axis=0)
    marks = at + 1j * knots  # complex numbers sort by element, and then by t
    others = np.concatenate(
        [
            np.add.outer(np.arange(count), 1j * np.linspace(0, 1, parts + 1)).ravel(),
            np.arange(count) + 1j * np.array([summary.peak_at for summary in summaries]),
            *(owners + 1j * np.array(ranges)[:, 1::2].T),
        ]
    ).round(6)
    others = others[~np.isin(others, marks.round(6))]
    places = np.unique(np.concatenate([others, marks, marks[jumps] - 1j * gap]))
    return places.real.astype(int), places.imag.clip(0, 1)
