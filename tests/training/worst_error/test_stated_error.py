"""The errors that `train` states for new rows of a study."""

import json
from itertools import count

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from models import load_network
from scripts import generate
from tests.support.builders import CASES, ROOT
from tests.support.dense import dense_rows, errors_of
from training import DataWarning, train
from training.studies.structure.region import Region
from training.studies.study_file import load_study
from training.worst_error import trial

pytestmark = pytest.mark.filterwarnings("ignore::training.DataWarning")
EXAMPLES = ROOT / "examples" / "studies"
MOMENT = "spans[1].max_moment"  # q·L²/8


@pytest.mark.parametrize(
    ("file", "target", "options"),
    [
        (CASES / "effective-inertia-study.toml", "Ie_Ig", {}),
        (CASES / "deflection-study.toml", "sag", {"log": True}),
        (EXAMPLES / "final-deflection.toml", "growth", {"output_activation": "identity"}),
        (EXAMPLES / "moving-load.toml", "inertia_ratio", {}),
    ],
    ids=lambda value: getattr(value, "stem", ""),
)
def test_the_stated_error_is_that_of_a_dense_sample(folder, file, target, options):
    network = train(file, target=target, hidden=5, restarts=1, epochs=60, **options)
    fresh, dense = network.metrics["fresh"], dense_rows(file, 30_000, folder)
    relative, absolute = errors_of(network, dense)
    assert 0.9 < fresh["worst"] / relative.max() < 1.3
    assert 0.9 < fresh["worst_absolute"] / absolute.max() < 1.3
    assert fresh["worst"] > 3 * network.metrics["test"]["mape"] / 100
    assert not fresh["cut_short"]


def test_the_place_the_sign_and_the_percentile_against_a_closed_form(study, crackspan, folder):
    generate(study(MOMENT), "rows.csv", jobs=1)
    text = " ".join(crackspan("train", "rows.csv", "--out", "net.json").stdout.split())
    network = load_network("net.json")
    fresh, (L, q) = (
        network.metrics["fresh"],
        np.random.default_rng(5).uniform([4, 10], [8, 30], (10**5, 2)).T,
    )
    shares = np.abs(network.predict(L=L, q=q) / (q * L**2 / 8) - 1)
    assert fresh["p95"] == approx(np.percentile(shares, 95), rel=0.1)
    at = fresh["worst_at"]
    assert at["target"] == approx(at["inputs"]["q"] * at["inputs"]["L"] ** 2 / 8)
    assert at["prediction"] == approx(network.predict(at["inputs"]))
    signed = 100 * (at["prediction"] / at["target"] - 1)
    stated = float(text.split("a search found is ")[1].split("%")[0])
    assert 1 <= stated / signed < 1.011
    assert fresh["worst"] == approx(abs(signed) / 100)
    assert "bound" not in text
    assert network.input_ranges.tolist() == [[4, 8], [10, 30]]
    assert (network.input_offsets.tolist(), network.input_scales.tolist()) == ([4, 10], [4, 20])


def test_a_study_gives_the_network_of_its_data_set(study, folder, brief_search):
    generate(study(), "rows.parquet", jobs=1, seed=4)
    direct, stored = train(study(), seed=4), train("rows.parquet", seed=4)
    assert (direct.hidden_weights == stored.hidden_weights).all()
    assert direct.metrics == stored.metrics


def test_the_search_changes_no_prediction(study):
    searched, plain = train(study()), train(study(), search_time=0)
    assert "fresh" not in plain.metrics
    assert searched.predict(L=5, q=[12, 29]) == approx(plain.predict(L=5, q=[12, 29]), rel=1e-12)


def test_only_rows_that_the_study_keeps_count(study):
    quantities = {"y": MOMENT, "total": "q * L"}
    keys = study(where="total < 150 and L < 7", quantities=quantities, outputs=["y"])
    network = train(keys)
    for place in ("worst_at", "worst_absolute_at"):
        assert np.prod([*network.metrics["fresh"][place]["inputs"].values()]) < 150
    assert network.input_ranges.tolist() == [[4, approx(7, abs=0.005)], [10, 30]]
    assert network.provenance["where"] == "total < 150 and L < 7"
    assert network.provenance["where_uses"] == {"total": "q * L"}


def test_a_corner_that_the_fit_has_seen_is_tried_just_beside(study, folder):
    grid = {"L": {"min": 4, "max": 8, "count": 9}, "q": {"min": 10, "max": 30, "count": 9}}
    network = train(study(MOMENT, grid=grid, design=None), hidden=1, split_out="rows.csv")
    at, seen = network.metrics["fresh"]["worst_at"]["inputs"], pd.read_csv("rows.csv")
    distances = np.hypot(seen.L - at["L"], seen.q - at["q"])
    assert 0 < distances.min() < 1e-3
    assert network.metrics["fresh"]["rows"] > 10_000  # so also between the levels


def test_a_list_keeps_its_values_unless_there_are_only_lists(study):
    lists = {"L": [4, 5, 8], "q": [10, 20, 30]}
    fresh = train(study(grid=lists | {"q": {"min": 10, "max": 30}})).metrics["fresh"]
    assert fresh["listed"] == {"L": [4, 5, 8]}
    assert fresh["worst_at"]["inputs"]["L"] in (4, 5, 8)
    assert "listed" not in train(study(grid=lists, design=None)).metrics["fresh"]
    pairs = study("a", grid={"L": [4, 8], "q": [10, 30], "a": [1, 2]}, design=None)
    with pytest.warns(DataWarning, match="worst error is not known.*give a variable a range"):
        assert "fresh" not in train(pairs).metrics


