"""The tables of a beam's or a frame's record, for the screen and for its page."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from scripts.output.result_records import Record
from scripts.output.text import ABSENT, Grid, fixed

SIGNS = "Sagging, downward deflection and upward reaction are positive."
_SPAN_VALUES = ("max_moment_at", "moment_left", "moment_right", "shear_left", "shear_right")


def _pair(record: Record, name: str) -> list[str]:
    return [fixed(record[f"uncracked_{name}"]), fixed(record[name])]


def _pairs(*titles: str) -> list[str]:
    return [heading for title in titles for heading in (f"{title} uncracked", "cracked")]


def _pattern(spans: Sequence[int]) -> str:
    return ", ".join(map(str, spans[:12])) + ", ..." * (len(spans) > 12) or "none"


def _governing(record: Record) -> Grid:
    stress, bent, rows = record["governing_stress"], record["governing_deflection"], []
    if stress:
        kind = "sagging" if stress["moment"] > 0 else "hogging"
        rows.append((f"steel stress, {kind}", f"{fixed(stress['steel'], 1)} MPa", stress))
        if stress["bar_spacing"] is not None:
            rows.append(("its ACI bar spacing", f"{fixed(stress['bar_spacing'], 0)} mm", stress))
    if bent:
        ratio = _slenderness(bent["span_over_deflection"])
        rows.append(("span/deflection", f"{ratio} ({fixed(bent['deflection'])} mm)", bent))
    live = "envelope" in record
    return Grid(
        "Governing values" + ", over all live load patterns" * live,
        ["", "value", "span", "at m", *["live load on spans"] * live],
        [
            [name, value, at["span"], fixed(at["at"]), *[_pattern(at["pattern"])] * live]
            for name, value, at in rows
        ],
    )


def _stresses(title: str, supports: Sequence[Record], spans: Sequence[Record]) -> Grid:
    """From left to right. A span's hogging is left out where its support already shows it."""
    places = [("support 1", supports[0]["stress"], None)]
    for number, (span, (left, right)) in enumerate(zip(spans, pairwise(supports), strict=True), 1):
        inside = [span["stress"]]
        if not span["stress"] or not any(_same(span["hogging_stress"], s) for s in (left, right)):
            inside.append(span["hogging_stress"])
        for stress in sorted(filter(None, inside), key=lambda stress: stress["at"]):
            places.append((f"span {number}", stress, stress["at"]))
        places.append((f"support {number + 1}", right["stress"], None))
    return Grid(
        title,
        ["place", "at m", "moment kNm", "state", "steel MPa", "concrete MPa", "ACI bar spacing mm"],
        [
            [
                place,
                "" if at is None else fixed(at),
                fixed(stress["moment"]),
                "cracked" if stress["cracked"] else "uncracked",
                fixed(stress["steel"], 1),
                fixed(stress["concrete"], 1),
                fixed(stress["bar_spacing"], 0),
            ]
            for place, stress, at in places
            if stress
        ],
    )


def _same(stress: Record | None, support: Record) -> bool:
    other = support["stress"]
    return bool(stress and other) and all(
        fixed(stress[key]) == fixed(other[key]) for key in ("moment", "steel") if stress
    )


def _zones(place: list[str], members: Sequence[tuple[list[int], Record]]) -> Grid:
    return Grid(
        "Cracked zones, m from the span's left end",
        [*place, "kind", "from", "to", "length", "xi"],
        [
            [*where, zone["kind"], *(fixed(zone[k], 3) for k in ("start", "end", "length", "xi"))]
            for where, member in members
            for zone in member["zones"]
        ],
    )


def _envelope(envelope: Record) -> list[Grid]:
    def both(extent: Record) -> list[str]:
        return [fixed(extent["min"]), fixed(extent["max"])]

    title = f"Envelope of {len(envelope['patterns'])} live load patterns, cracked"
    return [
        Grid(
            f"{title}: supports",
            ["support", "moment kNm min", "max", "reaction kN min", "max"],
            [
                [number, *both(support["moment"]), *both(support["reaction"])]
                for number, support in enumerate(envelope["supports"], 1)
            ],
        ),
        Grid(
            f"{title}: spans",
            [
                "span",
                "moment kNm min",
                "max",
                "end shear kN min",
                "max",
                "largest deflection mm",
                "span/deflection",
            ],
            [
                [
                    number,
                    *both(span["moment"]),
                    fixed(min(span["shear_left"]["min"], span["shear_right"]["min"])),
                    fixed(max(span["shear_left"]["max"], span["shear_right"]["max"])),
                    fixed(span["max_deflection"]),
                    _slenderness(span["span_over_relative_deflection"]),
                ]
                for number, span in enumerate(envelope["spans"], 1)
            ],
        ),
        _stresses(f"{title}: stresses", envelope["supports"], envelope["spans"]),
    ]


