"""What the tables of beams and frames share."""

from collections.abc import Sequence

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


def zone_grid(members: Sequence[Record], place: list[str]) -> Grid:
    return Grid(
        "Cracked zones, m from the span's left end",
        [*place, "kind", "from", "to", "length", "xi"],
        [
            [member[key] for key in place]
            + [zone["kind"], *(fixed(zone[key], 3) for key in ("start", "end", "length", "xi"))]
            for member in members
            for zone in member["zones"]
        ],
    )
