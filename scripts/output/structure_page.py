"""The page of `analyse --report`."""

import gc
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from analysis import Beam, BeamResult, Column, CompositeSection, Frame, FrameResult, Section
from analysis.output.records import Record
from analysis.output.summary import result_grids, result_summary
from analysis.output.text import ABSENT, Grid, Group, brief, fixed
from analysis.plots.pictures import result_pictures
from analysis.sections.kinds import AnySection, kind_of
from analysis.sections.reinforced_state import law_properties
from analysis.solver.laws import LAWS
from analysis.structures.member import HasSections, segments
from analysis.structures.structure import sections_of
from analysis.units import KNM, M
from scripts.output.pages import Blocks, Page, distinct, render

Kind = TypeVar("Kind")


def structure_page(results: Sequence[BeamResult | FrameResult], records: Sequence[Record]) -> Page:
    parts, blocks = [], Blocks()
    stems = distinct((Path(record["file"]).stem for record in records), "-")
    for result, record, stem in zip(results, records, stems, strict=True):
        structure = result._structure
        pictures = result_pictures(result)
        gc.collect()  # figures refer to themselves, and that of a large beam holds 300 MB
        opening, details = result_grids(record)
        tables = _concrete_sections, _composite_sections, _steel_sections, _bars
        inputs = _places(result), *(table(structure) for table in tables), _ageing(result)
        parts.append(
            {
                "name": Path(record["file"]).name,
                "record": record,
                "structure": structure,
                "concrete": structure.loaded_concrete,
                "kinds": sorted(set(map(kind_of, sections_of(structure.members)))),
                "summary": result_summary(record),
                "pictures": pictures.values(),
                "opening": opening,
                "grids": details,
                "inputs": [grid for grid in inputs if grid.rows],
            }
        )
        grids = [grid for grid in (*opening, *details, *inputs) if grid.rows]
        named = zip(distinct(map(_file_name, grids), "-"), grids, strict=True)
        own: Blocks = {**pictures, **dict(named)}
        blocks |= {f"{stem}-{name}": block for name, block in own.items()}
    return Page(render("structure.html", parts=parts), blocks)


def _file_name(grid: Grid) -> str:
    """Its title, without the details that follow a comma or that differ between structures."""
    subject = re.sub(r",[^:]*|of \d[\w ,]* patterns|\bthe\b|'s", "", grid.title)
    return "-".join(re.findall(r"[a-z0-9]+", subject.lower()))


def _name(section: AnySection) -> str:
    """One that has no name is known by its size."""
    if section.name:
        return section.name
    if isinstance(section, Column):
        return f"steel, {section.area:.0f} mm²"
    part = section.slab if isinstance(section, CompositeSection) else section
    return f"{part.width:g} × {part.depth:g}"


def _sections(structure: Beam | Frame, kind: type[Kind]) -> list[Kind]:
    return [s for s in dict.fromkeys(sections_of(structure.members)) if isinstance(s, kind)]


def _concrete_sections(structure: Beam | Frame) -> Grid:
    concrete, steel, law = structure.loaded_concrete, structure.steel, LAWS[structure.law]
    rows = []
    for section in _sections(structure, Section):
        definition = section.definition(steel.Es / concrete.Ec, concrete.ft)
        props = law_properties(definition, law)
        size = f"{section.width:g} × {section.depth:g}"
        if section.flange_width:
            size += f", flange {section.flange_width:g} × {section.flange_depth:g}"
        if section.bottom_flange_width:
            size += (
                f", at the bottom {section.bottom_flange_width:g} × {section.bottom_flange_depth:g}"
            )
        rows.append([section.name, size, brief(props.Iun)])
        for side in (props.sagging, props.hogging):
            rows[-1] += [brief(side.Icr if side.has_steel else None), fixed(side.Mcr / KNM)]
    cracking = "Mcr kNm" if law.cracking_share == 1 else f"{law.cracking_share:.3g}·Mcr kNm"
    heads: list[str | Group] = [
        "name",
        "mm",
        f"{'Ig' if law.gross else 'Iun'} mm⁴",
        *(Group(side, ("Icr mm⁴", cracking)) for side in ("sagging", "hogging")),
    ]
    note = "These are without axial force, which changes both Icr and Mcr."
    return Grid("Sections, as the law takes them", heads, rows, note * isinstance(structure, Frame))


def _composite_sections(structure: Beam | Frame) -> Grid:
    rows = []
    for section in _sections(structure, CompositeSection):
        whole, cracked, moment = section.properties(structure.loaded_concrete, structure.steel)
        sizes = f"{section.slab.width:g} × {section.slab.depth:g}", f"{section.girder.depth:g}"
        found = fixed(whole.depth, 1), brief(whole.inertia), brief(cracked.inertia)
        rows.append([section.name, *sizes, *found, fixed(moment / KNM)])
    header = ["name", "slab mm", "girder mm", "centroid mm", "Iun mm⁴", "Icr mm⁴", "Mcr kNm"]
    return Grid("Composite sections, transformed to concrete", header, rows)


def _steel_sections(structure: Beam | Frame) -> Grid:
    rows = [
        [section.name, f"{section.area:.0f}", brief(section.inertia), brief(section.depth)]
        for section in _sections(structure, Column)
    ]
    return Grid("Steel sections", ["name", "area mm²", "inertia mm⁴", "depth mm"], rows)


def _ageing(result: BeamResult | FrameResult) -> Grid:
    ageing = result.long_term.ageing if result.long_term else {}
    rows = [[_name(s), fixed(own.creep, 3), f"{own.shrinkage:.6f}"] for s, own in ageing.items()]
    return Grid("Creep and shrinkage", ["section", "φ", "ε"], rows)


def _places(result: BeamResult | FrameResult) -> Grid:
    structure, lengths = result._structure, result._solution.members["length"][0] / M
    members: Sequence[HasSections] = structure.members
    rows = [
        [structure.member_name(index), _name(section), fixed(start * length), fixed(end * length)]
        for index, (member, length) in enumerate(zip(members, lengths, strict=True))
        for section, start, end in segments(member)
    ]
    return Grid("Where each section lies", ["member", "section", "from m", "to m"], rows)


def _bars(structure: Beam | Frame) -> Grid:
    layers = [
        (_name(s), face, bars)
        for s in _sections(structure, Section)
        for face in ("top", "bottom")
        for bars in getattr(s, face)
    ]
    layers += [(_name(s), "top", s.bars) for s in _sections(structure, CompositeSection) if s.bars]
    return Grid(
        "Bars",
        ["section", "face", "bars", "spacing mm", "area mm²", "cover to their centre mm"],
        [
            [
                name,
                face,
                f"{bars.count:.3g} Ø{bars.diameter:g}" if bars.diameter else ABSENT,
                brief(bars.spacing),
                fixed(bars.area, 0),
                f"{bars.effective_cover:g}",
            ]
            for name, face, bars in layers
        ],
    )
