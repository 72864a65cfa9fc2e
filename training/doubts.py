"""Inputs that flatter a fit, since they would not be known of a new case."""

import re
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array

CHECKED_ROWS, LEAST_ROWS = 20_000, 10
# Measured inputs stay far below these. An exact function of the target passes one or both.
SPEARMAN, CHATTERJEE = 0.99, 0.9


class DataWarning(UserWarning):
    """Part of a table was left out, or a fit to it may mislead."""


def _is_row_number(values: Array) -> bool:
    """Distinct whole numbers that mostly run in steps of one."""
    steps = np.diff(np.sort(values))
    return not (values % 1).any() and steps.min() > 0 and np.median(steps) == 1


def _follows(targets: Array, values: Array) -> bool:
    """By rank, or by Chatterjee's ξ (2021), which also finds steps and curves that turn."""
    from scipy.stats import chatterjeexi, spearmanr

    at = np.random.default_rng(0).permutation(np.lexsort([values, targets]))[:CHECKED_ROWS]
    targets, values = targets[at], values[at]
    if not (np.ptp(values) and np.ptp(targets)):
        return False
    return bool(
        abs(spearmanr(targets, values).statistic) > SPEARMAN
        or chatterjeexi(targets, values).statistic > CHATTERJEE
    )


def leak_warnings(names: Sequence[str], rows: Array, targets: Array) -> list[str]:
    """An only input is bound to follow the target, so it is judged by its name alone."""
    can_tell, warnings = len(names) > 1 and len(rows) >= LEAST_ROWS, []
    for name, values in zip(names, rows.T, strict=True):
        if re.match(r"predict(ion|ed)", name, re.IGNORECASE):
            what = "looks like an earlier prediction"
        elif can_tell and _is_row_number(values):
            what = "looks like a row number"
        elif can_tell and _follows(targets, values):
            what = "is nearly a function of the target alone"
        else:
            continue
        warnings.append(
            f"the input {name!r} {what}, so the fit may look better than it is; leave it out with "
            "--exclude, or name it in --inputs to keep it"
        )
    return warnings
