"""A reinforced concrete section as the analysis takes it, without an axial force."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Values, where
from analysis.codes.common import SUSTAINED_CRACKING, shrinkage_curvature
from analysis.codes.design_code import CrackBasis
from analysis.lazy import cached_property
from analysis.sections.bar_layout import TensionFace
from analysis.sections.interface import (
    Ageing,
    CrackControl,
    Cracking,
    Fibres,
    FrpAtFace,
    Lack,
    LayerFibre,
    SectionFields,
    SectionState,
    likely_yield,
)
from analysis.sections.properties import (
    Bending,
    Properties,
    SectionDefinition,
    gross_properties,
    properties,
)
from analysis.sections.reinforcement import Bars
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
    def _moduli(self) -> list[Values]:
        """Of the bars nearest to each tension face."""
        own = [material.E for material in self.materials[: len(self.section.layers)]]
        return [face.outermost(own) if face else math.nan for _, _, face in self._faces]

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

    def _with_shear(self, fields: SectionFields) -> SectionFields:
        if not (given := self.conditions).with_shear:
            return fields
        stiffness = given.Ec * SHEAR_SHARE * (self.section.width * self.section.depth)
        return fields._replace(shear=given.creep_factor * MODULUS_RATIO / stiffness)

    @cached_property
    def flexibility(self) -> SectionFields:
        return self._with_shear(self._analysed[1])

    @cached_property
    def _faces(self) -> list[tuple[float, Bending, TensionFace | None]]:
        return [
            (sign, side, TensionFace(self.section, sign > 0) if self.section.layers else None)
            for sign, side in ((1.0, self.properties.sagging), (-1.0, self.properties.hogging))
        ]

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        return self._in_bending

    @cached_property
    def _in_bending(self) -> tuple[tuple[Fibres, Fibres], ...]:
        given, found = self.conditions, []
        for (sign, side, face), Es in zip(self._faces, self._moduli, strict=True):
            n = given.creep_factor * (Es / given.Ec)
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
    def stress_rates(self) -> tuple[tuple[Values, ...], ...]:
        found, fy = [], likely_yield(self.fy)
        for sign, pair in zip((1.0, -1.0), self._in_bending, strict=True):
            each = zip(*(own.each_stress(*own.plane(0.0, sign)) for own in pair), strict=True)
            bars, concrete = (np.fmax(np.fmax(*stresses), 0.0) for stresses in each)
            found.append((bars / fy, concrete))
        return tuple(found)

    @cached_property
    def layer_fibres(self) -> tuple[LayerFibre, ...]:
        """In a beam, a layer has a stress only where it is in tension."""
        given, faces = self.conditions, ((1.0, 0.0), (-1.0, self.section.depth))

        def distances(depth: Values) -> Iterator[Values]:
            for (sign, compressed), pair in zip(faces, self.fibres, strict=True):
                for own in (fibres.concrete + depth - compressed for fibres in pair):
                    yield own if given.with_axial else where(sign * own >= 0, own, math.nan)

        layers = zip(self._definition.bars, self.materials, strict=True)
        return tuple(
            LayerFibre(
                given.creep_factor * bar.n, own.strength, own.is_frp, (*distances(bar.depth),)
            )
            for bar, own in layers
        )

    @cached_property
    def frp_at_faces(self) -> tuple[FrpAtFace, ...]:
        """Bars at mid-depth count for both faces. Where a half is empty, all the bars count."""
        section, found = self.section, []
        has_frp_bars = any(own.is_frp for own in self.materials[: len(section.layers)])
        for sign in (1.0, -1.0):
            steel = frp = plate = False
            for (part, own), material in zip(section._reinforcement, self.materials, strict=True):
                is_near = sign * (part.depth - section.depth / 2) >= 0
                if not isinstance(own, Bars):
                    plate = plate | is_near
                elif material.is_frp:
                    frp = frp | is_near
                else:
                    steel = steel | is_near
            is_alone = where(steel, False, frp | plate | has_frp_bars)
            found.append(FrpAtFace(frp | is_alone, is_alone))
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
        basis, Es = face.crack_basis(given.cracks, axis), self._moduli[not sagging]
        n, ft = Es / given.Ec, given.stiffening_ft
        spacing = basis.crack_spacing(given.cracks)
        stiffening = given.cracks.stiffening(basis.ratio, n, ft, given.is_sustained)
        return CrackControl(spacing, stiffening, Es, face.clear_cover, face.outer_spacing)

    def crack_basis(self, sagging: bool, plane: tuple[Values, ...] = ()) -> CrackBasis:
        face: Any = self._faces[not sagging][2]
        return face.crack_basis(self.conditions.cracks, self._crack_axis(sagging, plane))

    def _crack_axis(self, sagging: bool, plane: tuple[Values, ...]) -> Values:
        """The depth in compression. Without an axial force, the strains do not change it."""
        return self._faces[not sagging][1].cracked_axis

    def lacking(self, sagging: bool) -> Lack:
        return Lack.of_diameter(*TensionFace(self.section, sagging).bars_without_diameter())

    @cached_property
    def compression_ratios(self) -> tuple[Values, Values]:
        """ACI's ρ′ = As′/(b·d). It is 0 with nothing in the tension half. FRP is no As′."""
        section, found = self.section, []
        for face in (0.0, section.depth):  # the compressed one
            compression = tension = first_moment = 0.0
            for (part, _), own in zip(section._reinforcement, self.materials, strict=True):
                depth = abs(part.depth - face)
                area = part.area * (depth >= section.depth / 2)
                tension, first_moment = tension + area, first_moment + area * depth
                compression = compression + (0.0 if own.is_frp else part.area - area)
            per_depth = tension / where(tension > 0, first_moment, 1.0)
            found.append(compression * per_depth / section.width_at(face))
        return found[0], found[1]
