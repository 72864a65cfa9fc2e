"""Draws a cross-section with its bars. Sizes are in mm, and depths run down from its top."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.patches import Polygon, Rectangle

from analysis.plots import style
from analysis.sections.bar_layout import counts_as_slab
from analysis.sections.bar_sizes import size_name
from analysis.sections.composite import CompositeSection
from analysis.sections.kinds import AnySection
from analysis.sections.materials import FRP
from analysis.sections.properties import Outline
from analysis.sections.reinforced import Section
from analysis.sections.reinforcement import Bars
from analysis.units import Units

MOST_DRAWN = 200  # bars in a layer; more are drawn as a line
Labels = list[tuple[float, str]]  # each at the depth of its part


def _bars_in_words(bars: Bars, units: Units) -> str:
    if not bars.diameter:
        return units.area.text(bars.area, ".0f")
    size = size_name(bars.diameter, units.size)
    if bars.spacing:
        return f"{size} at {units.size.number(bars.spacing)}"
    return f"{bars.count:.3g} {size}"


def _fill(ax: Axes, outline: Outline, top: float, colour: str) -> None:
    near, start, web, end, far, depth = outline
    right = [(near, 0), (near, start), (web, start), (web, end), (far, end), (far, depth)]
    corners = [(sign * x / 2, top + y) for sign in (1, -1) for x, y in right[::sign]]
    ax.add_patch(Polygon(corners, facecolor=colour, edgecolor=style.INK, linewidth=0.7))


def _layer(ax: Axes, bars: Bars, depth: float, width: float, is_slab: bool) -> None:
    """Bars that have no diameter, and so no number, are a line."""
    colour, count = style.LIVE if bars.material == FRP else style.INK, max(round(bars.count), 1)
    reach = max(width / 2 - min(bars.effective_cover, width / 4), 0)
    if not bars.diameter or count > MOST_DRAWN:
        ax.plot([-reach, reach], [depth] * 2, color=colour, linewidth=1.6)
        return
    gap = bars.spacing or (width / count if is_slab or count == 1 else 2 * reach / (count - 1))
    x, size = gap * (np.arange(count) - (count - 1) / 2), float(bars.diameter)
    places: Any = {"offsets": [(own, depth) for own in x], "offset_transform": ax.transData}
    ax.add_collection(EllipseCollection(size, size, 0, units="xy", color=colour, **places))


def _concrete(ax: Axes, section: Section, units: Units) -> Labels:
    _fill(ax, section.outline, 0.0, style.CONCRETE)
    labels, size = [], units.size.number
    for part, own in section._reinforcement:
        if isinstance(own, Bars):
            width = section.width_at(part.depth)
            _layer(ax, own, part.depth, width, counts_as_slab(section, width, own.link is None))
            words = _bars_in_words(own, units) + ", FRP" * (own.material == FRP)
        else:
            ax.plot([-own.width / 2, own.width / 2], [part.depth] * 2, color=style.LIVE, lw=2.5)
            words = f"plate {size(own.width)} × {size(own.thickness)}"
        labels.append((part.depth, words))
    return labels


def _steel(ax: Axes, shape: Any, top: float, units: Units) -> Labels:
    """Its flanges are not given, so those of the drawing only suit its area and its centroid."""
    depth = shape.depth or 2.4 * (shape.inertia / shape.area) ** 0.5
    web, thickness = shape.web_thickness or shape.area / (3 * depth), depth / 22
    flanges = max(shape.area - web * depth, 0.0)
    lower = np.clip(
        0.5 + ((shape.centroid or depth / 2) / depth - 0.5) * shape.area / (flanges or np.inf), 0, 1
    )
    near, far = (
        min(web + share * flanges / thickness, 1.1 * depth) for share in (1 - lower, lower)
    )
    _fill(ax, Outline(near, thickness, web, depth - thickness, far, depth), top, style.STEEL)
    return [(top + depth / 2, units.area.text(shape.area, ".0f"))]


def _composite(ax: Axes, section: CompositeSection, units: Units) -> Labels:
    slab, bars = section.slab, section.bars
    _fill(ax, Outline.tee(slab.width, 0.0, slab.width, slab.depth), 0.0, style.CONCRETE)
    if slab.gap:
        corner = -slab.width / 2, slab.depth
        ax.add_patch(Rectangle(corner, slab.width, slab.gap, fill=False, ls=":", lw=0.6))
    labels = _steel(ax, section.girder, section._girder_top, units)
    if bars:
        _layer(ax, bars, bars.effective_cover, slab.width, True)
    return labels + ([(bars.effective_cover, _bars_in_words(bars, units))] if bars else [])


def _name(section: AnySection) -> str:
    """As a line. Without one that the font can draw, a section is known by its sizes."""
    letters = get_font(findfont(FontProperties())).get_charmap()
    can_draw = section.name and all(ord(letter) in letters for letter in section.name)
    return f"section {section.name}\n" if can_draw else ""


def _sizes(section: AnySection, units: Units) -> str:
    size = units.size.number
    if isinstance(section, Section):
        flanges = (
            (section.flange_width, section.flange_depth),
            (section.bottom_flange_width, section.bottom_flange_depth),
        )
        own = [
            f"{name} {size(w)} × {size(d)}"
            for name, (w, d) in zip(("flange", "bottom flange"), flanges, strict=True)
            if d
        ]
        return ", ".join([f"{size(section.width)} × {size(section.depth)}", *own])
    if isinstance(section, CompositeSection):
        slab, girder = section.slab, section.girder
        return f"slab {size(slab.width)} × {size(slab.depth)}, girder {size(girder.depth)} deep"
    return f"steel, {size(section.depth)} deep" if section.depth else "steel, of no given depth"


def draw_section(ax: Axes, section: AnySection, units: Units, aspect: float) -> None:
    """It fills axes whose width is `aspect` times their height, with its labels at the right."""
    if isinstance(section, Section):
        labels = _concrete(ax, section, units)
    elif isinstance(section, CompositeSection):
        labels = _composite(ax, section, units)
    else:
        labels = _steel(ax, section, 0.0, units)
    width, depth = ax.dataLim.size
    height = max(depth / 0.72, width / (0.58 * aspect))  # of the axes
    left, top = -width / 2 - 0.02 * height, -0.24 * height
    ax.set(xlim=(left, left + aspect * height), ylim=(top + height, top))
    ax.set_axis_off()
    title = _name(section) + _sizes(section, units)
    ax.text(0, 0.98, title, transform=ax.transAxes, va="top", fontsize=10, parse_math=False)
    gaps = min(0.08, 0.7 / (len(labels) or 1)) * height * np.arange(len(labels))
    places = np.maximum.accumulate(np.sort([at for at, _ in labels]) - gaps) + gaps  # kept apart
    places -= max([0.0, *(places[-1:] - 0.73 * height)])
    for (at, words), y in zip(sorted(labels), places, strict=True):
        x = width / 2 + np.array([0.01, 0.07]) * height
        ax.plot(x, [at, y], color=style.DEAD, linewidth=0.5)
        ax.text(x[1] + 0.015 * height, y, words, va="center", fontsize=9)
