"""The keys of a study of any structure, and its chunks of rows."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, PrivateAttr

from analysis.batches.documents import seconds_per_row
from analysis.errors import InputError, located, nearest
from analysis.files.documents import OneOrMore, lookup, without
from analysis.formula import names_in, plain_name, require_name
from analysis.solver.laws import law_name
from analysis.solver.records import MAX_CYCLES
from analysis.words import Vocabulary
from training.metrics import rms
from training.studies.design import BLOCK, AnyAxis, Design, Dimension, Points, point_text
from training.studies.structure.formulas import Formulas, with_formulas
from training.studies.structure.points_table import PointsTable, read_points
from training.studies.structure.rows import rows_at
from training.studies.structure.solving import Solve
from training.studies.structure.trial import MOST_FORMS, Trial
from training.studies.study import Chunk, OffGrid, Pick, Study

LAW_KEY = "tension_stiffening"
FORMS_IN_A_CHUNK = 2  # a study with more gets larger chunks, since each form is analysed by itself
SMALL_OUTPUT = 0.1  # of the outputs' rms; an error is not taken relative to less than this
_SECONDS: dict[str, float] = {}  # of each sweep, since each of its chunks asks
Names = Annotated[OneOrMore[str], Field(min_length=1)]
Text = Annotated[str, BeforeValidator(lambda v: repr(v) if type(v) in (int, float) else v)]
LawKey = Annotated[Any, PlainValidator(lambda v: v if isinstance(v, dict | None) else law_name(v))]


def _with_dates_as_text(value: Any) -> Any:
    """A `[project]` may have one, which the JSON of a provenance could not hold."""
    if isinstance(value, dict):
        return {key: _with_dates_as_text(own) for key, own in value.items()}
    return str(value) if isinstance(value, date) else value


class StructureStudy(Study):
    LOSES_ROWS = TAKES_WORDS = True
    NO_ROWS = "change the ranges, the structure or `where`"

    grid: dict[str, AnyAxis] = {}
    law: LawKey = None  # or else the structure's
    inputs: OneOrMore[str] = []
    outputs: Names = []
    where: str | None = None
    quantities: dict[str, Text] = {}
    solve: Annotated[dict[str, Solve], Field(min_length=1)] | None = None
    structure: Annotated[dict[str, Any], AfterValidator(_with_dates_as_text)]
    _table: PointsTable | None = PrivateAttr(None)

    @property
    def table(self) -> PointsTable | None:
        return self._table

    def with_table(self, table: PointsTable | None) -> "StructureStudy":
        (study := self.model_copy())._table = table
        return study

    def with_points_from(self, data: Path | Any) -> "StructureStudy":
        """From the path of a table, or from one in memory."""
        texts = [*self.quantities.values(), self.where or "0"]
        texts += [solve.until for solve in (self.solve or {}).values()]
        with_formulas(self._structure, lambda _, text: texts.append(text), "structure")
        wanted = set[str]()
        for text in texts:
            with suppress(InputError):  # which `formulas` raises, with its key
                wanted.update(names_in(text))
        for name in self.design.columns or ():
            with located(f"design.columns.{name}"):
                require_name(name)
        own = [*self.grid, *self.quantities, *(self.solve or ())]
        table = read_points(data, self.design, sorted(wanted - {*map(plain_name, own)}))
        for name in (name for name in own if name in table.names):
            raise InputError(
                f"{self.design.file}: its column {name!r} has the name of a variable or a "
                f'quantity; rename that, or give design.columns = {{ {name}_1 = "{name}" }}'
            )
        return self.with_table(table)

    @property
    def _of_table(self) -> list[str]:
        return self.table.names if self.table else []

    @property
    def variables(self) -> list[str]:
        return [*self._of_table, *self.grid, *(self.solve or ())]

    @property
    def columns(self) -> list[str]:
        """Those of a table come first, in its own order."""
        listed = [*self.inputs, *self.outputs]
        return [*dict.fromkeys([*(name for name in self._of_table if name in listed), *listed])]

    @property
    def names(self) -> list[str]:
        return [*self.variables, *self.quantities]

    @property
    def plan(self) -> Design:
        dimensions = [Dimension(name, axis, 1) for name, axis in self.grid.items()]
        table = self.table.columns if self.table else None
        return Design(self.design.method, dimensions, self.design.points, table)

    @property
    def vocabulary(self) -> Vocabulary:
        return {n: words for n, words in self.formulas().vocabulary.items() if n in self.columns}

    @property
    def _structure(self) -> dict[str, Any]:
        structure = self.structure
        return without(structure, LAW_KEY) | {LAW_KEY: self.law} if self.law else structure

    def formulas(self) -> Formulas:
        words: dict[str, Any] = {n: own for n, a in self.grid.items() if (own := a.vocabulary)}
        words |= self.table.words if self.table else {}
        rest = self.quantities, self.where, self.solve or {}, self._structure
        return Formulas(self.variables, words, *rest)

    def checked(self) -> "StructureStudy":
        self._require_variables()
        formulas = self.formulas()
        study = self._with_columns(formulas)
        (trial := Trial(formulas, self.plan)).forms()
        used = {name for formula in formulas.by_key.values() for name in formula.names}
        for name in (name for name in (*self.grid, *(self.solve or ())) if name not in used):
            key = f"{'grid' if name in self.grid else 'solve'}.{name}"
            if self.law and name in str(lookup(self.structure, LAW_KEY)):
                raise InputError(f"{key}: it varies the law, and another law replaces that one")
            raise InputError(
                f'{key}: no formula uses it; write "={name}" for a number of the structure, or '
                "remove it"
            )
        trial.require_words()
        trial.require_results()
        trial.require_checks()
        return study

    def _require_variables(self) -> None:
        if not self.variables or (self.design.points and not (self.grid or self.table)):
            raise InputError("grid: give at least one variable, as in L = [5, 6, 7]")
        self.require_design()
        if len(self.solve or ()) > 1:
            raise InputError("solve: it takes one variable; give the others values in [grid]")
        for name in self.solve or ():
            with located(f"solve.{name}"):
                require_name(name)
                if name in self.grid:
                    raise InputError("a variable of [grid] has that name too; remove one of them")
        for name, axis in self.grid.items():
            with located(f"grid.{name}"):
                require_name(name)
                self.require_axis(axis)
        if self.table and self.network.off_grid:
            raise InputError("network.off_grid: a table has no points between its rows; remove it")
        self.require_size()

    def _with_columns(self, formulas: Formulas) -> "StructureStudy":
        """A table's column that the structure does not use, such as a name, is no input."""
        for key, listed in (("inputs", self.inputs), ("outputs", self.outputs)):
            for name in (name for name in listed if name not in formulas.names):
                fix = nearest(name, formulas.names)
                if not (name.isidentifier() or self.table):
                    fix = "give that formula a name under [quantities], and list the name here"
                raise InputError(f"{key}: {name!r} is no variable and no quantity; {fix}")
        used = formulas.names_of(formulas.of_structure)
        varied = [*(name for name in self._of_table if name in used), *self.grid]
        inputs = self.inputs or [name for name in varied if name not in self.outputs]
        found = [*(self.solve or ()), *self.quantities]
        outputs = self.outputs or [name for name in found if name not in inputs]
        if not outputs:
            raise InputError(
                'quantities: name a result to collect, as in sag = "spans[1].max_deflection"'
            )
        if not self.inputs:
            outputs = [*(n for n in self.variables if n not in (*inputs, *outputs)), *outputs]
        for name, count in Counter([*inputs, *outputs]).items():
            if count > 1:
                raise InputError(f"inputs and outputs: {name!r} is listed twice; keep one")
        return self.model_copy(update={"inputs": inputs, "outputs": outputs})

    def meaning(self) -> dict[str, Any]:
        formulas, vocabulary = self.formulas(), self.vocabulary
        has_words = any(formula.words is not None for formula in formulas.of_structure)
        forms = Trial(formulas, self.plan).forms(MOST_FORMS if has_words else 1)
        laws = ", ".join(sorted({str(form.law) for form in forms}))
        found: dict[str, Any] = {"law": laws, "inputs": self.inputs, "outputs": self.outputs}
        found |= {"words": [*vocabulary]} if vocabulary else {}
        if self.table:
            found["table"] = {"file": self.design.file, "sha256": self.table.digest}
        return found

    @property
    def chunk_points(self) -> int:
        formulas = self.formulas()
        worded = {each.text: each.words for each in formulas.of_structure if each.words is not None}
        forms = math.prod(map(len, worded.values())) / FORMS_IN_A_CHUNK
        return min(self.CHUNK << max(math.ceil(math.log2(forms or 1)), 0), BLOCK)

    def chunk(self, studies: Sequence[Study], points: Points, pick: Pick) -> Chunk:
        rows = rows_at(formulas := self.formulas(), points, self.columns)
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
            {
                cause: point_text(rows.points, marked.argmax(), formulas.vocabulary)
                for cause, marked in (rows.dropped | warnings).items()
            },
        )

    def seconds_per_point(self) -> float:
        if (key := self.sweep_key) not in _SECONDS:
            formulas = self.formulas()
            paths = [path for formula in formulas.by_key.values() for path in formula.paths]
            each = max(seconds_per_row(form, paths) for form in Trial(formulas, self.plan).forms())
            _SECONDS[key] = each * math.prod(solve.attempts for solve in formulas.solve.values())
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
        rows = rows_at(formulas, study.plan.draw(count, random), [*inputs, target])
        table = np.column_stack(list(rows.columns.values()))[rows.kept]
        output = table[:, -1]
        least = SMALL_OUTPUT * rms(output) if output.any() else 1.0
        return OffGrid(table[:, :-1], output, 1 / np.maximum(np.abs(output), least))
