"""What a rule of warning gives."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from analysis.arrays import Array
from analysis.model.steps import Step


class Finding(NamedTuple):
    """`cause` names no place and no number, so its words hold for all the `rows` that it marks."""

    cause: str
    rows: Array
    words: Callable[[], Iterable[str]] | None = None  # with the places and numbers of a single row
    when: str = ""  # the time of its step, if that is not the result's own

    def messages(self) -> Iterable[str]:
        return self.words() if self.words else [self.cause]


def timed(what: str, step: Step) -> str:
    return f"{what} {step.when}".rstrip()
