"""A user's own equation, whose unknown names are fitted by SciPy, for `train --formula`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import ConvergenceError, InputError, located
from analysis.formula import Formula, names_in, plain_name
from training.fit.blas import one_blas_thread
from training.fit.sample import Sample
from training.fit.split import Split, sampled
from training.metrics import rms
from training.tables.gaps import read_with_gaps
from training.tables.table import Table, folded

DRAWS, STARTS = 400, 12  # of random coefficients; and of those, the ones that are fitted
FIRST_ROWS, MOST_ROWS = 1000, 100_000  # of the fits from each start, and of the last one
FIRST_STEPS, MOST_STEPS = 100, 2000
NO_VALUE = 1e12  # the scaled error of a row in which the equation has none
UNDETERMINED = 1e-7  # the least singular value of the normalised Jacobian, over the largest
Coefficients = dict[str, float]


class Equation:
    """Each of its names is a column of the table, or else a coefficient to fit."""

    def __init__(self, text: str, table: Table, target: str) -> None:
        self.place = f"--formula {' '.join(text.split())[:80]!r}"
        by_name = {plain_name(name): name for name in table.columns}
        with located(self.place):
            names = names_in(text)
            self.columns = [by_name[name] for name in names if name in by_name]
            self.unknowns = [name for name in names if name not in by_name]
            self.formula = Formula(text, [*self.columns, *self.unknowns], table.words)
            if self.formula.words is not None:
                raise InputError("it gives a word, and must give a number")
            if self.formula.paths:
                raise InputError("it can use only the table's columns, and no path of a result")
            if target in self.columns:
                raise InputError(f"it uses the target {target}; give only the right-hand side")
            if not self.columns:
                usable = [n for n in table.columns if n != target and n.isidentifier()]
                raise InputError(
                    f"it uses no column; use some of {', '.join(usable)}"
                    if usable
                    else "it uses no column; rename the columns with letters, digits and _ alone"
                )

    def warnings(self, table: Table) -> Iterator[str]:
        """Of each coefficient that may be meant as something else."""
        study = table.provenance.get("definition", {})
        of_study = {*map(plain_name, (*study.get("grid", ()), *study.get("quantities", ())))}
        for name in self.unknowns:
            start = f"{self.place}: {name} is fitted as a coefficient"
            if alike := [column for column in table.columns if folded(column) == folded(name)]:
                yield f"{start}; if you mean the column, it is spelt {alike[0]!r}"
            elif name in of_study:
                yield f"{start}, because the study's {name} is no column; list it in outputs"

    def read(self, table: Table, sample: Sample, dash_as_zero: bool) -> dict[str, Array]:
        """Its columns, in the sample's rows."""
        with located(self.place):
            cells = read_with_gaps(table, self.columns, True, dash_as_zero).rows
            cells = cells[np.isin(table.row_numbers, sample.row_numbers)]
            for row, column in np.argwhere(np.isnan(cells)):
                raise InputError(
                    f"row {sample.row_numbers[row]} has a gap in {self.columns[column]!r}; fill it "
                    "in, or make that column an input and use --skip-incomplete"
                )
        return dict(zip(self.columns, cells.T, strict=True))

    def __call__(self, columns: Mapping[str, Array], coefficients: Mapping[str, Any]) -> Array:
        return self.formula({**columns, **coefficients}, len(columns[self.columns[0]]))

    def starts(self, columns: Mapping[str, Array], seed: int) -> list[Array]:
        """Coefficients for which every row has a value: all ones, and then random ones."""
        random, shape = np.random.default_rng(seed), (DRAWS, len(self.unknowns))
        drawn = random.choice([-1, 1, 1], shape) * 10 ** random.uniform(-3, 1, shape)
        found = []
        for start in (np.ones(shape[1]), *drawn[: DRAWS * bool(self.unknowns)]):
            if np.isfinite(self(columns, self._named(start))).all():
                found.append(start)
            if len(found) == STARTS:
                break
        if not found:
            raise InputError(
                f"{self.place}: it has no value in some rows, with any coefficients that were "
                "tried; check it for a division by zero, and for a root or a logarithm of a "
                "negative number"
            )
        return found

    def fit(
        self,
        columns: Mapping[str, Array],
        targets: Array,
        split: Split,
        starts: list[Array],
        relative: bool,
        seed: int,
    ) -> tuple[Coefficients, list[str]]:
        """By least squares on the training rows, with any warning. `relative` is of the errors."""
        from scipy.optimize import least_squares

        rows = sampled(split.train, MOST_ROWS, seed)
        if not self.unknowns:
            return {}, []
        sizes = np.abs(targets) if relative else np.full(len(targets), rms(targets[rows]) or 1)

        def solved(start: Array, at: Array, steps: int) -> Any:
            own = {name: values[at] for name, values in columns.items()}

            def errors(values: Array) -> Array:
                found = (self(own, self._named(values)) - targets[at]) / sizes[at]
                return np.nan_to_num(found, nan=NO_VALUE).clip(-NO_VALUE, NO_VALUE)

            return least_squares(errors, start, x_scale="jac", max_nfev=steps, gtol=1e-14)

        with one_blas_thread(), np.errstate(all="ignore"):
            first = (solved(start, rows[:FIRST_ROWS], FIRST_STEPS) for start in starts)
            best = solved(min(first, key=lambda fit: fit.cost).x, rows, MOST_STEPS)
        coefficients = self._named(best.x)
        if not (best.success and np.isfinite(self(columns, coefficients)).all()):
            raise ConvergenceError(
                f"{self.place}: its fit did not converge to coefficients that give a value in "
                "every row; write a number in place of some of them"
            )
        return coefficients, [*self._undetermined(best.jac)]

    def _named(self, values: Array) -> Coefficients:
        return dict(zip(self.unknowns, values.tolist(), strict=True))

    def _undetermined(self, jacobian: Array) -> Iterator[str]:
        lengths = np.linalg.norm(jacobian, axis=0)
        scaled = np.vstack(
            [jacobian / np.where(lengths, lengths, 1), np.zeros((len(lengths),) * 2)]
        )
        _, sizes, directions = np.linalg.svd(scaled, full_matrices=False)
        is_free = (np.abs(directions[sizes <= UNDETERMINED * sizes[0]]) > 0.1).any(axis=0)
        if free := [name for name, marked in zip(self.unknowns, is_free, strict=True) if marked]:
            yield (
                f"{self.place}: the rows do not determine {', '.join(free)}, since other values "
                "fit as well; do not quote these coefficients one by one"
            )
