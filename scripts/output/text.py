"""Numbers and tables as people read them, for the screen and for the pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

ABSENT = "-"


def fixed(value: float | None, digits: int = 2) -> str:
    return ABSENT if value is None else f"{round(value, digits) + 0.0:.{digits}f}"  # never -0.00


def brief(value: float | None, digits: int = 4) -> str:
    return ABSENT if value is None else f"{value:.{digits}g}"


def small(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.2e}"


@dataclass(frozen=True)
class Grid:
    """A table of formatted cells. `str` lays it out for the screen."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def __str__(self) -> str:
        lines = [[str(cell) for cell in row] for row in (self.header, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        body = ("  ".join(map(str.rjust, line, widths)).rstrip() for line in lines)
        return "\n".join([self.title, *("  " + line for line in body)])
