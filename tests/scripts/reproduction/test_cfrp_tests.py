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


def test_beams_that_follow_mechanics(crackspan, folder, monkeypatch):
    """Each plate is too thin to count, so the closed form of a plain beam gives its strength."""
    monkeypatch.setattr(cfrp_tests, "SEEDS", 1)
    random, count = np.random.default_rng(0), 60
    area, d = random.uniform(1200, 1500, count), random.uniform(300, 400, count)
    table = pd.DataFrame({"A_s": area, "d": d, "h": d + 40, "b": 200, "f_c'": 30, "f_y": 500})
    table[["E_s", "E_f", "b_f", "t_f", "f_fu", "L0", "a"]] = 200, 11, 25, 0.111, 3000, 3000, 1000
    table[["A_s'", "f_y'", "E_s'"]] = 28, 30, 200  # which adds almost nothing
    x = area * 500 / (17 / 21 * 30 * 200)
    table["M_u"] = area * 500 * (d - 99 / 238 * x) / 1e6 / np.repeat([1.0, 1.25], [50, 10])
    table["FAILURE MODE (CC = crushing)"] = ["CC"] * 50 + ["PE ", "pe."] * 5
    table["FRP type"], table["Reference"] = ["C"] * 50 + ["G"] * 10, np.arange(count) // 10
    table = table.astype(object)
    table.loc[55, ["A_s'", "f_y'", "E_s'"]] = "-"
    table.to_excel("tests.xlsx", index=False)
    command = "reproduce", "cfrp", "--tests", "tests.xlsx", "--out", "out", "--jobs", 1
    assert "but mechanics does better" in crackspan(*command).stdout
    found = json.loads((folder / "out" / "results.json").read_text())["papers"]["cfrp"]["tests"]
    assert found["methods"]["mechanics"]["error"] < 0.1
    assert (found["beams"], found["series_won"]) == (50, 5)
    kinds = [
        (own["beams"], own["bias"], own["calculated"]["crushing"]) for own in found["by_failure"]
    ]
    assert np.array(kinds) == approx(np.array([(50, 1, 50), (10, 1.25, 10), (60, 1, 60)]), rel=1e-3)
    table.loc[3, "h"] = 250
    table.to_excel("tests.xlsx", index=False)
    assert "tests.xlsx: row 5: " in crackspan.refuses(*command)
