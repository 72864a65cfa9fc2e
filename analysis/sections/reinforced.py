"""Reinforced concrete sections, in mm."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from analysis.arrays import greatest, least, where
from analysis.errors import InputError, is_zero, list_of, require_kind, require_positive
from analysis.lazy import cached_property
from analysis.sections.materials import Concrete, Steel
from analysis.sections.properties import (
    Layer,
    Outline,
    Part,
    Properties,
    SectionDefinition,
    properties,
)
from analysis.sections.reinforcement import Bars, Plate
from analysis.sections.strength import Strengths, flexural_strengths
from analysis.units import in_use


def _present(name: str, plate: Plate | None) -> Plate | None:
    if plate is None:
        return None
    require_kind(Plate, **{name: plate})
    return plate if plate.area else None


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
    top_plate, bottom_plate : Plate, optional
        A plate of FRP that is bonded to that face.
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
    top_plate: Plate | None = None
    bottom_plate: Plate | None = None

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
        top_plate: Plate | None = None,
        bottom_plate: Plate | None = None,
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
            top_plate=_present("top_plate", top_plate),
            bottom_plate=_present("bottom_plate", bottom_plate),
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
        return hash((self.outline, *(part for part, _ in self._reinforcement)))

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
    def _reinforcement(self) -> tuple[tuple[Part, Bars | Plate], ...]:
        """The `layers`, and then each plate as a layer outside its face."""
        top, bottom, found = self.top_plate, self.bottom_plate, list[tuple[Part, Plate]]()
        if top:
            found.append((Part(top.area, -top.thickness / 2), top))
        if bottom:
            found.append((Part(bottom.area, self.depth + bottom.thickness / 2), bottom))
        return *self.layers, *found

    @cached_property
    def _has_own_materials(self) -> bool:
        """Whether any of its reinforcement is not of the structure's steel."""
        return any(own._has_own_material for _, own in self._reinforcement)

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

    def flexural_strength(self, concrete: Concrete, steel: Steel) -> Strengths:
        """The moments at which the section fails, with no safety factor and no axial force.

        They are no design strengths. docs/frp.md gives the method.

        Parameters
        ----------
        concrete : Concrete
            It needs its `fc`.
        steel : Steel
            For the bars that give no `E` or `fy` of their own.

        Returns
        -------
        Strengths
            Its `sagging` and its `hogging` each have `Mu` in N·mm, and `failure`, which is
            "crushing", "rupture" or "debonding". Both are None if a strength is not given, or if
            that face has no reinforcement.

        Examples
        --------
        >>> import crackspan as cs
        >>> glass = cs.Bars(400, 50, material="frp", E=45_000, strength=700)
        >>> concrete = cs.Concrete.from_code(30, "Eurocode 2")
        >>> found = cs.Section(300, 500, bottom=glass).flexural_strength(concrete, cs.Steel())
        >>> round(found.sagging.Mu / 1e6), found.sagging.failure  # kNm
        (120, 'rupture')
        """
        return flexural_strengths(self, concrete, steel).in_words()

    def _transformed(self, Ec: float, ft: float, steel: Steel) -> SectionDefinition:
        layers = [
            Layer(part.area, part.depth, own._material(steel).E / Ec, isinstance(own, Bars))
            for part, own in self._reinforcement
        ]
        return SectionDefinition(self.outline, layers, ft)

    def definition(self, n: float, ft: float) -> SectionDefinition:
        return self._transformed(1.0, ft, Steel(n))

    makeup = definition  # its name in released programs

    @property
    def label(self) -> str:
        return f"section {self.name!r}" if self.name else "a section"
