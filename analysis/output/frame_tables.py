"""The tables of a frame's record, for the screen and for its page."""

from collections.abc import Sequence

from analysis.output.columns import (
    cell,
    in_the_long_term,
    numbered,
    paired_grid,
    pairs,
    range_grid,
    unit_of,
    zone_grid,
)
from analysis.output.records import Record
from analysis.output.text import Grid, Group, fixed, fixed_in
from analysis.output.verdicts import check_grid, member_check_grid, over_patterns, strength_grid
from analysis.units import UNITS, Units

BEAM, COLUMN = ["floor", "bay"], ["storey", "line"]
_COLUMN_HEADS = {"moment_bottom": "bottom", "moment_top": "top", "axial": "axial"}
_REACTION_HEADS = {"horizontal": "horizontal", "vertical": "vertical", "moment": "moment"}
# Each one's head and digits. A table leaves out those that none of its members has.
_LARGEST = {
    "max_deflection": ("deflection", 2),
    "bar_stress": ("bars", 1),
    "girder_stress": ("girder", 1),
    "structural_steel_stress": ("structural steel", 1),
    "frp_stress": ("FRP", 1),
    "concrete_stress": ("concrete", 1),
    "crack_width": ("crack width", 2),
}
_SPAN_KEYS = (
    *("uncracked_max_moment", "max_moment", "max_moment_at"),
    *("uncracked_midspan_deflection", "midspan_deflection", "shear_left", "shear_right"),
)
_SIGNS = "Tension is positive, but the concrete's stress is its compression."


def top_moments(units: Units, beams: Sequence[Record]) -> Grid:
    return paired_grid(
        units,
        "Beams: moments about the top of the slab, and deflections from the chord",
        beams,
        BEAM,
        top_moment_left="left",
        top_moment_right="right",
        midspan_deflection="mid-span",
    )


def _governing(units: Units, record: Record) -> Grid:
    beams, rows = record.get("envelope", record)["beams"], []
    for name, key, digits, size in (
        ("bar stress", "bar_stress", 1, float),
        ("girder stress", "girder_stress", 1, abs),
        ("FRP stress", "frp_stress", 1, float),
        ("deflection from the chord", "max_deflection", 2, abs),
    ):
        if found := [beam for beam in beams if beam[key] is not None]:
            beam = max(found, key=lambda beam: round(size(beam[key]), 6))
            value = f"{cell(units, beam, key, digits)} {unit_of(key, units)}"
            rows.append([name, value, beam["floor"], beam["bay"]])
    title = "Governing short-term values of the beams" + over_patterns(record)
    return Grid(title, ["", "value", *BEAM], rows)


def _loads(units: Units, record: Record) -> Grid:
    loads = zip(record["udl"], record["live"], record["horizontal"], record["wind"], strict=True)
    bays = [f"bay {n + 1}" for n in range(len(record["udl"][0]))]
    live, windy = any(map(any, record["live"])), any(record["wind"])
    return Grid(
        "Uniform and horizontal loads, with any self weight",
        [
            "floor",
            Group(f"dead {units.line_load}", bays),
            *[Group(f"live {units.line_load}", bays)] * live,
            f"horizontal {units.force}",
            *[f"wind {units.force}"] * windy,
        ],
        [
            [
                floor,
                *(fixed_in(units.line_load, udl) for udl in dead + more * live),
                *map(fixed, [push, *[wind] * windy]),
            ]
            for floor, (dead, more, push, wind) in enumerate(loads, 1)
        ],
    )


def opening_grids(record: Record) -> list[Grid]:
    units = UNITS[record["units"]]
    governing = _governing(units, record)
    return [check_grid(record), governing, strength_grid(record), _loads(units, record)]


