"""Patel, Chaudhary and Nagpal (2016): support moments of continuous beams."""

from collections.abc import Iterator
from typing import cast

from analysis import analyse
from analysis.output.text import Grid, fixed
from analysis.plots.pictures import new_figure, picture
from analysis.solver.laws import DEFAULT_LAW, LAWS
from analysis.units import KNM
from models import load_network
from models.inputs.places import SUPPORTS
from models.prediction.beams import as_arrays, predict_beam
from models.prediction.network_set import NetworkSet
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.fresh_beams import fresh_grid, try_on_fresh_beams
from scripts.reproduction.printed import BEAMS, Figures, example, percent_errors, printed
from scripts.reproduction.retraining import Run, network_claims
from training.comparison.inference import against_procedures, uncracked_span
from training.metrics import rms
from training.studies.beam_grids import BeamGrid
from training.studies.study_file import GROUPS, load_study

TITLE = "Beam moments"
OUTPUT_SCALE = 2.25  # of the paper's metrics
SAME_ERROR = 50  # %; an error this near to the printed one says that the rows are the authors'
CAUSES = {
    "balanced": "Our beams are inferred, and what still sets the authors' apart is unknown.",
    "unbalanced": (
        "No mechanics gives these answers: NET-TI responds to the Icr of a span that does not "
        "crack. How the authors' rows came to hold that is unknown."
    ),
}
RECOVERED = "The beams' spans and loads are recovered, which moves elastic moments by up to 2.3%."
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
        found: Figures = {law: analyse(beam, law).support_moments for law in LAWS}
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
    evidence = {
        name: against_procedures(_grid(name), load_network(f"published:{name}"), run.seed)
        | {"printed": _own_error(name)}
        for name in GROUPS["moments"]
    }
    found = {
        "examples": rows,
        "errors_against_fem": errors,
        "evidence": evidence,
        "uncracked_span": uncracked_span(_grid("moment-ti"), load_network("published:moment-ti")),
        "fresh": try_on_fresh_beams(SUPPORTS, sets, run.seed),
    }
    return found | {"claims": [*network_claims(run, GROUPS["moments"]), *_claims(found)]}


def _grid(name: str) -> BeamGrid:
    return cast(BeamGrid, load_study(name))


def _own_error(name: str) -> float:
    """The rms error of Mel/Min that the paper gives for its own test rows."""
    return printed()["networks"][name]["metrics"]["test"]["mse"] ** 0.5 * OUTPUT_SCALE


def _claims(found: Figures) -> Iterator[compare.Claim]:
    differences = percent_errors(found["examples"], "published", "printed network")
    claim = "The published weights give the printed network moments"
    yield compare.numbers.matches(claim, max(map(abs, differences)), 3.5)
    for rows, cause in CAUSES.items():
        for name, errors in found["evidence"].items():
            claim = f"{name}: rms error of the published weights on {rows} rows"
            kind = compare.numbers if rows == "balanced" else compare.claims
            yield kind.within(claim, errors["printed"], errors[rows], SAME_ERROR, cause)
    for kind, label, method, cause in (
        (compare.claims, "published weights", "published", RECOVERED),
        (
            compare.methods,
            "retrained",
            "retrained",
            f"The networks learn a procedure, and not the FEM. {RECOVERED}",
        ),
        (
            compare.methods,
            "procedure",
            DEFAULT_LAW,
            f"The FEM has its own model of cracking. {RECOVERED}",
        ),
    ):
        for key, what in (("rms", "rms"), ("max", "largest")):
            theirs, ours = (
                printed()["claims"][f"moments_{key}"],
                found["errors_against_fem"][method][key],
            )
            yield kind.at_most(
                f"EB1 to EB5 against FEM, {what} error in %: {label}", theirs, ours, cause
            )


def _evidence(found: Figures) -> list[show.Block]:
    evidence, (figure, axes) = found["evidence"], new_figure(1, 3, 2.8)
    for ax, (name, errors) in zip(axes[0], evidence.items(), strict=True):
        by_factor = errors["by_factor"]
        ax.plot(
            list(map(float, by_factor)), list(by_factor.values()), "o-", label="on balanced rows"
        )
        ax.axhline(
            errors["printed"], color="#222222", linestyle=":", label="printed, on its own rows"
        )
        ax.set(title=name, xlabel="factor", ylim=(0, 1.15 * max(by_factor.values())))
    axes[0, 0].set(ylabel="rms error of Mel/Min")
    axes[0, 0].legend(frameon=False, fontsize=8, loc="lower left")
    columns = {
        "printed": "printed, on its own rows",
        "balanced": "balanced rows",
        "by_segment": "the same, sections by segment",
        "default_law": "the same, default law",
        "unbalanced": "unbalanced rows",
    }
    rows = [
        [name, *(fixed(errors[key], 3) for key in columns)] for name, errors in evidence.items()
    ]
    return [
        picture(figure, "The error of each published network against the law's factor."),
        Grid("Rms error of Mel/Min, published weights", ["network", *columns.values()], rows),
    ]


def blocks(found: Figures, studies: show.Studies) -> dict[str, list[show.Block]]:
    errors = [[m, fixed(e["rms"]), fixed(e["max"])] for m, e in found["errors_against_fem"].items()]
    probe = found["uncracked_span"]
    return {
        **show.beam_paper_blocks(studies, GROUPS["moments"]),
        "evidence": _evidence(found),
        "probe": [
            show.value_grid(
                "Mel/Min, as the Icr of an uncracked span changes", probe, [], list(probe[0])
            )
        ],
        "examples": [
            show.value_grid(
                "Hogging moments, kNm", found["examples"], ["beam", "support"], [*SHOWN, "FEM"]
            ),
            Grid("Errors against the printed FEM moments, %", ["method", "rms", "largest"], errors),
        ],
        "fresh": [fresh_grid("Rms error against the procedure, % of each moment", found["fresh"])],
    }
