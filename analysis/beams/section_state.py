"""A concrete section as one analysis takes it: its flexibilities and its stresses."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from analysis.arrays import Values
from analysis.beams.long_term import Ageing
from analysis.sections.crack_width import LONG_TERM, SHORT_TERM, Cracked, crack_pattern, crack_width
from analysis.sections.creep import Curvatures, shrinkage_curvatures
from analysis.sections.properties import Bending, Makeup, Properties, gross_properties, properties
from analysis.sections.reinforced import Section
from analysis.sections.stresses import Stress, section_stress
from analysis.solver.laws import Law
from analysis.solver.records import SECTION
from analysis.solver.section_records import Cracking, Flexibility, SectionFields

SUSTAINED_CRACKING = 0.5**0.5  # of the short-term Mcr; Eurocode 2's β = 0.5, without its jump
STRAIGHT, NEW = Curvatures(), Ageing(0.0, 0.0)
MODULUS_RATIO, SHEAR_SHARE = 2.4, 5 / 6  # E/G, for a Poisson's ratio of 0.2; As over the web's area


def law_properties(makeup: Makeup, law: Law) -> Properties:
    """With the inertias and the cracking moments that the law works with."""
    weakened = makeup._replace(ft=law.cracking_share * makeup.ft)
    return gross_properties(weakened) if law.gross else properties(weakened)


def section_fields(
    section: Properties, modulus: Values, shrunk: Curvatures = STRAIGHT
) -> SectionFields:
    """A concrete section's flexibilities. It carries no axial force."""

    def cracking(side: Bending, curvature: Values) -> Cracking:
        inertia = side.has_steel * side.Icr + (1 - side.has_steel) * section.Iun
        extra = Flexibility(
            bending=(1 / inertia - 1 / section.Iun) / modulus,
            free=side.has_steel * (curvature - shrunk.uncracked),
        )
        return Cracking(side.Mcr, side.has_steel * side.Icr / section.Iun, extra)

    return SectionFields(
        Flexibility(
            1 / (modulus * section.area), 0.0, 1 / (modulus * section.Iun), shrunk.uncracked
        ),
        0.0,
        cracking(section.sagging, shrunk.sagging),
        cracking(section.hogging, shrunk.hogging),
    )


def _cracking_as(section: Properties, other: Properties, share: float = 1.0) -> Properties:
    def side(own: Bending, theirs: Bending) -> Bending:
        return own._replace(Mcr=share * theirs.Mcr, has_steel=theirs.has_steel)

    return section._replace(
        sagging=side(section.sagging, other.sagging), hogging=side(section.hogging, other.hogging)
    )


def aged(makeup: Makeup, modulus: Values, ageing: Ageing) -> tuple[Properties, SectionFields]:
    """By the effective modulus method of EN 1992-1-1:2004, 7.4.3."""
    crept = makeup._replace(n=makeup.n * (1 + ageing.creep))
    found = _cracking_as(properties(crept), properties(makeup), SUSTAINED_CRACKING)
    shrunk = shrinkage_curvatures(crept, found, ageing.shrinkage)
    return found, section_fields(found, modulus / (1 + ageing.creep), shrunk)


def as_analysed(
    makeup: Makeup, modulus: Values, law: Law, ageing: Ageing | None, with_shear: bool
) -> tuple[Properties, SectionFields]:
    """The transformed properties, with the law's cracking moments, and the flexibilities."""
    if ageing:
        found, fields = aged(makeup, modulus, ageing)
    else:
        found = taken = properties(makeup)
        if not law.takes_transformed:
            taken = law_properties(makeup, law)
        found, fields = _cracking_as(found, taken), section_fields(taken, modulus)
    if with_shear:
        web, growth = makeup.outline.web_width * makeup.outline.depth, 1 + (ageing or NEW).creep
        fields = fields._replace(shear=growth * MODULUS_RATIO / (modulus * SHEAR_SHARE * web))
    return found, fields


@dataclass(frozen=True, eq=False)
class SectionState:
    section: Section
    n: float
    transformed: Properties  # but with the law's cracking moments
    fields: SectionFields
    materials: tuple[float, float, float, float]  # Ec, ft, Es and kt, for the width of cracks
    _patterns: dict[bool, Cracked | None] = field(default_factory=dict)

    def stress(self, moment: float, span: int, at: float, has_crack: bool = False) -> Stress:
        section = self.section, self.transformed, self.n, self._width
        return section_stress(*section, moment, span, at, has_crack)

    @cached_property
    def record(self) -> bytes:
        """Its `SECTION` record."""
        return np.array([self.fields], SECTION).tobytes()

    def moments_within(self, steel: float, concrete: float) -> tuple[float, float]:
        """A hogging and a sagging moment, between which no stress passes these, cracked or not."""
        (a, b), (c, d) = self._stress_rates
        return -0.999 / max(a / steel, b / concrete), 0.999 / max(c / steel, d / concrete)

    @cached_property
    def _stress_rates(self) -> list[tuple[float, float]]:
        """Under hogging and under sagging: the most steel and concrete stress for a unit moment."""
        rates = []
        for sign, side in ((-1, self.transformed.hogging), (1, self.transformed.sagging)):
            both = [self.stress(sign * share * side.Mcr, 0, 0.0) for share in (0.5, 2.0)]
            steel = max((stress.steel or 0.0) / abs(stress.moment) for stress in both)
            rates.append((steel, max(stress.concrete / abs(stress.moment) for stress in both)))
        return rates

    def _width(self, sagging: bool, stress: float) -> float | None:
        if sagging not in self._patterns:
            side = self.transformed.sagging if sagging else self.transformed.hogging
            self._patterns[sagging] = crack_pattern(self.section, sagging, side.cracked_axis)
        pattern = self._patterns[sagging]
        return crack_width(pattern, stress, *self.materials) if pattern else None


@lru_cache(maxsize=1024)
def section_state(
    section: Section,
    Ec: float,
    ft: float,
    Es: float,
    law: Law,
    is_lasting: bool = False,
    ageing: Ageing | None = None,
    with_shear: bool = False,
) -> SectionState:
    """`is_lasting` is for a load that stays. Without `ageing`, the concrete is as at first."""
    found, fields = as_analysed(section.makeup(Es / Ec, ft), Ec, law, ageing, with_shear)
    materials = Ec, ft, Es, LONG_TERM if is_lasting or ageing else SHORT_TERM
    return SectionState(section, (1 + (ageing or NEW).creep) * (Es / Ec), found, fields, materials)
