"""The papers' 70/15/15 split."""

from typing import NamedTuple

import numpy as np
from sklearn.model_selection import train_test_split

from analysis.arrays import Array
from analysis.errors import InputError

LEAST_ROWS = 7  # the fewest that leave a row for validation and one for the test


class Split(NamedTuple):
    """Row numbers."""

    train: Array
    validation: Array
    test: Array


def split_rows(inputs: Array, targets: Array, seed: int, sample: int | None = None) -> Split:
    """Rows with the same inputs stay on one side. The rows' order in the file has no effect.

    With `sample`, only that many of the distinct rows are used.
    """
    order = np.lexsort([targets, *inputs.T])
    is_new = np.ones(len(order), bool)
    is_new[1:] = (inputs[order[1:]] != inputs[order[:-1]]).any(axis=1)
    group, distinct = is_new.cumsum() - 1, np.arange(is_new.sum())
    if sample and sample < len(distinct):
        distinct, _ = train_test_split(distinct, train_size=sample, random_state=seed)
    if len(distinct) < LEAST_ROWS:
        raise InputError(f"training needs at least {LEAST_ROWS} distinct rows, not {len(distinct)}")
    share = round(0.15 * len(distinct))
    train, held = train_test_split(distinct, test_size=2 * share, random_state=seed)
    return Split(*(order[np.isin(group, side)] for side in (train, held[:share], held[share:])))
