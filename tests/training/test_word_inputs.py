"""Networks with inputs of words, from users' own tables and from studies."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analysis import InputError
from models import load_network, save_network
from scripts import generate
from tests.support.studies import beam, sag, study
from training import DataWarning, evaluate, explain, train

FACTORS = {"steel": 1.0, "basalt": 3.0, "glass": 2.0}  # in no order of the alphabet
FIT = {"target": "y", "hidden": 3, "epochs": 80, "restarts": 2, "output_activation": "identity"}
INPUTS = ["x", "fibre", "anchored"]


def table(count=300):
    random = np.random.default_rng(0)
    x, fibre = random.uniform(1, 2, count), random.choice([*FACTORS], count)
    anchored = random.random(count) < 0.5
    y = x + [FACTORS[each] for each in fibre] + 0.5 * anchored
    return pd.DataFrame({"x": x, "fibre": fibre, "anchored": anchored, "y": y})


@pytest.fixture(scope="module")
def network():
    return train(table(), inputs=INPUTS, **FIT)


def test_it_learns_each_word_and_refuses_another_by_name(network):
    assert network.architecture == "6-3-1"
    found = network.predict(
        x=1.5, fibre=["Glass", "steel ", "basalt"], anchored=[True, "false", "TRUE"]
    )
    assert found == approx([4, 2.5, 5], abs=0.01)
    assert network.score(table()[INPUTS], table().y) > 0.999
    with pytest.raises(
        InputError, match="word 'carbon' for fibre; use one of basalt, glass, steel"
    ):
        network.predict(x=1.5, fibre="carbon", anchored=True)
    with pytest.raises(InputError, match="row 2: the network does not know the word 'glas' for"):
        evaluate(network, {"x": [1, 1], "fibre": ["steel", "glas"], "anchored": [True, True]})


def test_words_count_only_when_named_and_only_they_give_format_3(network, folder):
    with pytest.warns(DataWarning, match="not used as inputs.*'fibre', 'anchored'"):
        plain = train(table(), **FIT)
    for own, version in ((plain, 1), (network, 3)):
        save_network(own, "net.json")
        data = json.loads((folder / "net.json").read_text())
        assert data["format_version"] == version
        assert ("input_words" in data) == (version == 3)
        assert np.array_equal(load_network("net.json").predict(table()), own.predict(table()))
    (folder / "net.json").write_text(json.dumps(data | {"input_scales": [1.0, 2.0, 1.0]}))
    with pytest.raises(InputError, match="input_words: fibre needs"):
        load_network("net.json")


def test_the_order_of_the_rows_and_the_kind_of_file_do_not_matter(network, folder):
    table().iloc[::-1].to_csv("rows.csv", index=False)
    other = train("rows.csv", inputs=INPUTS[::-1], **FIT)
    assert other.predict(table()) == approx(network.predict(table()), rel=1e-9)


def test_explain_against_the_variances_by_hand(network):
    variances = np.array([1 / 12, np.var([*FACTORS.values()]), 0.5**2 / 4])
    found = explain(network, table())
    assert [*found.sobol_total.values()] == approx(variances / variances.sum(), abs=0.01)
    assert [*found.rising.values()] == [1, None, None]
    assert max(found.permutation, key=found.permutation.get) == "fibre"
    assert sum(found.garson.values()) == approx(1)


def test_the_commands_and_their_pages(crackspan, folder, brief_comparison, brief_search):
    table().to_excel("rows.xlsx", index=False)
    formula = "a * x + b * (fibre == 'glass') + c * (fibre == 'basalt') + d * anchored + e"
    flags = "--target", "y", "--inputs", ",".join(INPUTS), "--hidden", 2, "--epochs", 20, "--log"
    more = "--compare", "--formula", formula, "--split-out", "split.csv", "--report", "net.html"
    text = crackspan("train", "rows.xlsx", *flags, *more, "--jobs", 1, "--out", "net.json").stdout
    assert "for each word of fibre: basalt, glass, steel" in text
    metrics = load_network("net.json").metrics
    assert [*metrics["formulas"][0]["coefficients"].values()] == approx([1, 1, 2, 0.5, 1])
    assert metrics["compared"]["linear"]["test"]["r2"] > 0.97
    assert pd.read_csv("split.csv").fibre.equals(table().fibre)
    assert "fibre is one of: basalt, glass, steel" in (folder / "net.html").read_text("utf-8")
    crackspan("evaluate", "net.json", "rows.xlsx", "--out", "found.csv")
    found = pd.read_csv("found.csv")
    assert found.prediction.to_numpy() == approx(load_network("net.json").predict(found))


def test_doubtful_words():
    rows = table()
    rows.loc[0, "fibre"], rows.loc[1, "fibre"] = "Steel", None
    with pytest.raises(InputError, match="'fibre': 1 empty cell"):
        train(rows, inputs=INPUTS, **FIT)
    with pytest.warns(DataWarning) as caught:
        train(rows, inputs=INPUTS, skip_incomplete=True, **FIT | {"epochs": 2})
    notes = " ".join(str(each.message) for each in caught)
    assert "'Steel' and 'steel' count as two words" in notes
    assert "under 5 training rows, so do not trust the network for them: 'Steel'" in notes
    with pytest.raises(InputError, match="300 different words"):
        train(rows.assign(fibre=[f"B{n}" for n in range(300)]), inputs=INPUTS, **FIT)


def structure(law, end, load):
    return beam({"udl": load}, tension_stiffening=law, supports=[end, "pin"])


GRID = {
    "law": ["pointwise", "none", "branson"],
    "end": ["pin", "fixed"],
    "w": {"min": 22, "max": 30},
}
STUDY = study(structure("=law", "=end", "=w"), GRID, design={"method": "sobol", "points": 256})


def test_max_error_holds_for_each_word():
    network = train(STUDY, max_error="1%", search_time=0.5)
    assert network.metrics["max_error"]["met"]
    worst = network.metrics["fresh"]["worst_at"]
    assert worst["target"] == approx(sag(structure(*worst["inputs"].values())))
    for law in GRID["law"]:
        for end, load in (("pin", 22), ("fixed", 22), ("fixed", 30)):
            expected = sag(structure(law, end, load))
            assert network.predict(law=law, end=end, w=load) == approx(expected, rel=0.01)


def test_a_word_with_no_rows_is_not_known_and_the_others_keep_their_meaning(crackspan, folder):
    settings = {"hidden": 4, "restarts": 2, "epochs": 60, "off_grid": 200, "off_grid_weight": 0.5}
    generate(STUDY | {"where": "law != 'none'", "network": settings}, "rows.csv", jobs=1)
    flags = (
        "--search-time",
        0.5,
        "--jobs",
        1,
        "--report",
        "net.html",
        "--output-activation",
        "identity",
    )
    text = crackspan("train", "rows.csv", *flags, "--out", "net.json").stdout
    network = load_network("net.json")
    assert network.input_words["law"] == ("branson", "pointwise")
    assert network.metrics["fresh"]["worst"] < 0.02
    assert network.provenance["off_grid"]["error"] < 0.01
    assert f"law = {network.metrics['fresh']['worst_at']['inputs']['law']}" in text
