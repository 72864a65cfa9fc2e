"""Moves labels apart, once the size of the drawing is known."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.text import Annotation

from analysis.arrays import Array

STEP, REACH, GAP = 2.0, 14.0, 1.0  # in points: of the moves, the farthest one, and between labels
SHARE = 0.25  # of the shortest member, which no move passes either
_ALONG = np.arange(-REACH, REACH + STEP, STEP)
_MOVES = np.array(sorted(product(_ALONG, _ALONG), key=lambda move: move[0] ** 2 + move[1] ** 2))
_AROUND = REACH * np.array([-1, -1, 1, 1])


def _overlap(boxes: Array, others: Array) -> Array:
    """Boxes × others. Each is its left, its bottom, its right and its top."""
    left, bottom, right, top = boxes.T[:, :, None]
    across = (left < others[:, 2]) & (others[:, 0] < right)
    return across & (bottom < others[:, 3]) & (others[:, 1] < top)


def _is_free(box: Array, others: Array) -> Array:
    """After each of the moves."""
    near = others[_overlap(box[None] + _AROUND, others)[0]]
    return np.logical_not(_overlap(box + np.tile(_MOVES, 2), near).any(axis=1))


def _line_boxes(ax: Any) -> Array:
    """Those of each straight part of the lines, in pixels."""
    lines = (
        line for c in ax.collections if isinstance(c, LineCollection) for line in c.get_segments()
    )
    ends = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    ends = ax.transData.transform(ends.reshape(-1, 2)).reshape(-1, 2, 2)
    return np.hstack([ends.min(axis=1), ends.max(axis=1)])


class _Spreader(Artist):
    """It is drawn just before its labels.

    Each takes the nearest place that is free of other labels, and if it can of lines too. One that
    finds none is hidden, since far from its place it would be read as another's.
    """

    def __init__(self, labels: list[Annotation], shortest: float) -> None:
        super().__init__()
        self._shortest = shortest
        self._labels = [(label, label.xyann) for label in labels]
        self.set(zorder=min(label.zorder for label in labels) - 0.01, in_layout=False)

    def draw(self, renderer: Any) -> None:
        taken, pixels = np.empty((0, 4)), renderer.points_to_pixels(1.0)
        ax: Any = self.axes
        lines, room = (
            _line_boxes(ax) / pixels,
            np.ptp(ax.transData.transform([(0, 0), (self._shortest, 0)])[:, 0]),
        )
        is_near = np.abs(_MOVES).max(axis=1) <= SHARE * room / pixels
        for label, wanted in self._labels:
            label.xyann = wanted
            label.set_visible(True)
            box = label.get_window_extent(renderer).padded(GAP * pixels / 2).extents / pixels
            is_free = is_near & _is_free(box, taken)
            label.set_visible(is_free.any())
            if is_free.any():
                move = _MOVES[(is_free * (1 + _is_free(box, lines))).argmax()]
                label.xyann = tuple(wanted + move)
                taken = np.vstack([taken, box + np.tile(move, 2)])


def spread(ax: Axes, since: int, shortest: float) -> None:
    """Keep apart the labels that the axes have got after their first `since` texts.

    `shortest` is the length of the shortest member, in the units of the axes.
    """
    if labels := [t for t in ax.texts[since:] if isinstance(t, Annotation) and t.get_text()]:
        ax.add_artist(_Spreader(labels, shortest))
