"""One network that gains hidden units and rows, and goes on from its weights each time."""

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.words import Vocabulary, column_owners, with_indicators, word_counts
from models.network import Network, in_logs
from training.fit.levenberg import Problem, Rows
from training.fit.minimax import PowerProblem
from training.fit.scaling import Scaling
from training.fit.successive_halving import initial_weights
from training.metrics import rms
from training.studies.study import NetworkSettings
from training.worst_error.goal import Goal

DECAY = 1e-5  # of the goal's square; it keeps the weights small enough to round
TRIAL_EPOCHS, POWER_EPOCHS = 40, 80
GAIN, PATIENCE = 0.005, 10  # a fit ends after so many epochs in which its error falls by less
TRIAL_UNITS, TRIAL_ROWS = 5, 800  # of the fits that choose the logarithms
WORTH_A_CHANGE = 0.9  # the share of the error that another choice of logarithms must stay under


class Fit(NamedTuple):
    problem: Problem
    vector: Array
    history: list[tuple[int, Array]]  # the number of rows and the weights, for each epoch


class Fitter:
    """A table here has the inputs, `names`, and then the target. `is_logged` marks its columns."""

    def __init__(
        self,
        names: list[str],
        vocabulary: Vocabulary,
        train: Array,
        is_logged: Array,
        goal: Goal,
        settings: NetworkSettings,
        random: np.random.Generator,
    ) -> None:
        self.names, self.train, self.is_logged = names, train, is_logged
        self.goal, self.settings, self.random = goal, settings, random
        self.vocabulary, self._counts = vocabulary, word_counts(names, vocabulary)
        values = self._as_fitted(train)
        self.scaling = Scaling.of(values[:, :-1], values[:, -1], np.ones(len(train)))
        self._allowed = 1 / rms(self._weights(train))  # a typical allowed error, as it is scaled
        self._rows = self._scaled(train)

    def _as_fitted(self, table: Array) -> Array:
        return with_indicators(in_logs(table, self.is_logged), [*self._counts, 0])

    def _weights(self, table: Array) -> Array:
        """Each turns an error of the scaled target into a share of the allowed error."""
        slope = self.scaling.reach * (table[:, -1] if self.is_logged[-1] else 1.0)
        return slope / self.goal.allowed(table[:, -1])

    def _scaled(self, table: Array) -> Rows:
        values, factor = self._as_fitted(table), self._allowed * self._weights(table)
        return self.scaling.rows(values[:, :-1], values[:, -1], factor, np.arange(len(table)))

    def add(self, table: Array) -> None:
        self.train = np.vstack([self.train, table])
        self._rows = self._scaled(self.train)

    def network(self, fit: Fit) -> Network:
        logged = tuple(
            name for name, is_in in zip(self.names, self.is_logged, strict=False) if is_in
        )
        names = [self.names[at] for at in column_owners(self._counts)]
        network = self.scaling.network(fit.problem, fit.vector, names)
        network = network.taking(self.names, self.vocabulary)
        return replace(network, log_inputs=logged, log_output=bool(self.is_logged[-1]))

    def use(self, fit: Fit, table: Array) -> Array:
        """The error in each row, over the allowed one."""
        return self.goal.use(table[:, -1], self.network(fit).compute(table[:, :-1]))

    def least_squares(self, units: int, smaller: Fit | None, epochs: int | None = None) -> Fit:
        """The best of several starts. All but one of them add units to the `smaller` network."""
        squash = self.settings.output_activation == "sigmoid"
        problem = Problem(len(self.scaling.centre), units, squash, DECAY * self._allowed**2)
        fits = []
        for number in range(self.settings.restarts):
            vector = initial_weights(problem, self.random)
            if smaller and number != 1:
                new, old = problem.unpack(vector), smaller.problem.unpack(smaller.vector)
                new.output[:] *= 0.01
                for part, known in zip(new, old, strict=True):
                    part[: len(known)] = known
            fits.append(self._run(problem, Fit(problem, vector, []), TRIAL_EPOCHS))
        best = min(fits, key=lambda fit: problem.mse(fit.vector, self._rows))
        return self._run(problem, best, self.settings.epochs if epochs is None else epochs)

    def to_the_power(self, fit: Fit, power: int) -> Fit:
        use = self.use(fit, self.train)
        if not (largest := use.max()):
            return fit
        typical = self._allowed * largest * np.mean((use / largest) ** power) ** (1 / power)
        return self._run(PowerProblem(fit.problem, power, typical), fit, POWER_EPOCHS, power)

    def _run(self, problem: Problem, fit: Fit, epochs: int, power: int = 2) -> Fit:
        history, mark, waited = [*fit.history], np.inf, 0
        steps = islice(problem.epochs(fit.vector, self._rows), min(epochs, self.settings.epochs))
        with np.errstate(all="ignore"):  # of steps that are far too long, and so are not taken
            for vector, loss in steps:
                history.append((len(self.train), vector))
                mark, waited = (
                    (loss, 0) if loss < (1 - GAIN) ** power * mark else (mark, waited + 1)
                )
                if waited >= PATIENCE:
                    break
        return Fit(fit.problem, history[-1][1] if history else fit.vector, history)


def best_logarithms(
    names: list[str],
    vocabulary: Vocabulary,
    train: Array,
    validation: Array,
    is_positive: Array,
    goal: Goal,
    settings: NetworkSettings,
    random: np.random.Generator,
) -> Array:
    """Which columns to fit as logarithms. It starts with all it can, and tries without each."""
    rows = random.permutation(train)[:TRIAL_ROWS]

    def error(is_logged: Array) -> float:
        fitter = Fitter(names, vocabulary, rows, is_logged, goal, settings, random)
        return rms(fitter.use(fitter.least_squares(TRIAL_UNITS, None, TRIAL_EPOCHS), validation))

    best, least = is_positive, error(is_positive)
    for column in np.flatnonzero(is_positive)[::-1]:
        other = best & (np.arange(len(best)) != column)
        if (found := error(other)) < WORTH_A_CHANGE * least:
            best, least = other, found
    return best
