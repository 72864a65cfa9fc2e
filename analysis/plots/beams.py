"""The plots of a beam. `analysis.plots` is their public face."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from analysis.arrays import Array
from analysis.beams.model import section_at, span_loads
from analysis.beams.result import BeamResult
from analysis.loads import Couple, DistributedLoad, Load, PointLoad, places
from analysis.plots import style
from analysis.units import KN, KNM, M

LABELLED_SPANS = 12  # past this, the labels would cover each other
QUANTITIES = {"moment": ("kNm", KNM), "deflection": ("mm", 1.0), "shear": ("kN", KN)}
LOAD_HEIGHT = 0.9  # of the tallest stack of distributed loads, in beam depths


def _stations(result: BeamResult) -> Array:
    """Evenly along each span, and on both sides of every jump."""
    count = max(4, min(80, 8000 // len(result.beam.spans)))
    stations = []
    for start, span in zip(result.support_positions, result.beam.spans, strict=False):
        marks = np.array([span.length, *(x for load in span.loads for x in places(load).values())])
        x = np.concatenate(
            [np.linspace(0, span.length, count + 1), marks, marks - 1e-6 * span.length]
        )
        stations.append(start + np.unique(x.clip(0, span.length)))
    return np.concatenate(stations)


def diagram(result: BeamResult, ax: Axes, quantity: str) -> Axes:
    x, (unit, size) = _stations(result), QUANTITIES[quantity]

    def values(case: BeamResult) -> Array:
        return getattr(case, quantity)(x) / size

    ax.axhline(0, color=style.INK, linewidth=0.7)
    if result.envelope:
        cases = np.array([values(case) for case in result.envelope.cases])
        band = {"color": style.CRACKED["color"], "alpha": 0.13, "linewidth": 0}
        ax.fill_between(
            x / M,
            cases.min(axis=0),
            cases.max(axis=0),
            label="envelope (labelled)" if quantity != "shear" else "envelope",
            **band,
        )
    ax.plot(x / M, values(result.uncracked), label="uncracked", **style.UNCRACKED)
    ax.plot(x / M, values(result), label="cracked", **style.CRACKED)
    if result.long_term:
        sustained = ", sustained load" * bool(result.live_on)
        ax.plot(x / M, values(result.long_term), label=f"long-term{sustained}", **style.LONG_TERM)
        if quantity == "deflection":
            _draw_total(result, ax, x)
    if len(result.spans) <= LABELLED_SPANS:
        for at, value in _peaks(result, quantity):
            _label(ax, at, value / size, style.INK)
    ax.margins(y=0.14)
    ax.yaxis.set_inverted(quantity != "shear")
    ax.set(xlabel="x, m", ylabel=f"{quantity}, {unit}")
    ax.spines[["top", "right"]].set_visible(False)
    style.legend(ax)
    return ax


def _draw_total(result: BeamResult, ax: Axes, x: Array) -> None:
    """The most that any pattern gives. Without live load it is the long-term line itself."""
    patterns = range(len(result.envelope.cases) if result.envelope else 1)
    total = np.max([result.total_deflection(x, pattern) for pattern in patterns], axis=0)
    if result.envelope:
        ax.plot(x / M, total, label="greatest total", **style.TOTAL)
    for start, end in pairwise(result.support_positions[: LABELLED_SPANS + 1]):
        peak = np.argmax(np.abs(total) * ((x >= start) & (x <= end)))
        _label(ax, x[peak], total[peak], style.TOTAL["color"])


def _label(ax: Axes, at: float, value: float, colour: str) -> None:
    place = (0, -10 if value > 0 else 4)
    ax.annotate(f"{value:.1f}", (at / M, value), place, color=colour, **style.LABEL)


def _peaks(result: BeamResult, quantity: str) -> list[tuple[float, float]]:
    """The extremes over all the patterns: of each span, and of the moment at each support."""
    cases, peaks = result.envelope.cases if result.envelope else (result,), []
    places = result.support_positions.tolist()
    for x, spans in zip(places, zip(*(case.spans for case in cases), strict=True), strict=False):
        if quantity == "deflection":
            span = max(spans, key=lambda span: abs(span.max_deflection))
            peaks.append((x + span.max_deflection_at, span.max_deflection))
        elif 0 < (span := max(spans, key=lambda span: span.max_moment)).max_moment_at < span.length:
            peaks.append((x + span.max_moment_at, span.max_moment))
    if quantity == "moment":
        moments = zip(*(case.support_moments for case in cases), strict=True)
        peaks += [(x, max(found, key=abs)) for x, found in zip(places, moments, strict=True)]
    return [peak for peak in peaks if peak[1] and quantity != "shear"]


def _box(left: float, right: float, top: float, bottom: float) -> list[tuple[float, float]]:
    return [(left / M, top), (right / M, top), (right / M, bottom), (left / M, bottom)]


def structure(result: BeamResult, ax: Axes) -> Axes:
    """Depths are to one scale and lengths to another. A zone is as deep as its cracks."""
    beam, starts = result.beam, result.support_positions.tolist()
    deepest = max(section.depth for span in beam.spans for section in span.sections)
    outline, cracks, colours = [], [], []
    for start, span, solved in zip(starts, beam.spans, result.spans, strict=False):
        edges = [start + t * span.length for t in (0, *span.breaks, 1)]
        for left, right, section in zip(edges, edges[1:], span.sections, strict=False):
            depth, found = section.depth / deepest, section.properties(beam.concrete, beam.steel)
            outline.append(_box(left, right, 0, -depth))
            for zone in solved.zones:
                begin, end = max(left, start + zone.start), min(right, start + zone.end)
                if begin < end:
                    axis = getattr(found, zone.kind).cracked_axis / deepest
                    faces = (-axis, -depth) if zone.kind == "sagging" else (0, axis - depth)
                    cracks.append(_box(begin, end, *faces))
                    colours.append(style.ZONE_COLOURS[zone.kind])
    ax.add_collection(PolyCollection(outline, facecolors=style.CONCRETE))
    ax.add_collection(PolyCollection(cracks, facecolors=colours, alpha=0.8))
    ax.add_collection(
        PolyCollection(outline, facecolors="none", edgecolors=style.INK, linewidths=0.5)
    )
    _draw_supports(result, ax, deepest)
    _draw_loads(result, ax)
    ax.set(
        xlim=(-0.03 * starts[-1] / M, 1.03 * starts[-1] / M),
        ylim=(-1.9, 2.1),
        yticks=[],
        xlabel="x, m",
    )
    ax.spines[["top", "right", "left"]].set_visible(False)
    live = [Patch(color=style.LIVE, alpha=0.4, label="live load")] * bool(result.live_on)
    style.legend(ax, style.zone_patches(z for span in result.spans for z in span.zones) + live)
    return ax


def _draw_supports(result: BeamResult, ax: Axes, deepest: float) -> None:
    spans, x = result.beam.spans, result.support_positions / M
    sections = [*(section_at(span, 0) for span in spans), spans[-1].sections[-1]]
    below = np.array([-section.depth / deepest - 0.17 for section in sections])
    for kind, mark in style.SUPPORT_MARKS.items():
        at = np.array([support.type == kind for support in result.beam.supports])
        size = 10 if len(spans) <= 3 * LABELLED_SPANS else 2
        ax.plot(x[at], below[at], linestyle="", marker=mark, markersize=size, color=style.INK)
    for index, support in enumerate(result.beam.supports if len(spans) <= LABELLED_SPANS else ()):
        notes = [f"{support.stiffness:g} kN/m"] if support.stiffness else []
        notes += [f"settles {support.settlement:g} mm"] if support.settlement else []
        notes += ["fixed"] if support.type == "fixed" else []
        ax.annotate(", ".join(notes), (x[index], below[index]), (0, -15), **style.LABEL)


def _draw_loads(result: BeamResult, ax: Axes) -> None:
    beam, starts = result.beam, result.support_positions.tolist()
    spans: list[list[Load]] = []
    for index, span in enumerate(beam.spans):
        live = result.live_share * (index in result.live_on)
        uniform = [
            (span_loads(span, beam.unit_weight, False)[0], False),
            (span.live_udl * live, True),
        ]
        spans.append([DistributedLoad(0, span.length, w, w, live=kind) for w, kind in uniform if w])
        spans[-1] += span_loads(span, beam.unit_weight, live)[1]

    def height(load: Load) -> float:
        return max(abs(load.start), abs(load.end)) if isinstance(load, DistributedLoad) else 0.0

    scale = LOAD_HEIGHT / (max(sum(map(height, loads)) for loads in spans) or 1.0)
    blocks, colours = [], []
    for start, loads in zip(starts, spans, strict=False):
        base, labelled = 0.04, len(spans) <= LABELLED_SPANS and len(loads) <= 8
        for load in loads:
            colour = style.LIVE if load.live else style.DEAD
            if isinstance(load, DistributedLoad):
                left, right = (start + load.from_) / M, (start + load.to) / M
                tops = [base + scale * abs(value) for value in (load.end, load.start)]
                blocks.append([(left, base), (right, base), (right, tops[0]), (left, tops[1])])
                colours.append(colour)
                text = " to ".join(dict.fromkeys(f"{w:.3g}" for w in (load.start, load.end)))
                place = ((left + right) / 2, (base + max(tops)) / 2)
                if labelled:
                    ax.annotate(f"{text} kN/m", place, (0, 0), va="center", **style.LABEL)
                base = max(tops)
            elif labelled or len(spans) <= LABELLED_SPANS:
                _draw_concentrated(ax, load, (start + load.at) / M, colour, labelled)
    ax.add_collection(PolyCollection(blocks, facecolors=colours, edgecolors="white", alpha=0.3))


def _draw_concentrated(
    ax: Axes, load: PointLoad | Couple, x: float, colour: str, labelled: bool
) -> None:
    if isinstance(load, PointLoad):
        tail, head = ((x, 1.55), (x, 0.0))[:: 1 if load.force > 0 else -1]
        style.arrow(ax, tail, head, colour)
        text, top = f"{abs(load.force) / KN:.4g} kN", 1.55
    else:
        mark = r"$\circlearrowright$" if load.moment > 0 else r"$\circlearrowleft$"
        ax.plot([x, x], [0, 1.1], color=colour, linewidth=0.6)
        ax.plot(x, 1.25, marker=mark, markersize=12, color=colour)
        text, top = f"{abs(load.moment) / KNM:.4g} kNm", 1.45
    if labelled:
        ax.annotate(text, (x, top), (0, 3), color=colour, **style.LABEL)
