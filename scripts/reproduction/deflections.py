"""Patel, Chaudhary and Nagpal (2017): mid-span deflections of beams."""

from typing import Any

import numpy as np

from analysis import analyse
from analysis.output.text import Grid, fixed
from analysis.plots.pictures import Picture, new_figure, picture
from analysis.solver.laws import DEFAULT_LAW, LAWS
from models.inputs.places import SPANS
from models.prediction.beams import as_arrays, predict_beam
from models.prediction.network_set import NetworkSet
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.fresh_beams import fresh_grid, try_on_fresh_beams
from scripts.reproduction.printed import BEAMS, TESTS, Figures, example, percent_errors, printed
from scripts.reproduction.retraining import Run, network_claims
from training.metrics import rms
from training.studies.study_file import GROUPS

TITLE = "Beam deflections"
SLENDERNESS = 5000  # the paper's error counts the spans whose elastic deflection passes L over this
PRINTED = ["printed network", "printed aci", "printed bischoff"]
ON_TESTS = (
    "The default law, which the networks learn, is stiffer than these tests far past cracking."
)
ON_FEM = (
    "The default law, which the networks learn, is softer than the FEM just past cracking. Most of "
    "the error lies in the lightly reinforced EB1 and EB3, and in spans that hardly deflect."
)


def _rows(name: str, spans: list[Figures], sets: dict[str, NetworkSet]) -> list[Figures]:
    beam = example(name)
    arrays = as_arrays(beam)
    results: dict[str, Any] = {law: analyse(beam, law) for law in LAWS}
    results |= {label: predict_beam(beam, networks) for label, networks in sets.items()}
    return [
        {
            "beam": name.removeprefix("yu-winter-").upper(),
            "span": index + 1,
            "length": beam.spans[index].length,
            "Dss": float(arrays.simple_deflection[0, index]),
            "elastic": float(arrays.mean_deflections[0, index]),
            **{label: result.spans[index].midspan_deflection for label, result in results.items()},
            **{f"printed {key}": value for key, value in theirs.items() if key != "span"},
        }
        for index, theirs in enumerate(spans)
    ]


def _errors(
    rows: list[Figures], methods: list[str], reference: str, counted: list[Figures]
) -> Figures:
    return {
        method: {
            "of_value": rms(percent_errors(rows, method, reference)),
            "of_value_if_large": rms(percent_errors(counted, method, reference)),
            "of_Dss": rms([100 * (row[method] - row[reference]) / row["Dss"] for row in rows]),
        }
        for method in methods
    }


def figures(run: Run) -> Figures:
    theirs, claims = printed()["examples"], printed()["claims"]
    sets = {"retrained": run.retrained, "wide": run.wide}
    with_published = {"published": NetworkSet("published")} | sets
    tests = [row for name in TESTS for row in _rows(name, [theirs[name]], with_published)]
    spans = [row for name in BEAMS for row in _rows(name, theirs[name]["spans"], sets)]
    large = [row for row in spans if row["length"] <= SLENDERNESS * abs(row["printed elastic"])]
    methods = ["elastic", *LAWS, *with_published, *PRINTED, "printed fem"]
    on_tests = _errors(tests, methods, "printed measured", tests)
    on_fem = _errors(spans, ["elastic", *LAWS, *sets, *PRINTED], "printed fem", large)
    ours = (("retrained", "retrained"), ("procedure", DEFAULT_LAW))
    return {
        "claims": [
            *network_claims(run, GROUPS["deflections"]),
            compare.claims.within(
                "Yu and Winter tests, rms error in %: published weights",
                claims["tests_rms"]["network"],
                on_tests["published"]["of_value"],
                10,
            ),
            *(
                compare.methods.at_most(
                    f"Yu and Winter tests, rms error in %: {label}",
                    claims["tests_rms"]["network"],
                    on_tests[method]["of_value"],
                    ON_TESTS,
                )
                for label, method in ours
            ),
            *(
                compare.methods.at_most(
                    f"EB1 to EB5 against FEM, rms error in %: {label}",
                    claims["fem_rms"]["network"],
                    on_fem[method]["of_value_if_large"],
                    ON_FEM,
                )
                for label, method in ours
            ),
            *(
                compare.numbers.matches(
                    f"The law {law} gives the {column} column of the tests",
                    max(map(abs, percent_errors(tests, law, f"printed {column.lower()}"))),
                    1.5,
                )
                for law, column in (("branson", "ACI"), ("bischoff", "Bischoff"))
            ),
        ],
        "fresh": try_on_fresh_beams(SPANS, sets, run.seed),
        "tests": tests,
        "examples": spans,
        "errors_against_tests": on_tests,
        "errors_against_fem": on_fem,
        "closest_law": {
            "tests": min(LAWS, key=lambda law: on_tests[law]["of_value"]),
            "fem": min(LAWS, key=lambda law: on_fem[law]["of_value_if_large"]),
        },
    }


def _error_picture(found: Figures) -> Picture:
    figure, axes = new_figure(1, 3, 4.6)
    panels = (
        ("tests: % of the value", "errors_against_tests", "of_value"),
        ("FEM: % of the value, large spans", "errors_against_fem", "of_value_if_large"),
        ("FEM: % of Dss", "errors_against_fem", "of_Dss"),
    )
    for ax, (title, key, measure) in zip(axes[0], panels, strict=True):
        errors = {method: e[measure] for method, e in found[key].items() if method != "elastic"}
        colours = np.where([m.startswith("printed") for m in errors], "#999999", "#0072b2")
        ax.bar_label(
            ax.barh(list(errors), list(errors.values()), color=colours), fmt="%.1f", fontsize=8
        )
        ax.set_title(title, fontsize=10)
        ax.margins(x=0.18)
        ax.invert_yaxis()
    return picture(
        figure, "The rms error of each method. Blue ones are run by us, and grey ones printed."
    )


def blocks(found: Figures, studies: show.Studies) -> dict[str, list[show.Block]]:
    on_tests, on_fem = found["errors_against_tests"], found["errors_against_fem"]
    errors = [
        [method, fixed(e["of_value"]), fixed(e["of_Dss"])]
        + [
            fixed(on_fem.get(method, {}).get(key))
            for key in ("of_value", "of_value_if_large", "of_Dss")
        ]
        for method, e in on_tests.items()
    ]
    header = [
        "method",
        "tests: of value",
        "of Dss",
        "FEM: of value",
        "of value, large spans",
        "of Dss",
    ]
    return {
        **show.beam_paper_blocks(studies, GROUPS["deflections"]),
        "fresh": [
            fresh_grid(
                "Rms error against the procedure, % of the beam's largest deflection",
                found["fresh"],
            )
        ],
        "examples": [
            _error_picture(found),
            Grid("Rms errors, %", header, errors),
            show.value_grid(
                "Yu and Winter tests, mm", found["tests"], ["beam"], ["printed measured", *on_tests]
            ),
            show.value_grid(
                "EB1 to EB5, mm",
                found["examples"],
                ["beam", "span"],
                ["printed fem", "Dss", *on_fem],
            ),
        ],
    }
