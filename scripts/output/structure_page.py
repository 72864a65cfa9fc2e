"""The page of `analyse --report`."""

import gc
from collections.abc import Sequence
from itertools import pairwise, product
from pathlib import Path

from analysis import Beam, BeamResult, Concrete, Frame, FrameResult
from analysis.output.records import Record
from analysis.output.summary import result_grids, result_summary
from analysis.output.text import ABSENT, Grid, Group, brief, fixed
from analysis.plots.pictures import result_pictures
from analysis.sections.reinforced_state import law_properties
from analysis.solver.laws import LAWS
from analysis.units import KNM, M
from scripts.output.pages import render


def structure_page(results: Sequence[BeamResult | FrameResult], records: Sequence[Record]) -> str:
    parts = []
    for result, record in zip(results, records, strict=True):
        structure = result.beam if isinstance(result, BeamResult) else result.frame
        pictures = result_pictures(result)
        gc.collect()  # figures refer to themselves, and that of a large beam holds 300 MB
        opening, details = result_grids(record)
        inputs = *_spans(structure), _sections(structure), _bars(structure), _ageing(record)
        parts.append(
            {
                "name": Path(record["file"]).name,
                "record": record,
                "structure": structure,
                "concrete": _concrete(structure),
                "summary": result_summary(record),
                "pictures": pictures,
                "opening": opening,
                "grids": details,
                "inputs": [grid for grid in inputs if grid.rows],
            }
        )
    return render("structure.html", parts=parts)


def _concrete(structure: Beam | Frame) -> Concrete:
    return structure.loaded_concrete if isinstance(structure, Beam) else structure.concrete


def _sections(structure: Beam | Frame) -> Grid:
    concrete, steel = _concrete(structure), structure.steel
    rows = []
    if isinstance(structure, Frame):
        for beam in dict.fromkeys(beam for floor in structure.beam for beam in floor):
            whole, cracked, moment = beam.properties(concrete, steel)
            sizes = f"{beam.slab.width:g} × {beam.slab.depth:g}", f"{beam.girder.depth:g}"
            found = fixed(whole.depth, 1), brief(whole.inertia), brief(cracked.inertia)
            rows.append([*sizes, *found, fixed(moment / KNM)])
        header = ["slab mm", "girder mm", "centroid mm", "Iun mm⁴", "Icr mm⁴", "Mcr kNm"]
        return Grid("Beam sections, transformed to concrete", header, rows)
    law = LAWS[structure.law]
    for section in dict.fromkeys(s for span in structure.spans for s in span.sections):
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
    return Grid("Sections, as the law takes them", heads, rows)


def _ageing(record: Record) -> Grid:
    sections = record.get("long_term", {}).get("sections", ())
    rows = [
        [each["name"], fixed(each["creep"], 3), f"{each['shrinkage']:.6f}"] for each in sections
    ]
    return Grid("Creep and shrinkage", ["section", "φ", "ε"], rows)


def _spans(structure: Beam | Frame) -> list[Grid]:
    if isinstance(structure, Frame):
        places = product(range(1, len(structure.storeys) + 1), range(1, len(structure.bays) + 2))
        columns = [(storey, line, structure.column_at(line, storey)) for storey, line in places]
        sizes = [[s, line, f"{c.area:.0f}", brief(c.inertia)] for s, line, c in columns]
        return [Grid("Columns", ["storey", "line", "area mm²", "inertia mm⁴"], sizes)]
    rows = [
        [number, section.name, fixed(start * span.length / M), fixed(end * span.length / M)]
        for number, span in enumerate(structure.spans, 1)
        for section, (start, end) in zip(span.sections, pairwise((0, *span.breaks, 1)), strict=True)
    ]
    return [Grid("Where each section lies", ["span", "section", "from m", "to m"], rows)]


def _bars(structure: Beam | Frame) -> Grid:
    if isinstance(structure, Frame):
        beams = dict.fromkeys(beam for floor in structure.beam for beam in floor)
        layers = [(f"{b.slab.width:g} × {b.slab.depth:g}", "top", b.bars) for b in beams if b.bars]
    else:
        sections = dict.fromkeys(section for span in structure.spans for section in span.sections)
        layers = [
            (s.name, face, bars)
            for s in sections
            for face in ("top", "bottom")
            for bars in getattr(s, face)
        ]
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
