"""The trainer beside scikit-learn's MLPRegressor, and its time against the rows. One core each.

Run from the repository: python -m benchmarks.trainer
"""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from sklearn.preprocessing import scale
from threadpoolctl import threadpool_limits

from scripts import generate
from training import SigmoidRegressor
from training.split import split_rows
from training.stages import FIRST_ROWS
from training.studies.study_file import load_study
from training.tables.reading import read_table

SETTINGS = {"its defaults": {}, "1,000 iterations": {"tol": 1e-7, "max_iter": 1000}}


def standard_rows(name: str) -> tuple[np.ndarray, np.ndarray]:
    """Both trainers get standardised inputs and targets, which MLPRegressor needs."""
    with tempfile.TemporaryDirectory() as folder:
        generate(name, Path(folder, "rows.parquet"), jobs=1)
        table = read_table(Path(folder, "rows.parquet"))
    return scale(table.numbers(load_study(name).inputs)), scale(table.numbers(["output"])[:, 0])


def against_mlp(name: str) -> None:
    x, y = standard_rows(name)
    train, _, test = split_rows(x, y, seed=0)
    hidden = load_study(name).network.hidden[0]
    # Our history records the error on this many held rows at every epoch, so both are judged there.
    test = np.random.default_rng(0).permutation(test)[:FIRST_ROWS]
    fits = []
    for restarts in (1, load_study(name).network.restarts):
        start = time.perf_counter()
        fit = SigmoidRegressor(hidden, restarts=restarts, random_state=0)
        fit.fit(x[train], y[train], x[test], y[test])
        fits.append((fit, time.perf_counter() - start))
    for label, settings in SETTINGS.items():
        peers = []
        for solver in ("lbfgs", "adam"):
            start = time.perf_counter()
            peer = MLPRegressor(
                hidden_layer_sizes=[hidden],
                activation="logistic",
                solver=solver,
                random_state=0,
                **settings,
            ).fit(x[train], y[train])
            took = time.perf_counter() - start
            peers.append((np.mean((peer.predict(x[test]) - y[test]) ** 2), took, solver))
        goal, theirs, solver = min(peers)
        print(f"{name}, MLPRegressor with {label}: {solver} ends at {goal:.4f} in {theirs:.1f} s")
        for fit, whole in fits:
            rest = whole - fit.history_[-1].seconds  # all that lies outside the epochs
            reached = rest + next((e.seconds for e in fit.history_ if e.validation <= goal), np.inf)
            print(
                f"  ours, {fit.restarts} start(s), is there in {reached:.2f} s, "
                f"ratio {theirs / reached:.1f}, and ends at {fit.validation_mse_:.4f} "
                f"in {whole:.1f} s"
            )


def against_rows() -> None:
    x, y = standard_rows("frame-b01")
    order, times = np.random.default_rng(0).permutation(len(y)), []
    for rows in (order[:70_000], order[:700_000]):
        start = time.perf_counter()
        history = SigmoidRegressor(16, random_state=0).fit(x[rows], y[rows]).history_
        times.append((time.perf_counter() - start, (history[-1].seconds - history[-6].seconds) / 5))
    whole, epoch = np.divide(times[1], times[0])
    print(
        f"700,000 rows against 70,000: the fit {whole:.1f} times as long, a full epoch {epoch:.1f}"
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConvergenceWarning)
    with threadpool_limits(1):
        against_mlp("moment-ti")
        against_mlp("moment-mi")
        against_rows()
