"""The page of `analyse --report`."""

import gc
import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

from analysis import BeamResult, FrameResult
from analysis.files.structure_file import StructureFile
from analysis.output.records import Record
from analysis.output.summary import result_grids, result_summary
from analysis.output.text import Grid
from analysis.output.verdicts import strength_grid
from analysis.output.working.checks import workings
from analysis.plots.pictures import result_pictures, section_pictures
from analysis.sections.kinds import kind_of
from analysis.structures.project import PROJECT_KEYS
from analysis.structures.structure import sections_of
from scripts.output.input_tables import input_grids
from scripts.output.pages import Blocks, Page, distinct, render
from scripts.output.structure_tables import section_grids

MOST_COLUMNS = 16  # that fit on a printed page


def structure_page(
    sources: Sequence[StructureFile],
    results: Sequence[BeamResult | FrameResult],
    records: Sequence[Record],
) -> Page:
    parts, blocks = [], Blocks()
    stems = distinct((Path(record["file"]).stem for record in records), "-")
    for source, result, record, stem in zip(sources, results, records, stems, strict=True):
        structure = result._structure
        pictures, drawn = result_pictures(result), section_pictures(result)
        gc.collect()  # figures refer to themselves, and that of a large beam holds 300 MB
        opening, details = result_grids(record)
        inputs, sections = input_grids(source, result), section_grids(result)
        checks, strengths = [*workings(result, record)], strength_grid(record, always=True)
        if strengths.rows and strengths not in opening:
            details.append(strengths)
        parts.append(
            {
                "name": Path(record["file"]).name,
                "digest": hashlib.sha256(source.content).hexdigest(),
                "record": record,
                "structure": structure,
                "units": structure._units,
                "concrete": structure.loaded_concrete,
                "kinds": sorted(set(map(kind_of, sections_of(structure.members)))),
                "has_frp": structure._has_frp,
                "is_staged": structure._is_staged,
                "summary": result_summary(record),
                "pictures": pictures.values(),
                "opening": _fitted(opening),
                "grids": _fitted(details),
                "inputs": inputs,
                "sections": [*drawn.values(), *sections],
                "checks": checks,
            }
        )
        shown = (grid for check in checks for grid in check.grids)
        grids = [grid for grid in (*opening, *details, *sections, *inputs, *shown) if grid.rows]
        named = zip(distinct(map(_file_name, grids), "-"), grids, strict=True)
        own: Blocks = {**pictures, **drawn, **dict(named)}
        blocks |= {f"{stem}-{name}": block for name, block in own.items()}
    return Page(render("structure.html", parts=parts, headings=PROJECT_KEYS), blocks)


def _fitted(grids: Sequence[Grid]) -> list[Grid]:
    return [part for grid in grids for part in grid.in_parts(MOST_COLUMNS)]


def _file_name(grid: Grid) -> str:
    """Its title, without the details that follow a comma or that differ between structures."""
    subject = re.sub(r",[^:]*|of \d[\w ,]* patterns|\bthe\b|'s", "", grid.title)
    return "-".join(re.findall(r"[a-z0-9]+", subject.lower()))
