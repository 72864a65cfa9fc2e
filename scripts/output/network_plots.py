"""What the reproduction and a training report both draw of a network."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.ticker import Formatter, MaxNLocator
from numpy.typing import ArrayLike

from analysis.plots.pictures import new_figure
from models.network import Network
from scripts.output.plot_labels import wrapped

PRINT_WIDTH = 7.0  # inches: two columns of a journal
MARGIN, LETTER = 0.6, 0.64  # inches beside a panel; a digit's width over its font's size
MOST_ACROSS = 4  # panels
COLOURS = {
    "procedure": "#222222",
    "elastic": "#999999",
    "published": "#d55e00",
    "retrained": "#0072b2",
    "wide": "#009e73",
    "train": "#0072b2",
    "validation": "#d55e00",
    "test": "#009e73",
    "all": "#555555",
    "held out": "#009e73",
    "network": "#0072b2",
    "first": "#56b4e9",
    "total": "#0072b2",
}


def print_figure(
    rows: int, columns: int, height: float, width: float = PRINT_WIDTH, sharey: bool = False
) -> tuple[Any, Any]:
    """At its size in print, in inches. A page shows it larger."""
    return new_figure(rows, columns, height, width, PRINT_WIDTH, sharey=sharey)


def input_panels(network: Network) -> tuple[Any, Any]:
    """A panel for each input, with one y axis for all. Spare ones are hidden."""
    count, inches = len(network.inputs), 2.2 if network.vocabulary else 1.7
    height = -(-count // MOST_ACROSS)
    across = -(-count // height)
    figure, axes = print_figure(
        height, across, inches * height, PRINT_WIDTH * min(across / 3, 1), True
    )
    for ax in axes.flat[count:]:
        ax.set_axis_off()
    return figure, axes


def space_ticks(ax: Any) -> None:
    """As many ticks along x as there is room for, with no factor at the end of the axis."""
    inches = ax.figure.get_figwidth() / ax.get_gridspec().ncols - MARGIN
    letters, (low, high) = inches * 72 / (LETTER * rcParams["font.size"]), ax.get_xlim()
    for count in range(6, 0, -1):
        ticks = MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high)
        ticks = ticks[(ticks >= low) & (ticks <= high)]
        ticks[np.abs(ticks) < 1e-9 * (high - low)] = 0
        labels = [Formatter.fix_minus(f"{tick:.10g}") for tick in ticks]
        step = np.diff(ticks).min(initial=high - low) / (high - low)
        if max(map(len, labels), default=0) + 1.5 <= step * letters:
            break
    ax.set_xticks(ticks, labels)


def input_ticks(ax: Any, words: Sequence[str] | None) -> None:
    """Each word stands at its code. They are turned, unless they are few and short."""
    if not words:
        space_ticks(ax)
        return
    is_turned = len(words) * (max(map(len, words)) + 1) > 22
    look = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if is_turned else {}
    labels = [wrapped(word, 18) for word in words]
    ax.set_xticks(range(len(words)), labels, fontsize=min(7, 100 / len(words)), **look)
    ax.set_xlim(-0.5, len(words) - 0.5)


def draw_history(ax: Any, history: ArrayLike, test: ArrayLike, scale: float = 1.0) -> None:
    """With a grey line where a stage takes more rows."""
    rows, *errors = np.array(history).reshape(-1, 3).T
    for side, error in zip(("train", "validation", "test"), (*errors, np.array(test)), strict=True):
        ax.semilogy(error / scale**2, color=COLOURS[side], label=side)
    for epoch in np.flatnonzero(np.diff(rows)):
        ax.axvline(epoch + 0.5, color="#cccccc", linewidth=0.7, zorder=0)
    ax.set(xlabel="epoch")


def draw_regression(ax: Any, sets: Mapping[str, Sequence[Any]], size: float = 2.5) -> None:
    """Each set is targets and predictions."""
    for name, (targets, predicted) in sets.items():
        ax.plot(targets, predicted, ".", markersize=size, color=COLOURS[name], label=name)
    ax.axline((targets[0],) * 2, slope=1, color="#222222", linewidth=0.6)


def draw_importance(axes: Sequence[Any], found: Mapping[str, Mapping[str, Any]]) -> None:
    """Garson's shares on the first axes and Olden's on the second, for each named network."""
    height = 0.8 / len(found)
    for ax, method in zip(axes, ("garson", "olden"), strict=True):
        for number, (name, shares) in enumerate(found.items()):
            places = np.arange(len(shares[method])) + (number + 0.5) * height - 0.4
            ax.barh(places, shares[method], height, color=COLOURS[name], label=name)
        ax.set(title=method.title())
        space_ticks(ax)


def draw_response(ax: Any, variable: str, x: ArrayLike, lines: Mapping[str, Any]) -> None:
    for name, line in lines.items():
        width = 2.5 if name == "procedure" else 1.2
        ax.plot(x, np.array(line, float), color=COLOURS[name], label=name, linewidth=width)
    ax.set_xlabel(variable, fontsize=8)
    ax.tick_params(labelsize=8)
