"""Reads a number from a cell as people type it, and refuses to guess."""

import math
import re
from collections.abc import Iterable
from typing import Any

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)  # 1,250 is 1.25 or 1250
# Thousands that cannot be decimals: 1,250.5 and 1.250.000 and 1 250
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_FORMULA = re.compile(r"'*\s*[=+\-@].", re.DOTALL)
_DASH = re.compile(r"[-‐‑‒–—―]{1,3}")
_NO_VALUE = {"na", "n/a", "n.a.", "nan", "#n/a", "null"}
_LOOK_ALIKES = str.maketrans({"\xa0": " ", "\u202f": " ", "−": "-"})


class UnworkedFormula(str):
    """A workbook's formula that was saved without its result."""


def _tidy(cell: str) -> str:
    return cell.translate(_LOOK_ALIKES).strip()


def is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_dash(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_DASH.fullmatch(_tidy(cell)))


def is_blank(cell: Any) -> bool:
    """Whether it is empty, or says that it has no value."""
    if isinstance(cell, str) and cell.strip().casefold() in _NO_VALUE:
        return True
    return is_empty(cell) or (isinstance(cell, float) and math.isnan(cell))


def is_gap(cell: Any) -> bool:
    if type(cell) is str and cell[:1] not in "nN" and cell[:1].isalpha():  # as most words are
        return False
    return is_blank(cell) or is_dash(cell)


def looks_numeric(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_PLAIN.fullmatch(_tidy(cell)) or _GROUPED.fullmatch(_tidy(cell)))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that the cells prove to be in use."""
    marks = set()
    for text in (_tidy(cell) for cell in cells if isinstance(cell, str)):
        if _EITHER.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks |= set(text) & set(".,")
        elif (grouped := _GROUPED.fullmatch(text)) and grouped[2]:
            marks.add(grouped[2])
    return marks


def to_number(cell: Any, marks: set[str]) -> float:
    """Raises `ValueError` with what is wrong, and the fix."""
    if is_empty(cell):
        raise ValueError("the cell is empty; fill it in, or delete the row")
    if isinstance(cell, UnworkedFormula):
        raise ValueError(
            f"the formula {cell[:40]} was never worked out; open the file in a spreadsheet, and "
            "save it"
        )
    if not looks_numeric(cell):
        raise ValueError(f"{str(cell)[:40]!r} is not a number; correct it, or delete the row")
    if isinstance(cell, str):
        cell = _tidy(cell)
        if (either := _EITHER.fullmatch(cell)) and either[1] != ("," if marks == {","} else "."):
            raise ValueError(f"{cell!r} may be a decimal or thousands; use no thousands separator")
        if not _PLAIN.fullmatch(cell) and (grouped := _GROUPED.fullmatch(cell)):
            cell = cell.replace(grouped[1], "")
        cell = cell.replace(",", ".")
    if not math.isfinite(value := float(cell)):
        what = "the cell is empty or NaN" if math.isnan(value) else f"{value} is not finite"
        raise ValueError(f"{what}; give a number, or delete the row")
    return value


def guarded(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would take the text of a CSV for a formula."""
    return "'" + text if _FORMULA.match(text) and not looks_numeric(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and guarded(text[1:]) == text else text
