"""Reinforced concrete sections, in mm."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from analysis.errors import InputError, list_of, require_positive
from analysis.sections.materials import Concrete, Steel
from analysis.sections.properties import Makeup, Outline, Part, Properties, properties


@dataclass(frozen=True)
class Bars:
    """A layer of bars. `effective_cover` runs from its face to the bars' centre."""

    area: float
    effective_cover: float
    diameter: float | None = None

    def __post_init__(self) -> None:
        require_positive(area=self.area, effective_cover=self.effective_cover)
        if self.diameter is not None:
            require_positive(diameter=self.diameter)
            if self.diameter > 2 * self.effective_cover:
                raise InputError(
                    "the bars stick out of the concrete; effective_cover runs to their centre, "
                    "so it must be at least half the diameter"
                )

    @property
    def count(self) -> float:
        """0 without a diameter."""
        return self.area / (math.pi * self.diameter**2 / 4) if self.diameter else 0.0

    @classmethod
    def of(cls, count: float, diameter: float, effective_cover: float) -> "Bars":
        """`count` round bars."""
        require_positive(count=count, diameter=diameter)
        return cls(count * math.pi * diameter**2 / 4, effective_cover, diameter)


@dataclass(frozen=True, init=False)
class Section:
    """A rectangle, or a tee with its flange on top. `depth` is the overall depth.

    `top` and `bottom` each take one layer of bars or several. `name` appears in messages.
    """

    width: float
    depth: float
    _: KW_ONLY
    top: tuple[Bars, ...]
    bottom: tuple[Bars, ...]
    flange_width: float | None
    flange_depth: float | None
    name: str

    def __init__(
        self,
        width: float,
        depth: float,
        *,
        top: Bars | Sequence[Bars] = (),
        bottom: Bars | Sequence[Bars] = (),
        flange_width: float | None = None,
        flange_depth: float | None = None,
        name: str = "",
    ) -> None:
        vars(self).update(
            width=width,
            depth=depth,
            top=list_of("top", top, Bars),
            bottom=list_of("bottom", bottom, Bars),
            flange_width=flange_width,
            flange_depth=flange_depth,
            name=name,
        )
        require_positive(width=self.width, depth=self.depth)
        if self.flange_width is not None and self.flange_depth is not None:
            require_positive(flange_width=self.flange_width, flange_depth=self.flange_depth)
            if self.flange_depth >= self.depth:
                raise InputError("flange_depth must be less than depth, which is the overall depth")
            if self.flange_width < self.width:
                raise InputError("flange_width must be at least width, which is the web's")
        elif self.flange_width is not None or self.flange_depth is not None:
            raise InputError("a tee needs both flange_width and flange_depth")
        for face in ("top", "bottom"):
            for layer in getattr(self, face):
                if layer.effective_cover >= self.depth:
                    raise InputError(
                        f"{face}: effective_cover ({layer.effective_cover:g} mm) must be less "
                        f"than depth ({self.depth:g} mm)"
                    )
        if sum(part.area for part, _ in self.layers) >= self.gross_area:
            raise InputError("the bars' area must be less than the section's; areas are in mm²")

    @cached_property
    def layers(self) -> tuple[tuple[Part, Bars], ...]:
        """Each layer, with its area and its depth below the top."""
        return (
            *((Part(bars.area, bars.effective_cover), bars) for bars in self.top),
            *((Part(bars.area, self.depth - bars.effective_cover), bars) for bars in self.bottom),
        )

    @property
    def outline(self) -> Outline:
        flange_width = self.flange_width or self.width
        return Outline(flange_width, self.flange_depth or 0.0, self.width, self.depth)

    def width_at(self, depth: float) -> float:
        return self.outline.near_width if depth <= self.outline.near_depth else self.width

    def area_within(self, height: float, from_bottom: bool = False) -> float:
        """Of the concrete within `height` of one face."""
        if from_bottom:
            return self.gross_area - self.area_within(self.depth - height)
        flange_width, flange_depth, width, _ = self.outline
        return width * height + (flange_width - width) * min(height, flange_depth)

    @property
    def gross_area(self) -> float:
        return self.area_within(self.depth)

    @property
    def notional_size(self) -> float:
        """h0 = 2·Ac/u, where all the faces dry."""
        return self.gross_area / (self.outline.near_width + self.depth)

    def properties(self, concrete: Concrete, steel: Steel) -> Properties:
        """`Ig` and `Iun`, and `Mcr`, `Icr` and `cracked_axis` under `sagging` and `hogging`."""
        return properties(self.makeup(steel.Es / concrete.Ec, concrete.ft))

    def makeup(self, n: float, ft: float) -> Makeup:
        return Makeup(self.outline, [part for part, _ in self.layers], n, ft)

    @property
    def label(self) -> str:
        return f"section {self.name!r}" if self.name else "a section"
