"""Variables and columns whose values are words. Each row holds a code: its word's place in a list.

So a table of rows stays an array of floats, in which NaN is no value.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from analysis.arrays import Array

Words = Sequence[str]
Vocabulary = Mapping[str, Words]  # by the name of a variable or a column
TRUTH = "false", "true"  # so that their codes are their values in a formula
FAILURES = "crushing", "rupture", "debonding"  # of a section in bending
RESULT_WORDS = {"failure": FAILURES}  # by the key of a result that a formula can take as a word


def as_text(value: Any) -> str:
    """With one form of its spaces, and of a whole number."""
    is_whole = isinstance(value, float) and value.is_integer()
    return " ".join(str(int(value) if is_whole else value).split())


def as_word(value: Any) -> str:
    """The same, with one form of true and false too."""
    word = as_text(value)
    return word.casefold() if word.casefold() in TRUTH else word


def is_truth(words: Words) -> bool:
    return len(words) == len(TRUTH) and tuple(words) == TRUTH


def at_codes(items: Array, codes: Any, missing: Any) -> Array:
    """The item of each code, or `missing` where that is NaN."""
    places = np.nan_to_num(codes, nan=len(items)).astype(int)
    return np.append(items, missing)[places]


def decoded(codes: Array, words: Words) -> Array:
    """As an array of text, which is empty where there is no value."""
    return at_codes(np.asarray(words, str), codes, "")


def words_in(codes: Array, words: Words) -> Words:
    """Those that occur. They are sorted, so that the order of a file's rows has no effect."""
    return sorted(words[int(code)] for code in np.unique(codes[~np.isnan(codes)]))


def code_table(words: Words, known: Words) -> Array:
    """The code of each of `words` among the `known` ones, or NaN. Its own letter case is first."""
    exact = {word: code for code, word in enumerate(known)}
    folded = {word.casefold(): code for word, code in reversed(exact.items())}
    return np.array([exact.get(w, folded.get(w.casefold(), np.nan)) for w in words], float)


def recoded(codes: Array, words: Words, known: Words) -> Array:
    return at_codes(code_table(words, known), codes, np.nan)


def word_counts(names: Sequence[str], vocabulary: Vocabulary) -> list[int]:
    """For each name. One that stands for numbers has 0."""
    return [len(vocabulary.get(name, ())) for name in names]


def with_indicators(rows: Array, counts: Sequence[int]) -> Array:
    """Each column of codes becomes one column for each word, with 1 in that word's rows."""
    if not any(counts):
        return rows
    columns = (
        np.where(np.isnan(own), np.nan, own == np.arange(count)) if count else own
        for own, count in zip(rows.T[:, :, None], counts, strict=True)
    )
    return np.hstack([*columns])


def column_owners(counts: Sequence[int]) -> Array:
    """For each column that `with_indicators` gives, the place of the one that it comes from."""
    return np.repeat(np.arange(len(counts)), np.maximum(counts, 1))


def codes_at(shares: Array, count: int) -> Array:
    """Each word takes an equal part of the shares from 0 to 1."""
    return np.floor(shares * count).clip(0, count - 1)
