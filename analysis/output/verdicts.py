"""The tables that open a result: its checks, a beam's governing values, and the strengths."""

import math
from collections.abc import Sequence
from itertools import accumulate

from analysis.codes.checks import (
    CHECKS,
    CRACK_WIDTH,
    FRP_STRESS,
    MOVEMENTS,
    STRESSES,
    STRUCTURAL_STRESS,
)
from analysis.output.columns import cell
from analysis.output.patterns import beams_in_words, spans_in_words
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, Group, fixed, fixed_in
from analysis.structures.limits import divided_by
from analysis.units import UNITS, Units

LIVE_HEAD = "live load on"
WIND_NAMES = {1: "as given", -1: "reversed", 0: "none"}
LONGEST_PATTERN = 80  # letters in a table; a report gives a longer one in its working


def span_ratio(ratio: float | None) -> str:
    return fixed(ratio, 0) if ratio and ratio < 1e7 else ABSENT


def _place(found: Record, has_patterns: bool) -> list[str]:
    return [found["span"], fixed(found["at"]), *[spans_in_words(found["pattern"])] * has_patterns]


def _at_head(record: Record) -> str:
    return f"at {UNITS[record['units']].length}"


def _place_heads(record: Record) -> list[str]:
    return ["span", _at_head(record), *[LIVE_HEAD] * ("envelope" in record)]


def _frame_place(check: Record, record: Record, longest: float = LONGEST_PATTERN) -> dict[str, str]:
    """By the heads of its columns."""
    keys = ("bay", "floor") if check["bay"] else ("line", "storey")
    found = {
        "place": ", ".join(f"{key} {check[key]}" for key in keys),
        _at_head(record): fixed(check["at"]),
    }
    if any(record["wind"]):
        found["wind"] = WIND_NAMES[check["wind"]]
    if everywhere := record.get("envelope", {}).get("patterns", [()])[-1]:
        words = beams_in_words(check["pattern"], everywhere)
        counted = f"{len(check['pattern'])} of {len(everywhere)} beams"
        found[LIVE_HEAD] = words if len(words) <= longest else counted
    return found


def _number(units: Units, check: Record, key: str) -> str:
    return fixed_in(CHECKS[check["name"]].unit(units), check[key])


def _use(check: Record) -> str:
    return ABSENT if check["use"] is None else f"{check['use']:.0%}"


def check_name(record: Record, name: str) -> str:
    words = CHECKS[name].words
    if name == CRACK_WIDTH:
        return f"{words}, {'sustained load' if 'long_term' in record else 'short-term'}"
    ratio = record["limits"].get(name)
    is_ratio = name in MOVEMENTS and isinstance(ratio, int | float)
    return words + (f", {divided_by(name)}/{ratio:g}" if is_ratio else "")


def verdict(check: Record) -> str:
    if check["passes"] is None:
        return "" if check["complete"] else "incomplete"
    return "passes" if check["passes"] else "FAILS"


def _when(check: Record) -> str:
    if check.get("age") == 0:
        return "at casting"
    if "age" in check:
        return f"{'before' if check['just_before'] else 'at'} {check['age']:g} days"
    return "long term" if check.get("long_term") else "at loading"


def place_in_words(check: Record, record: Record) -> str:
    """Whole sentences on the place, the time and the loads that govern."""
    at = f"{fixed(check['at'])} {UNITS[record['units']].length}"
    if record["kind"] == "frame":
        own = _frame_place(check, record, math.inf)
        member, start = ("beam", "left end") if check["bay"] else ("column", "foot")
        found = [f"The worst place is in the {member} of {own['place']}, {at} from its {start}."]
    else:
        own = {LIVE_HEAD: spans_in_words(check["pattern"])} if "envelope" in record else {}
        found = [f"The worst place is in span {check['span']}, {at} from its left end."]
    if "long_term" in record or "casting" in record:
        found.append(f"The worst time is {_when(check).replace('long', 'the long')}.")
    if live := own.get(LIVE_HEAD):
        found.append("No live load acts." if live == "none" else f"The live load lies on {live}.")
    if wind := own.get("wind"):
        found.append("No wind acts." if wind == "none" else f"The wind acts {wind}.")
    return " ".join(found)


def over_patterns(record: Record) -> str:
    kind = "load" if any(record.get("wind", ())) else "live load"
    return f", over all {kind} patterns" * ("envelope" in record)


def _has_check(record: Record, name: str) -> bool:
    """Even if it is switched off."""
    return name in (*record["limits"], *(check["name"] for check in record["checks"]))


