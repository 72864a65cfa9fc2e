"""Patel, Chaudhary and Nagpal (2017): mid-span deflections of beams."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis import analyse
from analysis.output.text import Grid, Group, fixed
from analysis.plots.pictures import Picture, new_figure, picture
from analysis.solver.laws import DEFAULT_LAW, LAWS
from models.inputs.beam_arrays import FIELD
from models.inputs.places import SPANS
from models.prediction.beams import as_arrays, predict_beam
from models.prediction.network_set import NetworkSet
from scripts.output.pages import Blocks
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.papers import beam_papers, deflection_evidence, example_beams, fibre_model
from scripts.reproduction.papers.fresh_beams import fresh_grid, try_on_fresh_beams
from scripts.reproduction.printed import (
    BEAMS,
    TESTS,
    Figures,
    example,
    is_counted,
    percent_errors,
    printed,
)
from scripts.reproduction.retraining import Run
from scripts.reproduction.verdicts import Verdict, grade, training_verdict, verdict
from training.metrics import rms
from training.studies.study_file import GROUPS

STUDIES = GROUPS["deflections"]
PRINTED = ["printed network", "printed aci", "printed bischoff"]
SIGNS = "These seven predictions chose nine signs of the network's output weights."
ONE_R = "We hold only the span's own R to the grid, since all five give far too many rows."
BY_ROWS = {
    "deflection-ss": "We added as many rows as the paper says that it added.",
    "deflection-te": "This count is the only evidence that the section at the end supports varied.",
    "deflection-mp": ONE_R,
    "deflection-mi": ONE_R,
}
ROW_CAUSES = {
    "deflection-me": "Which rows pass the filter on R depends on the spans and sections outside "
    "the inputs, and the paper does not give them.",
    "deflection-mp": "The paper says that each R took the grid's values in turn. That gives far "
    "more rows than it prints, and the span's own R alone gives fewer.",
}


def _rows(name: str, spans: list[Figures], sets: dict[str, NetworkSet]) -> list[Figures]:
    beam = example(name)
    arrays = as_arrays(beam)
    results: dict[str, Any] = {law: analyse(beam, law) for law in LAWS}
    results["procedure"] = results[DEFAULT_LAW]
    results |= {label: predict_beam(beam, networks) for label, networks in sets.items()}
    return [
        {
            "beam": example_beams.label(name),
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


def _without_tension(name: str) -> float:
    """The deflection of a simple span whose concrete carries no tension at all."""
    arrays = as_arrays(example(name))
    softer = arrays.mean_inertia / arrays.at(arrays.table.sagging.Icr, FIELD)
    return float((arrays.simple_deflection * softer)[0, 0])


def figures(run: Run) -> Figures:
    theirs, own = printed()["examples"], {"retrained": run.retrained, "wide": run.wide}
    sets = {"published": NetworkSet("published")} | own
    tests = [
        row | {"no tension": _without_tension(name)}
        for name in TESTS
        for row in _rows(name, [theirs[name]], sets)
    ]
    spans = [row for name in BEAMS for row in _rows(name, theirs[name]["spans"], sets)]
    large = [row for row in spans if is_counted(row["length"], row["printed elastic"])]
    methods = ["elastic", *LAWS, *sets, *PRINTED, "printed fem"]
    on_tests = _errors(tests, methods, "printed measured", tests)
    on_fem = _errors(spans, ["elastic", *LAWS, *own, *PRINTED], "printed fem", large)
    found: Figures = {
        "evidence": deflection_evidence.figures(run.seed),
        "fresh": try_on_fresh_beams(SPANS, own, run.seed),
        "tests": tests,
        "examples": spans,
        "inputs": example_beams.input_rows(SPANS),
        "errors_against_tests": on_tests,
        "errors_against_fem": on_fem,
        "closest_law": {
            "tests": min(LAWS, key=lambda law: on_tests[law]["of_value"]),
            "fem": min(LAWS, key=lambda law: on_fem[law]["of_value_if_large"]),
        },
        "fibre_model": fibre_model.errors(),
    }
    found["claims"] = compare.by_topic(
        procedure=deflection_evidence.procedure_claims(found["evidence"]),
        data=[
            *beam_papers.row_claims(run, STUDIES, BY_ROWS, ROW_CAUSES),
            *deflection_evidence.data_claims(found["evidence"]),
        ],
        training=beam_papers.training_claims(run, STUDIES),
        accuracy=[*_claims_on_tests(found), *_claims_on_fem(found, large)],
    )
    return found


def _claims_on_tests(found: Figures) -> Iterator[compare.Claim]:
    theirs, tests = printed()["claims"]["tests_rms"]["network"], found["tests"]
    errors = {method: e["of_value"] for method, e in found["errors_against_tests"].items()}
    claim = "Yu and Winter tests, rms error in %"
    yield compare.claims.within(f"{claim}: published weights", theirs, errors["published"], 10)
    for law, column in (("branson", "ACI"), ("bischoff", "Bischoff")):
        yield compare.numbers.matches(
            f"The law {law} gives the {column} column of the tests",
            max(map(abs, percent_errors(tests, law, f"printed {column.lower()}"))),
            1.5,
        )
    beyond = sum(row["printed measured"] > row["no tension"] for row in tests)
    cause = (
        f"The beams are far past cracking, and {beyond} of them deflected more than bending alone "
        "gives with no tension in the concrete. No law of tension stiffening can reach those."
    )
    yield compare.methods.at_most(f"{claim}: procedure", theirs, errors[DEFAULT_LAW], cause)
    cause = "The network learns our default law, and so shares its error on these beams."
    yield compare.methods.at_most(f"{claim}: retrained", theirs, errors["retrained"], cause)


def _claims_on_fem(found: Figures, large: list[Figures]) -> Iterator[compare.Claim]:
    def change(row: Figures, method: str, elastic: str) -> float:
        return 100 * (row[method] - row[elastic]) / row["Dss"]

    theirs, least = printed()["claims"]["fem_rms"]["network"], found["fibre_model"]["least"]
    yield compare.numbers.calibrated(SIGNS).matches(
        "NET-MP gives its seven printed predictions of (Din − Del)/Dss",
        max(
            abs(
                change(row, "published", "elastic")
                - change(row, "printed network", "printed elastic")
            )
            for row in found["examples"]
            if row["published"] is not None
        ),
        2,
    )
    claim = "EB1 to EB5 against FEM, rms error in %"
    yield compare.claims.calibrated("We show the strain that comes nearest to the FEM.").at_most(
        f"{claim}: a fibre model, at its best softening strain",
        theirs,
        least["deflections"],
        "The text does not let a reader repeat its FEM. It gives no softening strain, and none "
        "that we tried comes near. Yu and Winter's beams need no recovered spans, and there the "
        f"model is at best {least['tests']:.1f}% off.",
    )
    errors = {method: e["of_value_if_large"] for method, e in found["errors_against_fem"].items()}
    worst = sorted(large, key=lambda row: -abs(row[DEFAULT_LAW] / row["printed fem"] - 1))
    places = " and ".join(f"span {row['span']} of {row['beam']}" for row in worst[:2])
    cause = (
        "The printed FEM lies as far from a fibre model of its own description "
        f"({least['deflections']:.1f}% at best) as from our law. Our largest errors are in "
        f"{places}, which have little steel and are just past cracking."
    )
    yield compare.methods.at_most(f"{claim}: procedure", theirs, errors[DEFAULT_LAW], cause)
    cause = "The networks learn our default law, and so share its distance from the FEM."
    yield compare.methods.at_most(f"{claim}: retrained", theirs, errors["retrained"], cause)


def verdicts(found: Figures) -> dict[str, Verdict]:
    simple, penultimate = found["evidence"]["deflection-ss"], found["evidence"]["deflection-mp"]
    own = printed()["networks"]["deflection-ss"]["metrics"]["test"]["cov"]
    return {
        "procedure": verdict(
            grade(compare.of_topic(found, "procedure")),
            f"Its network for simple spans, NET-SS, is {simple['cov']:.0f}% from our deflections "
            f"(paper: {own:.1f}%).",
            "independent",
            partly="only for continuous spans",
        ),
        "data": verdict(
            grade(compare.of_topic(found, "data")),
            f"On these, its network NET-MP is off by {penultimate['balanced']:.1%} of the simply "
            f"supported deflection (paper: {penultimate['printed']:.1%}).",
            "calibrated",
            partly="only for balanced spans",
        ),
        "training": training_verdict(compare.of_topic(found, "training")),
        "accuracy": verdict(
            grade(compare.of_topic(found, "accuracy")),
            "We cannot repeat its finite element deflections: a model of their description is "
            f"at best {found['fibre_model']['least']['deflections']:.0f}% off.",
            "calibrated",
            partly="confirmed on six tests only",
        ),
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


def blocks(found: Figures, studies: show.Studies) -> Blocks:
    on_tests, on_fem = found["errors_against_tests"], found["errors_against_fem"]
    errors = [
        [method, fixed(e["of_value"]), fixed(e["of_Dss"])]
        + [
            fixed(on_fem.get(method, {}).get(key))
            for key in ("of_value", "of_value_if_large", "of_Dss")
        ]
        for method, e in on_tests.items()
    ]
    header: list[str | Group] = [
        "method",
        Group("tests", ("of value", "of Dss")),
        Group("FEM", ("of value", "of value, large spans", "of Dss")),
    ]
    tests, spans = found["tests"], found["examples"]
    methods = ["procedure", "published", "retrained", "wide", *PRINTED]
    columns = ["printed elastic", "elastic", "Dss", *methods, "printed fem"]
    return {
        **beam_papers.study_blocks(studies, STUDIES),
        **deflection_evidence.blocks(found["evidence"]),
        "test-sections": example_beams.section_grid(TESTS),
        "test-spans": example_beams.span_grid(TESTS),
        "tests": show.value_grid(
            "Yu and Winter's beams: deflections, mm",
            tests,
            ["beam"],
            [*methods, "printed fem", "no tension", "printed measured"],
        ),
        "beams": example_beams.drawing(),
        "sections": example_beams.section_grid(BEAMS),
        "spans": example_beams.span_grid(BEAMS),
        "inputs": example_beams.input_grid("span", found["inputs"]),
        "examples": show.value_grid(
            "EB1 to EB5: deflections, mm", spans, ["beam", "span"], columns
        ),
        "errors-by-span": example_beams.error_grid("span", spans, methods, "printed fem"),
        "fibre-model": fibre_model.error_grid(found["fibre_model"]),
        "errors-by-law": _error_picture(found),
        "errors": Grid("Every law and network: rms errors, %", header, errors),
        "examples-by-law": show.value_grid(
            "The deflections under each law, mm", [*tests, *spans], ["beam", "span"], list(LAWS)
        ),
        "fresh": fresh_grid(
            "Rms error against the procedure, % of the beam's largest deflection", found["fresh"]
        ),
    }
