"""The page of `analyse --report`."""

import gc
import re
from collections.abc import Sequence
from pathlib import Path

from analysis import BeamResult, FrameResult
from analysis.output.records import Record
from analysis.output.summary import result_grids, result_summary
from analysis.output.text import Grid
from analysis.output.verdicts import strength_grid
from analysis.plots.pictures import result_pictures
from analysis.sections.kinds import kind_of
from analysis.structures.structure import sections_of
from scripts.output.pages import Blocks, Page, distinct, render
from scripts.output.structure_tables import input_grids


def structure_page(results: Sequence[BeamResult | FrameResult], records: Sequence[Record]) -> Page:
    parts, blocks = [], Blocks()
    stems = distinct((Path(record["file"]).stem for record in records), "-")
    for result, record, stem in zip(results, records, stems, strict=True):
        structure = result._structure
        pictures = result_pictures(result)
        gc.collect()  # figures refer to themselves, and that of a large beam holds 300 MB
        opening, details = result_grids(record)
        inputs, strengths = input_grids(result), strength_grid(record, always=True)
        if strengths.rows and strengths not in opening:
            details.append(strengths)
        parts.append(
            {
                "name": Path(record["file"]).name,
                "record": record,
                "structure": structure,
                "units": structure._units,
                "concrete": structure.loaded_concrete,
                "kinds": sorted(set(map(kind_of, sections_of(structure.members)))),
                "has_frp": structure._has_frp,
                "is_staged": structure._is_staged,
                "summary": result_summary(record),
                "pictures": pictures.values(),
                "opening": opening,
                "grids": details,
                "inputs": inputs,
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
