"""The tables of a load history: its changes, and the results at the ages that were asked for."""

from analysis.output.columns import cell, numbered
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, Group, fixed, fixed_in
from analysis.units import UNITS, Units

AGE = "age, days"
_DEFLECTIONS = "midspan_deflection", "max_deflection"
_MOMENTS = "moment_left", "max_moment", "moment_right"


def _changes(units: Units, record: Record) -> Grid:
    changes, digits = record["changes"], {"Ec": 0, "ft": 2, "fc": 1}
    rows = [
        [
            f"{change['age']:g}",
            *(", ".join(change[key]) or ABSENT for key in ("arrive", "leave")),
            *(fixed_in(units.stress, change["concrete"][key], n) for key, n in digits.items()),
        ]
        for change in changes
    ]
    note = (
        f"The short-term results are those of the loads at {changes[-1]['age']:g} days, with the "
        "earlier cracks but with no creep or shrinkage."
    )
    heads: list[str | Group] = [
        AGE,
        "arrives",
        "leaves",
        Group(f"concrete {units.stress}", [*digits]),
    ]
    return (
        Grid("Load history", heads, rows, note) if changes[1:] else Grid("Load history", heads, [])
    )


def _members(units: Units, record: Record) -> Grid:
    is_beam = record["kind"] == "beam"
    place = ["span"] if is_beam else ["floor", "bay"]
    rows = [
        [
            f"{state['age']:g}",
            *(member[key] for key in place),
            *(cell(units, member, key) for key in _DEFLECTIONS),
            fixed(member["max_deflection_at"]),
            *(cell(units, member, key) for key in _MOMENTS),
        ]
        for state in record["history"]
        for member in (numbered("span", state["spans"]) if is_beam else state["beams"])
    ]
    what = "deflection" if is_beam else "from the chord"
    heads: list[str | Group] = [
        AGE,
        *place,
        Group(f"{what} {units.size}", ("mid-span", "largest", f"at {units.length}")),
        Group(f"moment {units.moment}", ("left", "greatest", "right")),
    ]
    return Grid("Results at each age, just after any change on that day", heads, rows)


def _sway(units: Units, record: Record) -> Grid:
    states = [state for state in record["history"] if "sway" in state]
    floors = [f"floor {number}" for number in range(1, len(record.get("sway", ())) + 1)]
    rows = [[f"{s['age']:g}", *(fixed_in(units.size, each) for each in s["sway"])] for s in states]
    return Grid("Sway at each age", [AGE, Group(units.size.name, floors)], rows)


def history_grids(record: Record) -> list[Grid]:
    if "history" not in record:
        return []
    return [grid(UNITS[record["units"]], record) for grid in (_changes, _members, _sway)]
