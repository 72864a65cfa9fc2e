"""`[solve]`: in each row, the least or the greatest value of a variable that makes a formula true.

A check can jump or turn back, so the values are tried in order from one end of the range. With a
`step` each is tried. Without, the range has `PARTS`, and the first that ends true is bisected.
"""

import math
from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import AfterValidator, model_validator

from analysis.arrays import Array
from analysis.batches.engine import Marks
from analysis.errors import choose
from analysis.files.documents import Positive, Schema

PARTS, HALVINGS = 32, 15  # which leave under a millionth of the range
DIGITS, MOST_STEPS = 7, 1000
ENDS = "least", "greatest"
AT_ONCE, MOST_AHEAD = 2048, 8  # few rows try several values at once, which changes no answer
# From some rows and a value for each: whether the formula is true, and why any has no structure.
Attempt = Callable[[Array, Array], tuple[Array, Marks]]


def _rounded(values: Array, digits: int) -> Array:
    """As a user would type them, so that 0.1 + 0.2 is 0.3, and a printed value is the one tried."""
    return np.array([float(f"{value:.{digits}g}") for value in values.tolist()])


class Solve(Schema):
    min: float
    max: float
    step: Positive | None = None
    until: str
    find: Annotated[str, AfterValidator(lambda word: choose("find", word, ENDS))] = "least"

    @model_validator(mode="after")
    def _check(self) -> "Solve":
        if self.min >= self.max:
            raise ValueError("it needs a min and a greater max")
        if self.step and not 1 - 1e-9 <= (self.max - self.min) / self.step <= MOST_STEPS:
            raise ValueError(
                f"the range must hold 1 to {MOST_STEPS:,} steps; change the step, or leave it out"
            )
        return self

    @property
    def tried(self) -> Array:
        """In their order."""
        if self.step:
            count = math.floor((self.max - self.min) / self.step + 1e-9) + 1
            values = _rounded(self.min + self.step * np.arange(count), 12)
        else:
            inside = _rounded(np.linspace(self.min, self.max, PARTS + 1)[1:-1], DIGITS)
            values = np.r_[self.min, inside, self.max].clip(self.min, self.max)
        return values if self.find == "least" else values[::-1]

    @property
    def attempts(self) -> float:
        """The analyses of a usual row."""
        return len(self.tried) / 2 + 1 + HALVINGS * (not self.step)


class Solved(NamedTuple):
    values: Array  # NaN where there is none
    dropped: Marks  # the first that marks a row is its cause
    warnings: Marks


def solved(name: str, solve: Solve, attempt: Attempt, wanted: Array) -> Solved:
    """For the rows that `wanted` marks."""
    tried, count = solve.tried, len(wanted)
    # The value at which the formula is true; the one before it, and what the formula is there.
    found, before, verdict = np.full((3, count), np.nan)
    left, start, errors = np.flatnonzero(wanted), 0, Marks()
    while len(left) and start < len(tried):
        values = tried[start : start + min(max(AT_ONCE // len(left), 1), MOST_AHEAD)]
        verdicts, causes = attempt(np.tile(left, len(values)), values.repeat(len(left)))
        if (start := start + len(values)) == len(tried):  # the last value gives a row's cause
            marked = ((cause, left[rows[-len(left) :]]) for cause, rows in causes.items())
            errors = {cause: np.isin(np.arange(count), rows) for cause, rows in marked}
        for value, own in zip(values, verdicts.reshape(len(values), -1), strict=True):
            is_open, is_true = np.isnan(found[left]), np.abs(own) > 0
            found[left[is_open & is_true]], at = value, is_open & ~is_true
            before[left[at]], verdict[left[at]] = value, own[at]
        left = left[np.isnan(found[left])]
    at = np.flatnonzero(~np.isnan(found + before))
    for _ in range(0 if solve.step or not len(at) else HALVINGS):
        ends = np.sort([before[at], found[at]], axis=0)
        middle = _rounded(ends.mean(axis=0), DIGITS).clip(*ends)
        is_true = np.abs(own := attempt(at, middle)[0]) > 0
        found[at[is_true]] = middle[is_true]
        before[at[~is_true]], verdict[at[~is_true]] = middle[~is_true], own[~is_true]
    has_value, is_first, is_unknown = ~np.isnan(found), np.isnan(before), np.isnan(verdict)
    until, is_least = f'until = "{solve.until}"', solve.find == "least"
    none = f"no {name} from {solve.min:g} to {solve.max:g} makes {until} true"
    last = f"{none}; at {tried[-1]:g}"
    causes = {f"{last}, {why}": rows for why, rows in errors.items()}
    causes |= {f"{last}, it has no value": is_unknown, none: wanted}
    may_do = f"so a {'smaller' if is_least else 'greater'} {name} may do too"
    at_start = f"{until} is true at {tried[0]:g}, where the search starts, {may_do}"
    beside = f"just {'below' if is_least else 'above'} the {name} that was found"
    warnings = {
        at_start + '; for the greatest, give find = "greatest"' * is_least: is_first,
        f"{beside}, {until} has no value, {may_do}": is_unknown & ~is_first,
    }
    return Solved(
        found,
        {cause: rows & wanted & ~has_value for cause, rows in causes.items()},
        {note: rows & has_value for note, rows in warnings.items()},
    )
