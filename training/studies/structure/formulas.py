"""All the formulas of a study, checked against each other, and the structure that they give."""

from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.batches.documents import Document, Word
from analysis.batches.engine import Marks
from analysis.batches.paths import path_text
from analysis.batches.section_values import beam_for, needs_no_analysis, values_at
from analysis.errors import InputError, located
from analysis.formula import PLAIN_RESULTS, Formula, Path, plain_name, require_name
from analysis.lockstep import Varied
from analysis.words import Vocabulary, Words
from training.studies.design import Points
from training.studies.structure.solving import Solve

DEEPEST = 10  # tables and lists within each other; a structure file has five
OF_A_LAW = "tension_stiffening.xi", "tension_stiffening.ie"


def with_formulas(part: Any, change: Callable[[str, str], Any], key: str, depth: int = 0) -> Any:
    """A copy of a document, in which `change` has replaced each formula from its key and text."""
    if depth > DEEPEST:
        raise InputError(f"{key}: is nested too deeply to be a structure")
    if isinstance(part, dict):
        return {k: with_formulas(v, change, f"{key}.{k}", depth + 1) for k, v in part.items()}
    if isinstance(part, list):
        return [with_formulas(v, change, f"{key}[{n}]", depth + 1) for n, v in enumerate(part, 1)]
    return change(key, part) if isinstance(part, str) and part.lstrip().startswith("=") else part


def needed_by(names: Iterable[str], uses: Mapping[str, Collection[str]]) -> set[str]:
    """These names, and all that they need. `uses` has the names in each quantity, in order."""
    needed = set(names)
    for name in reversed([*uses]):
        needed.update(uses[name] if name in needed else ())
    return needed


class Formulas:
    """`by_key` holds each formula under its key in the study file.

    `vocabulary` has the words of each variable and each quantity that is no number. In
    `structure`, each formula is replaced by = and its key.
    """

    def __init__(
        self,
        variables: Collection[str],
        vocabulary: Vocabulary,
        quantities: Mapping[str, str],
        where: str | None,
        solve: Mapping[str, Solve],
        structure: Document,
    ) -> None:
        self.names, self.solve = [*variables, *quantities], solve
        self.vocabulary: dict[str, Words] = dict(vocabulary)
        self.by_key: dict[str, Formula] = {}
        self.quantities: dict[str, Formula] = {}
        self.of_structure: list[Formula] = []
        for name, other in combinations(dict.fromkeys(self.names), 2):
            if plain_name(name) == plain_name(other):
                raise InputError(f"{name} and {other} are one name in a formula; rename one")
        for name, text in quantities.items():
            formula = self._add(f"quantities.{name}", text, name * (name in PLAIN_RESULTS))
            with located(f"quantities.{name}"):
                require_name(name)
                if name in variables:
                    raise InputError("a variable has that name too; rename one of them")
                if later := sorted(formula.names - {*variables, *self.quantities}):
                    raise InputError(f"{later[0]} is not known yet; define it above this line")
            self.quantities[name] = formula
            self.vocabulary |= {} if formula.words is None else {name: formula.words}
        self.where = None if where is None else self._condition("where", where)
        self.until = {n: self._condition(f"solve.{n}.until", own.until) for n, own in solve.items()}
        self.structure = with_formulas(structure, self._add_to_structure, "structure")

    def _add(self, key: str, text: str, hidden: str = "") -> Formula:
        """With the `hidden` name, as in passes = "passes", it means the result of that name."""
        with located(key):
            offered = [name for name in self.names if name != hidden]
            self.by_key[key] = Formula(text, offered, self.vocabulary)
        return self.by_key[key]

    def _condition(self, key: str, text: str) -> Formula:
        if (formula := self._add(key, text)).words is not None:
            raise InputError(f"{key}: it gives a word, and must be true or false; compare with ==")
        return formula

    def _add_to_structure(self, key: str, text: str) -> str:
        try:
            self.of_structure.append(formula := self._add(key, text))
        except InputError as error:
            fix = ". Write a law's own formula without the =" * key.casefold().endswith(OF_A_LAW)
            raise InputError(f"{error}{fix}") from None
        if not all(map(needs_no_analysis, self.paths_of([formula]))):
            raise InputError(
                f"{key}: the structure cannot depend on its own result, but for the values of "
                "sections and of concrete; to find a value that gives a result, use [solve]"
            )
        return f"={key}"

    def behind(self, names: Iterable[str]) -> dict[str, Formula]:
        """Those of the quantities that these names need, in their order."""
        needed = needed_by(names, {name: own.names for name, own in self.quantities.items()})
        return {name: formula for name, formula in self.quantities.items() if name in needed}

    def _with_quantities(self, formulas: Collection[Formula]) -> list[Formula]:
        names = (name for formula in formulas for name in formula.names)
        return [*self.behind(names).values(), *formulas]

    def paths_of(self, formulas: Collection[Formula]) -> list[Path]:
        """The results that they need, also through quantities."""
        return [path for each in self._with_quantities(formulas) for path in each.paths]

    def names_of(self, formulas: Collection[Formula]) -> set[str]:
        return {name for each in self._with_quantities(formulas) for name in each.names}

    def is_of_the_points(self, formula: Formula) -> bool:
        """Whether it needs no result, and not the variable that is solved for."""
        return not self.paths_of([formula]) and self.names_of([formula]).isdisjoint(self.solve)


class Known(dict[Any, Array]):
    """The values at some points, by name or by path. Each is worked out when it is first read.

    `lacking` marks the points that get no structure, because a value that it needs is missing.
    """

    def __init__(self, formulas: Formulas, points: Points) -> None:
        super().__init__(points)
        self.formulas, self.count = formulas, len(next(iter(points.values())))
        self.lacking, self._waiting = Marks(), set[Path]()

    def __missing__(self, key: str | Path) -> Array:
        own = self(self.formulas.quantities[key]) if isinstance(key, str) else self._early(key)
        return self.setdefault(key, own)

    def __call__(self, formula: Formula) -> Array:
        return formula(self, self.count)

    def _early(self, path: Path) -> Array:
        """A value of a section, before the analysis."""
        with located(path_text(path)):
            if path in self._waiting:
                raise InputError("it depends on itself; to find such a value, use [solve]")
            self._waiting.add(path)
            beam = beam_for(self.formulas.structure, path)
        beam, is_sound = self.document(beam), np.full(self.count, True)
        for rows in self.lacking.values():
            is_sound &= ~rows
        values, errors = values_at(beam, path, is_sound)
        for cause, rows in errors.items():
            self.lacking[cause] = rows | self.lacking.get(cause, False)
        return values

    def document(self, part: Document | None = None) -> Document:
        """The structure, or a part of it, with the value of each formula."""

        def value(_: str, slot: str) -> Varied | Word:
            values = self(formula := self.formulas.by_key[key := slot[1:]])
            self.lacking[f"{key} has no value"] = np.isnan(values)
            if formula.words is None:
                return Varied(values)
            return Word(Varied(values), np.asarray(formula.words))

        return with_formulas(part or self.formulas.structure, value, "structure")
