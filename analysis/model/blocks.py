"""The many patterns of one frame, solved as the rows of a few models.

Python takes longer over a pattern than the solver does. So whatever looks at every pattern reads a
whole block at once, and only a pattern that is looked at more closely is solved by itself.
"""

from collections.abc import Callable, Iterable, Sequence
from math import ceil
from typing import Any, NamedTuple

from analysis.arrays import Array, Values
from analysis.lazy import cached_property
from analysis.model.patterns import Pattern, wind_of, without_wind
from analysis.model.solution import Solution
from analysis.solver.inputs import Model

BLOCK = 5000  # patterns × parts that are solved at once
BUDGETS = 6  # of the store, since each solution that it drops is solved again at every reading
LEAST_ROWS = 3  # fewer are solved sooner one by one
Group = tuple[Pattern, ...]  # the patterns of live load that make up the rows of one model


class Seat(NamedTuple):
    """Where a pattern is solved."""

    group: Group
    row: int


def seats(patterns: Iterable[Pattern], parts: int) -> dict[Pattern, Seat]:
    """By the pattern without its wind. All the rows of a group come with the same winds."""
    winds, groups = dict[Pattern, set[int]](), dict[frozenset[int], list[Pattern]]()
    for pattern in patterns:
        if calm := without_wind(pattern):  # one with no live load has fewer steps
            winds.setdefault(calm, set()).add(wind_of(pattern))
    for calm, own in winds.items():
        groups.setdefault(frozenset(own), []).append(calm)
    found: dict[Pattern, Seat] = {}
    for group in groups.values():
        size = ceil(len(group) / ceil(len(group) * parts / BLOCK))
        for rows in (tuple(group[i : i + size]) for i in range(0, len(group), size)):
            found |= {on: Seat(rows, row) for row, on in enumerate(rows) if size >= LEAST_ROWS}
    return found


class Row(Solution):
    """One row of a `block`. For any reading but of all its spans, it is solved `alone`."""

    block: Solution

    def __init__(self, block: Solution, row: int, model: Model, alone: Callable[[], Solution]):
        self.block, self.row, self._solve = block, row, alone
        self.model, self.law = model, block.law
        self.members, self.status = block.members[row : row + 1], block.status[row : row + 1]
        self._store, self._key = block._store, object()

    @cached_property
    def _alone(self) -> Solution:
        return self._solve()

    def __getattr__(self, name: str) -> Any:
        """What `Solution.__init__` would have set, and a block does not hold for one row."""
        if name not in ("case", "history", "_earlier", "_keeps"):
            raise AttributeError(name)
        return getattr(self._alone, name)

    def _read(self, out: Any) -> Any:
        return self._alone._read(out)

    def in_spans(self, quantity: int, t: Array) -> Array:
        count = self.model.spans.shape[1]
        return self.block.in_spans(quantity, t)[self.row * count : (self.row + 1) * count]


def own_spans(model: Model, spans: Values) -> Values:
    """Their numbers in the structure's `model`, also if they count through the rows of a block."""
    return spans % (model.rows * model.spans.shape[1])


def in_blocks(lines: Sequence[Sequence[Solution]]) -> list[tuple[list[int], Sequence[Solution]]]:
    """Join the lines of solutions that make up whole blocks. Each comes with its lines' numbers."""
    groups: dict[Any, list[int]] = {}
    for number, line in enumerate(lines):
        groups.setdefault(tuple([each.block or each for each in line]), []).append(number)
    found: list[tuple[list[int], Sequence[Solution]]] = []
    for blocks, numbers in groups.items():
        if lines[numbers[0]][0].block and len(numbers) == blocks[0].model.rows:
            found.append((sorted(numbers, key=lambda n: lines[n][0].row), blocks))
        else:
            found += [([number], lines[number]) for number in numbers]
    return found


def cracked_by_any(solutions: Sequence[Solution]) -> list[Array]:
    """The `cracked_lengths` of each block, as those of one of these solutions."""
    found, model = [], solutions[0].model
    for _, (solution,) in in_blocks([[each] for each in solutions]):
        cracks = solution.cracked_lengths()
        if solution.model.rows > model.rows:
            cracks = cracks.copy()
            cracks["element"] %= len(model.members)
        found.append(cracks)
    return found
