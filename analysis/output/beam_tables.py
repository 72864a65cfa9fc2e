"""The tables of a beam's record, for the screen and for its page."""

from collections.abc import Sequence
from itertools import pairwise

from analysis.output.columns import (
    cell,
    extent,
    extents,
    in_the_long_term,
    numbered,
    pair,
    paired_grid,
    range_grid,
    zone_grid,
)
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, Group, fixed, fixed_in
from analysis.output.verdicts import (
    bay_check_grid,
    check_grid,
    governing_grid,
    part_name,
    span_ratio,
    strength_grid,
)
from analysis.units import UNITS, Units

_ENDS = ("left", "right")
_SPAN_VALUES = ("max_moment_at", "moment_left", "moment_right", "shear_left", "shear_right")
INTERVAL_NOTE = (
    "Likely: where nine in ten measured values lie, for simply supported laboratory beams."
)


def _same(stress: Record | None, support: Record) -> bool:
    other = support["stress"]
    return bool(stress and other) and all(
        fixed(stress[key]) == fixed(other[key]) for key in ("moment", "steel", "frp") if stress
    )


def _stresses(units: Units, title: str, state: Record) -> Grid:
    """From left to right. A span's hogging is left out where its support already shows it."""
    supports, spans = state["supports"], state["spans"]
    places = [("support 1", supports[0]["stress"], None)]
    for number, (span, (left, right)) in enumerate(zip(spans, pairwise(supports), strict=True), 1):
        inside = [span["stress"]]
        if not span["stress"] or not any(_same(span["hogging_stress"], s) for s in (left, right)):
            inside.append(span["hogging_stress"])
        for stress in sorted(filter(None, inside), key=lambda stress: stress["at"]):
            places.append((f"span {number}", stress, stress["at"]))
        places.append((f"support {number + 1}", right["stress"], None))
    others = (p for p in ("girder", "frp") if any(s and s[p] is not None for _, s, _ in places))
    parts = "steel", "concrete", *others
    crack_heads = "crack width", "ACI bar spacing"
    return Grid(
        title,
        [
            "place",
            f"at {units.length}",
            units.moment.name,
            "state",
            Group(units.stress.name, [part_name(part) for part in parts]),
            Group(units.size.name, crack_heads),
        ],
        [
            [
                place,
                "" if at is None else fixed(at),
                fixed(stress["moment"]),
                "cracked" if stress["cracked"] else "uncracked",
                *(cell(units, stress, part, 1) for part in parts),
                cell(units, stress, "crack_width"),
                cell(units, stress, "bar_spacing", 0),
            ]
            for place, stress, at in places
            if stress
        ],
    )


def _supports(units: Units, state: Record) -> Grid:
    def kind(support: Record) -> str:
        hinge = support["hinge"] and support["type"] != "hinge"
        spring = bool(support["rotational_stiffness"])
        return support["type"] + ", hinged" * hinge + ", rotational spring" * spring

    supports = numbered("support", [each | {"type": kind(each)} for each in state["supports"]])
    heads = {"moment": "moment", "reaction": "reaction"}
    return paired_grid(units, "Supports", supports, ["support", "type"], **heads)


def _moments(units: Units, spans: Sequence[Record]) -> Grid:
    return Grid(
        "Span moments and shears",
        [
            "span",
            Group(
                f"greatest moment {units.moment}", ("uncracked", "cracked", f"at {units.length}")
            ),
            Group(f"end moment {units.moment}", _ENDS),
            Group(f"end shear {units.force}", _ENDS),
        ],
        [
            [number, *pair(units, span, "max_moment"), *(fixed(span[key]) for key in _SPAN_VALUES)]
            for number, span in enumerate(spans, 1)
        ],
    )


def _deflections(units: Units, spans: Sequence[Record]) -> Grid:
    def interval(ends: list[float] | None) -> str:
        return " to ".join(fixed_in(units.size, end, 1) for end in ends) if ends else ABSENT

    moves = any(span["relative_deflection"] != span["max_deflection"] for span in spans)
    return Grid(
        "Deflections",
        [
            "span",
            Group(f"mid-span {units.size}", ("uncracked", "cracked", "likely")),
            Group(
                f"largest {units.size}",
                ("uncracked", "cracked", f"at {units.length}", *["from the chord"] * moves),
            ),
            "span/deflection",
        ],
        [
            [
                number,
                *pair(units, span, "midspan_deflection"),
                interval(span["likely_deflection"]),
                *pair(units, span, "max_deflection"),
                fixed(span["max_deflection_at"]),
                *[cell(units, span, "relative_deflection")] * moves,
                span_ratio(span["span_over_relative_deflection"]),
            ]
            for number, span in enumerate(spans, 1)
        ],
        INTERVAL_NOTE * any(span["likely_deflection"] for span in spans),
    )


def _rotations(spans: Sequence[Record]) -> Grid:
    return Grid(
        "End rotations, clockwise",
        ["span", Group("mrad", _ENDS)],
        [
            [number, *(fixed(1e3 * span[f"rotation_{end}"], 3) for end in _ENDS)]
            for number, span in enumerate(spans, 1)
        ],
    )


def _envelope(units: Units, envelope: Record) -> list[Grid]:
    title = f"Envelope of {len(envelope['patterns'])} live load patterns, cracked"
    return [
        range_grid(
            units,
            f"{title}: supports",
            numbered("support", envelope["supports"]),
            ["support"],
            moment="moment",
            reaction="reaction",
        ),
        Grid(
            f"{title}: spans",
            [
                "span",
                *extents(f"moment {units.moment}", f"end shear {units.force}"),
                Group("largest deflection", (units.size.name, "span/deflection")),
            ],
            [
                [
                    number,
                    *extent(units, span, "moment"),
                    fixed(min(span["shear_left"]["min"], span["shear_right"]["min"])),
                    fixed(max(span["shear_left"]["max"], span["shear_right"]["max"])),
                    cell(units, span, "max_deflection"),
                    span_ratio(span["span_over_relative_deflection"]),
                ]
                for number, span in enumerate(envelope["spans"], 1)
            ],
        ),
        _stresses(units, f"{title}: stresses", envelope),
    ]


def long_term_grids(units: Units, later: Record) -> list[Grid]:
    stresses = (
        _envelope(units, later["envelope"])[-1]
        if "envelope" in later
        else _stresses(units, "Stresses", later)
    )
    spans = later["spans"]
    grids = (
        _supports(units, later),
        _moments(units, spans),
        _deflections(units, spans),
        _rotations(spans),
        stresses,
    )
    return in_the_long_term(later, grids)


def opening_grids(record: Record) -> list[Grid]:
    return [check_grid(record), governing_grid(record), strength_grid(record)]


def detailed_grids(record: Record) -> list[Grid]:
    units = UNITS[record["units"]]
    return [
        _supports(units, record),
        _moments(units, record["spans"]),
        _deflections(units, record["spans"]),
        _rotations(record["spans"]),
        zone_grid(units, numbered("span", record["spans"]), ["span"]),
        _stresses(units, "Stresses", record),
        *(_envelope(units, record["envelope"]) if "envelope" in record else []),
        *(long_term_grids(units, record["long_term"]) if "long_term" in record else []),
        bay_check_grid(units, record["span_checks"], record["supports"]),
    ]
