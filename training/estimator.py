"""A scikit-learn regressor with one hidden sigmoid layer, trained by Levenberg-Marquardt."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from analysis.arrays import Array
from models.network import ACTIVATIONS, Network
from training.fit.blas import one_blas_thread
from training.fit.levenberg import Problem, Rows
from training.fit.scaling import Scaling
from training.fit.successive_halving import Fit, Stages, initial_weights
from training.fit.weighting import merged

MAX_WEIGHTS = 10_000  # JᵀJ takes 0.8 GB there


class Epoch(NamedTuple):
    """The errors are mean squares in the target's units, on that stage's rows."""

    rows: int
    train: float
    validation: float
    seconds: float


class Selector(Protocol):
    @property
    def anchors(self) -> tuple[Array, Array, Array] | None:
        """Inputs, targets and weights of more rows to fit. The data's own weigh 1 in all."""

    def __call__(self, network: Network, validation_mse: float) -> Any:
        """The lowest is the best."""


class SigmoidRegressor(RegressorMixin, BaseEstimator):
    """A scikit-learn regressor with one hidden sigmoid layer, trained by Levenberg-Marquardt.

    It scales the inputs and the target itself, so they may have any units. A large set is fitted in
    stages. Each stage has four times the rows of the one before, and a third of its epochs. The
    stages end when more rows no longer lower the validation error.

    Parameters
    ----------
    hidden : int, default 10
        The number of hidden units.
    output_activation : {"sigmoid", "identity"}, default "sigmoid"
    max_epochs : int, default 300
        The most epochs of the first stage.
    patience : int, default 25
        A stage stops after this many epochs with no gain on the validation rows. It keeps its best
        weights.
    restarts : int, default 1
        The number of fits from random initial weights. The better half go on after 10, 25 and 60
        epochs, and the best third go on after each stage.
    decay : float, default 1e-9
        The penalty on the squared weights, which is added to the scaled mean squared error.
    smoothing : float, default 0
        A further penalty on the weights of each input, times the square of the widest gap between
        its values. It stops the network from swinging between the few levels of a coarse grid.
    validation_fraction : float, default 0.15
        The share of the rows that is held back, unless `fit` gets `X_val` and `y_val`.
    random_state : int, optional
        The seed of the initial weights and of the order of the rows.

    Attributes
    ----------
    network_ : Network
        The fitted network.
    history_ : list
        The rows, the errors and the elapsed seconds of each epoch.
    monitored_mse_ : list of float
        The mean squared error at each epoch on the rows of `monitor`, if `fit` got any.
    validation_mse_ : float
        The mean squared error of the kept weights, in the square of the target's unit.

    Examples
    --------
    >>> import numpy as np
    >>> import crackspan as cs
    >>> x = np.linspace(0, 3, 100)[:, None]
    >>> regressor = cs.SigmoidRegressor(hidden=3, output_activation="identity", random_state=0)
    >>> regressor.fit(x, np.sin(x[:, 0])).score(x, np.sin(x[:, 0])) > 0.999
    True
    """

    _LEAST: ClassVar = {"hidden": 1, "max_epochs": 1, "patience": 1, "restarts": 1}
    monitored_mse_: Sequence[float] = ()  # for an estimator that an earlier release pickled

    def __init__(
        self,
        hidden: int = 10,
        *,
        output_activation: str = "sigmoid",
        max_epochs: int = 300,
        patience: int = 25,
        restarts: int = 1,
        decay: float = 1e-9,
        smoothing: float = 0.0,
        validation_fraction: float = 0.15,
        random_state: Any = None,
    ) -> None:
        self.hidden = hidden
        self.output_activation = output_activation
        self.max_epochs = max_epochs
        self.patience = patience
        self.restarts = restarts
        self.decay = decay
        self.smoothing = smoothing
        self.validation_fraction = validation_fraction
        self.random_state = random_state

    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike,
        X_val: ArrayLike | None = None,
        y_val: ArrayLike | None = None,
        *,
        sample_weight: ArrayLike | None = None,
        judge: Selector | None = None,
        monitor: tuple[ArrayLike, ArrayLike] | None = None,
    ) -> SigmoidRegressor:
        """Fit the network.

        Parameters
        ----------
        X, y : array_like
            The inputs, as rows × inputs, and the targets.
        X_val, y_val : array_like, optional
            The validation rows, in place of a share of `X`.
        sample_weight : array_like, optional
            A row with a weight of 2 counts as if it were given twice.
        judge : callable, optional
            It ranks the restarts, and may add rows from outside the data to the fit.
        monitor : tuple of array_like, optional
            Inputs and targets whose error is recorded for each epoch. That is done after the fit,
            so they cannot affect it.

        Returns
        -------
        SigmoidRegressor
            This estimator.
        """
        if hasattr(self, "network_"):  # so that a failed fit leaves none behind
            delattr(self, "network_")
        self._check_parameters()
        if (X_val is None) != (y_val is None):
            raise ValueError("X_val and y_val go together; give both, or neither")
        inputs, targets = validate_data(self, X, y, dtype=np.float64, y_numeric=True)
        problem = Problem(
            inputs.shape[1], int(self.hidden), self.output_activation == "sigmoid", self.decay
        )
        if problem.size > MAX_WEIGHTS:
            raise ValueError(f"{problem.size:,} weights is past the limit of {MAX_WEIGHTS:,}")
        random = check_random_state(self.random_state)
        inputs, targets, weight = merged(inputs, targets.astype(float), sample_weight)
        scaling = Scaling.of(inputs, targets, weight)
        reach = scaling.reach
        if self.smoothing:
            gaps = [np.diff(np.sort(column)).max(initial=0) for column in inputs.T] / scaling.spread
            problem.unpack(problem.decay).hidden[:, :-1] += self.smoothing * gaps**2

        def shuffled(values: Array, answers: Array, weights: Array | None = None) -> Rows:
            factor = None if weights is None or (weights == 1).all() else np.sqrt(weights)
            return scaling.rows(values, answers, factor, random.permutation(len(answers)))

        train = shuffled(inputs, targets, weight)
        if X_val is not None:
            given = validate_data(self, X_val, y_val, reset=False, dtype=np.float64, y_numeric=True)
            validation = shuffled(*given)
        else:
            held = int(self.validation_fraction * len(targets))
            validation, train = train.head(held) if held else train, train.part(slice(held, None))
        anchors = shuffled(*judge.anchors) if judge and judge.anchors else None
        names = getattr(self, "feature_names_in_", [f"x{i + 1}" for i in range(problem.inputs)])

        def as_network(vector: Array) -> Network:
            return scaling.network(problem, vector, names)

        def rank(fit: Fit) -> Any:
            return judge(as_network(fit.vector), fit.error * reach**2) if judge else fit.error

        plan = Stages(problem, train, validation, int(self.max_epochs), int(self.patience), anchors)
        with one_blas_thread():
            fit = plan.best_of(
                [initial_weights(problem, random) for _ in range(self.restarts)], rank
            )
        self.network_, self.validation_mse_ = as_network(fit.vector), fit.error * reach**2
        self.history_ = [
            Epoch(rows, error * reach**2, held * reach**2, seconds)
            for rows, error, held, seconds, _ in fit.history
        ]
        self.monitored_mse_ = []
        if monitor is not None:
            x, y = validate_data(self, *monitor, reset=False, dtype=np.float64, y_numeric=True)
            self.monitored_mse_ = [
                float(np.mean((as_network(vector).compute(x) - y) ** 2))
                for *_, vector in fit.history
            ]
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The bare formula, as scikit-learn expects. `network_.predict` also checks the ranges."""
        check_is_fitted(self)
        return self.network_.compute(validate_data(self, X, reset=False, dtype=np.float64))

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "network_")

    def _check_parameters(self) -> None:
        for name, least in self._LEAST.items():
            if not (isinstance(value := getattr(self, name), Integral) and int(value) >= least):
                raise ValueError(
                    f"{name} must be a whole number of at least {least}, not {value!r}"
                )
        if self.output_activation not in ACTIVATIONS:
            raise ValueError(f"output_activation must be one of {ACTIVATIONS}")
        for name in ("decay", "smoothing", "validation_fraction"):
            if not (isinstance(value := getattr(self, name), Real) and 0 <= float(value) < 1):
                raise ValueError(f"{name} must be at least 0 and less than 1, not {value!r}")
