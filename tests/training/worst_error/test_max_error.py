"""`train --max-error`."""

import re

import numpy as np
import pandas as pd
import pytest
import tomlkit
from pytest import approx

from analysis import InputError
from models import load_network
from scripts import generate
from tests.support.builders import CASES
from tests.support.dense import dense_rows, errors_of
from training import DataWarning, train
from training.fit.levenberg import Problem, Rows
from training.fit.minimax import PowerProblem
from training.worst_error.fitter import Fitter
from training.worst_error.growth import Growth

pytestmark = pytest.mark.filterwarnings("ignore::training.DataWarning")
L, Q = (axis.ravel() for axis in np.meshgrid(np.linspace(4, 8, 301), np.linspace(10, 30, 301)))


def missed(crackspan, folder, keys, *flags):
    """The network that is saved all the same, and the message."""
    (folder / "study.toml").write_text(tomlkit.dumps(keys))
    done = crackspan("train", "study.toml", "--out", "net.json", *flags, code=4)
    network = load_network("net.json")
    assert network.metrics["max_error"]["met"] is False
    assert "it was not reached" in " ".join(done.stdout.split())
    return network, done.stderr.partition("error: ")[2]


def test_two_per_cent_on_the_effective_inertia(folder):
    file = CASES / "effective-inertia-study.toml"
    network = train(file, target="Ie_Ig", max_error="2%", split_out="rows.csv")
    fresh, worst = (
        network.metrics["fresh"],
        errors_of(network, dense_rows(file, 60_000, folder))[0].max(),
    )
    assert network.metrics["max_error"]["met"]
    assert len(network.hidden_biases) <= 20
    assert 0.9 * worst <= fresh["worst"] <= 0.02
    assert worst <= 0.02
    *smaller, last = network.provenance["search"]
    assert all(size["worst"] > 0.019 for size in smaller) and last["hidden"] == len(
        network.hidden_biases
    )
    assert network.provenance["dependent_inputs"] == {}  # though its rows crowd the edges
    rows, added = pd.read_csv("rows.csv"), network.metrics["max_error"]["added_rows"]
    assert added and set(rows["set"][-added:]) == {"train"}
    at = fresh["worst_at"]["inputs"]
    assert not (rows[list(at)] == pd.Series(at)).all(axis=1).any()


def test_an_absolute_error_of_a_result_that_changes_sign(study):
    network = train(study("q * L ** 2 / 8 - 100"), max_error=0.5)
    worst = np.abs(network.predict(L=L, q=Q) - (Q * L**2 / 8 - 100)).max()
    assert worst <= 0.5
    assert network.metrics["fresh"]["worst_absolute"] == approx(worst, rel=0.02)


def test_a_seed_gives_one_network_from_the_study_or_its_data_set(study, folder, brief_search):
    keys, options = study("-q - L ** 2"), {"max_error": "3%", "search_time": 0.2}
    generate(keys, "rows.parquet", jobs=1)
    one, same = train(keys, seed=1, **options), train("rows.parquet", seed=1, jobs=2, **options)
    assert (one.hidden_weights == same.hidden_weights).all() and one.metrics == same.metrics
    assert one.metrics != train(keys, seed=2, **options).metrics
    assert np.abs(one.predict(L=L, q=Q) / (-Q - L**2) - 1).max() <= 0.03


def test_the_two_rows_across_a_crack_are_shown(study, crackspan, folder):
    keys = study("default(spans[1].stress.crack_width, 0)")
    keys["structure"]["concrete"]["ft"] = 3
    keys["structure"]["sections"]["s"]["bottom"]["diameter"] = 20
    network, message = missed(crackspan, folder, keys, "--max-error", 0.005, "--hidden", "1-6")
    assert "jump of y" in message
    low, high = (
        list(map(float, row)) for row in re.findall(r"y = (\S+) at L = (\S+), q = (\S+)", message)
    )
    assert low[0] == 0 and high[0] > 0.02
    Mcr = 42.08  # ft·Iun/y of the transformed section, in kNm
    moments = [q * length**2 / 8 for _, length, q in (low, high)]
    assert moments[0] < moments[1] and moments == approx([moments[0]] * 2, rel=2e-3)
    assert moments[0] == approx(Mcr, rel=2e-3)
    assert network.metrics["fresh"]["worst_absolute"] > 0.005


