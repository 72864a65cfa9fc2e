"""Keeps the large arrays of an analysis, up to a budget. What it drops is worked out again."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

BUDGET = 100e6  # bytes
Kept = TypeVar("Kept")


def _size(value: Any) -> int:
    return sum([part.nbytes for part in value]) if isinstance(value, tuple) else value.nbytes


class Store:
    """Holds arrays, and tuples of arrays. The one that was used longest ago goes first.

    It may take as much memory as so many `budgets`.
    """

    def __init__(self) -> None:
        self._items: dict[Hashable, Any] = {}
        self._size, self.budgets = 0, 1

    def find(self, key: Hashable) -> Any:
        """None if it is not there."""
        if (value := self._items.pop(key, None)) is not None:
            self._items[key] = value
        return value

    def put(self, key: Hashable, value: Kept) -> Kept:
        while self._size > self.budgets * BUDGET and self._items:
            self._size -= _size(self._items.pop(next(iter(self._items))))
        self._items[key] = value
        self._size += _size(value)
        return value

    def get(self, key: Hashable, compute: Callable[[], Kept]) -> Kept:
        found = self.find(key)
        return self.put(key, compute()) if found is None else found
