"""The least and the greatest of a value over several load patterns."""

from collections.abc import Iterable
from typing import NamedTuple


class Range(NamedTuple):
    min: float
    max: float


def extent(values: Iterable[float]) -> Range:
    values = list(values)
    return Range(min(values), max(values))
