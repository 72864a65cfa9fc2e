"""Numbers and tables as people read them, for the screen and for the pages."""

import textwrap
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile
from math import ceil
from typing import Any, NamedTuple

from analysis.units import Unit

ABSENT = "-"


def fixed(value: float | None, digits: int = 2) -> str:
    return ABSENT if value is None else f"{round(value, digits) + 0.0:.{digits}f}"  # never -0.00


def fixed_in(unit: Unit, value: float | None, digits: int = 2) -> str:
    """Of a value that is in `unit`. `digits` are those that suit its SI twin."""
    return fixed(value, max(digits + unit.decimals, 0))


def brief(value: float | None, digits: int = 4) -> str:
    return ABSENT if value is None else f"{value:.{digits}g}"


def small(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.2e}"


class Group(NamedTuple):
    """Columns under one head."""

    title: str
    heads: Sequence[str]


@dataclass(frozen=True)
class Grid:
    """A table of formatted cells, and a note under it. `str` lays it out for the screen."""

    title: str
    header: Sequence[str | Group]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    words: Collection[int] = ()  # the columns that a page sets as text, which may wrap

    @property
    def groups(self) -> list[Group]:
        """A column by itself is a group with no title."""
        return [head if isinstance(head, Group) else Group("", [head]) for head in self.header]

    @property
    def heads(self) -> list[str]:
        return [head for group in self.groups for head in group.heads]

    def in_parts(self, most: int) -> list["Grid"]:
        """Each has at most so many columns, and starts with those that name its rows."""
        if len(self.heads) <= most:
            return [self]
        columns = [(title, head) for title, heads in self.groups for head in heads]
        keys = min(len([*takewhile(lambda column: not column[0], columns)]), 2)
        count = ceil((len(columns) - keys) / (most - keys))
        size = 2 * ceil((len(columns) - keys) / (2 * count))  # which keeps pairs whole
        parts: list[Grid] = []
        for first in range(keys, len(columns), size):
            own = [*range(keys), *range(first, min(first + size, len(columns)))]
            groups = groupby((columns[n] for n in own), lambda column: column[0])
            parts.append(
                Grid(
                    self.title + ", continued" * bool(parts),
                    [Group(title, [head for _, head in each]) for title, each in groups],
                    [[row[n] for n in own] for row in self.rows],
                    self.note * (first + size >= len(columns)),
                    [place for place, n in enumerate(own) if n in self.words],
                )
            )
        return parts

    def __str__(self) -> str:
        lines = [[str(cell) for cell in row] for row in (self.heads, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        titles, first = [], 0
        for title, heads in self.groups:
            room = sum(widths[first : first + len(heads)]) + 2 * (len(heads) - 1)
            widths[first] += max(len(title) - room, 0)
            ruled = title and room >= len(title) + 4
            titles.append(f" {title} ".center(room, "-") if ruled else title.center(room))
            first += len(heads)
        if len(widths) - 1 in self.words:  # whose length then widens no other line
            widths[-1] = 0
        body = ["  ".join(map(str.rjust, line, widths)) for line in lines]
        notes = [line for note in self.note.splitlines() for line in textwrap.wrap(note, 96)]
        shown = ["  ".join(titles), *body, *notes] if self.rows or not notes else notes
        return "\n".join([self.title, *(f"  {line}".rstrip() for line in shown if line.strip())])
