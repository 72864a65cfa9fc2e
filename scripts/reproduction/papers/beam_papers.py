"""What the two beam papers share in their data and training: row counts, errors and tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from analysis.output.text import Grid, Group, fixed
from models import load_network
from scripts.output.pages import Blocks
from scripts.reproduction import claims as compare
from scripts.reproduction import network_blocks as show
from scripts.reproduction.printed import Figures, printed
from scripts.reproduction.retraining import Run
from training.comparison.inference import Trial
from training.studies.beam_grids import BeamGrid
from training.studies.study_file import load_study

ROWS_AGREE_WITHIN = 25  # %; the papers do not give the beams behind their grids
SAME_ERROR = 50  # %; an error this near to the printed one says that the rows are the authors'
BY_PRINTED_MSE = "Only the starts whose validation error met the printed MSE could be chosen."


def published_trial(name: str, seed: int) -> Trial:
    return Trial(cast(BeamGrid, load_study(name)), load_network(f"published:{name}"), seed)


def own_error(name: str) -> float:
    """The rms error of a network's output that the paper gives for its own test rows."""
    scale = load_study(name).network.metric_scale or 1.0
    return printed()["networks"][name]["metrics"]["test"]["mse"] ** 0.5 * scale


def on_our_rows(
    kind: compare.Compare, name: str, rows: str, errors: Figures, cause: str
) -> compare.Claim:
    """Whether a published network fits our `rows` about as well as it fitted its own."""
    claim = f"{name}: rms error of the published weights on {rows} rows"
    return kind.within(claim, errors["printed"], errors[rows], SAME_ERROR, cause)


def training_claims(run: Run, names: Sequence[str]) -> Iterator[compare.Claim]:
    for name in names:
        study = run.studies[name]
        yield compare.numbers.calibrated(BY_PRINTED_MSE).at_most(
            f"{name} ({study['architecture']}): test MSE",
            study["printed"]["metrics"]["test"]["mse"],
            run.test_mse(name),
            "No start met the printed error with this seed.",
        )


def row_claims(
    run: Run, names: Sequence[str], calibrations: Mapping[str, str], causes: Mapping[str, str]
) -> Iterator[compare.Claim]:
    for name in names:
        yield compare.numbers.calibrated(calibrations.get(name)).within(
            f"{name}: rows",
            printed()["networks"][name]["rows"],
            run.rows(name),
            ROWS_AGREE_WITHIN,
            causes.get(name, compare.UNKNOWN),
        )


def _output_grid(studies: show.Studies) -> Grid:
    rows = []
    for name, study in studies.items():
        offset, scale = study["metrics"]["offset"], study["metrics"]["scale"]
        theirs = study["printed"]["metrics"]["train"]
        mean = offset + scale * 100 * theirs["rmse"] / theirs["cov"]
        rows.append([name, *map(fixed, (*study["outputs"], offset, mean, offset + scale))])
    heads = "least", "mean", "greatest"
    return Grid(
        "The output",
        ["study", Group("our rows", heads), Group("the paper's rows", heads)],
        rows,
        "The paper's least and greatest are the limits that its scaling allows. Its mean is "
        "inferred from Table 3, as RMSE over COV.",
    )


def study_blocks(studies: show.Studies, names: list[str]) -> Blocks:
    own: dict[str, Figures] = {name: studies[name] for name in names}
    (drawn,) = (name for name in names if "regression" in own[name])
    return {
        "grid": show.grid_values(names),
        "rows": show.count_grid(own),
        "outputs": _output_grid(own),
        "metrics": show.metric_grid(own),
        "curves": show.training_picture(own),
        "regressions": show.regression_picture(drawn, own[drawn]),
        **show.comparison_blocks(own),
    }
