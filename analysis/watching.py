"""Lets a caller watch how far a long analysis has come."""

from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")


class Watch:
    """Another thread may read `place`: the stage, its steps that are done, and all its steps."""

    def __init__(self) -> None:
        self.place, self.is_busy = ("starting", 0, 1), False

    def follow(self, stage: str, items: Sequence[Item]) -> Iterator[Item]:
        self.is_busy = True
        try:
            for done, item in enumerate(items):
                self.place = stage, done, len(items)
                yield item
        finally:
            self.is_busy = False


WATCH: ContextVar[Watch | None] = ContextVar("watch", default=None)


def watched(stage: str, items: Sequence[Item]) -> Iterable[Item]:
    """The same items. Of one such loop inside another, only the outer one is shown."""
    watch = WATCH.get()
    return items if watch is None or watch.is_busy else watch.follow(stage, items)
