"""The tables that open a result: its checks, and a beam's governing values."""

from collections.abc import Sequence
from itertools import accumulate

from analysis.codes.checks import CRACK_WIDTH, MOVEMENTS
from analysis.output.notes import CHECK_NAMES
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, Group, fixed
from analysis.structures.limits import divided_by

WIND_NAMES = {1: "as given", -1: "reversed", 0: "none"}
LISTED_BEAMS = 4


def span_ratio(ratio: float | None) -> str:
    return fixed(ratio, 0) if ratio and ratio < 1e7 else ABSENT


def _place(found: Record, has_patterns: bool) -> list[str]:
    spans = found["pattern"]
    pattern = ", ".join(map(str, spans[:12])) + ", ..." * (len(spans) > 12) or "none"
    return [found["span"], fixed(found["at"]), *[pattern] * has_patterns]


def _place_heads(has_patterns: bool) -> list[str]:
    return ["span", "at m", *["live load on"] * has_patterns]


def _frame_place(check: Record, record: Record) -> dict[str, str]:
    """By the heads of its columns."""
    keys = ("bay", "floor") if check["bay"] else ("line", "storey")
    found = {"place": ", ".join(f"{key} {check[key]}" for key in keys), "at m": fixed(check["at"])}
    if everywhere := record.get("envelope", {}).get("patterns", [()])[-1]:
        beams = [f"{bay}/{floor}" for bay, floor in check["pattern"]]
        listed = " ".join(beams) if len(beams) <= LISTED_BEAMS else f"{len(beams)} beams"
        found["live on bay/floor"] = "all" if len(beams) == len(everywhere) else listed or "none"
    if any(record["wind"]):
        found["wind"] = WIND_NAMES[check["wind"]]
    return found


def _use(check: Record) -> str:
    return ABSENT if check["use"] is None else f"{check['use']:.0%}"


def _check_name(record: Record, name: str) -> str:
    if name == CRACK_WIDTH:
        return f"{CHECK_NAMES[name]}, {'long' if 'long_term' in record else 'short'}-term"
    ratio = record["limits"].get(name)
    is_ratio = name in MOVEMENTS and isinstance(ratio, int | float)
    return CHECK_NAMES[name] + (f", {divided_by(name)}/{ratio:g}" if is_ratio else "")


def _verdict(check: Record) -> str:
    if check["passes"] is None:
        return "" if check["complete"] else "incomplete"
    return "passes" if check["passes"] else "FAILS"


def over_patterns(record: Record) -> str:
    if "envelope" not in record:
        return ""
    return (
        ", over all load patterns"
        if any(record.get("wind", ()))
        else ", over all live load patterns"
    )


def check_grid(record: Record) -> Grid:
    live, checks = "envelope" in record, record["checks"]
    has_stresses = any(check["unit"] != "mm" for check in checks)
    if record["kind"] == "frame":
        places = [_frame_place(check, record) for check in checks]
    else:
        places = [dict(zip(_place_heads(live), _place(c, live), strict=True)) for c in checks]
    title = "Checks" + (f" of {record['code']}" if record["code"] else "")
    return Grid(
        title + over_patterns(record),
        [
            "",
            "value" if has_stresses else "mm",
            "limit",
            *[""] * has_stresses,
            "use",
            "",
            *(places[0] if places else ()),
        ],
        [
            [
                _check_name(record, check["name"]),
                fixed(check["value"]),
                fixed(check["limit"]),
                *[check["unit"]] * has_stresses,
                _use(check),
                _verdict(check),
                *place.values(),
            ]
            for check, place in zip(checks, places, strict=True)
        ],
        "\n".join(record["notes"]),
    )


def _checks_by_place(
    title: str, heads: list[str], places: Sequence[tuple[Sequence[object], Sequence[Record]]]
) -> Grid:
    """One row for each place, from the cells that name it and from its checks."""
    used = {check["name"]: check["unit"] for _, checks in places for check in checks}
    units = {name: used[name] for name in CHECK_NAMES if name in used}

    def cells(check: Record | None) -> tuple[str, str]:
        if check is None:
            return ABSENT, ABSENT
        return fixed(check["value"]) + " or more" * (not check["complete"]), _use(check)

    def head(name: str) -> str:
        words = CHECK_NAMES[name].replace("deflection a", "a").replace("d concrete", "d")
        return words.replace("l steel stress", "l steel")

    rows = []
    for place, checks in places:
        by_name = {check["name"]: check for check in checks}
        rows.append([*place, *(cell for name in units for cell in cells(by_name.get(name)))])
    return Grid(
        title, [*heads, *(Group(head(n), (unit, "use")) for n, unit in units.items())], rows
    )


def bay_check_grid(checks: Sequence[Record], supports: Sequence[Record]) -> Grid:
    """Only where there is more than the governing checks show."""
    bay_of = list(accumulate(support["type"] not in ("free", "hinge") for support in supports))
    bays: dict[int, list[Record]] = {}
    for check in checks:
        bays.setdefault(bay_of[check["span"] - 1], []).append(check)
    places = [
        ([", ".join(map(str, sorted({check["span"] for check in own})))], own)
        for _, own in sorted(bays.items())
        if len(bays) > 1
    ]
    return _checks_by_place("Checks of each span", ["span"], places)


def member_check_grid(title: str, checks: Sequence[Record], keys: list[str]) -> Grid:
    """Of the members that have these `keys`."""
    members: dict[tuple[int, ...], list[Record]] = {}
    for check in checks:
        if check[keys[0]]:
            members.setdefault(tuple(check[key] for key in keys), []).append(check)
    return _checks_by_place(title, keys, sorted(members.items()))


def governing_grid(record: Record) -> Grid:
    stress, bent, rows = record["governing_stress"], record["governing_deflection"], []
    if stress and any(stress[part] is not None for part in ("steel", "concrete", "girder")):
        kind = "sagging" if stress["moment"] > 0 else "hogging"
        is_girder = abs(stress["girder"] or 0.0) > (stress["steel"] or 0.0)
        part = "girder" if is_girder else "steel"
        rows.append((f"{part} stress, {kind}", f"{fixed(stress[part], 1)} MPa", stress))
        if stress["bar_spacing"] is not None and not is_girder:
            rows.append(("its ACI bar spacing", f"{fixed(stress['bar_spacing'], 0)} mm", stress))
    if bent:
        ratio = span_ratio(bent["span_over_deflection"])
        rows.append(("span/deflection", f"{ratio} ({fixed(bent['deflection'])} mm)", bent))
    live = "envelope" in record
    return Grid(
        "Governing short-term values" + over_patterns(record),
        ["", "value", *_place_heads(live)],
        [[name, value, *_place(found, live)] for name, value, found in rows],
    )
