"""The tables and pictures that every paper's networks get."""

from collections.abc import Mapping

import numpy as np
from matplotlib.colors import LogNorm

from analysis.output.text import ABSENT, Grid, brief, fixed, small
from analysis.plots.pictures import Picture, new_figure, picture
from scripts.output.network_plots import (
    draw_history,
    draw_importance,
    draw_regression,
    draw_response,
)
from scripts.output.training_text import HEADINGS, SIDES, metric_cells
from scripts.reproduction.printed import Figures

Studies = Mapping[str, Figures]
Block = Grid | Picture


def count_grid(studies: Studies) -> Grid:
    reasons = list(dict.fromkeys(why for s in studies.values() for why in s["counts"]["dropped"]))
    rows = []
    for name, study in studies.items():
        counts, theirs = study["counts"], (study["printed"] or {}).get("rows")
        numbers = [counts["tried"], *(counts["dropped"].get(why, 0) for why in reasons)]
        numbers += [counts["kept"], theirs, counts["written"]]
        cycles = f"{counts['median_cycles']} / {counts['most_cycles']}"
        rows.append([name, *(ABSENT if n is None else f"{n:,}" for n in numbers), cycles])
    dropped = (f"dropped: {why}" for why in reasons)
    return Grid(
        "Rows",
        ["study", "tried", *dropped, "kept", "printed", "used", "cycles, median / most"],
        rows,
    )


def metric_grid(title: str, studies: Studies) -> Grid:
    def cells(study: Figures, side: str) -> list[str]:
        ours, theirs = (
            metric_cells(study["metrics"][side]),
            metric_cells(study["printed"]["metrics"][side]),
        )
        return [f"{a} ({b})" for a, b in zip(ours, theirs, strict=True)]

    rows = [[name, side, *cells(study, side)] for name, study in studies.items() for side in SIDES]
    return Grid(
        f"{title}: ours, and the printed value in brackets", ["study", "set", *HEADINGS], rows
    )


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
        scatter.set(xlabel="procedure")
    axes[0, 0].set(ylabel="MSE")
    axes[0, 0].legend(frameon=False, fontsize=8)
    axes[1, 0].set(ylabel="network")
    return picture(
        figure,
        "Training curves, with a grey line where a stage takes more rows, and the retrained "
        "output against the procedure's on a sample of the test rows.",
    )


def beam_paper_blocks(studies: Studies, names: list[str]) -> dict[str, list[Block]]:
    own = {name: studies[name] for name in names}
    return {
        "training": [count_grid(own), metric_grid("Table 3", own), training_picture(own)],
        "weights": comparison_blocks(own),
    }


def comparison_blocks(studies: Studies) -> list[Block]:
    """Published against retrained, for the studies whose weights could be read."""
    compared = {name: study for name, study in studies.items() if "comparison" in study}
    rows = [
        [
            name,
            weights,
            found["metrics"]["rows"],
            small(found["metrics"]["rmse"]),
            fixed(found["rms_percent"]),
            brief(found["metrics"]["r"], 5),
        ]
        for name, study in compared.items()
        for weights, found in study["comparison"].items()
    ]
    header = ["study", "weights", "rows", "rms error", "rms error, %", "R"]
    blocks: list[Block] = [
        Grid("Both sets of weights on the same test rows, unscaled", header, rows)
    ]
    for name, study in compared.items():
        blocks += [_by_input(name, study), _responses(name, study)]
    return blocks


def _by_input(name: str, study: Figures) -> Picture:
    found, places = study["comparison"], np.arange(len(study["inputs"]))
    figure, axes = new_figure(1, 4, 1.5 + 0.22 * len(places), sharey=True)
    errors = {weights: np.array(f["rms_by_input"], float) for weights, f in found.items()}
    every = np.array(list(errors.values()))
    norm = LogNorm(np.nanmin(every), np.nanmax(every))
    for ax, (weights, error) in zip(axes[0], errors.items(), strict=False):
        image = ax.imshow(error, cmap="YlOrRd", norm=norm, aspect="auto")
        ax.set(title=weights, xticks=[0, error.shape[1] - 1], xticklabels=["low", "high"])
    figure.colorbar(image, ax=axes[0, 1], label="rms error")
    draw_importance(axes[0, 2:], found)
    axes[0, 0].set_yticks(places, study["inputs"], fontsize=8)
    figure.legend(
        *axes[0, 3].get_legend_handles_labels(), loc="outside lower right", ncols=2, frameon=False
    )
    return picture(
        figure,
        f"{name}: the error in each fifth of each input's range (blank without test rows), and "
        "each input's share of the importance.",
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
