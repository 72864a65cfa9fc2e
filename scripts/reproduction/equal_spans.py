"""Okonkwo, Aginam and Chidolue: elastic moments of equal spans."""

from fractions import Fraction

import numpy as np

from analysis import Bars, Beam, Concrete, Section, Span, analyse
from analysis.beams.equal_spans import SERIES, exact_coefficient, series_coefficient
from analysis.output.text import Grid, small
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.printed import Figures, printed
from scripts.reproduction.retraining import Run

TITLE = "Equal spans"
MOST_SPANS = 60  # by which every series has long stopped changing
MISPRINT = 1e-5  # of wL²: ten times the paper's own error, which its rounded fractions also have


def _solver_coefficients(spans: int) -> list[float]:
    section = Section(300, 500, top=Bars(900, 50), bottom=Bars(900, 50))
    result = analyse(Beam([Span(1000, section, udl=1)] * spans, Concrete(30_000, 3))).uncracked
    return [-moment / 1000**2 for moment in result.support_moments]


def figures(run: Run) -> Figures:
    solved = {spans: _solver_coefficients(spans) for spans in range(2, MOST_SPANS + 1)}
    series = []
    for support in range(1, len(SERIES) + 1):
        counts = range(support + 1, MOST_SPANS + 1)
        values = np.array([series_coefficient(support, n) for n in counts])
        exact = np.abs(values - [exact_coefficient(support, n) for n in counts])
        solver = np.abs(values - [solved[n][support] for n in counts])
        errors = {"against_exact": float(exact.max()), "against_solver": float(solver.max())}
        series.append({"series": f"M{support}", "worst_spans": counts[exact.argmax()], **errors})
    misprints = []
    for spans, column in printed()["equal_spans"].items():
        for support, text in enumerate(column, 1):
            if abs(Fraction(text) - exact_coefficient(support, int(spans))) > MISPRINT:
                right = column[-support]  # the same moment, at the mirrored support
                misprints.append(
                    {"spans": int(spans), "support": support, "printed": text, "right": right}
                )
    limit, errors_found = printed()["claims"]["series_error"], [s["against_exact"] for s in series]
    return {
        "claims": [
            compare.claims.at_most(
                "Series M1 to M9: largest error over wL²", limit, max(errors_found[:-1])
            ),
            compare.claims.at_most(
                "Series M10: largest error over wL²",
                limit,
                errors_found[-1],
                "Its third term, 379/49950, is off.",
            ),
        ],
        "series": series,
        "misprints": misprints,
        "solver_against_exact": max(
            abs(values[i] - exact_coefficient(i, n))
            for n, values in solved.items()
            for i in range(1, n)
        ),
    }


def blocks(found: Figures, studies: show.Studies) -> dict[str, list[show.Block]]:
    errors = [
        [s["series"], small(s["against_exact"]), small(s["against_solver"]), s["worst_spans"]]
        for s in found["series"]
    ]
    title = f"Each series' largest error over wL², up to {MOST_SPANS} spans"
    misprints = [list(misprint.values()) for misprint in found["misprints"]]
    return {
        "series": [
            Grid(title, ["series", "against exact", "against our solver", "at spans"], errors)
        ],
        "misprints": [
            Grid("Misprints in Table 1", ["spans", "support", "printed", "should read"], misprints)
        ],
    }
