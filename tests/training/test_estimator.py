import tracemalloc

import numpy as np
import pytest
from pytest import approx
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator
from threadpoolctl import threadpool_info, threadpool_limits

from training import SigmoidRegressor
from training.comparison.importance import garson, olden
from training.fit.blas import one_blas_thread
from training.fit.levenberg import Problem, Rows
from training.fit.split import split_rows
from training.metrics import measure

RANDOM = np.random.default_rng(0)
X = RANDOM.uniform(-2, 2, (600, 3))
Y = 5 + 2 / (1 + np.exp(-X @ [2, -1, 0])) - 1 / (1 + np.exp(1 - X @ [0.5, 1, 0]))


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_the_estimator_contract():
    results = check_estimator(SigmoidRegressor(3, max_epochs=15), on_fail=None)
    assert len(results) > 40
    assert [result["check_name"] for result in results if result["status"] == "failed"] == []


def test_a_grid_search_over_a_pipeline_finds_the_size_that_made_the_data():
    regressor = SigmoidRegressor(
        output_activation="identity", max_epochs=60, restarts=2, random_state=0
    )
    grid = {"sigmoidregressor__hidden": [1, 2]}
    search = GridSearchCV(make_pipeline(StandardScaler(), regressor), grid, cv=2).fit(X, Y)
    assert search.best_params_ == {"sigmoidregressor__hidden": 2}
    assert search.predict(X) == approx(Y, abs=1e-4)


@pytest.mark.parametrize("squash", [True, False])
def test_the_normal_equations_match_finite_differences(squash):
    problem = Problem(3, 2, squash, 0.0)
    x = np.vstack([np.tile(X, (10, 1)).T, np.ones(6000)])  # more than one block
    rows, vector = Rows(x, np.zeros(6000)), np.random.default_rng(1).normal(size=problem.size)

    def outputs(vector):
        hidden, output, bias = problem.unpack(vector)
        z = output @ np.tanh(hidden @ x) + bias
        return np.tanh(z) if squash else z

    steps = 1e-5 * np.eye(problem.size)
    jacobian = np.array([outputs(vector + s) - outputs(vector - s) for s in steps]) / 2e-5
    matrix, gradient = problem._normal_equations(problem._state(vector, rows), rows)
    assert matrix == approx(jacobian @ jacobian.T / 6000, abs=1e-7)
    assert gradient == approx(jacobian @ outputs(vector) / 6000, abs=1e-7)
    step = 1e-4 * vector[::-1]
    second = (outputs(vector + step) - 2 * outputs(vector) + outputs(vector - step)) / 1e-8
    curvature = problem._curvature(problem._state(vector, rows), rows, vector[::-1])
    assert curvature == approx(jacobian @ second / 6000, abs=1e-5)


def test_an_epoch_takes_no_more_memory_for_more_rows():
    def peak(count):
        problem, rows = (
            Problem(3, 20, True, 0.0),
            Rows(RANDOM.random((4, count)), RANDOM.random(count)),
        )
        tracemalloc.start()
        next(problem.epochs(np.linspace(-1, 1, problem.size), rows))
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(300_000) < 1.2 * peak(30_000)


def test_poor_starts_leave_in_the_heats(monkeypatch):
    finished = []

    def counted(problem, vector, rows):
        finished.append(0)
        own = len(finished) - 1
        for step in range(100):
            finished[own] += 1
            yield vector * 0.9**step, 1.0

    monkeypatch.setattr(Problem, "epochs", counted)
    SigmoidRegressor(2, restarts=16, random_state=0, patience=100).fit(X, Y)
    assert sorted(finished) == [10] * 8 + [25] * 4 + [60] * 2 + [100] * 2


def test_a_singular_fit_ends_with_finite_weights():
    singular = np.column_stack([X[:, :2], X[:, 0], np.full(len(X), 0.1)])
    regressor = SigmoidRegressor(3, max_epochs=60, random_state=0).fit(singular, Y)
    assert np.isfinite(regressor.network_.hidden_weights).all()
    assert regressor.score(singular, Y) > 0.999


