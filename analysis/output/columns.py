"""What the tables of beams and frames share."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from analysis.output.records import Record
from analysis.output.text import Grid, Group, fixed, fixed_in
from analysis.quantities import quantities_of
from analysis.results.envelope import GoverningDeflection, SupportEnvelope
from analysis.results.frame_envelope import FrameEnvelope
from analysis.results.frame_members import BaseReaction, ColumnResult, FrameBeamResult
from analysis.results.members import SpanResult
from analysis.results.stresses import Stress
from analysis.units import Unit, Units

_OF_BEAMS = SpanResult, SupportEnvelope, Stress, GoverningDeflection
_OF_FRAMES = FrameBeamResult, ColumnResult, BaseReaction, FrameEnvelope
_QUANTITIES = {n: q for kind in _OF_BEAMS + _OF_FRAMES for n, q in quantities_of(kind).items()}


def unit_of(name: str, units: Units) -> Unit:
    """Of the results' field with that name, or of its uncracked twin."""
    return getattr(units, _QUANTITIES[name.removeprefix("uncracked_")])


def cell(units: Units, record: Record, name: str, digits: int = 2) -> str:
    return fixed_in(unit_of(name, units), record[name], digits)


def pair(units: Units, record: Record, name: str) -> list[str]:
    return [cell(units, record, f"uncracked_{name}"), cell(units, record, name)]


def pairs(*titles: str) -> list[Group]:
    return [Group(title, ("uncracked", "cracked")) for title in titles]


def extent(units: Units, record: Record, name: str) -> list[str]:
    return [fixed_in(unit_of(name, units), record[name][end]) for end in ("min", "max")]


def extents(*titles: str) -> list[Group]:
    return [Group(title, ("min", "max")) for title in titles]


def numbered(key: str, records: Sequence[Record]) -> list[Record]:
    return [record | {key: number} for number, record in enumerate(records, 1)]


def _two_each(
    cells: Callable[..., list[str]],
    groups: Callable[..., list[Group]],
    units: Units,
    title: str,
    members: Sequence[Record],
    place: list[str],
    **names: str,
) -> Grid:
    """Two columns for each of `names`, under its head and its unit."""
    heads = groups(*(f"{head} {unit_of(name, units)}".strip() for name, head in names.items()))
    rows = [
        [each[key] for key in place] + [text for n in names for text in cells(units, each, n)]
        for each in members
    ]
    return Grid(title, [*place, *heads], rows)


paired_grid = partial(_two_each, pair, pairs)  # uncracked and cracked
range_grid = partial(_two_each, extent, extents)  # the least and the greatest


def zone_grid(
    units: Units,
    members: Sequence[Record],
    place: list[str],
    title: str = "Cracked zones, {} from the span's left end",
) -> Grid:
    return Grid(
        title.format(units.length),
        [*place, "kind", "from", "to", "length", "xi"],
        [
            [member[key] for key in place]
            + [zone["kind"], *(fixed(zone[key], 3) for key in ("start", "end", "length", "xi"))]
            for member in members
            for zone in member["zones"]
        ],
    )


def ageing_text(later: Record) -> str:
    if later["multipliers"]:
        name, values = "ACI's multiplier", [later["multipliers"]]
    else:
        name = "creep {} and shrinkage"
        sections = later["sections"]  # steel alone has none
        values = [[each[key] for each in sections] or [0.0] for key in ("creep", "shrinkage")]
    *first, last = (" to ".join(dict.fromkeys(f"{f(v):.3g}" for f in (min, max))) for v in values)
    share = f" and {later['sustained_live']:.0%} of the live load" * ("envelope" in later)
    return f"{name.format(*first)} {last}, under the dead load{share}"


def in_the_long_term(later: Record, grids: Sequence[Grid]) -> list[Grid]:
    """The first also says what the long term is."""
    first, *others = (
        replace(grid, title=f"Long-term {grid.title[0].lower()}{grid.title[1:]}") for grid in grids
    )
    return [replace(first, title=f"{first.title}, with {ageing_text(later)}"), *others]
