"""The types of arrays, and the reading of a user's."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.errors import InputError

Array = NDArray[Any]
Values = Any  # a float, or an array of floats


def numbers(name: str, given: ArrayLike) -> Array:
    try:
        return np.asarray(given, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number, or an array of numbers") from None
