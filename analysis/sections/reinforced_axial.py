"""A reinforced concrete section in a frame, under an axial force and a moment together.

It lies on the centroid of its gross concrete. The solver finds its cracked state at each point.
"""

import math

import numpy as np

from analysis.arrays import Array, Values
from analysis.lazy import cached_property
from analysis.sections.interface import CrackControl, Cracking, Fibres, SectionFields
from analysis.sections.properties import Part, Properties, combined, gross_part, properties
from analysis.sections.reinforced_state import ConcreteState
from analysis.solver.cracked_section import part_flexibility


def _whole(found: Properties) -> Part:
    return Part(found.area, found.sagging.uncracked_axis, found.Iun)


class AxialConcreteState(ConcreteState):
    @cached_property
    def _gross(self) -> Part:
        return gross_part(self.section.outline)

    @cached_property
    def centroid_depth(self) -> Values:
        return self._gross.depth

    @cached_property
    def _modulus(self) -> Values:
        return self.conditions.Ec / self.conditions.creep_factor

    @cached_property
    def _steel(self) -> tuple[Values, Values]:
        """The bars' transformed area, and the offset of their centroid."""
        if not self.materials:
            return 0.0, 0.0
        area, depth, _ = combined(self._definition.as_first_layer)
        return area * self.materials[0].E / self._modulus, depth - self.centroid_depth

    @cached_property
    def flexibility(self) -> SectionFields:
        """The stress that cracks a face is always that of the short-term section."""
        given, axis, fields = self.conditions, self.centroid_depth, self._analysed[1]
        first = now = self._gross if given.law.gross else _whole(self.properties)
        if given.ageing:
            first = _whole(properties(self._definition, with_cracked=False))

        def side(own: Cracking, to_face: Values) -> Cracking:
            core = first.inertia / (first.area * to_face)
            return own._replace(core=core, outline=float(bool(self.materials)))

        sizes = now.area, now.inertia, now.depth - axis
        under_axial_force = SectionFields(
            part_flexibility(self._modulus, *sizes, given.shrinkage, *self._steel),
            first.depth - axis,
            side(fields.sagging, self.section.depth - first.depth),
            side(fields.hogging, first.depth),
        )
        return self._with_shear(under_axial_force)

    @cached_property
    def outline(self) -> tuple[Values, ...]:
        given, found = self.conditions, self.properties
        layers = zip(self._definition.bars, self.materials, strict=True)
        return (
            *self.section.outline,
            self.centroid_depth,
            self._modulus,
            given.shrinkage,
            found.sagging.uncracked_axis - self.centroid_depth,
            *self._steel,
            found.sagging.cracked_axis,
            found.hogging.cracked_axis,
            found.Ig if given.law.gross else math.inf,
            *((bar.area, bar.depth, own.E / self._modulus) for bar, own in layers),
        )

    @cached_property
    def fibres(self) -> tuple[tuple[Fibres, Fibres], ...]:
        """Those at a crack take the strain and the curvature there, in place of N and M."""
        whole, axis, depth = _whole(self.properties), self.centroid_depth, self.section.depth
        per_strain, found = 1 / self._modulus, []
        for (sign, _, face), Es in zip(self._faces, self._moduli, strict=True):
            n, cover = Es / self._modulus, face.cover if face else math.nan
            bars, concrete = (depth - cover, 0.0) if sign > 0 else (cover, depth)
            arms = bars - whole.depth, concrete - whole.depth
            found.append(
                (
                    Fibres(whole.area, whole.inertia, whole.depth - axis, n, *arms),
                    Fibres(per_strain, per_strain, 0.0, n, bars - axis, concrete - axis),
                )
            )
        return tuple(found)

    def crack_control_under(self, sagging: bool, strain: Array, curvature: Array) -> CrackControl:
        return self.crack_control_at(sagging, self._crack_axis(sagging, (strain, curvature)))

    def _crack_axis(self, sagging: bool, plane: tuple[Values, ...]) -> Values:
        depth, (strain, curvature) = self.section.depth, plane
        to_axis = self.centroid_depth if sagging else depth - self.centroid_depth
        beyond = strain / np.maximum(np.abs(curvature), 1e-9 * np.abs(strain) / depth + 1e-300)
        # A section that is compressed throughout has no crack width, so its depth does not matter.
        return np.minimum(to_axis - beyond, 0.99 * depth)
