"""A network with one hidden sigmoid layer, as data."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array
from analysis.errors import InputError, suggestion
from analysis.words import (
    Vocabulary,
    as_word,
    code_table,
    column_owners,
    with_indicators,
    word_counts,
)

ACTIVATIONS = ("sigmoid", "identity")
SLACK = 1e-9  # a value this share of its range beyond the range differs from it only by rounding
BLOCK = 65_536  # rows that are evaluated at once
NO_LOGARITHM = "since it takes the logarithm of an input that is not positive"


class RangeWarning(UserWarning):
    """A network was used outside its training range, or gave a value with no meaning.

    Examples
    --------
    >>> import warnings
    >>> import crackspan as cs
    >>> network = cs.load_network("published:deflection-ss")
    >>> with warnings.catch_warnings(action="error", category=cs.RangeWarning):
    ...     network.predict(C_span=3.0, R_span=0.5)
    Traceback (most recent call last):
    models.network.RangeWarning: C_span = 3 lies outside the training range...
    """


def sigmoid(z: Array) -> Array:
    return 1 / (1 + np.exp(np.minimum(-z, 600.0)))  # never 0, since outputs divide


def in_logs(rows: Array, is_logged: Array) -> Array:
    """Rows × inputs, with the logarithm in the marked columns, or NaN where there is none."""
    if not is_logged.any():
        return rows
    return np.where(is_logged, np.log(np.where(rows > 0, rows, np.nan)), rows)


@dataclass(frozen=True, eq=False)
class Network:
    """A network with one hidden sigmoid layer. `train` and `load_network` return one.

    It is this closed form::

        x = (value − input_offsets) / input_scales
        z = output_bias + output_weights · sigmoid(hidden_weights · x + hidden_biases)
        output = output_offset + output_scale · activation(z)

    The inputs and the output have the units of the table that it was trained on. It is also a
    fitted regressor for scikit-learn's `permutation_importance` and `partial_dependence`.

    Parameters
    ----------
    inputs : tuple of str
        The names of the inputs.
    input_offsets, input_scales : ndarray
        One value for each input.
    hidden_weights : ndarray
        Hidden units × inputs. An input of words has one column for each word.
    hidden_biases, output_weights : ndarray
        One value for each hidden unit.
    output_bias, output_offset, output_scale : float
    output_activation : {"sigmoid", "identity"}
    output : str, default "output"
        The name of the output.
    input_ranges : ndarray, optional
        The least and the greatest training value of each input.
    input_markers : dict, optional
        Values outside those ranges that stand for a case, such as R = 20 at an end support.
    positive_output : bool, default False
        Whether a result that is not positive has no meaning.
    source, note : str, optional
        Where the network comes from, and what its user should know.
    provenance, metrics : dict, optional
        How it was trained, and its errors on the "train", "validation" and "test" rows.
    log_inputs : tuple of str, optional
        The inputs that enter the formula as their natural logarithms.
    log_output : bool, default False
        Whether the formula gives the logarithm of the output. `predict` and the ranges always use
        plain values.
    input_words : dict, optional
        The words of each input that is no number. Each word has an x of its own, which is 1 for
        that word and 0 for the others. Such an input has the offset 0 and the scale 1.

    Examples
    --------
    >>> import crackspan as cs
    >>> network = cs.load_network("published:deflection-ss")
    >>> network.architecture, network.inputs
    ('2-4-1', ('C_span', 'R_span'))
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
    input_words: Vocabulary | None = None

    @property
    def vocabulary(self) -> Vocabulary:
        return self.input_words or {}

    @property
    def word_counts(self) -> list[int]:
        """For each input. One of numbers has 0."""
        return word_counts(self.inputs, self.vocabulary)

    @property
    def architecture(self) -> str:
        return f"{self.hidden_weights.shape[1]}-{len(self.hidden_biases)}-1"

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
        """The output of the network, in the unit of its training table.

        Parameters
        ----------
        table : dict, DataFrame or array_like, optional
            The inputs by name, or an array with one column for each of `inputs`, in order.
        **inputs : float, str or array_like
            The inputs as keywords, in the units of the training table. An unknown word is refused.

        Returns
        -------
        float or ndarray
            NaN stands for an output that has no meaning.

        Warns
        -----
        RangeWarning
            For such an output, and for an input outside its training range. No input is clamped.

        Examples
        --------
        >>> import crackspan as cs
        >>> network = cs.load_network("published:deflection-ss")
        >>> round(network.predict(C_span=0.4, R_span=0.5), 2)  # elastic over cracked deflection
        0.61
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
        raise InputError("a Network is fitted already; fit a new one with crackspan.train")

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
        given |= {name: self._codes(name, given[name]) for name in self.vocabulary}
        try:
            columns = np.broadcast_arrays(*(np.asarray(given[n], float) for n in self.inputs))
        except (TypeError, ValueError):
            raise InputError("the inputs must be numbers, or arrays of one length") from None
        rows = np.column_stack([column.ravel() for column in columns])
        if not np.isfinite(rows).all():
            name = self.inputs[np.argwhere(~np.isfinite(rows))[0, 1]]
            raise InputError(f"the input {name} must be a finite number")
        return rows, columns[0].shape

    def _codes(self, name: str, given: Any) -> Array:
        cells = np.asarray(given, object)
        words, places = np.unique([*map(as_word, cells.flat)], return_inverse=True)
        codes = code_table(words.tolist(), self.vocabulary[name])
        for word in words[np.isnan(codes)].tolist():
            raise InputError(self.describe_unknown(name, word))
        return codes[places].reshape(cells.shape)

    def describe_unknown(self, name: str, word: str) -> str:
        offer = suggestion(word, self.vocabulary[name])
        return f"the network does not know the word {word[:40]!r} for {name}; {offer}"

    def compute(self, rows: Array) -> Array:
        """The bare formula for rows × inputs, where a word is its code. NaN is no value."""
        z = np.empty(len(rows))
        for start in range(0, len(rows), BLOCK):
            x = in_logs(rows[start : start + BLOCK], self.is_logged)
            x = with_indicators((x - self.input_offsets) / self.input_scales, self.word_counts)
            hidden = sigmoid(x @ self.hidden_weights.T + self.hidden_biases)
            z[start : start + BLOCK] = hidden @ self.output_weights + self.output_bias
        activated = sigmoid(z) if self.output_activation == "sigmoid" else z
        values = self.output_offset + self.output_scale * activated
        return np.exp(values) if self.log_output else values

    def rescaled(self, offsets: Array, scales: Array) -> Network:
        """The same function, with another scaling of its inputs. A scale of 0 counts as 1."""
        is_word, at = np.array(self.word_counts) > 0, column_owners(self.word_counts)
        offsets, scales = np.where(is_word, 0.0, offsets), np.where(is_word, 1.0, scales)
        slopes, scales = self.hidden_weights / self.input_scales[at], np.where(scales, scales, 1.0)
        return replace(
            self,
            input_offsets=offsets,
            input_scales=scales,
            hidden_weights=slopes * scales[at],
            hidden_biases=self.hidden_biases + slopes @ (offsets - self.input_offsets)[at],
        )

    def taking(self, names: Sequence[str], vocabulary: Vocabulary) -> Network:
        """From a network that was fitted with a column for each word: one that takes the words."""
        if not any(counts := word_counts(names, vocabulary)):
            return replace(self, inputs=tuple(names))
        at = column_owners(counts)
        is_word, first = np.array(counts)[at] > 0, np.searchsorted(at, np.arange(len(names)))
        plain = self.rescaled(
            np.where(is_word, 0.0, self.input_offsets), np.where(is_word, 1.0, self.input_scales)
        )
        ranges = zip(counts, np.array(self.input_ranges)[first], strict=True)
        ends = [(0.0, count - 1.0) if count else own for count, own in ranges]
        return replace(
            plain,
            inputs=tuple(names),
            input_offsets=plain.input_offsets[first],
            input_scales=plain.input_scales[first],
            input_ranges=np.array(ends),
            input_words={name: tuple(vocabulary[name]) for name in names if name in vocabulary},
        )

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
