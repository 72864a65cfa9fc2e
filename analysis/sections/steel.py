"""Steel sections, which neither crack nor creep. In mm."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from analysis.arrays import Values
from analysis.errors import InputError, require_positive
from analysis.lazy import cached_property
from analysis.sections.interface import Fibres, Lack, SectionFields, SectionState, elastic_fields
from analysis.sections.materials import OfSteel, require_given_positive

STEEL_WEIGHT = 78.5e-6  # N/mm³, EN 1991-1-1 Table A.4


def require_possible_inertia(what: str, depth: float, area: float, inertia: float) -> None:
    if inertia > area * depth**2 / 4:
        raise InputError(f"inertia is more than a {what} of that area and depth can have")


@dataclass(frozen=True)
class Column(OfSteel):
    """A steel section that is symmetric about its mid-depth. A beam can use it too.

    For a concrete column, use a `Section`.

    Parameters
    ----------
    area : float
        In mm².
    inertia : float
        The second moment of area, in mm⁴.
    depth : float, optional
        In mm. Without it, the bending stress is not known.
    E, fy : float, optional
        Its elastic modulus and its yield strength, in MPa. By default they are the structure's.
    name : str, optional
        The name that messages and reports use.

    Examples
    --------
    >>> import crackspan as cs
    >>> cs.Column(area=11_800, inertia=149.2e6, depth=260).depth  # an HEB 260
    260
    """

    area: float
    inertia: float
    _: KW_ONLY
    depth: float | None = None
    name: str = ""
    E: float | None = None
    fy: float | None = None
    _reinforcement: ClassVar[tuple[()]] = ()
    _has_own_materials: ClassVar[bool] = False  # in any reinforcement

    def __post_init__(self) -> None:
        require_positive(area=self.area, inertia=self.inertia)
        require_given_positive(E=self.E, fy=self.fy)
        if self.depth is not None:
            require_positive(depth=self.depth)
            require_possible_inertia("section", self.depth, self.area, self.inertia)

    @property
    def all_bars(self) -> tuple[()]:
        return ()

    @property
    def label(self) -> str:
        return f"section {self.name!r}" if self.name else "a steel section"

    def weight(self, unit_weight: float) -> float:
        """Of a unit length. `unit_weight` is the concrete's, and so has no effect."""
        return STEEL_WEIGHT * self.area


class SteelState(SectionState):
    @cached_property
    def girder_fy(self) -> Values:
        return self.section._material(self.conditions.steel).strength

    @cached_property
    def flexibility(self) -> SectionFields:
        modulus = self.section._material(self.conditions.steel).E
        return elastic_fields(modulus * self.section.area, modulus * self.section.inertia)

    @cached_property
    def centroid_depth(self) -> Values:
        return math.nan if self.section.depth is None else self.section.depth / 2

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        """Without a depth, the only stress that is known is that of an axial force."""
        section, half = self.section, self.centroid_depth
        if section.depth is None and self.conditions.with_axial:
            half = 0.0
        whole = Fibres(
            section.area, section.inertia, 0.0, 1.0, girder_top=-half, girder_bottom=half
        )
        return ((whole, whole),) * 2

    def lacking(self, sagging: bool) -> Lack:
        return Lack(f"{self.section.label} has no depth", False)
