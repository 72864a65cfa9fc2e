"""The flags `--report` and `--figures`, which several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from scripts.commands.options import PATH
from scripts.commands.reporting import warn

if TYPE_CHECKING:
    from scripts.output.pages import Page

figures_option = click.option(
    "--figures",
    type=PATH,
    metavar="DIR",
    help="Also write the report's figures as SVG and PDF, and its tables as CSV.",
)


def report_option(text: str) -> Any:
    return click.option("--report", type=PATH, metavar="OUT.html", help=text)


def require_report_paths(report: Path | None, figures: Path | None, *kept: str | Path) -> None:
    """Refuse before the work what could not be written after it."""
    from analysis.files.disk import require_folder, require_suffix, require_writable

    if report:
        require_suffix(report, (".html", ".htm"))
        require_writable(report, *kept)
    if figures:
        require_folder(figures)


def write_report(
    make_page: Callable[[], "Page"], report: Path | None, figures: Path | None, *kept: str | Path
) -> None:
    """`kept` are the command's other files, which a table or a figure must not replace."""
    from analysis.files.disk import write_text
    from analysis.plots.pictures import vector_files

    with vector_files(figures is not None):
        page = make_page()
    warn(report or figures, page.warnings)
    if report:
        write_text(report, page.html)
    if figures:
        from scripts.output.figure_files import write_blocks

        write_blocks(page.blocks, figures, *kept)
