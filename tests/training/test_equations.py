"""`train --formula`, on a table that no study made."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import InputError
from training import DataWarning, train

pytestmark = pytest.mark.filterwarnings("ignore::training.DataWarning")
BRIEF = {"target": "z", "hidden": 1, "restarts": 1, "epochs": 3}
X, Y = np.random.default_rng(0).uniform([1, 200], [9, 900], (120, 2)).T
NOISE = np.random.default_rng(1).normal(size=120)


def fitted(formula, z, **options):
    return train({"x": X, "y": Y, "z": z}, formula=formula, **BRIEF, **options).metrics["formulas"]


@pytest.mark.parametrize(
    ("formula", "z", "expected"),
    [
        ("a * x + b * y^c", 3 * X - 0.02 * Y**1.5, {"a": 3, "b": -0.02, "c": 1.5}),
        ("k * x^p / y^m", 4e7 * X**4 / Y**3, {"k": 4e7, "p": 4, "m": 3}),
        ("a * exp(b * y) + x", 5 * np.exp(-0.004 * Y) + X, {"a": 5, "b": -0.004}),
        ("φ * sqrt(x - c) * pi", 2 * np.sqrt(X + 3) * np.pi, {"φ": 2, "c": -3}),
    ],
)
def test_the_coefficients_are_found(formula, z, expected):
    assert fitted(formula, z)[0]["coefficients"] == approx(expected, rel=1e-5)


def test_it_is_least_squares_on_the_training_rows_alone(folder):
    (found,) = fitted("a * x + b", 2 * X + 5 + NOISE, split_out="split.csv", folds=3)
    sides = dict([*pd.read_csv("split.csv").groupby("set")])
    line = np.polyfit(sides["train"].x, sides["train"].z, 1)
    assert [*found["coefficients"].values()] == approx(line)
    shares = np.polyval(line, sides["test"].x) / sides["test"].z - 1
    assert found["test"]["worst"] == approx(shares.abs().max())
    assert found["cross_validated"]["rmse"] == approx(NOISE.std(), rel=0.1)


def test_with_log_it_fits_the_relative_errors(folder):
    (found,) = fitted("a * x", X**2, log=True, split_out="split.csv")
    ratios = 1 / pd.read_csv("split.csv").query("set == 'train'").x
    assert found["coefficients"]["a"] == approx(ratios.sum() / (ratios**2).sum())


def test_it_stands_in_the_table_beside_the_network(crackspan, folder):
    pd.DataFrame({"x": X, "z": 2 * X}).to_csv("rows.csv", index=False)
    flags = "--formula", "a * x", "--formula", "2.2 * x", "--hidden", 1, "--epochs", 3
    text = crackspan("train", "rows.csv", "--target", "z", "--out", "net.json", *flags).stdout
    assert "Formula 1: a * x, with a = 2," in text
    assert text.split("on the test rows")[1].split("formula 2")[1].split()[0] == "10"


@pytest.mark.parametrize(
    ("formula", "message"),
    [("a * b * x", "do not determine a, b,"), ("X * y", "the column, it is spelt 'x'")],
)
def test_a_doubtful_coefficient_warns(formula, message):
    with pytest.warns(DataWarning, match=message):
        fitted(formula, X + NOISE)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("a * z", "uses the target"),
        ("a + b", "uses no column; use some of x, y"),
        ("z = a * x", "is no formula"),
        ("x * spans[1].moment", "no path"),
        ("a * log(-x)", "no value in some rows"),
        ("__import__('os').getcwd() * x", "cannot be used"),
        (3, "must be text"),
    ],
)
def test_a_faulty_equation_is_refused(formula, message):
    with pytest.raises(InputError, match=message):
        fitted(formula, X)


def test_a_gap_in_a_column_of_the_equation_alone_is_named():
    table = {"x": X, "y": np.where(np.arange(120) == 6, np.nan, Y), "z": X}
    with pytest.raises(InputError, match="row 7 has a gap in 'y'"):
        train(table, inputs="x", formula="a * y", **BRIEF)
