"""Sensitivity, against functions whose indices are known in closed form."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx
from sklearn.inspection import PartialDependenceDisplay, partial_dependence, permutation_importance

from analysis import ConvergenceError, InputError
from models import Network, load_network, save_network
from training import DataWarning, explain, train
from training.fit.dependence import dependent_inputs
from training.sobol import sobol

pytestmark = pytest.mark.filterwarnings("ignore::training.DataWarning")
RANDOM = np.random.default_rng(0)
TABLE = pd.DataFrame(RANDOM.uniform(0, 1, (4000, 3)), columns=["a", "b", "idle"]).eval(
    "y = a - 2*b"
)


def network_of(weights, biases, output_weights, **more):
    """Of inputs between 0 and 1."""
    count = len(weights[0])
    arrays = np.zeros(count), np.ones(count), *map(np.array, (weights, biases, output_weights))
    ranges = np.tile([0.0, 1.0], (count, 1))
    names = ("a", "b", "idle")[:count]
    return replace(Network(names, *arrays, 0.0, "identity", 0.0, 1.0, "y", ranges), **more)


# A sigmoid is a straight line near 0, with the slope 1/4. So this is a − 2b.
LINEAR = network_of([[1e-4, -2e-4, 0]], [0.0], [4e4], output_offset=-2e4)


def test_ishigamis_function():
    def ishigami(shares):
        x = np.pi * (2 * shares.T - 1)
        return np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0])

    one, two, both = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * np.pi**8 / 225
    found, variance = sobol(ishigami, 3, 0), one + two + both
    assert found.first == approx(np.array([one, two, 0]) / variance, abs=0.003)
    assert found.total == approx(np.array([one + both, two, both]) / variance, abs=0.003)


def test_a_linear_network_through_the_command(crackspan, folder):
    save_network(LINEAR, "net.json")
    TABLE.to_csv("rows.csv", index=False)
    alone, found = (crackspan.json("explain", "net.json", *data) for data in ([], ["rows.csv"]))
    shares = {"a": 0.2, "b": 0.8, "idle": 0}
    assert found["sobol_first"] == approx(shares, abs=1e-3)
    assert found["sobol_total"] == approx(shares, abs=1e-3)
    assert found["permutation"] == approx({name: 2 * s for name, s in shares.items()}, rel=0.05)
    assert found["rising"] == {"a": 1, "b": 0, "idle": None}
    assert (found["dependent_inputs"], found["warnings"]) == ({}, [])
    assert alone["sobol_total"] == found["sobol_total"]
    assert "permutation" not in alone
    assert "does not record whether" in alone["warnings"][0]


def test_one_input_explains_it_all():
    assert explain(network_of([[3.0]], [-1.0], [1.0])).sobol_first == approx({"a": 1}, abs=1e-3)


def test_the_order_of_the_rows_changes_nothing():
    assert explain(LINEAR, TABLE[::-1]).permutation == explain(LINEAR, TABLE).permutation


def test_the_spread_of_a_table_on_request():
    table = TABLE.eval("b = b**4").eval("y = a - 2*b")
    with pytest.warns(DataWarning, match="far from that in b;"):
        assert explain(LINEAR, table).sobol_first["a"] == approx(0.2, abs=1e-3)
    found = explain(LINEAR, table, distribution="data")
    assert found.sobol_first["a"] == approx(
        table.a.var() / (table.a.var() + 4 * table.b.var()), abs=1e-3
    )
    assert found.warnings == ()


@pytest.mark.parametrize("marker", [3.0, -2.0])
def test_a_marker_takes_half_of_the_draws(marker):
    found, variance = explain(replace(LINEAR, input_markers={"a": marker})), 1 / 24 + 2.5**2 / 4
    assert found.sobol_first["a"] == approx(variance / (variance + 4 / 12), abs=1e-3)
    assert found.rising["a"] == 1


def test_oldens_wrong_sign_is_named(crackspan, folder):
    """The second unit has the larger weights, but it is saturated and does nothing."""
    save_network(network_of([[1.0, 1.0], [-5.0, 0.0]], [-1.0, 40.0], [1.0, 1.0]), "net.json")
    assert "Here it is wrong for a." in " ".join(crackspan("explain", "net.json").stdout.split())


def test_indices_that_do_not_converge_are_an_error():
    spike = network_of([[300.0, 300.0, 300.0]], [-900.0], [1.0])
    with pytest.raises(ConvergenceError, match="rare combinations"):
        explain(spike)


def test_dependence_need_not_be_a_line():
    a, b, c = TABLE.to_numpy()[:, :3].T
    found = dependent_inputs(list("abcde"), np.c_[a, b, c, (a - 0.5) ** 2, 0 * a])
    assert {name: own["on"] for name, own in found.items()} == {"a": "d", "d": "a"}
    assert dependent_inputs("abc", np.indices((7, 3, 2)).reshape(3, -1).T) == {}
    assert dependent_inputs("ab", np.c_[a, -a])["a"]["cramers_v"] == 1


def test_a_network_remembers_that_its_inputs_depend_on_each_other():
    network = train(TABLE[:300].eval("idle = a + b/4"), target="y", hidden=1, epochs=2, restarts=1)
    assert "the inputs a, idle depend on each other" in explain(network).warnings[0]
    assert {"C_support", "R_support"} < set(explain("published:moment-ti").dependent_inputs)


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ([LINEAR], {"distribution": "data"}, "needs a table"),
        ([LINEAR], {"target": "y"}, "reading a table need one"),
        ([replace(LINEAR, input_ranges=None)], {}, "no training ranges"),
        ([LINEAR, TABLE[:1]], {}, "rows whose outputs differ"),
    ],
)
def test_what_cannot_be_explained(arguments, options, words):
    with pytest.raises(InputError, match=words):
        explain(*arguments, **options)


def test_a_table_gives_the_ranges_and_need_not_hold_the_target():
    found = explain(replace(LINEAR, input_ranges=None), TABLE[["a", "b", "idle"]])
    assert found.sobol_total["b"] == approx(0.8, abs=0.01)
    assert found.permutation["b"] == approx(1.6, rel=0.05)
    assert any("own predictions" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    "rows", [TABLE[["idle", "b", "a"]], TABLE.to_numpy()[:, :3]], ids=["named", "bare"]
)
def test_scikit_learn_inspects_a_loaded_network(rows, tmp_path):
    save_network(LINEAR, tmp_path / "net.json")
    network = load_network(tmp_path / "net.json")
    falls = permutation_importance(network, rows, TABLE.y, scoring="r2", random_state=0)
    assert falls.importances_mean[1] == approx(1.6, rel=0.05)
    curve = partial_dependence(network, rows, [1], grid_resolution=5)
    assert np.diff(curve.average[0]) / np.diff(curve.grid_values[0]) == approx(-2, rel=1e-5)
    ax = Figure().subplots()
    drawn = PartialDependenceDisplay.from_estimator(network, rows, [1], grid_resolution=5, ax=[ax])
    assert drawn.lines_[0].get_ydata() == approx(curve.average[0])
    assert network.score(rows, TABLE.y) == approx(1)
    with pytest.raises(InputError, match="fitted already"):
        network.fit(rows, TABLE.y)


@pytest.mark.parametrize("rows", [[0.1, 0.2, 0.3], [[0.1, 0.2]], 3, [[0.1, 0.2, 0.3], [1]]])
def test_an_array_needs_a_column_for_each_input(rows):
    with pytest.raises(InputError, match="columns a, b, idle"):
        LINEAR.predict(rows)
