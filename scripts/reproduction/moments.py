"""Patel, Chaudhary and Nagpal (2016): support moments of continuous beams."""

from analysis import analyse
from analysis.solver.laws import DEFAULT_LAW, LAWS
from analysis.units import KNM
from models.prediction.beams import as_arrays, predict_beam
from models.prediction.network_set import NetworkSet
from scripts.output.text import Grid, fixed
from scripts.reproduction import network_blocks as show
from scripts.reproduction.printed import (
    BEAMS,
    Figures,
    at_most,
    example,
    matches,
    percent_errors,
    printed,
)
from scripts.reproduction.retraining import Run, network_claims
from training.metrics import rms
from training.studies.study_file import GROUPS

TITLE = "Beam moments"
SHOWN = [
    "printed elastic",
    "elastic",
    "procedure",
    "printed network",
    "published",
    "retrained",
    "wide",
]


def figures(run: Run) -> Figures:
    sets = {"published": NetworkSet("published"), "retrained": run.retrained, "wide": run.wide}
    rows = []
    for name in BEAMS:
        beam = example(name)
        found = {law: analyse(beam, law).support_moments for law in LAWS}
        found |= {"procedure": found[DEFAULT_LAW], "elastic": as_arrays(beam).gross_moments[0]}
        for label, networks in sets.items():
            found[label] = [span.moment_left for span in predict_beam(beam, networks).spans]
        for theirs in printed()["examples"][name]["supports"]:
            row = {"beam": name.upper(), "support": theirs["support"], "FEM": theirs["fem"]}
            row |= {f"printed {key}": theirs[key] for key in ("elastic", "network")}
            rows.append(
                row | {key: -float(m[theirs["support"] - 1]) / KNM for key, m in found.items()}
            )
    errors = {}
    for method in ("elastic", *LAWS, "printed network", *sets):
        sizes = percent_errors(rows, method, "FEM")
        errors[method] = {"rms": rms(sizes), "max": max(map(abs, sizes))}
    claims = printed()["claims"]
    return {
        "claims": [
            *network_claims(run, GROUPS["moments"]),
            *(
                at_most(
                    f"EB1 to EB5 against FEM, {what} error in %: {label}",
                    claims[f"moments_{key}"],
                    errors[method][key],
                )
                for label, method in (
                    ("published weights", "published"),
                    ("retrained", "retrained"),
                    ("procedure", DEFAULT_LAW),
                )
                for key, what in (("rms", "rms"), ("max", "largest"))
            ),
            matches(
                "The published weights give the printed network moments",
                max(map(abs, percent_errors(rows, "published", "printed network"))),
                3.5,
            ),
        ],
        "examples": rows,
        "errors_against_fem": errors,
    }


def blocks(found: Figures, studies: show.Studies) -> dict[str, list[show.Block]]:
    errors = [[m, fixed(e["rms"]), fixed(e["max"])] for m, e in found["errors_against_fem"].items()]
    return {
        **show.beam_paper_blocks(studies, GROUPS["moments"]),
        "examples": [
            show.value_grid(
                "Hogging moments, kNm", found["examples"], ["beam", "support"], [*SHOWN, "FEM"]
            ),
            Grid("Errors against the printed FEM moments, %", ["method", "rms", "largest"], errors),
        ],
    }
