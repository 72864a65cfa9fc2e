"""What the tables of beams and frames share."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.output.records import Record
from analysis.output.text import Grid, Group, fixed


def pair(record: Record, name: str) -> list[str]:
    return [fixed(record[f"uncracked_{name}"]), fixed(record[name])]


def pairs(*titles: str) -> list[Group]:
    return [Group(title, ("uncracked", "cracked")) for title in titles]


def extent(found: Record) -> list[str]:
    return [fixed(found["min"]), fixed(found["max"])]


def extents(*titles: str) -> list[Group]:
    return [Group(title, ("min", "max")) for title in titles]


def numbered(key: str, records: Sequence[Record]) -> list[Record]:
    return [record | {key: number} for number, record in enumerate(records, 1)]


def paired_grid(title: str, members: Sequence[Record], place: list[str], **names: str) -> Grid:
    """Each of `names`, uncracked and cracked, under its head."""
    return Grid(
        title,
        [*place, *pairs(*names.values())],
        [
            [member[key] for key in place] + [cell for n in names for cell in pair(member, n)]
            for member in members
        ],
    )


def range_grid(title: str, members: Sequence[Record], place: list[str], **names: str) -> Grid:
    """The least and the greatest of each of `names`, under its head."""
    return Grid(
        title,
        [*place, *extents(*names.values())],
        [
            [member[key] for key in place] + [cell for n in names for cell in extent(member[n])]
            for member in members
        ],
    )


def zone_grid(
    members: Sequence[Record],
    place: list[str],
    title: str = "Cracked zones, m from the span's left end",
) -> Grid:
    return Grid(
        title,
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
