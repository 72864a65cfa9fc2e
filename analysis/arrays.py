"""The types of arrays, for annotations."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Values = Any  # a float, or an array of floats
