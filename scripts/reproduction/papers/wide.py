"""Beyond the papers: every set of networks on the same random real beams."""

import numpy as np

from analysis.arrays import Array
from analysis.output.text import Grid, Group, fixed
from analysis.plots.pictures import new_figure, picture
from models.prediction.network_set import NetworkSet
from scripts.output.network_plots import COLOURS
from scripts.output.pages import Blocks
from scripts.reproduction import network_blocks as show
from scripts.reproduction.printed import Figures
from scripts.reproduction.retraining import Run
from training.comparison.real_beam_trial import try_long_term, try_on_real_beams
from training.studies.study_file import GROUPS

BEAMS = 5000
QUANTITIES = ("support moments", "mid-span deflections")
PERCENTILES = np.arange(1, 100)


def _percentiles(errors: Array) -> list[float]:
    return np.percentile(errors, PERCENTILES).round(4).tolist()


def figures(run: Run) -> Figures:
    sets = {"published": NetworkSet("published"), "retrained": run.retrained, "wide": run.wide}
    found: Figures = {"claims": [], "beams": BEAMS}
    for quantity, errors in zip(QUANTITIES, try_on_real_beams(sets, BEAMS, run.seed), strict=True):
        spans = errors.spans
        groups = {
            "all": spans > 0,
            "1 span": spans == 1,
            "2 spans": spans == 2,
            "3 to 8": spans > 2,
        }
        found[quantity] = {
            name: {
                group: {
                    "median": float(np.median(sizes[at])),
                    "p95": float(np.percentile(sizes[at], 95)),
                }
                | ({"percentiles": _percentiles(sizes)} if group == "all" else {})
                for group, at in groups.items()
                if at.any() and np.isfinite(sizes[at]).all()
            }
            for name, sizes in errors.by_set.items()
        }
    final = np.percentile(try_long_term(run.wide, BEAMS, run.seed), (50, 95)).tolist()
    return found | {"final deflections": dict(zip(("median", "p95"), final, strict=True))}


def blocks(found: Figures, studies: show.Studies) -> Blocks:
    figure, axes = new_figure(1, 2, 3.4, sharey=True)
    groups = ["all", "1 span", "2 spans", "3 to 8"]
    header: list[str | Group] = ["method", *(Group(g, ("median", "95th")) for g in groups)]
    shown: Blocks = {}
    for ax, quantity in zip(axes[0], QUANTITIES, strict=True):
        rows = []
        for name, errors in found[quantity].items():
            cells = (errors.get(g, {}).get(key) for g in groups for key in ("median", "p95"))
            rows.append([name, *map(fixed, cells)])
            if "all" in errors:
                ax.plot(errors["all"]["percentiles"], PERCENTILES, color=COLOURS[name], label=name)
        ax.set(title=quantity, xlabel="error, % of the beam's largest value", xlim=(0, 25))
        title = f"Errors of {quantity}, %: the median and the 95th percentile"
        shown[quantity.split()[-1]] = Grid(title, header, rows)
    axes[0, 0].set(ylabel="% of places")
    axes[0, 0].legend(frameon=False)
    shown["errors"] = picture(figure, "The share of places that lie within each error.")
    if own := {name: studies[name] for name in GROUPS["wide"] if name in studies}:
        shown |= {"rows": show.count_grid(own), "curves": show.training_picture(own)}
    return shown
