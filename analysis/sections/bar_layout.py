"""How the bars lie at a section's tension face, as the checks of cracks need it. In mm.

The section's sizes may be arrays of rows, so a layer is chosen by a mask. NaN is a value that the
bars do not give.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Values, greatest, in_any_row, least, where
from analysis.codes.design_code import CrackBasis, CrackRules
from analysis.lazy import cached_property, changed
from analysis.sections.bar_sizes import bars_area
from analysis.sections.reinforced import Section
from analysis.sections.reinforcement import Bars


class FaceLayer(NamedTuple):
    bars: Bars
    cover: Values  # from the tension face to the bars' centre
    diameter: Values
    in_tension: Values  # whether it lies in the tension half, or else is the nearest to the face


def _given(value: Values, otherwise: Values) -> Values:
    return otherwise if value is None else where(value == value, value, otherwise)


def counts_as_slab(section: Section, width: Values, has_no_link: Values) -> Values:
    """At bars where it is so wide. A web wider than it is deep does, unless they lie in a link."""
    return (width > section.depth) & (has_no_link | (width > section.width))


class TensionFace:
    """Of a section with bars, under sagging or under hogging."""

    def __init__(self, section: Section, sagging: bool) -> None:
        self.section, self.sagging = section, sagging
        covers = [
            section.depth - part.depth if sagging else part.depth for part, _ in section.layers
        ]
        self.cover = least(*covers)  # of the outermost bars
        reach = greatest(section.depth / 2, self.cover)
        self.layers = [
            FaceLayer(bars, cover, _given(bars.diameter, math.nan), cover <= reach)
            for cover, (_, bars) in zip(covers, section.layers, strict=True)
        ]
        self.diameter = self.outermost([layer.diameter for layer in self.layers])

    def outermost(self, values: list[Values]) -> Values:
        """Of one value for each layer, that of the first layer which is nearest to the face."""
        found = values[-1]
        for layer, value in zip(self.layers[-2::-1], values[-2::-1], strict=True):
            found = found if value is found else where(layer.cover == self.cover, value, found)
        return found

    @property
    def clear_cover(self) -> Values:
        """Without a diameter it is the cover to the bars' centre, which is on the safe side."""
        return self.cover - _given(self.diameter, 0.0) / 2

    @cached_property
    def outer_spacing(self) -> Values:
        return self.spacing(self.diameter)

    def spacing(self, diameter: Values) -> Values:
        """Between the centres of the outermost bars. Those within half a `diameter` are one layer.

        A slab's or a flange's bars share its width. A web's have their cover at the sides too.
        """
        section, reach = self.section, self.cover + _given(diameter, 1.0) / 2
        count = per_width = linked = 0.0
        for bars, cover, own, in_tension in self.layers:
            is_outer = in_tension & (cover < reach)
            count = count + where(is_outer, bars.area / bars_area(1, own), 0.0)
            linked = linked + is_outer * (bars.link is not None)
            per_width = per_width + where(is_outer, 1 / _given(bars.spacing, math.nan), 0.0)
        width = section.width_at(section.depth - self.cover if self.sagging else self.cover)
        is_slab = counts_as_slab(section, width, linked == 0) | (count < 1.5)
        shared = where(is_slab, width, width - 2 * self.cover) / where(is_slab, count, count - 1)
        return _given(1 / per_width, shared)

    def crack_basis(self, rules: CrackRules, axis: Values) -> CrackBasis:
        """Where the compression zone is `axis` deep."""
        depth, layers = self.section.depth, self.layers
        areas = [layer.bars.area * layer.in_tension for layer in layers]
        centre = sum(a * layer.cover for a, layer in zip(areas, layers, strict=True)) / sum(areas)
        height = rules.effective_height(depth, centre, axis)
        area = per_diameter = 0.0
        clear_cover = math.inf
        for bars, cover, own, in_tension in layers:
            is_inside = in_tension & (cover <= greatest(height, self.cover))
            area = area + bars.area * is_inside
            per_diameter = per_diameter + where(is_inside, bars.area / own, 0.0)
            clear = where(in_tension, cover - _given(own, 0.0) / 2, math.inf)
            clear_cover = least(clear_cover, clear)
        diameter = area / per_diameter  # EN 1992-1-1, (7.12)
        concrete = self.section.area_within(height, from_bottom=self.sagging)
        sizes = diameter, clear_cover, self.spacing(diameter)
        tension = least(depth - axis, depth), greatest(-axis, 0.0) / (depth - axis)
        return CrackBasis(axis, centre, height, concrete, area, area / concrete, *sizes, *tension)

    def bars_without_diameter(self) -> tuple[str, bool]:
        """The name of the first such layer, and whether it is the nearest to the face."""
        layers = [layer.bars for layer in sorted(self.layers, key=lambda each: np.min(each.cover))]
        bars, section = next(bars for bars in layers if bars.diameter is None), self.section
        faces = ("bottom", "top") if self.sagging else ("top", "bottom")
        face, number = next(
            (face, number)
            for face in faces
            for number, own in enumerate(getattr(section, face), 1)
            if own is bars
        )
        layer = f" in layer {number}" * (len(getattr(section, face)) > 1)
        return f"the {face} bars{layer} of {section.label}", bars is layers[0]


def inside_links(section: Section) -> Section:
    """The same, but bars that could be those of a slab or of a wide beam are read as a beam's."""
    if not in_any_row(section.width > section.depth):
        return section
    loose = [
        bars
        for part, bars in section.layers
        if bars.link is None and bars.spacing is None and bars.diameter is not None
        if in_any_row(section.width_at(part.depth) == section.width)
    ]
    if not loose:
        return section
    linked = {id(bars): changed(bars, link=bars.diameter) for bars in loose}
    top, bottom = (
        tuple(linked.get(id(b), b) for b in own) for own in (section.top, section.bottom)
    )
    return changed(section, top=top, bottom=bottom)
