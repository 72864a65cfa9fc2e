"""The types of arrays, and the operations that take one number or an array of rows alike.

For plain numbers these are much faster than NumPy's, and give plain numbers back.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, is_dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.errors import InputError
from analysis.lazy import filled
from analysis.lockstep import Varied

Array = NDArray[Any]
Values = Any  # a number, or an array with one for each row
_are_plain = frozenset({np.ndarray, Varied}).isdisjoint


def numbers(name: str, given: ArrayLike) -> Array:
    try:
        return np.asarray(given, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number, or an array of numbers") from None


def in_any_row(values: Values) -> bool:
    return bool(values.any() if isinstance(values, np.ndarray) else values)


def where(condition: Values, one: Values, other: Values) -> Values:
    if isinstance(condition, np.ndarray):
        return np.where(condition, one, other)
    return one if condition else other


def least(*values: Values) -> Values:
    return min(values) if _are_plain(map(type, values)) else reduce(np.minimum, values)


def greatest(*values: Values) -> Values:
    return max(values) if _are_plain(map(type, values)) else reduce(np.maximum, values)


def math_for(values: Values) -> Any:
    """The module whose `sqrt`, `exp` and `log` suit these values."""
    return np if isinstance(values, (np.ndarray, Varied)) else math


def mapped(function: Callable[..., Any], first: Any, *others: Any) -> Any:
    """Apply `function` to each array within dataclasses, dicts and sequences of one form."""
    if isinstance(first, np.ndarray):
        return function(first, *others)
    if isinstance(first, dict):
        return {key: mapped(function, *(each[key] for each in (first, *others))) for key in first}
    if is_dataclass(first):
        parts = ({f.name: getattr(each, f.name) for f in fields(each)} for each in (first, *others))
        return filled(type(first), **mapped(function, *parts))
    if isinstance(first, tuple | list):
        items = [mapped(function, *each) for each in zip(first, *others, strict=True)]
        return getattr(first, "_make", tuple)(items)
    return first


def bounds(items: Iterable[Any]) -> tuple[Any, Any]:
    """The least and the greatest of what `mapped` takes, with one item in memory at a time."""
    rest = iter(items)
    low = high = next(rest)
    for item in rest:
        low, high = mapped(np.minimum, low, item), mapped(np.maximum, high, item)
    return low, high


def has_arrays(value: Any) -> bool:
    """Whether there is one anywhere within dataclasses and tuples."""
    if hasattr(value, "__dataclass_fields__"):
        return any(has_arrays(getattr(value, name)) for name in value.__dataclass_fields__)
    return any(map(has_arrays, value)) if type(value) is tuple else type(value) is np.ndarray


def end_to_end(parts: Sequence[Array]) -> Array:
    """As `np.concatenate`, which is slow with records because it copies them field by field."""
    kind = parts[0].dtype
    if not kind.names:
        return np.concatenate(parts)
    return np.concatenate([part.view(f"V{kind.itemsize}") for part in parts]).view(kind)


def first_greatest(groups: Array, count: int, *keys: Array) -> Array:
    """For each of `count` groups, the index of its first item with the greatest keys, or −1.

    Each key settles the ties of the one before it. An item whose key is NaN does not count.
    """
    items = np.flatnonzero(keys[0] == keys[0])
    for key in keys:
        own, values, best = groups[items], key[items], np.full(count, -np.inf)
        np.maximum.at(best, own, values)
        items = items[values == best[own]]
    found = np.full(count, len(groups))
    np.minimum.at(found, groups[items], items)
    return np.where(found < len(groups), found, -1)


def greatest_along(table: Array, *keys: Array) -> Array:
    """The same for the items along the last axis. Where none counts, it takes the first."""
    is_best = keys[0] == keys[0]
    for key in keys:
        values = np.where(is_best, key, -np.inf)
        is_best &= values == values.max(axis=-1, keepdims=True)
    return np.take_along_axis(table, is_best.argmax(axis=-1)[..., None], -1)[..., 0]
