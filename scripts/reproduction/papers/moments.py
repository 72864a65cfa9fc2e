"""Patel, Chaudhary and Nagpal (2016): support moments of continuous beams."""

from collections.abc import Iterator

import numpy as np

from analysis import analyse
from analysis.output.text import Grid, fixed
from analysis.plots.pictures import new_figure, picture
from analysis.solver.laws import DEFAULT_LAW, LAWS
from analysis.units import KNM
from models.inputs.places import SUPPORTS
from models.prediction.beams import as_arrays, predict_beam
from models.prediction.network_set import NetworkSet
from models.prediction.roles import paper_studies
from scripts.output.pages import Blocks
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.papers import beam_papers, example_beams, fibre_model
from scripts.reproduction.papers.fresh_beams import fresh_grid, try_on_fresh_beams
from scripts.reproduction.printed import BEAMS, Figures, example, percent_errors, printed
from scripts.reproduction.retraining import Run
from scripts.reproduction.verdicts import Verdict, grade, training_verdict, verdict
from training.comparison.inference import rounding_error, uncracked_span
from training.metrics import measure, rms
from training.studies.study_file import GROUPS

STUDIES = GROUPS["moments"]
FACTORS = (0.6, 0.7, 0.8, 0.9, 1.0)
# Equal spans, of which the right one does not crack in sagging.
LIGHT_SPAN = {"support": 2, "stiffness_ratio": 1, "load_ratio": 2, "C_left": 0.1, "C_support": 0.5}
ON_PRINTED_INPUTS = "published, on printed inputs"
SHOWN = ["procedure", "printed network", ON_PRINTED_INPUTS, "published", "retrained", "wide"]

SIGNS = "The signs of the output weights were recovered from the printed predictions."
BY_WEIGHTS = {
    "moment-ti": "The law's factor 0.8 was chosen on these rows of this network.",
    "moment-mi": "The sections outside the inputs were chosen on this network.",
    "moment-mp": "The sections outside the inputs were chosen on this network.",
}
BY_ROWS = dict.fromkeys(
    STUDIES[1:], "We read both mirror places of the beam, since one gives half the printed rows."
)


def figures(run: Run) -> Figures:
    sets = {"published": NetworkSet("published"), "retrained": run.retrained, "wide": run.wide}
    rows = [row for name in BEAMS for row in _supports(name, sets)]
    errors = {}
    for method in ("elastic", *LAWS, "printed network", ON_PRINTED_INPUTS, *sets):
        sizes = percent_errors(rows, method, "FEM")
        errors[method] = {"rms": rms(sizes), "max": max(map(abs, sizes))}
    two_spans = beam_papers.published_trial("moment-ti", run.seed)
    found: Figures = {
        "examples": rows,
        "inputs": example_beams.input_rows(SUPPORTS),
        "errors_against_fem": errors,
        "evidence": {name: _evidence(name, run.seed) for name in STUDIES},
        "uncracked_span": uncracked_span(two_spans, LIGHT_SPAN, "right", "R_support"),
        "fresh": try_on_fresh_beams(SUPPORTS, sets, run.seed),
        "fibre_model": fibre_model.errors(),
    }
    found["claims"] = compare.by_topic(
        procedure=_balanced_claims(found),
        data=[*beam_papers.row_claims(run, STUDIES, BY_ROWS, {}), *_unbalanced_claims(found)],
        training=beam_papers.training_claims(run, STUDIES),
        accuracy=_accuracy_claims(found),
    )
    return found


def _supports(name: str, sets: dict[str, NetworkSet]) -> Iterator[Figures]:
    beam = example(name)
    found: Figures = {law: analyse(beam, law).support_moments for law in LAWS}
    found |= {"procedure": found[DEFAULT_LAW], "elastic": as_arrays(beam).gross_moments[0]}
    for label, networks in sets.items():
        found[label] = [span.moment_left for span in predict_beam(beam, networks).spans]
    for theirs, inputs, study in zip(
        printed()["examples"][name]["supports"],
        example_beams.printed_support_inputs(name),
        paper_studies(SUPPORTS, len(beam.spans)),
        strict=True,
    ):
        network = sets["published"][study]
        ratio = network.compute(np.array([[inputs[key] for key in network.inputs]]))[0]
        yield (
            {"beam": name.upper(), "support": theirs["support"], "FEM": theirs["fem"]}
            | {f"printed {key}": theirs[key] for key in ("elastic", "network")}
            | {key: -float(m[theirs["support"] - 1]) / KNM for key, m in found.items()}
            | {ON_PRINTED_INPUTS: float(theirs["elastic"] / ratio)}
        )


