"""The part of `train --report` that shows the errors on new rows of the study."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.output.text import ABSENT, Grid, brief
from analysis.plots.pictures import Picture, picture
from models.accuracy import signed_errors
from models.labels import label_of, output_label
from models.network import Network
from scripts.output import network_plots as plots
from scripts.output.pages import Blocks
from scripts.output.plot_labels import Labels, wrapped
from scripts.output.training_text import percent_cell
from training.fit.split import sampled

SHOWN_ROWS = 1500


def _places(network: Network, fresh: Mapping[str, Any]) -> Grid:
    unit, columns = output_label(network).in_brackets, {}
    for heading, key in (("worst relative", "worst_at"), ("worst absolute", "worst_absolute_at")):
        if place := fresh[key]:
            values = {**place["inputs"], **place.get("variables", {})}
            cells = [
                (label_of(network, name).heading, v if isinstance(v, str) else brief(v, 5))
                for name, v in values.items()
            ]
            cells += [(f"analysis{unit}", brief(place["target"], 5))]
            cells += [(f"formula{unit}", brief(place["prediction"], 5))]
            share, error = signed_errors(place)
            columns[heading] = [*cells, (f"error{unit}", error), ("error %", share or ABSENT)]
    rows = [[own[0][0], *(cell for _, cell in own)] for own in zip(*columns.values(), strict=True)]
    note = f"Inside the ranges, the 95th percentile of the errors is {percent_cell(fresh['p95'])}%."
    title = f"The worst errors that a search of {fresh['rows']:,} new rows found"
    return Grid(title, ["quantity", *columns], rows, note * (fresh["p95"] is not None))


def _errors(network: Network, fresh: Mapping[str, Any], rows: Array, labels: Labels) -> Picture:
    is_relative = not fresh.get("reaches_zero")
    place = fresh["worst_at" if is_relative else "worst_absolute_at"]
    words = network.vocabulary
    worst = [words[n].index(v) if n in words else v for n, v in place["inputs"].items()]
    worst.append(place["target"])
    rows = np.vstack([sampled(rows, SHOWN_ROWS, 0), worst])
    errors = network.compute(rows[:, :-1]) - rows[:, -1]
    errors = 100 * errors / rows[:, -1] if is_relative else errors
    figure, axes = plots.input_panels(network)
    panels = zip(axes.flat, rows.T, labels.inputs, network.inputs, strict=False)
    for ax, values, label, name in panels:
        ax.plot(values, errors, ".", markersize=1.5, color=plots.COLOURS["network"])
        ax.plot(values[-1], errors[-1], "o", fillstyle="none", color=plots.COLOURS["published"])
        ax.axhline(0, color="#222222", linewidth=0.6)
        ax.set(xlabel=wrapped(label, 100 // max(axes.shape[1], 3)))
        plots.input_ticks(ax, words.get(name))
    name = "relative error (%)" if is_relative else f"error in {labels.target}"
    figure.supylabel(wrapped(name, 28 * len(axes)), fontsize="medium")
    return picture(
        figure,
        "The errors on a sample of the new rows, against each input. The ring marks the worst. The "
        "search gathers rows where the error is large, so the dots do not show how common it is.",
    )


def new_row_sections(network: Network, rows: Array | None, labels: Labels) -> dict[str, Blocks]:
    """`rows` has the network's inputs, and then the target."""
    if rows is None:
        return {}
    fresh = network.metrics["fresh"]
    blocks: Blocks = {"worst-errors": _places(network, fresh)}
    return {"New rows": blocks | {"new-rows": _errors(network, fresh, rows, labels)}}
