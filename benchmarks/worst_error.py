"""`train --max-error` beside scikit-learn's MLPRegressor, and its stated errors beside a sample.

Run from the repository: python -m benchmarks.worst_error
"""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from sklearn.compose import TransformedTargetRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from threadpoolctl import threadpool_limits

from benchmarks.timing import ROOT
from models.network import in_logs
from tests.support.builders import CASES
from tests.support.dense import dense_rows, errors_of
from training import train
from training.tables.reading import read_table

INERTIA = CASES / "effective-inertia-study.toml"
EXAMPLES = ROOT / "examples" / "studies"
STUDIES = [
    (INERTIA, "Ie_Ig", "2%"),
    (CASES / "deflection-study.toml", "sag", "2%"),
    (EXAMPLES / "final-deflection.toml", "final", "0.5%"),
    (EXAMPLES / "moving-load.toml", "inertia_ratio", "0.5%"),
]
POINTS, SEEDS = 400_000, range(10, 15)


def against_mlp(folder: Path) -> None:
    """The peer gets the same number of units, the same training rows and the same logarithms."""
    dense = dense_rows(INERTIA, POINTS, folder)  # which also compiles the solver
    start = time.perf_counter()
    network = train(INERTIA, target="Ie_Ig", max_error="2%", split_out=folder / "split.parquet")
    ours, hidden = time.perf_counter() - start, len(network.hidden_biases)
    print(
        f"ours, {network.architecture}: {ours:.1f} s with its analyses; it states "
        f"{network.metrics['fresh']['worst']:.2%}, and the sample has "
        f"{errors_of(network, dense)[0].max():.2%}"
    )
    table = read_table(folder / "split.parquet")
    added = table.numbers([*network.inputs, "Ie_Ig"])[table.columns["set"] == "train"]
    train(INERTIA, target="Ie_Ig", epochs=1, search_time=0, split_out=folder / "plain.parquet")
    table = read_table(folder / "plain.parquet")
    plain = table.numbers([*network.inputs, "Ie_Ig"])[table.columns["set"] == "train"]
    tried = in_logs(np.column_stack([dense[name] for name in network.inputs]), network.is_logged)
    for label, rows in (("the study's own rows", plain), ("our rows", added)):
        start, worst = time.perf_counter(), []
        for seed in range(5):
            settings = {"solver": "lbfgs", "max_iter": 5000, "tol": 1e-9, "random_state": seed}
            peer = MLPRegressor(hidden_layer_sizes=[hidden], activation="logistic", **settings)
            peer = TransformedTargetRegressor(
                make_pipeline(StandardScaler(), peer), transformer=StandardScaler()
            )
            peer.fit(in_logs(rows[:, :-1], network.is_logged), np.log(rows[:, -1]))
            worst.append(np.abs(np.exp(peer.predict(tried)) / dense["Ie_Ig"] - 1).max())
        took = (time.perf_counter() - start) / len(worst)
        print(
            f"MLPRegressor on {label}: {took:.1f} s a fit, {took / ours:.2f} of our time; of five "
            f"seeds, the worst error is {min(worst):.1%} at best and {np.median(worst):.1%} at "
            "the median"
        )


def against_samples(folder: Path) -> None:
    for study, target, goal in STUDIES:
        dense = dense_rows(study, POINTS, folder)
        for label, options in (("plain", {"hidden": 6}), (goal, {"max_error": goal})):
            found = []
            for seed in SEEDS:
                start = time.perf_counter()
                network = train(study, target=target, seed=seed, **options)
                took, stated = time.perf_counter() - start, network.metrics["fresh"]["worst"]
                worst = errors_of(network, dense)[0].max()
                found.append((len(network.hidden_biases), took, 100 * worst, stated / worst))
            spans = (f"{min(own):.3g} to {max(own):.3g}" for own in zip(*found, strict=True))
            text = "units {}, seconds {}, the sample's worst {}%, stated over that {}"
            print(f"{study.stem}, {label}: {text.format(*spans)}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with threadpool_limits(1), tempfile.TemporaryDirectory() as name:
        against_mlp(Path(name))
        against_samples(Path(name))
