"""A reinforced concrete section as the analysis takes it, without an axial force."""

import math
from typing import NamedTuple

from analysis.arrays import Values, where
from analysis.codes.common import SUSTAINED_CRACKING, shrinkage_curvature
from analysis.lazy import cached_property
from analysis.sections.bar_layout import TensionFace
from analysis.sections.interface import (
    Ageing,
    CrackControl,
    Cracking,
    Fibres,
    Lack,
    SectionFields,
    SectionState,
)
from analysis.sections.materials import Steel
from analysis.sections.properties import (
    Bending,
    Properties,
    SectionDefinition,
    gross_properties,
    properties,
)
from analysis.solver.laws import Law
from analysis.solver.records import Flexibility

MODULUS_RATIO, SHEAR_SHARE = 2.4, 5 / 6  # E/G, for a Poisson's ratio of 0.2; As over the web's area


class Curvatures(NamedTuple):
    """Those that shrinkage gives to a section's three states. Sagging is positive."""

    uncracked: Values = 0.0
    sagging: Values = 0.0
    hogging: Values = 0.0


STRAIGHT = Curvatures()


def as_weakened(definition: SectionDefinition, law: Law) -> SectionDefinition:
    return definition._replace(ft=law.cracking_share * definition.ft)


def law_properties(definition: SectionDefinition, law: Law) -> Properties:
    """With the inertias and the cracking moments that the law works with."""
    weakened = as_weakened(definition, law)
    return gross_properties(weakened) if law.gross else properties(weakened)


def section_fields(
    section: Properties, modulus: Values, shrunk: Curvatures = STRAIGHT
) -> SectionFields:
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


def aged(
    definition: SectionDefinition, modulus: Values, ageing: Ageing
) -> tuple[Properties, SectionFields]:
    """By the effective modulus method of EN 1992-1-1:2004, 7.4.3."""
    crept = definition._replace(
        bars=[bar._replace(n=bar.n * (1 + ageing.creep)) for bar in definition.bars]
    )
    found = _cracking_as(
        properties(crept), properties(definition, with_cracked=False), SUSTAINED_CRACKING
    )
    layers = definition.as_first_layer

    def curvature(axis: Values, inertia: Values) -> Values:
        if not crept.bars:
            return 0.0
        first_moment = sum(bar.area * (bar.depth - axis) for bar in layers)
        return shrinkage_curvature(ageing.shrinkage, crept.bars[0].n, first_moment, inertia)

    shrunk = Curvatures(
        curvature(found.sagging.uncracked_axis, found.Iun),
        curvature(found.sagging.cracked_axis, found.sagging.Icr),
        curvature(crept.outline.depth - found.hogging.cracked_axis, found.hogging.Icr),
    )
    return found, section_fields(found, modulus / (1 + ageing.creep), shrunk)


class ConcreteState(SectionState):
    @cached_property
    def _definition(self) -> SectionDefinition:
        given = self.conditions
        return self.section._transformed(given.Ec, given.ft, given.steel)

    @cached_property
    def steels(self) -> tuple[Steel, ...]:
        usual = self.conditions.steel
        return *(face.steel(usual) if face else usual for _, _, face in self._faces), usual

    @cached_property
    def _analysed(self) -> tuple[Properties, SectionFields]:
        given, definition = self.conditions, self._definition
        if given.ageing:
            return aged(as_weakened(definition, given.law), given.Ec, given.ageing)
        found = taken = properties(definition)
        if not given.law.takes_transformed:
            taken = law_properties(definition, given.law)
        return _cracking_as(found, taken), section_fields(taken, given.Ec)

    @cached_property
    def properties(self) -> Properties:
        """Those of the transformed section, with the law's cracking moments."""
        return self._analysed[0]

    @cached_property
    def flexibility(self) -> SectionFields:
        given, fields = self.conditions, self._analysed[1]
        if not given.with_shear:
            return fields
        stiffness = given.Ec * SHEAR_SHARE * (self.section.width * self.section.depth)
        return fields._replace(shear=given.creep_factor * MODULUS_RATIO / stiffness)

    @cached_property
    def _faces(self) -> list[tuple[float, Bending, TensionFace | None]]:
        return [
            (sign, side, TensionFace(self.section, sign > 0) if self.section.layers else None)
            for sign, side in ((1.0, self.properties.sagging), (-1.0, self.properties.hogging))
        ]

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        given, found = self.conditions, []
        for (sign, side, face), steel in zip(self._faces, self.steels, strict=False):
            n = given.creep_factor * (steel.Es / given.Ec)
            depth, states = self.section.depth - (face.cover if face else math.nan), []
            for axis, inertia in (
                (side.uncracked_axis, self.properties.Iun),
                (side.cracked_axis, where(side.has_steel, side.Icr, math.nan)),
            ):
                arm = where(side.has_steel & (depth >= axis), depth - axis, math.nan)
                states.append(Fibres(math.inf, inertia, 0.0, n, sign * arm, -sign * axis))
            found.append((states[0], states[1]))
        return tuple(found)

    @cached_property
    def crack_control(self) -> tuple[CrackControl, CrackControl]:
        sagging, hogging = (
            self.crack_control_at(sign > 0, side.cracked_axis) for sign, side, _ in self._faces
        )
        return sagging, hogging

    def crack_control_at(self, sagging: bool, axis: Values) -> CrackControl:
        """Where the compression zone is `axis` deep."""
        given, face = self.conditions, self._faces[not sagging][2]
        if not face:
            return CrackControl()
        (spacing, ratio), Es = face.crack_spacing(given.cracks, axis), self.steels[not sagging].Es
        stiffening = given.cracks.stiffening(ratio, Es / given.Ec, given.ft, given.is_sustained)
        return CrackControl(spacing, stiffening, Es, face.clear_cover, face.outer_spacing)

    def lacking(self, sagging: bool) -> Lack:
        return Lack.of_diameter(*TensionFace(self.section, sagging).bars_without_diameter())

    @cached_property
    def compression_ratios(self) -> tuple[Values, Values]:
        """ACI's ρ′ = As′/(b·d). It is 0 with no bars in the tension half."""
        section, found = self.section, []
        for face in (0.0, section.depth):  # the compressed one
            compression = tension = first_moment = 0.0
            for part, _ in section.layers:
                depth = abs(part.depth - face)
                area = part.area * (depth >= section.depth / 2)
                tension, first_moment = tension + area, first_moment + area * depth
                compression = compression + (part.area - area)
            per_depth = tension / where(tension > 0, first_moment, 1.0)
            found.append(compression * per_depth / section.width_at(face))
        return found[0], found[1]
