"""Reads CSV, workbooks, Parquet and .mat tables as people save them, and tables in memory."""

from collections.abc import Callable, Collection
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.files.disk import as_path, read_bytes
from training.tables.arrow import read_parquet
from training.tables.delimited import read_csv
from training.tables.in_memory import from_memory
from training.tables.mat import read_mat
from training.tables.table import Table
from training.tables.workbooks import read_workbook


def name_of(data: Any) -> str:
    """What messages call a table."""
    return str(data) if isinstance(data, str | PathLike) else "data"


def as_table(
    data: Any,
    wanted: Collection[str],
    as_typed: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """From a path, a dict of columns, a DataFrame or an Arrow table."""
    if isinstance(data, str | PathLike):
        return read_table(as_path("data", data), wanted, as_typed, encoding, sheet)
    _refuse_unused("", encoding, sheet)
    return from_memory(data)


def _refuse_unused(kind: str, encoding: str | None, sheet: str | None) -> None:
    if sheet is not None and kind not in (".xlsx", ".xls"):
        raise InputError("is no workbook, so it has no sheets; leave --sheet out")
    if encoding is not None and kind != ".csv":
        raise InputError("is no text file, so it needs no encoding; leave --encoding out")


def read_table(
    path: Path,
    wanted: Collection[str] = (),
    as_typed: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The first bytes tell the format. `wanted` names help to find the header and the sheet.

    With `as_typed`, the other columns keep the very text of the file.
    """
    start = read_bytes(path, 32)
    if start.startswith(b"MATLAB 7.3") or start.startswith((b"\x89HDF", b"# Created by Octave")):
        raise InputError("is in a .mat format that cannot be read; save it again with -v7")
    workbook = partial(read_workbook, sheet=sheet)
    formats: dict[str, tuple[bytes, Callable[[Path, Collection[str]], Table]]] = {
        ".parquet": (b"PAR1", read_parquet),
        ".xlsx": (b"PK\x03\x04", workbook),
        ".xls": (b"\xd0\xcf\x11\xe0", workbook),
        ".mat": (b"MATLAB 5", read_mat),
    }
    kind = next(
        (k for k, (mark, _) in formats.items() if start.startswith(mark)), path.suffix.lower()
    )
    if kind == ".xls" and not start.startswith(formats[kind][0]):
        kind = ".csv"  # many programs give their text that name
    _refuse_unused(kind if kind in formats else ".csv", encoding, sheet)
    try:
        if kind in formats:
            return formats[kind][1](path, wanted)
        return read_csv(path, wanted, as_typed, encoding)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each library has its own many errors for a damaged file
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(
            f"is damaged, or is no {kind or 'table'} file ({reason}); save or generate it again"
        ) from None
