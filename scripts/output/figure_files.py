"""Writes the figures of a report as SVG and PDF, and its tables as CSV."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from analysis.files.disk import replacing, require_writable
from analysis.output.text import ABSENT, Grid
from analysis.plots.pictures import Picture
from scripts.output.pages import distinct
from training.tables.writing import require_table_path, table_writer

_THOUSANDS = re.compile(r"\d{1,3}(,\d{3})+")


def write_blocks(blocks: Mapping[str, Grid | Picture], folder: Path, *kept: str | Path) -> None:
    """Nothing is written if a file would replace one of `kept`."""
    grids = {folder / f"{name}.csv": b for name, b in blocks.items() if isinstance(b, Grid)}
    drawings = {
        folder / f"{name}.{suffix}": content
        for name, block in blocks.items()
        if isinstance(block, Picture)
        for suffix, content in block.vector_files.items()
    }
    for path in grids:
        require_table_path(path, *kept)
    for path in drawings:
        require_writable(path, *kept)
    for path, grid in grids.items():
        _write_table(grid, path)
    for path, content in drawings.items():
        with replacing(path) as temporary:
            temporary.write_bytes(content)


def _write_table(grid: Grid, path: Path) -> None:
    def plain(cell: Any) -> str:
        text = "" if cell in (None, ABSENT) else str(cell)
        return text.replace(",", "") if _THOUSANDS.fullmatch(text) else text

    heads = [f"{title}: {h}" if title else h for title, own in grid.groups for h in own]
    cells = np.array([[plain(cell) for cell in row] for row in grid.rows], object)
    about = {"title": grid.title} | ({"note": grid.note} if grid.note else {})
    with table_writer(path, about) as write:
        write(dict(zip(distinct(heads, " "), cells.reshape(-1, len(heads)).T, strict=True)))
