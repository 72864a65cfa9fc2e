"""A concrete section as one analysis takes it: its flexibilities and its stresses."""

from functools import lru_cache
from typing import NamedTuple

from analysis.arrays import Values
from analysis.sections.properties import Bending, Makeup, Properties, gross_properties, properties
from analysis.sections.reinforced import Section
from analysis.sections.stresses import Stress, section_stress
from analysis.solver.laws import Law
from analysis.solver.section_records import Cracking, Flexibility, SectionFields


def law_properties(makeup: Makeup, law: Law) -> Properties:
    """With the inertias and the cracking moments that the law works with."""
    weakened = makeup._replace(ft=law.cracking_share * makeup.ft)
    return gross_properties(weakened) if law.gross else properties(weakened)


def section_fields(section: Properties, modulus: Values) -> SectionFields:
    """A concrete section's flexibilities. It carries no axial force."""

    def cracking(side: Bending) -> Cracking:
        inertia = side.has_steel * side.Icr + (1 - side.has_steel) * section.Iun
        extra = Flexibility(bending=(1 / inertia - 1 / section.Iun) / modulus)
        return Cracking(side.Mcr, side.has_steel * side.Icr / section.Iun, extra)

    uncracked = Flexibility(1 / (modulus * section.area), 0.0, 1 / (modulus * section.Iun))
    return SectionFields(uncracked, 0.0, cracking(section.sagging), cracking(section.hogging))


class SectionState(NamedTuple):
    section: Section
    n: float
    transformed: Properties  # but with the law's cracking moments
    fields: SectionFields

    def stress(self, moment: float, span: int, at: float) -> Stress:
        return section_stress(self.section, self.transformed, self.n, moment, span, at)


@lru_cache(maxsize=1024)
def section_state(section: Section, Ec: float, ft: float, Es: float, law: Law) -> SectionState:
    makeup = section.makeup(Es / Ec, ft)
    found, taken = properties(makeup), law_properties(makeup, law)
    transformed = found._replace(
        sagging=found.sagging._replace(Mcr=taken.sagging.Mcr),
        hogging=found.hogging._replace(Mcr=taken.hogging.Mcr),
    )
    return SectionState(section, makeup.n, transformed, section_fields(taken, Ec))
