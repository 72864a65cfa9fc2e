"""All that an analysis asks of a design code. Each formula takes numbers, or arrays of rows.

Stresses are in MPa, sizes in mm, ages in days, densities in kg/m³ and humidity in %.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from analysis.arrays import Values
from analysis.lines import Line

MATURE = 28.0  # the age that the codes' strengths are for
CEMENT_CLASSES = "S", "N", "R"  # slow, normal and rapid


class YoungRules(NamedTuple):
    """Concrete under 28 days."""

    factors: Callable[[Values, str], Mapping[str, Values]]  # of Ec and ft, by age and cement
    strength: Callable[[Values, Values, str], Values]  # by fc, age and cement


class AgeingRules(NamedTuple):
    """Creep and shrinkage from the climate. `eurocode2.py` shows the arguments."""

    source: str  # the code that messages name
    creep_and_shrinkage: Callable[..., tuple[Values, Values]]
    outside: Callable[[Values, Values], Iterable[str]]  # warnings, by the humidity and fc
    earliest: float  # age of loading


class CrackBasis(NamedTuple):
    """The sizes at one face of a section that its crack spacing follows from."""

    axis: Values  # x, the depth in compression. It is negative if the whole depth is in tension.
    centre: Values  # the cover to the centroid of the bars in tension
    height: Values  # of the concrete that acts with them
    concrete_area: Values  # within that height
    area: Values  # of the bars within it
    ratio: Values  # of those two areas
    diameter: Values
    clear_cover: Values
    bar_spacing: Values
    cracked_depth: Values
    strain_ratio: Values  # of the two faces, where both are in tension; or else 0

    def crack_spacing(self, rules: "CrackRules") -> Values:
        bars = self.clear_cover, self.diameter, self.ratio, self.bar_spacing
        return rules.spacing(*bars, self.cracked_depth, self.strain_ratio)


class CrackRules(NamedTuple):
    """The width of a crack. `eurocode2.py` shows the arguments."""

    effective_height: Callable[..., Values]
    spacing: Callable[..., Values]
    stiffening: Callable[..., Values]
    width: Callable[..., Values]
    working: Callable[..., Iterable[Line]]  # the formulas of those four, for a report


@dataclass(frozen=True, kw_only=True)
class DesignCode:
    """One edition of a code. No field has a default, so no code takes another's rule unasked."""

    name: str
    family: str  # the name without an edition, which is enough for a concrete
    spellings: Mapping[str, str]  # either name, by the letters and digits that people write
    concrete: Callable[[Values, str, Values], Mapping[str, Values]]  # by fc, units and density
    strengths: Callable[[Values, str], str]  # words for its range, if fc lies outside it
    densities: tuple[float, float]  # that it covers
    has_us_form: bool  # whether it is also printed in US units
    young: YoungRules | None  # None if it gives concrete only at 28 days
    ageing: AgeingRules
    cracks: CrackRules
    law: str
    method: str  # of the long term
    limits: Mapping[str, float | None]  # its checks; None where a limit follows from the structure
    clauses: Mapping[str, str]  # of each limit
    usual_limits: Mapping[str, float]  # for a structure of which only the concrete names it
    stress_shares: Mapping[str, float]  # the limits of stresses, as shares of fy or of fc
    deep_beam: float  # the span over the depth, below which beam theory does not hold
    # The most that a flange can overhang its web, and the effective part of a wider one.
    overhangs: Callable[[Values, Values, Values, Values], tuple[Values, Values]]
    flange_clause: str
