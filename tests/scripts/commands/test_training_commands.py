import codecs
import json
import re
import runpy
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import InputError
from models import export_network, load_network, save_network
from scripts import generate
from tests.support.builders import STRUCTURES
from training import SigmoidRegressor, train
from training.tables.reading import read_table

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


def test_predict_says_what_it_assumes_of_a_table_that_lost_its_side_file(crackspan, folder):
    def warnings():
        noticed = crackspan(
            "train", "ss.csv", "--out", "nets/deflection-ss.json", "--epochs", 9
        ).stderr
        beam = STRUCTURES / "yu-winter-a1.toml"
        return noticed, " ".join(crackspan.json("predict", beam, "--networks", "nets")["warnings"])

    crackspan("generate", "deflection-ss", "--out", "ss.csv")
    pd.read_csv("ss.csv").iloc[::-1, ::-1].to_csv("ss.csv", float_format="%.9g", index=False)
    assert all("assumed" not in said and "no longer" not in said for said in warnings())
    pd.read_csv("ss.csv").eval("output = 1 / output - 1").to_csv("ss.csv", index=False)
    noticed, warned = warnings()
    assert "no longer matches ss.csv.json" in noticed
    assert "assumed to be deflection_ratio" in warned
    (folder / "ss.csv.json").unlink()
    assert "assumed to be deflection_ratio" in warnings()[1]


def test_unused_columns_come_back_as_typed_and_never_as_formulas(crackspan, tests_table):
    labels = ["007", "1.10", "1E5", "12345678901234567890"]
    notes = ["=1+1", "-B2 retest", "@SUM(A1)", "-3.5"]
    table = tests_table[:4].assign(**{"label": labels, "=1+1": notes, "δ mm²": 2.5})
    table.to_csv("beams.csv", index=False)
    for name in ("out.csv", "out.parquet"):
        crackspan("evaluate", "published:cfrp", "beams.csv", "--out", name)
    assert Path("out.csv").read_bytes().startswith(codecs.BOM_UTF8)
    text, typed = pd.read_csv("out.csv", dtype=str), pd.read_parquet("out.parquet")
    assert text.label.tolist() == typed.label.tolist() == labels
    assert text["'=1+1"].tolist() == ["'=1+1", "'-B2 retest", "'@SUM(A1)", "-3.5"]
    assert read_table(Path("out.csv")).columns["=1+1"].tolist() == typed["=1+1"].tolist() == notes
    assert typed["δ mm²"].tolist() == [2.5] * 4


def test_columns_that_differ_only_in_letter_case(crackspan, folder):
    table = pd.DataFrame(np.random.default_rng(0).uniform(1, 2, (60, 2)), columns=["d", "D"])
    table.eval("output = d - 2 * D").to_csv("t.csv", index=False)
    crackspan("train", "t.csv", "--out", "net.json", "--hidden", 5)
    assert load_network("net.json").predict(d=1.3, D=1.6) == approx(-1.9, abs=0.01)
    table[["d"]].to_csv("one.csv", index=False)
    assert "no column 'D' besides 'd'" in crackspan.refuses("evaluate", "net.json", "one.csv")


def test_numpy_integers_and_a_fitted_estimator_serve(folder):
    generate("deflection-ss", "ss.csv", seed=np.int64(1), rows=np.int32(99), jobs=np.int8(1))
    network = train("ss.csv", hidden=np.arange(1, 3), seed=np.int64(2), epochs=np.int64(3))
    save_network(network, "net.json")
    assert load_network("net.json").provenance["seed"] == 2
    x = np.linspace(0, 1, 20)[:, None]
    fitted = SigmoidRegressor(np.int8(2), max_epochs=3).fit(x, x[:, 0])
    export_network(fitted, "formula.py")
    assert runpy.run_path("formula.py")["predict"](x1=0.5) == approx(fitted.predict([[0.5]])[0])
    with pytest.raises(InputError, match="a fitted SigmoidRegressor"):
        export_network(SigmoidRegressor(), "formula.py")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems limit names in other ways")
@pytest.mark.parametrize("stem", ["n" * 240, "tr\udce4ger"], ids=["long", "latin-1"])
def test_awkward_output_names(crackspan, folder, stem):
    for suffix in (".csv", ".parquet", ".mat"):
        crackspan("generate", "deflection-ss", "--out", stem + suffix)
        assert crackspan.json("evaluate", "published:deflection-ss", stem + suffix)["rows"] == 630
    crackspan("export", "published:cfrp", "--out", f"{stem}.xlsx")
    assert len(list(folder.iterdir())) == 5
    for out in (f"{stem}{'n' * 250}.csv", "/proc/rows.csv", "/proc/new/rows.csv"):
        assert "cannot be written" in crackspan.refuses("generate", "deflection-ss", "--out", out)


@pytest.mark.parametrize("name", ["end.m", "exp.m", "warnings.py"])
def test_an_export_cannot_take_a_name_that_it_needs(crackspan, folder, name):
    assert "could not run" in crackspan.refuses("export", "published:cfrp", "--out", name)
