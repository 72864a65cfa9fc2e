"""The deflection paper's two readable networks on our rows, which tests our law and our recipe."""

from collections.abc import Iterator

import numpy as np

from analysis.output.text import Grid, fixed
from analysis.solver.laws import DEFAULT_LAW, LAWS, LOCAL
from scripts.output.pages import Blocks
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.papers.beam_papers import on_our_rows, own_error, published_trial
from scripts.reproduction.printed import Figures
from training.comparison.inference import Trial, uncracked_span
from training.metrics import measure, rms
from training.studies.beam_grids import OTHERS
from training.studies.study_file import load_study

# Equal spans, of which the second is so lightly loaded that it does not crack in sagging.
LIGHT_SPAN = {
    "span": 2,
    "stiffness_ratio_left": 1,
    "stiffness_ratio_right": 1,
    "load_ratio_left": 2,
    "load_ratio_right": 0.33,
    "C_left": 0.5,
    "C_right": 0.5,
    "C_other_spans": 0.9,
    "C_other_supports": 0.7,
}
RECIPE = (
    "This network chose between two recipes for the sections outside the inputs. The two constants "
    "of ours come from the moment paper, and were not fitted here."
)


def _simple_span(seed: int) -> Figures:
    trial = published_trial("deflection-ss", seed)
    rows = trial.rows()
    inputs, output = trial.solved(rows)
    predicted, table_1 = trial.network.compute(inputs), load_study("deflection-te").grid["R"]
    metrics = measure(output, predicted)
    is_listed = np.isclose(inputs[:, [trial.network.inputs.index("R_span")]], table_1.values or [])
    return {
        "printed": own_error("deflection-ss"),
        "all": metrics["rmse"],
        "listed": rms((predicted - output)[is_listed.any(axis=1)]),
        "cov": metrics["cov"],
        "by_law": {name: trial.error(rows, law) for name, law in LAWS.items()},
    }


def _penultimate_span(seed: int) -> Figures:
    trial = published_trial("deflection-mp", seed)
    balanced, every = trial.rows(True), trial.rows()
    by_law = {name: trial.error(balanced, law) for name, law in LAWS.items()}
    grid = {name: axis for name, axis in trial.study.grid.items() if name not in OTHERS}
    copied = Trial(trial.study.model_copy(update={"grid": grid}), trial.network, seed)
    return {
        "printed": own_error("deflection-mp"),
        "balanced": by_law[DEFAULT_LAW],
        "all": trial.error(every),
        "by_law": by_law,
        "copied": {"balanced": copied.error(copied.rows(True)), "all": copied.error(copied.rows())},
        "uncracked_span": uncracked_span(trial, LIGHT_SPAN, "span", "R_left"),
    }


def figures(seed: int) -> Figures:
    """Each network's rms error of its own output."""
    return {"deflection-ss": _simple_span(seed), "deflection-mp": _penultimate_span(seed)}


def procedure_claims(evidence: Figures) -> Iterator[compare.Claim]:
    simple, by_law = evidence["deflection-ss"], evidence["deflection-mp"]["by_law"]
    # The paper says that its element takes one mean coefficient for each cracked zone.
    best = min(
        (name for name, law in LAWS.items() if law.measure != LOCAL), key=lambda n: by_law[n]
    )
    yield compare.numbers.calibrated(RECIPE).outcome(
        "deflection-mp: rms error of the published weights under our default law",
        None,
        by_law[DEFAULT_LAW],
        "least of the laws that average",
        best == DEFAULT_LAW,
        f"The law {best} fits it better.",
    )
    cause = (
        "NET-SS is much stiffer just past cracking than any law of ours. Most of the miss lies "
        "between R = 0.5 and 1, and the paper does not list the rows that it added. On the 70 "
        f"rows that it lists, the error is {simple['listed']:.3f}."
    )
    yield on_our_rows(compare.numbers, "deflection-ss", "all", simple, cause)


def data_claims(evidence: Figures) -> Iterator[compare.Claim]:
    found = evidence["deflection-mp"]
    answers = [row["published"] for row in found["uncracked_span"]]
    causes = {
        "balanced": "We infer the spans outside the inputs, and may have them wrong.",
        "all": "No analysis can give its answers for unbalanced spans. As the cracked inertia of "
        f"a span that does not crack changes, its output goes from {answers[0]:.2f} to "
        f"{answers[-1]:.2f}.",
    }
    for (rows, cause), kind in zip(causes.items(), (compare.numbers, compare.claims), strict=True):
        yield on_our_rows(kind.calibrated(RECIPE), "deflection-mp", rows, found, cause)


def blocks(evidence: Figures) -> Blocks:
    simple, found = evidence["deflection-ss"], evidence["deflection-mp"]
    laws = [[law, fixed(found["by_law"][law], 3), fixed(simple["by_law"][law], 3)] for law in LAWS]
    laws.append(["printed, on its own rows", *(fixed(e["printed"], 3) for e in (found, simple))])
    recipes = [
        [label, fixed(errors["balanced"], 3), fixed(errors["all"], 3)]
        for label, errors in (("fixed, as in our study", found), ("copied", found["copied"]))
    ]
    probe = found["uncracked_span"]
    return {
        "laws": Grid(
            "The published weights under each law: rms error of their output",
            ["law", "NET-MP, balanced rows", "NET-SS, all rows"],
            laws,
        ),
        "recipes": Grid(
            "NET-MP on two recipes: rms error of (Din − Del)/Dss",
            ["sections outside the inputs", "balanced rows", "all rows"],
            recipes,
        ),
        "uncracked-span": show.value_grid(
            "(Din − Del)/Dss, as the Icr of an uncracked span changes", probe, [], list(probe[0])
        ),
    }
