"""The tables that open a beam's result: its checks and its governing values."""

from collections.abc import Sequence
from itertools import accumulate

from analysis.codes.checks import CRACK_WIDTH, DEFLECTIONS
from analysis.output.notes import CHECK_NAMES
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, Group, fixed


def span_ratio(ratio: float | None) -> str:
    return fixed(ratio, 0) if ratio and ratio < 1e7 else ABSENT


def _place(found: Record, has_patterns: bool) -> list[str]:
    spans = found["pattern"]
    pattern = ", ".join(map(str, spans[:12])) + ", ..." * (len(spans) > 12) or "none"
    return [found["span"], fixed(found["at"]), *[pattern] * has_patterns]


def _place_heads(has_patterns: bool) -> list[str]:
    return ["span", "at m", *["live load on"] * has_patterns]


def _use(check: Record) -> str:
    return ABSENT if check["use"] is None else f"{check['use']:.0%}"


def _check_name(record: Record, name: str) -> str:
    if name == CRACK_WIDTH:
        return f"{CHECK_NAMES[name]}, {'long' if 'long_term' in record else 'short'}-term"
    ratio = record["limits"].get(name)
    is_ratio = name in DEFLECTIONS and isinstance(ratio, int | float)
    return CHECK_NAMES[name] + (f", span/{ratio:g}" if is_ratio else "")


def _verdict(check: Record) -> str:
    if check["passes"] is None:
        return "" if check["complete"] else "incomplete"
    return "passes" if check["passes"] else "FAILS"


def check_grid(record: Record) -> Grid:
    live, checks = "envelope" in record, record["checks"]
    has_stresses = any(check["unit"] != "mm" for check in checks)
    title = "Checks" + (f" of {record['code']}" if record["code"] else "")
    return Grid(
        title + ", over all live load patterns" * live,
        [
            "",
            "value" if has_stresses else "mm",
            "limit",
            *[""] * has_stresses,
            "use",
            "",
            *_place_heads(live),
        ],
        [
            [
                _check_name(record, check["name"]),
                fixed(check["value"]),
                fixed(check["limit"]),
                *[check["unit"]] * has_stresses,
                _use(check),
                _verdict(check),
                *_place(check, live),
            ]
            for check in checks
        ],
        "\n".join(record["notes"]),
    )


def bay_check_grid(checks: Sequence[Record], supports: Sequence[Record]) -> Grid:
    """Only where there is more than the governing checks show."""
    units = {check["name"]: check["unit"] for check in checks}
    bay_of = list(accumulate(support["type"] not in ("free", "hinge") for support in supports))
    bays: dict[int, dict[str, Record]] = {}
    for check in checks:
        bays.setdefault(bay_of[check["span"] - 1], {})[check["name"]] = check

    def cells(check: Record | None) -> tuple[str, str]:
        if check is None:
            return ABSENT, ABSENT
        return fixed(check["value"]) + " or more" * (not check["complete"]), _use(check)

    def head(name: str) -> str:
        return CHECK_NAMES[name].replace("deflection a", "a").replace("d concrete", "d")

    return Grid(
        "Checks of each span",
        ["span", *(Group(head(name), (unit, "use")) for name, unit in units.items())],
        [
            [
                ", ".join(map(str, sorted({check["span"] for check in bay.values()}))),
                *(cell for name in units for cell in cells(bay.get(name))),
            ]
            for _, bay in sorted(bays.items())
            if len(bays) > 1
        ],
    )


def governing_grid(record: Record) -> Grid:
    stress, bent, rows = record["governing_stress"], record["governing_deflection"], []
    if stress:
        kind = "sagging" if stress["moment"] > 0 else "hogging"
        rows.append((f"steel stress, {kind}", f"{fixed(stress['steel'], 1)} MPa", stress))
        if stress["bar_spacing"] is not None:
            rows.append(("its ACI bar spacing", f"{fixed(stress['bar_spacing'], 0)} mm", stress))
    if bent:
        ratio = span_ratio(bent["span_over_deflection"])
        rows.append(("span/deflection", f"{ratio} ({fixed(bent['deflection'])} mm)", bent))
    live = "envelope" in record
    return Grid(
        "Governing short-term values" + ", over all live load patterns" * live,
        ["", "value", *_place_heads(live)],
        [[name, value, *_place(found, live)] for name, value, found in rows],
    )
