"""The flexural strength from plane sections, on the public workbook of strengthened beams."""

import numpy as np

from analysis import Bars, Concrete, Plate, Section, Steel
from analysis.arrays import Array
from analysis.errors import located
from analysis.output.text import ABSENT, Grid, Group, fixed
from analysis.words import FAILURES
from scripts.reproduction.printed import Figures

# The columns that it needs besides those of the equation.
COLUMNS = {"depth": "h", "top_fy": "f_y'", "top_Es": "E_s'", "frp_strength": "f_fu"}
REPORTED = {  # the workbook's kinds of failure
    "CC": "crushing of the concrete",
    "FR": "rupture of the FRP",
    "IC": "debonding from a crack",
    "PE": "debonding from the plate's end",
}
GPA = 1000.0  # in MPa
Beams = dict[str, Array]


def _strength(beam: dict[str, float]) -> tuple[float, str]:
    """In kNm. The workbook has no cover of the top bars, so they take that of the bottom ones."""
    cover = beam["depth"] - beam["effective_depth"]
    top = Bars(beam["compression_steel"], cover, E=GPA * beam["top_Es"], fy=beam["top_fy"])
    sizes = beam["cfrp_width"], beam["cfrp_thickness"]
    plate = Plate(*sizes, GPA * beam["E_cfrp"], beam["frp_strength"])
    bottom = Bars(beam["tension_steel"], cover)
    section = Section(beam["width"], beam["depth"], top=top, bottom=bottom, bottom_plate=plate)
    concrete = Concrete.from_code(beam["fc"], "Eurocode 2")
    steel = Steel(GPA * beam["Es"], beam["fy"])
    Mu, failure = section.flexural_strength(concrete, steel).sagging
    return Mu / 1e6, failure


def with_strengths(beams: Beams) -> Beams:
    """With each beam's `strength`, and the `failure` that it is calculated to have."""
    found = []
    for index, row in enumerate(beams["row"].tolist()):
        with located(f"row {row}"):
            found.append(_strength({name: own[index].item() for name, own in beams.items()}))
    strengths, failures = map(np.array, zip(*found, strict=True))
    return beams | {"strength": strengths, "failure": failures}


def agreement(measured: Array, predicted: Array) -> Figures:
    ratios = predicted / measured
    return {"bias": float(np.median(ratios)), "error": float(100 * np.median(np.abs(ratios - 1)))}


def by_failure(beams: Beams) -> list[Figures]:
    """For each kind of failure that the tests report, and then for all of them."""
    kinds = beams["reported"]
    groups = {REPORTED.get(kind, kind): kinds == kind for kind in sorted(set(kinds.tolist()))}
    return [
        {"reported": name, "beams": int(own.sum())}
        | agreement(beams["moment"][own], beams["strength"][own])
        | {"too_high_percent": float(100 * np.mean(beams["strength"][own] > beams["moment"][own]))}
        | {"calculated": {each: int((beams["failure"][own] == each).sum()) for each in FAILURES}}
        for name, own in (groups | {"all": np.full(len(kinds), True)}).items()
    ]


def failure_grid(found: list[Figures]) -> Grid:
    heads = ["failure in the test", "beams", "calculated/measured", "error, %", "too high, %"]
    rows = [
        [
            own["reported"] or ABSENT,
            own["beams"],
            fixed(own["bias"]),
            fixed(own["error"], 1),
            fixed(own["too_high_percent"], 0),
            *own["calculated"].values(),
        ]
        for own in found
    ]
    title = "The flexural strength on the whole workbook, with FRP of any kind; medians"
    return Grid(title, [*heads, Group("calculated failure, beams", FAILURES)], rows)
