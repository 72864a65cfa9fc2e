"""The plots of a frame. `analysis.plots` is their public face."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from analysis.arrays import Array
from analysis.frames.result import FrameResult
from analysis.plots import style
from analysis.units import KN, KNM, M

LABELLED_BEAMS = 40  # past this, the labels would cover each other
ROOM = 0.3  # of the lowest storey, for the largest value of a diagram


def _axes(result: FrameResult) -> tuple[Array, Array]:
    """The places of the column lines and of the floors, in m."""
    return np.cumsum([0, *result.frame.bays]) / M, np.cumsum([0, *result.frame.storeys]) / M


def _skeleton(result: FrameResult, ax: Axes, width: float) -> tuple[Array, Array]:
    x, y = _axes(result)
    ax.vlines(x, 0, y[-1], color=style.INK, linewidth=width)
    ax.hlines(y[1:], 0, x[-1], color=style.INK, linewidth=width)
    for place, base in zip(x, result.frame.bases, strict=True):
        ax.plot(place, 0, marker=style.SUPPORT_MARKS[base], markersize=8, color=style.INK)
    ax.set(aspect="equal", xlabel="x, m", ylabel="height, m")
    ax.margins(0.08)
    ax.spines[["top", "right"]].set_visible(False)
    return x, y


def structure(result: FrameResult, ax: Axes) -> Axes:
    frame, labelled = result.frame, len(result.beams) <= LABELLED_BEAMS
    x, y = _skeleton(result, ax, 1.6 if labelled else 0.6)
    scale = 0.6 * ROOM * np.diff(y).min() / (np.abs(frame.udl).max() or 1.0)
    blocks, zones = [], []
    for beam in result.beams:
        left, right, level = x[beam.bay - 1], x[beam.bay], y[beam.floor]
        udl = frame.udl[beam.floor - 1][beam.bay - 1]
        top = level + scale * abs(udl)
        blocks.append([(left, level), (right, level), (right, top), (left, top)])
        zones += [[(left + z.start / M, level), (left + z.end / M, level)] for z in beam.zones]
        if labelled:
            ax.annotate(f"{udl:.3g} kN/m", ((left + right) / 2, top), (0, 2), **style.LABEL)
    ax.add_collection(PolyCollection(blocks, facecolors=style.DEAD, edgecolors="white", alpha=0.25))
    colour = style.ZONE_COLOURS["hogging"]
    ax.add_collection(
        LineCollection(zones, colors=colour, linewidths=6 if labelled else 2, zorder=3)
    )
    reach = 0.1 * x[-1]
    for level, force in zip(y[1:], frame.horizontal, strict=True):
        if force:
            tail, head = ((-reach, level), (0.0, level))[:: 1 if force > 0 else -1]
            style.arrow(ax, tail, head, style.DEAD)
            ax.update_datalim([(-reach, level)])
            if labelled:
                ax.annotate(f"{abs(force) / KN:.4g} kN", (-reach, level), (6, 4), **style.LABEL)
    ax.autoscale_view()
    style.legend(ax, style.zone_patches(zone for beam in result.beams for zone in beam.zones))
    return ax


def diagram(result: FrameResult, ax: Axes, quantity: str) -> Axes:
    """Along the beams: moments about the uncracked centroid, or deflections from the chord."""
    x, y = _skeleton(result, ax, 0.6)
    t, is_moment = np.linspace(0, 1, 21), quantity == "moment"

    def values(case: FrameResult) -> Array:
        rows = np.array(
            [
                getattr(case, quantity)(b.bay, b.floor, t * case.frame.bays[b.bay - 1])
                for b in case.beams
            ]
        )
        return (
            rows / KNM
            if is_moment
            else rows - np.outer(rows[:, 0], 1 - t) - np.outer(rows[:, -1], t)
        )

    curves = {"uncracked": values(result.uncracked), "cracked": values(result)}
    scale = ROOM * np.diff(y).min() / (np.abs(list(curves.values())).max() or 1.0)
    along = np.array([x[b.bay - 1] + t * (x[b.bay] - x[b.bay - 1]) for b in result.beams])
    levels = y[[beam.floor for beam in result.beams]][:, None]
    looks: tuple[dict[str, Any], ...] = (style.UNCRACKED, style.CRACKED)
    for (label, curve), look in zip(curves.items(), looks, strict=True):
        lines = np.stack([along, levels - scale * curve], axis=2)
        ax.add_collection(LineCollection(list(lines), label=label, **look))
    if len(result.beams) <= LABELLED_BEAMS:
        marks = {0: (14, 2), 10: (0, -10), 20: (-14, 2)} if is_moment else {10: (0, -10)}
        for line, curve in zip(lines, curves["cracked"], strict=True):
            for index, shift in marks.items():
                ax.annotate(
                    f"{curve[index]:.{0 if is_moment else 2}f}", line[index], shift, **style.LABEL
                )
    ax.set_title("beam moments, kNm" if is_moment else "from the chord, mm", loc="left", fontsize=9)
    ax.autoscale_view()
    style.legend(ax)
    return ax
