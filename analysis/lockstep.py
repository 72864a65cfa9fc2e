"""Runs code that is written for one structure on many rows at once.

A `Varied` stands for one number and holds its value in each row. Where an `if` on it would go
different ways, the rows are split, and each part runs again. So the checks and the warnings of a
structure are written once, for plain numbers, and a study still gives each row its own verdict.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from analysis.lazy import filled

Outcome = TypeVar("Outcome")
SOME_VALUE = "…"  # in a message, which is then the same for all the rows that it holds for


class _Split(BaseException):
    """It is no error, so no handler of errors may take it."""

    def __init__(self, one_side: NDArray[np.bool_]) -> None:
        self.one_side = one_side


class Varied(NDArrayOperatorsMixin):
    """It has no `__float__`, so code that would take one row's value for all fails loudly."""

    def __init__(self, values: NDArray[Any]) -> None:
        self.values = values

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, out: Any = None) -> "Varied":
        """Like any number, it does not change in place."""
        return Varied(ufunc(*(each.values if type(each) is Varied else each for each in inputs)))

    def __bool__(self) -> bool:
        if 0 < (count := np.count_nonzero(self.values)) < len(self.values):
            raise _Split(self.values != 0)
        return bool(count)

    def __round__(self, digits: int = 0) -> "Varied":
        return Varied(self.values.round(digits))

    def __format__(self, specification: str) -> str:
        return SOME_VALUE

    def __repr__(self) -> str:
        return SOME_VALUE

    def common(self) -> float:
        """As a plain number. The rows are split until they all have the same."""
        bool(self > (self.values.min() + self.values.max()) / 2)
        return self.values[0].item()


def in_lockstep(
    run: Callable[[NDArray[np.intp]], Outcome], count: int
) -> Iterator[tuple[NDArray[np.intp], Outcome]]:
    """Each group of rows that goes one way through `run`, with what `run` gives for it."""
    waiting = [np.arange(count)] if count else []
    while waiting:
        rows = waiting.pop()
        try:
            with np.errstate(all="ignore"):
                outcome = run(rows)
        except _Split as split:
            waiting += rows[split.one_side], rows[~split.one_side]
        else:
            yield rows, outcome


class Partial(NamedTuple):
    """A warning that holds for only some of the rows."""

    note: str
    rows: NDArray[np.bool_]


def with_rows(note: Any) -> Partial:
    return note if type(note) is Partial else Partial(note, np.True_)  # type: ignore[arg-type]


def apart(warn: Callable[..., Iterable[str]], *arguments: Any) -> list[Any]:
    """The warnings of one part. Its splits stay inside, or they would multiply with others'."""
    try:
        return [*warn(*arguments)]
    except _Split as split:
        count, found = len(split.one_side), []
    for rows, notes in in_lockstep(lambda some: [*warn(*at_rows(arguments, some))], count):
        for note, own in map(with_rows, notes):
            found.append(Partial(note, np.zeros(count, bool)))
            found[-1].rows[rows] = own
    return found


def at_rows(whole: Any, rows: NDArray[np.intp]) -> Any:
    """`rows` are in order, and none comes twice."""
    return with_each_varied(whole, lambda v: Varied(v if len(v) == len(rows) else v[rows]))


def with_each_varied(whole: Any, change: Callable[[NDArray[Any]], Any]) -> Any:
    """A copy in which `change` has replaced each `Varied`. A part that is shared stays shared."""
    return _copied(whole, change, {})


def _copied(part: Any, change: Callable[[NDArray[Any]], Any], copies: dict[int, Any]) -> Any:
    if id(part) in copies:
        return copies[id(part)]
    copy = part
    if type(part) is Varied:
        copy = change(part.values)
    elif hasattr(part, "__dataclass_fields__"):
        copy = filled(type(part), **_copied(vars(part), change, copies))
    elif isinstance(part, dict):
        copy = {key: _copied(value, change, copies) for key, value in part.items()}
    elif isinstance(part, tuple | list):
        copy = getattr(part, "_make", type(part))(_copied(each, change, copies) for each in part)
    copies[id(part)] = copy
    return copy
