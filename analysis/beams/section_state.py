"""A concrete section as one analysis takes it: its flexibilities and its stresses."""

from dataclasses import dataclass, field
from functools import lru_cache

from analysis.arrays import Values
from analysis.beams.long_term import Ageing
from analysis.sections.crack_width import LONG_TERM, SHORT_TERM, Cracked, crack_pattern, crack_width
from analysis.sections.creep import Curvatures, shrinkage_curvatures
from analysis.sections.properties import Bending, Makeup, Properties, gross_properties, properties
from analysis.sections.reinforced import Section
from analysis.sections.stresses import Stress, section_stress
from analysis.solver.laws import Law
from analysis.solver.section_records import Cracking, Flexibility, SectionFields

SUSTAINED_CRACKING = 0.5**0.5  # of the short-term Mcr; Eurocode 2's β = 0.5, without its jump
STRAIGHT = Curvatures()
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


@dataclass(frozen=True, eq=False)
class SectionState:
    section: Section
    n: float
    transformed: Properties  # but with the law's cracking moments
    fields: SectionFields
    materials: tuple[float, float, float, float]  # Ec, ft, Es and kt, for the width of cracks
    _patterns: dict[bool, Cracked | None] = field(default_factory=dict)

    def stress(self, moment: float, span: int, at: float) -> Stress:
        return section_stress(self.section, self.transformed, self.n, self._width, moment, span, at)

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
    makeup, materials = section.makeup(Es / Ec, ft), (Ec, ft, Es)
    shear = with_shear * MODULUS_RATIO / (Ec * SHEAR_SHARE * section.width * section.depth)
    if ageing:
        (found, fields), growth = aged(makeup, Ec, ageing), 1 + ageing.creep
        fields = fields._replace(shear=growth * shear)
        return SectionState(section, growth * makeup.n, found, fields, (*materials, LONG_TERM))
    found = properties(makeup)
    taken = found if law.takes_transformed else law_properties(makeup, law)
    return SectionState(
        section,
        makeup.n,
        _cracking_as(found, taken),
        section_fields(taken, Ec)._replace(shear=shear),
        (*materials, LONG_TERM if is_lasting else SHORT_TERM),
    )
