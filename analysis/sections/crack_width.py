"""The width of a crack by EN 1992-1-1:2004, 7.3.4, for ribbed bars in bending. N and mm."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.sections.reinforced import Bars, Section

SHORT_TERM, LONG_TERM = 0.6, 0.4  # kt


class Cracked(NamedTuple):
    """What the width of a section's cracks follows from, under moments of one sign."""

    spacing: float  # sr,max
    ratio: float  # ρp,eff


def _tension_layers(section: Section, sagging: bool) -> list[tuple[float, Bars]]:
    """Each with its distance from the tension face, the nearest first."""
    depth = section.depth
    layers = sorted(
        ((depth - part.depth if sagging else part.depth, bars) for part, bars in section.layers),
        key=lambda layer: layer[0],
    )
    return [(y, bars) for y, bars in layers if y <= max(depth / 2, layers[0][0])]


def crack_pattern(section: Section, sagging: bool, axis: float) -> Cracked | None:
    """`axis` is the depth of the compression zone. None if the bars have no diameter."""
    depth, layers = section.depth, _tension_layers(section, sagging)
    centre = sum(y * bars.area for y, bars in layers) / sum(bars.area for _, bars in layers)
    height = min(2.5 * centre, (depth - axis) / 3, depth / 2)
    inside = [bars for y, bars in layers if y <= max(height, layers[0][0])]
    if not all(bars.diameter for bars in inside):
        return None
    area = sum(bars.area for bars in inside)
    diameter = area / sum(bars.area / (bars.diameter or 0) for bars in inside)  # (7.12)
    ratio = area / section.area_within(height, from_bottom=sagging)
    cover = min(y - (bars.diameter or 0) / 2 for y, bars in layers)
    if (outer_spacing(section, sagging, diameter) or 0) > 5 * (cover + diameter / 2):
        return Cracked(1.3 * (depth - axis), ratio)  # (7.14)
    return Cracked(3.4 * cover + 0.17 * diameter / ratio, ratio)  # (7.11)


def outer_spacing(section: Section, sagging: bool, diameter: float | None = None) -> float | None:
    """Between the centres of the bars nearest to the tension face. None if they do not say."""
    layers = _tension_layers(section, sagging)
    cover, outermost = layers[0]
    # Bars of two sizes on one link lie a few mm apart in depth, and are one layer.
    outer = [bars for y, bars in layers if y < cover + (diameter or outermost.diameter or 1) / 2]
    if not (all(bars.diameter for bars in outer) or all(bars.spacing for bars in outer)):
        return None
    return _pitch(
        section, outer, section.width_at(section.depth - cover if sagging else cover), cover
    )


def bars_without_diameter(section: Section, sagging: bool) -> tuple[str, bool]:
    """The name of the first such layer in tension, and whether it is the nearest to the face."""
    layers = [bars for _, bars in _tension_layers(section, sagging)]
    bars = next(bars for bars in layers if not bars.diameter)
    faces = ("bottom", "top") if sagging else ("top", "bottom")
    face = next(face for face in faces if any(bars is own for own in getattr(section, face)))
    own = getattr(section, face)
    layer = f" in layer {own.index(bars) + 1}" * (len(own) > 1)
    return f"the {face} bars{layer} of {section.label}", bars is layers[0]


def _pitch(section: Section, layer: Sequence[Bars], width: float, cover: float) -> float:
    """A slab's or a flange's bars share its width. A web's have their cover at the sides too."""
    if all(bars.spacing for bars in layer):
        return 1 / sum(1 / (bars.spacing or 0) for bars in layer)
    count = sum(bars.count for bars in layer)
    is_slab = width > section.depth or count < 1.5
    return width / count if is_slab else (width - 2 * cover) / (count - 1)


def crack_width(
    pattern: Cracked, stress: float, Ec: float, ft: float, Es: float, duration: float
) -> float:
    """(7.8) and (7.9), for the steel's `stress` at the crack. `duration` is kt."""
    relief = duration * ft * (1 + Es / Ec * pattern.ratio) / pattern.ratio
    return pattern.spacing * max(stress - relief, 0.6 * stress) / Es
