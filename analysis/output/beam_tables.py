"""The tables of a beam's record, for the screen and for its page."""

from collections.abc import Sequence
from itertools import pairwise

from analysis.output.columns import (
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
from analysis.output.text import ABSENT, Grid, Group, fixed
from analysis.output.verdicts import bay_check_grid, check_grid, governing_grid, span_ratio

_ENDS = ("left", "right")
_SPAN_VALUES = ("max_moment_at", "moment_left", "moment_right", "shear_left", "shear_right")
INTERVAL_NOTE = (
    "Likely: where nine in ten measured values lie, for simply supported laboratory beams."
)


def _same(stress: Record | None, support: Record) -> bool:
    other = support["stress"]
    return bool(stress and other) and all(
        fixed(stress[key]) == fixed(other[key]) for key in ("moment", "steel") if stress
    )


def _stresses(title: str, state: Record) -> Grid:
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
    has_girder = any(stress and stress["girder"] is not None for _, stress, _ in places)
    stress_heads = "steel", "concrete", *["girder"] * has_girder
    crack_heads = "crack width", "ACI bar spacing"
    return Grid(
        title,
        ["place", "at m", "kNm", "state", Group("MPa", stress_heads), Group("mm", crack_heads)],
        [
            [
                place,
                "" if at is None else fixed(at),
                fixed(stress["moment"]),
                "cracked" if stress["cracked"] else "uncracked",
                *(fixed(stress[part], 1) for part in stress_heads),
                fixed(stress["crack_width"]),
                fixed(stress["bar_spacing"], 0),
            ]
            for place, stress, at in places
            if stress
        ],
    )


def _supports(state: Record) -> Grid:
    def kind(support: Record) -> str:
        hinge = support["hinge"] and support["type"] != "hinge"
        spring = bool(support["rotational_stiffness"])
        return support["type"] + ", hinged" * hinge + ", rotational spring" * spring

    supports = numbered("support", [each | {"type": kind(each)} for each in state["supports"]])
    heads = {"moment": "moment kNm", "reaction": "reaction kN"}
    return paired_grid("Supports", supports, ["support", "type"], **heads)


def _moments(spans: Sequence[Record]) -> Grid:
    return Grid(
        "Span moments and shears",
        [
            "span",
            Group("greatest moment kNm", ("uncracked", "cracked", "at m")),
            Group("end moment kNm", _ENDS),
            Group("end shear kN", _ENDS),
        ],
        [
            [number, *pair(span, "max_moment"), *(fixed(span[key]) for key in _SPAN_VALUES)]
            for number, span in enumerate(spans, 1)
        ],
    )


def _deflections(spans: Sequence[Record]) -> Grid:
    def interval(ends: list[float] | None) -> str:
        return f"{ends[0]:.1f} to {ends[1]:.1f}" if ends else ABSENT

    moves = any(span["relative_deflection"] != span["max_deflection"] for span in spans)
    return Grid(
        "Deflections",
        [
            "span",
            Group("mid-span mm", ("uncracked", "cracked", "likely")),
            Group("largest mm", ("uncracked", "cracked", "at m", *["from the chord"] * moves)),
            "span/deflection",
        ],
        [
            [
                number,
                *pair(span, "midspan_deflection"),
                interval(span["likely_deflection"]),
                *pair(span, "max_deflection"),
                fixed(span["max_deflection_at"]),
                *[fixed(span["relative_deflection"])] * moves,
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


def _envelope(envelope: Record) -> list[Grid]:
    title = f"Envelope of {len(envelope['patterns'])} live load patterns, cracked"
    return [
        range_grid(
            f"{title}: supports",
            numbered("support", envelope["supports"]),
            ["support"],
            moment="moment kNm",
            reaction="reaction kN",
        ),
        Grid(
            f"{title}: spans",
            [
                "span",
                *extents("moment kNm", "end shear kN"),
                Group("largest deflection", ("mm", "span/deflection")),
            ],
            [
                [
                    number,
                    *extent(span["moment"]),
                    fixed(min(span["shear_left"]["min"], span["shear_right"]["min"])),
                    fixed(max(span["shear_left"]["max"], span["shear_right"]["max"])),
                    fixed(span["max_deflection"]),
                    span_ratio(span["span_over_relative_deflection"]),
                ]
                for number, span in enumerate(envelope["spans"], 1)
            ],
        ),
        _stresses(f"{title}: stresses", envelope),
    ]


def long_term_grids(later: Record) -> list[Grid]:
    stresses = (
        _envelope(later["envelope"])[-1] if "envelope" in later else _stresses("Stresses", later)
    )
    spans = later["spans"]
    grids = _supports(later), _moments(spans), _deflections(spans), _rotations(spans), stresses
    return in_the_long_term(later, grids)


def opening_grids(record: Record) -> list[Grid]:
    return [check_grid(record), governing_grid(record)]


def detailed_grids(record: Record) -> list[Grid]:
    return [
        _supports(record),
        _moments(record["spans"]),
        _deflections(record["spans"]),
        _rotations(record["spans"]),
        zone_grid(numbered("span", record["spans"]), ["span"]),
        _stresses("Stresses", record),
        *(_envelope(record["envelope"]) if "envelope" in record else []),
        *(long_term_grids(record["long_term"]) if "long_term" in record else []),
        bay_check_grid(record["span_checks"], record["supports"]),
    ]