def _largest(units: Units, title: str, members: Sequence[Record], place: list[str]) -> Grid:
    """Each value, and where it is if the members say so."""
    shown = {k: v for k, v in _LARGEST.items() if any(m.get(k) is not None for m in members)}
    with_places = "max_deflection_at" in members[0]

    def cells(member: Record) -> list[str]:
        found = []
        for key, (_, digits) in shown.items():
            found += [
                cell(units, member, key, digits),
                *[fixed(member.get(f"{key}_at"))] * with_places,
            ]
        return found

    return Grid(
        title,
        [
            *place,
            *(
                Group(head, (unit_of(key, units).name, *[f"at {units.length}"] * with_places))
                for key, (head, _) in shown.items()
            ),
        ],
        [[*(member[key] for key in place), *cells(member)] for member in members if shown],
        _SIGNS,
    )


def _spans(units: Units, beams: Sequence[Record]) -> Grid:
    return Grid(
        "Beams: greatest moments, deflections from the chord, and shears",
        [
            *BEAM,
            Group(
                f"greatest moment {units.moment}", ("uncracked", "cracked", f"at {units.length}")
            ),
            *pairs(f"mid-span {units.size}"),
            Group(f"end shear {units.force}", ("left", "right")),
        ],
        [
            [*(beam[key] for key in BEAM), *(cell(units, beam, key) for key in _SPAN_KEYS)]
            for beam in beams
        ],
    )


def _envelope(units: Units, envelope: Record) -> list[Grid]:
    kind = "load" if any(envelope["wind"]) else "live load"
    title = f"Envelope of {len(envelope['patterns'])} {kind} patterns"
    beams, columns = envelope["beams"], envelope["columns"]
    ends = {"moment_left": "left", "moment_right": "right", "moment": "anywhere"}
    sway = numbered("floor", [{"sway": sway} for sway in envelope["sway"]])
    return [
        range_grid(units, f"{title}: beam moments", beams, BEAM, **ends),
        _largest(units, f"{title}: the beams' largest values", beams, BEAM),
        range_grid(units, f"{title}: columns", columns, COLUMN, **_COLUMN_HEADS, drift="drift"),
        _largest(units, f"{title}: the columns' largest values", columns, COLUMN),
        range_grid(
            units, f"{title}: reactions", envelope["reactions"], ["line"], **_REACTION_HEADS
        ),
        range_grid(units, f"{title}: sway", sway, ["floor"], sway=""),
    ]


def _state_grids(units: Units, state: Record) -> list[Grid]:
    beams, columns = state["beams"], state["columns"]
    sway = zip(state["uncracked_sway"], state["sway"], strict=True)
    return [
        paired_grid(
            units,
            "Beams: end moments and tension",
            beams,
            BEAM,
            moment_left="left",
            moment_right="right",
            axial="axial",
        ),
        _spans(units, beams),
        _largest(units, "Beams, cracked: the largest values", beams, BEAM),
        zone_grid(units, beams, BEAM),
        paired_grid(
            units,
            "Columns: moments with the right face in tension, and tension",
            columns,
            COLUMN,
            **_COLUMN_HEADS,
        ),
        _largest(units, "Columns, cracked: the largest values", columns, COLUMN),
        zone_grid(
            units,
            columns,
            COLUMN,
            "Cracked zones of columns, {} from the foot; sagging is at the right face",
        ),
        paired_grid(
            units,
            "Reactions: to the right, upward and clockwise",
            state["reactions"],
            ["line"],
            **_REACTION_HEADS,
        ),
        Grid(
            "Sway of each floor's left joint",
            ["floor", *pairs(units.size.name)],
            [
                [floor, *(fixed_in(units.size, each) for each in pair)]
                for floor, pair in enumerate(sway, 1)
            ],
        ),
        *(_envelope(units, state["envelope"]) if "envelope" in state else []),
    ]


def long_term_grids(units: Units, later: Record) -> list[Grid]:
    return in_the_long_term(later, _state_grids(units, later))


def detailed_grids(record: Record) -> list[Grid]:
    units = UNITS[record["units"]]
    has_slab = any(section["sagging"]["Mcr"] is None for section in record["sections"])
    return [
        *[top_moments(units, record["beams"])] * has_slab,
        *_state_grids(units, record),
        *(long_term_grids(units, record["long_term"]) if "long_term" in record else []),
        member_check_grid(units, "Checks of each beam", record["member_checks"], BEAM),
        member_check_grid(units, "Checks of each column", record["member_checks"], COLUMN),
    ]
