"""The other regressors, the written split, and what else makes a comparison fair."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score

from models import load_network
from training import DataWarning, train
from training.baselines import KINDS, Ladder, climb

RANDOM = np.random.default_rng(0)
TABLE = pd.DataFrame(RANDOM.uniform(1, 2, (100, 2)), columns=["a", "b"]).eval("output = a**2 / b")
BRIEF = {"hidden": 2, "restarts": 1, "epochs": 20}


def test_the_written_split_is_the_one_behind_every_row(crackspan, folder, brief_comparison):
    TABLE.assign(name=[f"{n:03}x" for n in range(100)], set="old").to_csv("t.csv", index=False)
    flags = "--compare", "--split-out", "split.csv", "--hidden", 2, "--jobs", 1, "--folds", 2
    printed = crackspan("train", "t.csv", "--out", "n.json", *flags).stdout
    network, rows = load_network("n.json"), pd.read_csv("split.csv")
    assert rows.set.value_counts().to_dict() == {"train": 70, "validation": 15, "test": 15}
    assert (rows.name[7], rows.set_earlier[7], set(rows.fold)) == ("007x", "old", {1, 2})
    fitted, test = rows[rows.set == "train"], rows[rows.set == "test"]
    assert network.metrics["test"]["r2"] == approx(r2_score(test.output, network.predict(test)))
    line = LinearRegression().fit(fitted[["a", "b"]], fitted.output).predict(test[["a", "b"]])
    compared = network.metrics["compared"]
    assert compared["linear"]["test"]["r2"] == approx(r2_score(test.output, line), abs=0.005)
    for name, own in compared.items():
        assert own["cross_validated"]["rows"] == 100
        assert 0.7 < own["test"]["r2"] < 1
        assert f"{own['test']['r2']:.5g}" in printed.split(name.replace("_", " "))[1]


def test_the_test_rows_choose_nothing(folder, brief_comparison):
    first = train(TABLE, compare=True, split_out="split.parquet", **BRIEF).metrics["compared"]
    is_test = pd.read_parquet("split.parquet").set == "test"
    spoilt = TABLE.assign(output=TABLE.output + 50 * is_test)
    second = train(spoilt, compare=True, jobs=2, **BRIEF).metrics["compared"]
    for name in KINDS:
        assert first[name].pop("test")["rmse"] < 1 < second[name].pop("test")["rmse"]
    assert first == second


def test_the_others_get_the_same_logarithms(brief_comparison):
    """In logarithms, a power law is a straight line."""
    compared = train(TABLE, compare=True, log=True, **BRIEF).metrics["compared"]
    assert compared["linear"]["test"]["mape"] < 1e-6


def test_the_search_follows_a_valley():
    ladders = {"x": Ladder(range(9), 2), "y": Ladder(range(9), 7)}

    def trial(at):
        return 1 + (at["x"] - 6) ** 2 + (at["y"] - at["x"] + 6) ** 2 / 4, dict(at)

    assert climb(trial, ladders) == ({"x": 6, "y": 0}, {"x": 6, "y": 0})
    assert ladders["y"].cuts_short(0)
    assert not Ladder(range(9), 7, [0]).cuts_short(0)


def test_a_search_that_a_slow_fit_stops_says_so(brief_comparison, monkeypatch):
    monkeypatch.setattr("training.baselines.ITERATIONS_TIMES_ROWS", 0)
    ladders = {"C": Ladder([0.01, 1, 1e6], 1), "epsilon": Ladder([0], 0, [0])}
    name = "support_vector_machine"
    monkeypatch.setitem(KINDS, name, KINDS[name]._replace(ladders=ladders))
    found = train(TABLE, compare=True, **BRIEF).metrics["compared"][name]
    assert (found["settings"]["C"], found["at_an_end"]) == (1, ["C"])


def test_the_split_leaves_out_what_the_fit_did(folder):
    table = TABLE.astype(object).assign(lab=[None if n % 10 else f"L{n}" for n in range(100)])
    table.loc[10, "a"], table.loc[11, "b"] = None, "-"
    gaps = {"skip_incomplete": True, "dash_as_zero": True}
    with pytest.warns(DataWarning):
        train(table, group="lab", split_out="split.xlsx", **gaps, **BRIEF)
    rows = pd.read_excel("split.xlsx", engine="openpyxl")
    assert (len(rows), rows.b[10], rows.lab[10]) == (99, 0, "L10")
    assert rows.groupby("lab").set.nunique().max() == 1


@pytest.mark.parametrize(("out", "split"), [("n.json", "t.csv"), ("s.csv.json", "s.csv")])
def test_the_split_replaces_no_other_file(crackspan, folder, out, split):
    TABLE.to_csv("t.csv", index=False)
    assert "choose another" in crackspan.refuses(
        "train", "t.csv", "--out", out, "--split-out", split
    )
    assert [path.name for path in folder.iterdir()] == ["t.csv"]


def test_a_search_that_ends_at_its_largest_size_says_so():
    with pytest.warns(DataWarning, match="chose 4 hidden units, the most that it tried"):
        train(TABLE, **BRIEF | {"hidden": [1, 4]})
    assert "warnings" not in train(TABLE, **BRIEF).provenance
