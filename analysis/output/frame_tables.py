"""The tables of a frame's record, for the screen and for its page."""

from collections.abc import Sequence

from analysis.output.columns import numbered, paired_grid, pairs, range_grid, zone_grid
from analysis.output.records import Record
from analysis.output.text import Grid, Group, fixed

BEAM, COLUMN = ["floor", "bay"], ["storey", "line"]
_COLUMN_HEADS = {"moment_bottom": "bottom kNm", "moment_top": "top kNm", "axial": "axial kN"}
_REACTION_HEADS = {"horizontal": "horizontal kN", "vertical": "vertical kN", "moment": "moment kNm"}


def top_moments(beams: Sequence[Record]) -> Grid:
    return paired_grid(
        "Beams: moments about the top of the slab, and deflections from the chord",
        beams,
        BEAM,
        top_moment_left="left kNm",
        top_moment_right="right kNm",
        midspan_deflection="mid-span mm",
    )


def _governing(record: Record) -> Grid:
    beams, rows = record.get("envelope", record)["beams"], []
    for name, key, unit, digits, size in (
        ("bar stress", "bar_stress", "MPa", 1, float),
        ("girder stress", "girder_stress", "MPa", 1, abs),
        ("deflection from the chord", "max_deflection", "mm", 2, abs),
    ):
        if found := [beam for beam in beams if beam[key] is not None]:
            beam = max(found, key=lambda beam: round(size(beam[key]), 6))
            rows.append([name, f"{fixed(beam[key], digits)} {unit}", beam["floor"], beam["bay"]])
    title = "Governing values" + ", over all live load patterns" * ("envelope" in record)
    return Grid(title, ["", "value", *BEAM], rows, "\n".join(record["notes"]))


def opening_grids(record: Record) -> list[Grid]:
    loads = zip(record["udl"], record["live"], record["horizontal"], strict=True)
    bays = [f"bay {n + 1}" for n in range(len(record["udl"][0]))]
    live = any(map(any, record["live"]))
    return [
        _governing(record),
        Grid(
            "Uniform and horizontal loads, with any self weight",
            [
                "floor",
                Group("dead kN/m", bays),
                *[Group("live kN/m", bays)] * live,
                "horizontal kN",
            ],
            [
                [floor, *map(fixed, dead + more * live), fixed(push)]
                for floor, (dead, more, push) in enumerate(loads, 1)
            ],
        ),
    ]


def _peaks(beams: Sequence[Record]) -> Grid:
    peaks = {
        "max_moment": ("greatest moment", "kNm", 2),
        "max_deflection": ("deflection", "mm", 2),
        "bar_stress": ("bars", "MPa", 1),
        "girder_stress": ("girder", "MPa", 1),
    }
    return Grid(
        "Beams, cracked: the largest values, with tension positive",
        [
            *BEAM,
            *(Group(title, (unit, "at m")) for title, unit, _ in peaks.values()),
            Group("end shear kN", ("left", "right")),
        ],
        [
            [
                *(beam[key] for key in BEAM),
                *(
                    c
                    for k, v in peaks.items()
                    for c in (fixed(beam[k], v[2]), fixed(beam[f"{k}_at"]))
                ),
                fixed(beam["shear_left"]),
                fixed(beam["shear_right"]),
            ]
            for beam in beams
        ],
    )


def _envelope(envelope: Record) -> list[Grid]:
    title, beams = f"Envelope of {len(envelope['patterns'])} live load patterns", envelope["beams"]
    ends = {"moment_left": "left kNm", "moment_right": "right kNm", "moment": "anywhere kNm"}
    worst = {"max_deflection": 2, "bar_stress": 1, "girder_stress": 1}
    return [
        range_grid(f"{title}: beam moments about the uncracked centroid", beams, BEAM, **ends),
        Grid(
            f"{title}: the beams' largest values",
            [*BEAM, "deflection mm", Group("MPa", ("bars", "girder"))],
            [[*(b[k] for k in BEAM), *(fixed(b[k], n) for k, n in worst.items())] for b in beams],
        ),
        range_grid(f"{title}: columns", envelope["columns"], COLUMN, **_COLUMN_HEADS),
        range_grid(f"{title}: reactions", envelope["reactions"], ["line"], **_REACTION_HEADS),
        range_grid(
            f"{title}: sway",
            numbered("floor", [{"sway": sway} for sway in envelope["sway"]]),
            ["floor"],
            sway="mm",
        ),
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
        _peaks(beams),
        zone_grid(beams, BEAM),
        paired_grid(
            "Columns: moments with the right face in tension, and tension",
            record["columns"],
            COLUMN,
            **_COLUMN_HEADS,
        ),
        paired_grid(
            "Reactions: to the right, upward and clockwise",
            record["reactions"],
            ["line"],
            **_REACTION_HEADS,
        ),
        Grid(
            "Sway of each floor's left joint",
            ["floor", *pairs("mm")],
            [[floor, *map(fixed, pair)] for floor, pair in enumerate(sway, 1)],
        ),
        *(_envelope(record["envelope"]) if "envelope" in record else []),
    ]
