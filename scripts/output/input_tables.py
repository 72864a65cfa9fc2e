"""Every key of a structure file as tables: each value as it was typed, or its default."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from analysis import BeamResult, FrameResult
from analysis.codes.checks import BAR_SPACING, CHECKS, MOVEMENTS, OF_STEEL
from analysis.errors import folded
from analysis.files.common_schema import SteelTable
from analysis.files.documents import Schema, validate
from analysis.files.structure_file import StructureFile, table_of
from analysis.files.structure_schema import LawTable, LimitsTable, StructureTable
from analysis.output.text import ABSENT, Grid, Group
from analysis.structures.check_plan import limits_of, share_of_strength
from analysis.structures.limits import Length, divided_by
from analysis.units import Units
from scripts.output.input_keys import KINDS, Key, Kind

DEFAULT = "default"
_WORD_OR_TABLES = "tension_stiffening", "supports"  # which have a row, or tables of their own


class Given(NamedTuple):
    """One table of the file."""

    label: str  # of its row; or what its keys start with, if each has a row
    table: Schema
    typed: dict[str, Any]  # by the names of the table's fields


class Cell(NamedTuple):
    text: str
    has_unit: bool
    is_default: bool = False


@cache
def _kind(schema: type[Schema]) -> Kind:
    first, *others = (kind for each, kind in KINDS.items() if issubclass(schema, each))
    return first._replace(keys=first.keys | {k: v for o in others for k, v in o.keys.items()})


@cache
def _fields(schema: type[Schema]) -> dict[str, str]:
    return {(f.alias or name).casefold(): name for name, f in schema.model_fields.items()}


def _numbers(tables: list[Any]) -> Iterator[str]:
    """Of the spans or the supports that each table stands for."""
    last = 0
    for table in tables:
        first, last = last + 1, last + table.repeat
        yield "none" if last < first else f"{first}" + f" to {last}" * (last > first)


def _inner(given: Given, name: str) -> Iterator[tuple[str, Any, Any]]:
    """The tables under one key, each with its label and its typed keys."""
    held, outer = getattr(given.table, name), given.label
    typed: Any = given.typed.get(name)
    if name == "tension_stiffening" and isinstance(typed, dict):
        held = validate(LawTable, typed)
    if held is None and name in ("steel", "limits"):  # whose defaults have an effect
        held, typed = (SteelTable if name == "steel" else LimitsTable)(), {}
    if isinstance(held, dict):
        yield from ((key, own, typed[key]) for key, own in held.items())
    elif isinstance(held, list) and typed:
        typed = typed if isinstance(typed, list) else [typed]
        labels = [f"{n}" * (len(held) > 1) for n in range(1, len(held) + 1)]
        if name in ("spans", "supports"):
            labels = [*_numbers(held)]
        elif name == "loads":
            labels = [outer or f"{n}" for n in range(1, len(held) + 1)]
        else:
            labels = [f"{outer}, " * bool(outer) + f"{name} {n}".strip() for n in labels]
        yield from zip(labels, held, typed, strict=True)
    elif isinstance(given.table, StructureTable):
        yield f"{name}.", held, typed
    else:
        yield outer + f", {name.removesuffix('_plate')}" * name.endswith("_plate"), held, typed


def _walk(label: str, table: Schema, typed: Any) -> Iterator[Given]:
    typed, names = {"type": typed} if isinstance(typed, str) else typed, _fields(type(table))
    yield (given := Given(label, table, {names[folded(k)]: v for k, v in typed.items()}))
    for name, key in _kind(type(table)).keys.items():
        if key is None or name in _WORD_OR_TABLES:
            for own in _inner(given, name):
                yield from _walk(*own) if isinstance(own[1], Schema) else ()


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} = {_text(own)}" for name, own in value.items())
    if isinstance(value, list) and any(isinstance(own, list) for own in value):
        return "; ".join(f"floor {n}: {_text(own)}" for n, own in enumerate(value, 1))
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _unit(key: Key, units: Units) -> str:
    return str(getattr(units, key.unit, key.unit))


def _limit(result: BeamResult | FrameResult, name: str, is_given: bool) -> Cell | None:
    if not is_given and all(check.name != name for check in result.checks):
        return None
    units, limit = result._structure._units, limits_of(result._structure).get(name)
    if limit is None:
        text = "from the stress of the bars" if name == BAR_SPACING else "no limit"
    elif limit is False:
        text = "not checked"
    elif share := share_of_strength(result._structure, name):
        text = f"{share:g}·" * (share != 1) + ("fy" if name in OF_STEEL else "fc")
    elif name in MOVEMENTS and not isinstance(limit, Length):
        text = f"{divided_by(name)}/{limit:g}"
    else:
        text = CHECKS[name].unit(units).text(getattr(limit, "mm", limit))
    return Cell(text, False, not is_given)


def _cell(result: BeamResult | FrameResult, given: Given, name: str, key: Key) -> Cell | None:
    """None for an absent part, and for a default that has no effect."""
    if isinstance(given.table, LimitsTable):
        return _limit(result, name, name in given.typed)
    if name in _WORD_OR_TABLES and isinstance(given.typed.get(name), dict | list):
        return None
    if name in given.typed:
        return Cell(_text(value := given.typed[name]), not isinstance(value, str))
    if (value := key.default and key.default(result._structure, given.table)) is None:
        return None
    if isinstance(value, str | bool):
        return Cell(_text(value), False, True)
    unit = getattr(result._structure._units, key.unit, result._structure._units.plain)
    value = unit.from_api(value)
    return Cell(f"{value:.0f}" if value >= 1e4 else f"{value:.5g}", True, True)


def _by_key(result: BeamResult | FrameResult, title: str, tables: list[Given]) -> Grid:
    rows = []
    for given in tables:
        for name, key in _kind(type(given.table)).keys.items():
            if key and (cell := _cell(result, given, name, key)):
                value = f"{cell.text} {_unit(key, result._structure._units) * cell.has_unit}"
                value = value.strip().replace(" %", "%")
                rows.append([key.words, given.label + name, value, DEFAULT * cell.is_default])
    return Grid(title, ["", "key", "value", ""], rows, words=range(4))


def _by_table(result: BeamResult | FrameResult, title: str, tables: list[Given]) -> Grid:
    kinds = [_kind(schema) for schema in dict.fromkeys(type(given.table) for given in tables)]
    keys = {name: key for kind in kinds for name, key in kind.keys.items() if key}
    heads: list[str | Group] = [kinds[0].row]
    columns = [[given.label for given in tables]]
    for name, key in keys.items():
        cells = [
            _cell(result, given, name, key) if name in _kind(type(given.table)).keys else None
            for given in tables
        ]
        if any(cell and not (cell.is_default and key.is_quiet) for cell in cells):
            heads.append(f"{key.words} {_unit(key, result._structure._units)}".strip())
            columns.append(
                [c.text + f" ({DEFAULT})" * c.is_default if c else ABSENT for c in cells]
            )
    lists = [n for n, cells in enumerate(columns) if n and any(" " in text for text in cells)]
    return Grid(
        title, heads, [*map(list, zip(*columns, strict=True))] * bool(columns[1:]), words=lists
    )


def input_grids(source: StructureFile, result: BeamResult | FrameResult) -> list[Grid]:
    """The `result` may have another law than its file, from the command line."""
    data = source.data
    titles: dict[str, list[Given]] = {kind.title: [] for kind in KINDS.values()}
    for given in _walk("", table_of(data), data):
        titles[_kind(type(given.table)).title].append(given)
    grids = [
        (_by_table if _kind(type(tables[0].table)).row else _by_key)(result, title, tables)
        for title, tables in titles.items()
        if tables
    ]
    if (law := result._structure.law) != source.structure.law:
        others = [row for row in grids[0].rows if not (row[1] == "tension_stiffening" and row[3])]
        flag = ["law that is used, in place of the file's", "--law", str(law), ""]
        grids[0] = Grid(grids[0].title, grids[0].header, [*others, flag], words=grids[0].words)
    return [grid for grid in grids if grid.rows]
