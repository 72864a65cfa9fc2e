"""The tables of a frame's record, for the screen and for its page."""

from collections.abc import Sequence

from analysis.output.columns import paired_grid, pairs, zone_grid
from analysis.output.records import Record
from analysis.output.text import Grid, Group, fixed

BEAM, COLUMN = ["floor", "bay"], ["storey", "line"]


def top_moments(beams: Sequence[Record]) -> Grid:
    return paired_grid(
        "Beams: moments about the top of the slab, and deflections from the chord",
        beams,
        BEAM,
        top_moment_left="left kNm",
        top_moment_right="right kNm",
        midspan_deflection="mid-span mm",
    )


def opening_grids(record: Record) -> list[Grid]:
    loads = zip(record["udl"], record["horizontal"], strict=True)
    bays = [f"bay {n + 1}" for n in range(len(record["udl"][0]))]
    return [
        Grid(
            "Loads, as read",
            ["floor", Group("uniform kN/m", bays), "horizontal kN"],
            [
                [floor, *map(fixed, udls), fixed(push)]
                for floor, (udls, push) in enumerate(loads, 1)
            ],
        )
    ]


def detailed_grids(record: Record) -> list[Grid]:
    beams, sway = record["beams"], zip(record["uncracked_sway"], record["sway"], strict=True)
    return [
        top_moments(beams),
        paired_grid(
            "Beams: moments about the uncracked centroid, and tension",
            beams,
            BEAM,
            moment_left="left kNm",
            moment_right="right kNm",
            axial="axial kN",
        ),
        zone_grid(beams, BEAM),
        paired_grid(
            "Columns: moments with the right face in tension, and tension",
            record["columns"],
            COLUMN,
            moment_bottom="bottom kNm",
            moment_top="top kNm",
            axial="axial kN",
        ),
        paired_grid(
            "Reactions: to the right, upward and clockwise",
            record["reactions"],
            ["line"],
            horizontal="horizontal kN",
            vertical="vertical kN",
            moment="moment kNm",
        ),
        Grid(
            "Sway of each floor's left joint",
            ["floor", *pairs("mm")],
            [[floor, *map(fixed, pair)] for floor, pair in enumerate(sway, 1)],
        ),
    ]
