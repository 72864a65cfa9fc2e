import json
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from models import load_network

CFRP = load_network("published:cfrp")


@pytest.fixture
def tests_table(folder):
    """Beams within Table 1, with the printed equation's loads standing in for test results."""
    rows = np.random.default_rng(0).uniform(*CFRP.input_ranges.T, (120, 11))
    table = pd.DataFrame(rows, columns=CFRP.inputs).assign(load=CFRP.compute(rows), year=2001)
    table.insert(0, "specimen", [f"B{number}" for number in range(120)])
    table[table.load > 0].to_csv("tests.csv", index=False)
    return table[table.load > 0]


def test_the_papers_architecture_beats_its_printed_error(crackspan, folder):
    crackspan("generate", "moment-ti", "--out", "ti.parquet", "--jobs", 1, "--rows", 9000)
    assert "8-10-1" in crackspan("train", "ti.parquet", "--out", "ti.json", "--restarts", 1).stdout
    network = load_network("ti.json")
    assert network.metrics["scaled"]["test"]["mse"] < 2e-4
    assert network.metrics["scaled"]["test"]["mse"] == approx(
        network.metrics["test"]["mse"] / 2.25**2
    )
    assert network.provenance["study"] == "moment-ti"
    record = crackspan.json("evaluate", "ti.json", "ti.parquet", "--out", "rows.csv")
    rows = pd.read_csv("rows.csv")
    assert record["mse"] == approx(((rows.prediction - rows.output) ** 2).mean())
    assert record["warnings"] == []


def test_the_format_and_the_order_of_rows_and_columns_change_nothing(crackspan, tests_table):
    shuffled = tests_table.iloc[::-1, ::-1].rename(columns=str.upper)
    shuffled.to_csv("other.csv", sep=";", decimal=",", index=False)
    for name in ("tests", "other"):
        crackspan(
            "train",
            f"{name}.csv",
            "--target",
            "load",
            "--hidden",
            2,
            "--epochs",
            20,
            "--out",
            f"{name}.json",
        )
    one, other = load_network("tests.json"), load_network("other.json")
    assert one.predict(tests_table) == approx(other.predict(shuffled)[::-1], abs=1e-9)
    assert "specimen" not in one.inputs


def test_a_user_refits_the_cfrp_form(crackspan, tests_table):
    crackspan(
        "train", "tests.csv", "--like", "published:cfrp", "--target", "load", "--out", "own.json"
    )
    network = load_network("own.json")
    assert (network.inputs, network.architecture) == (CFRP.inputs, "11-1-1")
    assert network.positive_output
    assert network.predict(tests_table) == approx(tests_table.load, abs=0.01)


def test_a_search_chooses_on_the_validation_rows(crackspan, folder):
    crackspan("generate", "deflection-ss", "--out", "ss.csv")
    options = "--hidden", "1-3", "--restarts", 2, "--epochs", 40, "--jobs", 1
    crackspan("train", "ss.csv", "--out", "ss.json", *options)
    network = load_network("ss.json")
    errors = {fit["hidden"]: fit["validation_mse"] for fit in network.provenance["search"]}
    assert list(errors) == [1, 2, 3]
    assert len(network.hidden_biases) == min(errors, key=errors.get)
    assert network.metrics["validation"]["mse"] == approx(min(errors.values()))


def test_cfrp_rows_are_warned_of_and_flagged(crackspan, folder):
    low, high = CFRP.input_ranges.T
    table = pd.DataFrame([(low + high) / 2, low, high], columns=CFRP.inputs)
    table.loc[2, "fc"] = 70
    table.to_csv("beams.csv", index=False)
    result = crackspan("evaluate", "published:cfrp", "beams.csv", "--out", "loads.csv", "--json")
    assert "row 4: fc = 70 lies outside" in result.stderr
    assert "row 3: the formula gives -21.8" in result.stderr
    assert json.loads(result.stdout)["predictions"][:2] == [approx(294.14, abs=0.005), None]
    written = pd.read_csv("loads.csv")
    assert written.prediction.isna().tolist() == [False, True, False]
    assert "meaningless" in written.warning[1]
    assert "294.1" in crackspan("evaluate", "published:cfrp", "beams.csv").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["train", "tests.csv", "--out", "old.json"], "no column 'output'.*--target"),
        (
            ["train", "tests.csv", "--target", "specimen", "--out", "old.json"],
            "row 2, column 'specimen'",
        ),
        (
            ["train", "tests.csv", "--target", "load", "--hidden", 9000, "--out", "old.json"],
            "limit",
        ),
        (["evaluate", "old.json", "tests.csv"], "old.json: is not a network"),
        (["evaluate", "published:cfrp", "tests.csv", "--out", "tests.csv"], "overwrite the input"),
        (["evaluate", "published:moment-ti", "tests.csv"], "no column 'C_left'"),
        (["export", "published:cfrp", "--out", "old.json"], "must end in one of .txt"),
        (["export", "published:deflection-te", "--out", "a.py"], "no published network"),
        (["generate", "moment-tii", "--out", "a.csv"], "did you mean 'moment-ti'"),
        (["generate", "moment-ti", "--out", "tests.csv/a.csv"], "cannot be written"),
        (["reproduce", "moment", "--out", "out"], "did you mean 'moments'"),
    ],
)
def test_bad_input_loses_nothing(crackspan, folder, tests_table, arguments, message):
    (folder / "old.json").write_text("old")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert re.search(message, crackspan.refuses(*arguments))
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
