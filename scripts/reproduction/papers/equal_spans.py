"""Okonkwo, Aginam and Chidolue: elastic moments of equal spans."""

from fractions import Fraction

import numpy as np

from analysis import Bars, Beam, Concrete, Section, Span, analyse
from analysis.equal_spans import SERIES, exact_coefficient, series_coefficient
from analysis.output.text import Grid, fixed, small
from analysis.plots.pictures import Picture, new_figure, picture
from scripts.output.pages import Blocks
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.printed import Figures, printed
from scripts.reproduction.retraining import Run
from scripts.reproduction.verdicts import Verdict, does_not_apply, grade, verdict

DRAWN_SPANS = 20
MOST_SPANS = 60  # by which every series has long stopped changing
MISPRINT = 1e-5  # of wL²: ten times the paper's own error, which its rounded fractions also have


def _solver_coefficients(spans: int) -> list[float]:
    section = Section(300, 500, top=Bars(900, 50), bottom=Bars(900, 50))
    result = analyse(Beam([Span(5000, section, udl=1)] * spans, Concrete(30_000, 3))).uncracked
    return [-moment / 5000**2 for moment in result.support_moments]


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
    solver_error = max(
        abs(values[i] - exact_coefficient(i, n))
        for n, values in solved.items()
        for i in range(1, n)
    )
    return {
        "claims": compare.by_topic(
            accuracy=[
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
            procedure=[
                compare.numbers.at_most(
                    "Our solver against the three-moment equation: largest error over wL²",
                    limit,
                    solver_error,
                )
            ],
            data=[
                compare.claims.outcome(
                    "Table 1: values that differ from the exact ones",
                    None,
                    len(misprints),
                    "none",
                    not misprints,
                    "They are misprints. The table has the right value at each mirrored support.",
                )
                | {"is_small": True}
            ],
        ),
        "series": series,
        "misprints": misprints,
        "solver_against_exact": solver_error,
    }


def verdicts(found: Figures) -> dict[str, Verdict]:
    values, wrong = sum(map(len, printed()["equal_spans"].values())), len(found["misprints"])
    worst = max(found["series"], key=lambda series: series["against_exact"])
    return {
        "procedure": verdict(
            grade(compare.of_topic(found, "procedure")),
            "Our solver gives the moments of its three-moment equation within "
            f"{found['solver_against_exact']:.0e} wL².",
            "independent",
            yes="exactly",
        ),
        "data": verdict(
            grade(compare.of_topic(found, "data")),
            f"Of the {values} moments in its table, {wrong} are misprinted.",
            "independent",
            nearly="but for misprints",
        ),
        "training": does_not_apply("The paper has no network."),
        "accuracy": verdict(
            grade(compare.of_topic(found, "accuracy")),
            f"The series {worst['series']} errs by {worst['against_exact']:.1e} wL² "
            f"(paper: {printed()['claims']['series_error']:.0e}).",
            "independent",
            partly="for nine of its ten series",
        ),
    }


def _series_picture() -> Picture:
    figure, axes = new_figure(2, len(SERIES) // 2, 4.0, sharex=True, sharey=True)
    for support, ax in enumerate(axes.flat, 1):
        counts = range(support + 1, DRAWN_SPANS + 1)
        ax.plot(counts, [series_coefficient(support, n) for n in counts], label="series")
        exact = [exact_coefficient(support, n) for n in counts]
        ax.plot(counts, exact, "o", color="#222222", markersize=3, fillstyle="none", label="exact")
        ax.set(title=f"M{support}", xlabel="spans", ylabel="moment / wL²")
        ax.label_outer()
    axes[0, 0].legend(frameon=False, fontsize=8)
    return picture(figure, "The hogging moment at each support, against the number of spans.")


def blocks(found: Figures, studies: show.Studies) -> Blocks:
    errors = [
        [s["series"], small(s["against_exact"]), small(s["against_solver"]), s["worst_spans"]]
        for s in found["series"]
    ]
    title = f"Each series' largest error over wL², up to {MOST_SPANS} spans"
    misprints = [list(misprint.values()) for misprint in found["misprints"]]
    table = [
        [
            spans,
            support,
            text,
            fixed(float(Fraction(text)), 6),
            fixed(exact_coefficient(support, int(spans)), 6),
        ]
        for spans, column in printed()["equal_spans"].items()
        for support, text in enumerate(column, 1)
    ]
    return {
        "series": Grid(
            title, ["series", "against exact", "against our solver", "at spans"], errors
        ),
        "curves": _series_picture(),
        "misprints": Grid("Misprints", ["spans", "support", "printed", "should read"], misprints),
        "moments": Grid(
            "Hogging moments over wL²", ["spans", "support", "printed", "its value", "exact"], table
        ),
    }
