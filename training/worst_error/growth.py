"""Grows a network, and adds rows where it is worst, until a search finds it within a goal."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from models.network import in_logs
from training.metrics import rms
from training.studies.study import NetworkSettings
from training.worst_error.fitter import Fit, Fitter, best_logarithms
from training.worst_error.fresh import Columns, search_errors
from training.worst_error.goal import Goal, is_zero, reaches_zero
from training.worst_error.obstacles import conflict
from training.worst_error.trial import EFFORT, Trial, far_apart

SIZES = [*range(1, 13), 14, 16, 18, 20, 24, 28, 34, 40]
SETTINGS = {"hidden": SIZES, "output_activation": "identity", "restarts": 4, "epochs": 200}
POWERS = 4, 8, 16, 32, 32, 32, 32, 32, 32, 32  # one for each round of a size
# A size is given up if its own rows are this many times the goal off, after this power.
HOPELESS = {4: 3.0, 8: 1.6, 16: 1.2, 32: 1.0}
ADDED_ROWS, ADDED_APART, NEARLY = 100, 0.04, 0.8  # in a round; and their least share of the worst
ROUND_EFFORT, ROUND_TIME = 0.3, 0.1  # of a round's search, as shares of the usual
MARGIN = 0.95  # of the goal, which a network must meet, since a search can fall a little short
STALLED = 0.85  # it ends if twice the units leave more than this share of the error
SLOW, FEW_UNITS = 0.9, 3  # a size that leaves this share brings on a look for a jump


class Grown(NamedTuple):
    fitter: Fitter
    fit: Fit
    added: Array  # the rows of the region that joined the fit
    trial: Trial  # whose rows the fit has not seen
    sizes: list[dict[str, Any]]  # for each that was tried, its error over the goal
    obstacle: dict[str, Any] | None  # why the goal was not met
    is_for_most_rows: bool = False  # whether it is by least squares, as none can meet the goal


class Growth:
    """`train`, `validation` and `seen`, which is all the rows, have the inputs and the target."""

    def __init__(
        self,
        columns: Columns,
        train: Array,
        validation: Array,
        seen: Array,
        settings: NetworkSettings,
        seconds: float,
        random: np.random.Generator,
        advance: Callable[[float], object],
    ) -> None:
        self.columns, self.train, self.validation, self.seen = columns, train, validation, seen
        self.settings, self.seconds, self.random, self.advance = settings, seconds, random, advance
        self.added = np.empty((0, len(columns.region.names)))
        self.sizes: list[dict[str, Any]] = []
        self._done = 0.0

    def towards(self, goal: Goal, takes_logs: bool) -> Grown:
        """With `takes_logs`, each positive column is a logarithm. Otherwise a trial chooses."""
        if goal.is_relative and reaches_zero(self.seen[:, -1]):
            return self._near_zero(goal, takes_logs)
        fitter, fit, results = self._fitter(goal, takes_logs), None, []
        for units in self._sizes():
            fit = fitter.least_squares(units, fit)
            use, fit, trial = self._rounds(fitter, fit)
            results.append((use, fit, trial))
            self._note(fit, use)
            if goal.is_relative and reaches_zero(trial.rows[trial.is_kept, self.columns.target]):
                return self._near_zero(goal, takes_logs)
            if use <= MARGIN:
                return Grown(fitter, fit, self.added, trial, self.sizes, None)
            is_slow = units >= FEW_UNITS and use > SLOW * results[max(len(results) - 2, 0)][0]
            if is_slow and (found := self._conflict(fitter, fit, trial)):
                return self._for_most_rows(fitter)._replace(obstacle=found)
        use, fit, last = min(results, key=lambda result: result[0])
        trial = self._whole_trial(fitter, fit, last)
        if max(use, self._worst(fitter, fit, trial)) <= 1:  # though not by the margin
            return Grown(fitter, fit, self.added, trial, self.sizes, None)
        cause = "size" if units == max(self.settings.hidden) else "stalled"
        found = self._conflict(fitter, fit, trial) or {"cause": cause}
        return Grown(fitter, fit, self.added, trial, self.sizes, found)

    def _fitter(self, goal: Goal, takes_logs: bool) -> Fitter:
        names, words = self.columns.names, self.columns.vocabulary
        rest = goal, self.settings, self.random
        train = np.vstack([self.train, self.added[:, self.columns.both]])
        is_logged = self.columns.stays_positive(np.vstack([self.seen, train]))
        if not takes_logs:
            is_logged = best_logarithms(names, words, train, self.validation, is_logged, *rest)
        return Fitter(names, words, train, is_logged, *rest)

    def _sizes(self) -> Iterator[int]:
        """They end early if the errors that `_note` records have stopped falling."""
        self.sizes = []
        for units in sorted(set(self.settings.hidden)):
            yield units
            uses = [size["use"] for size in self.sizes]
            half = [size["use"] for size in self.sizes if 2 * size["hidden"] <= units]
            if units >= 4 * FEW_UNITS and half and min(uses) > STALLED * min(half):
                return

    def _note(self, fit: Fit, use: float) -> None:
        """The bar shows the share of the way to the goal, or of the work on all sizes if more."""
        self.sizes.append({"hidden": fit.problem.units, "use": use})
        first, work = self.sizes[0]["use"], fit.problem.units / max(self.settings.hidden)
        way = 1 if use <= 1 else 1 - math.log(use) / math.log(max(first, use))
        done = min(max(way**2, work**2, self._done), 1)
        self.advance(done - self._done)
        self._done = done

    def _rounds(self, fitter: Fitter, fit: Fit) -> tuple[float, Fit, Trial]:
        """The best fit of this size, with its worst error over the goal and the trial of that."""
        results = []
        for power in POWERS:
            fit = fitter.to_the_power(fit, power)
            trial = self._trial(ROUND_TIME * self.seconds, ROUND_EFFORT)
            trial.climb(lambda rows: fitter.use(fit, rows[:, self.columns.both]))  # noqa: B023
            own = float(fitter.use(fit, fitter.train).max())
            if (use := max(self._worst(fitter, fit, trial), own)) <= MARGIN:
                trial = self._whole_trial(fitter, fit, trial)
                if (use := max(self._worst(fitter, fit, trial), own)) <= MARGIN:
                    return use, fit, trial
            results.append((use, fit, trial))
            self.advance(0)  # which renews the bar's clock
            self._add_worst(fitter, fit, trial, NEARLY * own)
            if own > MARGIN * HOPELESS[power]:
                break
        return min(results, key=lambda result: result[0])

    def _add_worst(self, fitter: Fitter, fit: Fit, trial: Trial, least: float) -> None:
        table = trial.rows[:, self.columns.both]
        use = fitter.use(fit, table)
        can_join = (use > least) & np.isfinite(in_logs(table, fitter.is_logged)).all(axis=1)
        can_join &= ~(is_zero(table[:, -1]) & fitter.goal.is_relative)
        at = far_apart(trial.shares, np.where(can_join, use, np.nan), ADDED_ROWS, ADDED_APART)
        self.added = np.vstack([self.added, trial.rows[at]])
        fitter.add(table[at])

    def _trial(self, seconds: float, effort: float = EFFORT) -> Trial:
        both = self.columns.both
        seen = np.vstack([self.seen, self.added[:, both]])
        trial = Trial(self.columns.region, self.random, both, seen, seconds, effort)
        trial.spread()
        return trial

    def _whole_trial(self, fitter: Fitter, fit: Fit, earlier: Trial | None = None) -> Trial:
        """It also tries the worst points of an `earlier` trial of this fit again."""
        trial = self._trial(self.seconds)
        if earlier:
            use = fitter.use(fit, earlier.rows[:, self.columns.both])
            trial.add(earlier.shares[far_apart(earlier.shares, use, ADDED_ROWS)])
        search_errors(trial, self.columns, self.columns.predictor(fitter.network(fit)))
        return trial

    def _worst(self, fitter: Fitter, fit: Fit, trial: Trial) -> float:
        return float(np.nanmax(fitter.use(fit, trial.rows[:, self.columns.both]), initial=0))

    def _conflict(self, fitter: Fitter, fit: Fit, trial: Trial) -> dict[str, Any] | None:
        predict = self.columns.predictor(fitter.network(fit))
        return conflict(trial, self.columns, predict, fitter.goal)

    def _for_most_rows(self, fitter: Fitter) -> Grown:
        """Where the goal cannot be met, seeking it would spoil the fit in all the other rows.

        So this is the least squares fit that comes nearest to it in 95% of the validation rows.
        """
        rest = fitter.is_logged, fitter.goal, self.settings, self.random
        fitter = Fitter(fitter.names, fitter.vocabulary, self.train, *rest)
        self.added, fit, results = self.added[:0], None, []
        for units in self._sizes():
            fit = fitter.least_squares(units, fit)
            results.append((use := float(np.percentile(fitter.use(fit, self.validation), 95)), fit))
            self._note(fit, use)
            if use <= 1:
                break
        fit = min(results, key=lambda result: result[0])[1]
        trial = self._whole_trial(fitter, fit)
        return Grown(fitter, fit, self.added, trial, self.sizes, None, True)

    def _near_zero(self, goal: Goal, takes_logs: bool) -> Grown:
        """It takes the same share of a typical target, as an absolute error."""
        instead = Goal(float(f"{goal.size * (rms(self.train[:, -1]) or 1):.2g}"), False)
        grown = self._for_most_rows(self._fitter(instead, takes_logs))
        jump = self._conflict(grown.fitter, grown.fit, grown.trial)
        return grown._replace(obstacle=jump or {"cause": "zero"})