def test_a_jump_that_the_error_can_bridge_is_no_obstacle(study):
    assert train(study("10 + L + 0.1 * (q > 20)"), max_error="1%").metrics["max_error"]["met"]


def test_a_relative_error_near_zero_is_named(study, crackspan, folder):
    network, message = missed(crackspan, folder, study("L - 6"), "--max-error", "2%")
    assert "y reaches zero" in message and "jump" not in message
    assert (
        float(re.search(r"--max-error ([\d.]+),", message)[1])
        > network.metrics["fresh"]["worst_absolute"]
    )


def test_a_variable_that_is_no_input_is_named(study, crackspan, folder):
    flags = "--max-error", "2%", "--exclude", "q", "--hidden", "1-4"
    _, message = missed(crackspan, folder, study(), *flags)
    assert "same inputs" in message and "Make q an input" in message


def test_too_few_units_warn_in_python(study):
    with pytest.warns(DataWarning, match=r"0\.1% was not reached.*up to 1 hidden unit.*--hidden 2"):
        network = train(study("2 + sin(L) + q / 10"), max_error="0.1%", hidden=1)
    assert network.metrics["fresh"]["worst"] > 0.1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"max_error": bad}, "must be a share") for bad in ("2,5%", "100%", 0, "nan", True, [2])),
        ({"max_error": "2%", "folds": 3}, "cannot take --folds"),
        ({"max_error": "2%", "search_time": 0}, "cannot take --search-time 0"),
        ({"search_time": -1}, "number of seconds"),
        ({"output_activation": "linear"}, "sigmoid, identity"),
        ({"target": "z"}, "has no column 'z'"),
        ({"formula": "2 L"}, "is no formula"),
        ({"sheet": "a"}, "is a study"),
    ],
)
def test_a_mistake_is_refused_before_any_row_is_analysed(study, monkeypatch, options, message):
    monkeypatch.delattr("training.studies.structure.rows.analyse_rows")
    with pytest.raises(InputError, match=message):
        train(study(), **options)


@pytest.mark.parametrize("data", ["deflection-ss", {"x": range(9), "output": range(9)}])
def test_it_needs_a_study_of_a_structure(data):
    with pytest.raises(InputError, match='needs a study of the recipe "structure"'):
        train(data, max_error="2%")


def test_a_high_power_comes_near_to_chebyshevs_line():
    """Of straight lines, x − 1/8 is nearest to x² from 0 to 1. Least squares is off by 1/6."""
    x = np.linspace(0, 1, 401)
    rows, squares = Rows(np.array([x, 1 + 0 * x]), x**2), Problem(1, 1, False, 0.0)
    squares.decay[:2] = 0, 1e9  # holds the unit's bias at 0, so that it cannot bend upwards
    vector, worst = np.array([0.01, 0, 100, 0]), []
    for problem in (squares, PowerProblem(squares, 8, 0.1), PowerProblem(squares, 64, 0.125)):
        for _, (vector, _) in zip(range(100), problem.epochs(vector, rows), strict=False):  # noqa: B007, B020
            pass
        worst.append(np.abs(vector[2] * np.tanh(vector[0] * x) + vector[3] - x**2).max())
    assert [worst[0], worst[2]] == approx([1 / 6, 1 / 8], rel=0.04)


def test_a_row_of_the_table_past_the_limit_is_a_miss(study, monkeypatch):
    """With a search that sees no error at all, the limit still is not called met."""
    monkeypatch.setattr(Growth, "_worst", lambda *_: 0.0)
    monkeypatch.setattr(Fitter, "use", lambda self, fit, table: np.zeros(len(table)))
    asked = train(study("2 + sin(L)"), max_error="0.1%", search_time=0.01).metrics["max_error"]
    assert (asked["met"], asked["cause"]) == (False, "search")
