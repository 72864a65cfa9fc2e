"""Writes tables as Parquet, CSV or .mat, a block of rows at a time, with their provenance."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.files.disk import replacing, require_suffix, write_text
from analysis.version import product_version

FORMAT_VERSION = 1
KEY = "crackspan"  # of the provenance, in Parquet's metadata and among a .mat file's variables
SUFFIXES = (".parquet", ".csv", ".mat")
MAT_VALUES = 50_000_000  # a .mat file is built in memory

Columns = Mapping[str, Array]
Write = Callable[[Columns], None]


def sidecar(path: Path) -> Path:
    """CSV has no place for provenance, so it stands in a file beside it."""
    return path.with_name(path.name + ".json")


def matlab_name(name: str) -> str:
    """alpha_l(i,j-1) becomes alpha_l_i_jm1."""
    spelt = re.sub(r"\+(?=\d)", "p", re.sub(r"-(?=\d)", "m", name))
    plain = re.sub(r"\W+", "_", spelt, flags=re.ASCII).strip("_")
    return (plain if plain[:1].isalpha() else f"x{plain}")[:63]


@contextmanager
def table_writer(
    path: Path, provenance: Mapping[str, Any], folder: Path | None = None
) -> Iterator[Write]:
    """Gives a function that appends rows. `path` changes only when the block succeeds."""
    suffix = require_suffix(path, SUFFIXES)
    record = {"format_version": FORMAT_VERSION, "version": product_version(), **provenance}
    with replacing(path, folder) as temporary:
        writer = _mat_writer if suffix == ".mat" else _arrow_writer
        with writer(temporary, record) as write:
            yield write
    if suffix == ".csv":
        write_text(sidecar(path), json.dumps(record, indent=1) + "\n")


@contextmanager
def _arrow_writer(path: Path, record: dict[str, Any]) -> Iterator[Write]:
    from pyarrow import csv, parquet

    writers: list[Any] = []

    def write(columns: Columns) -> None:
        arrays = {name: pa.array(values, from_pandas=True) for name, values in columns.items()}
        table = pa.table(arrays, metadata={KEY: json.dumps(record)})
        if not writers and path.suffix.lower() == ".csv":
            writers.append(csv.CSVWriter(str(path), table.schema))
        elif not writers:
            options = {"use_dictionary": False, "write_page_checksum": True}
            writers.append(parquet.ParquetWriter(path, table.schema, **options))
        writers[0].write_table(table)

    try:
        yield write
    finally:
        for writer in writers:
            writer.close()


@contextmanager
def _mat_writer(path: Path, record: dict[str, Any]) -> Iterator[Write]:
    from scipy.io import savemat

    blocks: list[Columns] = []

    def write(columns: Columns) -> None:
        blocks.append(columns)
        if sum(len(values) for block in blocks for values in block.values()) > MAT_VALUES:
            raise InputError(f"a .mat file takes up to {MAT_VALUES:,} values; write .parquet")

    yield write
    names = {matlab_name(name): name for name in blocks[0]}
    if len(names) < len(blocks[0]) or KEY in names:
        raise InputError("two columns would share one MATLAB name; write .csv or .parquet")
    variables: dict[str, Any] = {KEY: json.dumps(record | {"columns": names})}
    for variable, name in names.items():
        variables[variable] = np.concatenate([block[name] for block in blocks])
    with path.open("wb") as file:
        savemat(file, variables, oned_as="column")
