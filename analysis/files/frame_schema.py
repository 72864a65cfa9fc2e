"""The keys of a frame file, and their conversion to N and mm."""

from itertools import product
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from analysis.errors import InputError, located, require_finite
from analysis.files.common_schema import (
    Area,
    BarsTable,
    Metres,
    Millimetres,
    StructureTable,
    build_each,
)
from analysis.files.documents import Number, OneOrMore, Positive, Schema, Whole
from analysis.files.load_schema import LoadTable
from analysis.sections.composite import Column, CompositeSection, Girder, Slab
from analysis.structures.frame import Frame, require_frame_size
from analysis.units import KN, M

Numbers = Annotated[OneOrMore[Whole], Field(min_length=1)]


def _numbers_only(value: Any) -> Any:
    if isinstance(value, list):
        return [_numbers_only(item) for item in value]
    require_finite(**{"each load": value})
    return value


class SlabTable(Schema):
    width: Millimetres
    depth: Millimetres


class SteelMember(Schema):
    area: Area
    inertia: Positive

    def require_inertia_in_mm(self) -> None:
        if self.inertia < self.area**2 / 1000:  # far below even a flat bar's
            raise InputError(f"inertia: {self.inertia:g} looks like cm⁴, in⁴ or m⁴; give it in mm⁴")


class GirderTable(SteelMember):
    depth: Millimetres


class BeamSectionTable(Schema):
    floors: Numbers | None = None
    bays: Numbers | None = None
    slab: SlabTable
    bars: BarsTable | None = None
    girder: GirderTable

    def build(self) -> CompositeSection:
        with located("girder"):
            self.girder.require_inertia_in_mm()
            girder = Girder(self.girder.depth, self.girder.area, self.girder.inertia)
        with located("bars"):
            bars = self.bars.build(self.slab.width) if self.bars else None
        return CompositeSection(Slab(self.slab.width, self.slab.depth), girder, bars)


class ColumnTable(SteelMember):
    storeys: Numbers | None = None
    lines: Numbers | None = None

    def build(self) -> Column:
        self.require_inertia_in_mm()
        return Column(self.area, self.inertia)


class FrameLoadTable(LoadTable):
    floor: Whole
    bay: Whole


def _assign(key: str, tables: list[Any], **counts: int) -> dict[tuple[int, ...], Any]:
    """Each member's section. A table with more of the keys in `counts` overrides the others."""
    levels: list[dict[tuple[int, ...], Any]] = [{} for _ in range(len(counts) + 1)]
    everywhere = {name: range(1, count + 1) for name, count in counts.items()}

    def describe(place: tuple[int, ...]) -> str:
        used = [name for name in counts if any(getattr(table, name) for table in tables)] or counts
        return ", ".join(f"{k[:-1]} {n}" for k, n in zip(counts, place, strict=True) if k in used)

    for number, table in enumerate(tables, 1):
        with located(f"{key}[{number}]" if len(tables) > 1 else key):
            section = table.build()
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
    bays: list[Metres]
    storeys: list[Metres]
    udl: Annotated[Any, AfterValidator(_numbers_only)] = 0.0
    live: Annotated[Any, AfterValidator(_numbers_only)] = 0.0
    loads: list[FrameLoadTable] = []
    horizontal: list[Number] | None = None
    bases: OneOrMore[str] = ["fixed"]
    beam: OneOrMore[BeamSectionTable]
    column: OneOrMore[ColumnTable]

    def build(self) -> Frame:
        require_frame_size(len(self.bays), len(self.storeys))
        if not ({"udl", "live"} & self.model_fields_set or self.loads or self.self_weight):
            raise InputError("the key 'udl' is missing; give it, or live, loads or self_weight")
        floors, bays = range(1, len(self.storeys) + 1), range(1, len(self.bays) + 1)
        beams = _assign("beam", self.beam, floors=len(floors), bays=len(bays))
        columns = _assign("column", self.column, storeys=len(floors), lines=len(bays) + 1)
        return Frame(
            [length * M for length in self.bays],
            [height * M for height in self.storeys],
            self.udl,
            [[beams[floor, bay] for bay in bays] for floor in floors],
            [[columns[storey, line] for line in range(1, len(bays) + 2)] for storey in floors],
            *self.materials(),
            bases=self.bases[0] if len(self.bases) == 1 else self.bases,
            horizontal=0.0 if self.horizontal is None else [f * KN for f in self.horizontal],
            law=self.law(),
            live_udl=self.live,
            loads=build_each("loads", self.loads, lambda t: (t.bay, t.floor, t.build())),
            unit_weight=self.weight(),
        )