def _evidence(name: str, seed: int) -> Figures:
    """A published network's rms error of Mel/Min on our rows, and as other laws would give them."""
    trial = beam_papers.published_trial(name, seed)
    balanced, law = trial.rows(True), LAWS[trial.study.law]
    solved = {"balanced": trial.solved(balanced), "unbalanced": trial.solved(trial.rows(False))}
    metrics = {
        rows: measure(output, trial.network.compute(inputs))
        for rows, (inputs, output) in solved.items()
    }
    return {rows: found["rmse"] for rows, found in metrics.items()} | {
        "by_factor": {str(f): trial.error(balanced, law._replace(factor=f)) for f in FACTORS},
        "by_segment": trial.error(balanced, law._replace(by_member=False)),
        "default_law": trial.error(balanced, LAWS[DEFAULT_LAW]),
        "printed": beam_papers.own_error(name),
        "rounding": rounding_error(trial.network, solved["balanced"][0], seed),
        "cov": {rows: found["cov"] for rows, found in metrics.items()},
    }


def _balanced_claims(found: Figures) -> Iterator[compare.Claim]:
    for name, errors in found["evidence"].items():
        expected = np.hypot(errors["printed"], errors["rounding"])
        cause = (
            "The weights are printed to two decimals, which alone would raise the error on the "
            f"authors' rows to about {expected:.3f}. "
        ) + (
            "That explains most of the miss."
            if 2 * expected > errors["printed"] + errors["balanced"]
            else "The rest is unexplained. We infer the outer spans, and may have them wrong."
        )
        kind = compare.numbers.calibrated(BY_WEIGHTS[name])
        yield beam_papers.on_our_rows(kind, name, "balanced", errors, cause)


def _unbalanced_claims(found: Figures) -> Iterator[compare.Claim]:
    answers = [row["published"] for row in found["uncracked_span"]]
    for name, errors in found["evidence"].items():
        if name == "moment-ti":
            kind = compare.claims
            cause = (
                "No analysis can give its answers. As the cracked inertia of a span that does not "
                f"crack changes, its output goes from {answers[0]:.2f} to {answers[-1]:.2f}."
            )
        else:
            kind = compare.numbers.calibrated(BY_WEIGHTS[name])
            cause = (
                "Its rows probably had the same fault as those of NET-TI. Here we cannot tell that "
                "from a mistake in the outer spans, which we infer."
            )
        yield beam_papers.on_our_rows(kind, name, "unbalanced", errors, cause)


def _largest(found: Figures, method: str, reference: str) -> str:
    sizes = np.abs(percent_errors(found["examples"], method, reference))
    row = found["examples"][sizes.argmax()]
    return f"{sizes.max():.0f}% at support {row['support']} of {row['beam']}"


def _accuracy_claims(found: Figures) -> Iterator[compare.Claim]:
    recovered, errors = compare.numbers.calibrated(SIGNS), found["errors_against_fem"]
    differences = percent_errors(found["examples"], "published", "printed network")
    claim = "The published weights give the printed network moments"
    yield recovered.matches(claim, max(map(abs, differences)), 3.5)
    rounding = max(each["rounding"] for each in found["evidence"].values())
    rounded = (
        f"The weights are printed to two decimals, which moves Mel/Min by up to {rounding:.3f} rms."
    )
    our_beams = (
        "Beside the rounding, we recovered the spans and loads, and the printed inputs ignore the "
        "change of depth in EB5. These two move a moment by up to "
        f"{_largest(found, 'published', ON_PRINTED_INPUTS)}."
    )
    learnt = (
        "The networks fit the paper's grid, which does not determine them between its points. They "
        f"differ from our procedure by up to {_largest(found, 'retrained', 'procedure')}."
    )
    other_model = (
        "The FEM has its own model of cracking, which the paper does not fully give. A fibre model "
        f"of its description is at best {found['fibre_model']['least']['moments']:.1f}% rms off."
    )
    for kind, label, method, cause in (
        (recovered, "published weights on the printed inputs", ON_PRINTED_INPUTS, rounded),
        (recovered, "published weights", "published", our_beams),
        (compare.methods, "retrained", "retrained", learnt),
        (compare.methods, "procedure", DEFAULT_LAW, other_model),
    ):
        for key, what in (("rms", "rms"), ("max", "largest")):
            claim = f"EB1 to EB5 against FEM, {what} error in %: {label}"
            theirs = printed()["claims"][f"moments_{key}"]
            yield kind.at_most(claim, theirs, errors[method][key], cause)


