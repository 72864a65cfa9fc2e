"""Model selection on structures off the grid, and the fit with some of them added."""

import numpy as np
import pytest
from pytest import approx

from analysis.solver.laws import DEFAULT_LAW, LAWS
from models import load_network
from scripts import generate
from training import SigmoidRegressor, train
from training.metrics import rms
from training.studies.study_file import load_study, study_text


@pytest.mark.parametrize(
    ("name", "count", "error"),
    [
        ("moment-mp", 400, 0.05),
        ("wide-deflection", 300, 0.05),
        ("frame-b05", 4, 0.03),
        ("frame-d03", 4, 0.03),
    ],
)
def test_any_recipe_gives_rows_off_its_grid_that_its_network_fits(name, count, error):
    network = load_network(f"{'wide' if 'wide' in name else 'retrained'}:{name}")
    inputs, output, weight = load_study(name).off_grid(
        count, LAWS[DEFAULT_LAW], np.random.default_rng(9)
    )
    inside = ~network.outside(inputs).any(axis=1) | name.startswith("frame")
    assert inside.sum() > 20
    assert 1e-4 < rms((weight * (network.compute(inputs) - output))[inside]) < error


def test_a_selector_chooses_among_the_restarts():
    class Steepest:
        anchors, seen = None, []

        def __call__(self, network, validation_mse):
            self.seen.append(-np.abs(network.hidden_weights).max())
            return self.seen[-1]

    x, judge = np.random.default_rng(0).random((80, 2)), Steepest()
    fit = SigmoidRegressor(3, max_epochs=5, restarts=6, random_state=0).fit(
        x, x.sum(axis=1), judge=judge
    )
    assert len(set(judge.seen)) == 6
    assert -np.abs(fit.network_.hidden_weights).max() == approx(min(judge.seen))


def test_rows_off_the_grid_improve_a_fit_and_leave_its_test_rows_alone(folder):
    def fitted(weight):
        text = study_text("deflection-te").replace(
            "off_grid_weight = 0.2", f"off_grid_weight = {weight}"
        )
        (folder / "own.toml").write_text(text)
        generate("own.toml", "rows.parquet", jobs=1, rows=3000)
        return train("rows.parquet", restarts=3, epochs=30)

    with_rows, plain = fitted(0.2), fitted(0)
    assert with_rows.provenance["off_grid"]["error"] < 0.8 * plain.provenance["off_grid"]["error"]
    assert with_rows.metrics["test"]["rows"] == plain.metrics["test"]["rows"]
    assert (with_rows.input_ranges == plain.input_ranges).all()
