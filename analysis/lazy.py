"""Caches and copies that work for a single structure and for one that holds many rows."""

import sys
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, Any, TypeVar

__all__ = ["cached_property", "changed", "filled", "remembered"]
Frozen = TypeVar("Frozen")
Function = TypeVar("Function", bound=Callable[..., Any])

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property:
        """Python 3.11's own takes one lock for all instances, which is slow and stalls threads."""

        def __init__(self, function: Callable[[Any], Any]) -> None:
            self.func, self.__doc__ = function, function.__doc__

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.func.__name__] = self.func(instance)
            return value


def remembered(size: int) -> Callable[[Function], Function]:
    """As `lru_cache`, but it also takes arguments that hold many rows, and does not keep those."""

    def decorate(function: Any) -> Any:
        cached = lru_cache(size)(function)

        @wraps(function)
        def call(*arguments: Any) -> Any:
            try:
                return cached(*arguments)
            except TypeError:  # they have no hash
                return function(*arguments)

        return call

    return decorate


def filled(kind: type[Frozen], /, **fields: Any) -> Frozen:
    """A frozen dataclass with these `fields` and no check, so that a value may be an array."""
    made = object.__new__(kind)
    object.__setattr__(made, "__dict__", fields)
    return made


def changed(original: Frozen, /, **changes: Any) -> Frozen:
    """As `dataclasses.replace`, but without the checks."""
    names = original.__dataclass_fields__  # type: ignore[attr-defined]
    return filled(type(original), **{name: getattr(original, name) for name in names} | changes)
