"""What the pages share: the templates, and figures that are part of the page."""

import base64
import io
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from analysis.files.templates import fill_template
from analysis.version import product_version

FORMAT_VERSION = 1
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


def render(template: str, **values: Any) -> str:
    values |= {"version": product_version(), "format_version": FORMAT_VERSION}
    return fill_template(Path(__file__).with_name("templates"), template, values)
