"""The columns and rows of a table that a network is fitted to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.words import Vocabulary, Words, with_indicators, word_counts, words_in
from models.network import in_logs
from training.fit.leakage import leak_warnings
from training.tables.gaps import read_with_gaps
from training.tables.provenance import TARGET, study_outputs
from training.tables.table import Table, folded

MOST_WORDS = 50  # of one input


@dataclass(frozen=True, eq=False)
class Sample:
    """`rows` has the inputs by `sorted_names`, so that the columns' order has no effect."""

    names: list[str]
    target: str
    rows: Array
    targets: Array
    groups: Array | None
    row_numbers: Array
    provenance: dict[str, Any]
    warnings: list[str]
    # Only the first so many rows are spread as the study is; the others lie on its edges.
    typical: int | None = None
    vocabulary: Vocabulary = field(default_factory=dict)  # of the inputs that hold codes of words

    @property
    def word_counts(self) -> list[int]:
        """For each column of `rows`."""
        return word_counts(self.sorted_names, self.vocabulary)

    @property
    def sorted_names(self) -> list[str]:
        return sorted_names(self.names)

    @property
    def order(self) -> Array:
        """The column of `rows` that holds each of `names`."""
        return np.array([self.sorted_names.index(name) for name in self.names])

    @cached_property
    def input_rows(self) -> Array:
        """`rows` with its columns in the order of `names`, as a network takes them."""
        return self.rows[:, self.order]

    def fitted_values(self, is_logged: Array | None) -> tuple[Array, Array]:
        """The rows and the targets. With `is_logged`, the target and those columns are in logs."""
        targets = self.targets if is_logged is None else np.log(self.targets)
        return self.as_fitted(self.rows, is_logged), targets

    def as_fitted(self, rows: Array, is_logged: Array | None) -> Array:
        """With any logarithms, and with a column for each word."""
        rows = rows if is_logged is None else in_logs(rows, is_logged)
        return with_indicators(rows, self.word_counts)

    @property
    def is_an_output(self) -> bool:
        """Whether the target is one of a study's outputs."""
        return self.target in study_outputs(self.provenance)

    @property
    def is_of_a_study(self) -> bool:
        """Whether the table is also as that study wrote it."""
        return self.is_an_output and "study" in self.provenance

    @property
    def markers(self) -> dict[str, float]:
        return {n: m for n, m in self.provenance.get("markers", {}).items() if n in self.names}

    @property
    def ranges(self) -> Array:
        """Of each column of `rows`, without its marker."""
        ranges = []
        for name, values in zip(self.sorted_names, self.rows.T, strict=True):
            ordinary = values[values != self.markers.get(name, np.nan)]
            ranges.append((ordinary.min(), ordinary.max()) if len(ordinary) else values[:2])
        return np.array(ranges)


def sorted_names(names: Sequence[str]) -> list[str]:
    return sorted(names, key=lambda name: (folded(name), name))


def choose_target(table: Table, target: str | None) -> str:
    outputs = study_outputs(table.provenance)
    if not target and len(outputs) > 1:
        raise InputError(f"has the outputs {', '.join(outputs)}; name one of them with --target")
    target = target or (outputs or [TARGET])[0]
    return table.require(target, "name the column to predict with --target, or ")


def choose_sample(
    table: Table,
    target: str | None,
    inputs: Sequence[str] | None,
    exclude: Sequence[str],
    group: str | None,
    skip_incomplete: bool,
    dash_as_zero: bool,
) -> tuple[Table, Sample]:
    """Without `inputs`, they are the study's, or else every other column that holds numbers.

    In the table that it returns, each column of words that the fit may read holds their codes.
    """
    outputs, target = study_outputs(table.provenance), choose_target(table, target)
    excluded, groups = table.require_all(exclude), table.labels(group) if group else None
    if target in excluded:
        raise InputError(f"the target {target!r} cannot be excluded")
    spoken_for = {target, *excluded, *table.require_all([group] if group else [])}
    others = [name for name in table.columns if name not in spoken_for]
    recorded = table.provenance["inputs"] if target in map(table.find, outputs) else None
    others = [name for name in others if not (recorded and name in outputs)]
    chosen = inputs or recorded or [name for name in others if table.has_numbers(name)]
    names = [name for name in chosen if table.find(name) not in excluded]
    if not names:
        raise InputError(f"has no column of numbers besides {target!r} to use as an input")
    found = table.require_all(names)
    if target in found or len(set(found)) < len(found):
        raise InputError("each input must be a column of its own, and none the target")
    of_study = [*filter(None, map(table.find, table.provenance.get("words", ())))]
    if target in of_study:
        raise InputError(f"the target {target!r} holds words, and a network gives a number")
    for column in dict.fromkeys([*of_study, *filter(table.is_label, found)]):
        table = table.with_words(column)
    cells, notes, _ = read_with_gaps(table, [*names, target], skip_incomplete, dash_as_zero, True)
    kept, vocabulary = ~np.isnan(cells).any(axis=1), {}
    for index, (name, column) in enumerate(zip(names, found, strict=True)):
        if column in table.words:  # of which the network knows only those in its own rows
            vocabulary[name] = words_in(cells[kept, index], table.words[column])
            table = table.with_words(column, vocabulary[name])
            cells[:, index] = table.columns[column]
            notes += _word_warnings(name, vocabulary[name])
    order = np.array([names.index(name) for name in sorted_names(names)])
    rows, targets = cells[np.ix_(np.flatnonzero(kept), order)], cells[kept, -1]
    warnings = [*table.notes, *notes]
    if not inputs and (unused := [name for name in others if name not in found]):
        warnings.append(f"not used as inputs (see --inputs): {', '.join(map(repr, unused))}")
    if not (inputs or recorded):
        warnings += leak_warnings(sorted_names(names), rows, targets)
    return table, Sample(
        names,
        target,
        rows,
        targets,
        None if groups is None else groups[kept],
        np.asarray(table.row_numbers)[kept],
        table.provenance,
        warnings,
        vocabulary=vocabulary,
    )


def _word_warnings(name: str, words: Words) -> list[str]:
    if len(words) > MOST_WORDS:
        raise InputError(
            f"the input {name!r} has {len(words):,} different words, and a network takes up to "
            f"{MOST_WORDS}; leave it out, or join some of its words"
        )
    return [
        f"in {name!r}, {one!r} and {other!r} count as two words; if they are one, spell them alike"
        for one, other in combinations(words, 2)
        if folded(one) == folded(other)
    ]
