"""A result as a notebook shows it: its tables and its drawing."""

from dataclasses import replace
from pathlib import Path

from analysis.files.templates import fill_template
from analysis.output import beam_tables, frame_tables
from analysis.output.records import long_term_record, result_record
from analysis.output.summary import SIGNS, result_grids
from analysis.output.text import Grid
from analysis.plots.pictures import result_pictures
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.results.result import Aged
from analysis.solver.laws import NEVER
from analysis.structures.project import PROJECT_KEYS

TEMPLATES = Path(__file__).with_name("templates")
MOST_ROWS = 40


def _shortened(grid: Grid) -> Grid:
    if len(grid.rows) <= MOST_ROWS:
        return grid
    note = f"The first {MOST_ROWS} of {len(grid.rows):,} rows. {grid.note}"
    return replace(grid, rows=grid.rows[:MOST_ROWS], note=note)


def result_html(result: BeamResult | FrameResult) -> str:
    opening: list[Grid] = []
    if isinstance(result, Aged):
        tables = beam_tables if isinstance(result, BeamResult) else frame_tables
        details = tables.long_term_grids(result._structure._units, long_term_record(result))
    else:
        opening, details = result_grids(result_record(result))
    is_loaded = result.live_on or (isinstance(result, FrameResult) and result.wind)
    is_part = result._solution.law.measure == NEVER or (is_loaded and not result.envelope)
    values = {
        "heading": f"{repr(result).strip('<>')}. {SIGNS}",
        "project": [(PROJECT_KEYS[key], text) for key, text in result._structure.project.items()],
        "warnings": result.warnings,
        "opening": [] if is_part else map(_shortened, opening),  # a part would pass every check
        "pictures": result_pictures(result).values(),
        "details": [_shortened(grid) for grid in details if grid.rows],
    }
    return fill_template(TEMPLATES, "notebook.html", values)
