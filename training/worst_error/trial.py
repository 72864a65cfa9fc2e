"""New rows of a study: random ones inside its ranges and on their edges, and those of a search."""

import math
import time
from collections.abc import Callable
from itertools import product

import numpy as np

from analysis.arrays import Array
from training.studies.structure.region import Region

RANDOM_ROWS = 4096  # inside the ranges, and as many again on their edges
MOST_DRAWS = 8  # times that many points, for a study that leaves most of them out
HALVINGS = 6  # of the step from a row that is kept to one that is left out
# Each stage of a search: the places that it follows, the trials around each, and its steps.
STAGES = (192, 6, 4), (32, 12, 8), (6, 36, 10)
SEARCH_ROWS = sum(map(math.prod, STAGES))
WHOLE = 2 * RANDOM_ROWS + 2 * SEARCH_ROWS  # with a search each for the relative and absolute error
EFFORT = 2.0  # times that, if the time allows; with less than 1, a trial is cut short
LOG_STEP = math.log(0.002), math.log(0.6)  # of the shortest and the longest, as shares of a range
APART, CANDIDATES = 0.1, 4000  # of the places that a search starts from
NUDGE = 1e-5  # of a range: how far a point moves if the fit has seen it
BATCH_ROWS, BATCH_SECONDS = 2048, 2.0  # between two looks at the clock
# The clock stops a trial after so many times its seconds, but never within the first few.
OVERRUN, GRACE = 2, 5.0

Size = Callable[[Array], Array]  # of the error in each row; NaN where it does not count


def batch_size(region: Region) -> int:
    return int(np.clip(BATCH_SECONDS / region.seconds_per_row, 1, BATCH_ROWS))


def edge_shares(count: int, region: Region, random: np.random.Generator) -> Array:
    """At most `count` distinct points on the faces, the edges and the corners of the ranges.

    Words have no order, so each is as likely on an edge as inside.
    """
    width = int((~region.is_word).sum())
    corners = [*product((0.0, 1.0), repeat=width)] if 2**width <= count // 2 else []
    shares = random.random((count - len(corners), width))
    at_an_end = random.random(shares.shape) < random.random((len(shares), 1))
    at_an_end[np.arange(len(shares)), random.integers(width, size=len(shares))] = True
    shares = np.vstack([np.where(at_an_end, shares.round(), shares), *corners])
    whole = np.empty((count, len(region.axes)))
    whole[:, ~region.is_word] = shares
    for at, axis in enumerate(region.axes.values()):
        if axis.words:
            whole[:, at] = (random.integers(len(axis.words), size=count) + 0.5) / len(axis.words)
    return random.permutation(np.unique(whole, axis=0))


def far_apart(shares: Array, sizes: Array, count: int, apart: float = APART) -> Array:
    """The places of the largest sizes, largest first, without those close to a larger one."""
    left, chosen = np.argsort(-sizes, kind="stable")[:CANDIDATES], list[int]()
    left = left[~np.isnan(sizes[left])]
    while len(left) and len(chosen) < count:
        chosen.append(left[0])
        left = left[np.abs(shares[left] - shares[left[0]]).max(axis=1) > apart]
    return np.array(chosen, int)


