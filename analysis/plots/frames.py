"""The plots of a frame. `analysis.plots` is their public face."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from analysis.arrays import Array
from analysis.plots import style
from analysis.plots.loads import Loaded, draw_loads
from analysis.results.frame import FrameResult
from analysis.results.stations import stations
from analysis.solver.postprocessing.outputs import FROM_CHORD, MOMENT
from analysis.structures.loads import acting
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
    spans, zones = [], []
    for beam, (place, loads) in zip(result.beams, frame.loads_by_beam.items(), strict=True):
        left, level, share = x[beam.bay - 1], y[beam.floor], float(place in result.live_on)
        (dead, live), length = frame.uniform_loads(*place), frame.bays[beam.bay - 1]
        spans.append(Loaded(left, level, length, (dead, share * live), acting(loads, share)))
        zones += [[(left + z.start / M, level), (left + z.end / M, level)] for z in beam.zones]
    legend = draw_loads(ax, spans, 1.2 * ROOM * np.diff(y).min(), labelled)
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
    style.legend(
        ax, style.zone_patches(zone for beam in result.beams for zone in beam.zones) + legend
    )
    return ax


def _along_beams(result: FrameResult, quantity: str, beams: Array, t: Array) -> Array:
    if quantity == "moment":
        return result._solution.at(MOMENT, beams, t) / KNM
    return result._solution.at(FROM_CHORD, beams, t)


def diagram(result: FrameResult, ax: Axes, quantity: str) -> Axes:
    """Along the beams: moments about the uncracked centroid, or deflections from the chord."""
    x, y = _skeleton(result, ax, 0.6)
    members, t = stations(result._solution, 20, 1e-6)
    beams, t = members[members < len(result.beams)], t[members < len(result.beams)]
    floors, bays = np.divmod(beams, len(x) - 1)
    along, starts = x[bays] + t * np.diff(x)[bays], np.flatnonzero(np.diff(beams)) + 1
    cases = result.envelope.cases if result.envelope else [result]
    uncracked, *curves = (_along_beams(c, quantity, beams, t) for c in (result.uncracked, *cases))
    low, high = np.min(curves, axis=0), np.max(curves, axis=0)
    scale = ROOM * np.diff(y).min() / (np.abs([uncracked, low, high]).max() or 1.0)

    def lines(values: Array) -> list[Array]:
        return np.split(np.column_stack([along, y[floors + 1] - scale * values]), starts)

    if result.envelope:
        bands = [np.vstack([a, b[::-1]]) for a, b in zip(lines(low), lines(high), strict=True)]
        ax.add_collection(PolyCollection(bands, label="envelope (labelled)", **style.BAND))
    ax.add_collection(LineCollection(lines(uncracked), label="uncracked", **style.UNCRACKED))
    ax.add_collection(LineCollection(lines(curves[-1]), label="cracked", **style.CRACKED))
    is_moment, largest = quantity == "moment", np.where(-low > high, low, high)
    for own in np.split(np.arange(len(t)), starts) if len(starts) < LABELLED_BEAMS else ():
        peak = own[np.argmax(high[own] if is_moment else np.abs(largest[own]))]
        marks = {peak: ((high if is_moment else largest)[peak], 0)}
        if is_moment:
            marks |= {own[0]: (largest[own[0]], 14), own[-1]: (largest[own[-1]], -14)}
        for index, (value, shift) in marks.items():
            place = along[index], y[floors[index] + 1] - scale * value
            text, offset = f"{value:.{0 if is_moment else 2}f}", (shift, -10 if value > 0 else 2)
            ax.annotate(text, place, offset, **style.LABEL)
    ax.set_title("beam moments, kNm" if is_moment else "from the chord, mm", loc="left", fontsize=9)
    ax.autoscale_view()
    style.legend(ax)
    return ax
