"""`reproduce cfrp --tests`, on a made-up workbook in the public one's layout."""

import json

import numpy as np
import pandas as pd
from pytest import approx

from models import load_network
from scripts.reproduction.papers import cfrp_tests


def test_beams_that_follow_the_equation(crackspan, folder, monkeypatch):
    monkeypatch.setattr(cfrp_tests, "SEEDS", 1)
    network = load_network("published:cfrp")
    low, high = network.input_ranges.T
    rows = low + (high - low) * np.random.default_rng(0).uniform(0.3, 0.7, (80, len(low)))
    table = pd.DataFrame(rows, columns=network.inputs).rename(columns=cfrp_tests.COLUMNS)
    table["L0"], table["a"] = table.pop("cfrp_length") / 0.9, 800
    table["M_u"] = network.compute(rows) / 1.25 / 2 * 0.8
    table["FRP type(C=CFRP,G=GFRP)"] = ["G"] * 5 + ["C"] * 75
    table["Reference"] = [None if n % 10 else f"series {n}" for n in range(80)]
    table = table.astype(object)
    table.loc[7, "A_s'"], table.loc[8, "E_f"] = "-", None
    table.to_excel("tests.xlsx", index=False)
    crackspan("reproduce", "cfrp", "--tests", "tests.xlsx", "--out", "out", "--jobs", 1)
    found = json.loads((folder / "out" / "results.json").read_text())["papers"]["cfrp"]["tests"]
    assert (found["cfrp_beams"], found["beams"], found["series"]) == (74, 73, 8)
    assert found["methods"]["published"]["bias"] == approx(1.25)
    assert found["methods"]["series"]["error"] < 1
    assert "its median error is 25%" in (folder / "out" / "report.html").read_text("utf-8")
    table.drop(columns="M_u").to_excel("tests.xlsx", index=False)
    assert "'M_u'" in crackspan.refuses("reproduce", "cfrp", "--tests", "tests.xlsx", "--out", "o")
