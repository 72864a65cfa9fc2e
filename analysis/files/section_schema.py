"""The keys of a section of any kind, and those that place sections along a member."""

import math
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import PlainValidator, model_validator

from analysis.errors import InputError, choose, located
from analysis.files.common_schema import AnyPlate, Layer, Layers, build_each
from analysis.files.documents import Number, Positive, Schema, has_zero, without
from analysis.files.number_schema import Area, Modulus, Place, Size, YieldStrength, in_unit
from analysis.sections.composite import CompositeSection, Girder, Slab
from analysis.sections.kinds import AnySection
from analysis.sections.reinforced import Section
from analysis.sections.steel import Column
from analysis.units import SI, in_use

Named = dict[str, AnySection]


class ConcreteSectionTable(Schema):
    width: Size
    depth: Size
    flange_width: Size | None = None
    flange_depth: Size | None = None
    bottom_flange_width: Size | None = None
    bottom_flange_depth: Size | None = None
    top: Layers = []
    bottom: Layers = []
    top_plate: AnyPlate = None
    bottom_plate: AnyPlate = None

    @model_validator(mode="before")
    @classmethod
    def _without_absent_flanges(cls, data: Any) -> Any:
        for flange in ("flange", "bottom_flange"):
            if has_zero(data, f"{flange}_depth"):
                data = without(data, f"{flange}_depth", f"{flange}_width")
        return data

    def build(self, name: str = "") -> Section:
        above = self.flange_width, self.flange_depth
        below = self.bottom_flange_width, self.bottom_flange_depth
        top = build_each("top", self.top, lambda bars: bars.build(self.width, above))
        bottom = build_each("bottom", self.bottom, lambda bars: bars.build(self.width, below))
        parts = {key: size for key, size in self if "flange" in key}
        parts |= {key: table.build() for key, table in self if "plate" in key and table}
        return Section(self.width, self.depth, top=top, bottom=bottom, name=name, **parts)


class SlabTable(Schema):
    width: Size
    depth: Size


class SteelSizes(Schema):
    area: Area
    inertia: Annotated[Positive, in_unit("inertia")]
    E: Modulus | None = None
    fy: YieldStrength | None = None

    def require_inertia_in_its_unit(self) -> None:
        if self.inertia < self.area**2 / 1000:  # far below even a flat bar's
            unit = in_use().inertia
            other = "cm⁴, in⁴ or m⁴" if in_use() is SI else "ft⁴ or m⁴"
            raise InputError(
                f"inertia: {unit.number(self.inertia)} looks like {other}; give it in {unit}"
            )


class GirderTable(SteelSizes):
    depth: Size

    def build(self) -> Girder:
        self.require_inertia_in_its_unit()
        return Girder(self.depth, self.area, self.inertia, E=self.E, fy=self.fy)


class SteelSectionTable(SteelSizes):
    depth: Size | None = None

    def build(self, name: str = "") -> Column:
        self.require_inertia_in_its_unit()
        return Column(self.area, self.inertia, depth=self.depth, name=name, E=self.E, fy=self.fy)


class CompositeSectionTable(Schema):
    slab: SlabTable
    bars: Layer = None
    girder: GirderTable

    def build(self, name: str = "") -> CompositeSection:
        with located("girder"):
            girder = self.girder.build()
        with located("bars"):
            slab = self.slab.width, math.inf  # which is the flange
            bars = self.bars.build(self.slab.width, slab) if self.bars else None
        return CompositeSection(Slab(self.slab.width, self.slab.depth), girder, bars, name=name)


class SectionNames(Schema):
    section: str | None = None
    sections: list[str] | None = None
    breaks: list[Number] = []
    breaks_at: list[Place] = []

    def named(self, sections: Named) -> list[AnySection]:
        if (self.section is None) == (not self.sections):
            raise InputError("give either section, or sections and breaks")
        names = self.sections or [str(self.section)]
        if not sections:
            raise InputError(f"unknown section {names[0]!r}; add a table [sections.{names[0]}]")
        return [sections[choose("section", name, sections)] for name in names]


def one_of(*tables: type[Schema]) -> Callable[[Any], Any]:
    """Checks a table against the kind that has most of its keys, or else against the first."""

    def check(data: Any) -> Any:
        keys = {key.strip().casefold() for key in data} if isinstance(data, dict) else set()
        return max(tables, key=lambda t: len(keys & t.model_fields.keys())).model_validate(data)

    return check


SectionTable = Annotated[
    Any, PlainValidator(one_of(ConcreteSectionTable, CompositeSectionTable, SteelSectionTable))
]


def named_sections(tables: dict[str, Any]) -> Named:
    sections = {}
    for name, table in tables.items():
        with located(f"sections.{name}"):
            sections[name] = table.build(name)
    return sections