def verdicts(found: Figures) -> dict[str, Verdict]:
    cov = {name: errors["cov"] for name, errors in found["evidence"].items()}
    worst = max(cov, key=lambda name: cov[name]["balanced"])
    own = {name: printed()["networks"][name]["metrics"]["test"]["cov"] for name in cov}
    misses = sum(not claim["agrees"] for claim in compare.of_topic(found, "procedure"))
    return {
        "procedure": verdict(
            grade(compare.of_topic(found, "procedure")),
            "On balanced spans, its networks are up to "
            f"{cov[worst]['balanced']:.1f}% from our moments (paper: {own[worst]:.1f}%).",
            "calibrated",
            partly="as inferred from its networks",
        ),
        "data": verdict(
            grade(compare.of_topic(found, "data")),
            f"On other spans, its two-span network is {cov['moment-ti']['unbalanced']:.0f}% from "
            f"our moments (paper: {own['moment-ti']:.1f}%).",
            "independent",
            partly=f"only for balanced spans, where {misses} of its {len(cov)} networks miss too"
            if misses
            else "only for balanced spans",
        ),
        "training": training_verdict(compare.of_topic(found, "training")),
        "accuracy": verdict(
            grade(compare.of_topic(found, "accuracy")),
            f"Its networks are {found['errors_against_fem'][ON_PRINTED_INPUTS]['rms']:.1f}% from "
            f"its finite element moments (paper: {printed()['claims']['moments_rms']}%).",
            "calibrated",
            nearly="on its five example beams",
        ),
    }


def _evidence_blocks(evidence: Figures) -> Blocks:
    figure, axes = new_figure(1, 3, 2.8)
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
        "rounding": "from rounded weights",
        "balanced": "balanced rows",
        "by_segment": "the same, sections by segment",
        "default_law": "the same, default law",
        "unbalanced": "unbalanced rows",
    }
    rows = [
        [name, *(fixed(errors[key], 3) for key in columns)] for name, errors in evidence.items()
    ]
    title = "The published weights: rms error of Mel/Min"
    return {
        "factor": picture(figure, "The error of each published network against the law's factor."),
        "evidence": Grid(title, ["network", *columns.values()], rows),
    }


def blocks(found: Figures, studies: show.Studies) -> Blocks:
    errors = [[m, fixed(e["rms"]), fixed(e["max"])] for m, e in found["errors_against_fem"].items()]
    probe, rows = found["uncracked_span"], found["examples"]
    columns = ["printed elastic", "elastic", *SHOWN, "FEM"]
    return {
        **beam_papers.study_blocks(studies, STUDIES),
        **_evidence_blocks(found["evidence"]),
        "uncracked-span": show.value_grid(
            "Mel/Min, as the Icr of an uncracked span changes", probe, [], list(probe[0])
        ),
        "beams": example_beams.drawing(),
        "sections": example_beams.section_grid(BEAMS),
        "spans": example_beams.span_grid(BEAMS),
        "inputs": example_beams.input_grid("support", found["inputs"]),
        "examples": show.value_grid("Hogging moments, kNm", rows, ["beam", "support"], columns),
        "errors-by-support": example_beams.error_grid("support", rows, SHOWN, "FEM"),
        "errors": Grid(
            "Errors against the printed FEM moments, %", ["method", "rms", "largest"], errors
        ),
        "fibre-model": fibre_model.error_grid(found["fibre_model"]),
        "fresh": fresh_grid("Rms error against the procedure, % of each moment", found["fresh"]),
    }
