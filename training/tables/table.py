"""A table of named columns. A cell is checked only when its column is used."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError, suggestion
from analysis.files.matlab import matlab_name
from analysis.words import Vocabulary, Words, as_text, as_word, decoded, recoded, words_in
from training.tables.cells import (
    UnworkedFormula,
    decimal_marks,
    is_empty,
    is_gap,
    looks_numeric,
    to_number,
)

MOST_COMMAS = 5  # in one name, among others in a list
LABEL = "{!r} is not a number, and the column holds words; only an input can hold those"


def folded(name: str) -> str:
    return " ".join(name.replace("_", " ").split()).casefold()


def split_names(text: str) -> list[str]:
    """A comma inside brackets belongs to a name, as in alpha_l(i,j)."""
    return [name.strip() for name in re.split(r",(?![^()]*\))", text) if name.strip()]


@dataclass(frozen=True, eq=False)
class Table:
    """A column is an array of numbers, or of objects: cells as they stand in the file.

    One that is named in `words` holds the codes of those.
    """

    columns: dict[str, Array]
    row_numbers: Sequence[int]  # as the user's editor shows them
    provenance: dict[str, Any] = field(default_factory=dict)
    likely_mark: str = "."  # the decimal mark, unless the cells prove another
    notes: tuple[str, ...] = ()  # what the reader left out
    hint: str = ""  # how the file was read, where that may be why a column is missing
    words: Vocabulary = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not len(self.row_numbers) or not self.columns:
            raise InputError("holds no rows of data; it needs a header and rows of numbers")

    @cached_property
    def _marks(self) -> set[str]:
        loose = (values for values in self.columns.values() if values.dtype == object)
        return decimal_marks(chain.from_iterable(loose)) or {self.likely_mark}

    def find(self, name: str) -> str | None:
        """The column of that name, in any case and spacing, or as a .mat file must spell it."""
        if name in self.columns:
            return name
        for wanted in (folded(name), folded(matlab_name(name))):
            found = [column for column in self.columns if folded(column) == wanted]
            if len(found) > 1:
                raise InputError(f"the columns {found[0]!r} and {found[1]!r} clash; rename one")
            if found:
                return found[0]
        return None

    def require(self, name: str, fix: str = "") -> str:
        if (column := self.find(name)) is None:
            choices = suggestion(name, [" ".join(column.split()) for column in self.columns])
            hint = f"\n  {self.hint}" if self.hint else ""
            raise InputError(f"has no column {name!r}; {fix}{choices}{hint}")
        return column

    def listed_names(self, values: Iterable[str]) -> list[str]:
        """Each value is one name, or several with commas between. A name may hold commas too."""
        names = []
        for value in values:
            parts = [value] if self.find(value) else split_names(value)
            names += parts if all(map(self.find, parts)) else self._rejoined(parts)
        return names

    def _rejoined(self, parts: list[str]) -> list[str]:
        """Join neighbouring parts where together they are the name of a column."""
        with_commas = {folded(",".join(split_names(name))): name for name in self.columns}
        names = []
        while parts:
            runs = (",".join(parts[:count]) for count in range(MOST_COMMAS + 1, 1, -1))
            run = next((run for run in runs if folded(run) in with_commas), None)
            names.append(with_commas[folded(run)] if run else parts[0])
            parts = parts[len(split_names(run)) if run else 1 :]
        return names

    def require_all(self, names: Sequence[str]) -> list[str]:
        """Names such as d and D each need a column of their own."""
        found = [self.require(name) for name in names]
        for name, column in zip(names, found, strict=True):
            if name != column and found.count(column) > 1:
                raise InputError(f"has no column {name!r} besides {column!r}; each needs its own")
        return found

    def is_label(self, column: str) -> bool:
        """Whether it is mostly words, or words with 0 for "none"."""
        if (values := self.columns[column]).dtype != object:
            return column in self.words
        cells = [cell for cell in values if not is_gap(cell)]
        numbers = [c for c in cells if looks_numeric(c) or isinstance(c, UnworkedFormula)]
        has_only_zeros = not any(str(cell).strip("0.,+- ") for cell in numbers)
        return len(cells) > (1 if has_only_zeros else 2) * len(numbers)

    def with_words(self, column: str, known: Words | None = None) -> "Table":
        """With that column as codes: of the `known` words, or else of those that it holds.

        A gap is NaN, and so is a word that is not known.
        """
        codes, words = self.columns[column], self.words.get(column)
        if words is None:
            texts = ["" if is_gap(cell) else as_word(cell) for cell in codes.tolist()]
            words = sorted({*texts} - {""})
            places = {"": np.nan} | {word: code for code, word in enumerate(words)}
            codes = np.fromiter(map(places.__getitem__, texts), float, len(texts))
        elif known is None:
            known = words_in(codes, words)
        if known is not None and known != words:
            codes, words = recoded(codes, words, known), known
        words_now = {**self.words, column: words}
        return replace(self, columns=self.columns | {column: codes}, words=words_now)

    def cells(self, column: str) -> Array:
        """With words in place of their codes."""
        values, words = self.columns[column], self.words.get(column)
        return values if words is None else decoded(values, words)

    def has_numbers(self, column: str) -> bool:
        if (values := self.columns[column]).dtype != object:
            return not np.isnan(values).all()
        return not (self.is_label(column) or all(map(is_gap, values)))

    def numbers(
        self, names: Sequence[str], with_gaps: bool = False, optional: Collection[str] = ()
    ) -> Array:
        """Rows × the named columns. The first bad cell is refused by its row and column.

        With `with_gaps`, a blank or a dash is NaN. The `optional` columns could be left out.
        """
        found = self.require_all(names)
        rows = np.empty((len(self.row_numbers), len(names)))
        for index, column in enumerate(found):
            values = self.columns[column]
            suspects = np.arange(len(values))
            if values.dtype != object:
                rows[:, index], suspects = values, np.flatnonzero(~np.isfinite(values))
            for row, cell in zip(suspects.tolist(), values[suspects].tolist(), strict=True):
                try:
                    rows[row, index] = to_number(cell, self._marks)
                except ValueError as error:
                    if with_gaps and is_gap(cell):
                        rows[row, index] = np.nan
                        continue
                    other = ", or leave the column out with --exclude" * (column in optional)
                    why = (
                        LABEL.format(str(cell)[:40]) if self.is_label(column) else f"{error}{other}"
                    )
                    number = self.row_numbers[row]
                    raise InputError(f"row {number}, column {column!r}: {why}") from None
        return rows

    def labels(self, name: str) -> Array:
        """A column as text, in which an empty cell repeats the one above, as merged cells do."""
        column, labels = self.require(name), list[str]()
        for cell in self.cells(column).tolist():
            if not (is_empty(cell) or cell != cell):
                labels.append(as_text(cell))
            elif labels:
                labels.append(labels[-1])
            else:
                raise InputError(
                    f"row {self.row_numbers[0]}, column {column!r}: the first row needs a group"
                )
        return np.array(labels)

    def with_numbers_in(self, used: Sequence[str]) -> dict[str, Array]:
        """Every column: the `used` ones as numbers, and the others as they stand in the file."""
        found = zip(self.require_all(used), self.numbers(used).T, strict=True)
        return self.columns | dict(found)


def with_columns(columns: dict[str, Array], added: dict[str, Array]) -> dict[str, Array]:
    """An earlier column of an added one's name is kept, under another."""
    for name in added:
        while name in columns:
            columns = {
                f"{key}_earlier" if re.fullmatch(f"{name}(_earlier)*", key) else key: values
                for key, values in columns.items()
            }
    return columns | added
