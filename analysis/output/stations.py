"""A result's diagrams as columns for a spreadsheet, in the units of its structure."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Array, bounds
from analysis.results.beam import BeamResult
from analysis.results.frame import FrameResult
from analysis.results.stations import DIAGRAMS, stations
from analysis.solver.postprocessing.outputs import DEFLECTION, MOMENT, ROTATION, SHEAR
from analysis.units import Units

PARTS = 20  # of each member
QUANTITIES = {"x": "length", **DIAGRAMS}
Columns = dict[str, Array]


def _diagrams(result: BeamResult | FrameResult, members: Array, t: Array) -> Columns:
    quantities = {"moment": MOMENT, "shear": SHEAR, "deflection": DEFLECTION}
    return {name: result._solution.at(each, members, t) for name, each in quantities.items()}


def station_units(units: Units) -> dict[str, str]:
    return {name: getattr(units, kind).name or "rad" for name, kind in QUANTITIES.items()}


def _frame_places(result: FrameResult, members: Array) -> Columns:
    rows = [("beam", b.bay, b.floor, None, None) for b in result.beams]
    cells = np.array([*rows, *(("column", None, None, c.line, c.storey) for c in result.columns)])
    return dict(zip(("member", "bay", "floor", "line", "storey"), cells[members].T, strict=True))


def station_columns(result: BeamResult | FrameResult) -> Columns:
    """x runs from a beam's left end, and in a frame from each member's left end or foot."""
    solution = result._solution
    members, t = stations(solution, PARTS, 1e-11)
    x, places = t * solution.members["length"][0, members], {"span": members + 1}
    if isinstance(result, BeamResult):
        x += result.support_positions[members]
    else:
        places = _frame_places(result, members)
    found = {
        "x": x,
        **_diagrams(result, members, t),
        "rotation": solution.at(ROTATION, members, t),
    }

    def add(prefix: str, columns: Columns) -> None:
        found.update({f"{prefix}_{name}": values for name, values in columns.items()})

    add("uncracked", _diagrams(result.uncracked, members, t))
    if result.envelope:
        low, high = bounds(_diagrams(case, members, t) for case in result.envelope.cases)
        add("min", low)
        add("max", high)
    if result.long_term:
        add("long_term", _diagrams(result.long_term, members, t))
        least, greatest = result._total_range(members, t[:, None])
        found |= {"total_deflection": greatest, "min_total_deflection": least}
    for name, values in found.items():
        unit = getattr(result._structure._units, QUANTITIES[name.rpartition("_")[2]])
        decimals = 9 if name == "rotation" else 6 + unit.decimals
        found[name] = unit.from_api(values).round(decimals) + 0.0
    return places | found


def station_table(results: Sequence[BeamResult | FrameResult], files: Sequence[str]) -> Columns:
    """One under another. With several, a first column names each row's file."""
    tables = [station_columns(result) for result in results]
    if len(tables) == 1:
        return tables[0]
    counts = [len(table["x"]) for table in tables]
    names = list(dict.fromkeys(name for table in tables for name in table))
    names.sort(key=lambda name: name.rpartition("_")[2] in QUANTITIES)
    return {"file": np.repeat(np.array(files, object), counts)} | {
        name: np.concatenate(
            [
                t.get(name, np.full(n, None)).astype(object)
                for t, n in zip(tables, counts, strict=True)
            ]
        )
        for name in names
    }
