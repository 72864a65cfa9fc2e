"""What every study has. Each recipe adds its own keys, and turns points into rows."""

import math
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
from pydantic import AfterValidator, Field

from analysis.arrays import Array
from analysis.errors import InputError, choose, located
from analysis.files.documents import OneOrMore, Positive, Schema
from analysis.solver.laws import DEFAULT_LAW, Law, law_name
from models.network import ACTIVATIONS
from training.studies.design import MAX_POINTS, METHODS, AnyAxis, Design, Dimension

FORMAT_VERSION = 1
BUILT_IN_FOLDER = Path(__file__).with_name("built_in")
SAME = 1e-9  # values that differ by less than this share are one value
DUPLICATE = "it repeats another row"

Points = dict[str, Array]
Count = Annotated[int, Field(ge=1)]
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


class OffGrid(NamedTuple):
    """Rows of structures that are none of the study's, on which to choose among fits."""

    inputs: Array  # rows × the study's inputs
    output: Array
    weight: Array  # turns an error of the output into a relative error of the answer


class DesignTable(Schema):
    method: Annotated[str, AfterValidator(lambda name: choose("design", name, METHODS))] = "grid"
    points: Annotated[int, Field(ge=1, le=MAX_POINTS)] | None = None


class NetworkSettings(Schema):
    """How `train` fits a study's rows. Several hidden sizes are searched on the validation rows."""

    hidden: Annotated[OneOrMore[Count], Field(min_length=1)] = [10]
    output_activation: Annotated[
        str, AfterValidator(lambda name: choose("activation", name, ACTIVATIONS))
    ] = "sigmoid"
    restarts: Count = 3
    epochs: Count = 300
    decay: Annotated[float, Field(ge=0, lt=1)] = 1e-9
    smoothing: Annotated[float, Field(ge=0, lt=1)] = 0.0
    rows: Count | None = None  # train on a seeded sample of this size
    off_grid: Annotated[int, Field(ge=1, le=10**6)] | None = None  # structures to rank the fits on
    off_grid_law: Annotated[str, AfterValidator(law_name)] | None = None  # or else the study's
    off_grid_weight: Annotated[float, Field(ge=0, le=10)] | None = None  # of some, in the fit
    goal: Positive | None = None  # a fit is ranked if its scaled validation MSE is under this
    # The MSE is also given for (output − metric_offset)/metric_scale, or for its min-max scaling.
    metric_offset: float = 0.0
    metric_scale: Positive | None = None
    metric_min_max: bool = False


class Study(Schema):
    VARIABLES: ClassVar[dict[str, Variable]] = {}
    LEVEL: ClassVar[str | None] = None  # the variable that the loads are scaled to
    CHUNK: ClassVar[int] = 2**12  # points; a power of two, so that chunks tile a design's blocks
    READ_OUT: ClassVar[set[str]] = set()  # keys that `screen` and `solve` do not depend on

    format_version: int = FORMAT_VERSION
    name: str = ""
    recipe: str
    law: Annotated[str, AfterValidator(law_name)] = DEFAULT_LAW
    inputs: Annotated[list[str], Field(min_length=1)]
    output: str
    design: DesignTable = Field(default_factory=DesignTable)
    grid: dict[str, AnyAxis]
    network: NetworkSettings = Field(default_factory=NetworkSettings)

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
    def markers(self) -> dict[str, float]:
        """Input values that stand for a case, and so lie outside the input's range."""
        return {}

    @property
    def reads_both_ends(self) -> bool:
        """Whether each of its places comes with its mirror image."""
        return False

    @property
    def serves(self) -> list[str]:
        """The roles that its network can take in `predict`."""
        return []

    @property
    def sweep_key(self) -> str:
        """Studies with the same key analyse the same structures, and can share one sweep."""
        return self.model_dump_json(exclude={"name", "network"} | self.READ_OUT)

    @property
    def plan(self) -> Design:
        """A list of levels is no dimension: every point is tried at each of them."""
        dimensions = [
            Dimension(name, self.grid[name], variable.copies)
            for name, variable in self.VARIABLES.items()
            if name in self.grid and (name != self.LEVEL or self.grid[name].levels is None)
        ]
        return Design(self.design.method, dimensions, self.design.points)

    def checked(self) -> "Study":
        """With the names spelt as the recipe spells them. Refuses what cannot be swept."""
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
        if (self.design.method == "grid") != (self.design.points is None):
            raise InputError("design: sobol and latin-hypercube need points, and grid takes none")
        study = self.model_copy(update={"grid": grid})
        inputs, outputs = study.offered()
        with located("inputs"):
            names = [choose("input", name, inputs) for name in self.inputs]
            if len(set(names)) < len(names):
                raise InputError("a name is listed twice; keep one")
        output = choose("output", self.output, outputs)
        study = study.model_copy(update={"inputs": names, "output": output})
        if study.plan.size > MAX_POINTS:
            raise InputError(f"grid: it has more than {MAX_POINTS:,} points; use a sobol design")
        return study

    def _check_axis(self, axis: Any, variable: Variable) -> None:
        if axis is None:
            raise InputError("is missing; give it a value, a list or a range")
        if self.design.method == "grid" and axis.levels is None:
            raise InputError("a range in a full grid needs a count")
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
