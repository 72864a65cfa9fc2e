"""Successive halving: fits restarts on growing shares of the rows, and drops the poorer ones."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from training.fit.levenberg import Problem, Rows

ROWS_PER_WEIGHT, FIRST_ROWS, GROWTH = 8, 2000, 4
HALVING_EPOCHS = (10, 25, 60)  # of the first stage, after which the poorer half of the fits go
LEAST_KEPT = 2  # fits, after those halvings
THINNING = 3  # each stage has this many times fewer epochs and fits than the one before
GAIN = 0.005  # the relative fall of the validation error that counts as progress in a stage
WORTH_MORE_ROWS = 0.05  # and over a whole stage
CHECKED_ROWS = 20_000  # of the validation rows, to rank the fits between stages


class Fit(NamedTuple):
    error: float  # on the validation rows
    vector: Array
    history: list[tuple[int, float, float, float, Array]]  # rows, two errors, seconds, weights


Rank = Callable[[Fit], Any]


def initial_weights(problem: Problem, random: Any) -> Array:
    vector = random.normal(0.0, 0.1, problem.size)
    hidden = problem.unpack(vector).hidden
    hidden[:, :-1] *= 7 / np.sqrt(problem.inputs)  # each unit bends within the data
    hidden[:, -1] *= 7
    return vector


@dataclass
class Stages:
    problem: Problem
    train: Rows
    validation: Rows
    epochs: int
    patience: int
    extra_rows: Rows | None = None  # fitted in every stage
    began: float = field(default_factory=time.perf_counter)

    def best_of(self, restarts: list[Array], rank: Rank) -> Fit:
        counts = [max(ROWS_PER_WEIGHT * self.problem.size, FIRST_ROWS)]
        while counts[-1] < len(self.train.y):
            counts.append(counts[-1] * GROWTH)
        if len(counts) > 1 and 2 * counts[-2] > len(self.train.y):  # too near the whole to be one
            del counts[-2]
        fits = [Fit(np.inf, weights, []) for weights in restarts]
        for number, count in enumerate(counts):
            before, fits = fits, self._halve(fits, number, count, rank)
            is_done = number > 0 and all(
                new.error > (1 - WORTH_MORE_ROWS) * old.error
                for old, new in zip(before, fits, strict=True)
            )
            fits = sorted(fits, key=rank)[: -(-len(fits) // THINNING)]
            if is_done:
                break
        return fits[0]._replace(error=self.problem.mse(fits[0].vector, self.validation))

    def _with_extra_rows(self, rows: Rows) -> Rows:
        if (more := self.extra_rows) is None:
            return rows
        own, other = (np.ones(len(r.y)) if r.factor is None else r.factor for r in (rows, more))
        factor = np.concatenate([own, other * len(own) ** 0.5]) * (1 + len(other) / len(own)) ** 0.5
        return Rows(np.hstack([rows.x, more.x]), np.concatenate([rows.y, more.y]), factor)

    def _halve(self, fits: list[Fit], number: int, count: int, rank: Rank) -> list[Fit]:
        """The fits that finish a stage."""
        rows = self._with_extra_rows(self.train.head(count))
        checks = self.validation.head(max(count // 2, FIRST_ROWS))
        runs = [(self._stage(fit, number, count, rows, checks), fit) for fit in fits]
        for since, until in pairwise([0, *HALVING_EPOCHS] if number == 0 else []):
            if len(runs) > LEAST_KEPT:
                runs = [(run, _last(islice(run, until - since), fit)) for run, fit in runs]
                runs = sorted(runs, key=lambda pair: rank(pair[1]))
                del runs[max(-(-len(runs) // 2), LEAST_KEPT) :]
        fits, checks = [_last(run, fit) for run, fit in runs], self.validation.head(CHECKED_ROWS)
        return [fit._replace(error=self.problem.mse(fit.vector, checks)) for fit in fits]

    def _stage(self, fit: Fit, number: int, count: int, rows: Rows, checks: Rows) -> Iterator[Fit]:
        """Yields the best so far, after each epoch."""

        def thinned(first: int, least: int) -> int:
            return max(first // THINNING**number, min(first, least))

        problem, size = self.problem, min(count, len(self.train.y))
        dtype = problem.precision(rows)
        best = Fit(problem.mse(fit.vector, checks, dtype), fit.vector, [*fit.history])
        mark, waited = best.error, 0
        for trial, mse in islice(problem.epochs(fit.vector, rows), thinned(self.epochs, 8)):
            error = problem.mse(trial, checks, dtype)
            best.history.append((size, mse, error, time.perf_counter() - self.began, trial))
            if error < best.error:
                best = Fit(error, trial, best.history)
            yield best
            mark, waited = (error, 0) if error < (1 - GAIN) * mark else (mark, waited + 1)
            if waited >= thinned(self.patience, 5):
                break


def _last(fits: Iterator[Fit], before: Fit) -> Fit:
    return [before, *fits][-1]
