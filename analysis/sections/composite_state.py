"""A composite section as the analysis takes it. It lies on its short-term uncracked centroid."""

import math
from operator import sub

from analysis.arrays import Values, greatest, least
from analysis.codes.common import SUSTAINED_CRACKING, added_bar_stress
from analysis.lazy import cached_property
from analysis.sections.bar_sizes import bars_area
from analysis.sections.composite import CompositeProperties
from analysis.sections.interface import (
    CrackControl,
    Cracking,
    Fibres,
    FrpAtFace,
    Lack,
    LayerFibre,
    SectionFields,
    SectionState,
)
from analysis.sections.properties import Part
from analysis.solver.cracked_section import part_flexibility
from analysis.solver.records import Flexibility


def composite_fields(
    first: CompositeProperties,
    modulus: Values,
    later: CompositeProperties | None = None,
    shrinkage: Values = 0.0,
    restraint: Part | None = None,
) -> SectionFields:
    """Where it cracks follows from the `first` properties. In the long term it has `later` ones.

    The `restraint` is the steel that holds the shrinkage back. By default it is all of it.
    """
    (whole, cracked, _), axis = later or first, first.uncracked.depth
    steel = (restraint or cracked).area, (restraint or cracked).depth - axis

    def flexibility(part: Part, strain: Values) -> Flexibility:
        return part_flexibility(modulus, part.area, part.inertia, part.depth - axis, strain, *steel)

    uncracked = flexibility(whole, shrinkage)
    moment = SUSTAINED_CRACKING * first.Mcr if later else first.Mcr
    extra = Flexibility(*map(sub, flexibility(cracked, 0.0), uncracked))
    return SectionFields(
        uncracked, first.kern, hogging=Cracking(moment, cracked.inertia / whole.inertia, extra)
    )


def _without_axial_force(fields: SectionFields) -> SectionFields:
    def bending(own: Flexibility) -> Flexibility:
        return own._replace(coupling=0.0, free_strain=0.0)

    hogging = fields.hogging._replace(extra=bending(fields.hogging.extra))
    return SectionFields(bending(fields.uncracked), hogging=hogging)


class CompositeState(SectionState):
    @cached_property
    def girder_fy(self) -> Values:
        return self.section.girder._material(self.conditions.steel).strength

    @cached_property
    def frp_at_faces(self) -> tuple[FrpAtFace, FrpAtFace]:
        is_frp = any(material.is_frp for material in self.materials)
        return FrpAtFace(), FrpAtFace(is_frp, is_frp)

    @cached_property
    def layer_fibres(self) -> tuple[LayerFibre, ...]:
        n, distances = self.fibres[0][0].n, tuple(f.bars for pair in self.fibres for f in pair)
        return tuple(LayerFibre(n, own.strength, own.is_frp, distances) for own in self.materials)

    def _n(self, creep_factor: Values = 1.0) -> list[Values]:
        return self.section._ratios(self.conditions.Ec, self.conditions.steel, creep_factor)

    def _properties(self, creep_factor: Values, ft: Values) -> CompositeProperties:
        return self.section._transformed(self._n(creep_factor), ft)

    @cached_property
    def _first(self) -> CompositeProperties:
        return self._properties(1.0, self.conditions.law.cracking_share * self.conditions.ft)

    @cached_property
    def _later(self) -> CompositeProperties | None:
        given = self.conditions
        return self._properties(given.creep_factor, given.ft) if given.ageing else None

    @property
    def _restraint(self) -> Part:
        return (self._later or self._first).cracked

    @cached_property
    def flexibility(self) -> SectionFields:
        given = self.conditions
        modulus, later = given.Ec / given.creep_factor, (self._later, given.shrinkage)
        fields = composite_fields(self._first, modulus, *later, self._restraint)
        fields = fields if given.with_axial else _without_axial_force(fields)
        if given.with_shear:
            return fields._replace(shear=self.section.girder._shear_flexibility(given.steel))
        return fields

    @cached_property
    def centroid_depth(self) -> Values:
        return self._first.uncracked.depth

    def _at_fibres(self) -> tuple[Fibres, Fibres]:
        """Uncracked, and at a crack."""
        given, section, bars = self.conditions, self.section, self.section.bars
        (whole, cracked, _), steel = self._later or self._first, self._restraint
        depths = bars.effective_cover if bars else math.nan, 0.0, section._girder_top, section.depth
        (n, m), axis = self._n(given.creep_factor), self.centroid_depth
        uncracked, at_crack = (
            Fibres(area, inertia, at - axis, n, *(y - at for y in depths))._replace(girder_n=m)
            for area, at, inertia in (whole, cracked)
        )
        stress = given.shrinkage * given.Ec / given.creep_factor
        uncracked = uncracked._replace(
            slab_bottom=section.slab.depth - whole.depth,
            shrinkage_force=-stress * (whole.area - steel.area),
            shrinkage_moment=stress * steel.area * (steel.depth - whole.depth),
            shrinkage_stress=stress,
        )
        return uncracked, at_crack

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        given, (uncracked, at_crack) = self.conditions, self._at_fibres()
        # A beam's result has the stress of bars only where a moment puts them in tension.
        sagging = uncracked if given.with_axial else uncracked._replace(bars=math.nan)
        hogging = uncracked, at_crack._replace(concrete=math.nan)
        return (sagging, sagging._replace(bars=math.nan)), hogging

    @cached_property
    def crack_control(self) -> tuple[CrackControl, CrackControl]:
        """By EN 1994-1-1, 7.4.1 and 7.4.3, with the cracked section under a moment alone."""
        given, slab, girder = self.conditions, self.section.slab, self.section.girder
        if not (bars := self.section.bars):
            return CrackControl(), CrackControl()
        (n, girder_n), steel, cover = self._n(), self._first.cracked, bars.effective_cover
        diameter = math.nan if bars.diameter is None else bars.diameter
        clear_cover = cover if bars.diameter is None else cover - diameter / 2
        shared = bars_area(slab.width, diameter) / bars.area
        spacing = shared if bars.spacing is None else bars.spacing
        ratio = bars.area / (slab.width * least(2.5 * cover, slab.depth))
        strain_ratio = greatest(1 - slab.depth / steel.depth, 0.0)
        added = added_bar_stress(
            given.ft,
            bars.area / (slab.width * slab.depth),
            steel.area * steel.inertia / (girder_n * girder.area * girder_n * girder.inertia),
        )
        # (7.14) assumes that concrete reaches the neutral axis, and a slab ends far above it. So
        # wide bars never get a shorter crack spacing than (7.11) gives to close ones.
        sizes, spacing_of = (clear_cover, diameter, ratio), given.cracks.spacing
        readings = (spacing_of(*sizes, s, steel.depth, strain_ratio) for s in (spacing, 0))
        distance = math.nan if bars.diameter is None else greatest(*readings)
        stiffening = given.cracks.stiffening(ratio, n, given.stiffening_ft, given.is_sustained)
        Es = self.materials[0].E
        control = CrackControl(distance, stiffening, Es, clear_cover, spacing, added)
        return CrackControl(), control

    def lacking(self, sagging: bool) -> Lack:
        if self.section.bars:
            return Lack.of_diameter(f"the bars of {self.section.label}", True)
        return Lack(f"the slab of {self.section.label} has no bars", True)
