"""What follows from a structure's sections, for its page: their places, properties and ageing."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from analysis import Bars, Beam, BeamResult, Column, CompositeSection, Frame, FrameResult, Section
from analysis.output.text import ABSENT, Grid, Group, brief, fixed
from analysis.sections.bar_sizes import size_name
from analysis.sections.kinds import AnySection
from analysis.sections.reinforced_state import law_properties
from analysis.structures.member import HasSections, segments
from analysis.structures.structure import sections_of
from analysis.units import Unit, Units

Kind = TypeVar("Kind")


def section_grids(result: BeamResult | FrameResult) -> list[Grid]:
    """Those that have any row."""
    tables = _concrete_sections, _composite_sections, _bars, _materials
    grids = _places(result), *(table(result._structure) for table in tables), _ageing(result)
    return [grid for grid in grids if grid.rows]


def _brief(unit: Unit, value: float | None) -> str:
    if value is not None and unit.size != 1 and 1e4 <= (own := unit.from_api(value)) < 1e7:
        return f"{own:.0f}"  # an inertia in in⁴ is not written with an exponent
    return brief(value and unit.from_api(value))


def _by(units: Units, width: float, depth: float | None) -> str:
    return f"{units.size.number(width)} × {units.size.number(depth)}"


def _name(section: AnySection, units: Units) -> str:
    """One that has no name is known by its size."""
    if section.name:
        return section.name
    if isinstance(section, Column):
        return f"steel, {units.area.text(section.area, '.0f')}"
    part = section.slab if isinstance(section, CompositeSection) else section
    return _by(units, part.width, part.depth)


def _sections(structure: Beam | Frame, kind: type[Kind]) -> list[Kind]:
    return [s for s in dict.fromkeys(sections_of(structure.members)) if isinstance(s, kind)]


def _concrete_sections(structure: Beam | Frame) -> Grid:
    concrete, steel, law = structure.loaded_concrete, structure.steel, structure._law
    rows, units = [], structure._units
    for section in _sections(structure, Section):
        definition = section._transformed(concrete.Ec, concrete.ft, steel)
        props = law_properties(definition, law)
        size = _by(units, section.width, section.depth)
        if section.flange_width:
            size += f", flange {_by(units, section.flange_width, section.flange_depth)}"
        if section.bottom_flange_width:
            flange = _by(units, section.bottom_flange_width, section.bottom_flange_depth)
            size += f", at the bottom {flange}"
        rows.append([section.name, size, _brief(units.inertia, props.Iun)])
        for side in (props.sagging, props.hogging):
            to_face = law.cracking_share * concrete.ft * props.Iun / side.Mcr
            rows[-1] += [
                units.size.number(to_face, ".1f"),
                _brief(units.inertia, side.Icr if side.has_steel else None),
                units.moment.number(side.Mcr, ".2f"),
            ]
    cracking = f"{law.cracking_share:.3g}·" * (law.cracking_share != 1) + f"Mcr {units.moment}"
    whole = "Ig" if law.gross else "Iun"
    heads: list[str | Group] = [
        "name",
        units.size.name,
        f"{whole} {units.inertia}",
        *(
            Group(side, (f"yt {units.size}", f"Icr {units.inertia}", cracking))
            for side in ("sagging", "hogging")
        ),
    ]
    note = f"Mcr = ft·{whole}/yt, where yt runs from the centroid to the tension face."
    if isinstance(structure, Frame):
        note += " These are without axial force, which changes both Icr and Mcr."
    return Grid("Sections, as the law takes them", heads, rows, note, words=[1])


def _composite_sections(structure: Beam | Frame) -> Grid:
    rows, units = [], structure._units
    size, inertia = units.size, units.inertia
    for section in _sections(structure, CompositeSection):
        whole, cracked, moment = section.properties(structure.loaded_concrete, structure.steel)
        sizes = (
            _by(units, section.slab.width, section.slab.depth),
            size.number(section.girder.depth),
        )
        found = (
            size.number(whole.depth, ".1f"),
            *(_brief(inertia, s.inertia) for s in (whole, cracked)),
        )
        rows.append([section.name, *sizes, *found, units.moment.number(moment, ".2f")])
    header = ["name", *(f"{head} {size}" for head in ("slab", "girder", "centroid"))]
    header += [f"Iun {inertia}", f"Icr {inertia}", f"Mcr {units.moment}"]
    note = "These are without slip." * (structure._slipping_span is not None)
    return Grid("Composite sections, transformed to concrete", header, rows, note)


def _ageing(result: BeamResult | FrameResult) -> Grid:
    structure, units, rows = result._structure, result._structure._units, []
    if not ((term := structure.long_term) and result.long_term):
        return Grid("", [], [])
    has_climate = term.humidity is not None
    for section, own in result.long_term.ageing.items():
        size = [units.size.number(term.notional_size or section.notional_size, ".1f")]
        ageing = fixed(own.creep, 3), f"{own.shrinkage:.6f}"
        rows.append([_name(section, units), *size * has_climate, *ageing])
    note = f"These are at {term.age:g} days, from the humidity by {structure._code.ageing.source}."
    note += " φ is the mean over the changes of the load." * structure._is_staged
    heads = ["section", *[f"h0 {units.size}"] * has_climate, "φ", "ε"]
    return Grid("Creep and shrinkage", heads, rows, note * has_climate)


def _places(result: BeamResult | FrameResult) -> Grid:
    structure, units = result._structure, result._structure._units
    lengths = units.length.from_api(result._solution.members["length"][0])
    members: Sequence[HasSections] = structure.members
    rows = [
        [
            structure.member_name(index),
            _name(section, units),
            fixed(start * length),
            fixed(end * length),
        ]
        for index, (member, length) in enumerate(zip(members, lengths, strict=True))
        for section, start, end in segments(member)
    ]
    heads = ["member", "section", f"from {units.length}", f"to {units.length}"]
    return Grid("Where each section lies", heads, rows)


def _bar_text(bars: Bars, size: Unit) -> str:
    if not bars.diameter:
        return ABSENT
    return f"{bars.count:.3g} {size_name(bars.diameter, size)}"


def _bars(structure: Beam | Frame) -> Grid:
    units, size = structure._units, structure._units.size
    layers = [
        (_name(s, units), face, bars)
        for s in _sections(structure, Section)
        for face in ("top", "bottom")
        for bars in getattr(s, face)
    ]
    layers += [
        (_name(s, units), "top", s.bars) for s in _sections(structure, CompositeSection) if s.bars
    ]
    return Grid(
        "Bars",
        [
            "section",
            "face",
            "bars",
            f"spacing {size}",
            f"area {units.area}",
            f"cover to their centre {size}",
        ],
        [
            [
                name,
                face,
                _bar_text(bars, size),
                _brief(size, bars.spacing),
                units.area.number(bars.area, ".0f"),
                size.number(bars.effective_cover),
            ]
            for name, face, bars in layers
        ],
    )


def _parts(section: AnySection, units: Units) -> Iterator[tuple[str, Any]]:
    """Each part of steel or of FRP, with its name."""
    if isinstance(section, Column):
        yield "the section", section
    elif isinstance(section, CompositeSection):
        yield from [("girder", section.girder), *(("bars", bars) for bars in section.all_bars)]
    else:
        for face in ("top", "bottom"):
            layers = getattr(section, face)
            for number, bars in enumerate(layers, 1):
                yield f"{face} bars" + f", layer {number}" * (len(layers) > 1), bars
            if plate := getattr(section, f"{face}_plate"):
                yield (
                    f"{face} plate, {_by(units, plate.width, plate.thickness)} {units.size}",
                    plate,
                )


def _materials(structure: Beam | Frame) -> Grid:
    """Only if some part is not of the structure's steel."""
    units, rows, has_own = structure._units, [], False
    for section in dict.fromkeys(sections_of(structure.members)):
        for name, part in _parts(section, units):
            E, strength, is_frp = part._material(structure.steel)
            has_own |= part._has_own_material
            sizes = (ABSENT if v != v else units.stress.number(v, ".0f") for v in (E, strength))
            rows.append([_name(section, units), name, "FRP" if is_frp else "steel", *sizes])
    heads = ["section", "part", "material", f"E {units.stress}", f"fy or strength {units.stress}"]
    return Grid("Materials", heads, rows * has_own)
