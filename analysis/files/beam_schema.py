"""The keys of a beam file."""

from typing import Annotated

from pydantic import BeforeValidator

from analysis.files.common_schema import build_each
from analysis.files.documents import Number, Positive, Schema
from analysis.files.load_schema import LoadTable
from analysis.files.number_schema import Length, LineLoad, in_unit
from analysis.files.section_schema import Named, SectionNames, SectionTable, named_sections
from analysis.files.structure_schema import StructureTable
from analysis.structures.beam import Beam, Span
from analysis.structures.supports import Support


class SpanTable(SectionNames):
    length: Length
    udl: LineLoad = 0.0
    live: LineLoad = 0.0
    loads: list[LoadTable] = []

    def build(self, sections: Named) -> Span:
        return Span(
            self.length,
            self.named(sections),
            udl=self.udl,
            live_udl=self.live,
            breaks=self.breaks,
            breaks_at=self.breaks_at,
            loads=build_each("loads", self.loads, LoadTable.build),
        )


class SupportTable(Schema):
    type: str = "pin"
    settlement: Annotated[Number, in_unit("size")] = 0.0
    stiffness: Annotated[Positive, in_unit("spring")] | None = None
    rotational_stiffness: Annotated[Positive, in_unit("rotational_spring")] | None = None
    hinge: bool = False
    creeps: bool | None = None

    def build(self) -> Support:
        return Support(**dict(self))


NamedSupport = Annotated[
    SupportTable, BeforeValidator(lambda v: {"type": v} if isinstance(v, str) else v)
]


class BeamTable(StructureTable):
    sections: dict[str, SectionTable]
    spans: list[SpanTable]
    supports: list[NamedSupport] | None = None
    shear_deformation: bool = False

    def build(self) -> Beam:
        sections = named_sections(self.sections)
        supports = build_each("supports", self.supports or [], SupportTable.build)
        return Beam(
            build_each("spans", self.spans, lambda span: span.build(sections)),
            supports=None if self.supports is None else supports,
            shear_deformation=self.shear_deformation,
            **self.options(),
        )