def test_early_stopping_keeps_the_best_weights():
    noisy = Y + np.random.default_rng(2).normal(0, 0.5, len(Y))
    regressor = SigmoidRegressor(15, patience=5, random_state=0)
    regressor.fit(X[:80], noisy[:80], X[80:], noisy[80:])
    errors = [epoch.validation for epoch in regressor.history_]
    assert len(errors) < 50
    assert np.mean((regressor.predict(X[80:]) - noisy[80:]) ** 2) == approx(min(errors))
    assert min(errors) < errors[-1]


def test_monitored_rows_get_a_curve_and_do_not_change_the_fit():
    plain = SigmoidRegressor(3, max_epochs=20, restarts=3, random_state=0)
    rows = X[:80], Y[:80], X[80:], Y[80:]
    without = plain.fit(*rows).predict(X)
    assert (plain.fit(*rows, monitor=(X, -Y)).predict(X) == without).all()
    curve = plain.fit(*rows, monitor=rows[2:]).monitored_mse_
    assert curve == approx([epoch.validation for epoch in plain.history_])


def test_smoothing_weakens_a_coarse_input_alone():
    coarse = np.column_stack([X[:, 1], np.sign(X[:, 0])])

    def steepness(smoothing):
        regressor = SigmoidRegressor(4, max_epochs=40, smoothing=smoothing, random_state=0)
        return np.abs(regressor.fit(coarse, Y).network_.hidden_weights).max(axis=0)

    fine, rough = steepness(1e-2)
    assert rough < 0.5 * steepness(0)[1]
    assert fine > rough


def test_importance_finds_the_input_that_does_nothing():
    regressor = SigmoidRegressor(2, output_activation="identity", restarts=3, random_state=0)
    network = regressor.fit(X, Y).network_
    # Unit 1 has weight 2 and shares it 2:1; unit 2 has weight −1 and shares it 1:2.
    assert garson(network, X) == approx([5 / 9, 4 / 9, 0], abs=0.02)
    assert olden(network, X) == approx(np.array([3.5, -3, 0]) / 6.5, abs=0.02)


def test_the_metrics_by_hand():
    found = measure(np.array([2.0, 4.0, 6.0]), np.array([3.0, 4.0, 4.0]))
    expected = {"mse": 5 / 3, "rmse": (5 / 3) ** 0.5, "r": 3**0.5 / 2, "mape": 100 * (5 / 6) / 3}
    expected |= {"aad": 25, "cov": 25 * (5 / 3) ** 0.5, "r2": 3 / 8, "rows": 3}
    assert found == approx(expected)
    assert measure(np.array([2.0, 4.0]), np.array([3.0, 4.0]), 1, 2)["mse"] == approx(1 / 8)
    assert measure(np.zeros(3), np.ones(3))["mape"] is None


def test_the_split_is_70_15_15_and_keeps_equal_rows_together():
    rows, targets = np.tile(X, (2, 1)), np.tile(Y, 2)
    split = split_rows(rows, targets, seed=3)
    assert [len(side) for side in split] == [840, 180, 180]
    assert sorted(np.concatenate(split)) == list(range(1200))
    assert sum(len(set(targets[side])) for side in split) == 600
    assert set(split_rows(rows, targets, seed=3).test) == set(split.test)
    assert set(split_rows(rows, targets, seed=4).test) != set(split.test)


def test_half_a_validation_set_is_an_error_and_a_failed_fit_leaves_none():
    regressor = SigmoidRegressor(2, max_epochs=2).fit(X, Y)
    with pytest.raises(ValueError, match="go together"):
        regressor.fit(X, Y, y_val=Y)
    with pytest.raises(ValueError, match="features"):
        regressor.fit(X, Y, X[:, :2], Y)
    with pytest.raises(NotFittedError):
        regressor.predict(X)


def test_overlapping_fits_give_blas_its_threads_back():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(2, "blas"):
        before, first, second = threads(), one_blas_thread(), one_blas_thread()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert threads() == {1}
        second.__exit__(None, None, None)
        assert threads() == before
