"""Sobol indices of a function of independent inputs, by SciPy's estimator of Saltelli (2010)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.stats import qmc, sem, sobol_indices

from analysis.arrays import Array

POINTS = 2**13
# Independent scramblings of the points, whose scatter gives the standard error.
LEAST_REPEATS, MOST_REPEATS = 8, 64
WANTED_ERROR = 0.005


class Indices(NamedTuple):
    """One value for each input."""

    first: Array
    total: Array
    first_error: Array  # standard errors
    total_error: Array
    rising: Array  # the share of its changes in which the function moves with it; NaN if none


def sobol(function: Callable[[Array], Array], inputs: int, seed: int) -> Indices:
    """`function` takes rows × inputs, of which each is uniform between 0 and 1."""
    random, found = np.random.default_rng(seed), list[list[Array]]()
    rises, changes = np.zeros(inputs), np.zeros(inputs)
    while len(found) < LEAST_REPEATS or (
        len(found) < MOST_REPEATS and sem(found).max() > WANTED_ERROR
    ):
        a, b = np.hsplit(qmc.Sobol(2 * inputs, rng=random).random(POINTS), 2)
        at_a, at_b = function(a), function(b)
        at_ab = np.array([function(np.where(swapped, b, a)) for swapped in np.eye(inputs) > 0])
        slopes = np.sign(at_ab - at_a) * np.sign(b - a).T
        rises, changes = rises + (slopes > 0).sum(axis=1), changes + (slopes != 0).sum(axis=1)
        with_idle = np.vstack([at_ab, at_a])  # an input that does nothing, since SciPy needs two
        values = {"f_A": at_a[None], "f_B": at_b[None], "f_AB": with_idle[:, None]}
        result = sobol_indices(func=values, n=POINTS)
        found.append([result.first_order[:-1], result.total_order[:-1]])
    first, total = np.mean(found, axis=0)
    first_error, total_error = sem(found)
    rising = np.divide(rises, changes, out=np.full(inputs, np.nan), where=changes > 0)
    return Indices(first, total, first_error, total_error, rising)
