"""The CFRP equation, refits of its form, and mechanics, on a public workbook of tests."""

import textwrap
from itertools import product
from pathlib import Path
from unicodedata import normalize

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, located
from analysis.output.text import Grid, fixed
from analysis.plots.pictures import new_figure, picture
from analysis.words import as_text
from models import Network
from scripts.output.network_plots import draw_regression
from scripts.output.pages import Blocks
from scripts.reproduction.papers import cfrp_mechanics as mechanics
from scripts.reproduction.papers.cfrp_mechanics import Beams, agreement
from scripts.reproduction.printed import Figures
from training.fitting import fit_table
from training.tables.gaps import read_with_gaps
from training.tables.reading import read_table
from training.tables.table import Table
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
    "mechanics": "plane sections, with nothing fitted",
    "random": "a refit, with beams held out at random",
    "series": "a refit, with whole series held out",
    "log_random": "a refit in logarithms, at random",
    "log_series": "a refit in logarithms, by series",
}
DRAWN = {"published": "published", "mechanics": "procedure"}  # colours; a refit is "retrained"


def _words(table: Table, start: str) -> Array:
    """The codes in the column whose name starts so, in capitals. Its name goes on as a legend."""
    name = next((n for n in table.columns if n.casefold().startswith(start.casefold())), start)
    cells = (normalize("NFKC", as_text(cell)) for cell in table.cells(table.require(name)).tolist())
    return np.array([cell.upper().rstrip(".") for cell in cells])


def read_tests(path: Path) -> Beams:
    """The beams with every value, by the equation's names. A dash means no top bars.

    They have a `strength` only if the workbook has the columns for it.
    """
    with located(path):
        table = read_table(path, COLUMNS.values())
        has_sections = all(map(table.find, mechanics.COLUMNS.values()))
        names = COLUMNS | mechanics.COLUMNS if has_sections else COLUMNS
        cells = read_with_gaps(table, list(names.values()), skip=True, dash_as_zero=True).rows
        beams = dict(zip(names, cells.T, strict=True))
        beams["is_carbon"] = _words(table, "FRP type") == "C"
        beams["row"] = np.array(table.row_numbers)
        beams["series"] = table.labels("Reference")
        if has_sections:
            beams["reported"] = _words(table, "Failure mode")
        is_complete = ~np.isnan(cells).any(axis=1)
        beams = {name: own[is_complete] for name, own in beams.items()}
        if (beams["shear_span"] <= 0).any() or (beams["moment"] <= 0).any():
            raise InputError("the shear span a and M_u must be greater than 0 in every row")
        beams = mechanics.with_strengths(beams) if has_sections else beams
    return beams | {"cfrp_length": LAMINATE * beams["span"], "load": _load(beams, "moment")}


def _load(beams: Beams, moment: str) -> Array:
    """Both loads of four-point bending, in kN."""
    return 2 * beams[moment] / (beams["shear_span"] / 1000)


def _held_out(beams: Beams, group: str | None, log: bool, seed: int, jobs: int) -> Array:
    trained = fit_table(
        {name: beams[name] for name in (*COLUMNS, "cfrp_length", "load", "series")},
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
    """On the CFRP beams within the equation's ranges. `by_failure` is for all the beams."""
    rows = np.column_stack([beams[name] for name in network.inputs])
    inside = beams["is_carbon"] & ~network.outside(rows).any(axis=1)
    data = {name: values[inside] for name, values in beams.items()}
    if (series := len(set(data["series"]))) < FOLDS:
        raise InputError(
            f"the tests need {FOLDS} series within the equation's ranges, not {series}"
        )
    predicted = {"published": [network.compute(rows[inside])]}
    if "strength" in beams:
        predicted["mechanics"] = [_load(data, "strength")]
    for log, group in product((False, True), (None, "series")):
        runs = [_held_out(data, group, log, seed + n, jobs) for n in range(SEEDS)]
        predicted["log_" * log + (group or "random")] = runs
    found = {n: [agreement(data["load"], p) for p in runs] for n, runs in predicted.items()}
    return {
        "source": SOURCE,
        "laminate": LAMINATE,
        "cfrp_beams": int(beams["is_carbon"].sum()),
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
    } | (_of_mechanics(beams, data, predicted["published"][0]) if "strength" in beams else {})


def _of_mechanics(beams: Beams, inside: Beams, published: Array) -> Figures:
    """Beams of one series resemble each other, so it also counts the series that it wins."""
    load, own = inside["load"], _load(inside, "strength")
    each = (inside["series"] == name for name in set(inside["series"]))
    errors = [[agreement(load[at], p[at])["error"] for p in (own, published)] for at in each]
    return {
        "series_won": sum(ours < theirs for ours, theirs in errors),
        "by_failure": mechanics.by_failure(beams),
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
    shown = [name for name in found["methods"] if not name.startswith("log")]
    figure, axes = new_figure(1, len(shown), 3.5, sharex=True, sharey=True)
    for ax, name in zip(axes[0], shown, strict=True):
        pair = found["loads"]["measured"], found["loads"][name]
        draw_regression(ax, {DRAWN.get(name, "retrained"): pair}, 4)
        ax.set_title(textwrap.fill(TITLES[name], 26), fontsize=10)
        ax.set(xlabel="measured load, kN")
    axes[0, 0].set(ylabel="predicted load, kN")
    caption = "Each refit predicts beams that it did not see. This is the first seed."
    shows: Blocks = {
        "tests": Grid(f"Medians over the beams; the refits in {FOLDS} folds", header, rows),
        "tests-regression": picture(figure, caption),
    }
    if "by_failure" in found:
        shows["failures"] = mechanics.failure_grid(found["by_failure"])
    return shows


def summary(found: Figures) -> str:
    errors = (f"  {m['error']:.1f}% for {TITLES[name]}" for name, m in found["methods"].items())
    lines = [f"The median error on {found['beams']} CFRP beams in range:", *errors, ""]
    if "by_failure" in found:
        return "\n".join([*lines, str(mechanics.failure_grid(found["by_failure"]))])
    needed = ", ".join(mechanics.COLUMNS.values())
    return "\n".join([*lines, f"There is no flexural strength without the columns {needed}."])
