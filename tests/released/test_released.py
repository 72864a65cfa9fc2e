"""Holds every commit to each release: its programs run the same, and its files open."""

import json
import re
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from models import load_network
from tests.released import program, program_0_2, program_0_3
from tests.released.program import STORED

RELEASES = {"0.1.0": program, "0.2.0": program_0_2, "0.3.0": program_0_3}
PARTS = {f"{name} {p.__name__}": (name, p) for name, each in RELEASES.items() for p in each.PARTS}
NEW_WARNINGS = ["give creeps = true"]  # of input that a release took without a word


def values(release):
    return json.loads((RELEASES[release].STORED / "values.json").read_text("utf-8"))


def is_other_side(then, now):
    """Where both sides of a support have the same stresses, rounding picks the one to name."""
    if "span" not in then:
        return False
    left, right = sorted((then, now), key=lambda stress: stress["span"])
    return right["span"] == left["span"] + 1 and right["at"] == 0 < left["at"]


def differences(then, now, place=""):
    """A dict may gain keys. All else must stay, and numbers to rounding."""
    if place.endswith(".warnings") and isinstance(now, list):
        now = [note for note in now if not any(words in note for words in NEW_WARNINGS)]
    if isinstance(then, dict) and isinstance(now, dict):
        if re.search(r"supports\[\d+\]\.stress$", place) and is_other_side(then, now):
            now = now | {"span": then["span"], "at": then["at"]}
        for key, value in then.items():
            yield from differences(value, now.get(key, "(gone)"), f"{place}.{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif now != (approx(then, 1e-7, 1e-7, nan_ok=True) if isinstance(then, float) else then):
        yield f"{place}: was {then!r}, is {now!r}"


def test_the_comparison_lets_only_new_keys_pass():
    then = {"a": [1.0, {"b": None}]}
    assert not list(differences(then, {"a": [1.0, {"b": None, "new": 1}]}))
    for now in ({"a": [1.001, {"b": None}]}, {"a": [1.0, {}]}, {"a": [1.0]}):
        assert list(differences(then, now))


def test_the_other_side_of_a_support_passes_only_with_the_same_stress():
    def at(span, x, steel):
        return {"supports": [{"stress": {"span": span, "at": x, "steel": steel}}]}

    assert not list(differences(at(2, 0.0, 200.0), at(1, 7.5, 200.0)))
    for now in (at(1, 7.5, 201.0), at(3, 0.0, 200.0), at(2, 7.5, 200.0)):
        assert list(differences(at(2, 0.0, 200.0), now))


@pytest.mark.parametrize(("release", "part"), PARTS.values(), ids=PARTS)
def test_a_released_program_gives_what_it_gave(release, part, folder):
    assert list(differences(values(release)[part.__name__], part())) == []


@pytest.mark.parametrize("release", RELEASES)
def test_a_new_argument_is_optional(release):
    now = program.signatures()
    for name, then in values(release)["signatures"].items():
        assert all("optional" in now[name][new] for new in now[name].keys() - then.keys()), name


def test_a_pickled_estimator_still_predicts_and_refits():
    """`estimator.json` holds what the pickle of 0.1.0 does: each class's path and attributes."""

    def restored(item):
        if "class" not in item:
            return np.array(item["array"]) if "array" in item else item
        module, _, name = item["class"].rpartition(".")
        kind = getattr(import_module(module), name)
        if "tuple" in item:
            return kind(*item["tuple"])
        thing = object.__new__(kind)
        vars(thing).update(item["state"])
        return thing

    stored = json.loads((STORED / "estimator.json").read_text(), object_hook=restored)
    regressor, x, y = stored["estimator"], stored["x"], stored["predicted"]
    assert regressor.predict(x) == approx(y)
    assert regressor.network_.predict(x1=x[:, 0], x2=x[:, 1]) == approx(y)
    assert regressor.set_params(max_epochs=30).fit(x, y).score(x, y) > 0.9


def test_the_stored_data_sets_open(crackspan, folder):
    expected = load_network(STORED / "network.json").metrics
    mse = sum(
        expected[side]["mse"] * expected[side]["rows"] for side in ("train", "validation", "test")
    )
    crackspan("generate", STORED / "study.toml", "--out", "again.csv")
    for data in [*(STORED / f"rows.{kind}" for kind in ("parquet", "csv", "mat")), "again.csv"]:
        record = crackspan.json("evaluate", STORED / "network.json", data)
        assert record["mse"] * record["rows"] == approx(mse)
        assert record["warnings"] == []


@pytest.mark.parametrize(
    ("stored", "name"),
    [(STORED, "five-supports"), (STORED, "five-spans"), (program_0_2.STORED, "deflection-me")],
)
def test_a_stored_study_gives_the_rows_that_it_gave(crackspan, folder, stored, name):
    """Each row has its own weight in the sums, so their order counts too."""
    crackspan("generate", stored / f"{name}.toml", "--out", "rows.parquet", "--jobs", 1)
    rows = pd.read_parquet("rows.parquet")
    now = {"rows": len(rows), "sums": (np.linspace(1, 2, len(rows)) @ rows).tolist()}
    assert list(differences(json.loads((stored / "sums.json").read_text())[name], now)) == []
