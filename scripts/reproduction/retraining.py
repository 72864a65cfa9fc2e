"""Generates the studies' data sets, trains their networks, and gathers the figures of each."""

import logging
import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from joblib import delayed

from analysis.arrays import Array
from analysis.files.disk import writing
from models import load_network, save_network
from models.prediction.network_set import NetworkSet
from scripts.reproduction.printed import Figures, printed
from scripts.sweeps.local import local_workers
from scripts.sweeps.sweep import sweep_all
from training.comparison.inference import rounding_error
from training.comparison.weights import compare as compare_weights
from training.comparison.weights import response_curves
from training.fit.split import Split, sampled
from training.fit.successive_halving import FIRST_ROWS, ROWS_PER_WEIGHT
from training.fitting import fit_table
from training.metrics import measure
from training.progress import progress
from training.studies.place_study import PlaceStudy
from training.studies.study import DesignTable
from training.studies.study_file import built_in_study
from training.workers import parallel

QUICK_ROWS, QUICK_EPOCHS = 4000, 40
QUICK_POINTS = 2**14  # a Sobol sample stands in for a grid of more than ten times this
COUNTS = "study", "tried", "kept", "dropped", "written", "median_cycles", "most_cycles"
SCATTER_ROWS = 600
REGRESSIONS = ("moment-ti", "deflection-mi")  # the networks whose regressions the papers draw


class Run(NamedTuple):
    """What the comparisons with the papers start from."""

    studies: dict[str, Figures]
    retrained: NetworkSet  # the run's own networks, or in a quick run the shipped ones
    wide: NetworkSet
    seed: int

    def test_mse(self, name: str) -> float:
        """On the paper's scale, of the network that is judged."""
        network = self.retrained.get(name)
        return network.metrics["scaled"]["test"]["mse"] if network else math.nan

    def rows(self, name: str) -> int:
        """Of the study's whole grid. Where this run sampled it, the shipped network has them."""
        if self.studies[name]["whole_grid"]:
            return self.studies[name]["counts"]["kept"]
        return sum(self.retrained[name].metrics[side]["rows"] for side in Split._fields)


def _quick(study: PlaceStudy) -> PlaceStudy:
    brief = {"rows": QUICK_ROWS, "epochs": QUICK_EPOCHS, "restarts": 1}
    changes: Figures = {"network": study.network.model_copy(update=brief)}
    if study.plan.size > 10 * QUICK_POINTS:
        changes["design"] = DesignTable(method="sobol", points=QUICK_POINTS)
    return study.model_copy(update=changes)


def _cost(study: PlaceStudy, rows: int) -> float:
    """The work of a fit, nearly all of which lies in its first stage."""
    settings = study.network
    weights = max(settings.hidden) * (len(study.inputs) + 2)
    first = min(rows, max(ROWS_PER_WEIGHT * weights, FIRST_ROWS))
    return settings.restarts * settings.epochs * first * weights * (weights + 300)


def retrain(names: Sequence[str], out: Path, quick: bool, jobs: int, seed: int) -> Run:
    if not names:
        return Run({}, NetworkSet("retrained"), NetworkSet("wide"), seed)
    studies = [_quick(built_in_study(name)) if quick else built_in_study(name) for name in names]
    files = {out / "data" / f"{study.name}.parquet": study for study in studies}
    figures: dict[str, Figures] = {}
    for rows in dict.fromkeys(study.network.rows for study in studies):
        alike = {path: study for path, study in files.items() if study.network.rows == rows}
        figures |= {
            s.study: {"counts": {key: getattr(s, key) for key in COUNTS}}
            for s in sweep_all(alike, local_workers(jobs), seed, rows)
        }

    costs = {s.name: _cost(s, figures[s.name]["counts"]["written"]) for s in studies}
    folder = (out / "networks").absolute()  # for workers that started elsewhere
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    fits = parallel(jobs, "generator_unordered")(
        delayed(_fit)(files[path], path.absolute(), folder, seed, quick)
        for path in sorted(
            files, key=lambda path: costs[files[path].name], reverse=True
        )  # so that no long fit comes last
    )
    with progress(f"Training {len(files)} networks", sum(costs.values())) as advance:
        for name, found in fits:
            figures[name] |= found
            advance(costs[name])
    narrow = [name for name in names if not name.startswith("wide")]
    wide = NetworkSet("wide" if quick or narrow == list(names) else folder)
    retrained = NetworkSet("retrained") if quick else NetworkSet(folder, narrow)
    return Run({name: figures[name] for name in names}, retrained, wide, seed)


def _warn(study: str, message: str) -> None:
    logging.getLogger("crackspan").warning("warning: %s: %s", study, message)


def _fit(
    study: PlaceStudy, data: Path, folder: Path, seed: int, quick: bool
) -> tuple[str, Figures]:
    skipped: Figures = {"search_time": 0} if quick else {}  # the trial on structures off the grid
    trained = fit_table(data, seed=seed, warn=partial(_warn, study.name), **skipped)
    network, sample, split = trained[:3]
    save_network(network, folder / f"{study.name}.json")

    def pairs(at: Array) -> list[list[float]]:
        at = sampled(at, SCATTER_ROWS, seed)
        predicted = network.compute(sample.rows[at][:, sample.order])
        return [values.round(5).tolist() for values in (sample.targets[at], predicted)]

    rows, targets = sample.rows[split.test][:, sample.order], sample.targets[split.test]
    figures = {
        "inputs": study.inputs,
        "output": study.output,
        "whole_grid": study.design.method == "grid",
        "architecture": network.architecture,
        "metrics": network.metrics.get("scaled", network.metrics),
        "history": network.provenance["history"],
        "test_history": [float(f"{error:.4g}") for error in trained.test_history],
        "scatter": pairs(split.test),
        "ranges": sample.ranges[sample.order].tolist(),
        "outputs": [float(f(sample.targets)) for f in (np.min, np.mean, np.max)],
        "printed": printed()["networks"].get(study.name),
    }
    if study.name in REGRESSIONS:
        sides = split._asdict() | {"all": np.concatenate(split)}
        figures["regression"] = {side: pairs(at) for side, at in sides.items()}
        predicted = network.compute(sample.input_rows)
        figures["r_of_all"] = measure(sample.targets, predicted)["r"]
    if published := NetworkSet("published").get(study.name):
        pair = {
            "retrained": load_network(f"retrained:{study.name}") if quick else network,
            "published": published,
        }
        figures["comparison"] = compare_weights(pair, rows, targets)
        figures["response"] = response_curves(study, pair)
        figures["rounding"] = rounding_error(published, rows, seed, study.network.metric_min_max)
    return study.name, figures
