"""The usual other regressors, fitted to the same rows as a network, for `train --compare`."""

import logging
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from joblib import delayed
from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import HistGradientBoostingRegressor, RandomForestRegressor
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVR
from threadpoolctl import threadpool_limits

from analysis.arrays import Array
from analysis.errors import ConvergenceError
from training.fit.sample import Sample
from training.fit.split import Split, sampled
from training.workers import parallel

GAIN = 0.02  # a step of the search must lower the validation MSE by this share
CHECKED_ROWS = 20_000  # of the validation rows, in the search
# A support vector machine is not used if it needs more iterations than both of these allow.
ITERATIONS_PER_ROW, ITERATIONS_TIMES_ROWS = 200, 10**9
LARGEST_LOG = 150  # keeps the metrics of a wild extrapolation finite
Settings = dict[str, Any]


class Ladder(NamedTuple):
    """The values that one setting may take, in order."""

    values: Sequence[float]
    first: float
    bounds: Sequence[float] = ()  # ends beyond which the setting has no meaning

    def cuts_short(self, value: float) -> bool:
        return value in (self.values[0], self.values[-1]) and value not in self.bounds


class Kind(NamedTuple):
    build: Callable[[Settings, Array, int], Any]  # from the settings, the rows and the seed
    ladders: Mapping[str, Ladder]
    most_rows: int | None  # past this, it is fitted to a sample of the training rows


class Baseline(NamedTuple):
    settings: Settings
    at_an_end: list[str]  # the settings for which a wider search might do better
    fitted_rows: int
    predicted: Array  # for each row of the table that it was asked for, and otherwise NaN
    model: Any  # the fitted one; None for a fold


def _linear(settings: Settings, rows: Array, seed: int) -> Any:
    return make_pipeline(StandardScaler(), Ridge(solver="svd", **settings))


def _forest(settings: Settings, rows: Array, seed: int) -> Any:
    return RandomForestRegressor(random_state=seed, **settings)


def _boosting(settings: Settings, rows: Array, seed: int) -> Any:
    return HistGradientBoostingRegressor(early_stopping=False, random_state=seed, **settings)


def _support_vectors(settings: Settings, rows: Array, seed: int) -> Any:
    most = max(ITERATIONS_PER_ROW * len(rows), ITERATIONS_TIMES_ROWS // max(len(rows), 500))
    machine = make_pipeline(StandardScaler(), SVR(max_iter=most, **settings))
    return TransformedTargetRegressor(machine, transformer=StandardScaler())


KINDS = {
    "linear": Kind(_linear, {"alpha": Ladder((1e-9, 1, 10, 100, 1000), 1, [1e-9])}, None),
    "random_forest": Kind(
        _forest,
        {
            "max_features": Ladder((0.2, 0.35, 0.6, 1.0), 0.6, [1.0]),
            "min_samples_leaf": Ladder((1, 3, 10, 30), 1, [1]),
        },
        50_000,
    ),
    "gradient_boosting": Kind(
        _boosting,
        {
            "max_leaf_nodes": Ladder((2, 4, 8, 16, 32, 64, 128), 8, [2]),
            "min_samples_leaf": Ladder((1, 5, 20, 60), 5, [1]),
            "learning_rate": Ladder((0.01, 0.03, 0.1, 0.3), 0.1),
            "max_iter": Ladder((30, 100, 300, 1000, 3000), 300),
        },
        200_000,
    ),
    "support_vector_machine": Kind(
        _support_vectors,
        {
            "gamma": Ladder((0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10), 0.1),
            "epsilon": Ladder((0.001, 0.003, 0.01, 0.03, 0.1, 0.3), 0.03),
            "C": Ladder((0.1, 1, 10, 100, 1000, 10_000), 10),
        },
        5000,
    ),
}


def fit_baselines(
    sample: Sample, splits: Sequence[Split], is_logged: Array | None, seed: int, jobs: int
) -> dict[str, list[Baseline]]:
    """Each kind on each split. After the first split, only the test rows are predicted.

    With `is_logged` they are fitted to the same logarithms as the network, and give plain values.
    """
    logging.getLogger("crackspan").info("Tuning the other regressors")
    rows, targets = sample.fitted_values(is_logged)
    tasks = [(name, split) for name in reversed(KINDS) for split in splits]  # the slowest first
    done = parallel(jobs)(
        delayed(_tuned)(name, KINDS[name], rows, targets, split, split is splits[0], seed)
        for name, split in tasks
    )
    done = [fit._replace(predicted=plain_values(fit.predicted, is_logged)) for fit in done]
    return {
        name: [fit for (own, _), fit in zip(tasks, done, strict=True) if own == name]
        for name in KINDS
    }


def plain_values(predicted: Array, is_logged: Array | None) -> Array:
    return predicted if is_logged is None else np.exp(predicted.clip(max=LARGEST_LOG))


def _tuned(
    name: str, kind: Kind, rows: Array, targets: Array, split: Split, predicts_all: bool, seed: int
) -> Baseline:
    fitted = sampled(split.train, kind.most_rows or len(split.train), seed)
    checked = sampled(split.validation, CHECKED_ROWS, seed)
    failed: list[Settings] = []

    def trial(settings: Settings) -> tuple[float, Any]:
        model = kind.build(settings, rows[fitted], seed)
        with warnings.catch_warnings():
            warnings.simplefilter("error", ConvergenceWarning)
            try:
                model.fit(rows[fitted], targets[fitted])
            except ConvergenceWarning:
                failed.append(settings)
                return np.inf, None
        return float(np.mean((model.predict(rows[checked]) - targets[checked]) ** 2)), model

    predicted = np.full(len(rows), np.nan)
    with threadpool_limits(1):  # for the same bits on any number of cores
        settings, model = climb(trial, kind.ladders)
        if model is None:
            raise ConvergenceError(f"the {name.replace('_', ' ')} of --compare did not converge")
        at = np.concatenate(split) if predicts_all else split.test
        predicted[at] = model.predict(rows[at])
    ends = [
        key
        for key, value in settings.items()
        if kind.ladders[key].cuts_short(value)
        or any(other | {key: value} == settings for other in failed)
    ]
    return Baseline(settings, ends, len(fitted), predicted, model if predicts_all else None)


def climb(
    trial: Callable[[Settings], tuple[float, Any]], ladders: Mapping[str, Ladder]
) -> tuple[Settings, Any]:
    """Move one setting at a time to its next value, for as long as that lowers the error."""
    best = {name: ladder.first for name, ladder in ladders.items()}
    tried, (least, model) = [best], trial(best)
    start = None
    while best != start:
        start = best
        for name, (values, *_) in ladders.items():
            for step in (1, -1):
                while 0 <= (place := values.index(best[name]) + step) < len(values):
                    if (settings := best | {name: values[place]}) in tried:
                        break
                    tried.append(settings)
                    error, other = trial(settings)
                    if not error < (1 - GAIN) * least:
                        break
                    best, least, model = settings, error, other
    return best, model
