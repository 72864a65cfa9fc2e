"""Logarithms, groups, folds and weights, and the warnings of a fit that flatters."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import InputError
from models import RangeWarning, load_network, save_network
from scripts import generate
from training import DataWarning, SigmoidRegressor, evaluate, train
from training.fit.split import split_folds, split_groups

RANDOM = np.random.default_rng(0)
A, B, C = np.exp(RANDOM.uniform(-2, 2, 150)), RANDOM.uniform(1, 3, 150), RANDOM.normal(0, 1, 150)
POWER = {"a": A, "b": B, "c": C, "output": A**2 / B**3 * np.exp(C)}
BRIEF = {"hidden": 2, "restarts": 1, "epochs": 40}


def warnings_of(data, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network = train(data, **BRIEF | options)
    assert all(w.category is DataWarning and w.filename == __file__ for w in caught)
    assert len(caught) == len(network.provenance.get("warnings", []))
    return "\n".join(str(warning.message) for warning in caught)


def test_a_fit_in_logarithms_takes_and_gives_plain_values(tmp_path):
    save_network(train(POWER, log=True, hidden=4), tmp_path / "n.json")
    network = load_network(tmp_path / "n.json")
    assert json.loads((tmp_path / "n.json").read_text())["format_version"] == 2
    assert network.log_inputs == ("a", "b")
    assert network.input_ranges[0].tolist() == [A.min(), A.max()]
    assert network.predict(a=2, b=2, c=0) == approx(0.5, rel=0.02)
    assert evaluate(network, pd.DataFrame(POWER)).metrics["mape"] < 2
    assert train(POWER, like=tmp_path / "n.json", epochs=2).log_output
    with pytest.warns(RangeWarning) as caught:
        found = evaluate(network, {name: [1.5, 0.0] for name in POWER})
    assert "logarithm" in str(caught[-1].message)
    assert np.isnan(found.prediction).tolist() == [False, True]
    assert found.metrics["rows"] == 1


def test_a_plain_network_has_no_new_key(tmp_path):
    save_network(train(POWER | {"output": C}, inputs=["a"], **BRIEF), tmp_path / "n.json")
    stored = json.loads((tmp_path / "n.json").read_text())
    assert stored["format_version"] == 1
    assert not [key for key in stored if key.startswith("log")]


def test_logarithms_need_a_positive_target():
    with pytest.raises(InputError, match=r"--log needs a positive target.* first in row 3"):
        train(POWER | {"output": np.r_[1, 1, 0, A[3:]]}, log=True)


def test_a_study_with_off_grid_rows_fits_in_logarithms(folder):
    generate("moment-ti", "t.parquet", rows=1500, jobs=1)
    network = train("t.parquet", log=True, restarts=1, epochs=30)
    assert network.metrics["test"]["mape"] < 3
    assert network.provenance["off_grid"]["error"] < 0.1


def test_groups_stay_whole_whatever_the_order_of_the_rows():
    rows, groups = np.c_[A, B], RANDOM.choice(list("abcdefghijklmnopqrst"), len(A))
    splits = [split_groups(rows, C, groups, 1), *split_folds(rows, C, groups, 4, 1)]
    for split in splits:
        assert sorted(np.concatenate(split)) == list(range(len(A)))
        assert sum(len(set(groups[side])) for side in split) == 20
    assert [len(set(groups[side])) for side in splits[0]] == [14, 3, 3]
    assert sorted(np.concatenate([split.test for split in splits[1:]])) == list(range(len(A)))
    backward = split_groups(rows[::-1], C[::-1], groups[::-1], 1)
    assert np.array_equal(C[::-1][backward.train], C[splits[0].train])


def test_a_random_split_flatters_where_series_differ():
    series = np.arange(12).repeat(12)
    mark, level = RANDOM.normal(size=(2, 12))[:, series]
    data = {"series": series, "mark": mark, "b": B[:144], "output": level + 0.1 * B[:144]}
    options = {"hidden": 8, "restarts": 1, "epochs": 60, "folds": 3}
    random = train(data, exclude="series", **options)
    grouped = train(data, group="series", jobs=2, **options)
    assert grouped.inputs == random.inputs == ("mark", "b")
    pooled = grouped.metrics["cross_validated"]
    assert [fold["rows"] for fold in pooled["folds"]] == [48] * 3
    assert pooled["rmse"] > 2 * random.metrics["cross_validated"]["rmse"]
    alone = train(data, group="series", **options | {"folds": None})
    assert np.array_equal(alone.hidden_weights, grouped.hidden_weights)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"group": "two"}, "at least 3 groups"),
        ({"group": "four", "folds": 5}, "4 groups are too few for 5 folds"),
        ({"folds": 1}, "at least 2"),
        ({"exclude": ["outptu"]}, "did you mean"),
        ({"exclude": "output"}, "cannot be excluded"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(InputError, match=words):
        train(POWER | {"two": np.arange(150) % 2, "four": np.arange(150) % 4}, **options)


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("No.", RANDOM.permutation(np.delete(np.arange(160), np.s_[::16])), "a row number"),
        ("Year", np.arange(150) % 3 * 5 + 2000, "a year"),
        ("published", np.arange(150) % 23 + 1991, "a year"),
        ("Ref. no.", np.arange(150) * 7 % 12, "a reference number"),
        ("lab", np.arange(150) ** 0.5 // 1, "a reference number"),
        ("prediction", RANDOM.normal(size=150), "an earlier prediction"),
        ("ln", np.log(POWER["output"]), "a function of the target"),
        ("turn", np.abs(np.log(POWER["output"]) + 2), "a function of the target"),
        ("passes", (POWER["output"] > 1) * 1, "a function of the target"),
    ],
)
def test_a_default_input_that_leaks(name, values, words):
    data = POWER | {name: values}
    (found,) = warnings_of(data, log=True).splitlines()
    assert words in found
    assert repr(name) in found
    assert not warnings_of(data, log=True, inputs=["a", name])
    assert not warnings_of(data, log=True, exclude=name)


def test_a_value_that_is_not_positive_warns_then_and_later():
    assert "every target is positive" in warnings_of(POWER)
    with pytest.warns(DataWarning):
        network = train(POWER, **BRIEF)
    with pytest.warns(RangeWarning, match="though every training target was"):
        assert evaluate(network, POWER).prediction.min() < 0
    with pytest.warns(RangeWarning, match="though every training target was"):
        network.predict(POWER)


def test_a_weight_counts_as_repeated_rows():
    rows, counts = np.c_[A, B], RANDOM.integers(0, 4, len(A))
    weighted = SigmoidRegressor(2, random_state=0).fit(rows, C, sample_weight=counts)
    repeated = SigmoidRegressor(2, random_state=0).fit(rows.repeat(counts, 0), C.repeat(counts))
    assert weighted.predict(rows) == approx(repeated.predict(rows))
    twice, held = np.tile(rows, (2, 1)), (rows, np.full(150, 0.75))
    mean = SigmoidRegressor(1, random_state=0).fit(
        twice, np.repeat([0.0, 1.0], 150), *held, sample_weight=np.repeat([1, 3], 150)
    )
    assert mean.predict(rows) == approx(0.75, abs=0.01)


def test_from_a_gappy_table_to_a_report_and_a_workbook(crackspan, folder):
    table = pd.DataFrame(POWER | {"fibre": ["steel", 0, 0] * 50, "$x^$ <b>": B[::-1]}).astype(
        object
    )
    table["series"] = [None if n % 10 else f"lab {n}" for n in range(150)]
    table.loc[3, "c"], table.loc[5, "b"] = "-", None
    table.to_excel("t.xlsx", index=False)
    assert "row 7" in crackspan.refuses("train", "t.xlsx", "--out", "n.json")
    gaps = "--dash-as-zero", "--skip-incomplete"
    options = "--log", "--group", "series", "--folds", 3, "--hidden", 2, "--jobs", 1
    done = crackspan("train", "t.xlsx", "--out", "n.json", "--report", "n.html", *gaps, *options)
    assert "left out 1 of 150 rows" in done.stderr
    assert "not used as inputs (see --inputs): 'fibre'\n" in done.stderr
    page = (folder / "n.html").read_text("utf-8")
    assert "Cross-validated in 3 folds, by series" in done.stdout
    assert "Cross-validated in 3 folds, by series" in page
    assert (page.count("<img"), page.count("<b>")) == (5, 0)
    assert crackspan.json("evaluate", "n.json", "t.xlsx", "--out", "o.xlsx", *gaps)["rows"] == 149
    written = pd.read_excel("o.xlsx", engine="openpyxl")
    assert written["c"][3] == "-"
    assert np.flatnonzero(written["prediction"].isna()).tolist() == [5]
    assert written["warning"][5] == "an input is missing"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("span", np.arange(150) % 3 * 50 + 1900),
        ("number of bars", np.arange(150) % 4 + 2),
        ("storeys", np.arange(150) // 15 + 1),
        ("age in years", np.arange(150) % 50),
    ],
)
def test_whole_numbers_that_are_measurements_stay_quiet(name, values):
    assert warnings_of(POWER | {name: values}, log=True) == ""
