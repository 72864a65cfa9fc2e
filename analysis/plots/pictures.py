"""Figures that are part of a page."""

import base64
import io
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from analysis.plots import plot_deflections, plot_moments, plot_shear, plot_structure
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult

PAGE_WIDTH = 10.0  # inches


class Picture(NamedTuple):
    caption: str
    source: str


def new_figure(rows: int, columns: int, height: float, **options: Any) -> tuple[Figure, Any]:
    """`height` is in inches. The axes come as an array of rows × columns."""
    figure = Figure(figsize=(PAGE_WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def picture(figure: Figure, caption: str) -> Picture:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=120, metadata={"Software": None})
    return Picture(caption, "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode())


def result_pictures(result: BeamResult | FrameResult) -> list[Picture]:
    if isinstance(result, BeamResult):
        figure, axes = new_figure(4, 1, 10.0, sharex=True)
        plots: Any = (plot_structure, plot_moments, plot_deflections, plot_shear)
        for plot, ax in zip(plots, axes.flat, strict=True):
            plot(result, ax).label_outer()
        return [picture(figure, "The beam with its loads and cracked zones, and its diagrams.")]
    aspect = sum(result.frame.storeys) / sum(result.frame.bays)
    pictures = []
    for plot, caption in (
        (plot_structure, "The frame with its loads and cracked zones."),
        (plot_moments, "Moments about the members' axes, drawn on the tension side."),
        (plot_deflections, "Beam deflections from the chord and the columns' sway, exaggerated."),
    ):
        figure, axes = new_figure(1, 1, min(0.75 * PAGE_WIDTH * aspect + 1.2, 30))
        plot(result, axes[0, 0])
        pictures.append(picture(figure, caption))
    return pictures
