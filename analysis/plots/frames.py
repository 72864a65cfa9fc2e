"""The plots of a frame. `analysis.plots` is their public face."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Patch

from analysis.arrays import Array, bounds
from analysis.model.solution import Solution
from analysis.plots import style
from analysis.plots.labels import spread
from analysis.plots.loads import Loaded, draw_loads, present
from analysis.results.frame import FrameResult
from analysis.results.stations import stations
from analysis.solver.postprocessing.outputs import DEFLECTION, FROM_CHORD, MOMENT
from analysis.structures.frame import Frame

LABELLED_BEAMS = 40  # past this, the labels would cover each other
ROOM = 0.3  # of the lowest storey, for the largest value of a diagram


def _axes(result: FrameResult) -> tuple[Array, Array]:
    """The places of the column lines and of the floors, in the frame's unit of length."""
    frame, along = result.frame, result.frame._units.length.from_api
    return along(np.cumsum([0, *frame.bays])), along(np.cumsum([0, *frame.storeys]))


def _shortest(result: FrameResult) -> float:
    return min(np.diff(places).min() for places in _axes(result))


def _skeleton(result: FrameResult, ax: Axes, width: float) -> tuple[Array, Array]:
    x, y = _axes(result)
    ax.vlines(x, 0, y[-1], color=style.INK, linewidth=width)
    ax.hlines(y[1:], 0, x[-1], color=style.INK, linewidth=width)
    for place, base in zip(x, result.frame.bases, strict=True):
        ax.plot(place, 0, marker=style.SUPPORT_MARKS[base], markersize=8, color=style.INK)
    unit = result.frame._units.length
    ax.set(aspect="equal", xlabel=f"x, {unit}", ylabel=f"height, {unit}")
    ax.margins(0.08)
    ax.spines[["top", "right"]].set_visible(False)
    return x, y


def _on_members(result: FrameResult, members: Array, t: Array, offsets: Array) -> Array:
    """Points, each offset toward the sagging side: below a beam, and to the right of a column."""
    frame, (x, y) = result.frame, _axes(result)
    beams = [((x[bay - 1], y[floor]), (x[bay], y[floor])) for bay, floor in frame.places]
    columns = [
        ((x[n - 1], y[storey - 1]), (x[n - 1], y[storey])) for n, storey in frame.column_places
    ]
    start, end = np.array(beams + columns)[members].transpose(1, 0, 2)
    sides = np.where(members[:, None] < frame.beam_count, [0, -1], [1, 0])
    return start + t[:, None] * (end - start) + offsets[:, None] * sides


def _draw_zones(result: FrameResult, ax: Axes, labelled: bool) -> list[Patch]:
    """Each lies beside the face that has cracked."""
    zones, gap = result._solution.zones, 0.025 * np.diff(_axes(result)[1]).min()
    lengths = result._solution.members["length"][0, zones["span"]]
    ends = (
        _on_members(result, zones["span"], zones[end] / lengths, gap * zones["sign"])
        for end in ("start", "end")
    )
    colours = [style.ZONE_COLOURS["sagging" if sign > 0 else "hogging"] for sign in zones["sign"]]
    lines = list(np.stack(list(ends), axis=1))
    ax.add_collection(
        LineCollection(lines, colors=colours, linewidths=4 if labelled else 1.5, zorder=3)
    )
    faces = {"hogging": "top or left", "sagging": "bottom or right"}
    return [
        Patch(color=colour, label=f"cracked, {faces[kind]} face")
        for kind, colour in style.ZONE_COLOURS.items()
        if colour in colours
    ]


def _draw_horizontal(result: FrameResult, ax: Axes, labelled: bool) -> None:
    frame, (x, y) = result.frame, _axes(result)
    reach = 0.1 * x[-1]
    for level, force in zip(y[1:], frame.horizontal, strict=True):
        if force:
            tail, head = ((-reach, level), (0.0, level))[:: 1 if force > 0 else -1]
            style.arrow(ax, tail, head, style.DEAD)
            ax.update_datalim([(-reach, level)])
            if labelled:
                text = frame._units.force.text(abs(force), ".4g")
                ax.annotate(text, (-reach, level), (6, 4), **style.LABEL)
    drop = 0.1 * np.diff(y).min() * any(frame.horizontal)
    for level, force in zip(y[1:] - drop, frame.wind, strict=False):
        if force and not result._solved.step.is_aged:
            ends = ((-reach, level), (0.0, level))[:: -1 if force * result.wind < 0 else 1]
            style.arrow(ax, ends[0], ends[1], style.LIVE, "-|>" if result.wind else "<|-|>")
            ax.update_datalim([(-1.3 * reach, level)])
            if labelled:
                text = f"wind {frame._units.force.text(abs(force), '.4g')}"
                ax.annotate(text, (-reach, level), (6, -12), color=style.LIVE, **style.LABEL)


def structure(result: FrameResult, ax: Axes) -> Axes:
    frame, labelled = result.frame, len(result.beams) <= LABELLED_BEAMS
    (x, y), texts = _skeleton(result, ax, 1.6 if labelled else 0.6), len(ax.texts)
    spans = []
    for bay, floor in frame.places:
        share = result.live_share * ((bay, floor) in result.live_on)
        place = x[bay - 1], y[floor], frame.bays[bay - 1]
        given = Loaded(*place, frame._udls(bay, floor), frame.loads_by_beam[bay, floor])
        spans.append(present(result._solved, given, share, frame._weight(bay, floor)))
    legend = draw_loads(ax, frame._units, spans, 1.2 * ROOM * np.diff(y).min(), labelled)
    zones = _draw_zones(result, ax, labelled)
    if not result._solved.step.is_casting:
        _draw_horizontal(result, ax, labelled)
    spread(ax, texts, _shortest(result))
    ax.autoscale_view()
    style.legend(ax, zones + legend)
    return ax


