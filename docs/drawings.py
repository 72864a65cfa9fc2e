"""Draws five-zones.svg, cycle.svg and places.svg, beside this file."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import crackspan as cs
from analysis.plots.style import CONCRETE, CRACKED, INK, UNCRACKED, ZONE_COLOURS

SAGGING, HOGGING = ZONE_COLOURS["sagging"], ZONE_COLOURS["hogging"]


def five_zones() -> Figure:
    """The zones and the moments are those of a real analysis."""
    length, bars, concrete = 8000, cs.Bars.of(4, 20, 50), cs.Concrete(30_000, 3.0)
    section = cs.Section(300, 500, top=bars, bottom=bars)
    result = cs.analyse(cs.Beam(cs.Span(length, section, udl=30), concrete, supports=["fixed"] * 2))
    Mcr, zones = section.properties(concrete, cs.Steel()).sagging.Mcr, result.spans[0].zones
    figure = Figure(figsize=(8, 4), layout="constrained")
    span, diagram = figure.subplots(2, sharex=True, height_ratios=[2, 3])

    span.add_patch(Rectangle((0, 0), length, 1, facecolor=CONCRETE, edgecolor=INK))
    for zone in zones:
        face, tip = (0, 0.65) if zone.kind == "sagging" else (1, 0.35)
        cracks = np.arange(zone.start + 90, zone.end, 180)
        span.vlines(cracks, face, tip, color=ZONE_COLOURS[zone.kind])
    edges = [end for zone in zones for end in (zone.start, zone.end)]
    names = "cracked,\nxA", "uncracked", "cracked,\nxS", "uncracked", "cracked,\nxB"
    for number, (name, ends) in enumerate(zip(names, pairwise(edges), strict=True), 1):
        span.text(np.mean(ends), 1.15, f"zone {number}", ha="center", weight="bold")
        span.text(np.mean(ends), -0.15, name, ha="center", va="top")
    span.text(-80, 0.5, "A", ha="right", va="center")
    span.text(length + 80, 0.5, "B", va="center")
    span.set(xlim=(-700, length + 900), ylim=(-0.9, 1.6))

    x = np.linspace(0, length, 400)
    moment = result.moment(x) / Mcr
    diagram.plot(x, moment, **CRACKED)
    for sign, colour, name in ((1, SAGGING, "+Mcr"), (-1, HOGGING, "−Mcr")):
        diagram.fill_between(
            x, sign, moment, where=sign * moment > 1, color=colour, alpha=0.3, lw=0
        )
        diagram.hlines(sign, 0, length, color=colour, linestyle="--", linewidth=1)
        diagram.text(length + 80, sign, name, va="center", color=colour)
    diagram.hlines(0, 0, length, color=INK, linewidth=0.8)
    diagram.text(length + 80, 0, "M = 0", va="center")
    diagram.text(-80, moment[0], "MA", ha="right", va="center")
    diagram.text(length + 80, moment[-1], "MB", va="center")
    diagram.invert_yaxis()
    span.vlines(edges[1:-1], -0.9, 1.6, color=INK, linestyle=":", linewidth=0.8)
    diagram.vlines(edges[1:-1], moment.min(), moment.max(), color=INK, linestyle=":", linewidth=0.8)
    for ax in (span, diagram):
        ax.set_axis_off()
    return figure


def cycle() -> Figure:
    """A span with a fixed left end. Each rotation is that of a simple span with a couple there."""
    bars, concrete = cs.Bars.of(4, 20, 50), cs.Concrete(30_000, 3.0)
    section = cs.Section(300, 500, top=cs.Bars.of(2, 16, 50), bottom=bars)

    def simple(hogging: float) -> cs.BeamResult:
        span = cs.Span(6000, section, udl=15, loads=cs.Couple(0, -1e6 * hogging))
        return cs.analyse(cs.Beam(span, concrete))

    def rotation(hogging: float) -> float:
        return 1e3 * simple(hogging).rotation(0)

    moments, start = np.linspace(45, 78, 100), 15 * 6**2 / 8
    error, tangent = rotation(start), (rotation(start + 0.01) - rotation(start)) / 0.01
    following = start - error / tangent
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    ax = figure.subplots()
    uncracked = [1e3 * simple(each).uncracked.rotation(0) for each in moments]
    ax.plot(moments, uncracked, label="uncracked", **UNCRACKED)
    ax.plot(moments, [*map(rotation, moments)], label="cracked, by virtual work", **CRACKED)
    ax.axhline(0, color=INK, linewidth=0.8, label="from the displacements: the end is fixed")
    ax.plot([start, start], [0, error], "o-", color=HOGGING, label="the residual e")
    ax.plot([start, following], [error, 0], "o-", color=SAGGING, label="the tangent F")
    for moment, name in ((start, "uncracked solution"), (following, "next cycle")):
        ax.annotate(name, (moment, 0), (0, 6), textcoords="offset points")
    ax.set(xlabel="hogging moment at the fixed end, kNm", ylabel="rotation of that end, mrad")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False, loc="lower left")
    return figure


def _named_places(ax: Axes, title: str, supports: list[str], spans: list[str]) -> None:
    """The place that is read is the one called "support" or "span"."""
    ax.set_title(title, loc="left", fontsize=10, weight="bold")
    for index, name in enumerate(spans):
        colour = SAGGING if name == "span" else CONCRETE
        ax.add_patch(Rectangle((index, 0), 1, 0.3, facecolor=colour, edgecolor=INK))
        ax.text(index + 0.5, 0.45, name, ha="center", color=SAGGING)
    for index, name in enumerate(supports):
        ax.plot(index, -0.14, "^", markersize=11, color=HOGGING if name == "support" else INK)
        ax.text(index, -0.4, name, ha="center", va="top", color=HOGGING)
    ax.set(xlim=(-0.45, len(spans) + 0.45), ylim=(-0.9, 0.9))
    ax.set_axis_off()


def places() -> Figure:
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    upper, lower = figure.subplots(2)
    supports = ["far_previous", "previous", "support", "next", "far_next"]
    beside = ["far_left", "left", "right", "far_right"]
    _named_places(upper, "When a support is read", supports, beside)
    _named_places(lower, "When a span is read", beside, ["previous", "span", "next"])
    return figure


if __name__ == "__main__":
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "crackspan"}):
        for name, figure in {
            "five-zones": five_zones(),
            "cycle": cycle(),
            "places": places(),
        }.items():
            file = Path(__file__).with_name(f"{name}.svg")
            figure.savefig(file, metadata={"Date": None, "Creator": None})
