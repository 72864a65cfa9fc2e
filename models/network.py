"""A network with one hidden sigmoid layer, as data."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array
from analysis.errors import InputError

ACTIVATIONS = ("sigmoid", "identity")
SLACK = 1e-9  # a value this share of its range beyond the range differs from it only by rounding
BLOCK = 65_536  # rows that are evaluated at once
NO_LOGARITHM = "since it takes the logarithm of an input that is not positive"


class RangeWarning(UserWarning):
    """A network was used outside its training range, or gave a meaningless value."""


def sigmoid(z: Array) -> Array:
    return 1 / (1 + np.exp(np.minimum(-z, 600.0)))  # never 0, since outputs divide


def in_logs(rows: Array, is_logged: Array) -> Array:
    """Rows × inputs, with the logarithm in the marked columns, or NaN where there is none."""
    if not is_logged.any():
        return rows
    return np.where(is_logged, np.log(np.where(rows > 0, rows, np.nan)), rows)


@dataclass(frozen=True, eq=False)
class Network:
    """output = output_offset + output_scale · activation(v · sigmoid(W x + b) + c).

    x = (value − offset)/scale. `input_ranges` holds each input's least and greatest training
    value. `input_markers` holds values outside those that stand for a case, such as R = 20 at an
    end support. With `positive_output`, a result that is not positive is meaningless.

    Each of `log_inputs` enters as its natural logarithm, and with `log_output` the formula gives
    that of the output. Ranges, and what `predict` takes and gives, are plain values.

    It is also a fitted regressor for scikit-learn's inspection tools, such as
    `permutation_importance` and `partial_dependence`.
    """

    inputs: tuple[str, ...]
    input_offsets: Array
    input_scales: Array
    hidden_weights: Array
    hidden_biases: Array
    output_weights: Array
    output_bias: float
    output_activation: str
    output_offset: float
    output_scale: float
    output: str = "output"
    input_ranges: Array | None = None
    input_markers: Mapping[str, float] = field(default_factory=dict)
    positive_output: bool = False
    source: str = ""
    note: str = ""
    provenance: Mapping[str, Any] = field(default_factory=dict, repr=False)
    metrics: Mapping[str, Any] = field(default_factory=dict, repr=False)
    log_inputs: tuple[str, ...] = ()
    log_output: bool = False

    @property
    def architecture(self) -> str:
        return f"{len(self.inputs)}-{len(self.hidden_biases)}-1"

    @property
    def is_published(self) -> bool:
        """Whether its weights are a paper's own."""
        return "signs_recovered" in self.provenance

    @property
    def expects_positive(self) -> bool:
        """Whether a result that is not positive is meaningless, or unlike any training target."""
        return self.positive_output or bool(self.provenance.get("positive_targets"))

    @property
    def is_logged(self) -> Array:
        """For each input."""
        return np.array([name in self.log_inputs for name in self.inputs])

    @property
    def markers(self) -> Array:
        """For each input, or NaN where it has none."""
        return np.array([self.input_markers.get(name, np.nan) for name in self.inputs])

    def predict(self, table: Any = None, /, **inputs: ArrayLike) -> Any:
        """The output for named inputs, each a number or an array, from `table` or as keywords.

        `table` is a dict or a DataFrame, or an array with a column for each of `inputs`, in order.
        Gives a `RangeWarning` for an input outside its training range, and never clamps it.
        A meaningless output gives one too, and is returned as NaN.
        """
        rows, shape = self._rows(table, inputs)
        values, outside = self.compute(rows), self.outside(rows)
        for column in np.flatnonzero(outside.any(axis=0)):
            message = self.describe_outside(column, rows[outside[:, column].argmax(), column])
            warnings.warn(message, RangeWarning, stacklevel=2)
        for marked, _, message in self.range_warnings(values):
            warnings.warn(message.format(values[marked][0]), RangeWarning, stacklevel=2)
        values[self.meaningless(values)] = np.nan
        return values.reshape(shape) if shape else float(values[0])

    def score(self, X: Any, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """R² of the bare formula on the rows `X`, which are as for `predict`."""
        from sklearn.metrics import r2_score

        return float(r2_score(y, self.compute(self._rows(X, {})[0]), sample_weight=sample_weight))

    def fit(self, X: Any, y: Any = None) -> NoReturn:
        """Always refuses. scikit-learn inspects only objects that have this method."""
        raise InputError("a Network is fitted already; fit a new one with training.train")

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import RegressorTags, Tags, TargetTags

        return Tags("regressor", TargetTags(required=True), regressor_tags=RegressorTags())

    def _rows(self, table: Any, inputs: Mapping[str, ArrayLike]) -> tuple[Array, tuple[int, ...]]:
        """Rows × inputs, and the shape of each input as it was given."""
        if table is not None and not hasattr(table, "keys"):
            cells = table if isinstance(table, np.ndarray) else np.array(table, object)
            if cells.shape[1:] != (len(self.inputs),):
                raise InputError(
                    f"give the inputs by name, as in predict({self.inputs[0]}=...), or as an array "
                    f"with the columns {', '.join(self.inputs)}"
                )
            table = dict(zip(self.inputs, np.asarray(cells).T, strict=True))
        given = {**({} if table is None else table), **inputs}
        if missing := [name for name in self.inputs if name not in given]:
            raise InputError(f"the network needs the input(s) {', '.join(missing)}")
        try:
            columns = np.broadcast_arrays(*(np.asarray(given[n], float) for n in self.inputs))
        except (TypeError, ValueError):
            raise InputError("the inputs must be numbers, or arrays of one length") from None
        rows = np.column_stack([column.ravel() for column in columns])
        if not np.isfinite(rows).all():
            name = self.inputs[np.argwhere(~np.isfinite(rows))[0, 1]]
            raise InputError(f"the input {name} must be a finite number")
        return rows, columns[0].shape

    def compute(self, rows: Array) -> Array:
        """The bare formula for an array of rows × inputs: NaN where it has no value."""
        z = np.empty(len(rows))
        for start in range(0, len(rows), BLOCK):
            x = in_logs(rows[start : start + BLOCK], self.is_logged)
            x = (x - self.input_offsets) / self.input_scales
            hidden = sigmoid(x @ self.hidden_weights.T + self.hidden_biases)
            z[start : start + BLOCK] = hidden @ self.output_weights + self.output_bias
        activated = sigmoid(z) if self.output_activation == "sigmoid" else z
        values = self.output_offset + self.output_scale * activated
        return np.exp(values) if self.log_output else values

    def limits(self) -> Array:
        """The training ranges, widened for rounding. Without ranges nothing lies outside."""
        if self.input_ranges is None:
            return np.tile([-np.inf, np.inf], (len(self.inputs), 1))
        size = np.abs(self.input_ranges).max(axis=1, keepdims=True)
        return self.input_ranges + SLACK * size * [-1, 1]

    def outside(self, rows: Array) -> Array:
        """Whether each value in rows × inputs lies outside its training range."""
        low, high = self.limits().T
        return ((rows < low) | (rows > high)) & (rows != self.markers)

    def meaningless(self, values: Array) -> Array:
        return (values <= 0) & self.positive_output

    def range_warnings(self, values: Array) -> list[tuple[Array, str, str]]:
        """Of each kind that occurs: its rows, a short flag, and a message to fill with a value."""
        gives = "the formula gives {:.4g}, which is not positive"
        kinds = [
            (np.isnan(values), "no value", "the formula has no value, " + NO_LOGARITHM),
            (
                self.meaningless(values),
                "not positive, so meaningless",
                f"{gives} and so is meaningless",
            )
            if self.positive_output
            else (
                (values <= 0) & self.expects_positive,
                "not positive, unlike the training rows",
                f"{gives}, though every training target was; try training with --log",
            ),
        ]
        return [kind for kind in kinds if kind[0].any()]

    doubts = range_warnings  # its name in released programs

    def describe_outside(self, column: int | np.integer, value: float) -> str:
        low, high = self.limits()[column]
        return (
            f"{self.inputs[column]} = {value:.5g} lies outside the training range "
            f"{low:.5g} to {high:.5g}"
        )
