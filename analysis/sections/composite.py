"""Composite sections: a slab on a steel girder. In mm."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from analysis.arrays import Values
from analysis.errors import InputError, require_kind, require_positive
from analysis.sections.materials import Concrete, OfSteel, Steel, require_given_positive
from analysis.sections.properties import Part, combined, rectangle
from analysis.sections.reinforcement import Bars
from analysis.sections.steel import STEEL_WEIGHT, require_possible_inertia
from analysis.units import in_use


@dataclass(frozen=True)
class Slab:
    """The concrete slab of a `CompositeSection`.

    Parameters
    ----------
    width : float
        The width that acts with the girder, in mm.
    depth : float
        The thickness, in mm.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Slab(width=1500, depth=120).depth
    120
    """

    width: float
    depth: float

    def __post_init__(self) -> None:
        require_positive(width=self.width, depth=self.depth)


@dataclass(frozen=True)
class Girder(OfSteel):
    """The steel girder of a `CompositeSection`.

    It is symmetric about its mid-depth, and lies directly below the slab.

    Parameters
    ----------
    depth : float
        In mm.
    area : float
        In mm².
    inertia : float
        The second moment of area about its own centroid, in mm⁴.
    E, fy : float, optional
        Its elastic modulus and its yield strength, in MPa. By default they are the structure's.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Girder(depth=360, area=7270, inertia=162.7e6).area  # an IPE 360
    7270
    """

    depth: float
    area: float
    inertia: float
    _: KW_ONLY
    E: float | None = None
    fy: float | None = None

    def __post_init__(self) -> None:
        require_positive(depth=self.depth, area=self.area, inertia=self.inertia)
        require_given_positive(E=self.E, fy=self.fy)
        require_possible_inertia("girder", self.depth, self.area, self.inertia)


class CompositeProperties(NamedTuple):
    """Transformed to concrete. Each depth runs from the top of the slab to a centroid."""

    uncracked: Part
    cracked: Part  # the girder and the bars
    Mcr: Values  # hogging, without axial force

    @property
    def kern(self) -> Values:
        """The stress at the top is −(M − kern·N)·y/Iun."""
        return self.uncracked.inertia / (self.uncracked.area * self.uncracked.depth)

    def stress_ratio(self, axial: Values, moment: Values) -> Values:
        """α = (N/A − M·y/Iun)/ft."""
        return (self.kern * axial - moment) / self.Mcr

    def concrete_stress(self, axial: float, moment: float, depth: float, cracked: bool) -> float:
        """Tension is positive. Steel at that depth has n times as much."""
        part = self.cracked if cracked else self.uncracked
        about_centroid = moment - axial * (part.depth - self.uncracked.depth)
        return axial / part.area + about_centroid * (depth - part.depth) / part.inertia

    def top_moment(self, axial: Values, moment: Values) -> Values:
        """The moment about the top of the slab, M + N·y."""
        return moment + axial * self.uncracked.depth


@dataclass(frozen=True)
class CompositeSection:
    """A concrete slab that acts fully with a steel girder.

    The girder is taken as propped while the slab is cast.

    Parameters
    ----------
    slab : Slab
    girder : Girder
    bars : Bars, optional
        The bars in the slab. Their cover runs from its top, in mm.
    name : str, optional
        The name that messages and reports use.

    Examples
    --------
    >>> import crackspan as cs
    >>> bars = cs.Bars.spaced(12, 150, effective_cover=35, width=1500)
    >>> section = cs.CompositeSection(cs.Slab(1500, 120), cs.Girder(360, 7270, 162.7e6), bars)
    >>> section.depth  # mm
    480
    """

    slab: Slab
    girder: Girder
    bars: Bars | None = None
    _: KW_ONLY
    name: str = ""

    def __post_init__(self) -> None:
        require_kind(Slab, slab=self.slab)
        require_kind(Girder, girder=self.girder)
        if self.bars is not None:
            require_kind(Bars, bars=self.bars)
            vars(self).update(bars=self.bars if self.bars.area else None)
        if self.bars and self.bars.effective_cover >= self.slab.depth:
            cover, depth = map(in_use().size.text, (self.bars.effective_cover, self.slab.depth))
            raise InputError(
                f"bars: effective_cover ({cover}) must be less than the slab's depth ({depth})"
            )
        if self.bars and self.bars.area >= self.slab.width * self.slab.depth:
            raise InputError(
                f"bars: area must be less than the slab's; areas are in {in_use().area}"
            )

    @property
    def depth(self) -> float:
        return self.slab.depth + self.girder.depth

    @property
    def notional_size(self) -> float:
        """h0 = 2·Ac/u of the slab, which dries from both faces."""
        return self.slab.depth

    @property
    def all_bars(self) -> tuple[Bars, ...]:
        return (self.bars,) if self.bars else ()

    @property
    def _reinforcement(self) -> tuple[tuple[Part, Bars], ...]:
        return tuple((Part(bars.area, bars.effective_cover), bars) for bars in self.all_bars)

    @property
    def _has_own_materials(self) -> bool:
        return bool(self.bars and self.bars._has_own_material)

    @property
    def label(self) -> str:
        return f"section {self.name!r}" if self.name else "a composite section"

    def weight(self, unit_weight: float) -> float:
        """Of a unit length, where the slab's concrete has `unit_weight`."""
        return unit_weight * self.slab.width * self.slab.depth + STEEL_WEIGHT * self.girder.area

    def properties(self, concrete: Concrete, steel: Steel) -> CompositeProperties:
        return self._transformed(self._ratios(concrete.Ec, steel), concrete.ft)

    def _ratios(self, Ec: Values, steel: Steel, creep_factor: Values = 1.0) -> list[Values]:
        """The n of its bars, and that of its girder."""
        parts = self.bars or self.girder, self.girder
        return [creep_factor * (part._material(steel).E / Ec) for part in parts]

    def _transformed(self, ratios: list[Values], ft: Values) -> CompositeProperties:
        slab, girder, bars, (n, m) = self.slab, self.girder, self.bars, ratios
        area, cover = (bars.area, bars.effective_cover) if bars else (0.0, 0.0)
        web = Part(m * girder.area, slab.depth + girder.depth / 2, m * girder.inertia)
        whole = combined([rectangle(slab.width, 0, slab.depth), Part((n - 1) * area, cover), web])
        cracked = combined([Part(n * area, cover), web])
        return CompositeProperties(whole, cracked, ft * whole.inertia / whole.depth)
