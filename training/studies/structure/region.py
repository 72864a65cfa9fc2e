"""All the structures that a study stands for, and the row of any of them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property, partial

import numpy as np

from analysis.arrays import Array
from analysis.batches.documents import build_rows
from analysis.batches.engine import structures
from analysis.errors import InputError
from analysis.words import recoded
from training.studies.design import Axis, Points
from training.studies.structure.formulas import Known
from training.studies.structure.recipe import StructureStudy
from training.studies.structure.rows import rows_at

TRIED = 64  # points that show whether a variable can lie between its levels
LEAST_LEVELS = 3  # a list of fewer values may be a switch


def _without_tails(axis: Axis, points: int, column: Array | None) -> Axis:
    """A random variable's range. An open tail ends where one of the design's points is expected."""
    tail = 1 / max(points, 100)
    reached = np.r_[axis.at(np.array([tail, 1 - tail])), [] if column is None else column]
    low = float(reached.min()) if axis.min is None else axis.min
    return Axis(min=low, max=float(reached.max()) if axis.max is None else axis.max)


class Region:
    """A point is given by its shares, from 0 to 1, of each variable's range or list.

    The levels of a range stand for all of it, and a list keeps its values. `table` holds columns of
    the study's data set, whose values the range of a random variable must cover. A row's words are
    coded by `vocabulary`, in which a fit puts the words that it knows.
    """

    def __init__(self, study: StructureStudy, table: Mapping[str, Array] | None = None) -> None:
        self.study, self.formulas = study, study.formulas()
        self.names = list(dict.fromkeys([*study.columns, *study.grid]))  # of the values of a row
        self.vocabulary = dict(self.formulas.vocabulary)
        self.dropped: Counter[str] = Counter()  # the points so far, by cause
        self.warned: Counter[str] = Counter()
        self.axes = {
            name: _without_tails(axis, study.plan.size, (table or {}).get(name))
            if axis.distribution
            else axis
            for name, axis in study.grid.items()
        }
        self._free([name for name, axis in self.axes.items() if axis.count])
        if not self.is_range.any():  # only the values between those of its lists are new
            self._free([n for n, a in self.axes.items() if len(a.values or ()) >= LEAST_LEVELS])
        if not self.is_range.any():
            raise InputError(
                "the study has no rows between its points; give a variable a range, as in "
                "L = { min = 5, max = 8 }"
            )

    def _free(self, names: list[str]) -> None:
        """Let each take any value between its ends, unless it must be whole, as a floor must."""
        shares = np.random.default_rng(0).random((TRIED, len(self.axes)))
        for name in names:
            axis, before = self.axes[name], self._structure_count(shares)
            self.axes[name] = Axis(min=axis.bounds[0], max=axis.bounds[1], log=axis.log)
            if before and not self._structure_count(shares):
                self.axes[name] = axis

    def _structure_count(self, shares: Array) -> int:
        solved = {n: np.resize(own.tried, len(shares)) for n, own in self.formulas.solve.items()}
        build = partial(build_rows, Known(self.formulas, self.points(shares) | solved).document())
        groups = structures(build, len(shares))
        return sum(len(rows) for rows, built in groups if not isinstance(built, InputError))

    @property
    def is_range(self) -> Array:
        """For each variable. The others have a list of values."""
        return np.array([axis.levels is None for axis in self.axes.values()])

    @property
    def is_word(self) -> Array:
        return np.array([bool(axis.words) for axis in self.axes.values()])

    @cached_property
    def seconds_per_row(self) -> float:
        """A rough estimate, which depends on no clock."""
        return self.study.seconds_per_point()

    def points(self, shares: Array) -> Points:
        """The end of a range is the very number that the study gives."""
        return {
            name: np.where((own == 1) & (axis.levels is None), axis.bounds[1], axis.at(own))
            for (name, axis), own in zip(self.axes.items(), shares.T, strict=True)
        }

    def rows(self, shares: Array) -> Array:
        """Points × `names`. A row that the study would leave out is NaN throughout."""
        points = self.points(shares)
        found = rows_at(self.formulas, points, self.study.columns)
        for counts, marks in ((self.dropped, found.dropped), (self.warned, found.warnings)):
            counts.update({cause: int(marked.sum()) for cause, marked in marks.items()})
        columns = points | found.columns
        for name in self.vocabulary.keys() & self.names:
            own = self.formulas.vocabulary[name]
            columns[name] = recoded(columns[name], own, self.vocabulary[name])
        table = np.column_stack([columns[name] for name in self.names])
        return np.where((found.kept & ~np.isnan(table).any(axis=1))[:, None], table, np.nan)

    def value(self, row: Array, place: int) -> float | str:
        words = self.vocabulary.get(self.names[place])
        return float(row[place]) if words is None else words[int(row[place])]

    def places(self, names: Iterable[str]) -> list[int]:
        return [self.names.index(name) for name in names]
