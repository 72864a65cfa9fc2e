"""The page of `train --report`."""

import textwrap
from collections.abc import Callable

import numpy as np
from matplotlib import rc_context

from analysis.arrays import Array
from analysis.output.text import Grid, brief
from analysis.plots.pictures import Picture, new_figure, picture
from models.network import Network
from scripts.output import network_plots as plots
from scripts.output.pages import render
from scripts.output.plot_labels import NO_FONT, Labels, plot_labels
from scripts.output.training_text import fit_summary, training_grids
from training.comparison.importance import garson, olden
from training.fitting import Trained

SHOWN_ROWS, WORST_ROWS, CURVES_ACROSS = 2000, 10, 4


def _label(name: str, width: int = 34) -> str:
    """Matplotlib would take text between dollar signs for a formula."""
    lines = textwrap.wrap(name, width, max_lines=2, placeholder=" …")
    return "\n".join(lines).replace("$", r"\$")


def _thinned(at: Array) -> Array:
    return at[:: -(-len(at) // SHOWN_ROWS)]


def _regression(trained: Trained, predicted: Array, labels: Labels) -> Picture:
    targets, held_out = trained.sample.targets, trained.held_out
    sides = {name: _thinned(at) for name, at in trained.split._asdict().items()}
    panels = {"the network": {n: (targets[at], predicted[at]) for n, at in sides.items()}}
    if held_out is not None:
        at = _thinned(np.arange(len(targets)))
        panels["cross-validated"] = {"held out": (targets[at], held_out[at])}
    figure, axes = new_figure(1, 2, 4.4)
    for ax, (title, sets) in zip(axes[0], panels.items(), strict=False):
        plots.draw_regression(ax, sets, 4)
        ax.set(title=title, xlabel=_label(labels.target, 60), ylabel="prediction")
        ax.legend(frameon=False, markerscale=2)
    if held_out is None:
        axes[0, 1].set_axis_off()
    return picture(figure, "Predictions against targets. On the line they agree.")


def _errors(trained: Trained, predicted: Array) -> Picture:
    errors, network = predicted - trained.sample.targets, trained.network
    figure, ((spread, against, curve),) = new_figure(1, 3, 3.2)
    bins = np.histogram_bin_edges(errors[np.concatenate(trained.split)], 30)
    for name, at in trained.split._asdict().items():
        look = {"color": plots.COLOURS[name], "label": name}
        spread.hist(
            errors[at], bins, weights=np.full(len(at), 100 / len(at)), histtype="step", **look
        )
        against.plot(predicted[_thinned(at)], errors[_thinned(at)], ".", markersize=3, **look)
    against.axhline(0, color="#222222", linewidth=0.6)
    plots.draw_history(curve, network.provenance["history"], trained.test_history)
    spread.set(xlabel="prediction − target", ylabel="% of the set's rows")
    spread.legend(frameon=False, fontsize=8)
    against.set(xlabel="prediction", ylabel="prediction − target")
    curve.set(ylabel="MSE" + " of the logarithm" * network.log_output)
    return picture(figure, "The errors, and how they fell in training.")


def _worst(trained: Trained, predicted: Array) -> Grid:
    sample, at = trained.sample, trained.split.test
    if trained.held_out is not None:
        predicted, at = trained.held_out, np.arange(len(predicted))
    at = at[np.argsort(-np.abs(predicted - sample.targets)[at], kind="stable")[:WORST_ROWS]]
    columns = {"row": sample.row_numbers[at].tolist()}
    if sample.groups is not None:
        columns["group"] = sample.groups[at].tolist()
    for name, values in (("target", sample.targets), ("prediction", predicted)):
        columns[name] = [brief(value, 4) for value in values[at]]
    title = "The largest errors on rows that the fit did not see"
    return Grid(title, list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def _importance(network: Network, rows: Array, labels: Labels) -> Picture:
    figure, axes = new_figure(1, 2, 1.2 + 0.32 * len(network.inputs), sharey=True)
    shares = {"garson": garson(network, rows), "olden": olden(network, rows)}
    plots.draw_importance(axes[0], {"network": shares})
    axes[0, 0].set_yticks(range(rows.shape[1]), map(_label, labels.inputs), fontsize=8)
    axes[0, 0].invert_yaxis()
    return picture(
        figure,
        "Each input's share of the importance, from the weights. Olden's has a sign. Inputs that "
        "move together can trade their shares from one seed to the next.",
    )


def _responses(network: Network, rows: Array, labels: Labels) -> Picture:
    height = -(-rows.shape[1] // CURVES_ACROSS)
    figure, axes = new_figure(height, min(rows.shape[1], CURVES_ACROSS), 2.4 * height, sharey=True)
    middle, shown = np.median(rows, axis=0), rows[_thinned(np.arange(len(rows)))]
    for index, (ax, ends) in enumerate(
        zip(axes.flat, np.array(network.input_ranges), strict=False)
    ):
        line, name = np.tile(middle, (80, 1)), network.inputs[index]
        line[:, index] = np.linspace(ends[0], ends[1], len(line))
        curve = {"network": network.compute(line)}
        plots.draw_response(ax, _label(labels.inputs[index]), line[:, index], curve)
        marks = np.unique(shown[shown[:, index] != network.input_markers.get(name), index])
        ax.plot(marks, 0 * marks, "|", color="#999999", transform=ax.get_xaxis_transform())
    for ax in axes.flat[rows.shape[1] :]:
        ax.set_axis_off()
    figure.supylabel(_label(labels.target, 35 * height), fontsize=9)
    return picture(
        figure,
        "The response to each input, with the others at their medians. Grey marks show the "
        "table's values. Where inputs move together, no row lies near the ends of a curve.",
    )


def _ranges(network: Network, labels: Labels) -> Grid:
    rows = [
        [name, *(brief(end, 5) for end in ends)]
        for name, ends in zip(network.inputs, np.array(network.input_ranges), strict=True)
    ]
    if not labels.are_numbered:
        return Grid("Training ranges", ["input", "least", "greatest"], rows)
    rows = [[str(number), *row] for number, row in enumerate(rows, 1)]
    note = "The plots give an input's number where no installed font can draw its name."
    return Grid("Training ranges", ["input", "name", "least", "greatest"], rows, note)


def training_page(trained: Trained, name: str, warn: Callable[[str], None]) -> str:
    network, rows = trained.network, trained.sample.rows[:, trained.sample.order]
    predicted, labels = network.compute(rows), plot_labels(network)
    if labels.are_numbered:
        warn(NO_FONT)
    with rc_context({"font.family": labels.fonts}):
        sections = {
            "Fit": [*training_grids(network), _regression(trained, predicted, labels)],
            "Errors": [_errors(trained, predicted), _worst(trained, predicted)],
            "Inputs": [
                _ranges(network, labels),
                _importance(network, rows, labels),
                _responses(network, rows, labels),
            ],
        }
    summary = fit_summary(network)
    return render("training.html", name=name, network=network, summary=summary, sections=sections)
