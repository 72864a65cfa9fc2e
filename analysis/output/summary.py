"""The whole text of a result or of a prediction, from its record."""

from collections.abc import Sequence
from typing import Any

from analysis.output import beam_tables, frame_tables
from analysis.output.columns import numbered, paired_grid
from analysis.output.history_tables import history_grids
from analysis.output.records import Record
from analysis.output.text import ABSENT, Grid, fixed_in
from analysis.units import UNITS

SIGNS = "Sagging, downward deflection and upward reaction are positive."


def result_grids(record: Record) -> tuple[list[Grid], list[Grid]]:
    """Those that a reader needs first, and the others."""
    tables = beam_tables if record["kind"] == "beam" else frame_tables
    opening = *tables.opening_grids(record), *history_grids(record)
    return (
        [grid for grid in opening if grid.rows or grid.note],
        [grid for grid in tables.detailed_grids(record) if grid.rows],
    )


def result_summary(record: Record) -> str:
    members = record.get("spans") or record["beams"] + record["columns"]
    cracked = any(member["zones"] for member in members)
    state = f"converged in {record['iterations']} cycles" if cracked else "nothing cracks"
    when = " at first" * (not cracked and "long_term" in record)
    loads = " under all dead and live load" if "envelope" in record else ""
    loads += ", without wind" * any(record.get("wind", ()))
    return f"{record['kind']}, law {record['law']}; {state}{when}{loads}. {SIGNS}"


def _text(heading: str, grids: Sequence[Any]) -> str:
    return "\n\n".join(map(str, [heading, *grids])) + "\n"


def result_text(record: Record) -> str:
    opening, details = result_grids(record)
    return _text(f"{record['file']}: {result_summary(record)}", opening + details)


def prediction_text(record: Record) -> str:
    units = UNITS[record["units"]]
    if record["kind"] == "frame":
        grid = frame_tables.top_moments(units, record["beams"])
    else:
        grid = paired_grid(
            units,
            "Spans",
            numbered("span", record["spans"]),
            ["span"],
            moment_left="left",
            moment_right="right",
            midspan_deflection="mid-span",
        )
    gaps = f" {ABSENT} means no network." if any(ABSENT in row for row in grid.rows) else ""
    parts: list[Any] = [grid]
    if final := record.get("long_term_deflection"):
        size = f"{fixed_in(units.size, final)} {units.size}"
        parts.append(f"Long-term mid-span deflection, under the sustained load: {size}")
    return _text(
        f"{record['file']}: predicted by the {record['networks']} networks. {SIGNS}{gaps}", parts
    )
