"""The tables that open a beam's result: its checks and its governing values."""

from collections.abc import Sequence

from analysis.beams.checks import AFTER_FINISHES, CRACK_WIDTH, LIVE, TOTAL
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, Group, fixed

NAMES = {
    TOTAL: "total deflection",
    AFTER_FINISHES: "deflection after finishes",
    LIVE: "live load deflection",
    CRACK_WIDTH: "crack width",
}


def slenderness(ratio: float | None) -> str:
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
        return f"{NAMES[name]}, {'long' if 'long_term' in record else 'short'}-term"
    ratio = record["limits"].get(name)
    return NAMES[name] + (f", span/{ratio:g}" if ratio else "")


def check_grid(record: Record) -> Grid:
    live, names = "envelope" in record, [check["name"] for check in record["checks"]]
    notes = ["The final deflection needs [long_term]."] * (TOTAL not in names)
    notes += ["Crack widths need each bar's diameter."] * (CRACK_WIDTH not in names)
    return Grid(
        "Checks" + ", over all live load patterns" * live,
        ["", "mm", "limit", "use", "", *_place_heads(live)],
        [
            [
                _check_name(record, check["name"]),
                fixed(check["value"]),
                fixed(check["limit"]),
                _use(check),
                {True: "passes", False: "FAILS", None: ""}[check["passes"]],
                *_place(check, live),
            ]
            for check in record["checks"]
        ],
        " ".join(notes),
    )


def bay_check_grid(checks: Sequence[Record]) -> Grid:
    """Only where there is more than the governing checks show."""
    names = list(dict.fromkeys(check["name"] for check in checks))
    bays = list(zip(*([c for c in checks if c["name"] == name] for name in names), strict=True))
    return Grid(
        "Checks of each span",
        [
            "span",
            *(Group(NAMES[name].replace("deflection a", "a"), ("mm", "use")) for name in names),
        ],
        [
            [
                ", ".join(map(str, sorted({check["span"] for check in bay}))),
                *(cell for check in bay for cell in (fixed(check["value"]), _use(check))),
            ]
            for bay in bays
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
        ratio = slenderness(bent["span_over_deflection"])
        rows.append(("span/deflection", f"{ratio} ({fixed(bent['deflection'])} mm)", bent))
    live = "envelope" in record
    return Grid(
        "Governing short-term values" + ", over all live load patterns" * live,
        ["", "value", *_place_heads(live)],
        [[name, value, *_place(found, live)] for name, value, found in rows],
    )
