"""The CFRP equation, and refits of its form, on a public workbook of tests."""

from itertools import product
from pathlib import Path

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, located
from analysis.output.text import Grid, fixed
from analysis.plots.pictures import new_figure, picture
from models import Network
from scripts.output.network_plots import draw_regression
from scripts.output.pages import Blocks
from scripts.reproduction.printed import Figures
from training.fitting import fit_table
from training.tables.gaps import read_with_gaps
from training.tables.reading import read_table
from training.workers import MAX_SEED

SOURCE = "NJFUxlab1902/FRP-strengthened-RC-beams-database-and-GUI on GitHub"
LAMINATE = 0.9  # of the span. It is assumed, since the workbook gives no length
FOLDS, SEEDS = 5, 5
COLUMNS = {
    "fc": "f_c'",
    "width": "b",
    "effective_depth": "d",
    "tension_steel": "A_s",
    "compression_steel": "A_s'",
    "fy": "f_y",
    "Es": "E_s",
    "E_cfrp": "E_f",
    "cfrp_width": "b_f",
    "cfrp_thickness": "t_f",
    "span": "L0",
    "shear_span": "a",
    "moment": "M_u",
}
TITLES = {
    "published": "the published equation",
    "random": "a refit, with beams held out at random",
    "series": "a refit, with whole series held out",
    "log_random": "a refit in logarithms, at random",
    "log_series": "a refit in logarithms, by series",
}
Beams = dict[str, Array]


def read_tests(path: Path) -> Beams:
    """The CFRP beams with every value, by the equation's names. A dash means no top bars."""
    with located(path):
        table = read_table(path, COLUMNS.values())
        cells = read_with_gaps(table, list(COLUMNS.values()), skip=True, dash_as_zero=True).rows
        kind = next((name for name in table.columns if name.startswith("FRP type")), "FRP type")
        is_carbon = [str(cell).strip() == "C" for cell in table.columns[table.require(kind)]]
        series = table.labels("Reference")
    kept = (np.array(is_carbon) & ~np.isnan(cells).any(axis=1)).nonzero()
    beams = dict(zip(COLUMNS, cells[kept].T, strict=True))
    if (beams["shear_span"] <= 0).any():
        raise InputError(f"{path}: the shear span a must be greater than 0 in every row")
    return beams | {
        "cfrp_length": LAMINATE * beams["span"],
        "load": 2 * beams["moment"] / (beams["shear_span"] / 1000),
        "series": series[kept],
    }


def _agreement(measured: Array, predicted: Array) -> Figures:
    ratios = predicted / measured
    return {"bias": float(np.median(ratios)), "error": float(100 * np.median(np.abs(ratios - 1)))}


def _held_out(beams: Beams, group: str | None, log: bool, seed: int, jobs: int) -> Array:
    trained = fit_table(
        beams,
        warn=lambda _: None,  # of the one network, which is not used
        target="load",
        like="published:cfrp",
        group=group,
        log=log,
        folds=FOLDS,
        seed=seed % (MAX_SEED + 1),
        jobs=jobs,
    )
    return np.array(trained.held_out)


def figures(network: Network, beams: Beams, seed: int, jobs: int) -> Figures:
    """On the beams within the equation's ranges."""
    rows = np.column_stack([beams[name] for name in network.inputs])
    inside = ~network.outside(rows).any(axis=1)
    data = {name: values[inside] for name, values in beams.items()}
    if (series := len(set(data["series"]))) < FOLDS:
        raise InputError(
            f"the tests need {FOLDS} series within the equation's ranges, not {series}"
        )
    predicted = {"published": [network.compute(rows[inside])]}
    for log, group in product((False, True), (None, "series")):
        runs = [_held_out(data, group, log, seed + n, jobs) for n in range(SEEDS)]
        predicted["log_" * log + (group or "random")] = runs
    found = {n: [_agreement(data["load"], p) for p in runs] for n, runs in predicted.items()}
    return {
        "source": SOURCE,
        "laminate": LAMINATE,
        "cfrp_beams": len(rows),
        "beams": int(inside.sum()),
        "series": series,
        "not_positive": int((predicted["published"][0] <= 0).sum()),
        "methods": {
            name: {key: float(np.median([run[key] for run in runs])) for key in runs[0]}
            | {"errors": [run["error"] for run in runs]}
            for name, runs in found.items()
        },
        "loads": {"measured": data["load"].round(1).tolist()}
        | {name: runs[0].round(1).tolist() for name, runs in predicted.items()},
    }


def blocks(found: Figures) -> Blocks:
    rows = [
        [
            TITLES[name],
            fixed(method["bias"]),
            fixed(method["error"], 1),
            f"{min(errors):.1f} to {max(errors):.1f}"
            if len(errors := method["errors"]) > 1
            else "",
        ]
        for name, method in found["methods"].items()
    ]
    header = ["method", "predicted/measured", "error, %", f"over {SEEDS} seeds"]
    figure, axes = new_figure(1, 3, 3.5, sharex=True, sharey=True)
    for ax, (name, title) in zip(axes[0], TITLES.items(), strict=False):
        pair = found["loads"]["measured"], found["loads"][name]
        draw_regression(ax, {name if name == "published" else "retrained": pair}, 4)
        ax.set_title(title, fontsize=10)
        ax.set(xlabel="measured load, kN")
    axes[0, 0].set(ylabel="predicted load, kN")
    caption = "Each refit predicts beams that it did not see. This is the first seed."
    return {
        "tests": Grid(f"Medians over the beams; the refits in {FOLDS} folds", header, rows),
        "tests-regression": picture(figure, caption),
    }


def summary(found: Figures) -> str:
    errors = (f"  {m['error']:.0f}% for {TITLES[name]}" for name, m in found["methods"].items())
    return "\n".join([f"The median error on {found['beams']} CFRP beams in range:", *errors])
