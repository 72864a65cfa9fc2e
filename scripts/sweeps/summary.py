"""The counts of a sweep, and the statistics of its outputs, gathered chunk by chunk."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from training.studies.design import point_text
from training.studies.study import Chunk, Study

MOST_GROUPS = 50


class Statistics(NamedTuple):
    """Of one output, over the rows that were written."""

    mean: float
    sd: float
    min: float
    max: float
    is_truth: bool  # whether each value is 0 or 1, so that the mean is a share of the rows


@dataclass(frozen=True)
class Summary:
    """What `generate` returns for one study. Only the recipe `structure` gives the last five.

    Attributes
    ----------
    study : str
    tried, kept, written : int
        Numbers of rows. `written` is less than `kept` if you asked for a sample.
    dropped : dict
        The number of rows that were left out, by cause.
    median_cycles, most_cycles : int
        The cycles that the solver took.
    warned : int
        The number of kept rows that have a warning.
    warnings : dict
        The number of those rows, by cause.
    examples : dict
        The variables of one row, for each cause in `dropped` and in `warnings`.
    outputs : dict
        The `mean`, `sd`, `min` and `max` of each output, in its own unit.
    groups : dict
        For a table that is crossed with a grid of up to 50 points: the same values at each point.
    """

    study: str
    tried: int
    kept: int
    dropped: dict[str, int]
    written: int
    median_cycles: int
    most_cycles: int
    warned: int = 0
    warnings: dict[str, int] = field(default_factory=dict)
    examples: dict[str, str] = field(default_factory=dict)
    outputs: dict[str, Statistics] = field(default_factory=dict)
    groups: dict[str, dict[str, Statistics]] = field(default_factory=dict)


class _Moments:
    def __init__(self) -> None:
        self.count, self.mean, self.squares = 0, 0.0, 0.0  # of the distances from the mean
        self.low, self.high, self.is_truth = np.inf, -np.inf, True

    def add(self, values: Array) -> None:
        if not len(values):
            return
        shift, share = values.mean() - self.mean, len(values) / (self.count + len(values))
        self.squares += len(values) * values.var() + shift**2 * self.count * share
        self.count, self.mean = self.count + len(values), self.mean + shift * share
        self.low, self.high = min(self.low, values.min()), max(self.high, values.max())
        self.is_truth &= bool(np.isin(values, (0, 1)).all())

    def statistics(self) -> Statistics:
        sd = (self.squares / max(self.count - 1, 1)) ** 0.5
        return Statistics(*map(float, (self.mean, sd, self.low, self.high)), self.is_truth)  # type: ignore[call-arg, arg-type]


class _Outputs:
    """The statistics of some columns, in the rows that have the values of one `point`."""

    def __init__(self, columns: list[str], names: list[str], point: dict[str, float]) -> None:
        self._moments = {name: (columns.index(name), _Moments()) for name in names}
        self._point = {columns.index(name): value for name, value in point.items()}

    def add(self, table: Array) -> None:
        for place, value in self._point.items():
            table = table[:, table[place] == value]
        for place, moments in self._moments.values():
            moments.add(table[place])

    def statistics(self) -> dict[str, Statistics]:
        return {name: own.statistics() for name, (_, own) in self._moments.items() if own.count}


def _groups(study: Study, outputs: list[str]) -> dict[str, _Outputs]:
    """So that a table of tests gives the mean and the scatter under each law or constant."""
    grid = study.plan._replace(table=None)
    is_shown = study.table and study.grid and study.grid.keys() <= {*study.columns}
    if not (is_shown and grid.size <= MOST_GROUPS):
        return {}
    points, vocabulary = grid.values(0, grid.size, 0), study.vocabulary
    names = [name for name in outputs if name not in study.grid]
    return {
        point_text(points, index, vocabulary): _Outputs(
            study.columns, names, {name: values[index] for name, values in points.items()}
        )
        for index in range(grid.size)
    }


class Tally:
    """It has statistics of the `outputs`, but for words and for the columns of a table."""

    def __init__(self, study: Study, outputs: Sequence[str] = ()) -> None:
        self.kept = self.warned = 0
        self.dropped: Counter[str] = Counter()
        self.warnings: Counter[str] = Counter()
        self.examples: dict[str, str] = {}
        self.cycles: Array = np.zeros(1, np.int64)
        others = {*study.vocabulary, *(study.table.names if study.table else ())}
        names = [name for name in outputs if name not in others]
        self._outputs, self._groups = _Outputs(study.columns, names, {}), _groups(study, names)

    def count(self, chunk: Chunk) -> int:
        self.kept, self.warned = self.kept + chunk.kept, self.warned + chunk.warned
        self.dropped.update(chunk.dropped)
        self.warnings.update(chunk.warnings)
        self.examples = chunk.examples | self.examples
        return chunk.kept

    def add_rows(self, chunk: Chunk) -> None:
        self.cycles = self.cycles + chunk.cycles
        for outputs in (self._outputs, *self._groups.values()):
            outputs.add(chunk.tables[0])

    def summary(self, name: str) -> Summary:
        written, dropped = int(self.cycles.sum()), dict((+self.dropped).most_common())
        median = int(np.searchsorted(self.cycles.cumsum(), written / 2))
        tried, most = self.kept + sum(dropped.values()), int(np.flatnonzero(self.cycles)[-1])
        warnings = self.warned, dict(self.warnings.most_common()), self.examples
        groups = {key: found for key, own in self._groups.items() if (found := own.statistics())}
        counts = name, tried, self.kept, dropped, written, median, most
        return Summary(*counts, *warnings, self._outputs.statistics(), groups)
