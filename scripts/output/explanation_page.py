"""The page of `explain --report`, whose blocks also end that of `train --report`."""

from typing import Any

import numpy as np

from analysis.output.text import ABSENT, Grid, brief
from analysis.plots.pictures import Picture, picture
from models.labels import label_of, labels_of, output_label
from models.network import Network
from scripts.output import network_plots as plots
from scripts.output.explanation_text import SPREADS, sensitivity_grid, weights_grid
from scripts.output.pages import Blocks, Page, network_page
from scripts.output.plot_labels import Labels, labelled, wrapped
from training.explanation import Explanation
from training.fit.split import sampled

MARKS, CURVE_POINTS = 1000, 80


def _by_input(columns: int, labels: Labels, room: float) -> tuple[Any, Any]:
    """Panels side by side, with `room` inches for each input."""
    width = plots.PRINT_WIDTH * (1 if columns > 1 else 0.6)
    figure, axes = plots.print_figure(1, columns, 0.9 + room * len(labels.inputs), width, True)
    axes[0, 0].set_yticks(range(len(labels.inputs)), map(wrapped, labels.without_units[:-1]))
    axes[0, 0].set_ylim(len(labels.inputs) - 0.5, -0.5)
    return figure, axes[0]


def _sensitivity(found: Explanation, labels: Labels) -> Picture:
    figure, axes = _by_input(1 if found.permutation is None else 2, labels, 0.28)
    places = np.arange(len(labels.inputs))
    for shift, name, values in (
        (-0.2, "first", found.sobol_first),
        (0.2, "total", found.sobol_total),
    ):
        axes[0].barh(places + shift, [*values.values()], 0.4, color=plots.COLOURS[name], label=name)
    axes[0].set(xlabel=wrapped(f"Sobol index of {labels.without_units[-1]}", 40))
    axes[0].legend(frameon=False, ncols=2, loc="lower right", bbox_to_anchor=(1, 1), borderpad=0)
    caption = f"Sobol indices, where {SPREADS[found.distribution]}."
    if found.permutation is not None and found.permutation_sd is not None:
        falls, sd = [*found.permutation.values()], [*found.permutation_sd.values()]
        axes[1].barh(places, falls, 0.6, xerr=sd, color=plots.COLOURS["elastic"])
        axes[1].set(xlabel="permutation importance (fall in R²)")
        caption += " Beside them is the permutation importance, with its standard deviation."
    return picture(figure, caption)


def _weights(found: Explanation, labels: Labels) -> Picture:
    figure, axes = _by_input(2, labels, 0.24)
    shares = {"garson": [*found.garson.values()], "olden": [*found.olden.values()]}
    plots.draw_importance(axes, {"network": shares})
    return picture(figure, "Garson's and Olden's shares. Prefer the Sobol indices.")


def marked_values(values: Any, marker: float | None) -> Any:
    """A column's distinct values. Of very many, its ends and a random sample."""
    found = np.unique(values[values != marker])
    return np.r_[found[:1], sampled(found[1:-1], MARKS, 0), found[1:][-1:]]


def _responses(found: Explanation, labels: Labels) -> Picture:
    network, rows = found.network, found.rows
    figure, axes = plots.input_panels(network)
    (height, across), ranges = axes.shape, np.array(network.input_ranges)
    middle, held = ranges.mean(axis=1) if rows is None else np.median(rows, axis=0), []
    for name, known in network.vocabulary.items():
        at = network.inputs.index(name)
        code = 0 if rows is None else int(np.bincount(rows[:, at].astype(int)).argmax())
        middle[at] = code
        held.append(f" Outside its own panel, {label_of(network, name).short} is {known[code]}.")
    for index, (ax, name) in enumerate(zip(axes.flat, network.inputs, strict=False)):
        words = network.vocabulary.get(name)
        line = np.tile(middle, (len(words) if words else CURVE_POINTS, 1))
        line[:, index] = np.linspace(ranges[index, 0], ranges[index, 1], len(line))
        label = wrapped(labels.inputs[index], 100 // max(across, 3))
        plots.draw_response(ax, label, line[:, index], {"network": network.compute(line)})
        if words:
            ax.lines[0].set(linestyle="", marker="o", markersize=4)
        elif rows is not None:
            marks = marked_values(rows[:, index], network.input_markers.get(name))
            ax.plot(marks, 0 * marks, "|", color="#999999", transform=ax.get_xaxis_transform())
        plots.input_ticks(ax, words)
    figure.supylabel(wrapped(labels.target, 28 * height), fontsize="medium")
    others = (
        "in the middle of their ranges."
        if rows is None
        else "at their medians. Grey marks show the table's values."
    )
    return picture(
        figure,
        f"The response to each input, with the others {others}{''.join(held)} Where inputs depend "
        "on each other, parts of a curve may be far from any row.",
    )


def _ranges(network: Network, labels: Labels) -> Grid:
    worded = network.vocabulary
    rows = [
        [label_of(network, n).heading, *(ABSENT if n in worded else brief(e, 5) for e in ends)]
        for n, ends in zip(network.inputs, np.array(network.input_ranges), strict=True)
    ]
    note = "".join(f"{name} is one of: {', '.join(words)}. " for name, words in worded.items())
    if not labels.are_numbered:
        return Grid("Training ranges", ["input", "least", "greatest"], rows, note.rstrip())
    rows = [[str(number), *row] for number, row in enumerate(rows, 1)]
    note += "The plots give an input's number where no installed font can draw its name."
    return Grid("Training ranges", ["input", "name", "least", "greatest"], rows, note)


def _notation(network: Network) -> Blocks:
    labels = labels_of(network)
    grid = Grid("Notation", ["column", "symbol", "meaning", "unit"], [*map(list, labels)])
    return {"notation": grid} if any(label.is_given for label in labels) else {}


def explanation_sections(found: Explanation, labels: Labels) -> dict[str, Blocks]:
    indices: Blocks = {}
    if found.has_converged:  # otherwise a warning says why they are missing
        indices = {"sensitivity": _sensitivity(found, labels), "indices": sensitivity_grid(found)}
    return {
        "Sensitivity": {
            **indices,
            "responses": _responses(found, labels),
            "ranges": _ranges(found.network, labels),
            **_notation(found.network),
        },
        "Garson and Olden": {
            "shares": weights_grid(found),
            "garson-olden": _weights(found, labels),
        },
    }


def explanation_page(found: Explanation, name: str) -> Page:
    """`name` is that of the network's file."""
    network = found.network
    with labelled(network) as labels:
        sections = explanation_sections(found, labels)
    opening = [f"A {network.architecture} network. {network.source}".rstrip(". ") + "."]
    title = f"{output_label(network).short}, by the network {name}"
    page = network_page(network, title, name, opening, sections, {"Sensitivity": found.warnings})
    return page._replace(warnings=labels.warnings)
