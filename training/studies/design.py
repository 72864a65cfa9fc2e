"""The points of a study: a full grid, a Sobol sequence, a Latin hypercube or a table's rows."""

import math
import warnings
from functools import lru_cache
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from analysis.arrays import Array
from analysis.files.documents import Positive, Schema
from analysis.words import TRUTH, Vocabulary, Words, as_word
from training.studies.distributions import distribution_name, quantiles

METHODS = ("grid", "sobol", "latin-hypercube", "table")
MAX_POINTS = 10**9
BLOCK = 2**18  # quasi-random points that are made at once, and so the size of one hypercube

Points = dict[str, Array]  # by variable; a word is its code
ROW = " row"  # among a table's points, the number of each one's row; no column has such a name


class Axis(Schema):
    """The values of one variable: a list of numbers or of words, a range, or a distribution."""

    values: Annotated[list[float], Field(min_length=1)] | None = None
    words: Annotated[list[str], Field(min_length=1)] | None = None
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
        if self.words:
            if self.model_dump(exclude_defaults=True).keys() != {"words"}:
                raise ValueError("a list of words takes no other key")
            if len({word.casefold() for word in self.words}) < len(self.words):
                raise ValueError("a value is listed twice; keep one")
            if not all(self.words):
                raise ValueError("a word is empty")
        elif self.distribution:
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
    def vocabulary(self) -> Words | None:
        return TRUTH if self.words and set(self.words) <= set(TRUTH) else self.words

    @property
    def levels(self) -> Array | None:
        """The separate values, or None for a continuous range."""
        if self.words and (known := self.vocabulary):
            return np.array([*map(known.index, self.words)], float)
        if self.count:
            return self._between(np.linspace(0, 1, self.count))
        return None if self.values is None else np.array(self.values)

    @property
    def bounds(self) -> tuple[float, float]:
        values = self.values or [self.min or 0.0, self.max or 0.0]
        if self.words:
            values = np.array(self.levels).tolist()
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
    if isinstance(value, dict) and value.keys() != {"values"}:
        return value
    values = value["values"] if isinstance(value, dict) else value
    values = values if isinstance(values, list) else [values]
    if not any(is_word := [isinstance(each, str | bool) for each in values]):
        return {"values": values}
    if not all(is_word):
        raise ValueError("a list holds numbers or words, and not both; a number has no quotes")
    return {"words": [*map(as_word, values)]}


AnyAxis = Annotated[Axis, BeforeValidator(_as_axis)]


class Dimension(NamedTuple):
    name: str
    axis: Axis
    copies: int  # independent values at each point, such as one for each span


class Design(NamedTuple):
    method: str
    dimensions: list[Dimension]  # along a grid, the last changes fastest
    points: int | None  # of a quasi-random design
    table: Points | None = None  # each of its rows is crossed with the grid

    @property
    def size(self) -> int:
        return self.points or math.prod(self._shape) * self._table_rows

    @property
    def _table_rows(self) -> int:
        return len(self.table[ROW]) if self.table else 1

    @property
    def _shape(self) -> list[int]:
        levels = ((d.axis.levels, d.copies) for d in self.dimensions)
        return [
            len(values) for values, copies in levels if values is not None for _ in range(copies)
        ]

    def _of_table(self, rows: Array) -> Points:
        """A design with no variable has one point, which only its row marks."""
        table = self.table or ({} if self.dimensions else {ROW: np.full(1, np.nan)})
        return {name: np.asarray(column[rows]) for name, column in table.items()}

    def draw(self, count: int, random: np.random.Generator) -> Points:
        """Plain random points within the same ranges, which are none of the design's own."""
        rows = random.integers(self._table_rows, size=count) if self.table else np.zeros(count, int)
        return self._of_table(rows) | {
            name: axis.at(random.random((count, copies) if copies > 1 else count))
            for name, axis, copies in self.dimensions
        }

    def spread(self, count: int, random: np.random.Generator) -> Points:
        """Points that stand for the whole design: a small grid's own, or else random ones."""
        if not self.points and self.size <= count:
            return self.values(0, self.size, 0)
        return self.draw(count, random)

    def values(self, start: int, stop: int, seed: int) -> Points:
        """Each variable at the points from `start` to `stop`, which lie in one block."""
        values, column = dict[str, Array](), 0
        if not self.points:
            shape = [self._table_rows, *self._shape]
            indices = np.array(np.unravel_index(np.arange(start, stop), shape))
            values, shares = self._of_table(indices[0]), ((indices.T + 0.5) / shape).T[1:]
        else:
            block, first = divmod(start, BLOCK)
            width = sum(dimension.copies for dimension in self.dimensions)
            count = min(BLOCK, self.size - block * BLOCK)
            shares = _block(self.method, width, seed, block, count)[first : first + stop - start].T
        for name, axis, copies in self.dimensions:
            values[name] = axis.at(
                shares[column : column + copies].T if copies > 1 else shares[column]
            )
            column += copies
        return values


def point_text(points: Points, index: Any, vocabulary: Vocabulary) -> str:
    """A point of a table is named by its row, and by the variables that follow that."""
    names = [*points]
    names = names[names.index(ROW) + 1 :] if ROW in points else names
    row = points[ROW][index] if ROW in points else np.nan
    parts = [f"row {row:.0f} of the table"] * bool(row == row)
    for name in names:
        if (value := points[name][index]) == value:
            shown = vocabulary[name][int(value)] if name in vocabulary else f"{value:.6g}"
            parts.append(f"{name} = {shown}")
    return ", ".join(parts) or "the study's one point"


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
