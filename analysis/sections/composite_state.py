"""A composite section as the analysis takes it. It lies on its short-term uncracked centroid."""

import math
from operator import sub

from analysis.arrays import Values, greatest, least
from analysis.codes.common import SUSTAINED_CRACKING, added_bar_stress
from analysis.codes.design_code import CrackBasis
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

    def crack_basis(self, sagging: bool, plane: tuple[Values, ...] = ()) -> CrackBasis:
        """By EN 1994-1-1, 7.4.1, with the cracked section under a hogging moment alone."""
        slab, bars, depth = self.section.slab, self.section.bars, self._first.cracked.depth
        diameter, cover = math.nan if bars.diameter is None else bars.diameter, bars.effective_cover
        clear_cover = cover if bars.diameter is None else cover - diameter / 2
        shared = bars_area(slab.width, diameter) / bars.area
        height = least(2.5 * cover, slab.depth)
        areas = slab.width * height, bars.area, bars.area / (slab.width * height)
        sizes = diameter, clear_cover, shared if bars.spacing is None else bars.spacing
        tension = depth, greatest(1 - slab.depth / depth, 0.0)
        return CrackBasis(self.section.depth - depth, cover, height, *areas, *sizes, *tension)

    @cached_property
    def stiffening_ratios(self) -> tuple[Values, Values]:
        """ρs and αst of EN 1994-1-1, 7.4.3, for a slab with bars."""
        slab, girder, steel = self.section.slab, self.section.girder, self._first.cracked
        girder_n = self._n()[1]
        return (
            self.section.bars.area / (slab.width * slab.depth),
            steel.area * steel.inertia / (girder_n * girder.area * girder_n * girder.inertia),
        )

    @cached_property
    def crack_control(self) -> tuple[CrackControl, CrackControl]:
        if not (bars := self.section.bars):
            return CrackControl(), CrackControl()
        given, basis, n = self.conditions, self.crack_basis(False), self._n()[0]
        # (7.14) assumes that concrete reaches the neutral axis, and a slab ends far above it. So
        # wide bars never get a shorter crack spacing than (7.11) gives to close ones.
        readings = (
            own.crack_spacing(given.cracks) for own in (basis, basis._replace(bar_spacing=0))
        )
        return CrackControl(), CrackControl(
            math.nan if bars.diameter is None else greatest(*readings),
            given.cracks.stiffening(basis.ratio, n, given.stiffening_ft, given.is_sustained),
            self.materials[0].E,
            basis.clear_cover,
            basis.bar_spacing,
            added_bar_stress(given.ft, *self.stiffening_ratios),
        )

    def lacking(self, sagging: bool) -> Lack:
        if self.section.bars:
            return Lack.of_diameter(f"the bars of {self.section.label}", True)
        return Lack(f"the slab of {self.section.label} has no bars", True)