class Trial:
    """It keeps each point that it has tried, in `shares`, and its row, in `rows`.

    Its size is `effort` times the usual one, or less if that would take more than `seconds`. An
    estimate decides this, so that a seed always gives the same rows. Only `has_clock` can stop it
    sooner. `seen` holds the rows of the fit, as their values at the places `compared`.
    """

    def __init__(
        self,
        region: Region,
        random: np.random.Generator,
        compared: list[int],
        seen: Array,
        seconds: float,
        effort: float = EFFORT,
        has_clock: bool = False,
    ) -> None:
        affordable = seconds / region.seconds_per_row / WHOLE
        self.region, self.random, self.effort = region, random, min(effort, affordable)
        self.shares, self.rows = np.empty((0, len(region.axes))), np.empty((0, len(region.names)))
        self.is_inside = np.empty(0, bool)  # whether it is a random point inside the ranges
        self.is_stopped = False
        self._compared, self._seen = compared, set(self._keys(seen))
        self._draws = int(min(affordable / self.effort, MOST_DRAWS))
        self._deadline, self._times = OVERRUN * seconds if has_clock else math.inf, list[float]()

    @property
    def is_kept(self) -> Array:
        return ~np.isnan(self.rows[:, 0])

    @property
    def is_cut_short(self) -> bool:
        return self.is_stopped or self.effort < 1

    @property
    def planned_seconds(self) -> float:
        return self.effort * WHOLE * self.region.seconds_per_row

    @property
    def needed_seconds(self) -> int:
        """For a trial that is not cut short. It goes by the clock if that has stopped this one."""
        each = self.region.seconds_per_row
        if self.is_stopped:
            each = max(each, sum(self._times) / len(self.rows))
        return 10 * math.ceil(WHOLE * each / 10)

    def extend(self, seconds: float) -> None:
        """Give it this much more time, for the two searches of another model."""
        self.effort = min(self.effort, seconds / self.region.seconds_per_row / (2 * SEARCH_ROWS))
        if self._deadline < math.inf:
            self._deadline, self._times = OVERRUN * seconds, []

    def spread(self) -> None:
        """Try random points, and more of them while the study keeps too few."""
        count, width = max(round(self.effort * RANDOM_ROWS), 4), len(self.region.axes)
        for _ in range(self._draws):
            shares = np.vstack(
                [self.random.random((count, width)), edge_shares(count, self.region, self.random)]
            )
            order = self.random.permutation(len(shares))  # so that a stop leaves some of each kind
            self.add(shares[order], order < count)
            if self.is_stopped or 2 * (self.is_inside & self.is_kept).sum() >= count:
                break
        self._along_the_border(count // 4)

    def _along_the_border(self, count: int) -> None:
        """Where the study starts to leave rows out is an edge too. Bisection finds points on it."""
        from scipy.spatial import KDTree

        kept, lost = self.shares[self.is_kept], self.shares[~self.is_kept]
        if not (count and len(kept) and len(lost)):
            return
        outer = self.random.permutation(lost)[:count]
        inner = kept[KDTree(kept).query(outer)[1]]
        for _ in range(HALVINGS):
            middle = (inner + outer) / 2
            is_kept = ~np.isnan(self.add(middle)[:, :1])
            inner, outer = np.where(is_kept, middle, inner), np.where(is_kept, outer, middle)

    def climb(self, size: Size) -> None:
        """From the worst rows so far, try points around each, and move to any that is worse."""
        shares, sizes = self.shares, size(self.rows)
        for number, (places, trials, steps) in enumerate(STAGES):
            rows = places * trials * steps
            places, trials = (math.ceil(n * self.effort**0.5) for n in (places, trials))
            at = far_apart(shares, sizes, places, APART / (1 + 2 * number))
            shares, sizes = shares[at], sizes[at]
            for _ in range(min(steps, round(self.effort * rows / places / trials))):
                if self.is_stopped or not len(at):
                    return
                near = self._around(shares, trials)
                found = size(self.add(near.reshape(len(at) * trials, -1))).reshape(-1, trials)
                best = np.arange(len(at)), np.nan_to_num(found, nan=-1).argmax(axis=1)
                is_worse = found[best] > sizes
                shares[is_worse], sizes[is_worse] = near[best][is_worse], found[best][is_worse]

    def _around(self, shares: Array, trials: int) -> Array:
        """Places × trials × variables. Steps have any length, and change only some variables.

        A variable at an end of its range changes less often, so that a search can follow an edge.
        """
        shape = len(shares), trials, shares.shape[1]
        length = np.exp(self.random.uniform(*LOG_STEP, (*shape[:2], 1)))
        draw = self.random.random(shape)
        moves = (draw < 0.6) | (draw == draw.min(axis=2, keepdims=True))
        moves &= ~np.isin(shares, (0, 1))[:, None] | (self.random.random(shape) < 0.3)
        return (shares[:, None] + length * moves * self.random.standard_normal(shape)).clip(0, 1)

    def add(self, shares: Array, is_inside: Array | bool = False) -> Array:
        """Try these points. Their rows are NaN where the study gives none."""
        rows = np.full((len(shares), len(self.region.names)), np.nan)
        batch, done = batch_size(self.region), 0
        while done < len(shares) and not self.is_stopped:
            began, at = time.perf_counter(), slice(done, done + batch)
            rows[at] = self._new_rows(shares[at])
            self._times.append(time.perf_counter() - began)
            # The longest batch does not count, since it may have compiled the solver.
            self.is_stopped = sum(self._times) - max(self._times) > max(self._deadline, GRACE)
            done += batch
        self.shares = np.vstack([self.shares, shares[:done]])
        self.rows = np.vstack([self.rows, rows[:done]])
        self.is_inside = np.r_[self.is_inside, np.broadcast_to(is_inside, len(shares))[:done]]
        return rows

    def _new_rows(self, shares: Array) -> Array:
        """A point that the fit has seen moves a little, so that a corner's error still counts."""
        rows = self.region.rows(shares)
        if (is_seen := self._is_seen(rows)).any():
            moved = shares[is_seen] + NUDGE * np.where(shares[is_seen] < 0.5, 1, -1)
            rows[is_seen] = self.region.rows(moved)
            rows[self._is_seen(rows)] = np.nan
        return rows

    def _is_seen(self, rows: Array) -> Array:
        return np.array([key in self._seen for key in self._keys(rows[:, self._compared])])

    @staticmethod
    def _keys(rows: Array) -> list[bytes]:
        """In single precision, since a table may have lost its last digits."""
        return [row.tobytes() for row in rows.astype(np.float32)]
