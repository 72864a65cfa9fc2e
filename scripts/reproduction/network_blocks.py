"""The tables and pictures that every paper's networks get."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.colors import LogNorm

from analysis.output.text import Grid, Group, brief, fixed, small
from analysis.plots.pictures import Picture, new_figure, picture
from scripts.output.explanation_text import WEAKNESS
from scripts.output.network_plots import (
    draw_history,
    draw_importance,
    draw_regression,
    draw_response,
)
from scripts.output.pages import Blocks
from scripts.output.training_text import HEADINGS, SIDES, metric_cells
from scripts.reproduction.printed import Figures
from training.studies.study_file import load_study

Studies = Mapping[str, Figures]


def grid_values(names: Sequence[str]) -> Grid:
    users: dict[tuple[str, str], list[str]] = {}
    for name in names:
        for variable, axis in load_study(name).grid.items():
            values = ", ".join(f"{value:g}" for value in axis.values or ())
            users.setdefault((variable, values), []).append(name)
    rows = [
        [*axis, "all" if len(own) == len(names) else ", ".join(own)]
        for axis, own in sorted(users.items(), key=lambda item: item[0][0].lower())
    ]
    return Grid("The grid", ["variable", "values", "studies"], rows)


def count_grid(studies: Studies) -> Grid:
    reasons = list(dict.fromkeys(why for s in studies.values() for why in s["counts"]["dropped"]))
    rows = []
    for name, study in studies.items():
        counts = study["counts"]
        numbers = [counts["tried"], *(counts["dropped"].get(why, 0) for why in reasons)]
        numbers += [counts[key] for key in ("kept", "written", "median_cycles", "most_cycles")]
        rows.append([name, *(f"{number:,}" for number in numbers)])
    header: list[str | Group] = ["study", "tried", Group("dropped because", reasons)]
    header += ["kept", "used", Group("cycles", ("median", "most"))]
    return Grid("The rows of this run", header, rows)


def metric_grid(studies: Studies) -> Grid:
    rows = [
        [name, side, source, *metric_cells(metrics[side])]
        for name, study in studies.items()
        for side in SIDES
        for source, metrics in (
            ("ours", study["metrics"]),
            ("printed", study["printed"]["metrics"]),
        )
    ]
    return Grid("The metrics, on the paper's scale", ["study", "set", "source", *HEADINGS], rows)


def training_picture(studies: Studies) -> Picture:
    figure, axes = new_figure(2, len(studies), 5.2)
    for (name, study), (curve, scatter) in zip(studies.items(), axes.T, strict=True):
        draw_history(
            curve, study["history"], study["test_history"], study["metrics"].get("scale", 1.0)
        )
        if study["printed"]:
            goal = study["printed"]["metrics"]["test"]["mse"]
            curve.axhline(goal, color="#222222", linestyle=":", label="printed")
        curve.set(title=name)
        draw_regression(scatter, {"retrained": study["scatter"]})
        scatter.set(xlabel=f"procedure:\n{study['output']}")
    axes[0, 0].set(ylabel="MSE")
    axes[0, 0].legend(frameon=False, fontsize=8)
    axes[1, 0].set(ylabel="network")
    return picture(
        figure,
        "The training, validation and test curves. A dotted line is the printed MSE, and a grey "
        "one marks where a stage takes more rows. The training error includes any rows added off "
        "the grid. Below, the retrained output against the procedure's. Both take a sample of the "
        "test rows.",
    )


def regression_picture(name: str, study: Figures) -> Picture:
    figure, axes = new_figure(1, 4, 2.9, sharex=True, sharey=True)
    for ax, (side, pair) in zip(axes[0], study["regression"].items(), strict=True):
        draw_regression(ax, {side: pair})
        r = study["r_of_all"] if side == "all" else study["metrics"][side]["r"]
        ax.set_title(f"{side}: R = {r:.4f}", fontsize=10)
        ax.set(xlabel=f"procedure: {study['output']}")
    axes[0, 0].set(ylabel=f"network: {study['output']}")
    return picture(
        figure, f"The regressions of {name}. Each panel shows a sample, and its R counts all rows."
    )


def comparison_blocks(studies: Studies) -> Blocks:
    """Published against retrained, for the studies whose weights could be read."""
    compared = {name: study for name, study in studies.items() if "comparison" in study}
    rows = [
        [
            name,
            weights,
            found["metrics"]["rows"],
            small(found["metrics"]["rmse"]),
            fixed(None if study["output"] == "deflection_change" else found["rms_percent"]),
            brief(found["metrics"]["r"], 5),
        ]
        for name, study in compared.items()
        for weights, found in study["comparison"].items()
    ]
    header = ["study", "weights", "rows", "rms error", "rms error, %", "R"]
    blocks: Blocks = {"weights": Grid("Both sets of weights on the same test rows", header, rows)}
    for name, study in compared.items():
        blocks[f"weights-{name}"] = _by_input(name, study)
        blocks[f"weights-{name}-response"] = _responses(name, study)
    return blocks


def _by_input(name: str, study: Figures) -> Picture:
    found, places = study["comparison"], np.arange(len(study["inputs"]))
    figure, axes = new_figure(1, 4, 2.0 + 0.22 * len(places), sharey=True)
    errors = {weights: np.array(f["rms_by_input"], float) for weights, f in found.items()}
    every = np.array(list(errors.values()))
    norm = LogNorm(np.nanmin(every), np.nanmax(every))
    for ax, (weights, error) in zip(axes[0], errors.items(), strict=False):
        image = ax.imshow(error, cmap="YlOrRd", norm=norm, aspect="auto")
        ax.set(title=weights, xticks=[0, error.shape[1] - 1], xticklabels=["low", "high"])
    label = f"rms error in {study['output']}"
    figure.colorbar(image, ax=axes[0, :2], location="bottom", label=label, aspect=40)
    draw_importance(axes[0, 2:], found)
    axes[0, 0].set_yticks(places, study["inputs"], fontsize=8)
    figure.legend(
        *axes[0, 3].get_legend_handles_labels(), loc="outside lower right", ncols=2, frameon=False
    )
    return picture(
        figure,
        f"{name}: the error in each fifth of each input's range (blank without test rows), and "
        f"each input's share of the importance. {WEAKNESS}",
    )


def _responses(name: str, study: Figures) -> Picture:
    figure, axes = new_figure(1, len(study["response"]), 2.6, sharey=True)
    for ax, curve in zip(axes[0], study["response"], strict=True):
        draw_response(ax, curve["variable"], curve["x"], curve["lines"])
    axes[0, 0].set_ylabel(study["output"], fontsize=9)
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside lower right", ncols=3, frameon=False
    )
    return picture(
        figure,
        f"{name}: the response as one variable of a cracked structure changes and the others "
        "stay. The load is a multiple of that structure's.",
    )


def value_grid(
    title: str, rows: list[Figures], labels: list[str], methods: list[str], digits: int = 2
) -> Grid:
    cells = [
        [row[key] for key in labels] + [fixed(row[m], digits) for m in methods] for row in rows
    ]
    return Grid(title, [*labels, *methods], cells)
