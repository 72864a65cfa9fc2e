"""Reads the table in a workbook.

openpyxl reads .xlsx, since it shows which formulas were never worked out. calamine reads the rest.
"""

import json
import re
import warnings
import zipfile
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from analysis.errors import InputError, choose
from training.tables.cells import UnworkedFormula
from training.tables.header import HEADER_WITHIN, header_score
from training.tables.provenance import KEY, parse_record, with_record
from training.tables.sheets import table_of_cells
from training.tables.table import Table

Sheets = dict[str, list[list[Any]]]


def read_workbook(path: Path, wanted: Collection[str], sheet: str | None) -> Table:
    with path.open("rb") as file:
        sheets = _xlsx_sheets(file) if _is_xlsx(file) else _other_sheets(file)
    record = _record(sheets.pop(KEY)) if KEY in sheets and len(sheets) > 1 else {}
    title = _likely_sheet(sheets, wanted) if sheet is None else choose("sheet", sheet, sheets)
    width = max(map(len, sheets[title]), default=0)
    table = table_of_cells([[*row, *[None] * (width - len(row))] for row in sheets[title]], wanted)
    if others := [repr(other) for other, rows in sheets.items() if other != title and rows]:
        hint = f"the sheet {title!r} was read; --sheet can name another: {', '.join(others)}"
        table = replace(table, hint=hint)
    return with_record(table, record, f"its sheet {KEY!r}")


def _likely_sheet(sheets: Sheets, wanted: Collection[str]) -> str:
    scores = {
        title: max((header_score(row, wanted) for row in rows[:HEADER_WITHIN]), default=(0, 0))
        for title, rows in sheets.items()
    }
    title = max(scores, key=scores.__getitem__)
    if scores[title][0] and (rivals := [t for t in scores if scores[t][0] == scores[title][0]])[1:]:
        raise InputError(
            f"the sheets {' and '.join(map(repr, rivals))} hold such a table; name one with --sheet"
        )
    return title


def _record(rows: list[list[Any]]) -> dict[str, Any]:
    """The provenance that `writing` left. A sheet that no longer reads so vouches for nothing."""
    try:
        record = {
            key: json.loads("".join(str(cell) for cell in cells if cell is not None))
            for key, *cells in filter(any, rows)
        }
    except ValueError:
        return {}
    return parse_record(json.dumps(record))


def _is_xlsx(file: IO[bytes]) -> bool:
    if file.read(2) != b"PK":
        return False
    with zipfile.ZipFile(file) as archive:
        return not {"mimetype", "xl/workbook.bin"} & set(archive.namelist())


def _other_sheets(file: IO[bytes]) -> Sheets:
    from python_calamine import CalamineWorkbook, PasswordError

    file.seek(0)
    try:
        book = CalamineWorkbook.from_filelike(file)
    except PasswordError:
        raise InputError("is encrypted; save it again without a password") from None
    return {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }


def _cells(file: IO[bytes], results: bool) -> Sheets:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which hold no values
        sheets = {}
        for sheet in load_workbook(file, read_only=True, data_only=results).worksheets:
            sheet.reset_dimensions()  # some programs record a wrong size
            sheets[sheet.title] = [list(map(_value, row)) for row in sheet.iter_rows()]
    return sheets


def _value(cell: Any) -> Any:
    if cell.data_type == "f":
        return UnworkedFormula(getattr(cell.value, "text", cell.value))
    if isinstance(cell.value, str):  # openpyxl leaves the code for a carriage return in the text
        return re.sub("_x000D_\n?", "\n", cell.value)
    return cell.value


def _xlsx_sheets(file: IO[bytes]) -> Sheets:
    """With the stored result in place of each formula that has one.

    Libraries that write workbooks store nothing, or 0, and ask for a calculation on opening.
    """
    sheets = _cells(file, results=False)
    formulas = [
        (title, row, column)
        for title, rows in sheets.items()
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, UnworkedFormula)
    ]
    if formulas:
        stored = _cells(file, results=True)
        results = [stored[title][row][column] for title, row, column in formulas]
        with zipfile.ZipFile(file) as archive:
            settings = b"".join(
                archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml")
            )
        asks = re.search(rb'fullCalcOnLoad="(1|true)"', settings)
        worked = {(t, column) for (t, _, column), r in zip(formulas, results, strict=True) if r}
        for (title, row, column), result in zip(formulas, results, strict=True):
            if not asks or (result is not None and (title, column) in worked):
                sheets[title][row][column] = result
    return sheets
