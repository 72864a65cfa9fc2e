"""The papers' 70/15/15 split, and the folds of a cross-validation."""

from typing import NamedTuple

import numpy as np
from sklearn.model_selection import GroupKFold, GroupShuffleSplit, train_test_split

from analysis.arrays import Array
from analysis.errors import InputError

SHARE = 0.15  # for validation, and as much for the test
LEAST_GROUPS = 3
LEAST_ROWS = 7  # the fewest that leave a row for validation and one for the test


class Split(NamedTuple):
    """Row numbers."""

    train: Array
    validation: Array
    test: Array


def _ordered(inputs: Array, targets: Array, groups: Array | None = None) -> tuple[Array, Array]:
    """An order that the file's does not affect, and in it each row's group.

    Without `groups`, rows with the same inputs make one.
    """
    order = np.lexsort([targets, *inputs.T])
    if groups is not None:
        return order, np.unique(groups, return_inverse=True)[1][order]
    is_new = np.ones(len(order), bool)
    is_new[1:] = (inputs[order[1:]] != inputs[order[:-1]]).any(axis=1)
    return order, is_new.cumsum() - 1


def _held_back(order: Array, group: Array, count: int, seed: int) -> tuple[Array, Array]:
    """Places in `order`: those of all but `count` groups, and those of these."""
    return next(GroupShuffleSplit(1, test_size=count, random_state=seed).split(order, None, group))


def _share(group: Array) -> int:
    return max(round(SHARE * len(np.unique(group))), 1)


def _with_validation(order: Array, group: Array, count: int, seed: int, test: Array) -> Split:
    train, validation = _held_back(order, group, count, seed)
    return Split(order[train], order[validation], test)


def split_groups(inputs: Array, targets: Array, groups: Array, seed: int) -> Split:
    """70/15/15 of the groups, each of which stays whole."""
    order, group = _ordered(inputs, targets, groups)
    if (count := group.max() + 1) < LEAST_GROUPS:
        raise InputError(f"--group needs at least {LEAST_GROUPS} groups, and there are {count}")
    rest, test = _held_back(order, group, _share(group), seed)
    return _with_validation(order[rest], group[rest], _share(group), seed, order[test])


def split_folds(
    inputs: Array, targets: Array, groups: Array | None, folds: int, seed: int
) -> list[Split]:
    """Each row is a test row once. Each fold has validation rows of its own, among the others."""
    order, group = _ordered(inputs, targets, groups)
    count, what = group.max() + 1, "distinct rows" if groups is None else "groups"
    if folds > count or count - -(-count // folds) < 2:
        raise InputError(f"{count} {what} are too few for {folds} folds")
    splitter = GroupKFold(folds, shuffle=True, random_state=seed)
    return [
        _with_validation(order[rest], group[rest], _share(group[rest]), seed, order[test])
        for rest, test in splitter.split(order, None, group)
    ]


def split_rows(inputs: Array, targets: Array, seed: int, sample: int | None = None) -> Split:
    """Rows with the same inputs stay on one side. The rows' order in the file has no effect.

    With `sample`, only that many of the distinct rows are used.
    """
    order, group = _ordered(inputs, targets)
    distinct = np.arange(group[-1] + 1)
    if sample and sample < len(distinct):
        distinct, _ = train_test_split(distinct, train_size=sample, random_state=seed)
    if len(distinct) < LEAST_ROWS:
        raise InputError(f"training needs at least {LEAST_ROWS} distinct rows, not {len(distinct)}")
    share = round(SHARE * len(distinct))
    train, held = train_test_split(distinct, test_size=2 * share, random_state=seed)
    return Split(*(order[np.isin(group, side)] for side in (train, held[:share], held[share:])))


def sampled(rows: Array, count: int, seed: int) -> Array:
    """At most `count` of them, at random, since every n-th row of a grid would follow its axes."""
    return np.random.default_rng(seed).permutation(rows)[:count]


def sampled_rows(rows: Array, count: int, seed: int = 0) -> Array:
    """The places of at most `count` rows of a table, which the rows' order does not affect."""
    return sampled(np.lexsort(rows.T), count, seed)
