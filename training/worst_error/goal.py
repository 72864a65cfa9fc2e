"""The error that `--max-error` asks for."""

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError

ZERO = 1e-9  # of the largest value; a smaller one is zero, apart from rounding


class Goal(NamedTuple):
    size: float  # a share of the true value, or else in the target's unit
    is_relative: bool

    def allowed(self, targets: Array) -> Array:
        """The absolute error, in each row."""
        return self.size * (np.abs(targets) if self.is_relative else np.ones_like(targets))

    def use(self, targets: Array, predicted: Array) -> Array:
        """Each error over the allowed one. It is NaN where the target is 0 and none is allowed."""
        allowed = self.allowed(targets)
        return np.abs(predicted - targets) / np.where(allowed > 0, allowed, np.nan)


def goal_of(given: object) -> Goal:
    """From "2%", or from a number in the target's unit."""
    text = str(given).strip() if isinstance(given, str | Real) else ""
    try:
        size = float(text.removesuffix("%"))
    except ValueError:
        size = math.nan
    is_relative = text.endswith("%")
    if not 0 < size < (100 if is_relative else math.inf):
        raise InputError(
            "--max-error must be a share under 100%, such as 2% or 0.5%, or a positive number in "
            f"the target's unit, such as 0.5; not {given!r}"
        )
    return Goal(size / 100 if is_relative else size, is_relative)


def is_zero(targets: Array) -> Array:
    return np.abs(targets) <= ZERO * np.nanmax(np.abs(targets), initial=0)


def reaches_zero(targets: Array) -> bool:
    return bool(is_zero(targets).any() or ((targets < 0).any() and (targets > 0).any()))