def _beam_grids(record: Record) -> list[Grid]:
    spans = list(enumerate(record["spans"], 1))
    moves = any(span["relative_deflection"] != span["max_deflection"] for _, span in spans)
    return [
        _governing(record),
        Grid(
            "Supports",
            ["support", "type", *_pairs("moment kNm", "reaction kN")],
            [
                [number, support["type"], *_pair(support, "moment"), *_pair(support, "reaction")]
                for number, support in enumerate(record["supports"], 1)
            ],
        ),
        Grid(
            "Span moments and shears",
            [
                "span",
                *_pairs("greatest kNm"),
                "at m",
                "left kNm",
                "right",
                "shear kN left",
                "right",
            ],
            [
                [number, *_pair(span, "max_moment"), *(fixed(span[key]) for key in _SPAN_VALUES)]
                for number, span in spans
            ],
        ),
        Grid(
            "Deflections",
            [
                "span",
                *_pairs("mid-span mm", "largest mm"),
                "at m",
                *["from the chord mm"] * moves,
                "span/deflection",
            ],
            [
                [
                    number,
                    *_pair(span, "midspan_deflection"),
                    *_pair(span, "max_deflection"),
                    fixed(span["max_deflection_at"]),
                    *[fixed(span["relative_deflection"])] * moves,
                    _slenderness(span["span_over_relative_deflection"]),
                ]
                for number, span in spans
            ],
        ),
        _zones(["span"], [([number], span) for number, span in spans]),
        _stresses("Stresses", record["supports"], record["spans"]),
        *(_envelope(record["envelope"]) if "envelope" in record else []),
    ]


def _slenderness(ratio: float | None) -> str:
    return fixed(ratio, 0) if ratio and ratio < 1e7 else ABSENT


def _members(title: str, members: Sequence[Record], place: list[str], **names: str) -> Grid:
    return Grid(
        title,
        [*place, *_pairs(*names.values())],
        [
            [member[key] for key in place] + [cell for n in names for cell in _pair(member, n)]
            for member in members
        ],
    )


def _top_moments(beams: Sequence[Record]) -> Grid:
    return _members(
        "Beams: moments about the top of the slab, and deflections from the chord",
        beams,
        ["floor", "bay"],
        top_moment_left="left kNm",
        top_moment_right="right kNm",
        midspan_deflection="mid-span mm",
    )


def _frame_grids(record: Record) -> list[Grid]:
    beams = record["beams"]
    sway = zip(record["uncracked_sway"], record["sway"], strict=True)
    loads = zip(record["udl"], record["horizontal"], strict=True)
    return [
        Grid(
            "Loads, as read",
            [
                "floor",
                *(f"bay {n + 1} kN/m" for n in range(len(record["udl"][0]))),
                "horizontal kN",
            ],
            [
                [floor, *map(fixed, udls), fixed(push)]
                for floor, (udls, push) in enumerate(loads, 1)
            ],
        ),
        _top_moments(beams),
        _members(
            "Beams: moments about the uncracked centroid, and tension",
            beams,
            ["floor", "bay"],
            moment_left="left kNm",
            moment_right="right kNm",
            axial="axial kN",
        ),
        _zones(["floor", "bay"], [([beam["floor"], beam["bay"]], beam) for beam in beams]),
        _members(
            "Columns: moments with the right face in tension, and tension",
            record["columns"],
            ["storey", "line"],
            moment_bottom="bottom kNm",
            moment_top="top kNm",
            axial="axial kN",
        ),
        _members(
            "Reactions: to the right, upward and clockwise",
            record["reactions"],
            ["line"],
            horizontal="horizontal kN",
            vertical="vertical kN",
            moment="moment kNm",
        ),
        Grid(
            "Sway of each floor's left joint",
            ["floor", *_pairs("mm")],
            [[floor, *map(fixed, pair)] for floor, pair in enumerate(sway, 1)],
        ),
    ]


def result_grids(record: Record) -> list[Grid]:
    grids = _beam_grids(record) if record["kind"] == "beam" else _frame_grids(record)
    return [grid for grid in grids if grid.rows]


def result_summary(record: Record) -> str:
    cracked = any(member["zones"] for member in record.get("spans") or record["beams"])
    state = f"converged in {record['iterations']} cycles" if cracked else "nothing cracks"
    loads = " under all dead and live load" if "envelope" in record else ""
    return f"{record['kind']}, law {record['law']}; {state}{loads}. {SIGNS}"


def _text(heading: str, grids: Sequence[Any]) -> str:
    return "\n\n".join(map(str, [heading, *grids])) + "\n"


def result_text(record: Record) -> str:
    return _text(f"{record['file']}: {result_summary(record)}", result_grids(record))


def prediction_text(record: Record) -> str:
    if record["kind"] == "frame":
        grid = _top_moments(record["beams"])
    else:
        grid = _members(
            "Spans",
            [span | {"span": number} for number, span in enumerate(record["spans"], 1)],
            ["span"],
            moment_left="left kNm",
            moment_right="right kNm",
            midspan_deflection="mid-span mm",
        )
    gaps = f" {ABSENT} means no network." if any(ABSENT in row for row in grid.rows) else ""
    return _text(
        f"{record['file']}: predicted by the {record['networks']} networks. {SIGNS}{gaps}", [grid]
    )
