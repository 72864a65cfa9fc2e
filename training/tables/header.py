"""Finds the header of a sheet, which may take several rows, and gives each column its name."""

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from analysis.errors import InputError
from training.tables.cells import UnworkedFormula, is_blank, is_dash, is_empty, looks_numeric
from training.tables.table import folded

HEADER_WITHIN = 50  # rows
MOST_HEADER_ROWS = 3  # groups, names and units
_SYMBOL = (
    r"(?:[µμmck]?m|in|ft|[kM]?N|[kMG]?Pa|[kp]si|kips?|lbf?|kgf?|days?|years?|deg|rad|%|‰|°C?|×?10)"
    r"(?:\^?[-⁻]?[\d²³⁴]+)?"
)
_UNIT = re.compile(rf"{_SYMBOL}(?:[ ·.*/-]?{_SYMBOL}){{0,3}}")
_BRACKETED = re.compile(r"[(\[（][^()\[\]]*[)\]）]")


class Row(NamedTuple):
    number: int  # as the user's editor shows it
    cells: Sequence[Any]

    def text(self, index: int) -> str:
        cell = self.cells[index] if index < len(self.cells) else None
        return "" if is_empty(cell) else str(cell).strip()


class Header(NamedTuple):
    names: list[str]  # empty for a column with no name
    start: int  # the header is rows[start:end]
    end: int
    notes: list[str]


def header_score(row: Sequence[Any], wanted: Collection[str]) -> tuple[int, int]:
    """A header holds the wanted names, and more text cells than a title does."""
    texts = [folded(c) for c in row if isinstance(c, str) and c.strip() and not looks_numeric(c)]
    return len(set(texts) & set(map(folded, wanted))), len(texts)


def find_header(rows: Sequence[Row], wanted: Collection[str]) -> Header:
    """`rows` has no empty row. A `wanted` name is the name of its column, in whichever row."""

    def rank(at: int) -> tuple[int, int, int]:
        named, texts = header_score(rows[at].cells, wanted)
        units = sum(_is_unit(cell.strip()) for cell in rows[at].cells if isinstance(cell, str))
        return named, texts - units, texts

    best = max(range(min(len(rows), HEADER_WITHIN)), key=rank)
    if header_score(rows[best].cells, wanted) == (0, 0):
        raise InputError("has no header; add a row that names the columns")
    start, end = best, best + 1
    while end - start < MOST_HEADER_ROWS and _continues_header(rows[end : end + HEADER_WITHIN]):
        end += 1
    body = rows[end : end + HEADER_WITHIN]
    while (
        start
        and end - start < MOST_HEADER_ROWS
        and _stands_over(rows[start - 1], rows[start], body)
    ):
        start -= 1
    if end - start == 1:
        return Header(list(map(rows[best].text, range(len(rows[best].cells)))), start, end, [])
    names, units = _merged_names(rows[start:end], set(map(folded, wanted)))
    naming = [str(row.number) for row in rows[start:end] if row not in units]
    notes = [
        f"row {row.number} holds no numbers, and is skipped as a row of units" for row in units
    ]
    if len(naming) > 1:
        listed = ", ".join(repr(" ".join(name.split())) for name in names if name)
        notes.insert(0, f"rows {' and '.join(naming)} are read as one header: {listed}")
    return Header(names, start, end, notes)


def _has_no_numbers(row: Row) -> bool:
    return not any(looks_numeric(c) or isinstance(c, UnworkedFormula) for c in row.cells)


def _continues_header(rows: Sequence[Row]) -> bool:
    """Whether the first row has no numbers, and has only dashes, or words above numbers."""
    if not rows or not _has_no_numbers(rows[0]):
        return False
    return all(is_empty(cell) or is_dash(cell) for cell in rows[0].cells) or any(
        isinstance(cell, str)
        and not (is_blank(cell) or is_dash(cell))
        and any(looks_numeric(row.text(index)) for row in rows[1:])
        for index, cell in enumerate(rows[0].cells)
    )


def _stands_over(upper: Row, lower: Row, body: Sequence[Row]) -> bool:
    """Whether `upper` is part of the header, with merged cells, and not a title."""
    places = [index for index in range(len(upper.cells)) if upper.text(index)]
    if upper.number + 1 != lower.number or len(places) < 2 or not _has_no_numbers(upper):
        return False
    names = list(filter(None, map(lower.text, range(len(lower.cells)))))
    return (
        len(set(names)) < len(names)
        or all(map(_is_unit, names))
        or any(not lower.text(at) and any(row.text(at) for row in body) for at in places)
    )


def _is_unit(text: str) -> bool:
    return bool(is_dash(text) or _BRACKETED.fullmatch(text) or _UNIT.fullmatch(text))


def _merged_names(rows: Sequence[Row], wanted: set[str]) -> tuple[list[str], list[Row]]:
    """The names of the columns, and the rows that hold only units.

    A merged cell has its text in its first column, and leaves the others empty. The lowest name
    of a column is used. Columns of one name are told apart by their group, or else by their unit.
    """
    width = max(len(row.cells) for row in rows)
    names = list(map(rows[0].text, range(width)))
    groups, units, unit_rows = [""] * width, [""] * width, []
    for row in rows[1:]:
        cells = list(map(row.text, range(width)))
        is_open = [not name or names.count(name) > 1 for name in names]
        missing = wanted - set(map(folded, names))  # so that the unit m is not the column M
        gives_names = any(
            cell and not _is_unit(cell) and (is_open[at] or folded(cell) in missing)
            for at, cell in enumerate(cells)
        )
        unit_rows += [] if gives_names else [row]
        above = _spread(names, cells)
        for at, cell in enumerate(cells):
            in_group = bool(above[at]) and above.count(above[at]) > 1
            stays = folded(names[at]) in wanted and not in_group
            is_unit = _BRACKETED.fullmatch(cell) or (_is_unit(cell) and not in_group)
            if cell and gives_names and (folded(cell) in missing or not (stays or is_unit)):
                groups[at], names[at] = above[at], cell
            elif cell:
                names[at], units[at] = above[at], cell
    for before, after in ((groups, [""] * width), ([""] * width, units)):
        names = [
            f"{before[at]} {name} {after[at]}".strip() if name and names.count(name) > 1 else name
            for at, name in enumerate(names)
        ]
    return names, unit_rows


def _spread(names: Sequence[str], below: Sequence[str]) -> list[str]:
    """Repeat each name over the empty cells to its right that have text below them."""
    spread = list(names)
    for at in range(1, len(names)):
        if not spread[at] and below[at] and below[at - 1]:
            spread[at] = spread[at - 1]
    return spread