def test_a_whole_number_keeps_its_levels(study):
    keys = study(
        "sway[2]",
        grid={"floor": {"min": 1, "max": 2, "count": 2}, "F": {"min": 1, "max": 9, "count": 3}},
    )
    column = {"area": 9000, "inertia": 2e8}
    keys["structure"] = {
        "kind": "frame",
        "concrete": {"Ec": 30000, "ft": 3},
        "bays": [6],
        "storeys": [3, 3],
        "udl": 10,
        "sections": keys["structure"]["sections"],
        "beam": {"section": "s"},
        "column": column,
        "loads": [{"type": "point", "floor": "=floor", "bay": 1, "at": 2, "force": "=F"}],
    }
    assert Region(load_study(keys)).is_range.tolist() == [False, True]


def test_a_random_variable_ends_at_its_own_limit_or_where_its_rows_do(study, folder):
    q = {"distribution": "normal", "mean": 20, "sd": 2, "min": 10}
    network = train(study(grid={"L": {"min": 4, "max": 8}, "q": q}), split_out="rows.csv")
    low, high = network.input_ranges[1]
    assert low == 10
    assert pd.read_csv("rows.csv").q.max() <= high < 20 + 4 * 2


def test_a_sigmoid_that_cannot_reach_a_value_warns(study):
    with pytest.warns(DataWarning, match=r"sigmoid output can only give .* at L = 8, q = 30"):
        train(study("L ** 12 * q ** 6"))
    network = train(study("L ** 12 * q ** 6"), output_activation="identity")
    assert not any("sigmoid" in note for note in network.provenance.get("warnings", []))


def test_a_range_from_zero_takes_no_logarithm(study):
    keys = study(f"{MOMENT} + 1", grid={"L": {"min": 4, "max": 8}, "q": {"min": 0, "max": 30}})
    network = train(keys, log=True)
    assert network.log_inputs == ("L",)
    assert network.input_ranges[1].tolist() == [0, 30]


def test_a_short_time_is_stated_with_any_larger_error_of_the_table(study, crackspan, folder):
    generate(study("1 + 5 * exp(-50 * (L - 6) ** 2 - (q - 20) ** 2)"), "rows.csv", jobs=1)
    done = crackspan("train", "rows.csv", "--out", "net.json", "--search-time", 1e-6)
    fresh = json.loads((folder / "net.json").read_text())["metrics"]["fresh"]
    assert fresh["cut_short"] and fresh["rows"] <= 8 and fresh["p95"] is None
    assert "cut short" in done.stderr
    assert "cut short by its time limit" in " ".join(done.stdout.split())
    assert fresh["worst_in_table"] > fresh["worst"]


def test_the_clock_stops_a_study_that_is_slower_than_its_estimate(study, monkeypatch):
    whole = train(study()).metrics["fresh"]
    clock = type("Clock", (), {"perf_counter": staticmethod(count(step=25).__next__)})
    monkeypatch.setattr(trial, "time", clock)
    stopped = train(study()).metrics["fresh"]
    assert stopped["cut_short"] and not whole["cut_short"]
    assert stopped["rows"] <= 4 * trial.BATCH_ROWS < whole["rows"]


def test_an_edited_table_gets_no_statement(study, folder):
    generate(study(), "rows.csv", jobs=1)
    pd.read_csv("rows.csv").eval("y = 2 * y").to_csv("rows.csv", index=False)
    assert "fresh" not in train("rows.csv").metrics


def test_another_recipe_shows_its_error_off_the_grid(crackspan, folder):
    brief = "--epochs", 10, "--restarts", 1, "--hidden", 3, "--jobs", 1
    generate("wide-long-term", "rows.parquet", jobs=1, rows=500)
    for data, chose in (("deflection-ss", True), ("rows.parquet", False)):
        text = crackspan("train", data, *brief, "--out", "net.json").stdout
        crackspan("export", "net.json", "--out", "f.txt")
        found = load_network("net.json").provenance["off_grid"]
        assert 0 < found["error"] < found["p95"] < found["worst"]
        for shown in (" ".join(text.split()), (folder / "f.txt").read_text()):
            assert f"{found['rows']:,} rows of random structures off the study's grid" in shown
            assert ("helped to choose the fit" in shown) == chose


def test_each_model_beside_the_network_gets_its_worst_error(
    study, crackspan, folder, brief_comparison
):
    keys = study(quantities={"y": MOMENT, "total": "q * L"}, inputs=["L", "q"])
    generate(keys, "rows.csv", jobs=1)
    flags = "--formula", "k * total * L^p", "--formula", "total * L / 8 + 1", "--compare"
    done = crackspan(
        "train",
        "rows.csv",
        "--target",
        "y",
        "--out",
        "net.json",
        *flags,
        "--search-time",
        0.4,
        "--jobs",
        1,
    )
    metrics = load_network("net.json").metrics
    exact, shifted = metrics["formulas"]
    assert exact["coefficients"] == approx({"k": 1 / 8, "p": 1})
    assert exact["fresh"]["worst"] < 1e-7
    assert shifted["fresh"]["worst"] == approx(1 / 20)  # at the least moment
    assert shifted["fresh"]["worst_at"]["inputs"] == {"L": 4, "q": 10}
    assert all(
        own["fresh"]["worst"] >= own["test"]["worst"] for own in metrics["compared"].values()
    )
    assert done.stdout.count("formula 2 ") == 2
