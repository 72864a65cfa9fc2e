"""Finds the inputs that depend on each other, along a line or in any other way."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import TypedDict

import numpy as np

from analysis.arrays import Array
from training.fit.split import sampled_rows

CHECKED_ROWS = 20_000
MOST_BANDS, ROWS_PER_CELL = 5, 5
WEAKEST = 0.1  # Cramér's V of two normal inputs whose correlation is about 0.2
CHANCE = 0.01  # that any pair of independent inputs is reported


class Dependence(TypedDict):
    on: str  # the other input on which this one depends most
    cramers_v: float  # 0 for independent inputs, and 1 where one fixes the other


def _bands(values: Array, count: int) -> Array:
    """Each value's band, of `count` with about equal numbers of rows. Equal values share one."""
    _, level, rows = np.unique(values, return_inverse=True, return_counts=True)
    middle = (rows.cumsum() - rows / 2) / len(values)
    return np.unique((middle * count).astype(int), return_inverse=True)[1][level]


def dependent_inputs(names: Sequence[str], rows: Array) -> dict[str, Dependence]:
    """The rows of each pair of inputs are counted by band, and get a χ² test."""
    from scipy.stats import chi2_contingency

    rows = rows[sampled_rows(rows, CHECKED_ROWS)]
    count = min(max(math.isqrt(len(rows) // ROWS_PER_CELL), 2), MOST_BANDS)
    bands = {name: _bands(values, count) for name, values in zip(names, rows.T, strict=True)}
    pairs = list(combinations((name for name in names if bands[name].any()), 2))
    found = []
    for one, other in pairs:
        shape = bands[one].max() + 1, bands[other].max() + 1
        cells = np.bincount(bands[one] * shape[1] + bands[other], minlength=math.prod(shape))
        test = chi2_contingency(cells.reshape(shape))
        strength = math.sqrt(test.statistic / len(rows) / (min(shape) - 1))
        if strength >= WEAKEST and test.pvalue < CHANCE / len(pairs):
            found += [(round(strength, 3), one, other), (round(strength, 3), other, one)]
    strongest = {name: Dependence(on=other, cramers_v=v) for v, name, other in sorted(found)}
    return {name: strongest[name] for name in names if name in strongest}
