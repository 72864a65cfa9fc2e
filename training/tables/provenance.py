"""The record of where a table came from, and whether it still belongs to its table."""

import json
import os
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.files.disk import read_text
from analysis.files.documents import require_known_version
from training.tables.table import Table

FORMAT_VERSION = 1
KEY = "crackspan"  # of the record, in Parquet's metadata, as a sheet and as a .mat variable
TARGET = "output"
SUMS_AGREE_WITHIN = 1e-6  # a spreadsheet keeps about nine digits when it saves a CSV
_MEANING = ("study", "law", "seed", "output")


def parse_record(text: str | bytes | None) -> dict[str, Any]:
    record = json.loads(text) if text else {}
    require_known_version(record.get("format_version"), FORMAT_VERSION)
    return record


def study_outputs(record: Mapping[str, Any]) -> list[str]:
    """The columns that hold the outputs, if a study made the table."""
    return list(record.get("outputs", [TARGET])) if "inputs" in record else []


def sidecar(path: Path) -> Path:
    """CSV has no place for provenance, so it stands in a file beside it."""
    return path.with_name(path.name + ".json")


def sums_of(columns: Mapping[str, Array]) -> dict[str, float]:
    """What tells one table from another, whatever the order of its rows and columns."""
    return {name: _sum(values) for name, values in columns.items()}


def _sum(values: Array) -> float:
    """A word counts as a number below 1,000, from its checksum."""
    if values.dtype.kind != "U":
        return float(np.nansum(np.abs(values)))
    return float(sum(n * (crc32(w.encode()) % 1000) for w, n in Counter(values.tolist()).items()))


def with_sidecar(table: Table, path: Path) -> Table:
    """With the record beside a CSV."""
    if not os.path.isfile(file := sidecar(path)):  # noqa: PTH113 - this one bears too long a name
        return table
    try:
        return with_record(table, parse_record(read_text(file)), file.name)
    except (json.JSONDecodeError, AttributeError, TypeError):
        raise InputError(f"its provenance, {file.name}, is damaged; delete that") from None


def with_record(table: Table, record: dict[str, Any], place: str) -> Table:
    """A record that no longer matches cannot vouch for the rows."""
    fits = all(map(table.find, [*record.get("inputs", ()), *study_outputs(record)]))
    if fits and _has_sums(table, dict(record.get("sums", {})), record.get("words", ())):
        return replace(table, provenance=record)
    kept = {key: value for key, value in record.items() if fits and key not in _MEANING}
    note = (
        f"it no longer matches {place}, so its study, its law and the meaning of its output "
        f"are unknown; generate it again, or delete {place}"
    )
    return replace(table, provenance=kept, notes=(*table.notes, note))


def _has_sums(table: Table, sums: dict[str, float], words: Collection[str]) -> bool:
    def values(name: str) -> Array:
        if name not in words:
            return table.numbers([name], with_gaps=True)
        return table.with_words(column := table.require(name)).cells(column)

    try:
        found = sums_of({name: values(name) for name in sums})
    except InputError:
        return False
    return np.allclose(list(found.values()), list(sums.values()), SUMS_AGREE_WITHIN, 0)
