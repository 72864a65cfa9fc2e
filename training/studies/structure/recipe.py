"""The keys of a study of any structure, and its chunks of rows."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from analysis.batches.documents import seconds_per_row
from analysis.errors import InputError, located, nearest
from analysis.files.documents import OneOrMore, lookup
from analysis.solver.laws import law_name
from analysis.solver.records import MAX_CYCLES
from training.metrics import rms
from training.studies.design import Design, Dimension, Points
from training.studies.structure.formulas import Formulas
from training.studies.structure.trial import point_text, require_results, trial_structures
from training.studies.study import Chunk, OffGrid, Pick, Study

LAW_KEY = "tension_stiffening"
SMALL_OUTPUT = 0.1  # of the outputs' rms; an error is not taken relative to less than this
_SECONDS: dict[str, float] = {}  # of each sweep, since each of its chunks asks
Names = Annotated[OneOrMore[str], Field(min_length=1)]
Text = Annotated[str, BeforeValidator(lambda v: repr(v) if type(v) in (int, float) else v)]


class StructureStudy(Study):
    LOSES_ROWS = True
    NO_ROWS = "change the ranges, the structure or `where`"

    law: Annotated[str, AfterValidator(law_name)] | None = None  # or else the structure's
    inputs: Names = []
    outputs: Names = []
    where: str | None = None
    quantities: dict[str, Text] = {}
    structure: dict[str, Any]

    @property
    def columns(self) -> list[str]:
        return [*self.inputs, *self.outputs]

    @property
    def names(self) -> list[str]:
        return [*self.grid, *self.quantities]

    @property
    def plan(self) -> Design:
        dimensions = [Dimension(name, axis, 1) for name, axis in self.grid.items()]
        return Design(self.design.method, dimensions, self.design.points)

    def formulas(self) -> Formulas:
        structure = self.structure
        if self.law:
            others = {k: v for k, v in structure.items() if lookup({k: v}, LAW_KEY) is None}
            structure = others | {LAW_KEY: self.law}
        return Formulas(self.grid, self.quantities, self.where, structure)

    def checked(self) -> "StructureStudy":
        if not self.grid:
            raise InputError("grid: give at least one variable, as in L = [5, 6, 7]")
        formulas = self.formulas()
        self.require_design()
        for name, axis in self.grid.items():
            with located(f"grid.{name}"):
                self.require_axis(axis)
        self.require_size()
        study = self._with_columns(formulas.names)
        forms = trial_structures(formulas, self.plan)
        used = {name for formula in formulas.by_key.values() for name in formula.names}
        for name in (name for name in self.grid if name not in used):
            raise InputError(
                f'grid.{name}: no formula uses it; write "={name}" for a number of the structure, '
                "or remove it"
            )
        require_results(formulas, forms)
        return study

    def _with_columns(self, names: list[str]) -> "StructureStudy":
        for key, listed in (("inputs", self.inputs), ("outputs", self.outputs)):
            for name in (name for name in listed if name not in names):
                fix = nearest(name, names)
                if not name.isidentifier():
                    fix = "give that formula a name under [quantities], and list the name here"
                raise InputError(f"{key}: {name!r} is no variable and no quantity; {fix}")
        inputs = self.inputs or [name for name in self.grid if name not in self.outputs]
        outputs = self.outputs or [name for name in self.quantities if name not in inputs]
        if not outputs:
            raise InputError(
                'quantities: name a result to collect, as in sag = "spans[1].max_deflection"'
            )
        for name, count in Counter([*inputs, *outputs]).items():
            if count > 1:
                raise InputError(f"inputs and outputs: {name!r} is listed twice; keep one")
        return self.model_copy(update={"inputs": inputs, "outputs": outputs})

    def meaning(self) -> dict[str, Any]:
        law = str(trial_structures(self.formulas(), self.plan)[0].law)
        return {"law": law, "inputs": self.inputs, "outputs": self.outputs}

    def chunk(self, studies: Sequence[Study], points: Points, pick: Pick) -> Chunk:
        rows = self.formulas().rows(points, self.columns)
        kept = np.flatnonzero(rows.kept)
        chosen = kept[pick(len(kept))]
        warnings = {note: marked for note, marked in rows.warnings.items() if marked.any()}
        dropped, warned = (
            Counter({cause: int(marked.sum()) for cause, marked in marks.items()})
            for marks in (rows.dropped, warnings)
        )
        return Chunk(
            [np.array([values[chosen] for values in rows.columns.values()])] * len(studies),
            len(kept),
            dropped,
            np.bincount(rows.cycles[chosen], minlength=MAX_CYCLES + 1),
            int(np.any(list(warnings.values()), axis=0).sum()),
            warned,
            {c: point_text(points, m.argmax()) for c, m in (rows.dropped | warnings).items()},
        )

    def seconds_per_point(self) -> float:
        if (key := self.sweep_key) not in _SECONDS:
            formulas = self.formulas()
            paths = [path for formula in formulas.by_key.values() for path in formula.paths]
            forms = trial_structures(formulas, self.plan)
            _SECONDS[key] = max(seconds_per_row(structure, paths) for structure in forms)
        return _SECONDS[key]

    def off_grid_rows(
        self, inputs: list[str], target: str, count: int, law: str | None, random: Any
    ) -> OffGrid:
        """From its own ranges, between their levels too. A list keeps its values."""
        axes = {name: axis.model_copy(update={"count": None}) for name, axis in self.grid.items()}
        study = self.model_copy(update={"grid": axes, "law": law or self.law})
        formulas = study.formulas()
        if strangers := [name for name in inputs if name not in formulas.names]:
            raise InputError(f"network.off_grid: the study has no quantity {strangers[0]!r}")
        rows = formulas.rows(study.plan.draw(count, random), [*inputs, target])
        table = np.column_stack(list(rows.columns.values()))[rows.kept]
        output = table[:, -1]
        least = SMALL_OUTPUT * rms(output) if output.any() else 1.0
        return OffGrid(table[:, :-1], output, 1 / np.maximum(np.abs(output), least))
