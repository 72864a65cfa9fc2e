"""The errors that users meet, and the checks that raise them."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from numbers import Real
from typing import TypeVar, cast

Item = TypeVar("Item")


class InputError(ValueError):
    """A structure, file or option that cannot be used. The message says why."""


class ConvergenceError(RuntimeError):
    """The out-of-balance iteration did not settle, so there is no answer."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a key) in front of any such error raised inside the block."""
    try:
        yield
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{place}: {error}") from None


def require_finite(**values: float) -> None:
    for name, value in values.items():
        is_number = type(value) in (float, int) or (
            isinstance(value, Real) and not isinstance(value, bool)
        )
        if not is_number or not math.isfinite(value):
            raise InputError(f"{name} must be a finite number, not {value!r}")


def require_positive(**values: float) -> None:
    require_finite(**values)
    for name, value in values.items():
        if value <= 0:
            raise InputError(f"{name} must be greater than 0, not {value:g}")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The nearest of `choices` as a question, or all of them where none is near."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.5)
    if near:
        return f"did you mean {by_folded[near[0]]!r}?"
    return "use one of " + ", ".join(by_folded.values())


def choose(what: str, word: str, choices: Iterable[str]) -> str:
    """The one of `choices` that `word` spells, in any letter case."""
    choices = list(choices)
    if word in choices:
        return word
    matches = [choice for choice in choices if choice.casefold() == str(word).strip().casefold()]
    if len(matches) != 1:
        raise InputError(f"unknown {what} {word!r}; {suggestion(str(word), choices)}")
    return matches[0]


def list_of(name: str, given: object, kind: type[Item]) -> tuple[Item, ...]:
    """One such item, or any collection of them, as a tuple."""
    items = tuple(given) if isinstance(given, Iterable) else (given,)
    if not all(isinstance(item, kind) for item in items):
        raise InputError(f"{name} must be a {kind.__name__} or a list of them")
    return cast("tuple[Item, ...]", items)
