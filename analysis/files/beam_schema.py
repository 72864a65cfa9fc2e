"""The keys of a beam file, and their conversion to N and mm."""

from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, create_model

from analysis.codes.checks import CHECKS
from analysis.codes.names import design_code_name
from analysis.errors import InputError, choose, located
from analysis.files.common_schema import (
    BarsTable,
    Metres,
    Millimetres,
    StructureTable,
    build_each,
)
from analysis.files.documents import Number, OneOrMore, Positive, Schema
from analysis.files.load_schema import LoadTable
from analysis.sections.reinforced import Section
from analysis.structures.beam import USUAL_LAW, Beam, Span
from analysis.structures.limits import Limits
from analysis.structures.long_term import LongTerm
from analysis.structures.supports import Support
from analysis.units import KNM, M


class SectionTable(Schema):
    width: Millimetres
    depth: Millimetres
    flange_width: Millimetres | None = None
    flange_depth: Millimetres | None = None
    bottom_flange_width: Millimetres | None = None
    bottom_flange_depth: Millimetres | None = None
    top: OneOrMore[BarsTable] = []
    bottom: OneOrMore[BarsTable] = []

    def build(self, name: str) -> Section:
        with located(f"sections.{name}"):
            return Section(
                self.width,
                self.depth,
                top=build_each("top", self.top, lambda bars: bars.build(self.width)),
                bottom=build_each("bottom", self.bottom, lambda bars: bars.build(self.width)),
                flange_width=self.flange_width,
                flange_depth=self.flange_depth,
                bottom_flange_width=self.bottom_flange_width,
                bottom_flange_depth=self.bottom_flange_depth,
                name=name,
            )


class SpanTable(Schema):
    length: Metres
    udl: Number = 0.0
    live: Number = 0.0
    section: str | None = None
    sections: list[str] | None = None
    breaks: list[Number] = []
    loads: list[LoadTable] = []

    def build(self, sections: dict[str, Section]) -> Span:
        if (self.section is None) == (not self.sections):
            raise InputError("give either section, or sections and breaks")
        names = self.sections or [str(self.section)]
        return Span(
            self.length * M,
            [sections[choose("section", name, sections)] for name in names],
            udl=self.udl,
            live_udl=self.live,
            breaks=self.breaks,
            loads=build_each("loads", self.loads, LoadTable.build),
        )


class SupportTable(Schema):
    type: str = "pin"
    settlement: Number = 0.0
    stiffness: Positive | None = None
    rotational_stiffness: Positive | None = None
    hinge: bool = False

    def build(self) -> Support:
        return Support(
            self.type,
            settlement=self.settlement,
            stiffness=self.stiffness,
            rotational_stiffness=self.rotational_stiffness and self.rotational_stiffness * KNM,
            hinge=self.hinge,
        )


NamedSupport = Annotated[
    SupportTable, BeforeValidator(lambda v: {"type": v} if isinstance(v, str) else v)
]


class LongTermTable(Schema):
    creep: Number | None = None
    shrinkage: Number | None = None
    sustained_live: Number | None = None
    method: str | None = None
    humidity: Number | None = None
    loading_age: Number | None = None
    age: Number | None = None
    curing: Number | None = None
    cement: str | None = None
    notional_size: Millimetres | None = None

    def build(self) -> LongTerm:
        with located("long_term"):
            return LongTerm(**{name: value for name, value in self if value is not None})


_LimitKeys: Any = create_model("LimitKeys", __base__=Schema, **dict.fromkeys(CHECKS, (Any, None)))  # type: ignore[call-overload]


class LimitsTable(_LimitKeys):
    HINT: ClassVar[str] = " (a deflection's limit is the number that divides the span)"

    def build(self) -> Limits:
        with located("limits"):
            return Limits(**{name: float(v) if type(v) is int else v for name, v in self})


class BeamTable(StructureTable):
    code: str | None = None
    sections: dict[str, SectionTable]
    spans: list[SpanTable]
    supports: list[NamedSupport] | None = None
    long_term: LongTermTable | None = None
    limits: LimitsTable | None = None
    shear_deformation: bool = False

    def build(self) -> Beam:
        with located("code"):
            code = None if self.code is None else design_code_name(self.code)
        sections = {name: table.build(name) for name, table in self.sections.items()}
        supports = build_each("supports", self.supports or [], SupportTable.build)
        return Beam(
            build_each("spans", self.spans, lambda span: span.build(sections)),
            *self.materials(code),
            supports=None if self.supports is None else supports,
            law=self.law() if "tension_stiffening" in self.model_fields_set else USUAL_LAW,
            unit_weight=self.weight(),
            long_term=self.long_term.build() if self.long_term else None,
            limits=self.limits.build() if self.limits else None,
            shear_deformation=self.shear_deformation,
            code=code,
        )
