"""What reinforces a concrete section: layers of bars, and bonded plates. In mm and MPa."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from typing import ClassVar

from analysis.errors import InputError, choose, is_zero, require_positive
from analysis.sections.bar_sizes import as_diameter, bars_area
from analysis.sections.materials import (
    FRP,
    MATERIALS,
    STEEL,
    Material,
    OfSteel,
    Steel,
    require_given_positive,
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
class Bars(OfSteel):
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
    material : {"steel", "frp"}, default "steel"
    E : float, optional
        The elastic modulus, in MPa. FRP needs it. Steel without it takes the structure's `Es`.
    fy : float, optional
        The yield strength of steel, in MPa. By default it is the structure's.
    strength : float, optional
        The tensile strength of FRP, in MPa. The flexural strength needs it.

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
    material: str = STEEL
    E: float | None = None
    fy: float | None = None
    strength: float | None = None

    def __post_init__(self) -> None:
        if is_zero(self.area):
            return
        require_positive(area=self.area, effective_cover=self.effective_cover)
        if self.material != STEEL or self._has_own_material or self.strength is not None:
            self._require_material()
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

    def _require_material(self) -> None:
        object.__setattr__(self, "material", choose("material", self.material, MATERIALS))
        require_given_positive(E=self.E, fy=self.fy, strength=self.strength)
        if self.material == STEEL and self.strength is not None:
            raise InputError('strength is for FRP; add material = "frp", or give steel its fy')
        if self.material == FRP and self.E is None:
            raise InputError("bars of FRP need their own modulus; give E")
        if self.material == FRP and self.fy is not None:
            raise InputError("FRP does not yield; give its strength in place of fy")

    def _material(self, steel: Steel) -> Material:
        if self.material == FRP:
            return Material.of_frp(self.E, self.strength)
        return super()._material(steel)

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
        material: str = STEEL,
        E: float | None = None,
        fy: float | None = None,
        strength: float | None = None,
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
        material, E, fy, strength : optional
            As for `Bars`.

        Returns
        -------
        Bars

        Examples
        --------
        >>> import crackspan as cs
        >>> bars = cs.Bars.of(4, 20, clear_cover=30, link=8)
        >>> round(bars.area), bars.effective_cover
        (1257, 48.0)
        >>> glass = cs.Bars.of(4, 20, 50, material="frp", E=45_000, strength=700)
        """
        size = as_diameter(diameter)
        require_positive(count=1 if is_zero(count) else count, diameter=size)
        cover = cover_to_centre(size, effective_cover, clear_cover, link)
        area, link = bars_area(count, size), as_diameter(link or None)
        return cls(area, cover, size, link=link, material=material, E=E, fy=fy, strength=strength)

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
        material: str = STEEL,
        E: float | None = None,
        fy: float | None = None,
        strength: float | None = None,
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
        material, E, fy, strength : optional
            As for `Bars`.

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
        return replace(bars, spacing=spacing, material=material, E=E, fy=fy, strength=strength)


@dataclass(frozen=True)
class Plate:
    """A plate or a sheet of FRP that is bonded to a face of a `Section`, before any load.

    Parameters
    ----------
    width, thickness : float
        In mm. The thickness is that of all its plies. A section leaves out a plate with a 0.
    E : float
        The elastic modulus, in MPa.
    strength : float, optional
        The tensile strength, in MPa. The flexural strength needs it.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Plate(width=200, thickness=1.2, E=165_000, strength=2800).area  # mm²
    240.0
    """

    width: float
    thickness: float
    E: float
    strength: float | None = None
    _has_own_material: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if not (is_zero(self.width) or is_zero(self.thickness)):
            require_positive(width=self.width, thickness=self.thickness, E=self.E)
            require_given_positive(strength=self.strength)

    @property
    def area(self) -> float:
        return self.width * self.thickness

    def _material(self, steel: Steel) -> Material:
        return Material.of_frp(self.E, self.strength)
