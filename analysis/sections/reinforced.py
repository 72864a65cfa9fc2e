"""Reinforced concrete sections, in mm."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

from analysis.arrays import greatest, least, where
from analysis.errors import InputError, is_zero, list_of, require_positive
from analysis.lazy import cached_property
from analysis.sections.bar_sizes import as_diameter, bars_area
from analysis.sections.materials import Concrete, Steel, WithMaterial
from analysis.sections.properties import (
    Layer,
    Outline,
    Part,
    Properties,
    SectionDefinition,
    properties,
)
from analysis.units import in_use


def cover_to_centre(
    diameter: float | None, effective: float | None, clear: float | None, link: float | str | None
) -> float:
    """The effective cover, as given or from the clear cover to the link, if there is one."""
    if (effective is None) == (clear is None):
        raise InputError(
            "give either effective_cover, to the centre of the bars, or clear_cover, to the link "
            "or else to their surface"
        )
    if clear is None:
        if link is not None:
            raise InputError("link goes with clear_cover; effective_cover already includes it")
        return effective  # type: ignore[return-value]
    if diameter is None:
        raise InputError("clear_cover needs the bars' diameter")
    require_positive(clear_cover=clear, diameter=diameter)
    if thickness := as_diameter(link):
        require_positive(link=thickness)
    return clear + (thickness or 0.0) + diameter / 2


@dataclass(frozen=True)
class Bars(WithMaterial):
    """One layer of bars. `Bars.of` and `Bars.spaced` work out the area for you.

    Parameters
    ----------
    area : float
        The area of all the bars in the layer, in mm². A section leaves out a layer with 0.
    effective_cover : float
        The distance from the layer's own face to the centre of its bars, in mm.
    diameter : float or str, optional
        In mm, or a US size such as "#8". Without it there is no crack width.
    spacing : float, optional
        The distance between the centres of the bars, in mm. Only the checks of cracks use it.
    link : float or str, optional
        The diameter of a link (stirrup) around the bars, in mm, or its US size. Such bars have
        their cover at the sides too, however wide the section is. `effective_cover` includes it.

    Examples
    --------
    >>> import crackspan as cs
    >>> round(cs.Bars(area=1257, effective_cover=50, diameter=20).count, 1)
    4.0
    """

    area: float
    effective_cover: float
    diameter: float | None = None
    _: KW_ONLY
    spacing: float | None = None
    link: float | None = None

    def __post_init__(self) -> None:
        if is_zero(self.area):
            return
        require_positive(area=self.area, effective_cover=self.effective_cover)
        if self.spacing is not None:
            require_positive(spacing=self.spacing)
        if self.link is not None:
            object.__setattr__(self, "link", as_diameter(self.link))
            require_positive(link=self.link)
        if self.diameter is not None:
            object.__setattr__(self, "diameter", as_diameter(self.diameter))
            require_positive(diameter=self.diameter)
            if self.diameter > 2 * self.effective_cover:
                raise InputError(
                    "the bars stick out of the concrete; effective_cover runs to their centre, "
                    "so it must be at least half the diameter"
                )
            if self.spacing is not None and self.spacing < self.diameter:
                spacing, diameter = map(in_use().size.text, (self.spacing, self.diameter))
                raise InputError(
                    f"the bars overlap: their spacing ({spacing}, between centres) is less than "
                    f"their diameter ({diameter})"
                )

    @property
    def count(self) -> float:
        """0 without a diameter."""
        return self.area / bars_area(1, self.diameter) if self.diameter else 0.0

    @classmethod
    def of(
        cls,
        count: float,
        diameter: float | str,
        effective_cover: float | None = None,
        *,
        clear_cover: float | None = None,
        link: float | str | None = None,
    ) -> Bars:
        """A layer with a given number of bars.

        Parameters
        ----------
        count : float
            The number of bars.
        diameter : float or str
            In mm, or a US size such as "#8", which brings its standard area.
        effective_cover : float, optional
            From the face to the centre of the bars, in mm. Give this or `clear_cover`.
        clear_cover : float, optional
            From the face to the link, in mm. Without a link it runs to the surface of the bars.
        link : float or str, optional
            The diameter of the link (stirrup), in mm, or its US size.

        Returns
        -------
        Bars

        Examples
        --------
        >>> import crackspan as cs
        >>> bars = cs.Bars.of(4, 20, clear_cover=30, link=8)
        >>> round(bars.area), bars.effective_cover
        (1257, 48.0)
        """
        size = as_diameter(diameter)
        require_positive(count=1 if is_zero(count) else count, diameter=size)
        cover = cover_to_centre(size, effective_cover, clear_cover, link)
        return cls(bars_area(count, size), cover, size, link=as_diameter(link or None))

    @classmethod
    def spaced(
        cls,
        diameter: float | str,
        spacing: float,
        effective_cover: float | None = None,
        *,
        width: float,
        clear_cover: float | None = None,
        link: float | str | None = None,
    ) -> Bars:
        """A layer of bars at a given spacing. Their number need not be whole.

        Parameters
        ----------
        diameter : float or str
            In mm, or a US size such as "#5".
        spacing : float
            The distance between the centres of the bars, in mm.
        effective_cover, clear_cover : float, optional
            In mm, as for `Bars.of`.
        width : float
            The width that the bars lie across, in mm. It can be that of a web or of a flange.
        link : float or str, optional
            In mm, as for `Bars.of`.

        Returns
        -------
        Bars

        Examples
        --------
        >>> import crackspan as cs
        >>> round(cs.Bars.spaced(12, 150, effective_cover=35, width=1200).count, 1)
        8.0
        """
        require_positive(spacing=spacing, width=width)
        bars = cls.of(
            width / spacing, diameter, effective_cover, clear_cover=clear_cover, link=link
        )
        return replace(bars, spacing=spacing)


@dataclass(frozen=True, init=False)
class Section:
    """A reinforced concrete section: a rectangle, or a web with one or two flanges.

    Parameters
    ----------
    width : float
        The width of the rectangle or of the web, in mm.
    depth : float
        The overall depth, with the flanges, in mm.
    top, bottom : Bars or list of Bars, optional
        The layers of bars at each face. The top of a column is its left face.
    flange_width, flange_depth : float, optional
        The size of a flange at the top, in mm. A depth of 0 means no flange.
    bottom_flange_width, bottom_flange_depth : float, optional
        The size of a flange at the bottom, in mm.
    name : str, optional
        The name that messages and reports use.

    Examples
    --------
    >>> import crackspan as cs
    >>> bars = cs.Bars.of(4, 20, effective_cover=50)
    >>> tee = cs.Section(300, 500, bottom=bars, flange_width=900, flange_depth=120)
    >>> tee.gross_area  # mm²
    222000.0
    """

    width: float
    depth: float
    _: KW_ONLY
    top: tuple[Bars, ...]
    bottom: tuple[Bars, ...]
    flange_width: float | None
    flange_depth: float | None
    name: str
    bottom_flange_width: float | None = None
    bottom_flange_depth: float | None = None

    def __init__(
        self,
        width: float,
        depth: float,
        *,
        top: Bars | Sequence[Bars] = (),
        bottom: Bars | Sequence[Bars] = (),
        flange_width: float | None = None,
        flange_depth: float | None = None,
        bottom_flange_width: float | None = None,
        bottom_flange_depth: float | None = None,
        name: str = "",
    ) -> None:
        if is_zero(flange_depth):
            flange_width = flange_depth = None
        if is_zero(bottom_flange_depth):
            bottom_flange_width = bottom_flange_depth = None
        vars(self).update(
            width=width,
            depth=depth,
            top=tuple(bars for bars in list_of("top", top, Bars) if bars.area),
            bottom=tuple(bars for bars in list_of("bottom", bottom, Bars) if bars.area),
            flange_width=flange_width,
            flange_depth=flange_depth,
            bottom_flange_width=bottom_flange_width,
            bottom_flange_depth=bottom_flange_depth,
            name=name,
        )
        require_positive(width=self.width, depth=self.depth)
        self._require_flange("flange", flange_width, flange_depth)
        self._require_flange("bottom_flange", bottom_flange_width, bottom_flange_depth)
        if (flange_depth or 0) + (bottom_flange_depth or 0) >= depth:
            raise InputError(
                "flange_depth and bottom_flange_depth leave no web; depth is the overall depth"
            )
        for face in ("top", "bottom"):
            for layer in getattr(self, face):
                if layer.effective_cover >= self.depth:
                    cover, whole = map(in_use().size.text, (layer.effective_cover, self.depth))
                    raise InputError(
                        f"{face}: effective_cover ({cover}) must be less than depth ({whole})"
                    )
        if sum(part.area for part, _ in self.layers) >= self.gross_area:
            raise InputError(
                f"the bars' area must be less than the section's; areas are in {in_use().area}"
            )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Of numbers alone, so it is the same in every process."""
        return hash((self.outline, *(part for part, _ in self.layers)))

    def _require_flange(self, key: str, width: float | None, depth: float | None) -> None:
        if width is not None and depth is not None:
            require_positive(**{f"{key}_width": width, f"{key}_depth": depth})
            if depth >= self.depth:
                raise InputError(f"{key}_depth must be less than depth, which is the overall depth")
            if width < self.width:
                raise InputError(f"{key}_width must be at least width, which is the web's")
        elif width is not None or depth is not None:
            raise InputError(f"a tee needs both {key}_width and {key}_depth")

    @cached_property
    def layers(self) -> tuple[tuple[Part, Bars], ...]:
        """Each layer, with its area and its depth below the top."""
        return (
            *((Part(bars.area, bars.effective_cover), bars) for bars in self.top),
            *((Part(bars.area, self.depth - bars.effective_cover), bars) for bars in self.bottom),
        )

    @cached_property
    def outline(self) -> Outline:
        top, bottom = (
            (self.width, 0.0) if width is None else (width, depth)
            for width, depth in (
                (self.flange_width, self.flange_depth),
                (self.bottom_flange_width, self.bottom_flange_depth),
            )
        )
        return Outline(*top, self.width, self.depth - bottom[1], bottom[0], self.depth)  # type: ignore[operator]

    def width_at(self, depth: float) -> float:
        top, web_start, web, web_end, bottom, _ = self.outline
        return where(depth <= web_start, top, where(depth < web_end, web, bottom))

    def area_within(self, height: float, from_bottom: bool = False) -> float:
        """Of the concrete within `height` of one face."""
        near, start, web, end, far, _ = self.outline.inverted if from_bottom else self.outline
        flanges = (near - web) * least(height, start) + (far - web) * greatest(height - end, 0)
        return web * height + flanges

    @property
    def gross_area(self) -> float:
        return self.outline.area

    @property
    def notional_size(self) -> float:
        return self.outline.notional_size

    @property
    def all_bars(self) -> tuple[Bars, ...]:
        return self.top + self.bottom

    def weight(self, unit_weight: float) -> float:
        """Of a unit length."""
        return unit_weight * self.gross_area

    def properties(self, concrete: Concrete, steel: Steel) -> Properties:
        """The inertias and the cracking moments of the section, transformed to concrete.

        Parameters
        ----------
        concrete : Concrete
        steel : Steel

        Returns
        -------
        Properties
            It has `Ig` and `Iun`, in mm⁴. Its `sagging` and its `hogging` each have `Mcr` in N·mm,
            `Icr` in mm⁴, and `cracked_axis`, which is the depth in compression in mm.

        Examples
        --------
        >>> import crackspan as cs
        >>> found = cs.Section(300, 500).properties(cs.Concrete(30_000, 3.0), cs.Steel())
        >>> round(found.sagging.Mcr / 1e6, 1)  # ft·b·h²/6, in kNm
        37.5
        """
        return properties(self._transformed(concrete.Ec, concrete.ft, steel))

    def _transformed(self, Ec: float, ft: float, steel: Steel) -> SectionDefinition:
        layers = [Layer(*part[:2], bars._steel(steel).Es / Ec) for part, bars in self.layers]
        return SectionDefinition(self.outline, layers, ft)

    def definition(self, n: float, ft: float) -> SectionDefinition:
        return self._transformed(1.0, ft, Steel(n))

    makeup = definition  # its name in released programs

    @property
    def label(self) -> str:
        return f"section {self.name!r}" if self.name else "a section"
