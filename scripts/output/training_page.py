"""The page of `train --report`."""

import numpy as np

from analysis.arrays import Array
from analysis.output.text import Grid, brief
from analysis.plots.pictures import Picture, picture
from models.accuracy import accuracy_statements
from models.labels import output_label
from scripts.output import network_plots as plots
from scripts.output.explanation_page import explanation_sections
from scripts.output.new_rows_page import new_row_sections
from scripts.output.pages import Blocks, Page, network_page
from scripts.output.plot_labels import Labels, labelled, wrapped
from scripts.output.training_text import fit_summary, training_grids
from training.explanation import sensitivity
from training.fit.split import sampled
from training.fitting import Trained

SHOWN_ROWS, WORST_ROWS = 2000, 10


def _shown(at: Array) -> Array:
    return sampled(at, SHOWN_ROWS, 0)


def _sample_note(count: int) -> str:
    return f" The dots are a random sample of up to {SHOWN_ROWS:,} rows a set." * (
        count > SHOWN_ROWS
    )


def _regression(trained: Trained, predicted: Array, labels: Labels) -> Picture:
    targets, held_out = trained.sample.targets, trained.held_out
    sides = {name: _shown(at) for name, at in trained.split._asdict().items()}
    panels = [{name: (targets[at], predicted[at]) for name, at in sides.items()}]
    caption = "Predictions against targets. On the line they agree."
    if held_out is not None:
        at = _shown(np.arange(len(targets)))
        panels.append({"held out": (targets[at], held_out[at])})
        caption += " On the right, each row is predicted by the fold that held it out."
    figure, axes = plots.print_figure(1, len(panels), 3.2, len(panels) * plots.PRINT_WIDTH / 2)
    for ax, sets in zip(axes[0], panels, strict=True):
        plots.draw_regression(ax, sets, 3)
        ax.set(xlabel=wrapped(labels.target, 50), ylabel=wrapped(f"predicted {labels.target}", 50))
        plots.space_ticks(ax)
        ax.legend(frameon=False, markerscale=2, loc="upper left")
    most = len(trained.split.train if held_out is None else targets)
    return picture(figure, caption + _sample_note(most))


def _errors(trained: Trained, predicted: Array, labels: Labels) -> Picture:
    errors, network = predicted - trained.sample.targets, trained.network
    figure, ((spread, against, curve),) = plots.print_figure(1, 3, 2.4)
    bins = np.histogram_bin_edges(errors[np.concatenate(trained.split)], 30)
    for name, at in trained.split._asdict().items():
        look = {"color": plots.COLOURS[name], "label": name}
        spread.hist(
            errors[at], bins, weights=np.full(len(at), 100 / len(at)), histtype="step", **look
        )
        shown = _shown(at)
        against.plot(predicted[shown], errors[shown], ".", markersize=2, **look)
    against.axhline(0, color="#222222", linewidth=0.6)
    plots.draw_history(curve, network.provenance["history"], trained.test_history)
    error = wrapped(f"error in {labels.target}")
    spread.set(xlabel=error, ylabel="% of the set's rows")
    against.set(xlabel=wrapped(f"predicted {labels.target}"), ylabel=error)
    curve.set(ylabel=wrapped(f"MSE of {'ln ' * network.log_output}{labels.without_units[-1]}"))
    for ax in (spread, against):
        plots.space_ticks(ax)
    curve.legend(frameon=False, loc="upper right")
    caption = "The errors, as prediction − target, and how they fell in training."
    return picture(figure, caption + _sample_note(len(trained.split.train)))


def _worst(trained: Trained, predicted: Array) -> Grid:
    sample, at = trained.sample, trained.split.test
    if trained.held_out is not None:
        predicted, at = trained.held_out, np.arange(len(predicted))
    at = at[np.argsort(-np.abs(predicted - sample.targets)[at], kind="stable")[:WORST_ROWS]]
    columns = {"row": sample.row_numbers[at].tolist()}
    if sample.groups is not None:
        columns["group"] = sample.groups[at].tolist()
    for name, values in (("target", sample.targets), ("prediction", predicted)):
        columns[name + output_label(trained.network).in_brackets] = [
            brief(value, 4) for value in values[at]
        ]
    title = "The largest errors on rows of the table that the fit did not see"
    return Grid(title, list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def training_page(trained: Trained, name: str, data: str) -> Page:
    """`name` is that of the network's file, and `data` that of the table."""
    network, rows = trained.network, trained.sample.input_rows
    predicted, seed = network.compute(rows), network.provenance["seed"]
    typical = slice(trained.sample.typical)
    found = sensitivity(network, rows[typical], trained.sample.targets[typical], "uniform", seed)
    with labelled(network) as labels:
        sections: dict[str, Blocks] = {
            "Fit": {
                **training_grids(network),
                "regression": _regression(trained, predicted, labels),
            },
            **new_row_sections(network, trained.new_rows, labels),
            "Errors": {
                "errors": _errors(trained, predicted, labels),
                "largest-errors": _worst(trained, predicted),
            },
            **explanation_sections(found, labels),
        }
    first, *others = fit_summary(network)
    quoted = "cross-validated or the " * ("cross_validated" in network.metrics)
    worst = " and the worst error" * ("fresh" in network.metrics)
    opening = [
        " ".join([f"{first}.", *others, f"The seed is {seed}."]),
        f"Quote the {quoted}test metrics{worst}. The other rows shaped the fit.",
        *accuracy_statements(network, lambda label: label.short),
    ]
    of_fit = [*network.provenance.get("warnings", []), *filter(None, [trained.miss])]
    warnings = {"Fit": [note.removesuffix(".") for note in of_fit], "Sensitivity": found.warnings}
    page = network_page(
        network, f"{output_label(network).short}, from {data}", name, opening, sections, warnings
    )
    return page._replace(warnings=labels.warnings)
