"""The counts of a sweep, and the statistics of its outputs, gathered chunk by chunk."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.words import TRUTH, Vocabulary, is_truth
from training.studies.study import Chunk


class Statistics(NamedTuple):
    """Of one output, over the rows that were written."""

    mean: float
    sd: float
    min: float
    max: float
    is_truth: bool  # whether each value is 0 or 1, so that the mean is a share of the rows


@dataclass(frozen=True)
class Summary:
    """What `generate` returns for one study. Only the recipe `structure` gives the last four.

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


class _Moments:
    def __init__(self) -> None:
        self.count, self.mean, self.squares = 0, 0.0, 0.0  # of the distances from the mean
        self.low, self.high, self.is_truth = np.inf, -np.inf, True

    def add(self, values: Array) -> None:
        self.is_truth &= bool(np.isin(values, (0, 1)).all())
        if not len(values := values[~np.isnan(values)]):  # a column of a table can have gaps
            return
        shift, share = values.mean() - self.mean, len(values) / (self.count + len(values))
        self.squares += len(values) * values.var() + shift**2 * self.count * share
        self.count, self.mean = self.count + len(values), self.mean + shift * share
        self.low, self.high = min(self.low, values.min()), max(self.high, values.max())

    def statistics(self) -> Statistics:
        sd = (self.squares / max(self.count - 1, 1)) ** 0.5
        return Statistics(*map(float, (self.mean, sd, self.low, self.high)), self.is_truth)  # type: ignore[call-arg, arg-type]


def summarised(columns: list[str], outputs: list[str], vocabulary: Vocabulary) -> dict[str, int]:
    """The place of each output that has statistics. Words have none, but for true and false."""
    return {n: columns.index(n) for n in outputs if is_truth(vocabulary.get(n, TRUTH))}


class Tally:
    """`outputs` has the place of each among the table's columns."""

    def __init__(self, outputs: dict[str, int]) -> None:
        self.kept = self.warned = 0
        self.dropped: Counter[str] = Counter()
        self.warnings: Counter[str] = Counter()
        self.examples: dict[str, str] = {}
        self.cycles: Array = np.zeros(1, np.int64)
        self._places, self._outputs = outputs, {name: _Moments() for name in outputs}

    def count(self, chunk: Chunk) -> int:
        self.kept, self.warned = self.kept + chunk.kept, self.warned + chunk.warned
        self.dropped.update(chunk.dropped)
        self.warnings.update(chunk.warnings)
        self.examples = chunk.examples | self.examples
        return chunk.kept

    def add_rows(self, chunk: Chunk) -> None:
        self.cycles = self.cycles + chunk.cycles
        for name, moments in self._outputs.items():
            moments.add(chunk.tables[0][self._places[name]])

    def summary(self, name: str) -> Summary:
        written, dropped = int(self.cycles.sum()), dict((+self.dropped).most_common())
        median = int(np.searchsorted(self.cycles.cumsum(), written / 2))
        tried, most = self.kept + sum(dropped.values()), int(np.flatnonzero(self.cycles)[-1])
        warnings = self.warned, dict(self.warnings.most_common()), self.examples
        outputs = {name: own.statistics() for name, own in self._outputs.items() if own.count}
        return Summary(name, tried, self.kept, dropped, written, median, most, *warnings, outputs)
