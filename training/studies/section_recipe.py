"""The sections behind a grid of beams: one outline, with the tension steel that gives each C."""

from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from analysis.arrays import Array
from analysis.errors import InputError, located
from analysis.files.documents import Schema
from analysis.files.number_schema import Size
from analysis.sections.properties import Layer, Outline, SectionDefinition, properties
from analysis.sections.reinforced import Section

# Any values serve: the inputs and the outputs are ratios.
MODULUS, TENSILE_STRENGTH, LOAD = 27_000.0, 3.0, 10.0
STEEL_RANGE = (1e-6, 0.5)  # of the web's area, within which the tension steel is sought


class SectionRecipe(Schema):
    width: Size = 300
    depth: Size = 500
    flange_width: Size | None = None
    flange_depth: Size | None = None
    effective_cover: Size = 50
    modular_ratio: Annotated[float, Field(gt=1)] = 7.5
    compression_steel: Annotated[float, Field(gt=0, lt=20)] = 0.2  # % of width × depth

    @property
    def outline(self) -> Outline:
        with located("section"):
            if 2 * self.effective_cover >= self.depth:
                raise InputError("effective_cover must be less than half the depth")
            tee = {"flange_width": self.flange_width, "flange_depth": self.flange_depth}
            return Section(self.width, self.depth, **tee).outline  # type: ignore[arg-type]

    def with_inertia_ratios(self, wanted: Array, sagging: bool) -> SectionDefinition:
        """The sections whose Icr/Ig, for that sign of moment, is `wanted`."""
        return _solve(self, wanted.tobytes(), sagging)

    def with_both(self, sagging: Array, hogging: Array) -> SectionDefinition:
        """With the bottom steel of sections of the first C, and the top steel of the second."""
        below, above = (self.with_inertia_ratios(c, c is sagging) for c in (sagging, hogging))
        return below._replace(bars=[above.bars[0], below.bars[1]])

    def with_steel(self, tension: Array, sagging: bool) -> SectionDefinition:
        compression = np.full_like(tension, self.compression_steel / 100 * self.width * self.depth)
        top, bottom = (compression, tension) if sagging else (tension, compression)
        cover, n = self.effective_cover, self.modular_ratio
        bars = [Layer(top, cover, n), Layer(bottom, self.depth - cover, n)]
        return SectionDefinition(self.outline, bars, TENSILE_STRENGTH)


@lru_cache(maxsize=8)
def _solve(recipe: SectionRecipe, ratios: bytes, sagging: bool) -> SectionDefinition:
    from scipy.optimize.elementwise import find_root

    def miss(log_area: Array, wanted: Array) -> Array:
        section = properties(recipe.with_steel(np.exp(log_area), sagging))
        return np.log((section.sagging if sagging else section.hogging).Icr / section.Ig / wanted)

    wanted = np.frombuffer(ratios)
    bracket = tuple(np.log(recipe.width * recipe.depth * np.array(STEEL_RANGE)))
    found = find_root(miss, bracket, args=(wanted,))
    if not found.success.all():
        raise InputError(
            f"section: no amount of steel gives it C = {wanted[~found.success][0]:g} under "
            f"{'sagging' if sagging else 'hogging'}; change the grid or the section"
        )
    return recipe.with_steel(np.exp(found.x), sagging)
