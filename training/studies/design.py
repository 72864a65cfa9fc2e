"""The points of a study: a full grid, a Sobol sequence or a Latin hypercube."""

import math
import warnings
from functools import lru_cache
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from analysis.arrays import Array
from analysis.files.documents import Positive, Schema
from training.studies.distributions import distribution_name, quantiles

METHODS = ("grid", "sobol", "latin-hypercube")
MAX_POINTS = 10**9
BLOCK = 2**18  # quasi-random points that are made at once, and so the size of one hypercube

Points = dict[str, Array]  # by variable


class Axis(Schema):
    """The values of one variable: a list of them, a range, or a distribution."""

    values: Annotated[list[float], Field(min_length=1)] | None = None
    min: float | None = None
    max: float | None = None
    count: Annotated[int, Field(ge=2, le=100_000)] | None = None
    log: bool = False
    distribution: Annotated[str, AfterValidator(distribution_name)] | None = None
    mean: float | None = None
    sd: Positive | None = None
    cov: Positive | None = None  # sd over the mean

    @model_validator(mode="after")
    def _check(self) -> "Axis":
        if self.distribution:
            if self.values or self.count or self.log:
                raise ValueError("a distribution takes no values, no count and no log")
            self._drawn(np.array([0.5]))
        elif (self.mean, self.sd, self.cov) != (None, None, None):
            raise ValueError('mean, sd and cov go with a distribution, such as "normal"')
        elif self.values is not None:
            if self.log or (self.min, self.max, self.count) != (None, None, None):
                raise ValueError("give a list of values or a range, not both")
            if len(set(self.values)) < len(self.values):
                raise ValueError("a value is listed twice; keep one")
        elif self.min is None or self.max is None or self.min >= self.max:
            raise ValueError("a range needs a min and a greater max, as in { min = 1, max = 2 }")
        elif self.log and self.min <= 0:
            raise ValueError("a log range needs a min greater than 0")
        return self

    @property
    def levels(self) -> Array | None:
        """The separate values, or None for a continuous range."""
        if self.count:
            return self._between(np.linspace(0, 1, self.count))
        return None if self.values is None else np.array(self.values)

    @property
    def bounds(self) -> tuple[float, float]:
        values = self.values or [self.min or 0.0, self.max or 0.0]
        if self.distribution:
            values = self._drawn(np.array([0.0, 1.0])).tolist()
        return min(values), max(values)

    def at(self, shares: Array) -> Array:
        """The values at shares, from 0 to 1, of the list or the range."""
        levels = self.levels
        if levels is None:
            return self._drawn(shares) if self.distribution else self._between(shares)
        return levels[np.minimum((shares * len(levels)).astype(int), len(levels) - 1)]

    def _drawn(self, shares: Array) -> Array:
        if self.mean is None or (self.sd is None) == (self.cov is None):
            raise ValueError("a distribution needs a mean, and either sd or cov (sd over the mean)")
        sd = self.sd or (self.cov or 0.0) * abs(self.mean)
        return quantiles(str(self.distribution), self.mean, sd, self.min, self.max, shares)

    def _between(self, shares: Array) -> Array:
        low, high = self.bounds
        values = low * (high / low) ** shares if self.log else low + (high - low) * shares
        return np.clip(values, low, high)


def _as_axis(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    return {"values": value if isinstance(value, list) else [value]}


AnyAxis = Annotated[Axis, BeforeValidator(_as_axis)]


class Dimension(NamedTuple):
    name: str
    axis: Axis
    copies: int  # independent values at each point, such as one for each span


class Design(NamedTuple):
    method: str
    dimensions: list[Dimension]  # along a grid, the last changes fastest
    points: int | None  # of a quasi-random design

    @property
    def size(self) -> int:
        return self.points or math.prod(self._shape)

    @property
    def _shape(self) -> list[int]:
        levels = ((d.axis.levels, d.copies) for d in self.dimensions)
        return [
            len(values) for values, copies in levels if values is not None for _ in range(copies)
        ]

    def draw(self, count: int, random: np.random.Generator) -> Points:
        """Plain random points within the same ranges, which are none of the design's own."""
        return {
            name: axis.at(random.random((count, copies) if copies > 1 else count))
            for name, axis, copies in self.dimensions
        }

    def spread(self, count: int, random: np.random.Generator) -> Points:
        """Points that stand for the whole design: a small grid's own, or else random ones."""
        if self.method == "grid" and self.size <= count:
            return self.values(0, self.size, 0)
        return self.draw(count, random)

    def values(self, start: int, stop: int, seed: int) -> Points:
        """Each variable at the points from `start` to `stop`, which lie in one block."""
        if self.method == "grid":
            indices = np.unravel_index(np.arange(start, stop), self._shape)
            shares = ((np.array(indices).T + 0.5) / self._shape).T
        else:
            block, first = divmod(start, BLOCK)
            width = sum(dimension.copies for dimension in self.dimensions)
            count = min(BLOCK, self.size - block * BLOCK)
            shares = _block(self.method, width, seed, block, count)[first : first + stop - start].T
        values, column = {}, 0
        for name, axis, copies in self.dimensions:
            values[name] = axis.at(
                shares[column : column + copies].T if copies > 1 else shares[column]
            )
            column += copies
        return values


@lru_cache(maxsize=1)
def _block(method: str, width: int, seed: int, block: int, count: int) -> Array:
    from scipy.stats import qmc

    if method == "latin-hypercube":
        return qmc.LatinHypercube(width, rng=np.random.default_rng([seed, block])).random(count)
    sequence = qmc.Sobol(width, rng=np.random.default_rng(seed))
    if block:
        sequence.fast_forward(block * BLOCK)
    with warnings.catch_warnings():  # a power of two balances best, but any count is valid
        warnings.filterwarnings("ignore", "The balance properties")
        return sequence.random(count)
