"""The recipes that build their own structures, and read fixed quantities at one place of each."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
from pydantic import AfterValidator, Field

from analysis.arrays import Array
from analysis.errors import InputError, choose, located
from analysis.solver.laws import DEFAULT_LAW, LAWS, Law, law_name
from analysis.solver.records import MAX_CYCLES
from training.studies.design import Design, Dimension, Points
from training.studies.study import Chunk, OffGrid, Pick, Study
from training.tables.provenance import TARGET

SOLVED_AT_ONCE = 2**13  # rows, which bounds a worker's memory
SAME = 1e-9  # values that differ by less than this share are one value
DUPLICATE = "it repeats another row"

Pair = Annotated[list[float], Field(min_length=2, max_length=2)]


class Variable(NamedTuple):
    """The values that a recipe accepts for one of its variables."""

    low: float = 1e-6
    high: float = 1e6
    whole: bool = False
    copies: int = 1
    optional: bool = False


class Cases(NamedTuple):
    """The structures that pass a study's filter. Each gives one row."""

    point: Array  # which point of the chunk
    scale: Array  # the factor on that point's loads
    dropped: Counter[str]  # the number of the others, by reason


class Solved(NamedTuple):
    state: Any  # what the recipe's `quantities` reads
    cycles: Array


class PlaceStudy(Study):
    NO_ROWS = "widen `keep`, or change the grid"
    VARIABLES: ClassVar[dict[str, Variable]] = {}
    LEVEL: ClassVar[str | None] = None  # the variable that the loads are scaled to

    law: Annotated[str, AfterValidator(law_name)] = DEFAULT_LAW
    inputs: Annotated[list[str], Field(min_length=1)]
    output: str

    def screen(self, points: Points) -> Cases:
        """Filter the points by an elastic analysis."""
        raise NotImplementedError

    def at_cases(self, points: Points, cases: Cases) -> Points:
        """The values that `solve` needs, for each case."""
        return {name: values[cases.point] for name, values in points.items()}

    def solve(self, points: Points, scale: Array) -> Solved:
        """Analyse the cracked structure of each case."""
        raise NotImplementedError

    def quantities(self, state: Any) -> Points:
        """The study's inputs and its output, under their own names."""
        return state

    def off_grid(self, count: int, law: Law, random: np.random.Generator) -> OffGrid:
        """From `count` random structures as they are built, at the places that the study reads."""
        raise NotImplementedError

    def offered(self) -> tuple[list[str], list[str]]:
        """The names that `inputs` and `output` may take."""
        raise NotImplementedError

    def unused(self, grid: dict[str, Any]) -> list[str]:
        """The variables that this study has no use for."""
        return []

    @property
    def reads_both_ends(self) -> bool:
        """Whether each of its places comes with its mirror image."""
        return False

    @property
    def columns(self) -> list[str]:
        return [*self.inputs, TARGET]

    def meaning(self) -> dict[str, Any]:
        named = {"law": self.law, "inputs": self.inputs, "output": self.output}
        return named | {"markers": self.markers, "both_ends": self.reads_both_ends}

    def off_grid_rows(
        self, inputs: list[str], target: str, count: int, law: str | None, random: Any
    ) -> OffGrid:
        study = self.model_copy(update={"inputs": inputs})
        return study.off_grid(count, LAWS[law or self.law], random)

    def chunk(self, studies: Sequence[Any], points: Points, pick: Pick) -> Chunk:
        cases = self.screen(points)
        chosen, cycles = pick(len(cases.point)), np.zeros(MAX_CYCLES + 1, np.int64)
        tables = [np.empty((len(study.columns), len(chosen))) for study in studies]
        points = self.at_cases(points, cases) if len(chosen) else {}
        for row in range(0, len(chosen), SOLVED_AT_ONCE):
            at = chosen[row : row + SOLVED_AT_ONCE]
            solved = self.solve({name: v[at] for name, v in points.items()}, cases.scale[at])
            cycles += np.bincount(solved.cycles, minlength=len(cycles))
            for study, table in zip(studies, tables, strict=True):
                found = study.quantities(solved.state)
                for name, column in zip((*study.inputs, study.output), table, strict=True):
                    if not np.isfinite(found[name]).all():
                        raise InputError(
                            f"{name} does not exist at some of the study's places; remove it"
                        )
                    column[row : row + len(at)] = found[name]
        return Chunk(tables, len(cases.point), cases.dropped, cycles, 0, Counter(), {})

    @property
    def plan(self) -> Design:
        """A list of levels is no dimension: every point is tried at each of them."""
        dimensions = [
            Dimension(name, self.grid[name], variable.copies)
            for name, variable in self.VARIABLES.items()
            if name in self.grid and (name != self.LEVEL or self.grid[name].levels is None)
        ]
        return Design(self.design.method, dimensions, self.design.points)

    def checked(self) -> "PlaceStudy":
        """With the names spelt as the recipe spells them."""
        with located("grid"):
            grid = {choose("variable", name, self.VARIABLES): a for name, a in self.grid.items()}
            if len(grid) < len(self.grid):
                raise InputError("a variable is given twice, in different letter case; keep one")
        unused = self.unused(grid)
        for name, variable in self.VARIABLES.items():
            with located(f"grid.{name}"):
                if name in unused and name in grid:
                    raise InputError("the place has no such neighbour; remove it")
                if name in grid or not (variable.optional or name in unused):
                    self._check_axis(grid.get(name), variable)
        self.require_design()
        study = self.model_copy(update={"grid": grid})
        inputs, outputs = study.offered()
        with located("inputs"):
            names = [choose("input", name, inputs) for name in self.inputs]
            if len(set(names)) < len(names):
                raise InputError("a name is listed twice; keep one")
        output = choose("output", self.output, outputs)
        study = study.model_copy(update={"inputs": names, "output": output})
        study.require_size()
        return study

    def _check_axis(self, axis: Any, variable: Variable) -> None:
        if axis is None:
            raise InputError("is missing; give it a value, a list or a range")
        self.require_axis(axis)
        if variable.whole and (axis.levels is None or (axis.levels % 1).any()):
            raise InputError("must be a whole number, or a list of them")
        if not variable.low <= axis.bounds[0] <= axis.bounds[1] <= variable.high:
            raise InputError(f"its values must lie from {variable.low:g} to {variable.high:g}")

    def scale_to_levels(
        self,
        points: Points,
        ratios: Array,
        keep: list[float],
        refused: dict[str, Array],
        controlled: Any = slice(None),
    ) -> Cases:
        """The papers' sampling: scale the loads so that each ratio in turn takes each level.

        `ratios` (points × places) are at unit load, and grow in proportion to the factor that
        is returned as `scale`. A case is kept if all its ratios then lie within `keep`. `refused`
        holds, by reason, the points that fail at any load. Only `controlled` ratios take a turn.
        """
        name = str(self.LEVEL)
        levels = points[name][:, None] if name in points else np.array([self.grid[name].levels])
        per_point = levels.shape[1] * ratios[:, controlled].shape[1]
        alive = np.ones(len(ratios), bool)
        dropped: Counter[str] = Counter()
        for reason, failing in refused.items():
            dropped[reason] += per_point * int((alive & failing).sum())
            alive &= ~failing
        low, high = keep[0] * (1 - SAME), keep[1] * (1 + SAME)
        least, most = ratios.min(axis=1), ratios.max(axis=1)
        index = np.flatnonzero(alive & (least > 0) & (most * low <= least * high))
        levels = np.broadcast_to(levels, (len(ratios), levels.shape[1]))[index]
        factors = (levels[:, :, None] / ratios[index][:, None, controlled]).reshape(
            len(index), per_point
        )
        factors.sort(axis=1)
        inside = (factors * least[index, None] >= low) & (factors * most[index, None] <= high)
        repeated = np.diff(factors, axis=1, prepend=-math.inf) <= SAME * factors
        outside = f"another {name} lies outside {keep[0]:g} to {keep[1]:g}"
        dropped[outside] += per_point * int(alive.sum()) - int(inside.sum())
        dropped[DUPLICATE] += int((inside & repeated).sum())
        row, column = np.nonzero(inside & ~repeated)
        return Cases(index[row], factors[row, column], dropped)


def require_range(name: str, pair: list[float]) -> None:
    if not 0 < pair[0] < pair[1]:
        raise InputError(f"{name}: give a least and a greatest value, both greater than 0")
