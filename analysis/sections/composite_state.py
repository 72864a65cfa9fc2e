"""Composite and steel sections as the analysis takes them."""

import math

from analysis.arrays import Values
from analysis.lazy import cached_property
from analysis.sections.composite import CompositeProperties, composite_properties
from analysis.sections.interface import (
    Cracking,
    Fibres,
    Flexibility,
    SectionFields,
    SectionState,
    elastic_fields,
)


def composite_fields(section: CompositeProperties, modulus: Values) -> SectionFields:
    """A composite section's flexibilities, about its uncracked centroid.

    The cracked centroid lies e lower, so κ = (M − N·e)/EIcr and ε = N/EAcr − κ·e.
    """
    whole, cracked = section.uncracked, section.cracked
    axial, bending = 1 / (modulus * whole.area), 1 / (modulus * whole.inertia)
    e, soft = cracked.depth - whole.depth, 1 / (modulus * cracked.inertia)
    extra = Flexibility(
        1 / (modulus * cracked.area) + e * e * soft - axial, -e * soft, soft - bending
    )
    hogging = Cracking(section.Mcr, cracked.inertia / whole.inertia, extra)
    return SectionFields(Flexibility(axial, 0.0, bending), section.kern, hogging=hogging)


class CompositeState(SectionState):
    @cached_property
    def properties(self) -> CompositeProperties:
        given = self.conditions
        return composite_properties(self.section, given.Es / given.Ec, given.ft)

    @cached_property
    def flexibility(self) -> SectionFields:
        return composite_fields(self.properties, self.conditions.Ec)

    @cached_property
    def centroid_depth(self) -> Values:
        return self.properties.uncracked.depth

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        n, found = self.conditions.Es / self.conditions.Ec, self.properties
        slab, girder, bars = self.section.slab, self.section.girder, self.section.bars
        depths = (
            bars.effective_cover if bars else math.nan,
            math.nan,
            slab.depth,
            slab.depth + girder.depth,
        )
        whole, cracked = (
            Fibres(
                area, inertia, centroid - found.uncracked.depth, n, *(y - centroid for y in depths)
            )
            for area, centroid, inertia in (found.uncracked, found.cracked)
        )
        return ((whole, cracked),) * 2


class SteelState(SectionState):
    @cached_property
    def flexibility(self) -> SectionFields:
        modulus = self.conditions.Es
        return elastic_fields(modulus * self.section.area, modulus * self.section.inertia)

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        """Its depth is not known, so the only stress is that of the axial force."""
        whole = Fibres(self.section.area, self.section.inertia, 0.0, 1.0, girder_top=0.0)
        return ((whole, whole),) * 2
