"""The tables of a frame's record, for the screen and for its page."""

from collections.abc import Sequence

from analysis.output.columns import (
    in_the_long_term,
    numbered,
    paired_grid,
    pairs,
    range_grid,
    zone_grid,
)
from analysis.output.records import Record
from analysis.output.text import Grid, Group, fixed
from analysis.output.verdicts import check_grid, member_check_grid, over_patterns

BEAM, COLUMN = ["floor", "bay"], ["storey", "line"]
_COLUMN_HEADS = {"moment_bottom": "bottom kNm", "moment_top": "top kNm", "axial": "axial kN"}
_REACTION_HEADS = {"horizontal": "horizontal kN", "vertical": "vertical kN", "moment": "moment kNm"}
# Each one's head, unit and digits. A table leaves out those that none of its members has.
_LARGEST = {
    "max_deflection": ("deflection", "mm", 2),
    "bar_stress": ("bars", "MPa", 1),
    "girder_stress": ("girder", "MPa", 1),
    "structural_steel_stress": ("structural steel", "MPa", 1),
    "concrete_stress": ("concrete", "MPa", 1),
    "crack_width": ("crack width", "mm", 2),
}
_SPAN_KEYS = (
    *("uncracked_max_moment", "max_moment", "max_moment_at"),
    *("uncracked_midspan_deflection", "midspan_deflection", "shear_left", "shear_right"),
)
_SIGNS = "Tension is positive, but the concrete's stress is its compression."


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
    title = "Governing short-term values of the beams" + over_patterns(record)
    return Grid(title, ["", "value", *BEAM], rows)


def _loads(record: Record) -> Grid:
    loads = zip(record["udl"], record["live"], record["horizontal"], record["wind"], strict=True)
    bays = [f"bay {n + 1}" for n in range(len(record["udl"][0]))]
    live, windy = any(map(any, record["live"])), any(record["wind"])
    return Grid(
        "Uniform and horizontal loads, with any self weight",
        [
            "floor",
            Group("dead kN/m", bays),
            *[Group("live kN/m", bays)] * live,
            "horizontal kN",
            *["wind kN"] * windy,
        ],
        [
            [floor, *map(fixed, [*dead, *more * live, push, *[wind] * windy])]
            for floor, (dead, more, push, wind) in enumerate(loads, 1)
        ],
    )


def opening_grids(record: Record) -> list[Grid]:
    return [check_grid(record), _governing(record), _loads(record)]


def _largest(title: str, members: Sequence[Record], place: list[str]) -> Grid:
    """Each value, and where it is if the members say so."""
    shown = {k: v for k, v in _LARGEST.items() if any(m.get(k) is not None for m in members)}
    with_places = "max_deflection_at" in members[0]

    def cells(member: Record) -> list[str]:
        found = []
        for key, (_, _, digits) in shown.items():
            found += [fixed(member[key], digits), *[fixed(member.get(f"{key}_at"))] * with_places]
        return found

    return Grid(
        title,
        [
            *place,
            *(Group(head, (unit, *["at m"] * with_places)) for head, unit, _ in shown.values()),
        ],
        [[*(member[key] for key in place), *cells(member)] for member in members if shown],
        _SIGNS,
    )


def _spans(beams: Sequence[Record]) -> Grid:
    return Grid(
        "Beams: greatest moments, deflections from the chord, and shears",
        [
            *BEAM,
            Group("greatest moment kNm", ("uncracked", "cracked", "at m")),
            *pairs("mid-span mm"),
            Group("end shear kN", ("left", "right")),
        ],
        [
            [*(beam[key] for key in BEAM), *(fixed(beam[key]) for key in _SPAN_KEYS)]
            for beam in beams
        ],
    )


def _envelope(envelope: Record) -> list[Grid]:
    kind = "load" if any(envelope["wind"]) else "live load"
    title = f"Envelope of {len(envelope['patterns'])} {kind} patterns"
    beams, columns = envelope["beams"], envelope["columns"]
    ends = {"moment_left": "left kNm", "moment_right": "right kNm", "moment": "anywhere kNm"}
    sway = numbered("floor", [{"sway": sway} for sway in envelope["sway"]])
    return [
        range_grid(f"{title}: beam moments", beams, BEAM, **ends),
        _largest(f"{title}: the beams' largest values", beams, BEAM),
        range_grid(f"{title}: columns", columns, COLUMN, **_COLUMN_HEADS, drift="drift mm"),
        _largest(f"{title}: the columns' largest values", columns, COLUMN),
        range_grid(f"{title}: reactions", envelope["reactions"], ["line"], **_REACTION_HEADS),
        range_grid(f"{title}: sway", sway, ["floor"], sway="mm"),
    ]


def _state_grids(state: Record) -> list[Grid]:
    beams, columns = state["beams"], state["columns"]
    sway = zip(state["uncracked_sway"], state["sway"], strict=True)
    return [
        paired_grid(
            "Beams: end moments and tension",
            beams,
            BEAM,
            moment_left="left kNm",
            moment_right="right kNm",
            axial="axial kN",
        ),
        _spans(beams),
        _largest("Beams, cracked: the largest values", beams, BEAM),
        zone_grid(beams, BEAM),
        paired_grid(
            "Columns: moments with the right face in tension, and tension",
            columns,
            COLUMN,
            **_COLUMN_HEADS,
        ),
        _largest("Columns, cracked: the largest values", columns, COLUMN),
        zone_grid(
            columns,
            COLUMN,
            "Cracked zones of columns, m from the foot; sagging is at the right face",
        ),
        paired_grid(
            "Reactions: to the right, upward and clockwise",
            state["reactions"],
            ["line"],
            **_REACTION_HEADS,
        ),
        Grid(
            "Sway of each floor's left joint",
            ["floor", *pairs("mm")],
            [[floor, *map(fixed, pair)] for floor, pair in enumerate(sway, 1)],
        ),
        *(_envelope(state["envelope"]) if "envelope" in state else []),
    ]


def long_term_grids(later: Record) -> list[Grid]:
    return in_the_long_term(later, _state_grids(later))


def detailed_grids(record: Record) -> list[Grid]:
    has_slab = any(section["sagging"]["Mcr"] is None for section in record["sections"])
    return [
        *[top_moments(record["beams"])] * has_slab,
        *_state_grids(record),
        *(long_term_grids(record["long_term"]) if "long_term" in record else []),
        member_check_grid("Checks of each beam", record["member_checks"], BEAM),
        member_check_grid("Checks of each column", record["member_checks"], COLUMN),
    ]
