"""What every study has. Each recipe adds its own keys, and turns points into rows."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import AfterValidator, Field

from analysis.arrays import Array
from analysis.errors import InputError, choose, nearest
from analysis.files.documents import OneOrMore, Positive, Schema
from analysis.solver.laws import law_name
from analysis.words import Vocabulary
from models.labels import checked_symbol
from models.network import ACTIVATIONS
from training.studies.design import MAX_POINTS, METHODS, AnyAxis, Axis, Design, Points

FORMAT_VERSION = 1
BUILT_IN_FOLDER = Path(__file__).with_name("built_in")
NOT_OF_ROWS = {"name", "network", "labels"}  # keys that change no row

Count = Annotated[int, Field(ge=1)]
Pick = Callable[[int], Array]  # of so many rows that are kept, the ones to write


class Chunk(NamedTuple):
    """The rows of some points. The counts are those before any sampling."""

    tables: list[Array]  # for each study, columns × rows
    kept: int
    dropped: Counter[str]  # by cause
    cycles: Array  # how many rows of the tables took each number of cycles
    warned: int  # how many of the kept rows have a warning
    warnings: Counter[str]
    examples: dict[str, str]  # the first point that has each cause or warning


def causes_text(dropped: Counter[str], most: int | None = None) -> str:
    return "; ".join(f"{n:,} because {why}" for why, n in (+dropped).most_common(most))


class OffGrid(NamedTuple):
    """Rows of structures that are none of the study's, on which to choose among fits."""

    inputs: Array  # rows × the study's inputs
    output: Array
    weight: Array  # turns an error of the output into a relative error of the answer


class DesignTable(Schema):
    method: Annotated[str, AfterValidator(lambda name: choose("design", name, METHODS))] = "grid"
    points: Annotated[int, Field(ge=1, le=MAX_POINTS)] | None = None
    # These are for a table. The last four are those of `train`.
    file: str | None = None
    columns: dict[str, str] | None = None  # the heading of each variable that has another name
    sheet: str | None = None
    encoding: str | None = None
    skip_incomplete: bool | None = None
    dash_as_zero: bool | None = None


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

    @property
    def chooses_off_the_grid(self) -> bool:
        has_use = self.restarts * len(self.hidden) > 1 or self.off_grid_weight
        return bool(has_use and self.off_grid)


class LabelTable(Schema):
    """How figures, tables and formulas show a column."""

    symbol: Annotated[str, AfterValidator(checked_symbol)] | None = None
    meaning: str | None = None
    unit: str | None = None


class Study(Schema):
    CHUNK: ClassVar[int] = 2**12  # points; a power of two, so that chunks tile a design's blocks
    READ_OUT: ClassVar[set[str]] = set()  # keys that do not change what is analysed
    LOSES_ROWS: ClassVar[bool] = False  # whether a dropped row is a loss, and not its sampling
    TAKES_WORDS: ClassVar[bool] = False
    OFF_GRID: ClassVar[int] = 2000  # random structures that show a network's error off the grid
    NO_ROWS: ClassVar[str]  # what to do if no row is kept

    format_version: int = FORMAT_VERSION
    name: str = ""
    recipe: str
    design: DesignTable = Field(default_factory=DesignTable)
    grid: dict[str, AnyAxis]
    network: NetworkSettings = Field(default_factory=NetworkSettings)
    labels: dict[str, LabelTable] | None = None

    def checked(self) -> Self:
        """Ready for a sweep. Refuses what cannot be swept."""
        raise NotImplementedError

    @property
    def plan(self) -> Design:
        raise NotImplementedError

    @property
    def columns(self) -> list[str]:
        """Of its data set."""
        raise NotImplementedError

    @property
    def vocabulary(self) -> Vocabulary:
        """The words of each column that holds their codes."""
        return {}

    @property
    def chunk_points(self) -> int:
        return self.CHUNK

    @property
    def table(self) -> Any:
        """The `PointsTable` that holds its points, if one does."""
        return None

    @property
    def sources(self) -> list[Path]:
        """The other files that it reads, which no output may replace."""
        return [self.table.path] if self.table and self.table.path else []

    @property
    def notes(self) -> list[str]:
        """About the reading of its table."""
        return [f"{self.design.file}: {note}" for note in self.table.notes] if self.table else []

    def meaning(self) -> dict[str, Any]:
        """What its data set records of its law and its columns."""
        raise NotImplementedError

    def provenance(self, seed: int, sample: int | None = None) -> dict[str, Any]:
        """Of its data set."""
        made_by = {"study": self.name, "seed": seed, "sample": sample}
        return made_by | self.meaning() | {"definition": self.model_dump(exclude_none=True)}

    def chunk(self, studies: Sequence["Study"], points: Points, pick: Pick) -> Chunk:
        """The rows of `studies`, which share this one's sweep."""
        raise NotImplementedError

    def seconds_per_point(self) -> float:
        """A rough estimate. A recipe whose `CHUNK` always suits it need give none."""
        return 1e-6

    def off_grid_rows(
        self, inputs: list[str], target: str, count: int, law: str | None, random: Any
    ) -> OffGrid:
        """From `count` random structures, under `law` or else the study's own."""
        raise NotImplementedError

    @property
    def markers(self) -> dict[str, float]:
        """Input values that stand for a case, and so lie outside the input's range."""
        return {}

    @property
    def serves(self) -> list[str]:
        """The roles that its network can take in `predict`."""
        return []

    @property
    def sweep_key(self) -> str:
        """Studies with the same key analyse the same structures, and can share one sweep."""
        digest = self.table.digest if self.table else ""
        return self.model_dump_json(exclude=NOT_OF_ROWS | self.READ_OUT) + digest

    @property
    def names(self) -> list[str]:
        """Those that can have a label."""
        return self.columns

    def no_rows(self, dropped: Counter[str]) -> InputError:
        return InputError(f"no row is kept ({causes_text(dropped)}); {self.NO_ROWS}")

    def require_labels(self) -> None:
        for name in (name for name in self.labels or () if name not in self.names):
            raise InputError(f"labels: the study has no {name!r}; {nearest(name, self.names)}")

    def require_design(self) -> None:
        method, given = self.design.method, self.design.model_dump(exclude_none=True)
        if method == "table" and not self.table:
            raise InputError('design: only the recipe "structure" takes a table')
        for key in (key for key in given if key not in ("method", "points") and not self.table):
            raise InputError(f'design: {key} goes with method = "table"')
        if (method in ("grid", "table")) != (self.design.points is None):
            other = "table" if self.table else "grid"
            raise InputError(f"design: sobol and latin-hypercube need points; {other} takes none")

    def require_axis(self, axis: Axis) -> None:
        if axis.words and not self.TAKES_WORDS:
            raise InputError('must be numbers, without quotes; the recipe "structure" takes words')
        if self.table and axis.levels is None:
            raise InputError("it is crossed with the table's rows, so it needs a list or a count")
        if self.design.method == "grid" and axis.levels is None:
            drawn = 'give [design] a method, "sobol" or "latin-hypercube", and its points'
            if axis.distribution:
                raise InputError(f"a full grid takes no distribution; {drawn}")
            raise InputError(f"a range in a full grid needs a count; or {drawn}")

    def require_size(self) -> None:
        if self.plan.size > MAX_POINTS:
            raise InputError(f"grid: it has more than {MAX_POINTS:,} points; use a sobol design")
