"""Finds one number in a result's record by its path, such as `spans[1].max_moment`."""

from typing import Any

import numpy as np

from analysis.arrays import Values
from analysis.batches.views import UNEVEN
from analysis.codes.checks import CHECKS
from analysis.errors import InputError, nearest
from analysis.formula import Path
from analysis.output.records import Record

WORDS = "warnings", "notes", "unchecked", "file"  # keys of the JSON that hold no number
_NEEDS = {
    "long_term": "the structure has no long_term table",
    "history": "the structure's long_term has no ages",
    "envelope": "the structure has no live load",
}


def path_text(path: Path) -> str:
    steps = (f".{s}" if isinstance(s, str) and s.isidentifier() else f"[{s!r}]" for s in path)
    return "".join(steps).removeprefix(".")


def number_at(record: Record, path: Path) -> Values:
    """Raises `InputError` where the record has no such number."""
    found: Any = record
    for depth, step in enumerate(path):
        if depth and path[depth - 1] in UNEVEN and isinstance(step, int) and step < 0:
            return _from_the_end(record, path, depth, len(found))
        holder, key = found, _key(found, path[:depth], step)
        if callable(found := holder[key]):
            found = holder[key] = found()
        if found is None:
            raise InputError(f"{path_text(path[: depth + 1])} is null for this structure")
    if isinstance(found, dict | list):
        example = path_text((*path, 1 if isinstance(found, list) else _first_number(found)))
        raise InputError(f"{path_text(path)} holds several values; name one, as in {example}")
    if isinstance(found, str):
        raise InputError(f"{path_text(path)} is text, and a formula takes numbers")
    return found


def _from_the_end(record: Record, path: Path, depth: int, most: int) -> Values:
    """Each row counts from the end of its own list, after which its items are NaN."""
    paths = ((*path[:depth], place, *path[depth + 1 :]) for place in range(1, most + 1))
    items = np.array([number_at(record, each) for each in paths])
    places = (~np.isnan(items)).sum(axis=0) + path[depth]
    return np.where(places < 0, np.nan, np.take_along_axis(items, places.clip(0)[None], 0)[0])


def _first_number(table: Record) -> str:
    return next((key for key, value in table.items() if not isinstance(value, str)), "value")


def _key(holder: Any, path: Path, step: str | int) -> Any:
    """What `holder`, which lies at `path`, keeps `step` under."""
    place = path_text(path) or "the result"
    if isinstance(holder, dict):
        if isinstance(step, int):
            raise InputError(f"{place} is no list; follow it with one of {', '.join(holder)}")
        return _spelt(step, holder, path)
    if not isinstance(holder, list):
        raise InputError(f"{place} is one value, so nothing can follow it")
    if isinstance(step, str):
        names = [item.get("name") if isinstance(item, dict) else None for item in holder]
        if not (names and all(names)):
            raise InputError(f"{place} is a list; give a place in it, as in {place}[1].{step}")
        return names.index(_spelt(step, names, path))
    if abs(step) > len(holder) and path[-1] not in UNEVEN:
        raise InputError(f"{place} has {len(holder)} item(s), so there is no {place}[{step}]")
    return step if step < 0 else min(step, len(holder)) - 1


def _spelt(word: str, keys: Any, path: Path) -> str:
    """The key that `word` spells, in any letter case."""
    if word in keys:
        return word
    if matches := [key for key in keys if key.casefold() == word.casefold()]:
        return matches[0]
    if not path and word in WORDS:
        raise InputError(f"{word} is text, and a formula takes numbers")
    place = path_text(path) or "the result"
    if word in _NEEDS and path in ((), ("long_term",)):
        raise InputError(f"{place} has no {word}, because {_NEEDS[word]}")
    if path in (("checks",), ("span_checks",), ("member_checks",)) and word in CHECKS:
        raise InputError(
            f"this structure gets no check {word!r}; `crackspan analyse` says what a check lacks, "
            f"and a limit for it in `limits` adds it. It gets {', '.join(keys) or 'none'}"
        )
    offer = nearest(word, keys)
    for key in keys if isinstance(keys, dict) else ():
        if isinstance(keys[key], dict) and word in keys[key]:
            offer = f"did you mean {path_text((*path, key, word))}?"
            break
    raise InputError(f"{place} has no key {word!r}; {offer}")
