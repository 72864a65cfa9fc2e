"""Figures that are part of a page."""

import base64
import io
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from matplotlib import rc_context
from matplotlib.figure import Figure

from analysis.plots import plot_deflections, plot_history, plot_moments, plot_shear, plot_structure
from analysis.plots.sections import draw_section
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.sections.kinds import WITH_STRUCTURAL_STEEL

PAGE_WIDTH, PAGE_PIXELS = 10.0, 1200  # the first in inches
SECTIONS_ACROSS, SECTIONS_IN_FIGURE, MOST_SECTIONS = 3, 9, 180
SECTION_HEIGHT = 2.1  # inches
FORMAT_VERSION = 1
# Text stays text, and a PDF gets no Type 3 font, which many journals refuse.
_VECTOR_STYLE: Any = {"svg.fonttype": "none", "svg.hashsalt": "crackspan", "pdf.fonttype": 42}
_DATE_KEYS = {"svg": "Date", "pdf": "CreationDate"}  # left out, so that a rerun gives the same file
_with_vectors = ContextVar("with_vectors", default=False)


class Picture(NamedTuple):
    caption: str
    source: str
    vector_files: Mapping[str, bytes]  # by suffix; empty unless they were asked for


@contextmanager
def vector_files(wanted: bool) -> Iterator[None]:
    """Pictures made inside the block also hold an SVG and a PDF file."""
    token = _with_vectors.set(wanted)
    try:
        yield
    finally:
        _with_vectors.reset(token)


def new_figure(
    rows: int,
    columns: int,
    height: float,
    width: float = PAGE_WIDTH,
    full_width: float = PAGE_WIDTH,
    **options: Any,
) -> tuple[Figure, Any]:
    """Sizes are in inches, and `full_width` fills a page. The axes are rows × columns."""
    figure = Figure(figsize=(width, height), dpi=PAGE_PIXELS / full_width, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def _saved(figure: Figure, suffix: str, metadata: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=suffix, dpi="figure", metadata=metadata)
    return buffer.getvalue()


def picture(figure: Figure, caption: str) -> Picture:
    if engine := figure.get_layout_engine():  # once, or each file would take a trial drawing too
        engine.execute(figure)
        with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
            figure.set_layout_engine(None)
    image, files = base64.b64encode(_saved(figure, "png", {"Software": None})).decode(), {}
    if _with_vectors.get():
        about = {"Title": caption, "Creator": f"crackspan, figure format {FORMAT_VERSION}"}
        with rc_context(_VECTOR_STYLE):
            files = {s: _saved(figure, s, about | {key: None}) for s, key in _DATE_KEYS.items()}
    return Picture(caption, f"data:image/png;base64,{image}", files)


def result_pictures(result: BeamResult | FrameResult) -> dict[str, Picture]:
    """By a name for its file."""
    pictures = _diagrams(result)
    if result._structure._has_history and result.long_term:
        figure, axes = new_figure(2, 1, 6.0, sharex=True, height_ratios=(2, 3))
        for quantity, ax in zip(("load", "deflection"), axes.flat, strict=True):
            plot_history(result, ax, quantity).label_outer()
        caption = "The load that stays, and the largest deflections, against the age."
        pictures["history"] = picture(figure, caption)
    return pictures


def section_pictures(result: BeamResult | FrameResult) -> dict[str, Picture]:
    """By a name for its file."""
    every, units, pictures = result._sections, result._structure._units, {}
    for first in range(0, min(len(every), MOST_SECTIONS), SECTIONS_IN_FIGURE):
        sections = every[first : first + SECTIONS_IN_FIGURE]
        across = 2 if len(sections) == 4 else min(len(sections), SECTIONS_ACROSS)
        rows = math.ceil(len(sections) / across)
        figure = Figure((PAGE_WIDTH, rows * SECTION_HEIGHT), PAGE_PIXELS / PAGE_WIDTH)
        for number, section in enumerate(sections):
            row, column = divmod(number, across)
            ax = figure.add_axes((column / across, 1 - (row + 1) / rows, 1 / across, 1 / rows))
            draw_section(ax, section, units, PAGE_WIDTH / across / SECTION_HEIGHT)
        caption = f"The sections, each to a scale of its own. Sizes: {units.size}."
        if isinstance(result, FrameResult):
            caption += " The top of a column's section is its left face."
        if any(isinstance(each, WITH_STRUCTURAL_STEEL) for each in sections):
            caption += " The flanges of the steel are a sketch, since the input has none."
        if first + SECTIONS_IN_FIGURE == MOST_SECTIONS < len(every):
            caption += f" Only the first {MOST_SECTIONS} of the {len(every):,} sections are drawn."
        name = "cross-sections" + f"-{first // SECTIONS_IN_FIGURE + 1}" * bool(first)
        pictures[name] = picture(figure, caption)
    return pictures


def _diagrams(result: BeamResult | FrameResult) -> dict[str, Picture]:
    if isinstance(result, BeamResult):
        figure, axes = new_figure(4, 1, 10.0, sharex=True)
        plots: Any = (plot_structure, plot_moments, plot_deflections, plot_shear)
        for plot, ax in zip(plots, axes.flat, strict=True):
            plot(result, ax).label_outer()
        caption = "The beam with its loads and cracked zones, and its diagrams."
        return {"diagrams": picture(figure, caption)}
    aspect = sum(result.frame.storeys) / sum(result.frame.bays)
    pictures = {}
    for plot, caption in (
        (plot_structure, "The frame with its loads and cracked zones."),
        (
            plot_moments,
            "Moments about the members' axes, drawn on the tension side. Upright numbers "
            "are those of columns. One that has no room is left out.",
        ),
        (plot_deflections, "Beam deflections from the chord and the columns' sway, exaggerated."),
    ):
        figure, axes = new_figure(1, 1, min(0.75 * PAGE_WIDTH * aspect + 1.2, 30))
        plot(result, axes[0, 0])
        pictures[plot.__name__.removeprefix("plot_")] = picture(figure, caption)
    return pictures
