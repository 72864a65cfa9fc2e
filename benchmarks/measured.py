"""Runs every law and method over the public table of beams under sustained load.

Run from the repository: python -m benchmarks.measured WORKBOOK [--plot OUT.png] [--write]
docs/validation.md says where the workbook is. --write renews the ratios that the product ships.
"""

import argparse
import json
import sys
import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))  # so that it also runs by its path

from analysis import InputError, StructureWarning, analyse
from analysis.arrays import Array
from analysis.codes.checks import EFFECTIVE_MODULUS, MULTIPLIER
from analysis.output.text import Grid, Group
from analysis.results.prediction_interval import FIRST_KEY, NEAR_CRACKING, RATIOS, band
from analysis.solver.laws import DEFAULT_LAW, LAWS
from benchmarks.sustained_tests import Measured, read_tests

TAIL = 0.05  # on each side of the prediction interval


class Trial(NamedTuple):
    law: str
    key: str  # the first deflection, or the method of the final one
    calculated: Array
    measured: Array

    @property
    def ratios(self) -> Array:
        return self.measured / self.calculated


def trials(tests: list[Measured]) -> Iterator[Trial]:
    first, final = (np.array([getattr(t, name) for t in tests]) for name in ("first", "final"))
    for law in LAWS:
        for method in [MULTIPLIER] if LAWS[law].gross else [EFFECTIVE_MODULUS, MULTIPLIER]:
            results = [analyse(test.under(law, method)) for test in tests]
            at_first, at_last = (
                np.array([state.spans[0].midspan_deflection for state in states if state])
                for states in (results, [result.long_term for result in results])
            )
            if LAWS[law].gross or method == EFFECTIVE_MODULUS:
                yield Trial(law, FIRST_KEY, at_first, first)
            yield Trial(law, method, at_last, final)


def interval(ratios: Array) -> Array:
    """Weibull's positions, with which a new value falls inside as often as is claimed."""
    return np.quantile(ratios, [TAIL, 1 - TAIL], method="weibull")


def covered(ratios: Array, series: Array, bands: Array) -> Array:
    """Whether each beam lies within the range that the other series give for its band."""
    others = (ratios[(series != s) & (bands == b)] for s, b in zip(series, bands, strict=True))
    low, high = np.transpose([interval(found) for found in others])
    return (ratios >= low) & (ratios <= high)


def table(found: list[Trial], series: Array, bands: Array) -> Grid:
    rows, near = [], bands == band(1)
    for trial in found:
        share, ratios = 1 / trial.ratios, trial.ratios
        split, whole = (covered(ratios, series, groups) for groups in (bands, np.zeros(len(bands))))
        shares = split, split[near], split[~near], whole[near]
        rows.append(
            [
                *(trial.law, trial.key),
                *(f"{np.median(share):.2f}", f"{np.median(np.abs(share - 1)):.0%}"),
                *("{:.2f} to {:.2f}".format(*interval(ratios[at])) for at in (near, ~near)),
                *(f"{inside.mean():.0%}" for inside in shares),
            ]
        )
    heads = [
        *("law", "deflection", Group("median", ("bias", "error"))),
        Group("nine in ten", ("near", "beyond")),
        Group("covered", ("all", "near", "beyond", "near, by one range")),
    ]
    note = (
        "Bias is calculated over measured, and the ranges are measured over calculated. Near is "
        f"under {NEAR_CRACKING} Mcr. A series takes no part in the range that is to cover it."
    )
    return Grid("Calculated against measured deflections", heads, rows, note)


def write_ratios(found: list[Trial], demands: Array, bands: Array) -> None:
    laws: dict[str, dict[str, dict[str, list[float]]]] = {}
    for trial in found:
        laws.setdefault(trial.law, {})[trial.key] = {
            name: interval(trial.ratios[bands == name]).round(3).tolist()
            for name in sorted(set(bands))
        }
    record = {"format_version": 1, "least_demand": round(demands.min(), 2), "laws": laws}
    RATIOS.write_text(json.dumps(record) + "\n", "utf-8")


def plot(found: list[Trial], demands: Array, path: Path) -> None:
    from matplotlib.figure import Figure

    shown = {
        (DEFAULT_LAW, FIRST_KEY): "first, default law",
        (DEFAULT_LAW, EFFECTIVE_MODULUS): "final, default law with creep and shrinkage",
        ("aci-318-14", MULTIPLIER): "final, ACI 318-14",
    }
    figure = Figure(figsize=(10, 6.2), layout="constrained")
    axes = figure.subplots(2, len(shown), sharex="row", sharey="row", height_ratios=[3, 2])
    for trial, (above, below) in zip((t for t in found if t[:2] in shown), axes.T, strict=True):
        above.loglog(trial.calculated, trial.measured, ".", color="#0072b2")
        above.axline((1, 1), (10, 10), color="#333333", linewidth=0.7)
        above.set(xlabel="calculated, mm")
        above.set_title(shown[trial.law, trial.key], fontsize=10)
        below.loglog(demands, trial.ratios, ".", color="#0072b2")
        below.axhline(1, color="#333333", linewidth=0.7)
        for start, end in pairwise((demands.min(), NEAR_CRACKING, demands.max())):
            ends = interval(trial.ratios[(demands >= start) & (demands <= end)])
            below.hlines(ends, start, end, color="#d55e00", linestyle="--", linewidth=0.9)
        below.set(xlabel="M/Mcr")
        below.set_xticks([1, 2, 5, 10, 20], ["1", "2", "5", "10", "20"])
        below.set_yticks([0.25, 0.5, 1, 2], ["0.25", "0.5", "1", "2"])
        below.minorticks_off()
    axes[0, 0].set(ylabel="measured, mm")
    axes[1, 0].set(ylabel="measured / calculated")
    figure.savefig(path, dpi=100, metadata={"Software": None})


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args(arguments)
    try:
        tests, left_out = read_tests(options.workbook)
    except (InputError, OSError) as error:
        parser.exit(2, f"error: {error}\n")
    series, demands = np.array([t.series for t in tests]), np.array([t.demand for t in tests])
    bands = np.array([band(demand) for demand in demands])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", StructureWarning)  # laboratory beams are unlike real ones
        found = list(trials(tests))
    print(f"{len(tests)} beams in {len(set(series))} series:", "; ".join(dict.fromkeys(series)))
    print(*(f"{count} left out: {reason}" for reason, count in left_out.items()), sep="\n")
    print(table(found, series, bands))
    if options.plot:
        plot(found, demands, options.plot)
    if options.write:
        write_ratios(found, demands, bands)


if __name__ == "__main__":
    main()
