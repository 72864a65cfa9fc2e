"""The colours and marks that the plots of beams and frames share."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.path import Path

from analysis.results.members import Zone

INK, CONCRETE, DEAD, LIVE = "#333333", "#dddddd", "#555555", "#009e73"
STEEL = "#8fa3b3"
ZONE_COLOURS = {"hogging": "#d55e00", "sagging": "#0072b2"}
UNCRACKED: dict[str, Any] = {"color": "#777777", "linestyle": "--", "linewidth": 1.1}
CRACKED: dict[str, Any] = {"color": "#b2182b", "linewidth": 1.6}
BAND: dict[str, Any] = {"color": CRACKED["color"], "alpha": 0.13, "linewidth": 0}
LONG_TERM: dict[str, Any] = {"color": "#2166ac", "linestyle": "-.", "linewidth": 1.4}
TOTAL: dict[str, Any] = LONG_TERM | {"linestyle": "-"}
LEAST_TOTAL: dict[str, Any] = LONG_TERM | {"linestyle": ":"}
LABEL: dict[str, Any] = {"fontsize": 8, "ha": "center", "textcoords": "offset points"}
SUPPORT_MARKS = {"pin": "^", "fixed": "s", "spring": r"$\lessgtr$"}
_TURNS = np.linspace(0, 5 * np.pi, 60)
SPIRAL = Path(np.column_stack([_TURNS * np.sin(_TURNS), -_TURNS * np.cos(_TURNS)]))


def legend(ax: Axes, handles: Any = None) -> None:
    """In one row above the axes, where it hides nothing."""
    handles = ax.get_legend_handles_labels()[0] if handles is None else handles
    if handles:
        place: Any = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
        ax.legend(handles=handles, ncols=len(handles), frameon=False, fontsize=8, **place)


def zone_patches(zones: Iterable[Zone]) -> list[Patch]:
    kinds = sorted({zone.kind for zone in zones})
    return [Patch(color=ZONE_COLOURS[kind], label=f"cracked, {kind}") for kind in kinds]


def arrow(
    ax: Axes, tail: tuple[float, float], head: tuple[float, float], colour: str, ends: str = "-|>"
) -> None:
    style = {"arrowstyle": ends, "color": colour, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", head, tail, arrowprops=style)