def _values(frame: Frame, solution: Solution, quantity: str, members: Array, t: Array) -> Array:
    """Rows × places. The rows of a block are its patterns."""
    rows, count = solution.model.rows, solution.model.spans.shape[1]

    def read(name: int, own: slice) -> Array:
        spans = (count * np.arange(rows)[:, None] + members[own]).ravel()
        return solution.at(name, spans, np.tile(t[own], rows)).reshape(rows, -1)

    if quantity == "moment":
        return frame._units.moment.from_api(read(MOMENT, slice(None)))
    beams = np.searchsorted(members, frame.beam_count)
    both = read(FROM_CHORD, slice(beams)), read(DEFLECTION, slice(beams, None))
    return frame._units.size.from_api(np.hstack(both))


def _label_moments(ax: Axes, points: Array, low: Array, high: Array, is_beam: bool) -> None:
    """Of one member. `points` holds its lines of `low` and of `high`."""
    sides = (high >= -low).astype(int)
    marks = {0: (sides[0], 1), len(low) - 1: (sides[-1], -1)}
    if is_beam:
        marks.setdefault(int(high.argmax()), (1, 0))
    for index, (side, inward) in marks.items():
        value = (low, high)[side][index]
        offset, look = (4 * inward, -10 if value > 0 else 2), dict(style.LABEL)
        look["ha"] = ("center", "left", "right")[inward * is_beam]
        if not is_beam:  # upright, which leaves room for the beams' labels
            offset = 6 * np.sign(value), 4 * inward
            look.update(
                rotation=90,
                va=("center", "bottom", "top")[inward],
                bbox={"color": "white", "alpha": 0.8, "pad": 0},
            )
        ax.annotate(f"{round(value)}", points[side, index], offset, **look)


def _label_movements(
    result: FrameResult, ax: Axes, members: Array, t: Array, scale: float, values: Array, line: int
) -> None:
    """Each beam's largest deflection, and the sway of the left joints. Line 1 is the long term."""
    frame, colour = result.frame, (style.INK, style.LONG_TERM["color"])[line]
    is_above = bool(result.long_term) and not line  # where the long-term curve leaves room
    for member in np.unique(members).tolist():
        own, is_beam = np.flatnonzero(members == member), member < frame.beam_count
        if not is_beam and (member - frame.beam_count) % len(frame.bases):
            continue
        at = own[[int(np.abs(values[own]).argmax()) if is_beam else -1]]
        shift, offset = scale * values[at], (0, -10 if values[at] > 0 else 2)
        if not is_beam:
            shift, offset = np.minimum(shift, 0), (-20, -10 * line)
        elif is_above:
            shift, offset = np.minimum(shift, 0), (0, 3)
        (place,) = _on_members(result, members[at], t[at], shift)
        digits = 2 + frame._units.size.decimals
        text = f"{round(values[at].item(), digits) + 0.0:.{digits}f}"
        ax.annotate(text, tuple(place), offset, color=colour, **style.LABEL)


def diagram(result: FrameResult, ax: Axes, quantity: str) -> Axes:
    """Moments; or the beams' deflections from their chords, and the columns' sway."""
    (_, y), texts = _skeleton(result, ax, 0.6), len(ax.texts)
    members, t = stations(result._solution, 20, 1e-6)
    starts, is_moment = np.flatnonzero(np.diff(members)) + 1, quantity == "moment"
    read = partial(_values, result.frame, quantity=quantity, members=members, t=t)
    solutions = [result._solution]
    if result.envelope:
        solutions = [own.solutions[at] for own, at, _ in result._solved.blocks("drawing")]
    low, high = bounds(row for solution in solutions for row in read(solution))
    curves = [
        (label, look, read(case._solution)[0])
        for label, look, case in (
            ("uncracked", style.UNCRACKED, result.uncracked),
            ("cracked", style.CRACKED, result),
            (
                "long-term" + ", sustained load" * bool(result.live_on),
                style.LONG_TERM,
                result.long_term,
            ),
        )
        if case
    ]
    largest = np.abs([low, high, *(values for *_, values in curves)]).max()
    scale = ROOM * np.diff(y).min() / (largest or 1.0)

    def lines(values: Array) -> list[Array]:
        return np.split(_on_members(result, members, t, scale * values), starts)

    if result.envelope:
        bands = [np.vstack([a, b[::-1]]) for a, b in zip(lines(low), lines(high), strict=True)]
        ax.add_collection(PolyCollection(bands, label="envelope (labelled)", **style.BAND))
    for label, look, values in curves:
        ax.add_collection(LineCollection(lines(values), label=label, **look))
    if len(result.beams) <= LABELLED_BEAMS and is_moment:
        points = np.array([_on_members(result, members, t, scale * each) for each in (low, high)])
        for own in np.split(np.arange(len(t)), starts):
            is_beam = members[own[0]] < result.frame.beam_count
            _label_moments(ax, points[:, own], low[own], high[own], is_beam)
    elif len(result.beams) <= LABELLED_BEAMS:
        shown = [np.where(-low > high, low, high), *(values for *_, values in curves[2:])]
        for line, values in enumerate(shown):
            _label_movements(result, ax, members, t, scale, values, line)
    spread(ax, texts, _shortest(result))
    units = result.frame._units
    title = f"moments, {units.moment}" if is_moment else f"deflection and sway, {units.size}"
    ax.set_title(title, loc="left", fontsize=9)
    ax.autoscale_view()
    style.legend(ax)
    return ax
