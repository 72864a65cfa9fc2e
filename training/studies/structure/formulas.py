"""All the formulas of a study, checked against each other, and the rows that they give."""

from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.batches.documents import Document, analyse_rows
from analysis.batches.engine import Marks
from analysis.errors import InputError, located
from analysis.lockstep import Varied, at_rows
from training.studies.design import Points
from training.studies.structure.formula import Formula, plain_name, require_name

DEEPEST = 10  # tables and lists within each other; a structure file has five


class Rows(NamedTuple):
    """Each array has one value for each point. A dropped point has one cause."""

    columns: Points
    kept: Array
    cycles: Array
    dropped: Marks
    warnings: Marks  # of the points that are kept


def _with_formulas(part: Any, change: Callable[[str, str], Any], key: str, depth: int = 0) -> Any:
    """A copy of a document, in which `change` has replaced each formula from its key and text."""
    if depth > DEEPEST:
        raise InputError(f"{key}: is nested too deeply to be a structure")
    if isinstance(part, dict):
        return {k: _with_formulas(v, change, f"{key}.{k}", depth + 1) for k, v in part.items()}
    if isinstance(part, list):
        return [_with_formulas(v, change, f"{key}[{n}]", depth + 1) for n, v in enumerate(part, 1)]
    return change(key, part) if isinstance(part, str) and part.lstrip().startswith("=") else part


class Formulas:
    """`by_key` holds each formula under its key in the study file."""

    def __init__(
        self,
        variables: Collection[str],
        quantities: Mapping[str, str],
        where: str | None,
        structure: Document,
    ) -> None:
        self.names, self.structure = [*variables, *quantities], structure
        self.by_key: dict[str, Formula] = {}
        self.quantities: dict[str, Formula] = {}
        self._before = set(variables)  # the names that are known before the analysis
        for name, other in combinations(dict.fromkeys(self.names), 2):
            if plain_name(name) == plain_name(other):
                raise InputError(f"{name} and {other} are one name in a formula; rename one")
        for name in variables:
            with located(f"grid.{name}"):
                require_name(name)
        for name, text in quantities.items():
            formula = self._add(f"quantities.{name}", text)
            with located(f"quantities.{name}"):
                require_name(name)
                if name in variables:
                    raise InputError("a variable has that name too; rename one of them")
                if later := sorted(formula.names - {*variables, *self.quantities}):
                    raise InputError(f"{later[0]} is not known yet; define it above this line")
            self.quantities[name] = formula
            self._before |= set() if self._needs_result(formula) else {name}
        self.where = None if where is None else self._add("where", where)
        _with_formulas(structure, self._add_to_structure, "structure")

    def _add(self, key: str, text: str) -> Formula:
        with located(key):
            self.by_key[key] = Formula(text, self.names)
        return self.by_key[key]

    def _add_to_structure(self, key: str, text: str) -> None:
        if self._needs_result(self._add(key, text)):
            raise InputError(f"{key}: the structure cannot depend on its own result")

    def _needs_result(self, formula: Formula) -> bool:
        return bool(formula.paths or formula.names - self._before)

    def behind(self, names: Iterable[str]) -> dict[str, Formula]:
        """Those of the quantities that these names need, in their order."""
        needed = set(names)
        for name, formula in reversed(self.quantities.items()):
            needed |= formula.names if name in needed else set()
        return {name: formula for name, formula in self.quantities.items() if name in needed}

    def documents(self, points: Points) -> tuple[dict[Any, Array], Document, Marks]:
        """What is known before the analysis; the structure; and where a formula of it fails."""
        known, count, lacking = dict(points), len(next(iter(points.values()))), {}
        for name, formula in self.quantities.items():
            if name in self._before:
                known[name] = formula(known, count)

        def value(key: str, _: str) -> Varied:
            values = self.by_key[key](known, count)
            lacking[f"{key} has no value"] = np.isnan(values)
            return Varied(values)

        return known, _with_formulas(self.structure, value, "structure"), lacking

    def rows(self, points: Points, columns: Collection[str]) -> Rows:
        known, document, lacking = self.documents(points)
        count, where = len(next(iter(points.values()))), self.where
        kept, dropped = np.full(count, True), dict[str, Array]()

        def drop(marks: Marks) -> None:
            for cause, rows in marks.items():
                if (rows := rows & kept).any():
                    dropped[cause], kept[rows] = rows, False

        def drop_unwanted(condition: Formula) -> None:
            holds, text = condition(known, count), f'where = "{condition.text}"'
            drop({f"{text} is false": holds == 0, f"{text} has no value": np.isnan(holds)})

        if where and not self._needs_result(where):  # which saves their analyses
            drop_unwanted(where)
        drop(lacking)
        quantities = self.behind([*columns, *(where.names if where else ())])
        paths = [path for each in (*quantities.values(), where) if each for path in each.paths]
        at = np.flatnonzero(kept)
        analysed = analyse_rows(at_rows(document, at), len(at), paths)

        def spread(values: Array) -> Array:
            whole = np.zeros(count, values.dtype)
            whole[at] = values
            return whole

        drop({cause: spread(rows) for cause, rows in analysed.errors.items()})
        known.update((path, spread(values)) for path, values in analysed.values.items())
        for name, formula in quantities.items():
            known[name] = formula(known, count)
        if where:
            drop_unwanted(where)
        drop({f"{name} has no value": np.isnan(known[name]) for name in columns})
        warnings = {note: spread(rows) & kept for note, rows in analysed.warnings.items()}
        table = {name: known[name] for name in columns}
        return Rows(table, kept, spread(analysed.cycles), dropped, warnings)
