"""What the reproduction and a training report both draw of a network."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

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
}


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


def draw_response(ax: Any, variable: str, x: ArrayLike, lines: Mapping[str, Any]) -> None:
    for name, line in lines.items():
        width = 2.5 if name == "procedure" else 1.2
        ax.plot(x, np.array(line, float), color=COLOURS[name], label=name, linewidth=width)
    ax.set_xlabel(variable, fontsize=8)
    ax.tick_params(labelsize=8)