def check_grid(record: Record) -> Grid:
    live, checks, units = "envelope" in record, record["checks"], UNITS[record["units"]]
    has_stresses = any(check["name"] in STRESSES for check in checks)
    if record["kind"] == "frame":
        places = [_frame_place(check, record) for check in checks]
    else:
        places = [dict(zip(_place_heads(record), _place(c, live), strict=True)) for c in checks]
    if "long_term" in record or "casting" in record:
        places = [{"when": _when(c)} | place for c, place in zip(checks, places, strict=True)]
    title = "Checks" + (f" of {record['code']}" if record["code"] else "")
    if record["code"] and _has_check(record, STRUCTURAL_STRESS):
        title += ", with its limits for concrete members"
    heads = ["", "value" if has_stresses else units.size.name, "limit", *[""] * has_stresses]
    heads += ["use", "", *(places[0] if places else ())]
    return Grid(
        title + over_patterns(record),
        heads,
        [
            [
                check_name(record, check["name"]),
                _number(units, check, "value"),
                _number(units, check, "limit"),
                *[check["unit"]] * has_stresses,
                _use(check),
                verdict(check),
                *place.values(),
            ]
            for check, place in zip(checks, places, strict=True)
        ],
        "\n".join(record["notes"]),
        [0, *(number for number, head in enumerate(heads) if head == LIVE_HEAD)],
    )


def _checks_by_place(
    units: Units,
    title: str,
    heads: list[str],
    places: Sequence[tuple[Sequence[object], Sequence[Record]]],
) -> Grid:
    """One row for each place, from the cells that name it and from its checks."""
    used = {check["name"]: check["unit"] for _, checks in places for check in checks}
    shown = {name: used[name] for name in CHECKS if name in used}

    def cells(check: Record | None) -> tuple[str, str]:
        if check is None:
            return ABSENT, ABSENT
        return _number(units, check, "value") + " or more" * (not check["complete"]), _use(check)

    rows = []
    for place, checks in places:
        by_name = {check["name"]: check for check in checks}
        rows.append([*place, *(text for name in shown for text in cells(by_name.get(name)))])
    groups = (Group(CHECKS[n].heading or CHECKS[n].words, (u, "use")) for n, u in shown.items())
    return Grid(title, [*heads, *groups], rows)


def bay_check_grid(units: Units, checks: Sequence[Record], supports: Sequence[Record]) -> Grid:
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
    return _checks_by_place(units, "Checks of each span", ["span"], places)


def member_check_grid(units: Units, title: str, checks: Sequence[Record], keys: list[str]) -> Grid:
    """Of the members that have these `keys`."""
    members: dict[tuple[int, ...], list[Record]] = {}
    for check in checks:
        if check[keys[0]]:
            members.setdefault(tuple(check[key] for key in keys), []).append(check)
    return _checks_by_place(units, title, keys, sorted(members.items()))


def part_name(key: str) -> str:
    """Of a stress."""
    return "FRP" if key == "frp" else key


def strength_grid(record: Record, always: bool = False) -> Grid:
    """Unless `always`, it is empty for a structure without FRP, whose output stays short."""
    units, rows = UNITS[record["units"]], []
    has_frp = _has_check(record, FRP_STRESS)
    for number, section in enumerate(record["sections"] if always or has_frp else (), 1):
        sides = section["sagging"], section["hogging"]
        if any(side["failure"] for side in sides):
            cells = (text for s in sides for text in (fixed(s["Mu"]), s["failure"] or ABSENT))
            rows.append([section["name"] or number, *cells])
    heads = (Group(side, (f"Mu {units.moment}", "failure")) for side in ("sagging", "hogging"))
    note = "Mu has no safety factor and no axial force, so it is no design strength."
    return Grid("Flexural strength", ["section", *heads], rows, note * bool(rows))


def governing_grid(record: Record) -> Grid:
    stress, bent, rows = record["governing_stress"], record["governing_deflection"], []
    units = UNITS[record["units"]]
    if stress and any(stress[part] is not None for part in ("steel", "concrete", "girder", "frp")):
        kind = "sagging" if stress["moment"] > 0 else "hogging"
        is_girder = abs(stress["girder"] or 0.0) > (stress["steel"] or 0.0)
        has_frp, main = stress["frp"] is not None, "girder" if is_girder else "steel"
        for part in ["frp"] * has_frp + [main] * (stress[main] is not None or not has_frp):
            size = f"{cell(units, stress, part, 1)} {units.stress}"
            rows.append((f"{part_name(part)} stress, {kind}", size, stress))
        if stress["bar_spacing"] is not None and not is_girder:
            spacing = f"{cell(units, stress, 'bar_spacing', 0)} {units.size}"
            rows.append(("its ACI bar spacing", spacing, stress))
    if bent:
        ratio = span_ratio(bent["span_over_deflection"])
        size = f"{cell(units, bent, 'deflection')} {units.size}"
        rows.append(("span/deflection", f"{ratio} ({size})", bent))
    live = "envelope" in record
    return Grid(
        "Governing short-term values" + over_patterns(record),
        ["", "value", *_place_heads(record)],
        [[name, value, *_place(found, live)] for name, value, found in rows],
    )
