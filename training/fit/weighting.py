"""Puts weighted rows and repeated rows into one form, so that both give the same fit."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array


def merged(inputs: Array, targets: Array, given: ArrayLike | None) -> tuple[Array, Array, Array]:
    """The distinct rows that have weight, in an order of their own, with weights of mean 1."""
    weights = np.asarray(1.0 if given is None else given, float)
    if weights.shape not in ((), targets.shape):
        raise ValueError(f"sample_weight needs one value a row, {len(targets)} in all")
    if not (np.isfinite(weights).all() and (weights >= 0).all() and weights.any()):
        raise ValueError("sample_weight must be finite and not negative, and not all weights zero")
    weights = np.broadcast_to(weights, targets.shape)
    # Sorting on one mixture of the columns is far faster than on each of them in turn.
    key = targets.copy()
    for number, column in enumerate(inputs.T, 2):
        key += np.log(number) * column
    order = np.flatnonzero(weights)
    order = order[np.argsort(key[order], kind="stable")]
    same = np.flatnonzero(key[order[1:]] == key[order[:-1]])
    one, other = order[same], order[same + 1]
    is_new = np.ones(len(order), bool)
    is_new[same + 1] = (inputs[one] != inputs[other]).any(axis=1) | (targets[one] != targets[other])
    sums = np.add.reduceat(weights[order], np.flatnonzero(is_new))
    return inputs[order[is_new]], targets[order[is_new]], sums / sums.mean()
