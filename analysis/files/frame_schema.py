"""The keys of a frame file."""

from itertools import product
from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator

from analysis.errors import InputError, located, require_finite
from analysis.files.common_schema import build_each
from analysis.files.documents import OneOrMore, Schema, Whole
from analysis.files.load_schema import LoadTable
from analysis.files.number_schema import Force, Length
from analysis.files.section_schema import (
    CompositeSectionTable,
    ConcreteSectionTable,
    Named,
    SectionNames,
    SectionTable,
    SteelSectionTable,
    named_sections,
    one_of,
)
from analysis.files.structure_schema import StructureTable
from analysis.structures.frame import Built, Frame, require_frame_size
from analysis.structures.member import Member
from analysis.units import in_use

Numbers = Annotated[OneOrMore[Whole], Field(min_length=1)]


def _each_in(quantity: str, what: str) -> AfterValidator:
    """For one number, or for lists of them."""

    def converted(value: Any) -> Any:
        if isinstance(value, list):
            return [converted(item) for item in value]
        require_finite(**{f"each {what}": value})
        return getattr(in_use(), quantity).to_api(value)

    return AfterValidator(converted)


class BeamPlaces(Schema):
    floors: Numbers | None = None
    bays: Numbers | None = None


class ColumnPlaces(Schema):
    storeys: Numbers | None = None
    lines: Numbers | None = None


def _member_table(places: type[Schema], *kinds: type[Schema]) -> PlainValidator:
    """A member's table names its sections, or holds the keys of one."""
    return PlainValidator(one_of(*(type(kind.__name__, (kind, places), {}) for kind in kinds)))


_OTHERS = SectionNames, ConcreteSectionTable
BeamTable = Annotated[
    Any, _member_table(BeamPlaces, CompositeSectionTable, *_OTHERS, SteelSectionTable)
]
ColumnTable = Annotated[
    Any, _member_table(ColumnPlaces, SteelSectionTable, *_OTHERS, CompositeSectionTable)
]


def _built(table: Any, named: Named) -> Built:
    if not isinstance(table, SectionNames):
        return table.build()
    member = Member(table.named(named), breaks=table.breaks, breaks_at=table.breaks_at)
    return member if len(member.sections) > 1 else member.sections[0]


class FrameLoadTable(LoadTable):
    floor: Whole
    bay: Whole


def _assign(key: str, tables: list[Any], named: Named, **counts: int) -> dict[tuple[int, ...], Any]:
    """Each member's section. A table with more of the keys in `counts` overrides the others."""
    levels: list[dict[tuple[int, ...], Any]] = [{} for _ in range(len(counts) + 1)]
    everywhere = {name: range(1, count + 1) for name, count in counts.items()}

    def describe(place: tuple[int, ...]) -> str:
        used = [name for name in counts if any(getattr(table, name) for table in tables)] or counts
        return ", ".join(f"{k[:-1]} {n}" for k, n in zip(counts, place, strict=True) if k in used)

    for number, table in enumerate(tables, 1):
        with located(f"{key}[{number}]" if len(tables) > 1 else key):
            section = _built(table, named)
            chosen = {name: getattr(table, name) or everywhere[name] for name in counts}
            for name, count in counts.items():
                if not all(1 <= n <= count for n in chosen[name]):
                    raise InputError(f"{name} must lie from 1 to {count}")
            target = levels[sum(bool(getattr(table, name)) for name in counts)]
            for place in product(*map(set, chosen.values())):
                if place in target:
                    raise InputError(f"{describe(place)} already has a section; give it one only")
                target[place] = section
    sections = {place: section for level in levels for place, section in level.items()}
    for place in product(*everywhere.values()):
        if place not in sections:
            raise InputError(f"{key}: {describe(place)} has no section; add a [[{key}]] for it")
    return sections


class FrameTable(StructureTable):
    bays: list[Length]
    storeys: list[Length]
    udl: Annotated[Any, _each_in("line_load", "load")] = 0.0
    live: Annotated[Any, _each_in("line_load", "load")] = 0.0
    loads: list[FrameLoadTable] = []
    precamber: Annotated[Any, _each_in("size", "precamber")] = 0.0
    horizontal: list[Force] | None = None
    wind: list[Force] = []
    patterns: str | None = None
    bases: OneOrMore[str] = ["fixed"]
    sections: dict[str, SectionTable] = {}
    beam: OneOrMore[BeamTable]
    column: OneOrMore[ColumnTable]

    def build(self) -> Frame:
        require_frame_size(len(self.bays), len(self.storeys))
        is_loaded = self.loads or self.self_weight or self.wind or self.horizontal or self.long_term
        if not ({"udl", "live"} & self.model_fields_set or is_loaded):
            raise InputError(
                "the frame has no load; give udl, live, loads, horizontal, wind or self_weight"
            )
        floors, bays = range(1, len(self.storeys) + 1), range(1, len(self.bays) + 1)
        named = named_sections(self.sections)
        beams = _assign("beam", self.beam, named, floors=len(floors), bays=len(bays))
        columns = _assign("column", self.column, named, storeys=len(floors), lines=len(bays) + 1)
        return Frame(
            self.bays,
            self.storeys,
            self.udl,
            [[beams[floor, bay] for bay in bays] for floor in floors],
            [[columns[storey, line] for line in range(1, len(bays) + 2)] for storey in floors],
            bases=self.bases[0] if len(self.bases) == 1 else self.bases,
            horizontal=0.0 if self.horizontal is None else self.horizontal,
            live_udl=self.live,
            loads=build_each("loads", self.loads, lambda t: (t.bay, t.floor, t.build(self.cases))),
            precamber=self.precamber,
            wind=self.wind,
            patterns=self.patterns,
            **self.options(),
        )
