"""The trainer beside scikit-learn's MLPRegressor, and its time against the rows. One core each.

Run from the repository: python -m benchmarks.trainer
"""

import tempfile
import time
import warnings
from itertools import islice
from pathlib import Path

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from sklearn.preprocessing import scale
from threadpoolctl import threadpool_limits

from benchmarks.timing import seconds
from scripts import generate
from training import SigmoidRegressor
from training.fit.levenberg import Problem, Rows
from training.fit.split import split_rows
from training.fit.successive_halving import FIRST_ROWS, initial_weights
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

    def timed_fit(restarts: int) -> tuple[SigmoidRegressor, float]:
        start = time.perf_counter()
        fit = SigmoidRegressor(hidden, restarts=restarts, random_state=0)
        fit.fit(x[train], y[train], x[test], y[test])
        return fit, time.perf_counter() - start

    # Our fits are short enough for the machine's noise to matter, so the median of five counts.
    fits = [
        sorted((timed_fit(restarts) for _ in range(5)), key=lambda pair: pair[1])[2]
        for restarts in (1, load_study(name).network.restarts)
    ]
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
            reached = next((rest + e.seconds for e in fit.history_ if e.validation <= goal), None)
            when = f"in {reached:.2f} s, ratio {theirs / reached:.1f}" if reached else "never"
            print(
                f"  ours, {fit.restarts} restart(s), is there {when}, "
                f"and ends at {fit.validation_mse_:.4f} in {whole:.1f} s"
            )


def against_rows() -> None:
    """A fit runs most of its epochs on a part of the rows, so full ones are timed by themselves."""
    x, y = standard_rows("frame-b01")
    random, problem = np.random.default_rng(0), Problem(x.shape[1], 16, False, 0.0)
    order, start = random.permutation(len(y)), initial_weights(problem, random)
    rows = Rows(np.vstack([x[order].T, np.ones(len(y))]), y[order])

    def five_epochs(count: int) -> float:
        return seconds(lambda: list(islice(problem.epochs(start, rows.head(count)), 5)), 3)

    ratio = five_epochs(700_000) / five_epochs(70_000)
    print(f"700,000 rows against 70,000: a full epoch takes {ratio:.1f} times as long")


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConvergenceWarning)
    with threadpool_limits(1):
        against_mlp("moment-ti")
        against_mlp("moment-mi")
        against_rows()
