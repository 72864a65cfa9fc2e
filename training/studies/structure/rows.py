"""The rows of a study at some of its points, and why any point gives none."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.batches.documents import analyse_rows
from analysis.batches.engine import Marks
from analysis.formula import Formula, Path
from analysis.lockstep import at_rows
from training.studies.design import Points
from training.studies.structure.formulas import Formulas, Known
from training.studies.structure.solving import solved


class Rows(NamedTuple):
    """Each array has one value for each point. A dropped point has one cause."""

    columns: Points
    points: Points  # with the variable that was solved for
    kept: Array
    cycles: Array
    dropped: Marks
    warnings: Marks  # of the points that are kept


class _Run:
    def __init__(self, formulas: Formulas, points: Points) -> None:
        self.known = Known(formulas, points)
        self.kept, self.dropped = np.full(self.known.count, True), Marks()

    def drop(self, marks: Marks) -> None:
        for cause, rows in marks.items():
            if (rows := rows & self.kept).any():
                self.dropped[cause], self.kept[rows] = rows | self.dropped.get(cause, False), False

    def keep_only(self, key: str, condition: Formula) -> None:
        holds, text = self.known(condition), f'{key} = "{condition.text}"'
        self.drop({f"{text} is false": holds == 0, f"{text} has no value": np.isnan(holds)})

    def analyse(self, paths: Collection[Path]) -> tuple[Array, Marks]:
        """Make these results known. Return the cycles and the warnings."""
        document = self.known.document()
        self.drop(self.known.lacking)
        at, paths = np.flatnonzero(self.kept), [path for path in paths if path not in self.known]
        analysed = analyse_rows(at_rows(document, at), len(at), paths)

        def spread(values: Array) -> Array:
            whole = np.zeros(len(self.kept), values.dtype)
            whole[at] = values
            return whole

        self.drop({cause: spread(rows) for cause, rows in analysed.errors.items()})
        self.known.update((path, spread(values)) for path, values in analysed.values.items())
        return spread(analysed.cycles), {n: spread(rows) for n, rows in analysed.warnings.items()}


def _solve(formulas: Formulas, points: Points, run: _Run) -> tuple[Points, Marks]:
    """The value that it finds for its variable, and its warnings."""
    ((name, until),) = formulas.until.items()

    def attempt(rows: Array, values: Array) -> tuple[Array, Marks]:
        trial = _Run(formulas, {key: own[rows] for key, own in points.items()} | {name: values})
        trial.analyse(formulas.paths_of([until]))
        return np.where(trial.kept, trial.known(until), np.nan), trial.dropped

    found = solved(name, formulas.solve[name], attempt, run.kept)
    run.drop(found.dropped)
    return {name: found.values}, found.warnings


def rows_at(formulas: Formulas, points: Points, columns: Collection[str]) -> Rows:
    run, where, warnings = _Run(formulas, points), formulas.where, Marks()
    if where and formulas.is_of_the_points(where):  # which saves their analyses
        run.keep_only("where", where)
    if formulas.solve:
        found, warnings = _solve(formulas, points, run)
        run.known.update(found)
        points = points | found
    conditions = [("until", each) for each in formulas.until.values()]
    conditions += [("where", where)] if where else []
    read = [*formulas.behind(columns).values(), *(each for _, each in conditions)]
    cycles, of_analysis = run.analyse(formulas.paths_of(read))
    for key, condition in conditions:
        run.keep_only(key, condition)
    table = {name: run.known[name] for name in columns}
    worked_out = (name for name in columns if name not in points)  # a table may have gaps
    run.drop({f"{name} has no value": np.isnan(table[name]) for name in worked_out})
    warnings = {note: rows & run.kept for note, rows in (warnings | of_analysis).items()}
    return Rows(table, points, run.kept, cycles, run.dropped, warnings)
