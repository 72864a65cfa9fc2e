"""A network with fewer digits, and the largest error that the rounding adds."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.words import codes_at
from models.accuracy import Naming, by_name, goal_text, upwards
from models.labels import output_label
from models.network import Network, in_logs

MOST_DIGITS = 17
RANGE_SHIFT = 1e-3  # of its width: the most that rounding may move an end of a range
POINTS, STARTS, POLISHED = 2**15, 512, 48  # that enter each stage of the search
SWEEPS, TRIALS = 4, 9  # over all the inputs, and along each one
STEP, PAST_THE_END = 1e-6, 1 + 1e-9  # as shares of a range
FOUND = "By a search of the valid ranges, the largest error that this adds to"
_NUMBERS = "input_offsets", "input_scales", "hidden_weights", "hidden_biases", "output_weights"
_CONSTANTS = "output_bias", "output_offset", "output_scale"


class Rounded(NamedTuple):
    network: Network
    digits: int
    error: float | None  # in the output's unit; None if the network records no ranges
    percent: float | None  # of the result, for a network that was fitted for its relative error

    @property
    def statement(self) -> str:
        return self.stated(by_name)

    def stated(self, named: Naming) -> str:
        start = f"The numbers are rounded to {self.digits} significant digit"
        start += "." if self.digits == 1 else "s."
        if self.error is None:
            return f"{start} No ranges are recorded, so the error that this adds is not known."
        label = output_label(self.network)
        errors = f"{named(label)} is {label.amount(upwards(self.error, 2))}"
        if self.percent is not None:
            errors += f", and the largest relative error is {upwards(self.percent, 2)}%"
        return f"{start} {FOUND} {errors}."

    @property
    def warnings(self) -> list[str]:
        return self._past_the_limit() or self._past_the_rmse()

    def _past_the_limit(self) -> list[str]:
        """That of `train --max-error`."""
        asked, fresh = (self.network.metrics.get(key, {}) for key in ("max_error", "fresh"))
        if not (asked.get("met") and fresh and self.error):
            return []
        key, added = (
            ("worst", (self.percent or 0) / 100)
            if asked["relative"]
            else ("worst_absolute", self.error)
        )
        if added <= (room := asked["asked"] - fresh[key]):
            return []
        advice = self._advice(added, room)
        limit = goal_text(self.network, asked["asked"], asked["relative"])
        return [f"with the rounding, the error can pass the limit of {limit}; {advice}"]

    def _past_the_rmse(self) -> list[str]:
        rmse = self.network.metrics.get("test", {}).get("rmse")
        if not (rmse and self.error and self.error > rmse):
            return []
        advice = self._advice(self.error, rmse)
        return [
            f"the rounding can add more than the network's own test RMSE of {rmse:.2g}; {advice}"
        ]

    def _advice(self, error: float, allowed: float) -> str:
        more = math.ceil(math.log10(min(error / (allowed or 1e-300), 1e17)))
        return f"try --digits {min(self.digits + more, MOST_DIGITS)}"


def _round(values: Any, digits: int) -> Array:
    rounded = [float(f"{value:.{digits}g}") + 0.0 for value in np.ravel(values)]  # never -0.0
    return np.reshape(rounded, np.shape(values))


def _round_range(ends: Array, digits: int) -> Array:
    """With more digits if it needs them, so that it stays the same range."""
    tries = (_round(ends, count) for count in range(digits, MOST_DIGITS + 1))
    return next(t for t in tries if np.abs(t - ends).max() <= RANGE_SHIFT * np.ptp(ends))


def round_network(network: Network, digits: int) -> Rounded:
    changes: dict[str, Any] = {name: _round(getattr(network, name), digits) for name in _NUMBERS}
    changes |= {name: float(_round(getattr(network, name), digits)) for name in _CONSTANTS}
    if network.input_ranges is None:
        return Rounded(replace(network, **changes), digits, None, None)
    ranges = np.array([_round_range(ends, digits) for ends in network.input_ranges])
    both = np.hstack([ranges, network.input_ranges])
    low, high = both.min(axis=1), both.max(axis=1)
    rounded = replace(network, **changes, input_ranges=ranges)
    valid = replace(network, input_ranges=np.c_[low, high])
    error = _largest(lambda rows: rounded.compute(rows) - network.compute(rows), valid)
    asked = network.metrics.get("max_error", {})
    if not (network.log_output or (asked.get("met") and asked["relative"])):
        return Rounded(rounded, digits, error, None)
    share = _largest(lambda rows: rounded.compute(rows) / network.compute(rows) - 1, valid)
    return Rounded(rounded, digits, error, 100 * share)


def _largest(function: Callable[[Array], Array], network: Network) -> float:
    """The largest size of `function` over the network's ranges and markers, by a search.

    It has many peaks, most of them on the faces of the ranges. So the worst of many random points
    move along each input in turn, and SciPy then climbs from the highest of those.
    """
    from scipy.optimize import minimize

    ends = np.array(network.input_ranges)
    logs = network.is_logged & (ends[:, 0] > 0)
    (low, high), markers = in_logs(ends.T, logs), network.markers

    def sizes(shares: Array) -> Array:
        """A share past 1 stands for the input's marker, if it has one."""
        rows = low + (high - low) * shares.clip(0, 1)
        rows[..., logs] = np.exp(rows[..., logs])
        rows = np.where((shares > 1) & ~np.isnan(markers), markers, rows)
        for at, count in enumerate(network.word_counts):
            rows[..., at] = codes_at(shares[..., at], count) if count else rows[..., at]
        found = np.abs(function(rows.reshape(-1, len(low))))
        return np.nan_to_num(found, posinf=math.inf).reshape(shares.shape[:-1])

    random = np.random.default_rng(0)
    points = random.uniform(-0.25, 1.25, (POINTS, len(low))).clip(0, PAST_THE_END)
    points = points[np.argsort(sizes(points))[-STARTS:]]
    for _ in range(SWEEPS):
        for column in range(len(low)):
            count = max(TRIALS, network.word_counts[column])
            trials = np.repeat(points[:, None], count + 1, axis=1)
            trials[:, 1:, column] = np.linspace(0, PAST_THE_END, count)
            points = trials[np.arange(len(points)), sizes(trials).argmax(axis=1)]
    found = sizes(points)
    peaks, first = np.unique(found, return_index=True)
    if not 0 < peaks[-1] < math.inf:
        return float(peaks[-1])

    def polished(start: Array) -> float:
        is_marker = (start > 1) & ~np.isnan(markers)
        steps = STEP * np.vstack([0 * start, np.eye(len(start))])

        def value_and_slopes(shares: Array) -> tuple[float, Array]:
            inwards = np.where(shares > 0.5, -1.0, 1.0)
            values = -sizes(np.where(is_marker, start, shares + inwards * steps)) / peaks[-1]
            return values[0], inwards * (values[1:] - values[0]) / STEP

        bounds = [(0, 1)] * len(start)
        return -minimize(value_and_slopes, start.clip(0, 1), jac=True, bounds=bounds).fun

    return float(peaks[-1] * max(1, *map(polished, points[first[-POLISHED:]])))
